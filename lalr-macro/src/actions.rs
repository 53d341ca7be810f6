//! The user's own code, each piece once, in a private method: there it sees `self`, the header's
//! generics and nothing of ours.

use crate::context::{Context, number};
use lalr_core::{Id, TerminalId};
use lalr_syntax::ast::{Definition, Insert};
use lalr_syntax::{Action, ActionId, Input, Token, Ty};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

impl Context<'_> {
    pub fn action_name(&self, action: ActionId) -> Ident {
        self.helper(action.index())
    }

    pub fn extractor_name(&self, terminal: TerminalId) -> Ident {
        self.helper(format_args!("token{}", terminal.index()))
    }
}

pub(crate) fn emit(context: &Context) -> TokenStream {
    let is_known =
        |action: &Action| action.ty.is_known() && action.parameters.iter().all(|p| p.1.is_known());
    let actions = context.plan.actions.iter().filter(|(_, action)| is_known(action));
    let mut methods: TokenStream = actions.map(|(id, found)| action(context, id, found)).collect();
    if let Input::Tokens(ty) = &context.plan.input {
        let tokens =
            context.plan.tokens.iter().filter_map(|(id, token)| Some((id, token.as_ref()?)));
        methods.extend(tokens.filter_map(|(id, token)| extractor(context, ty, id, token)));
    }
    methods
}

fn action(
    context: &Context,
    id: ActionId,
    Action { parameters, body, ty, lints }: &Action,
) -> TokenStream {
    let Context { src, error, .. } = context;
    let (name, this) = (context.action_name(id), context.users_self());
    let parameters = parameters.iter().map(|(pattern, ty)| quote!(#pattern: #ty));
    // If the action is cut short, rustc blames the token after it, which should be near.
    let end = Span::call_site().located_at(
        body.clone().into_iter().last().map_or_else(Span::call_site, |last| last.span()),
    );
    let semicolon = quote_spanned!(end=> ;);
    let rest = match context.can_fail[id] {
        false => {
            let block = quote_spanned!(end=> { #body });
            quote!(#ty #block)
        }
        true => quote! {
            __lalr::Result<#ty, #error> {
                #[allow(clippy::diverging_sub_expression)]
                let value: #ty = #body #semicolon
                #[allow(unreachable_code)]
                __lalr::Ok(value)
            }
        },
    };
    quote!(#[inline] #lints fn #name<#src>(&mut #this, #(#parameters),*) -> #rest)
}

/// Gets the value out of a user's token. There is no token if repair has inserted it.
fn extractor(
    context: &Context,
    token_type: &Ty,
    terminal: TerminalId,
    token: &Token,
) -> Option<TokenStream> {
    let Some(Definition::Variant { pattern, value: Some((ty, value)) }) = &token.definition else {
        return None;
    };
    let (name, this) = (context.extractor_name(terminal), context.users_self());
    let otherwise = match &token.insert {
        Some(Insert::Value(value)) => value.clone(),
        _ => quote!(__lalr::out_of_step()),
    };
    let (src, lints) = (&context.src, &token.lints);
    token_type.is_known().then(|| {
        quote! {
            #[inline] #lints
            fn #name<#src>(&mut #this, token: __lalr::Option<#token_type>) -> #ty {
                match token { __lalr::Some(#pattern) => #value, _ => #otherwise }
            }
        }
    })
}

/// Finds the kind of a user's token, through a reference.
pub(crate) fn classify(context: &Context) -> TokenStream {
    let Input::Tokens(ty) = &context.plan.input else { return TokenStream::new() };
    let arms = context.plan.tokens.iter().filter_map(|(terminal, token)| {
        let Some(Definition::Variant { pattern, .. }) = &token.as_ref()?.definition else {
            return None;
        };
        // Other patterns look through a reference by themselves; a string literal does not.
        let is_literal = matches!(pattern.clone().into_iter().next(), Some(TokenTree::Literal(_)));
        let (pattern, kind) = (without_binding_modes(pattern.clone(), 0), number(terminal.0));
        Some(if is_literal { quote!(&(#pattern) => #kind,) } else { quote!(#pattern => #kind,) })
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

/// `mut` and `ref` are errors in a pattern that looks through a reference.
fn without_binding_modes(pattern: TokenStream, depth: usize) -> TokenStream {
    const MAX_DEPTH: usize = 32;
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
