//! What the text or the name of a token suggests.

use lalr_core::{Grammar, TerminalId};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
/// How the names of two brackets differ, at their start or their end.
const SIDES: [(&str, &str); 3] = [("LEFT", "RIGHT"), ("OPEN", "CLOSE"), ("L", "R")];
/// One of these is in the name of a bracket.
const BRACKET_NAMES: [&str; 5] = ["PAR", "BRA", "CURL", "SQ", "ANGLE"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// A bracket, with what it has in common with its mate.
    Opening(String),
    Closing(String),
    /// A keyword, or a named token that may be one.
    Word,
    /// `end`, `endif` and the like.
    EndWord,
    Quote,
    Other,
}

/// The text of a literal token, with its escapes.
pub(super) fn literal(grammar: &Grammar, token: TerminalId) -> Option<&str> {
    let name = &grammar.terminals[token].name;
    name.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])
}

pub(super) fn separates(grammar: &Grammar, token: TerminalId) -> bool {
    let text = literal(grammar, token).unwrap_or(&grammar.terminals[token].name);
    [",", ";", "\\n", "COMMA", "SEMI", "SEMICOLON"].iter().any(|s| s.eq_ignore_ascii_case(text))
}

impl Spelling {
    pub fn of(grammar: &Grammar, token: TerminalId) -> Self {
        if token <= TerminalId::ERROR || grammar.is_mark(token) {
            return Self::Other;
        }
        match literal(grammar, token) {
            Some(text) => Self::of_text(text),
            None => Self::of_name(&grammar.terminals[token].name.to_ascii_uppercase()),
        }
    }

    fn of_text(text: &str) -> Self {
        for (opening, closing) in BRACKETS {
            match (text.contains(opening), text.contains(closing)) {
                (true, false) => return Self::Opening(opening.into()),
                (false, true) => return Self::Closing(opening.into()),
                _ => {}
            }
        }
        let letters = text.trim_matches(|c: char| !c.is_alphabetic()).to_ascii_lowercase();
        match text {
            "<" | "</" | "<?" | "<%" | "<%=" | "<!--" => Self::Opening("<".into()),
            ">" | "/>" | "?>" | "%>" | "-->" => Self::Closing("<".into()),
            _ if text.contains(['"', '\'', '`']) => Self::Quote,
            "\\n" | "\\r\\n" | "\\t" => Self::Other,
            _ if letters.starts_with("end") => Self::EndWord,
            _ if !letters.is_empty() => Self::Word,
            _ => Self::Other,
        }
    }

    fn of_name(name: &str) -> Self {
        let stem = |side: &str| {
            let rest = name.strip_prefix(side).or_else(|| name.strip_suffix(side))?;
            let is_bracket = side.len() > 1 || BRACKET_NAMES.iter().any(|part| rest.contains(part));
            is_bracket.then(|| rest.to_owned())
        };
        let bracket = SIDES.iter().find_map(|(opening, closing)| {
            stem(opening).map(Self::Opening).or_else(|| stem(closing).map(Self::Closing))
        });
        bracket.unwrap_or(if name.starts_with("END") { Self::EndWord } else { Self::Word })
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Self::Word | Self::EndWord)
    }
}
