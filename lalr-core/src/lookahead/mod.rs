//! Which tokens may follow an action of the machine.

mod deep;
mod one;
mod simulate;
mod word;

pub use deep::DoneSet;
pub use one::OneToken;
pub(crate) use simulate::Simulator;
pub use word::{MAX_LOOKAHEAD, MAX_TERMINALS, Word};

use crate::{ProductionId, StateId, TerminalSet};

/// One of the things that a state could do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Choice {
    Shift,
    Reduce(ProductionId),
}

/// A method of computing lookahead, asked one token at a time so that it need not build whole
/// sets of strings.
pub trait Lookahead {
    /// The terminals `t` for which the input may begin with `seen` and `t` when `choice` is right
    /// in `state`. For a shift, `seen` starts with the token shifted.
    fn after(&mut self, state: StateId, choice: Choice, seen: Word) -> TerminalSet;

    /// A measure of the work done so far beyond the first token, for budgets.
    fn steps(&self) -> usize;
}
