//! The uses of `pattern` names. They are inside strings, and a part of a string has no span.
//!
//! But rust-analyzer looks into one kind of string, the template of `format_args!`, where `{DIGIT}`
//! names a constant. So each pattern is made a template of the same length and span, by blanking
//! all but those names:
//!
//! ```text
//! r"{DIGIT}{1,3}\p{Greek}{SIGN}"
//! r"{DIGIT}              {SIGN}"
//! ```

use crate::ast::{Definition, Tree};
use lalr_tables::lexer::pieces_of;
use proc_macro2::{Literal, TokenStream, TokenTree};
use rustc_hash::FxHashSet;

/// A template for each pattern of `tree`. It was read from `grammar`, which has their spellings.
pub fn pattern_templates(tree: &Tree, grammar: TokenStream) -> Vec<Literal> {
    let mut texts = FxHashSet::default();
    for part in std::iter::once(tree).chain(&tree.left_out) {
        texts.extend(part.pieces.iter().map(|piece| &piece.text));
        texts.extend(part.tokens.iter().filter_map(|token| match &token.definition {
            Definition::Regex(regex) => Some(&regex.text),
            _ => None,
        }));
    }
    let templates = grammar.into_iter().filter_map(|token| {
        let TokenTree::Literal(literal) = token else { return None };
        let syn::Lit::Str(string) = syn::Lit::new(literal.clone()) else { return None };
        let text = texts.get(&string.value())?;
        let mut template: Literal = blanked(&literal.to_string(), text)?.parse().ok()?;
        template.set_span(literal.span());
        Some(template)
    });
    templates.collect()
}

/// `spelling` is a string literal with its quotes, and `text` is its value.
fn blanked(spelling: &str, text: &str) -> Option<String> {
    let inside = spelling.find('"')? + 1..spelling.rfind('"')?;
    let mut template = spelling.to_owned();
    template.replace_range(inside.clone(), &" ".repeat(inside.len()));
    for name in pieces_of(text) {
        // Escapes move a name, and the same letters may be no name elsewhere. Its rank stays.
        let braced = format!("{{{name}}}");
        let offset = name.as_ptr().addr() - text.as_ptr().addr();
        let rank = text[..offset].matches(&braced).count();
        if let Some((start, _)) = spelling.match_indices(&braced).nth(rank) {
            template.replace_range(start..start + braced.len(), &braced);
        }
    }
    Some(template)
}

#[test]
fn only_the_names_of_patterns_are_left_and_in_place() {
    let template = blanked(r#""é\\p{L}{L}[{L}]{2}\"{M}""#, r#"é\p{L}{L}[{L}]{2}"{M}"#);
    assert_eq!(template.unwrap(), r#""        {L}          {M}""#);
}
