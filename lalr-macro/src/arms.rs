//! The code that moves values: what a shift pushes, and the choice of an [arm](crate::arm).

use crate::arm::ArmWriter;
use crate::context::{Context, inline_when_optimised, number, value_stack};
use lalr_core::Symbol;
use lalr_syntax::{Input, Plan, Value};
use lalr_tables::pack::Packed;
use proc_macro2::TokenStream;
use quote::quote;

/// Up to this many arms are inlined into the driver. Past that, the optimiser would take minutes
/// over so large a function, so each arm that moves values gets a function of its own.
const MAX_INLINED_ARMS: usize = 400;
/// The other arms are then still inlined if there are at most so many, or else share their code.
const MAX_INLINED_BARE_ARMS: usize = 200;
/// Up to this many arms are told apart by comparisons, which the processor predicts better than
/// one jump through a table.
const MAX_HALVED_ARMS: usize = 12;
/// The optimiser makes such a table of any longer `match`.
const MAX_MATCHED_BY_COMPARING: usize = 3;
/// The borrow checker is slow on a function with more closures than this.
const CHUNK: usize = 400;

/// Whether the stack must keep spans: for a binding, for the error of an action, or for hints
/// about tokens that cannot be read again.
pub(crate) fn need_spans(plan: &Plan, packed: &Packed) -> bool {
    let mut needed = plan.options.hints && matches!(plan.input, lalr_syntax::Input::Tokens(_));
    for arm in &packed.arms {
        let length = plan.grammar.productions[arm.production].rhs.len();
        plan.values[arm.production].walk(&mut |value| {
            needed |= match value {
                Value::Span(_) | Value::ErrorSpan(_) => true,
                Value::Call(_, _, Some(span)) => {
                    let is_last = matches!(&**span, Value::ErrorSpan(symbols) if symbols.len() == 1 && symbols.end == length);
                    let is_token_in_hand = arm.fused && is_last;
                    !is_token_in_hand
                }
                _ => false,
            }
        });
    }
    needed
}

