//! Keeps the `macro_rules!` fragments in an action whole.
//!
//! rustc forgets the invisible group around a fragment when a procedural macro hands it back, so
//! that `2 * $sum` would bind wrongly. Beside an operator, the group is made visible. That does no
//! harm to a type or a pattern, which a macro cannot tell from an expression.

use crate::visit_tokens;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// Deeper groups are left as they are.
const MAX_DEPTH: usize = 120;

pub(super) fn with_operands_parenthesised(tokens: TokenStream) -> TokenStream {
    let mut has_fragments = false;
    visit_tokens(&tokens, |token, _| {
        has_fragments |= matches!(token, TokenTree::Group(g) if g.delimiter() == Delimiter::None)
    });
    if has_fragments { rewrite(tokens, 0) } else { tokens }
}

fn rewrite(tokens: TokenStream, depth: usize) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let rewritten = tokens.iter().enumerate().map(|(place, token)| match token {
        TokenTree::Group(group) if depth < MAX_DEPTH => {
            let is_operand = group.delimiter() == Delimiter::None
                && has_operator(group)
                && is_beside_operator(&tokens[..place], &tokens[place + 1..]);
            // Parentheses that are ours raise no lint.
            let (delimiter, span) = match is_operand {
                true => (Delimiter::Parenthesis, Span::call_site().located_at(group.span())),
                false => (group.delimiter(), group.span()),
            };
            let mut new = Group::new(delimiter, rewrite(group.stream(), depth + 1));
            new.set_span(span);
            new.into()
        }
        _ => token.clone(),
    });
    rewritten.collect()
}

fn is_one_of(token: &TokenTree, characters: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if characters.contains(punct.as_char()))
}

fn is_as(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(word) if word == "as")
}

/// A path has none, even with arguments, and an item or a statement is no operand.
fn has_operator(fragment: &Group) -> bool {
    let tokens: Vec<_> = fragment.stream().into_iter().collect();
    let count = |angle| tokens.iter().filter(|token| is_one_of(token, angle)).count();
    let is_operator = |token| is_one_of(token, "+-*/%&|^!=.") || is_as(token);
    count(";") == 0 && (count("<") != count(">") || tokens.iter().any(is_operator))
}

fn is_beside_operator(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let compares = |a, b| is_one_of(a, "=!<>") && is_one_of(b, "=");
    let follows = match before {
        [.., a, b] if is_one_of(a, "-=") && is_one_of(b, ">") => false,
        [.., a, b] if compares(a, b) => true,
        [.., TokenTree::Ident(word)] => word == "mut",
        [.., last] => is_one_of(last, "+-*/%&|^!<>."),
        [] => false,
    };
    match after {
        [next, ..] if is_one_of(next, ":") => false,
        [a, b, ..] if compares(a, b) => true,
        [TokenTree::Group(next), ..]
            if matches!(next.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket) =>
        {
            true
        }
        [next, ..] => follows || is_one_of(next, "+-*/%&|^<>.?") || is_as(next),
        [] => follows,
    }
}
