//! Random grammars over a few characters, so that tokens overlap, and texts for them.

use crate::earley::{Earley, Symbol};
use crate::model::{Model, Part, Pattern, PatternId, Regex, Rule, RuleId, Shape, Token};
use fastrand::Rng;
use std::sync::LazyLock;

const CHARACTERS: &str = "abc;, \n";
const LITERALS: [&str; 9] = ["a", "b", "c", ";", ",", "ab", "aa", ";;", "b,"];
const WORD: Regex = ("[ab]+", |text| all_of("ab", text));
const REGEXES: [Regex; 8] = [
    ("a+", |text| all_of("a", text)),
    ("[a-c]+", |text| all_of("abc", text)),
    ("[bc]", |text| text == "b" || text == "c"),
    ("a*c", |text| text.trim_start_matches('a') == "c"),
    ("[^;]+", |text| !text.contains(';')),
    (" ?,", |text| text == "," || text == " ,"),
    ("\n", |text| text == "\n"),
    (";[ab]*;", |text| is_between(';', "ab", ';', text)),
];
const SPACES: Regex = (" +", |text| all_of(" ", text));
const COMMENT: Regex = (",a*\n", |text| is_between(',', "a", '\n', text));

fn all_of(characters: &str, text: &str) -> bool {
    text.chars().all(|c| characters.contains(c))
}

fn is_between(first: char, inner: &str, last: char, text: &str) -> bool {
    let inside = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    inside.is_some_and(|inside| all_of(inner, inside))
}

/// All texts of one to three characters. Any two patterns that have a text in common have one here.
pub static SHORT_TEXTS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut texts = vec![String::new()];
    let mut next = 0;
    while texts[next].len() < 3 {
        let start = texts[next].clone();
        texts.extend(CHARACTERS.chars().map(|c| format!("{start}{c}")));
        next += 1;
    }
    texts.split_off(1)
});

/// What a grammar is to have.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub contextual: bool,
    /// Without it, all tokens are single characters.
    pub overlaps: bool,
    pub rule_skips: bool,
    pub marks: bool,
    pub precedence: bool,
    pub errors: bool,
}

pub fn model(rng: &mut Rng, features: Features) -> Model {
    let mut model = Model {
        patterns: patterns(rng, features),
        rules: Vec::new(),
        mark_count: 0,
        word: None,
        levels: Vec::new(),
        is_contextual: features.contextual,
        lookahead: rng.usize(1..=3),
        splits: rng.usize(..4) == 0,
    };
    let is_word = |own: &Pattern| matches!(own.shape, Shape::Regex(regex) if regex.0 == WORD.0);
    model.word = model.patterns.iter().position(is_word).filter(|_| rng.bool());
    let tokens: Vec<_> =
        (0..model.patterns.len()).filter(|&id| !model.patterns[id].is_skip).collect();
    let rule_count = rng.usize(1..=4);
    let mut maker = Maker { rng, features, tokens, rule_count, used: 0 };
    model.rules = (0..rule_count).map(|id| maker.rule(id)).collect();
    let Maker { rng, tokens, used, .. } = maker;
    // A literal exists only if it is mentioned.
    for id in tokens.iter().copied().filter(|&id| used >> id & 1 == 0) {
        let rule = rng.usize(..rule_count);
        model.rules[rule].alternatives.push(vec![Part::Token(Token::Lexed(id))]);
    }
    for parts in model.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        for token in parts {
            if let Part::Token(Token::Mark(number)) = token {
                *number = model.mark_count;
                model.mark_count += 1;
            }
        }
    }
    if features.precedence {
        let keywords = ["left", "right", "left", "right", "nonassoc"];
        model.levels = tokens.iter().map(|&id| (keywords[rng.usize(..5)], id)).collect();
        rng.shuffle(&mut model.levels);
    }
    model
}

