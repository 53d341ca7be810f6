//! Lets `self` in the user's code mean the parser, wherever that code was written.
//!
//! `self` is hygienic like any variable. Rules that are handed in through `macro_rules!` have another
//! `self` than the header has, and one action may even mix several.

use lalr_syntax::visit_tokens;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

/// Deeper mentions are left as they are.
const MAX_DEPTH: usize = 120;

/// The `self` to declare for `code`, and the code with each mention of `self` made to mean that one.
pub(crate) fn bind_self(code: TokenStream) -> (Ident, TokenStream) {
    let mut spans = Vec::new();
    visit_tokens(&code, |token, _| {
        if mentions_self(token) {
            spans.push(token.span());
        }
    });
    let Some(&first) = spans.first() else {
        return (Ident::new("self", Span::call_site()), code);
    };
    let code = if spans.len() > 1 { rebound(&code, first, 0).unwrap_or(code) } else { code };
    (Ident::new("self", first), code)
}

fn mentions_self(token: &TokenTree) -> bool {
    match token {
        TokenTree::Ident(name) => name == "self",
        TokenTree::Literal(format) => format.to_string().contains("{self"),
        TokenTree::Group(_) | TokenTree::Punct(_) => false,
    }
}

/// `None` if there is no `self` in `code`, which then keeps its groups and their exact spans.
fn rebound(code: &TokenStream, hygiene: Span, depth: usize) -> Option<TokenStream> {
    let mut tokens: Vec<_> = code.clone().into_iter().collect();
    let mut changed = false;
    for token in &mut tokens {
        match &*token {
            TokenTree::Ident(name) if name == "self" => {
                token.set_span(token.span().resolved_at(hygiene));
            }
            TokenTree::Group(group) if depth < MAX_DEPTH => {
                let Some(inside) = rebound(&group.stream(), hygiene, depth + 1) else { continue };
                let mut new = Group::new(group.delimiter(), inside);
                new.set_span(group.span());
                *token = new.into();
            }
            _ => continue,
        }
        changed = true;
    }
    changed.then(|| tokens.into_iter().collect())
}
