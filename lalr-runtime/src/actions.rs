//! What a grammar's generated code gives to the drivers, and the one step that they share.

use crate::source::{Lexeme, Span};
use crate::stack::Stack;
use crate::tables::{Code, Tables};
use alloc::vec::Vec;

/// Implemented on the user's type, once for each of its grammars `G`.
pub trait Actions<G> {
    /// What a token carries besides its kind and span.
    type Payload: Default;
    /// A stack for each type of value.
    type Values;
    type Error;

    fn new_values() -> Self::Values;

    /// Pushes the token's value, if some action will want it.
    fn shift(&mut self, values: &mut Self::Values, token: &mut Lexeme<Self::Payload>);

    /// Runs an arm, [`Stack::reduce`] included. Only fused arms take from `token`. The two sorts
    /// are compiled apart, so that the work on a token stays out of the loop of plain reductions.
    fn reduce<const FUSED: bool>(
        &mut self,
        arm: usize,
        values: &mut Self::Values,
        stack: &mut Stack,
        token: &mut Lexeme<Self::Payload>,
    ) -> Result<(), Stop<Self::Error>>;

    /// Drops the top of one value stack, for recovery.
    fn discard(_values: &mut Self::Values, _stack: usize) {}
}

/// Why a parse ends, other than for its syntax.
pub enum Stop<E> {
    TooDeep,
    User(E, Span),
}

/// Performs an action that takes the token: a shift, or a fused arm.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn take<G, A: Actions<G> + ?Sized>(
    tables: &Tables,
    actions: &mut A,
    values: &mut A::Values,
    stack: &mut Stack,
    token: &mut Lexeme<A::Payload>,
    code: Code,
) -> Result<(), Stop<A::Error>> {
    stack.hold(tables, token.span);
    if code >= tables.first_arm {
        return actions.reduce::<true>((code - tables.first_arm) as usize, values, stack, token);
    }
    stack.push(tables, code)?;
    actions.shift(values, token);
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| out_of_step())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn last<T>(stack: &mut [T]) -> &mut T {
    stack.last_mut().unwrap_or_else(|| out_of_step())
}

/// For one more value. A stack is not allocated until it is used, and then for a small input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn make_room<T>(stack: &mut Vec<T>) {
    if stack.len() == stack.capacity() {
        stack.reserve(if size_of::<T>() <= 64 { 16 } else { 4 });
    }
}

/// With the room that a first `push` would make, but without its detour.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn new_list<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

#[cold]
pub fn out_of_step() -> ! {
    unreachable!("the parser's tables and its code were generated together")
}