fn patterns(rng: &mut Rng, features: Features) -> Vec<Pattern> {
    let count = rng.usize(2..=4);
    let literals = if features.overlaps { &LITERALS[..] } else { &LITERALS[..5] };
    let mut shapes: Vec<_> =
        rng.choose_multiple(literals, count).into_iter().map(|text| Shape::Literal(text)).collect();
    if features.overlaps {
        let count = rng.usize(1..=3);
        shapes.extend(rng.choose_multiple(REGEXES, count).into_iter().map(Shape::Regex));
        shapes.extend(rng.bool().then_some(Shape::Regex(WORD)));
    }
    let token_count = shapes.len();
    shapes.push(Shape::Regex(SPACES));
    shapes.extend((features.overlaps && rng.usize(..3) == 0).then_some(Shape::Regex(COMMENT)));
    let ties = features.contextual && rng.bool();
    let pattern = |(id, shape)| {
        let priority = match shape {
            Shape::Literal(_) => 0,
            Shape::Regex(_) if ties => rng.u8(..2),
            Shape::Regex(_) => id as u8,
        };
        Pattern { shape, priority, is_skip: id >= token_count }
    };
    shapes.into_iter().enumerate().map(pattern).collect()
}

struct Maker<'a> {
    rng: &'a mut Rng,
    features: Features,
    tokens: Vec<PatternId>,
    rule_count: usize,
    /// The tokens so far, as bits.
    used: u32,
}

impl Maker<'_> {
    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    fn rule(&mut self, id: RuleId) -> Rule {
        let mut alternatives: Vec<_> = (0..self.rng.usize(1..=2)).map(|_| self.parts(3)).collect();
        if id + 1 < self.rule_count {
            let place = self.rng.usize(..=alternatives[0].len());
            alternatives[0].insert(place, Part::Rule(id + 1));
        }
        // Alternatives that begin alike are what lookahead and marks are for.
        if self.one_in(if self.features.marks { 1 } else { 2 }) {
            let mut twin = alternatives[self.rng.usize(..alternatives.len())].clone();
            twin.truncate(self.rng.usize(1..=twin.len()));
            if self.rng.bool() {
                let place = self.rng.usize(..twin.len());
                twin[place] = self.symbol();
            }
            twin.extend(self.parts(2).into_iter().skip(self.rng.usize(..2)));
            alternatives.push(twin);
        }
        if self.features.precedence && self.rng.bool() {
            alternatives.push(vec![Part::Rule(id), self.token(), Part::Rule(id)]);
        }
        if self.features.errors && self.rng.bool() {
            let sides = [(); 2].map(|()| self.rng.bool().then(|| self.token()));
            let [before, after] = sides;
            let parts = before.into_iter().chain([Part::Token(Token::Error)]).chain(after);
            alternatives.push(parts.collect());
        }
        for parts in &mut alternatives {
            while self.features.marks && self.one_in(2) && parts.len() < 6 {
                let place = if self.rng.bool() { 0 } else { self.rng.usize(..parts.len()) };
                let is_mark = |part: &Part| matches!(part, Part::Token(Token::Mark(_)));
                if !parts[place.saturating_sub(1)..=place].iter().any(is_mark) {
                    parts.insert(place, Part::Token(Token::Mark(0)));
                }
            }
        }
        alternatives.extend(self.one_in(5).then(Vec::new));
        let skips = (self.features.rule_skips && self.rng.bool()).then(|| {
            (self.one_in(3), self.rng.bool().then(|| self.pattern()).into_iter().collect())
        });
        Rule { alternatives, is_inline: id > 0 && self.one_in(4), skips }
    }

    fn parts(&mut self, most: usize) -> Vec<Part> {
        (0..self.rng.usize(1..=most)).map(|_| self.part()).collect()
    }

    fn part(&mut self) -> Part {
        let item = Box::new(self.symbol());
        match self.rng.usize(..22) {
            0 => Part::Optional(item),
            1 => Part::Star(item),
            2 => Part::Plus(item),
            3 => Part::Separated(item, self.used_pattern()),
            4 => Part::Group(vec![vec![*item, self.symbol()], vec![self.token()]]),
            5 => Part::Star(Box::new(Part::Group(vec![vec![self.token(), *item]]))),
            _ => *item,
        }
    }

    fn symbol(&mut self) -> Part {
        if self.one_in(4) { Part::Rule(self.rng.usize(..self.rule_count)) } else { self.token() }
    }

    fn token(&mut self) -> Part {
        Part::Token(Token::Lexed(self.used_pattern()))
    }

    fn used_pattern(&mut self) -> PatternId {
        let id = self.pattern();
        self.used |= 1 << id;
        id
    }

    fn pattern(&mut self) -> PatternId {
        self.tokens[self.rng.usize(..self.tokens.len())]
    }
}

