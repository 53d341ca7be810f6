//! From the tokens of a yacc file to its declarations and rules, with names unresolved.

use super::expect::{Count, Expected};
use super::lexer::{Dialect, GRMTOOLS_DIRECTIVES, Kind, Token};
use crate::Message;
use lalr_core::Associativity;
use std::ops::Range;

/// Directives that say how to write the parser, not what it parses.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "code", "debug", "defines", "destructor", "error-verbose", "file-prefix", "fixed-output-files",
    "header", "ident", "initial-action", "language", "lex-param", "locations", "name-prefix",
    "no-lines", "output", "param", "parse-param", "printer", "pure-parser", "require", "skeleton",
    "token-table", "type", "union", "verbose", "yacc",
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    Name(String),
    Char(char),
    Text(String),
}

#[derive(Clone)]
pub(super) struct Mention {
    pub spelling: Spelling,
    pub place: Range<usize>,
}

pub(super) struct Declared {
    pub token: Mention,
    pub number: Option<u64>,
    pub alias: Option<Mention>,
}

pub(super) struct Rule {
    pub lhs: Mention,
    pub rhs: Vec<Mention>,
    pub prec: Option<Mention>,
    pub expected: Expected,
    pub place: Range<usize>,
}

/// A precedence line.
pub(super) struct Level {
    pub associativity: Associativity,
    pub members: Vec<Mention>,
    pub directive: Range<usize>,
    /// Its last token.
    pub last: Range<usize>,
}

#[derive(Default)]
pub(super) struct Syntax {
    /// Those of precedence lines too.
    pub tokens: Vec<Declared>,
    pub nonterminals: Vec<Mention>,
    pub levels: Vec<Level>,
    pub starts: Vec<Mention>,
    /// An action in the middle of a rule is an empty rule `$@N`, which comes just before it.
    pub rules: Vec<Rule>,
    pub expected: Expected,
    pub split: bool,
    /// The value of `%define lr.type`.
    pub lr_type: Option<Range<usize>>,
    /// The first `%%`.
    pub divider: Option<Range<usize>>,
    pub no_default_prec: bool,
}

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    tokens: &'a [Token],
    at: usize,
    syntax: Syntax,
    messages: &'a mut Vec<Message>,
    mid_rule_actions: usize,
}