pub(crate) fn emit(context: &Context, packed: &Packed, spans: bool) -> TokenStream {
    let Context { plan, error, src, .. } = context;
    let payload = match &plan.input {
        Input::Text(_) if plan.options.bytes.is_some() => quote!(__lalr::Slice<'src, [__lalr::u8]>),
        Input::Text(_) => quote!(__lalr::Slice<'src>),
        Input::Tokens(ty) => quote!(__lalr::Option<#ty>),
    };
    let values = context.values();
    let signature_with = |values: &TokenStream| {
        quote! {
            (&mut self, __arm: __lalr::usize, __values: &mut #values, __stack: &mut __lalr::WorkingStack, __token: &mut __lalr::Lexeme<#payload>)
                -> __lalr::Result<(), __lalr::Stop<#error>>
        }
    };
    let arms = packed.arms.iter().enumerate();
    let inlines = packed.arms.len() <= MAX_INLINED_ARMS;
    let receiver = &if inlines { quote!(self) } else { quote!(__this) };
    let bodies: Vec<_> = arms
        .map(|(index, &arm)| ArmWriter { context, arm, index, spans, receiver }.body())
        .collect();
    let (reduce, chunks) = if inlines {
        (inlined(&bodies, packed), None)
    } else {
        let signature = signature_with(&values);
        let (reduce, chunks) =
            chunked(context, &bodies, packed, receiver, &quote!(<#src> #signature));
        (reduce, Some(context.inherent_impl(chunks)))
    };
    let empty = plan.stacks.values().map(|_| quote!(__lalr::Vec::new()));
    let shift = shift(context, packed);
    let discard = discard(plan);
    let signature = signature_with(&quote!(Self::ValueStacks));
    let skipped = skipped(context, &payload);
    let inline = inline_when_optimised();
    let mentions = crate::actions::mentions(context, packed);
    let actions = context.trait_impl(quote!(Actions), quote! {
        type Payload = #payload;
        type ValueStacks = #values;
        type Error = #error;

        #[inline]
        fn new_values() -> Self::ValueStacks { #mentions (#(#empty,)*) }

        #inline
        fn shift(&mut self, __values: &mut Self::ValueStacks, __token: &mut __lalr::Lexeme<#payload>) { #shift }

        #inline
        fn reduce<const __FUSED: __lalr::bool> #signature { #reduce }

        #discard
        #skipped
    });
    quote!(#actions #chunks)
}

fn inlined(bodies: &[Option<TokenStream>], packed: &Packed) -> TokenStream {
    let inline = inline_when_optimised();
    let arms = bodies.iter().enumerate().map(|(index, body)| {
        let index = number(index);
        match body {
            Some(body) => {
                quote!(#index => __stack.reduce_after(__LALR_TABLES, #index, #inline |__stack| { #body __lalr::Ok(()) }),)
            }
            None => quote!(#index => __stack.reduce(__LALR_TABLES, #index),),
        }
    });
    let arms: Vec<_> = arms.collect();
    let (fused, plain) = arms.split_at(packed.arms.partition_point(|arm| arm.fused));
    let (fused, plain) = (dispatch(fused, 0), dispatch(plain, fused.len()));
    quote!(if __FUSED { #fused } else { #plain })
}

/// Chooses among the cases of a `match`, whose numbers count from `first`.
fn dispatch(cases: &[TokenStream], first: usize) -> TokenStream {
    if cases.len() <= MAX_MATCHED_BY_COMPARING || cases.len() > MAX_HALVED_ARMS {
        return quote!(match __arm { #(#cases)* _ => __lalr::out_of_step() });
    }
    let (low, high) = cases.split_at(cases.len() / 2);
    let middle = number(first + low.len());
    let (low, high) = (dispatch(low, first), dispatch(high, first + low.len()));
    quote!(if __arm < #middle { #low } else { #high })
}

/// The body of `reduce`, and the methods that it calls.
fn chunked(
    context: &Context,
    bodies: &[Option<TokenStream>],
    packed: &Packed,
    receiver: &TokenStream,
    signature: &TokenStream,
) -> (TokenStream, TokenStream) {
    let inline = inline_when_optimised();
    let inlines_bare = bodies.iter().filter(|body| body.is_none()).count() <= MAX_INLINED_BARE_ARMS;
    let shared = quote!(__stack.reduce(__LALR_TABLES, __arm));
    let mut calls = TokenStream::new();
    let mut methods = TokenStream::new();
    for is_fused in [true, false] {
        let has_code = |&index: &usize| {
            packed.arms[index].fused == is_fused && (inlines_bare || bodies[index].is_some())
        };
        let indices: Vec<_> = (0..bodies.len()).filter(has_code).collect();
        for chunk in indices.chunks(CHUNK) {
            let arms = chunk.iter().map(|&index| {
                let arm = number(index);
                let reduce = quote!(__stack.reduce(__LALR_TABLES, #arm));
                match &bodies[index] {
                    Some(body) => {
                        quote!(#arm => __lalr::apart(self, __values, __stack, __token, #inline |#receiver, __values, __stack, __token| { #body #reduce }),)
                    }
                    None => quote!(#arm => #reduce,),
                }
            });
            let last = chunk[chunk.len() - 1];
            let name = context.helper(format_args!("arms{last}"));
            let call = quote!(return self.#name(__arm, __values, __stack, __token));
            calls.extend(quote!(if __FUSED == #is_fused && __arm <= #last { #call; }));
            methods.extend(
                quote!(#inline fn #name #signature { match __arm { #(#arms)* _ => #shared } }),
            );
        }
    }
    (quote!(#calls #shared), methods)
}

fn shift(context: &Context, packed: &Packed) -> TokenStream {
    let mut arms: Vec<(Vec<_>, TokenStream)> = Vec::new();
    for &terminal in &packed.pushed {
        let Some(stack) = context.plan.stack(Symbol::Terminal(terminal)).map(value_stack) else {
            continue;
        };
        let value = context.token_value(terminal, &quote!(self));
        match (&context.plan.input, arms.first_mut()) {
            // All text is pushed by the same statement.
            (Input::Text { .. }, Some((kinds, _))) => kinds.push(number(terminal.0)),
            _ => arms.push((vec![number(terminal.0)], quote!(#stack.push(#value)))),
        }
    }
    let arms = arms.iter().map(|(kinds, statement)| quote!(#(#kinds)|* => #statement,));
    quote!(match __token.kind { #(#arms)* _ => {} })
}

/// Runs the actions of skips, if there are any.
fn skipped(context: &Context, payload: &TokenStream) -> Option<TokenStream> {
    let Input::Text(text) = &context.plan.input else { return None };
    let arms = text.skip_actions.iter().enumerate().map(|(index, skip)| {
        let index = number(index);
        let name = context.action_name(skip.action);
        let span = skip.takes_span.then(|| quote!(__skip.span.range(),));
        let text = skip.takes_text.then(|| quote!(__skip.payload.text()));
        let check = context.plan.actions[skip.action]
            .can_fail
            .then(|| quote!(.map_err(|__error| __lalr::Stop::User(__error, __skip.span))?));
        quote!(#index => self.#name(#span #text) #check,)
    });
    let error = &context.error;
    (!text.skip_actions.is_empty()).then(|| quote! {
        #[inline]
        fn skipped(&mut self, __skip: &mut __lalr::Lexeme<#payload>) -> __lalr::Result<(), __lalr::Stop<#error>> {
            match __skip.kind { #(#arms)* _ => {} }
            __lalr::Ok(())
        }
    })
}

fn discard(plan: &Plan) -> Option<TokenStream> {
    let arms = plan.stacks.ids().map(|id| {
        let number = number(id.0);
        let stack = value_stack(id);
        quote!(#number => { let _ = #stack.pop(); })
    });
    plan.grammar.recovers().then(|| quote! {
        #[inline]
        fn discard(__values: &mut Self::ValueStacks, __stack: __lalr::usize) { match __stack { #(#arms)* _ => {} } }
    })
}