/// Makes texts that are sentences of one grammar, or nearly.
pub struct Writer {
    /// By pattern: some texts that it matches.
    samples: Vec<Vec<&'static str>>,
    rules: Vec<Vec<Vec<Symbol>>>,
    /// By rule: the height of its lowest tree without an `error`.
    heights: Vec<usize>,
}

/// The height of a rule that cannot do without an `error`.
const UNREACHABLE: usize = 1_000;

impl Writer {
    pub fn new(model: &Model, earley: &Earley) -> Self {
        let samples = |pattern: &Pattern| match pattern.shape {
            Shape::Literal(text) => vec![text],
            Shape::Regex(_) => SHORT_TEXTS
                .iter()
                .map(String::as_str)
                .filter(|text| pattern.matches(text))
                .collect(),
        };
        let mut this = Self {
            samples: model.patterns.iter().map(samples).collect(),
            rules: earley.rules.iter().map(|rule| rule.alternatives.clone()).collect(),
            heights: vec![UNREACHABLE; earley.rules.len()],
        };
        for id in (0..this.rules.len()).cycle().take(this.rules.len().pow(2)) {
            let heights = this.rules[id].iter().map(|symbols| this.height(symbols));
            this.heights[id] = heights.fold(UNREACHABLE, usize::min);
        }
        this
    }

    fn height(&self, symbols: &[Symbol]) -> usize {
        let height = |symbol: &Symbol| match *symbol {
            Symbol::Token(Token::Error) => UNREACHABLE,
            Symbol::Token(_) => 0,
            Symbol::Rule(id) => self.heights[id],
        };
        1 + symbols.iter().map(height).max().unwrap_or(0)
    }

    /// The tokens of a sentence. It grows while it can until it has `size` of them.
    pub fn sentence(&self, rng: &mut Rng, size: usize) -> Vec<PatternId> {
        let mut tokens = Vec::new();
        let mut pending = vec![Symbol::Rule(0)];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(Token::Lexed(id)) => tokens.push(id),
                Symbol::Rule(id) if self.heights[id] < UNREACHABLE => {
                    let mut options: Vec<_> = self.rules[id].iter().collect();
                    options.retain(|symbols| self.height(symbols) < UNREACHABLE);
                    if tokens.len() + pending.len() >= size {
                        options.retain(|symbols| self.height(symbols) == self.heights[id]);
                    } else if size > 100 && options.iter().any(|own| own.contains(&symbol)) {
                        options.retain(|symbols| symbols.contains(&symbol));
                    }
                    pending.extend(options[rng.usize(..options.len())].iter().rev());
                }
                _ => {}
            }
        }
        tokens
    }

    /// A sentence as text, with so many random changes.
    pub fn text(&self, rng: &mut Rng, size: usize, changes: usize) -> String {
        let spaces_in_four = rng.usize(..=4);
        let mut pieces = Vec::new();
        for id in self.sentence(rng, size) {
            pieces.push(self.sample(rng, id));
            pieces.extend((rng.usize(..4) < spaces_in_four).then_some(" "));
        }
        for _ in 0..changes {
            let place = rng.usize(..=pieces.len());
            let id = rng.usize(..self.samples.len());
            match rng.usize(..7) {
                0 => pieces.truncate(place),
                1 | 2 if place < pieces.len() => drop(pieces.remove(place)),
                3 => pieces.insert(place, &SHORT_TEXTS[rng.usize(..CHARACTERS.len())]),
                _ => pieces.insert(place, self.sample(rng, id)),
            }
        }
        pieces.concat()
    }

    /// Short ones are likelier.
    fn sample(&self, rng: &mut Rng, id: PatternId) -> &'static str {
        let most = rng.usize(..self.samples[id].len());
        self.samples[id][rng.usize(..=most)]
    }
}
