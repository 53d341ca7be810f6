//! The code of one arm: it pops the values of a production's symbols, and pushes its own.
//!
//! There is a stack for each type. For `a:e "+" b:e => a + b`, whose values are all on stack 0:
//!
//! ```text
//! let __s2 = pop(&mut __values.0);
//! let __s0 = pop(&mut __values.0);
//! put(&mut __values.0, self.action(__s0, __s2));
//! ```
//!
//! That is the general [`Delivery`]. The others avoid moving a value that is already in place.

use crate::context::{Context, number, value_stack};
use lalr_core::Symbol;
use lalr_syntax::{Operand, StackId, Step, Value, Variant};
use lalr_tables::pack::Arm;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::ops::Range;

pub(crate) struct ArmWriter<'a> {
    pub context: &'a Context<'a>,
    pub arm: Arm,
    pub index: usize,
    /// Whether the parser's stack keeps spans.
    pub spans: bool,
    /// The name under which the arm knows the user's `self`.
    pub receiver: &'a TokenStream,
}

/// How the value of a production gets onto its stack.
enum Delivery<'v> {
    /// It has no value and no action.
    Nothing,
    /// It is the value of the symbol at this position, which stays, as in `"(" e ")"`.
    Keep(usize),
    /// It is the list at position 0, which stays and gets this item.
    Append(&'v Value),
    /// It is a new list of this item.
    StartList(&'v Value),
    Compute(&'v Value),
}

fn variable(position: usize) -> Ident {
    format_ident!("__s{position}")
}

impl<'a> ArmWriter<'a> {
    fn symbols(&self) -> &'a [Symbol] {
        &self.context.plan.grammar.productions[self.arm.production].rhs
    }

    fn value(&self) -> &'a Value {
        &self.context.plan.values[self.arm.production]
    }

    /// How many symbols have been shifted. A fused arm still has the last one in hand.
    fn shifted(&self) -> usize {
        self.symbols().len() - usize::from(self.arm.fused)
    }

    /// Statements, unless the arm has nothing to do with values.
    pub fn body(&self) -> Option<TokenStream> {
        let plan = self.context.plan;
        let lhs = plan.grammar.productions[self.arm.production].lhs;
        let target = plan.stack(Symbol::Nonterminal(lhs));
        let is_on_target =
            |&position: &usize| target.is_some() && plan.stack(self.symbols()[position]) == target;
        let on_target: Vec<usize> = (0..self.shifted()).filter(is_on_target).collect();
        let delivery = self.delivery(target, &on_target);
        let stack = target.map(value_stack);

        // Room is made first. A value that had to wait for a `Vec` to grow would be built in
        // memory and copied, which stalls the processor.
        let mut code = TokenStream::new();
        if target.is_some() && on_target.is_empty() && !matches!(delivery, Delivery::StartList(_)) {
            code.extend(quote!(__lalr::make_room(&mut #stack);));
        }
        match delivery {
            Delivery::Nothing => code.extend(self.pops(None)),
            Delivery::Keep(position) => code.extend(self.pops(Some(position))),
            Delivery::Append(item) => {
                code.extend(quote!(let __list = __lalr::open_list(&mut #stack);));
                code.extend(self.pops(Some(0)));
                let item = self.expression(item);
                code.extend(quote!(__lalr::put(__list, #item);));
            }
            Delivery::StartList(item) => {
                code.extend(quote!(let __list = __lalr::new_list(&mut #stack);));
                code.extend(self.pops(None));
                let item = self.expression(item);
                code.extend(quote!(__lalr::put(__list, #item);));
            }
            Delivery::Compute(value) => {
                code.extend(self.pops(None));
                let value = self.expression(value);
                code.extend(match stack {
                    Some(stack) => quote!(__lalr::put(&mut #stack, #value);),
                    None => quote!(let __value = #value;),
                });
            }
        }
        (!code.is_empty()).then_some(code)
    }

    /// `on_target` has the positions of the symbols whose values are on the `target` stack.
    fn delivery(&self, target: Option<StackId>, on_target: &[usize]) -> Delivery<'a> {
        match self.value() {
            // Only the lowest can stay, since those above it are popped.
            Value::Symbol(position) if on_target.first() == Some(position) => {
                Delivery::Keep(*position)
            }
            // A list is borrowed while the others are popped, so it must be alone on its stack.
            Value::Push(list, item) if matches!(**list, Value::Symbol(0)) && on_target == [0] => {
                Delivery::Append(item)
            }
            Value::Push(list, item)
                if matches!(**list, Value::EmptyList) && on_target.is_empty() =>
            {
                Delivery::StartList(item)
            }
            Value::Tuple(operands) if operands.is_empty() && target.is_none() => Delivery::Nothing,
            value => Delivery::Compute(value),
        }
    }

    /// Moves the values of all symbols but the one `staying` into their variables.
    fn pops(&self, staying: Option<usize>) -> TokenStream {
        let mut code = TokenStream::new();
        for (position, &symbol) in self.symbols().iter().enumerate().rev() {
            let Some(id) = self.context.plan.stack(symbol) else { continue };
            let stack = value_stack(id);
            let name = variable(position);
            match symbol {
                _ if staying == Some(position) => {}
                Symbol::Terminal(terminal) if position == self.shifted() => {
                    if self.uses(position) {
                        let value = self.context.token_value(terminal, self.receiver);
                        code.extend(quote!(let #name = #value;));
                    }
                }
                _ if self.context.plan.stacks[id].is_list() => {
                    code.extend(quote!(let #name = __lalr::pop_list(&mut #stack);));
                }
                _ => code.extend(quote!(let #name = __lalr::pop(&mut #stack);)),
            }
        }
        code
    }

    fn uses(&self, position: usize) -> bool {
        let mut found = false;
        self.value().walk(&mut |value| {
            found |= matches!(value, Value::Symbol(at) | Value::Field(at, _) if *at == position);
        });
        found
    }

    fn expression(&self, value: &Value) -> TokenStream {
        match value {
            Value::Symbol(position) => variable(*position).into_token_stream(),
            Value::Field(position, field) => {
                let name = variable(*position);
                let field = number(*field);
                quote!(#name.#field)
            }
            Value::Span(symbols) => {
                let span = self.span(symbols);
                quote!(#span.range())
            }
            Value::ErrorSpan(symbols) if self.spans => self.span(symbols),
            Value::ErrorSpan(_) => quote!(__token.span),
            Value::Tuple(operands) => self.with_operands(operands, |used| match used {
                [only] => only.clone(),
                _ => quote!((#(#used),*)),
            }),
            Value::Call(action, operands, span) => self.with_operands(operands, |used| {
                let name = self.context.action_name(*action);
                let receiver = self.receiver;
                let call = quote!(#receiver.#name(#(#used),*));
                let Some(span) = span else { return call };
                let span = self.expression(span);
                quote!(#call.map_err(|__error| __lalr::Stop::User(__error, #span))?)
            }),
            Value::Some(inner) => {
                let inner = self.expression(inner);
                quote!(__lalr::Some(#inner))
            }
            Value::None => quote!(__lalr::None),
            Value::EmptyList => quote!(__lalr::Vec::new()),
            Value::Push(list, item) => {
                let list = self.expression(list);
                let item = self.expression(item);
                quote!(__lalr::pushed(#list, #item))
            }
            Value::Declared(inner, ty, extent) => {
                // If the types differ, rustc points at the user's alternative.
                let inner = self.expression(inner);
                let found = Ident::new("__found", extent.first);
                let field = quote_spanned!(extent.last=> .0);
                quote!({ let #found = (#inner,); let __value: #ty = #found #field; __value })
            }
            Value::Store(variant, parts) => {
                let parts = parts.iter().map(|part| self.expression(part));
                wrapped(*variant, quote!((#(#parts,)*)))
            }
            Value::Resume(stored, branches) => {
                let stored = self.expression(stored);
                let arms = branches.iter().enumerate().map(|(index, branch)| {
                    let pattern =
                        wrapped(Variant { index, count: branches.len() }, quote!(__parts));
                    let branch = self.expression(branch);
                    quote!(#pattern => #branch,)
                });
                quote!(match #stored { #(#arms)* })
            }
            Value::Part(field) => {
                let field = number(*field);
                quote!(__parts.#field)
            }
        }
    }

    /// Evaluates the operands from left to right, and combines the used ones.
    fn with_operands(
        &self,
        operands: &[Operand],
        combine: impl FnOnce(&[TokenStream]) -> TokenStream,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        let mut used = Vec::new();
        for (position, operand) in operands.iter().enumerate() {
            let mut expression = self.expression(&operand.value);
            // A call borrows `self`, so it cannot stand among the arguments of another.
            if operand.value.has_action() {
                let name = format_ident!("__o{position}");
                statements.extend(quote!(let #name = #expression;));
                expression = quote!(#name);
            }
            if operand.used {
                used.push(expression);
            }
        }
        let result = combine(&used);
        if statements.is_empty() { result } else { quote!({ #statements #result }) }
    }

    fn span(&self, symbols: &Range<usize>) -> TokenStream {
        let [arm, from, to] = [self.index, symbols.start, symbols.end].map(number);
        quote!(__stack.span(__LALR_TABLES, #arm, #from, #to))
    }
}

/// An expression or a pattern, as this variant of a sum type.
fn wrapped(variant: Variant, inside: TokenStream) -> TokenStream {
    let (constructor, rest) = match variant.step() {
        Step::Here => return inside,
        Step::Ok(rest) => (quote!(Ok), rest),
        Step::Err(rest) => (quote!(Err), rest),
    };
    let inside = wrapped(rest, inside);
    quote!(__lalr::Result::#constructor(#inside))
}
