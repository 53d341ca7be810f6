//! The code that moves values: what a shift pushes, and what each arm pops, computes and pushes.

use crate::context::{Context, inline_when_optimised, number};
use lalr_core::pack::{Arm, Packed};
use lalr_core::{Symbol, TerminalId};
use lalr_syntax::{Input, Operand, Plan, StackId, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::ops::Range;

/// Up to this many arms are inlined into the driver, each with its own goto. Past that, build time
/// matters more, and they go into functions of `CHUNK` arms each.
const MAX_INLINED_ARMS: usize = 400;
const CHUNK: usize = 64;

/// Whether the stack must keep spans: for a binding, or for the error of an action.
pub(crate) fn need_spans(plan: &Plan, packed: &Packed, context: &Context) -> bool {
    let mut needed = false;
    for arm in &packed.arms {
        let length = plan.grammar.productions[arm.production].rhs.len();
        plan.values[arm.production].walk(&mut |value| {
            needed |= match value {
                Value::Span(_) => true,
                Value::Call(action, _, symbols) => {
                    let is_token_in_hand = arm.fused && *symbols == (length - 1..length);
                    context.can_fail[*action] && !is_token_in_hand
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
        Input::Text { .. } => quote!(__lalr::Slice<'src>),
        Input::Tokens(ty) => quote!(__lalr::Option<#ty>),
    };
    let values = context.values();
    let signature = quote! {
        (&mut self, arm: __lalr::usize, values: &mut #values, stack: &mut __lalr::Stack, token: &mut __lalr::Lexeme<#payload>)
            -> __lalr::Result<(), __lalr::Stop<#error>>
    };
    let arms = packed.arms.iter().enumerate();
    let bodies: Vec<_> =
        arms.map(|(index, &arm)| ArmWriter { context, arm, index, spans }.body()).collect();
    let (reduce, chunks) = if bodies.len() <= MAX_INLINED_ARMS {
        (inlined(&bodies, packed), None)
    } else {
        let (reduce, chunks) = chunked(context, &bodies, &quote!(<#src> #signature));
        (reduce, Some(context.inherent_impl(chunks)))
    };
    let empty = plan.stacks.values().map(|_| quote!(__lalr::Vec::new()));
    let (shift, discard, inline) =
        (shift(context, packed), discard(plan, &values), inline_when_optimised());
    let actions = context.trait_impl(quote!(Actions), quote! {
        type Payload = #payload;
        type Values = #values;
        type Error = #error;

        #[inline]
        fn new_values() -> #values { (#(#empty,)*) }

        #inline
        fn shift(&mut self, values: &mut #values, token: &mut __lalr::Lexeme<#payload>) { #shift }

        #inline
        fn reduce<const FUSED: __lalr::bool> #signature { #reduce }

        #discard
    });
    quote!(#[allow(unused_variables, clippy::type_complexity, clippy::unused_unit)] #actions #chunks)
}

fn inlined(bodies: &[Option<TokenStream>], packed: &Packed) -> TokenStream {
    let inline = inline_when_optimised();
    let arms = bodies.iter().enumerate().map(|(index, body)| {
        let index = number(index);
        match body {
            Some(body) => {
                quote!(#index => stack.reduce_after(__LALR_TABLES, #index, #inline |stack| #body),)
            }
            None => quote!(#index => stack.reduce(__LALR_TABLES, #index),),
        }
    });
    let arms: Vec<_> = arms.collect();
    let (fused, plain) = arms.split_at(packed.arms.partition_point(|arm| arm.fused));
    quote! {
        if FUSED {
            match arm { #(#fused)* _ => __lalr::out_of_step() }
        } else {
            match arm { #(#plain)* _ => __lalr::out_of_step() }
        }
    }
}

fn chunked(
    context: &Context,
    bodies: &[Option<TokenStream>],
    signature: &TokenStream,
) -> (TokenStream, TokenStream) {
    let (mut calls, mut methods) = (TokenStream::new(), TokenStream::new());
    for (chunk, bodies) in
        bodies.chunks(CHUNK).enumerate().filter(|(_, bodies)| bodies.iter().any(Option::is_some))
    {
        let arms = (chunk * CHUNK..).zip(bodies).filter_map(|(index, body)| {
            let index = number(index);
            body.as_ref().map(|body| quote!(#index => stack.before_reduce(|stack| #body),))
        });
        let (name, chunk) = (context.helper(format_args!("arms{chunk}")), number(chunk));
        calls.extend(quote!(#chunk => self.#name(arm, values, stack, token)?,));
        methods.extend(quote! {
            #[allow(unused_variables)]
            fn #name #signature { match arm { #(#arms)* _ => __lalr::Ok(()) } }
        });
    }
    (quote!(match arm / #CHUNK { #calls _ => {} } stack.reduce(__LALR_TABLES, arm)), methods)
}

fn stack(id: StackId) -> TokenStream {
    let field = number(id.0);
    quote!(values.#field)
}

fn token_value(context: &Context, terminal: TerminalId) -> TokenStream {
    match context.plan.input {
        Input::Text { .. } => quote!(token.payload.text()),
        Input::Tokens(_) => {
            let extractor = context.extractor_name(terminal);
            quote!(self.#extractor(token.payload.take()))
        }
    }
}

fn shift(context: &Context, packed: &Packed) -> TokenStream {
    let mut arms: Vec<(Vec<_>, TokenStream)> = Vec::new();
    for &terminal in &packed.pushed {
        let Some(stack) = context.plan.stack(Symbol::Terminal(terminal)).map(stack) else {
            continue;
        };
        let value = token_value(context, terminal);
        match (&context.plan.input, arms.first_mut()) {
            // All text is pushed by the same statement.
            (Input::Text { .. }, Some((kinds, _))) => kinds.push(number(terminal.0)),
            _ => arms.push((vec![number(terminal.0)], quote!(#stack.push(#value)))),
        }
    }
    let arms = arms.iter().map(|(kinds, statement)| quote!(#(#kinds)|* => #statement,));
    quote!(match token.kind { #(#arms)* _ => {} })
}

fn discard(plan: &Plan, values: &TokenStream) -> Option<TokenStream> {
    let arms = plan.stacks.ids().map(|id| {
        let (number, stack) = (number(id.0), stack(id));
        quote!(#number => { let _ = #stack.pop(); })
    });
    plan.grammar.recovers().then(|| quote! {
        #[inline]
        fn discard(values: &mut #values, stack: __lalr::usize) { match stack { #(#arms)* _ => {} } }
    })
}

struct ArmWriter<'a> {
    context: &'a Context<'a>,
    arm: Arm,
    index: usize,
    spans: bool,
}

fn variable(place: usize) -> Ident {
    format_ident!("s{place}")
}

impl ArmWriter<'_> {
    /// A block, unless the arm has nothing to do with values.
    fn body(&self) -> Option<TokenStream> {
        let plan = self.context.plan;
        let (production, value) =
            (&plan.grammar.productions[self.arm.production], &plan.values[self.arm.production]);
        let (symbols, target) = (&production.rhs, plan.stack(Symbol::Nonterminal(production.lhs)));
        let pushed = symbols.len() - usize::from(self.arm.fused);
        // A value that is already where the result belongs stays there.
        let in_place = |place: usize| {
            let first_on_target =
                symbols[..pushed].iter().position(|&symbol| plan.stack(symbol) == target);
            target.is_some() && first_on_target == Some(place)
        };
        // Room is made first. A value that had to wait for a `Vec` to grow would be built in
        // memory and copied, which stalls the processor.
        let on_target =
            symbols[..pushed].iter().filter(|&&symbol| plan.stack(symbol) == target).count();
        let mut code = TokenStream::new();
        code.extend(
            target
                .filter(|_| on_target == 0)
                .map(stack)
                .map(|stack| quote!(__lalr::make_room(&mut #stack);)),
        );
        let (staying, result) = match value {
            Value::Symbol(place) if in_place(*place) => (Some(*place), quote!()),
            Value::Push(list, item)
                if matches!(**list, Value::Symbol(0)) && in_place(0) && on_target == 1 =>
            {
                let (item, stack) = (self.expression(item), target.map(stack));
                code.extend(quote!(let list = __lalr::last(&mut #stack); list.reserve(1);));
                (Some(0), quote!(list.push(#item);))
            }
            Value::Push(list, item) if matches!(**list, Value::EmptyList) => {
                let (item, stack) = (self.expression(item), target.map(stack));
                code.extend(quote!(let mut list = __lalr::new_list();));
                (None, quote!(list.push(#item); #stack.push(list);))
            }
            Value::Tuple(operands) if operands.is_empty() && target.is_none() => (None, quote!()),
            _ => {
                let (value, stack) = (self.expression(value), target.map(stack).into_iter());
                (None, quote!(let _value = #value; #(#stack.push(_value);)*))
            }
        };
        let mut used = vec![false; symbols.len()];
        value.walk(&mut |value| {
            if let Value::Symbol(place) | Value::Field(place, _) = value {
                used[*place] = true;
            }
        });
        for (place, &symbol) in
            symbols.iter().enumerate().rev().filter(|&(place, _)| Some(place) != staying)
        {
            let name = variable(place);
            code.extend(match (symbol, plan.stack(symbol).map(stack)) {
                (Symbol::Terminal(terminal), Some(_)) if place == pushed => {
                    let value = token_value(self.context, terminal);
                    used[place].then(|| quote!(let #name = #value;))
                }
                (_, stack) => stack.map(|stack| quote!(let #name = __lalr::pop(&mut #stack);)),
            });
        }
        code.extend(result);
        (!code.is_empty()).then(|| quote!({ #code __lalr::Ok(()) }))
    }

    fn expression(&self, value: &Value) -> TokenStream {
        match value {
            Value::Symbol(place) => {
                let name = variable(*place);
                quote!(#name)
            }
            Value::Field(place, field) => {
                let (name, field) = (variable(*place), number(*field));
                quote!(#name.#field)
            }
            Value::Span(symbols) => {
                let span = self.span(symbols);
                quote!(#span.range())
            }
            Value::Tuple(operands) => self.with_operands(operands, |used| match used {
                [only] => only.clone(),
                _ => quote!((#(#used),*)),
            }),
            Value::Call(action, operands, symbols) => self.with_operands(operands, |used| {
                let name = self.context.action_name(*action);
                let call = quote!(self.#name(#(#used),*));
                if !self.context.can_fail[*action] {
                    return call;
                }
                let span = if self.spans { self.span(symbols) } else { quote!(token.span) };
                quote!(#call.map_err(|error| __lalr::Stop::User(error, #span))?)
            }),
            Value::Some(inner) => {
                let inner = self.expression(inner);
                quote!(__lalr::Some(#inner))
            }
            Value::None => quote!(__lalr::None),
            Value::EmptyList => quote!(__lalr::Vec::new()),
            Value::Push(list, item) => {
                let (list, item) = (self.expression(list), self.expression(item));
                quote!(__lalr::pushed(#list, #item))
            }
            Value::Declared(inner, ty, extent) => {
                // If the types differ, rustc points at the user's alternative.
                let (inner, found) = (self.expression(inner), Ident::new("__found", extent.first));
                let field = quote_spanned!(extent.last=> .0);
                quote!({ let #found = (#inner,); let value: #ty = #found #field; value })
            }
        }
    }

    /// Evaluates the operands from left to right, and combines the used ones.
    fn with_operands(
        &self,
        operands: &[Operand],
        combine: impl FnOnce(&[TokenStream]) -> TokenStream,
    ) -> TokenStream {
        let (mut first, mut used) = (TokenStream::new(), Vec::new());
        for (place, operand) in operands.iter().enumerate() {
            let (mut expression, mut has_call) = (self.expression(&operand.value), false);
            operand.value.walk(&mut |value| has_call |= matches!(value, Value::Call(..)));
            // A call borrows `self`, so it cannot stand among the arguments of another.
            if has_call {
                let name = format_ident!("o{place}");
                first.extend(quote!(let #name = #expression;));
                expression = quote!(#name);
            }
            used.extend(operand.used.then_some(expression));
        }
        let result = combine(&used);
        if first.is_empty() { result } else { quote!({ #first #result }) }
    }

    fn span(&self, symbols: &Range<usize>) -> TokenStream {
        let [arm, from, to] = [self.index, symbols.start, symbols.end].map(number);
        quote!(stack.span(__LALR_TABLES, #arm, #from, #to))
    }
}
