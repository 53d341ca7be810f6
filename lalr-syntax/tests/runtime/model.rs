//! A grammar as the judge knows it, and as its text.

use std::fmt::{self, Display, Formatter, Write};

/// An index of [`Model::patterns`].
pub type PatternId = usize;
/// An index of [`Model::rules`].
pub type RuleId = usize;

/// A regular expression, and the same as a test of a whole text.
pub type Regex = (&'static str, fn(&str) -> bool);

#[derive(Clone, Copy)]
pub enum Shape {
    Literal(&'static str),
    Regex(Regex),
}

pub struct Pattern {
    pub shape: Shape,
    pub priority: u8,
    /// Whether it is a `skip` line.
    pub is_skip: bool,
}

impl Pattern {
    pub fn matches(&self, text: &str) -> bool {
        match self.shape {
            Shape::Literal(literal) => text == literal,
            Shape::Regex((_, matches)) => !text.is_empty() && matches(text),
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.shape, Shape::Literal(_))
    }

    pub fn strength(&self) -> (bool, u8) {
        (self.is_literal(), self.priority)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Token {
    /// Marks are numbered as they are written, and sort first: a lesser reading is preferred.
    Mark(usize),
    Lexed(PatternId),
    Error,
    End,
}

#[derive(Clone)]
pub enum Part {
    Token(Token),
    Rule(RuleId),
    Group(Vec<Vec<Part>>),
    Optional(Box<Part>),
    Star(Box<Part>),
    Plus(Box<Part>),
    Separated(Box<Part>, PatternId),
}

pub struct Rule {
    pub alternatives: Vec<Vec<Part>>,
    pub is_inline: bool,
    /// Its `#[skip(…)]`: whether that has `..`, and the tokens that it names.
    pub skips: Option<(bool, Vec<PatternId>)>,
}

/// A set of patterns, as bits.
pub type Skips = u32;

pub struct Model {
    pub patterns: Vec<Pattern>,
    /// The first is the entry point.
    pub rules: Vec<Rule>,
    pub mark_count: usize,
    pub word: Option<PatternId>,
    /// Each precedence line, by its keyword and its token.
    pub levels: Vec<(&'static str, PatternId)>,
    pub is_contextual: bool,
    pub lookahead: usize,
    pub splits: bool,
}

impl Model {
    pub fn usual_skips(&self) -> Skips {
        (0..self.patterns.len()).filter(|&id| self.patterns[id].is_skip).map(|id| 1 << id).sum()
    }

    pub fn skips_of(&self, rule: &Rule) -> Skips {
        let Some((has_usual, tokens)) = &rule.skips else { return self.usual_skips() };
        let usual = if *has_usual { self.usual_skips() } else { 0 };
        tokens.iter().fold(usual, |skips, id| skips | 1 << id)
    }

    /// As a rule spells it.
    pub fn name(&self, id: PatternId) -> String {
        match self.patterns[id].shape {
            Shape::Literal(text) => format!("{text:?}"),
            Shape::Regex(_) => format!("T{id}"),
        }
    }

    fn sequence(&self, parts: &[Part]) -> String {
        parts.iter().map(|part| self.part(part)).collect::<Vec<_>>().join(" ")
    }

    fn part(&self, part: &Part) -> String {
        match part {
            Part::Token(Token::Lexed(id)) => self.name(*id),
            Part::Token(Token::Mark(_)) => "#[try]".into(),
            Part::Token(_) => "error".into(),
            Part::Rule(id) => format!("r{id}"),
            Part::Group(branches) => {
                let branches: Vec<_> = branches.iter().map(|parts| self.sequence(parts)).collect();
                format!("({})", branches.join(" | "))
            }
            Part::Optional(part) => self.part(part) + "?",
            Part::Star(part) => self.part(part) + "*",
            Part::Plus(part) => self.part(part) + "+",
            Part::Separated(item, separator) => {
                format!("separated<{}, {}>", self.part(item), self.name(*separator))
            }
        }
    }
}

impl Display for Model {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let only_if = |holds: bool, text: &'static str| if holds { text } else { "" };
        out.write_str(only_if(self.is_contextual, "#![contextual] "))?;
        out.write_str(only_if(self.splits, "#![split] "))?;
        writeln!(out, "#![lookahead({})] impl P;", self.lookahead)?;
        for (id, pattern) in self.patterns.iter().enumerate() {
            let Shape::Regex((regex, _)) = pattern.shape else { continue };
            out.write_str(only_if(self.word == Some(id), "#[word] "))?;
            if pattern.priority > 0 {
                write!(out, "#[priority({})] ", pattern.priority)?;
            }
            match pattern.is_skip {
                true => writeln!(out, "skip {regex:?};")?,
                false => writeln!(out, "token T{id} = {regex:?};")?,
            }
        }
        for &(keyword, id) in &self.levels {
            writeln!(out, "{keyword} {};", self.name(id))?;
        }
        for (id, rule) in self.rules.iter().enumerate() {
            if let Some((has_usual, tokens)) = &rule.skips {
                let usual = has_usual.then(|| "..".to_owned());
                let all = usual.into_iter().chain(tokens.iter().map(|&id| self.name(id)));
                write!(out, "#[skip({})] ", all.collect::<Vec<_>>().join(", "))?;
            }
            out.write_str(only_if(rule.is_inline, "#[inline] "))?;
            write!(out, "{}rule r{id} {{", only_if(id == 0, "pub "))?;
            for parts in &rule.alternatives {
                write!(out, " {}{},", self.sequence(parts), only_if(parts.is_empty(), "=> ()"))?;
            }
            out.write_str(" }")?;
            out.write_char('\n')?;
        }
        Ok(())
    }
}
