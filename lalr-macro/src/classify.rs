//! Finds the kind of a user's token by the patterns of the `tokens` block, without moving it.

use crate::context::{Context, number};
use lalr_syntax::Input;
use lalr_syntax::ast::Definition;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

/// Deeper parts of a pattern are left as they are.
const MAX_DEPTH: usize = 32;

pub(crate) fn emit(context: &Context) -> TokenStream {
    let Input::Tokens(ty) = &context.plan.input else { return TokenStream::new() };
    let arms = context.plan.tokens.iter().filter_map(|(terminal, token)| {
        let Some(Definition::Variant { pattern, .. }) = &token.as_ref()?.definition else {
            return None;
        };
        let (patterns, kind) =
            (of_reference(without_binding_modes(pattern.clone(), 0), 0), number(terminal.0));
        Some(quote!(#(#patterns => #kind,)*))
    });
    let foreign = number(context.plan.tokens.len());
    context.trait_impl(
        quote!(Classify),
        quote! {
            type Token = #ty;
            const FOREIGN: __lalr::Kind = #foreign;

            #[inline]
            #[allow(unused_variables, clippy::match_same_arms)]
            fn kind(token: &#ty) -> __lalr::Kind {
                match token {
                    #(#arms)*
                    #[allow(unreachable_patterns)]
                    _ => #foreign,
                }
            }
        },
    )
}

/// The alternatives of a pattern, each made to match a reference. One with fields looks through a
/// reference by itself, and may bind them. A constant or a string does not, and binds nothing.
fn of_reference(pattern: TokenStream, depth: usize) -> Vec<TokenStream> {
    let is = |token: &TokenTree, c| matches!(token, TokenTree::Punct(p) if p.as_char() == c);
    let encloses = |group: &Group| match group.delimiter() {
        Delimiter::Parenthesis => {
            !group.stream().is_empty() && !group.stream().into_iter().any(|token| is(&token, ','))
        }
        delimiter => delimiter == Delimiter::None,
    };
    let tokens: Vec<_> = pattern.into_iter().collect();
    let mut all = Vec::new();
    for part in tokens.split(|token| is(token, '|')).filter(|part| !part.is_empty()) {
        let part = if part.len() > 2 && is(&part[1], '@') { &part[2..] } else { part };
        match part {
            [TokenTree::Group(group)] if encloses(group) && depth < MAX_DEPTH => {
                all.extend(of_reference(group.stream(), depth + 1))
            }
            [TokenTree::Ident(name)] if !name.to_string().starts_with(char::is_uppercase) => {
                all.push(quote!(#name))
            }
            [.., TokenTree::Group(_)] => all.push(quote!(#(#part)*)),
            _ => all.push(quote!(&(#(#part)*))),
        }
    }
    all
}

/// `mut` and `ref` are errors in a pattern that looks through a reference.
fn without_binding_modes(pattern: TokenStream, depth: usize) -> TokenStream {
    let kept = pattern.into_iter().filter_map(|token| match token {
        TokenTree::Ident(word) if word == "mut" || word == "ref" => None,
        TokenTree::Group(group) if depth < MAX_DEPTH => {
            let mut inner =
                Group::new(group.delimiter(), without_binding_modes(group.stream(), depth + 1));
            inner.set_span(group.span());
            Some(inner.into())
        }
        token => Some(token),
    });
    kept.collect()
}
