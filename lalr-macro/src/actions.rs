//! The user's own code, each piece once, in a private method: there it sees `self`, the header's
//! generics and nothing of ours.

use crate::context::Context;
use crate::receiver::bind_self;
use lalr_core::{Id, IdVec, TerminalId};
use lalr_syntax::ast::{Definition, Insert};
use lalr_syntax::{ActionCode, ActionId, Input, Token, Ty, Value};
use lalr_tables::pack::Packed;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

impl Context<'_> {
    pub fn action_name(&self, action: ActionId) -> Ident {
        self.helper(action.index())
    }

    pub fn extractor_name(&self, terminal: TerminalId) -> Ident {
        self.helper(format_args!("token{}", terminal.index()))
    }

    /// The value of the token that the parser has in hand. `receiver` names the user's `self`.
    pub fn token_value(&self, terminal: TerminalId, receiver: &TokenStream) -> TokenStream {
        match self.plan.input {
            Input::Text { .. } => quote!(__token.payload.text()),
            Input::Tokens(_) => {
                let extractor = self.extractor_name(terminal);
                quote!(#receiver.#extractor(__token.payload.take()))
            }
        }
    }
}

/// Statements that name the methods which no arm may call, so that rustc does not report what only
/// they use as dead code.
pub(crate) fn mentions(context: &Context, packed: &Packed) -> TokenStream {
    let plan = context.plan;
    let mut is_called = IdVec::filled(false, plan.actions.len());
    for arm in &packed.arms {
        plan.values[arm.production].walk(&mut |value| {
            if let Value::Call(action, ..) = value {
                is_called[*action] = true;
            }
        });
    }
    if let Input::Text(text) = &plan.input {
        text.skip_actions.iter().for_each(|skip| is_called[skip.action] = true);
    }
    let uncalled = plan.actions.ids().filter(|&action| !is_called[action]);
    let mut names: Vec<_> = uncalled.map(|action| context.action_name(action)).collect();
    for (terminal, token) in plan.tokens.iter() {
        let definition = token.as_ref().and_then(|token| token.definition.as_ref());
        if let Some(Definition::Variant { value: Some(_), .. }) = definition {
            names.push(context.extractor_name(terminal));
        }
    }
    quote!(#(let _ = Self::#names;)*)
}

pub(crate) fn emit(context: &Context) -> TokenStream {
    let actions = context.plan.actions.iter().filter(|(_, action)| action.has_known_types());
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
    ActionCode { parameters, body, ty, lints, can_fail }: &ActionCode,
) -> TokenStream {
    let Context { src, error, .. } = context;
    let name = context.action_name(id);
    let (this, body) = bind_self(body.clone());
    let parameters = parameters.iter().map(|(pattern, ty)| quote!(#pattern: #ty));
    // If the action is cut short, rustc blames the token after it, which should be near.
    let end = Span::call_site().located_at(
        body.clone().into_iter().last().map_or_else(Span::call_site, |last| last.span()),
    );
    let body = with_quiet_braces(&body);
    let rest = match can_fail {
        false => {
            let block = quote_spanned!(end=> { #body });
            quote!(#ty #block)
        }
        true => {
            // With a second branch, `Ok` is not unreachable code after an action that always returns.
            let body = quote_spanned!(end=> (#body));
            quote! {
                __lalr::Result<#ty, #error> {
                    let __value: #ty = if false { __lalr::never() } else { #body };
                    __lalr::Ok(__value)
                }
            }
        }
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
    let Some(Definition::Variant { pattern, guard, value: Some((ty, value)) }) = &token.definition
    else {
        return None;
    };
    let name = context.extractor_name(terminal);
    let otherwise = match &token.insert {
        Some(Insert::Value(value)) => value.clone(),
        _ => quote!(__lalr::out_of_step()),
    };
    let guard = guard.iter();
    let (this, arms) =
        bind_self(quote!(__lalr::Some(#pattern) #(if #guard)* => #value, _ => #otherwise));
    let src = &context.src;
    let lints = &token.lints;
    token_type.is_known().then(|| {
        quote! {
            #[inline] #lints
            fn #name<#src>(&mut #this, __token: __lalr::Option<#token_type>) -> #ty {
                match __token { #arms }
            }
        }
    })
}
