//! Finds the `grammar!` calls in Rust source.

use crate::Message;
use proc_macro2::{LexError, TokenStream, TokenTree};
use std::ops::Range;

/// The tokens inside each call, in the order of the text. Calls that a `macro_rules!` would make
/// are not grammars yet, and are passed over.
pub fn grammar_calls(text: &str) -> Result<Vec<TokenStream>, Box<Message>> {
    let shebang = if text.starts_with("#!/") { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let tokens: TokenStream = (" ".repeat(shebang) + &text[shebang..])
        .parse()
        .map_err(|error: LexError| unreadable(text, error.span().byte_range()))?;
    let mut calls = Vec::new();
    let mut pending = vec![tokens];
    while let Some(stream) = pending.pop() {
        let tokens: Vec<_> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                    if name == "grammar" && bang.as_char() == '!' =>
                {
                    calls.push(group.clone())
                }
                [.., TokenTree::Ident(name), _, _] if name == "macro_rules" => {}
                _ => pending.push(group.stream()),
            }
        }
    }
    calls.sort_by_key(|call| call.span().byte_range().start);
    Ok(calls.iter().map(proc_macro2::Group::stream).collect())
}

/// The error for text that Rust's lexer gives up on at `place`.
fn unreadable(text: &str, place: Range<usize>) -> Message {
    let line = text.get(place.start..).and_then(|rest| rest.lines().next()).unwrap_or_default();
    let inside_string = line.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let help = match inside_string {
        Some((inside, _)) if inside.contains('\\') => {
            r#"a string has only Rust's escapes; write a pattern as a raw string, as in `r"\d+"`"#
        }
        _ => {
            "look for a bracket, quote or comment that is not closed; a yacc file's name ends in `.y`"
        }
    };
    Message::error(place, "this cannot be read as Rust").help(help)
}
