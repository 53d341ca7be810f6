//! The grammar as a language's reference: its rules as they were written, its tokens and its
//! precedence.

mod from_macro;
mod from_yacc;

use super::diagram::Track;
use super::markdown;
use crate::load::Definition;
use lalr_core::Associativity;
use serde_json::{Value, json};

/// The widths in pixels for which diagrams are laid out: a desktop's window, and a phone's,
/// on which they shrink a little.
const WIDE: i64 = 1_000;
const NARROW: i64 = 470;

#[derive(Default)]
struct Reference {
    rules: Vec<Rule>,
    /// Those that have a name. A literal says all there is to say about it.
    tokens: Vec<Token>,
    pieces: Vec<Piece>,
    /// The patterns of the text that may stand between tokens.
    skips: Vec<String>,
    /// From the loosest to the tightest.
    levels: Vec<Level>,
}

struct Rule {
    name: String,
    parameters: Vec<String>,
    is_entry: bool,
    /// In Markdown.
    docs: String,
    track: Track,
    /// The symbols that it mentions, as it spells them.
    uses: Vec<String>,
    skips: Option<RuleSkips>,
}

/// What a `#[skip(…)]` lets stand between a rule's tokens.
struct RuleSkips {
    /// Whether the grammar's own skips may.
    has_usual: bool,
    tokens: Vec<String>,
}

/// A `pattern` line.
struct Piece {
    name: String,
    /// In Markdown.
    docs: String,
    pattern: String,
}

#[derive(Default)]
struct Token {
    name: String,
    label: Option<String>,
    /// In Markdown.
    docs: String,
    pattern: Option<String>,
    /// Whether a function finds its end, so that the pattern is only how it begins.
    is_scanned: bool,
    /// Where `layout` puts it, as a sentence.
    layout: Option<String>,
    /// The keywords that may stand for it.
    soft: Vec<String>,
}

#[derive(Clone)]
struct Level {
    associativity: Associativity,
    members: Vec<String>,
}

pub(super) fn json(definition: &Definition) -> Value {
    let reference = match definition {
        Definition::Macro(_, call) => from_macro::reference(call),
        Definition::Yacc(yacc) => from_yacc::reference(yacc),
    };
    let rules = reference.rules.iter().map(|rule| {
        let wide = rule.track.svg(WIDE);
        let narrow = Some(rule.track.svg(NARROW)).filter(|narrow| *narrow != wide);
        json!({
            "name": rule.name,
            "parameters": rule.parameters,
            "isEntry": rule.is_entry,
            "docs": markdown::events(&rule.docs),
            "uses": rule.uses,
            "skips": rule.skips.as_ref().map(|skips| {
                json!({ "hasUsual": skips.has_usual, "tokens": skips.tokens })
            }),
            "wide": wide,
            "narrow": narrow,
        })
    });
    let tokens = reference.tokens.iter().map(|token| {
        json!({
            "name": token.name,
            "label": token.label,
            "docs": markdown::events(&token.docs),
            "pattern": token.pattern,
            "isScanned": token.is_scanned,
            "layout": token.layout,
            "soft": token.soft,
        })
    });
    let pieces = reference.pieces.iter().map(|piece| {
        json!({
            "name": piece.name,
            "docs": markdown::events(&piece.docs),
            "pattern": piece.pattern,
        })
    });
    let levels = reference.levels.iter().map(
        |level| json!({ "associativity": level.associativity.keyword(), "members": level.members }),
    );
    json!({
        "rules": rules.collect::<Vec<_>>(),
        "tokens": tokens.collect::<Vec<_>>(),
        "pieces": pieces.collect::<Vec<_>>(),
        "skips": reference.skips,
        "levels": levels.collect::<Vec<_>>(),
    })
}
