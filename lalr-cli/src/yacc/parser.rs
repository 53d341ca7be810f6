//! From the tokens of a yacc file to its declarations and rules, with names unresolved.

use super::lexer::{Kind, Token};
use crate::Message;
use lalr_core::{Associativity, ConflictCounts};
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
    pub place: Range<usize>,
}

#[derive(Default)]
pub(super) struct Syntax {
    /// Those of precedence lines too.
    pub tokens: Vec<Declared>,
    pub nonterminals: Vec<Mention>,
    pub levels: Vec<(Associativity, Vec<Mention>)>,
    pub starts: Vec<Mention>,
    /// An action in the middle of a rule is an empty rule `$@N`, which comes just before it.
    pub rules: Vec<Rule>,
    pub expected: Option<(ConflictCounts, Range<usize>)>,
    pub split: bool,
    pub no_default_prec: bool,
}

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    syntax: Syntax,
    messages: &'a mut Vec<Message>,
    mid_rule_actions: usize,
}

pub(super) fn parse(tokens: &[Token], messages: &mut Vec<Message>) -> Syntax {
    let mut parser =
        Parser { tokens, at: 0, syntax: Syntax::default(), messages, mid_rule_actions: 0 };
    let mut in_rules = false;
    while let Some(token) = tokens.get(parser.at) {
        if parser.starts_rule() && in_rules {
            parser.rule();
            continue;
        }
        let starts_rule = parser.starts_rule();
        parser.at += 1;
        match &token.kind {
            Kind::Divider => in_rules = true,
            Kind::Prologue | Kind::Punct(';') => {}
            Kind::Directive(name) => parser.declaration(name, token.place.clone()),
            _ if starts_rule => {
                parser.messages.push(Message::error(
                    token.place.clone(),
                    "expected `%%` before the first rule",
                ));
                (parser.at, in_rules) = (parser.at - 1, true);
            }
            _ => {
                let expected = if in_rules {
                    "expected a rule, such as `name: …`"
                } else {
                    "expected a declaration or `%%`"
                };
                parser.messages.push(Message::error(token.place.clone(), expected));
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
        let colon = 1 + usize::from(self.peek(1) == Some(&Kind::Reference));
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

    /// Symbols among tags, each perhaps with a number and, if `aliases`, a string.
    fn symbols(&mut self, aliases: bool) -> Vec<Declared> {
        let mut list = Vec::new();
        loop {
            while self.eat(&Kind::Tag) {}
            let Some(token) = self.symbol() else { return list };
            let number = self.number();
            let has_alias = aliases
                && matches!(self.peek(0), Some(Kind::Text(_)))
                && !matches!(token.spelling, Spelling::Text(_));
            list.push(Declared {
                token,
                number,
                alias: has_alias.then(|| self.symbol()).flatten(),
            });
        }
    }

    fn declaration(&mut self, name: &str, place: Range<usize>) {
        let mentions = |list: &[Declared]| {
            list.iter().map(|declared| declared.token.clone()).collect::<Vec<_>>()
        };
        let associativity = match name {
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" | "binary" => Some(Associativity::Nonassoc),
            "precedence" => Some(Associativity::Unspecified),
            _ => None,
        };
        match name {
            _ if associativity.is_some() || name == "token" || name == "term" => {
                let list = self.symbols(associativity.is_none());
                self.syntax.levels.extend(
                    associativity.filter(|_| !list.is_empty()).map(|a| (a, mentions(&list))),
                );
                self.syntax.tokens.extend(list);
            }
            "nterm" | "start" => {
                let list = mentions(&self.symbols(false));
                (if name == "start" {
                    &mut self.syntax.starts
                } else {
                    &mut self.syntax.nonterminals
                })
                .extend(list);
            }
            "expect" | "expect-rr" => self.expect(name, place),
            "default-prec" | "no-default-prec" => {
                self.syntax.no_default_prec = name == "no-default-prec"
            }
            "define" => self.define(),
            "glr-parser" | "nondeterministic-parser" => self.needs_glr(name),
            _ => {
                if !HARMLESS.contains(&name) {
                    self.messages.push(Message::warning(
                        place,
                        format!("`%{name}` is not known here, and is passed over"),
                    ));
                }
                self.skip_arguments();
            }
        }
    }

    fn expect(&mut self, name: &str, place: Range<usize>) {
        let Some(count) = self.number() else {
            return self.error(format!("expected a number after `%{name}`"));
        };
        let (counts, _) = self.syntax.expected.get_or_insert((ConflictCounts::default(), place));
        let counter =
            if name == "expect" { &mut counts.shift_reduce } else { &mut counts.reduce_reduce };
        *counter = counter.saturating_add(count as usize);
    }

    fn define(&mut self) {
        let words = [self.symbol(), self.symbol()].map(|word| match word?.spelling {
            Spelling::Name(word) | Spelling::Text(word) => Some(word),
            Spelling::Char(_) => None,
        });
        if let [Some(variable), Some(value)] = words
            && variable == "lr.type"
        {
            self.syntax.split = value != "lalr";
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
        self.at += 1;
        self.eat(&Kind::Reference);
        self.at += 1;
        loop {
            self.alternative(&lhs);
            while self.eat(&Kind::Punct(';')) {}
            if !self.eat(&Kind::Punct('|')) {
                return;
            }
        }
    }

    fn alternative(&mut self, lhs: &Mention) {
        let mut rule =
            Rule { lhs: lhs.clone(), rhs: Vec::new(), prec: None, place: self.last_place() };
        let (mut action, mut empty) = (None, None);
        loop {
            let symbol = self.symbol();
            if symbol.is_some() || self.eat(&Kind::Code) {
                rule.rhs.extend(action.take().map(|place| self.mid_rule_action(place)));
                action = symbol.is_none().then(|| self.last_place());
                rule.rhs.extend(symbol);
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
                Some(Kind::Directive(name)) if name == "expect" || name == "expect-rr" => {
                    self.expect(name, self.last_place())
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

    fn mid_rule_action(&mut self, place: Range<usize>) -> Mention {
        self.mid_rule_actions += 1;
        let marker = Mention {
            spelling: Spelling::Name(format!("$@{}", self.mid_rule_actions)),
            place: place.start..place.start + 1,
        };
        self.syntax.rules.push(Rule {
            lhs: marker.clone(),
            rhs: Vec::new(),
            prec: None,
            place: marker.place.clone(),
        });
        marker
    }
}
