//! Finds the kind of a user's token by the patterns of the `tokens` block, without moving it.
//!
//! The patterns are written for a token, but only a reference to one is at hand. Most look through a
//! reference by themselves, and then rustc can warn of one that an earlier one hides. For the others
//! the arm is `&(pattern) if guard && return kind => …`. A pattern moves nothing until its guard has held,
//! and this one fails or returns, so that any pattern will do.

use crate::context::{Context, number};
use lalr_syntax::ast::Definition;
use lalr_syntax::{Input, visit_tokens};
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::quote;

/// Deeper parts of a pattern are left as they are.
const MAX_DEPTH: usize = 32;

pub(crate) fn emit(context: &Context) -> TokenStream {
    let Input::Tokens(ty) = &context.plan.input else { return TokenStream::new() };
    let mut arms = TokenStream::new();
    for (terminal, token) in context.plan.tokens.iter() {
        let definition = token.as_ref().and_then(|token| token.definition.as_ref());
        if let Some(Definition::Variant { pattern, guard, value }) = definition {
            // A variable that the user's own macro binds is not ours, whatever its span.
            if value.is_some() && has_punct(pattern, '!') {
                arms.extend(quote!(#[allow(unused_variables)]));
            }
            arms.extend(arm(pattern, guard.as_ref(), &number(terminal.0)));
        }
    }
    let foreign = number(context.plan.tokens.len());
    context.trait_impl(
        quote!(Classify),
        quote! {
            type Token = #ty;
            const FOREIGN: __lalr::Kind = #foreign;

            #[inline]
            #[allow(clippy::match_same_arms, clippy::diverging_sub_expression, clippy::nonminimal_bool)]
            fn kind(__token: &#ty) -> __lalr::Kind {
                match __token { #arms _ => #foreign }
            }
        },
    )
}

fn arm(pattern: &TokenStream, guard: Option<&TokenStream>, kind: &Literal) -> TokenStream {
    let pattern = with_our_variables(pattern.clone(), 0);
    if guard.is_none()
        && !has_punct(&pattern, '!')
        && !has_punct(&pattern, '&')
        && let Some(patterns) = of_reference(without_binding_modes(pattern.clone(), 0), 0)
    {
        return quote!(#(#patterns => #kind,)*);
    }
    // After `&&`, rustc does not count the arm as unreachable code.
    let guard = guard.map_or_else(|| quote!(true), |guard| with_our_variables(guard.clone(), 0));
    quote!(&(#pattern) if (#guard) && return #kind => #kind,)
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn has_punct(pattern: &TokenStream, character: char) -> bool {
    let mut found = false;
    visit_tokens(pattern, |token, _| found |= is(token, character));
    found
}

/// The alternatives of a pattern, each made to match a reference. One with fields looks through a
/// reference by itself, and may bind them. A constant or a string does not, and binds nothing.
/// A lone name in lower case could be a variable or a constant, and gives `None`.
fn of_reference(pattern: TokenStream, depth: usize) -> Option<Vec<TokenStream>> {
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
                all.extend(of_reference(group.stream(), depth + 1)?)
            }
            [TokenTree::Ident(name)] if !name.to_string().starts_with(char::is_uppercase) => {
                return None;
            }
            [.., TokenTree::Group(_)] => all.push(quote!(#(#part)*)),
            _ => all.push(quote!(&(#(#part)*))),
        }
    }
    Some(all)
}

fn regrouped(group: &Group, inside: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), inside);
    new.set_span(group.span());
    new.into()
}

/// `mut` and `ref` are errors in a pattern that looks through a reference.
fn without_binding_modes(pattern: TokenStream, depth: usize) -> TokenStream {
    let kept = pattern.into_iter().filter_map(|token| match token {
        TokenTree::Ident(word) if word == "mut" || word == "ref" => None,
        TokenTree::Group(group) if depth < MAX_DEPTH => {
            Some(regrouped(&group, without_binding_modes(group.stream(), depth + 1)))
        }
        token => Some(token),
    });
    kept.collect()
}

/// Variables that are bound for the token's value are unused here. rustc says nothing of those that
/// it takes for ours.
fn with_our_variables(tokens: TokenStream, depth: usize) -> TokenStream {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    for position in 0..tokens.len() {
        let begins_path = tokens.get(position + 1).is_some_and(|next| is(next, ':'));
        let token = &mut tokens[position];
        let may_name_variable = match &*token {
            // `gen` is a keyword in our edition, and perhaps not in the user's.
            TokenTree::Ident(name) if name == "gen" || begins_path => false,
            TokenTree::Ident(name) => {
                !name.to_string().starts_with(|c: char| c.is_uppercase() || c == '$')
            }
            TokenTree::Literal(format) => format.to_string().contains('{'),
            TokenTree::Group(group) if depth < MAX_DEPTH => {
                *token = regrouped(group, with_our_variables(group.stream(), depth + 1));
                false
            }
            TokenTree::Group(_) | TokenTree::Punct(_) => false,
        };
        if may_name_variable {
            token.set_span(Span::call_site().located_at(token.span()));
        }
    }
    tokens.into_iter().collect()
}
