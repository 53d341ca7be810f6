//! Which tokens may follow an action of the machine.

mod deep;
mod one;
mod outlook;
mod simulate;
mod word;

pub use deep::DoneSet;
pub use one::OneToken;
pub use outlook::OutlookId;
pub(crate) use simulate::Simulator;
pub use word::Word;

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

    /// A name for all that may follow `seen`, however long, if the method can give one. Two
    /// questions with the same outlook have the same answers after any further tokens.
    fn outlook(&mut self, _state: StateId, _choice: Choice, _seen: Word) -> Option<OutlookId> {
        None
    }

    /// The work done so far, in the steps of a [`Budget`](crate::Budget).
    fn steps(&self) -> usize;
}
