//! Keeps the `macro_rules!` fragments in the user's code whole.
//!
//! rustc forgets the invisible group around a fragment when a procedural macro hands it back, so
//! that `2 * $sum` would bind wrongly. Beside an operator, the group is made visible. That does no
//! harm to a type or a pattern, which a macro cannot tell from an expression.

use super::cursor::is_punct;
use crate::visit_tokens;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// Deeper groups are left as they are.
const MAX_DEPTH: usize = 120;

/// Whether a fragment, with the tokens before and after it, is to get parentheses.
type Test = fn(&[TokenTree], &Group, &[TokenTree]) -> bool;

/// For an expression or a pattern.
pub(super) fn with_operands_parenthesised(tokens: TokenStream) -> TokenStream {
    if has_fragments(&tokens) { rewrite(tokens, needs_parentheses, 0) } else { tokens }
}

/// For a type. Types are compared by their spelling, so it gets no parentheses that it can do without.
pub(super) fn with_types_kept_whole(tokens: TokenStream) -> TokenStream {
    let test: Test = |before, fragment, after| {
        let is_length = before.iter().any(|token| is_punct(token, ";"));
        let has_bounds = fragment.stream().into_iter().any(|token| is_punct(&token, "+"));
        if is_length { needs_parentheses(before, fragment, after) } else { has_bounds }
    };
    if has_fragments(&tokens) { rewrite(tokens, test, 0) } else { tokens }
}

fn has_fragments(tokens: &TokenStream) -> bool {
    let mut found = false;
    visit_tokens(tokens, |token, _| {
        found |= matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
    });
    found
}

fn rewrite(tokens: TokenStream, test: Test, depth: usize) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let rewritten = tokens.iter().enumerate().map(|(position, token)| match token {
        TokenTree::Group(group) if depth < MAX_DEPTH => {
            let is_operand = group.delimiter() == Delimiter::None
                && test(&tokens[..position], group, &tokens[position + 1..]);
            // Parentheses that are ours raise no lint.
            let (delimiter, span) = match is_operand {
                true => (Delimiter::Parenthesis, Span::call_site().located_at(group.span())),
                false => (group.delimiter(), group.span()),
            };
            let mut new = Group::new(delimiter, rewrite(group.stream(), test, depth + 1));
            new.set_span(span);
            new.into()
        }
        _ => token.clone(),
    });
    rewritten.collect()
}

fn is_as(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(word) if word == "as")
}

fn needs_parentheses(before: &[TokenTree], fragment: &Group, after: &[TokenTree]) -> bool {
    let inside: Vec<_> = fragment.stream().into_iter().collect();
    let is_before = |puncts| after.first().is_some_and(|next| is_punct(next, puncts));
    if before.last().is_some_and(is_as) {
        return is_before("<");
    }
    // A negative number may be the end of a range pattern, which cannot have parentheses.
    if matches!(&inside[..], [minus, TokenTree::Literal(_)] if is_punct(minus, "-")) {
        return is_before(".") && matches!(after.get(1), Some(TokenTree::Ident(_)));
    }
    has_operator(&inside) && is_beside_operator(before, after)
}

/// A path has none, even with arguments, and an item or a statement is no operand.
fn has_operator(fragment: &[TokenTree]) -> bool {
    const KEYWORDS: [&str; 6] = ["as", "break", "if", "loop", "match", "return"];
    let mut depth = 0;
    let mut found = false;
    for token in fragment {
        depth += i64::from(is_punct(token, "<")) - i64::from(is_punct(token, ">"));
        found |= is_punct(token, "+-*/%&|^!=.");
        found |= matches!(token, TokenTree::Ident(word) if KEYWORDS.iter().any(|k| word == k));
    }
    (found || depth != 0) && !fragment.iter().any(|token| is_punct(token, ";"))
}

fn is_beside_operator(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let compares = |a, b| is_punct(a, "=!<>") && is_punct(b, "=");
    let follows = match before {
        [.., a, b] if is_punct(a, "-=") && is_punct(b, ">") => false,
        [.., a, b] if compares(a, b) => true,
        [.., and, quote, _] if is_punct(quote, "'") => is_punct(and, "&"),
        [.., TokenTree::Ident(word)] => word == "mut",
        [.., last] => is_punct(last, "+-*/%&|^!<>.@"),
        [] => false,
    };
    match after {
        [next, ..] if is_punct(next, ":") => false,
        [a, b, ..] if compares(a, b) => true,
        [TokenTree::Group(next), ..]
            if matches!(next.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket) =>
        {
            true
        }
        [next, ..] => follows || is_punct(next, "+-*/%&|^<>.?") || is_as(next),
        [] => follows,
    }
}