pub(super) fn parse(
    text: &str,
    dialect: Dialect,
    tokens: &[Token],
    messages: &mut Vec<Message>,
) -> Syntax {
    let syntax = Syntax::default();
    let mut parser = Parser { text, dialect, tokens, at: 0, syntax, messages, mid_rule_actions: 0 };
    let mut in_rules = false;
    while let Some(token) = tokens.get(parser.at) {
        if parser.starts_rule() {
            if !in_rules {
                let message = "expected `%%` before the first rule";
                parser.messages.push(Message::error(token.place.clone(), message));
                in_rules = true;
            }
            parser.rule();
            continue;
        }
        parser.at += 1;
        match &token.kind {
            Kind::Divider => {
                parser.syntax.divider.get_or_insert(token.place.clone());
                in_rules = true;
            }
            Kind::Prologue | Kind::Punct(';') => {}
            Kind::Directive(name) => parser.declaration(name),
            _ => {
                parser.error(if in_rules {
                    "expected a rule, such as `name: …`"
                } else {
                    "expected a declaration or `%%`"
                });
                parser.skip_arguments();
            }
        }
    }
    parser.syntax
}

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> Option<&Kind> {
        self.tokens.get(self.at + ahead).map(|token| &token.kind)
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek(0) == Some(kind);
        self.at += usize::from(found);
        found
    }

    fn last_place(&self) -> Range<usize> {
        self.tokens[self.at - 1].place.clone()
    }

    fn error(&mut self, message: impl Into<String>) {
        self.messages.push(Message::error(self.last_place(), message));
    }

    fn starts_rule(&self) -> bool {
        let is_annotated = match self.dialect {
            Dialect::Bison => self.peek(1) == Some(&Kind::Reference),
            Dialect::Grmtools => self.peek(1) == Some(&Kind::Tag),
        };
        let colon = if is_annotated { 2 } else { 1 };
        matches!(self.peek(0), Some(Kind::Name(_))) && self.peek(colon) == Some(&Kind::Punct(':'))
    }

    fn symbol(&mut self) -> Option<Mention> {
        let spelling = match self.peek(0)? {
            Kind::Name(name) if !self.starts_rule() => Spelling::Name(name.clone()),
            Kind::Char(c) => Spelling::Char(*c),
            Kind::Text(text) => Spelling::Text(text.clone()),
            _ => return None,
        };
        self.at += 1;
        Some(Mention { spelling, place: self.last_place() })
    }

    fn number(&mut self) -> Option<u64> {
        let Some(&Kind::Number(number)) = self.peek(0) else { return None };
        self.at += 1;
        Some(number)
    }

    fn skip_arguments(&mut self) {
        while !matches!(
            self.peek(0),
            None | Some(Kind::Directive(_) | Kind::Divider | Kind::Punct(';'))
        ) && !self.starts_rule()
        {
            self.at += 1;
        }
    }

    /// The next symbol of a declaration, in which tags may stand anywhere.
    fn listed_symbol(&mut self) -> Option<Mention> {
        while self.eat(&Kind::Tag) {}
        self.symbol()
    }

    fn symbols(&mut self) -> Vec<Mention> {
        std::iter::from_fn(|| self.listed_symbol()).collect()
    }

    fn declaration(&mut self, name: &str) {
        match name {
            "token" | "term" => self.token_line(),
            "left" => self.precedence_line(Associativity::Left),
            "right" => self.precedence_line(Associativity::Right),
            "nonassoc" | "binary" => self.precedence_line(Associativity::Nonassoc),
            "precedence" => self.precedence_line(Associativity::Unspecified),
            "nterm" => {
                let symbols = self.symbols();
                self.syntax.nonterminals.extend(symbols);
            }
            "start" => {
                let symbols = self.symbols();
                self.syntax.starts.extend(symbols);
            }
            "expect" => self.syntax.expected.shift_reduce = self.count(name),
            "expect-rr" => self.syntax.expected.reduce_reduce = self.count(name),
            "default-prec" => self.syntax.no_default_prec = false,
            "no-default-prec" => self.syntax.no_default_prec = true,
            "define" => self.define(),
            "glr-parser" | "nondeterministic-parser" => self.needs_glr(name),
            _ => {
                if !HARMLESS.contains(&name) && !GRMTOOLS_DIRECTIVES.contains(&name) {
                    let message = format!("`%{name}` is not known here, and is passed over");
                    self.messages.push(Message::warning(self.last_place(), message));
                }
                self.skip_arguments();
            }
        }
    }

    fn token_line(&mut self) {
        while let Some(token) = self.listed_symbol() {
            let number = self.number();
            let has_alias = self.dialect == Dialect::Bison
                && matches!(self.peek(0), Some(Kind::Text(_)))
                && !matches!(token.spelling, Spelling::Text(_));
            let alias = if has_alias { self.symbol() } else { None };
            self.syntax.tokens.push(Declared { token, number, alias });
        }
    }

    fn precedence_line(&mut self, associativity: Associativity) {
        let directive = self.last_place();
        let mut members = Vec::new();
        while let Some(token) = self.listed_symbol() {
            members.push(token.clone());
            let number = self.number();
            self.syntax.tokens.push(Declared { token, number, alias: None });
        }
        if !members.is_empty() {
            let last = self.last_place();
            self.syntax.levels.push(Level { associativity, members, directive, last });
        }
    }

    /// The number after `%expect` or `%expect-rr`.
    fn count(&mut self, directive: &str) -> Option<Count> {
        let place = self.last_place();
        let Some(number) = self.number() else {
            self.error(format!("expected a number after `%{directive}`"));
            return None;
        };
        Some(Count { conflicts: usize::try_from(number).unwrap_or(usize::MAX), place })
    }

    /// A variable or a value of `%define`: `word`, `"word"` or `{word}`.
    fn word(&mut self) -> Option<String> {
        if self.eat(&Kind::Code) {
            let code = &self.text[self.last_place()];
            return Some(code.trim_matches(['{', '}']).trim().into());
        }
        match self.symbol()?.spelling {
            Spelling::Name(word) | Spelling::Text(word) => Some(word),
            Spelling::Char(_) => None,
        }
    }

    fn define(&mut self) {
        if self.word().as_deref() == Some("lr.type") {
            match self.word().as_deref() {
                Some("lalr") => self.syntax.split = false,
                Some("ielr" | "canonical-lr") => self.syntax.split = true,
                _ => self.error("`lr.type` must be `lalr`, `ielr` or `canonical-lr`"),
            }
            self.syntax.lr_type = Some(self.last_place());
        }
        self.skip_arguments();
    }

    fn needs_glr(&mut self, name: &str) {
        let error = Message::error(
            self.last_place(),
            format!("`%{name}` cannot be carried over: it needs a GLR parser"),
        );
        self.messages.push(error.help(
            "remove it; `--lookahead K` or `--split` may settle the conflicts that it was for",
        ));
    }

    fn rule(&mut self) {
        let Some(Kind::Name(name)) = self.peek(0) else { unreachable!("a rule starts here") };
        let lhs = Mention {
            spelling: Spelling::Name(name.clone()),
            place: self.tokens[self.at].place.clone(),
        };
        while !self.eat(&Kind::Punct(':')) {
            self.at += 1;
        }
        loop {
            self.alternative(&lhs);
            while self.eat(&Kind::Punct(';')) {}
            if !self.eat(&Kind::Punct('|')) {
                return;
            }
        }
    }

    fn alternative(&mut self, lhs: &Mention) {
        let mut rule = Rule::empty(lhs.clone(), self.last_place());
        // An action turns out to be in the middle once a symbol or another action follows it.
        let mut last_action = None;
        let mut empty = None;
        loop {
            let symbol = self.symbol();
            if symbol.is_some() || self.eat(&Kind::Code) {
                if let Some(action) = last_action.take() {
                    self.mid_rule_action(&mut rule, action);
                }
                match symbol {
                    Some(symbol) => rule.rhs.push(symbol),
                    None => last_action = Some(self.last_place()),
                }
                continue;
            }
            let kind = self.peek(0).cloned();
            self.at += 1;
            match &kind {
                Some(Kind::Tag | Kind::Reference | Kind::Punct('=')) => {}
                Some(Kind::Directive(name)) if name == "empty" => empty = Some(self.last_place()),
                Some(Kind::Directive(name)) if name == "prec" => match self.symbol() {
                    None => self.error("expected a token after `%prec`"),
                    Some(_) if rule.prec.is_some() => {
                        self.error("an alternative can have only one `%prec`")
                    }
                    prec => rule.prec = prec,
                },
                Some(Kind::Directive(name)) if name == "expect" => {
                    rule.expected.shift_reduce = self.count(name);
                }
                Some(Kind::Directive(name)) if name == "expect-rr" => {
                    rule.expected.reduce_reduce = self.count(name);
                }
                Some(Kind::Directive(name)) if matches!(&**name, "dprec" | "merge" | "?") => {
                    self.needs_glr(name);
                    self.number();
                }
                _ => break,
            }
        }
        self.at -= 1;
        match (rule.rhs.first().zip(rule.rhs.last()), empty) {
            (Some(_), Some(place)) => self
                .messages
                .push(Message::error(place, "`%empty` in an alternative that is not empty")),
            (Some((first, last)), None) => rule.place = first.place.start..last.place.end,
            (None, empty) => rule.place = empty.unwrap_or(rule.place),
        }
        self.syntax.rules.push(rule);
    }

    /// Adds an empty rule for the action, and its name to `outer`.
    fn mid_rule_action(&mut self, outer: &mut Rule, action: Range<usize>) {
        self.mid_rule_actions += 1;
        let marker = Mention {
            spelling: Spelling::Name(format!("$@{}", self.mid_rule_actions)),
            place: action.start..action.start + 1,
        };
        let mut rule = Rule::empty(marker.clone(), marker.place.clone());
        // As in Bison, a count that comes before the next symbol is the action's.
        rule.expected = std::mem::take(&mut outer.expected);
        self.syntax.rules.push(rule);
        outer.rhs.push(marker);
    }
}

impl Rule {
    fn empty(lhs: Mention, place: Range<usize>) -> Self {
        Self { lhs, rhs: Vec::new(), prec: None, expected: Expected::default(), place }
    }
}
