//! A grammar as data, and its text. Every token and every rule has a value.

use lalr_core::{Associativity, Preference};
use std::fmt::{Display, Formatter, Result};

/// Rule 0 is the entry point.
pub struct Model {
    /// The level of each token.
    pub tokens: Vec<Option<usize>>,
    pub levels: Vec<Associativity>,
    pub rules: Vec<Rule>,
}

#[derive(Default)]
pub struct Rule {
    pub inline: bool,
    pub has_parameter: bool,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub prec: Option<usize>,
    pub prefer: Option<Preference>,
    pub terms: Vec<Term>,
    pub action: Option<Action>,
}

#[derive(Clone)]
pub struct Action {
    pub name: String,
    pub can_fail: bool,
    pub binds_span: bool,
    /// For each term.
    pub binds: Vec<bool>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Token(usize),
    Parameter,
    Rule(usize, Option<Box<Term>>),
    Group(Vec<Term>),
    Choice(Vec<Term>),
    Optional(Box<Term>),
    Spanned(Box<Term>),
    List { item: Box<Term>, separator: Option<usize>, may_be_empty: bool, may_trail: bool },
}

fn joined(terms: &[Term], between: &str) -> String {
    terms.iter().map(Term::to_string).collect::<Vec<_>>().join(between)
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Token(token) => write!(f, "T{token}"),
            Self::Parameter => write!(f, "X"),
            Self::Rule(rule, None) => write!(f, "r{rule}"),
            Self::Rule(rule, Some(argument)) => write!(f, "r{rule}<{argument}>"),
            Self::Group(terms) => write!(f, "({})", joined(terms, " ")),
            Self::Choice(terms) => write!(f, "({})", joined(terms, " | ")),
            Self::Optional(term) => write!(f, "{term}?"),
            Self::Spanned(term) => write!(f, "spanned<{term}>"),
            Self::List { item, separator: None, may_be_empty, .. } => {
                write!(f, "{item}{}", if *may_be_empty { "*" } else { "+" })
            }
            Self::List { item, separator: Some(separator), may_be_empty, may_trail } => {
                let name = if *may_trail { "punctuated" } else { "separated" };
                let suffix = if *may_be_empty { "" } else { "1" };
                write!(f, "{name}{suffix}<{item}, T{separator}>")
            }
        }
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if let Some(level) = self.prec {
            write!(f, "#[prec(L{level})] ")?;
        }
        match self.prefer {
            Some(Preference::Shift) => write!(f, "#[prefer(shift)] ")?,
            Some(Preference::Reduce) => write!(f, "#[prefer(reduce)] ")?,
            None => {}
        }
        let Some(action) = &self.action else { return write!(f, "{}", joined(&self.terms, " ")) };
        if action.binds_span {
            write!(f, "at @ ")?;
        }
        for (term, &is_bound) in self.terms.iter().zip(&action.binds) {
            write!(f, "{}{term} ", if is_bound { "x:" } else { "" })?;
        }
        write!(f, "=> {}{}", action.name, if action.can_fail { "?" } else { "" })
    }
}

impl Display for Model {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "impl P; tokens Tok {{ ")?;
        for token in 0..self.tokens.len() {
            write!(f, "T{token}: V = {token} => v, ")?;
        }
        writeln!(f, "}}")?;
        for (level, associativity) in self.levels.iter().enumerate() {
            write!(f, "{} L{level}", associativity.keyword())?;
            for token in (0..self.tokens.len()).filter(|&token| self.tokens[token] == Some(level)) {
                write!(f, " T{token}")?;
            }
            writeln!(f, ";")?;
        }
        for (number, rule) in self.rules.iter().enumerate() {
            let inline = if rule.inline { "#[inline] " } else { "" };
            let visibility = if number == 0 { "pub " } else { "" };
            let parameter = if rule.has_parameter { "<X>" } else { "" };
            writeln!(f, "{inline}{visibility}rule r{number}{parameter} -> V {{")?;
            for alternative in &rule.alternatives {
                writeln!(f, "    {alternative},")?;
            }
            writeln!(f, "}}")?;
        }
        Ok(())
    }
}
