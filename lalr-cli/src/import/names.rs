//! Rust names for the symbols of a yacc grammar.

use crate::yacc::{Spelling, Token};
use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use std::collections::BTreeSet;

/// Rust's keywords, and the words of the grammar language.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "Self", "_", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
    "error", "left", "nonassoc", "precedence", "right", "rule", "skip", "token", "tokens",
];

#[rustfmt::skip]
const CHARACTERS: &[(char, &str)] = &[
    ('!', "bang"), ('"', "quote"), ('#', "hash"), ('$', "dollar"), ('%', "percent"),
    ('&', "ampersand"), ('\'', "apostrophe"), ('(', "left paren"), (')', "right paren"),
    ('*', "star"), ('+', "plus"), (',', "comma"), ('-', "minus"), ('.', "dot"), ('/', "slash"),
    (':', "colon"), (';', "semicolon"), ('<', "less"), ('=', "equals"), ('>', "greater"),
    ('?', "question"), ('@', "at"), ('[', "left bracket"), ('\\', "backslash"),
    (']', "right bracket"), ('^', "caret"), ('_', "underscore"), ('`', "backtick"),
    ('{', "left brace"), ('|', "bar"), ('}', "right brace"), ('~', "tilde"), (' ', "space"),
    ('\n', "newline"), ('\t', "tab"), ('\r', "carriage return"),
];

/// Hands out each name once.
#[derive(Default)]
pub(super) struct Names(BTreeSet<String>);

impl Names {
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut base = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !base.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            base.insert(0, 'T');
        }
        if RESERVED.contains(&&*base) {
            base.push('_');
        }
        let candidates =
            (1..).map(|number| if number == 1 { base.clone() } else { format!("{base}{number}") });
        candidates
            .into_iter()
            .find(|name| self.0.insert(name.clone()))
            .expect("there is no end of numbers")
    }

    /// An entry point is a method, with the methods `_push` and `_recover` beside it.
    pub fn entry(&mut self, name: &str) -> String {
        let mut wanted = name.to_snake_case();
        if !wanted.starts_with(char::is_alphabetic) {
            wanted = "start".into();
        }
        let siblings = |name: &str| ["push", "recover"].map(|suffix| format!("{name}_{suffix}"));
        // The usual `_` after a reserved word would give `box__push`, which is not snake case.
        if RESERVED.contains(&&*wanted) {
            wanted.insert_str(0, "parse_");
        }
        loop {
            let name = self.fresh(&wanted);
            if siblings(&name).iter().all(|sibling| !self.0.contains(sibling)) {
                self.0.extend(siblings(&name));
                return name;
            }
        }
    }

    /// How rules spell a token: as a literal if yacc's did and that one is free.
    pub fn symbol(&mut self, token: &Token) -> String {
        let literal = match &token.spelling {
            Spelling::Name(name) => return self.fresh(name),
            Spelling::Char(c) => c.to_string(),
            Spelling::Text(text) => text.clone(),
        };
        let quoted = format!("{literal:?}");
        if !literal.is_empty() && self.0.insert(quoted.clone()) {
            quoted
        } else {
            self.fresh(&words(token).to_shouty_snake_case())
        }
    }

    pub fn variant(&mut self, token: &Token) -> String {
        // The usual `_` after a reserved word is not camel case once a number follows it.
        let name = words(token).to_upper_camel_case();
        self.fresh(if name == "Self" { "SelfToken" } else { &name })
    }
}

fn words(token: &Token) -> String {
    let spell = |c: char| match CHARACTERS.iter().find(|known| known.0 == c) {
        Some(known) => format!(" {} ", known.1),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None => format!(" u{:x} ", c as u32),
    };
    match &token.spelling {
        Spelling::Name(name) => name.clone(),
        Spelling::Char(c) => spell(*c),
        Spelling::Text(text) if text.starts_with(|c: char| c.is_ascii_alphabetic()) => text.clone(),
        Spelling::Text(text) => text.chars().map(spell).collect(),
    }
}
