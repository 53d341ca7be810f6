//! The user's own code. For rustc each piece is a private method, which completion would list even
//! with `#[doc(hidden)]`. Here each implements a hidden trait of `lalr`, which it does not.

use super::{ours, type_with_our_parameters};
use crate::context::Context;
use crate::receiver::bind_self;
use lalr_syntax::ast::{Definition, Header, Insert};
use lalr_syntax::names::{Body, Names};
use lalr_syntax::{ActionCode, Input, Token, Ty};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// A piece of code, as a function of its bindings.
struct Function {
    lints: TokenStream,
    patterns: TokenStream,
    types: TokenStream,
    output: TokenStream,
    body: TokenStream,
}

pub(super) fn emit(context: &Context, names: &Names) -> TokenStream {
    let plan = context.plan;
    let mut functions: Vec<_> = names.bodies.iter().map(rule_type).collect();
    let actions = plan.actions.values().filter(|action| action.has_known_types());
    functions.extend(actions.map(|found| action(context, found)));
    match &plan.input {
        Input::Tokens(ty) => {
            functions.extend(plan.tokens.values().flatten().filter_map(|token| entry(ty, token)));
        }
        Input::Text(text) => {
            functions.extend(text.scans.iter().map(|(_, path)| statements(quote!(let _ = #path;))))
        }
    }
    let Header { parameters, self_type, where_clause, .. } = context.header;
    let src = &context.src;
    let impls = functions.into_iter().enumerate().map(|(number, function)| {
        let Function { lints, patterns, types, output, body } = function;
        let (this, body) = bind_self(body);
        quote! {
            impl<#src #parameters> __lalr::editor::Code<#number, (#types), #output>
                for #self_type #where_clause
            {
                #lints fn __run(&mut #this, (#patterns): (#types)) -> #output { #body }
            }
        }
    });
    impls.collect()
}

fn action(context: &Context, action: &ActionCode) -> Function {
    let ActionCode { parameters, body, ty, lints, can_fail } = action;
    let error = &context.error;
    let (output, body) = if *can_fail {
        (quote!(__lalr::Result<#ty, #error>), quote!(let __value: #ty = #body; __lalr::Ok(__value)))
    } else {
        (ty.to_token_stream(), body.clone())
    };
    Function {
        lints: lints.clone(),
        patterns: parameters.iter().map(|(pattern, _)| quote!(#pattern,)).collect(),
        types: parameters.iter().map(|(_, ty)| quote!(#ty,)).collect(),
        output,
        body,
    }
}

/// An entry of the `tokens` block.
fn entry(token_type: &Ty, token: &Token) -> Option<Function> {
    let Some(Definition::Variant { pattern, guard, value }) = &token.definition else {
        return None;
    };
    let (output, value) = match value {
        Some((ty, value)) => (ty.to_token_stream(), value.clone()),
        None => (quote!(()), quote!(())),
    };
    let otherwise = match &token.insert {
        Some(Insert::Value(inserted)) if !inserted.is_empty() => inserted.clone(),
        _ => quote!(__lalr::out_of_step()),
    };
    let guard = guard.iter();
    let body = quote! {
        match __lalr::editor::any::<#token_type>() { #pattern #(if #guard)* => #value, _ => #otherwise }
    };
    let lints = token.lints.clone();
    let function = Function { lints, patterns: quote!(), types: quote!(), output, body };
    token_type.is_known().then_some(function)
}

/// The type of a rule, where it can be completed.
fn rule_type(body: &Body) -> Function {
    let ty = type_with_our_parameters(body);
    let parameters = body.parameters.iter().map(ours);
    statements(quote!(#(struct #parameters;)* let _: #ty;))
}

fn statements(body: TokenStream) -> Function {
    Function { lints: quote!(), patterns: quote!(), types: quote!(), output: quote!(()), body }
}
