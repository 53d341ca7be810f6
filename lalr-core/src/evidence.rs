//! What is known about a conflict, as data. `explain` finds it, and a diagnostic carries it.

use crate::{Choice, ItemId, Power, ProductionId, StateId, TerminalId};
use std::ops::Range;

/// What tools get of a conflict besides its message.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub state: StateId,
    pub cause: Cause,
    pub example: Option<Example>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Ambiguous,
    /// These options settle it.
    Needs(Power),
    /// No options settle it, and no ambiguity was found.
    Undecided,
    /// The grammar's options do not settle it. Explaining had no steps left to try all others.
    Untried,
    /// The analysis ran out of steps, so the grammar's own options might be enough.
    Exhausted,
}

/// Two readings, one for each of two choices.
#[derive(Clone, Debug)]
pub struct Example {
    pub readings: [Reading; 2],
    /// Whether the parser has the same stack in both at the point of decision.
    pub same_context: bool,
}

/// One way to read a sentence, in which one of a conflict's choices is right.
#[derive(Clone, Debug)]
pub struct Reading {
    pub choice: Choice,
    /// The item by which the choice is made.
    pub item: ItemId,
    /// The parser's stack when it is made.
    pub stack: Vec<StateId>,
    /// Marks are left out, since nobody types them.
    pub tokens: Vec<TerminalId>,
    /// How many tokens come before the decision.
    pub point: usize,
    /// In the order of their reductions, so children come first.
    pub nodes: Vec<TreeNode>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TreeNode {
    pub production: ProductionId,
    pub tokens: Range<usize>,
    /// Whether it is the one that the choice reduces, or shifts a token of.
    pub decisive: bool,
    /// Whether it is that one, or above it.
    pub has_decisive: bool,
}
