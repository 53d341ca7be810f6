//! The format of parse tables.
//!
//! Every cell is a [`Code`], and a code's meaning is given by the range that it is in:
//!
//! | codes from    | as an action                                  | as a goto          |
//! |---------------|-----------------------------------------------|--------------------|
//! | 0             | shift, and enter this state                   | enter this state   |
//! | `first_eager` | the same; the state reduces without a token   | the same           |
//! | `first_arm`   | take the token and run this arm               |                    |
//! | `first_plain` | run this arm                                  | run this arm next  |
//! | `accept`      | accept                                        |                    |
//! | `accept + 1`  | error                                         |                    |
//! | `accept + 2`  | look at one more token: an offset in `trees`  |                    |
//!
//! An *arm* is a reduction. States whose only action is a reduction that pops them are not in the
//! tables: a shift into one is a *fused* arm, which gets its last symbol straight from the input,
//! and a goto into one names the arm.
//!
//! Generated code keeps its tables in a constant, and the methods here are inlined into it, so that
//! all but the one look-up that matters is folded away.

use crate::Terminal;
use crate::cells::{Cells, partition_point};

/// A state or an action.
pub type Code = u32;
/// A terminal's number. One past the last stands for whatever the grammar has no name for.
pub type Kind = u32;

pub const END: Kind = 0;
pub const ERROR: Kind = 1;

#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// By kind.
    pub names: &'a [Terminal],
    pub layout: Layout<'a>,
    pub first_eager: Code,
    pub first_arm: Code,
    pub first_plain: Code,
    pub accept: Code,
    /// By arm: the number of its symbols, and its nonterminal.
    pub arm_lengths: Cells<'a>,
    pub arm_targets: Cells<'a>,
    /// By nonterminal: its usual goto, and the column of its others (0 if it has none).
    pub usual_gotos: Cells<'a>,
    pub goto_columns: Cells<'a>,
    /// Decision nodes: a count, then that many pairs of a kind and a code, by ascending kind.
    pub trees: Cells<'a>,
    /// By state: the value stack of the symbol that led there, plus one; 0 if it has no value.
    /// Empty unless the grammar uses `error`.
    pub value_stacks: Cells<'a>,
    /// The tokens that repair may insert, with their text. `None` without `#![repair]`.
    pub insertable: Option<&'a [(Kind, &'static str)]>,
    /// The most tokens that a decision looks at.
    pub lookahead: usize,
    pub max_depth: usize,
    /// Whether any action needs the spans of symbols on the stack.
    pub spans: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Layout<'a> {
    /// A row of `width` cells per state: actions by kind, then gotos by column. A state's code
    /// is the offset of its row.
    Dense { width: u32, cells: Cells<'a> },
    /// A state's code is its number. Its action on a kind is the first of:
    ///
    /// 1. the kind's usual action, if the state's bit row has the kind;
    /// 2. an exception: `values[base + kind]`, if `checks` has that kind there;
    /// 3. the state's fallback, which is a reduction or an error.
    ///
    /// Unusual gotos are exceptions too, from the state's second base and keyed by column. Rows of
    /// exceptions overlap, and different rows have different bases.
    Sparse {
        usual_actions: Cells<'a>,
        /// By state: the offset of its row in `bits`.
        bit_rows: Cells<'a>,
        bits: Cells<'a>,
        bases: Cells<'a>,
        goto_bases: Cells<'a>,
        checks: Cells<'a>,
        values: Cells<'a>,
        fallbacks: Cells<'a>,
    },
}

impl Tables<'_> {
    #[inline]
    pub(crate) fn error(&self) -> Code {
        self.accept + 1
    }

    /// The kind of invalid text, and of tokens that the grammar does not name.
    #[inline]
    pub fn foreign(&self) -> Kind {
        self.names.len() as Kind
    }

    /// Whether the action is the same on every token. That goes for an arm left by a goto, too.
    #[inline]
    pub(crate) fn is_eager(&self, state: Code) -> bool {
        state >= self.first_eager
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn action(&self, state: Code, kind: Kind) -> Code {
        if state >= self.first_arm {
            return state;
        }
        let (state, column) = (state as usize, kind as usize);
        match &self.layout {
            Layout::Dense { cells, .. } => cells.get(state + column),
            Layout::Sparse {
                usual_actions,
                bit_rows,
                bits,
                bases,
                checks,
                values,
                fallbacks,
                ..
            } => {
                if bits.get(bit_rows.get(state) as usize + column / 8) >> (column % 8) & 1 != 0 {
                    return usual_actions.get(column);
                }
                exception(checks, values, bases.get(state), kind).unwrap_or(fallbacks.get(state))
            }
        }
    }

    /// Where a reduction by `arm` leads. The state that it uncovers is often not needed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn goto(&self, arm: usize, uncovered: impl FnOnce() -> Code) -> Code {
        let nonterminal = self.arm_targets.get(arm) as usize;
        let (usual, column) =
            (self.usual_gotos.get(nonterminal), self.goto_columns.get(nonterminal));
        match &self.layout {
            _ if column == 0 => usual,
            Layout::Dense { cells, .. } => cells.get(uncovered() as usize + column as usize),
            Layout::Sparse { goto_bases, checks, values, .. } => {
                exception(checks, values, goto_bases.get(uncovered() as usize), column)
                    .unwrap_or(usual)
            }
        }
    }

    /// How many entries a reduction by `arm` takes off the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pops(&self, arm: usize) -> usize {
        self.arm_lengths.get(arm) as usize - usize::from(self.is_fused(arm))
    }

    #[inline]
    pub fn is_fused(&self, arm: usize) -> bool {
        arm < (self.first_plain - self.first_arm) as usize
    }

    /// Follows a decision tree along the tokens after the first, as far as `later` has any.
    pub(crate) fn descend(&self, mut code: Code, mut later: impl Iterator<Item = Kind>) -> Code {
        while code > self.error() {
            let Some(kind) = later.next() else { break };
            let (count, branch) = self.branches(code);
            let place = partition_point(count, |place| branch(place).0 < kind);
            let found = (place < count).then(|| branch(place)).filter(|found| found.0 == kind);
            code = found.map_or(self.error(), |found| found.1);
        }
        code
    }

    /// The number of a decision node's branches, and a way to get each.
    pub(crate) fn branches(&self, node: Code) -> (usize, impl Fn(usize) -> (Kind, Code)) {
        let at = (node - self.error() - 1) as usize;
        let branch = move |n| (self.trees.get(at + 1 + 2 * n), self.trees.get(at + 2 + 2 * n));
        (self.trees.get(at) as usize, branch)
    }

    pub(crate) fn value_stack(&self, state: Code) -> Option<usize> {
        let number = match self.layout {
            Layout::Dense { width, .. } => state / width,
            Layout::Sparse { .. } => state,
        };
        (self.value_stacks.get(number as usize) as usize).checked_sub(1)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn exception(checks: &Cells, values: &Cells, base: u32, key: u32) -> Option<Code> {
    let at = base as usize + key as usize;
    (at < checks.len() && checks.get(at) == key).then(|| values.get(at))
}
