//! What a grammar's generated code gives to the driver, and the step that takes a token.

use crate::error::Stop;
use crate::source::Lexeme;
use crate::span::Span;
use crate::stack::WorkingStack;
use crate::tables::{Arm, Code, Tables};

/// Implemented on the user's type, once for each of its grammars `G`.
pub trait Actions<G> {
    /// What a token carries besides its kind and span.
    type Payload: Default;
    /// A stack for each type of value.
    type ValueStacks;
    type Error;

    fn new_values() -> Self::ValueStacks;

    /// Pushes the token's value, if some action will want it.
    fn shift(&mut self, values: &mut Self::ValueStacks, token: &mut Lexeme<Self::Payload>);

    /// Runs an arm, [`WorkingStack::reduce`] included. Only fused arms take from `token`. The two sorts
    /// are compiled apart, so that the work on a token stays out of the loop of plain reductions.
    fn reduce<const FUSED: bool>(
        &mut self,
        arm: Arm,
        values: &mut Self::ValueStacks,
        stack: &mut WorkingStack,
        token: &mut Lexeme<Self::Payload>,
    ) -> Result<(), Stop<Self::Error>>;

    /// Drops the top of one value stack, for recovery.
    fn discard(_values: &mut Self::ValueStacks, _stack: usize) {}

    /// Runs the action of a skip. The lexeme's kind is the number of that action.
    fn skipped(&mut self, _skip: &mut Lexeme<Self::Payload>) -> Result<(), Stop<Self::Error>> {
        Ok(())
    }

    /// For a trace: the parser has read this stretch of the input to find out about marks.
    #[inline(always)]
    fn looked_ahead(&mut self, _stretch: Span) {}

    /// For tests: probes have taken this many more steps.
    #[inline(always)]
    fn probed(&mut self, _steps: usize) {}
}

/// Performs an action that takes the token: a shift, or a fused arm. Only if `invents` can the
/// token be one that no lexer gave.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn take<G, A: Actions<G> + ?Sized>(
    tables: &Tables,
    actions: &mut A,
    values: &mut A::ValueStacks,
    stack: &mut WorkingStack,
    token: &mut Lexeme<A::Payload>,
    code: Code,
    invents: bool,
) -> Result<(), Stop<A::Error>> {
    let is_invented = invents && token.span.solid_start().is_none();
    let is_hollow = tables.spans && (is_invented || tables.is_weightless(token.kind));
    stack.hold(tables, token.span, is_hollow);
    if !tables.is_state(code) {
        return actions.reduce::<true>(tables.arm(code), values, stack, token);
    }
    stack.push(tables, code)?;
    actions.shift(values, token);
    Ok(())
}

/// Runs an arm in a function of its own, for grammars with too many to inline. The arm captures
/// nothing, so that all it needs comes in registers.
#[inline(never)]
pub fn apart<A: ?Sized, V, T, R>(
    actions: &mut A,
    values: &mut V,
    stack: &mut WorkingStack,
    token: &mut T,
    arm: impl FnOnce(&mut A, &mut V, &mut WorkingStack, &mut T) -> R,
) -> R {
    arm(actions, values, stack, token)
}

/// Stands in a branch that is not taken. Unlike [`out_of_step`], it seems to return.
pub fn never<T>() -> T {
    out_of_step()
}

#[cold]
pub fn out_of_step() -> ! {
    unreachable!("the parser's tables and its code were generated together")
}
