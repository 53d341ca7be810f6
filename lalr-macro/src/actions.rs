//! The user's own code, each piece once, in a private method: there it sees `self`, the header's
//! generics and nothing of ours.

use crate::context::Context;
use lalr_core::{Id, TerminalId};
use lalr_syntax::ast::{Definition, Insert};
use lalr_syntax::{Action, ActionId, Input, Token, Ty};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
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
    let body = with_quiet_braces(body);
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

/// An action may be a block, as the arm of a `match` may. Where we put it rustc would call the braces
/// unnecessary, unless it takes them for ours.
fn with_quiet_braces(body: &TokenStream) -> TokenStream {
    let mut tokens = body.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(TokenTree::Group(block)), None) if block.delimiter() == Delimiter::Brace => {
            let mut quiet = Group::new(Delimiter::Brace, block.stream());
            quiet.set_span(Span::call_site().located_at(block.span()));
            TokenTree::from(quiet).into()
        }
        _ => body.clone(),
    }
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
