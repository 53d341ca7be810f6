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
//! Only this file compares codes with those bounds; the drivers ask by name, or [`Tables::decode`].
//!
//! Generated code keeps its tables in a constant, and the methods here are inlined into it, so that
//! all but the one look-up that matters is folded away.

use crate::Terminal;
use crate::cells::{Cells, partition_point};
use crate::wording::Wording;

/// A state or an action.
pub type Code = u32;
/// A terminal's number. One past the last stands for whatever the grammar has no name for.
pub type Kind = u32;

/// An arm's number: its code, less `first_arm`.
pub type Arm = usize;
/// The number of a set of tokens that the built-in lexer looks for.
pub type Context = u32;
/// The number of a setting of `#[skip(…)]`: what may stand before a token. It is under 64.
pub type Gap = u32;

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
    /// Decisions that take more than one token. A code leads to a root: a count, that many
    /// outcomes (a shift first, if there is one), and a branch. A branch `2n` is the root's outcome
    /// `n`, and `2n + 1` is the node at offset `n`: a count, and that many pairs of a kind and a
    /// branch, by ascending kind. As nodes name no outcome themselves, roots can share them.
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
    pub heights: Option<Heights<'a>>,
    pub marks: Option<Marks<'a>>,
    pub contexts: Option<Contexts<'a>>,
    /// The tokens of `layout`, which stretch no span.
    pub weightless: &'a [Kind],
    /// The fused arms that take a soft keyword for a name.
    pub soft_arms: Cells<'a>,
    pub wording: Wording<'a>,
}

/// For `#![max_height]`.
#[derive(Clone, Copy, Debug)]
pub struct Heights<'a> {
    pub limit: u32,
    /// By arm: how many of its first symbols go into its value without being nested in it. That is
    /// none as a rule, and one where a list grows. More than it has means that it nests nothing.
    pub level_symbols: Cells<'a>,
}

/// For `#[try]`.
#[derive(Clone, Copy, Debug)]
pub struct Marks<'a> {
    /// In order of preference.
    pub kinds: Cells<'a>,
    /// By state: the offset in `bits` of a bit for each kind, set if the token might follow a mark
    /// there. With a contextual lexer it is also set if another token of the same text might.
    pub rows: Cells<'a>,
    pub bits: Cells<'a>,
    /// By kind: 1 if its bit is set in any state, or else 0.
    pub after_any: Cells<'a>,
}

/// For `#![contextual]`.
#[derive(Clone, Copy, Debug)]
pub struct Contexts<'a> {
    /// By state: a context that has at least the tokens that can come next.
    pub by_state: Cells<'a>,
    /// By state: the offset in `gaps` of a row by kind, which gives the gap before each token that
    /// the state shifts. Empty if all gaps are alike.
    pub gap_rows: Cells<'a>,
    pub gaps: Cells<'a>,
}

/// What a code tells the parser to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// Take the token, and enter this state.
    Shift(Code),
    /// Take the token, and run this arm.
    Fuse(Arm),
    Reduce(Arm),
    Accept,
    Reject,
    /// The decision needs more tokens.
    Peek,
}

#[derive(Clone, Copy, Debug)]
pub enum Layout<'a> {
    /// A row of `width` cells per state: actions by kind, then gotos by column. A state's code
    /// times `scale` is the offset of its row. That is 1, unless codes would then need four bytes.
    Dense { width: u32, scale: u32, cells: Cells<'a> },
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
    /// The tables of no grammar. Real ones take from here what they do not use.
    pub const BARE: Self = Self {
        names: &[],
        layout: Layout::Dense { width: 1, scale: 1, cells: Cells::EMPTY },
        first_eager: 0,
        first_arm: 0,
        first_plain: 0,
        accept: 0,
        arm_lengths: Cells::EMPTY,
        arm_targets: Cells::EMPTY,
        usual_gotos: Cells::EMPTY,
        goto_columns: Cells::EMPTY,
        trees: Cells::EMPTY,
        value_stacks: Cells::EMPTY,
        insertable: None,
        lookahead: 1,
        max_depth: 0,
        spans: false,
        heights: None,
        marks: None,
        contexts: None,
        weightless: &[],
        soft_arms: Cells::EMPTY,
        wording: Wording::BARE,
    };

    #[inline]
    fn error(&self) -> Code {
        self.accept + 1
    }

    #[inline]
    pub(crate) fn is_error(&self, code: Code) -> bool {
        code == self.error()
    }

    /// Whether the action is a shift or a fused arm.
    #[inline(always)]
    pub(crate) fn takes_token(&self, code: Code) -> bool {
        code < self.first_plain
    }

    /// Whether the action is neither a shift nor an arm.
    #[inline(always)]
    pub(crate) fn is_special(&self, code: Code) -> bool {
        code >= self.accept
    }

    #[inline(always)]
    pub(crate) fn is_peek(&self, code: Code) -> bool {
        self.lookahead > 1 && code > self.error()
    }

    #[inline(always)]
    pub(crate) fn is_state(&self, code: Code) -> bool {
        code < self.first_arm
    }

    /// The arm that a code names.
    #[inline(always)]
    pub(crate) fn arm(&self, code: Code) -> Arm {
        (code - self.first_arm) as Arm
    }

    #[inline]
    pub(crate) fn decode(&self, code: Code) -> Move {
        if self.is_state(code) {
            Move::Shift(code)
        } else if self.takes_token(code) {
            Move::Fuse(self.arm(code))
        } else if !self.is_special(code) {
            Move::Reduce(self.arm(code))
        } else if code == self.accept {
            Move::Accept
        } else if code == self.error() {
            Move::Reject
        } else {
            Move::Peek
        }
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
        match &self.layout {
            // The row of an arm would lie past the cells, so one comparison serves for both.
            Layout::Dense { scale: 1, cells, .. } => match (state + kind) as usize {
                index if index < cells.len() => cells.get(index),
                _ => state,
            },
            _ if !self.is_state(state) => state,
            Layout::Dense { scale, cells, .. } => cells.get((state * scale + kind) as usize),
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
                let state = state as usize;
                if bits.has_bit(bit_rows.get(state), kind) {
                    return usual_actions.get(kind as usize);
                }
                exception(checks, values, bases.get(state), kind).unwrap_or(fallbacks.get(state))
            }
        }
    }

    /// Where a reduction by `arm` leads. The state that it uncovers is often not needed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn goto(&self, arm: Arm, uncovered: impl FnOnce() -> Code) -> Code {
        let nonterminal = self.arm_targets.get(arm) as usize;
        let (usual, column) =
            (self.usual_gotos.get(nonterminal), self.goto_columns.get(nonterminal));
        match &self.layout {
            _ if column == 0 => usual,
            Layout::Dense { scale, cells, .. } => {
                cells.get((uncovered() * scale + column) as usize)
            }
            Layout::Sparse { goto_bases, checks, values, .. } => {
                exception(checks, values, goto_bases.get(uncovered() as usize), column)
                    .unwrap_or(usual)
            }
        }
    }

    /// How many entries a reduction by `arm` takes off the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pops(&self, arm: Arm) -> usize {
        self.arm_lengths.get(arm) as usize - usize::from(self.is_fused(arm))
    }

    #[inline]
    pub fn is_fused(&self, arm: Arm) -> bool {
        arm < (self.first_plain - self.first_arm) as usize
    }

    /// The action that `code` comes to if the tokens after the first are `later`. It is `code`
    /// itself if that is no decision, or if they are too few.
    #[inline]
    pub(crate) fn descend(&self, code: Code, mut later: impl Iterator<Item = Kind>) -> Code {
        if !self.is_peek(code) {
            return code;
        }
        let root = self.root(code);
        let outcome_count = self.trees.get(root) as usize;
        let mut branch = self.trees.get(root + 1 + outcome_count) as usize;
        while branch % 2 == 1 {
            let Some(kind) = later.next() else { return code };
            let node = branch / 2;
            let count = self.trees.get(node) as usize;
            let kind_of = |pair: usize| self.trees.get(node + 1 + 2 * pair);
            let pair = partition_point(count, |pair| kind_of(pair) < kind);
            if pair == count || kind_of(pair) != kind {
                return self.error();
            }
            branch = self.trees.get(node + 2 + 2 * pair) as usize;
        }
        self.trees.get(root + 1 + branch / 2)
    }

    /// The actions in which a decision can end.
    pub(crate) fn outcomes(&self, code: Code) -> impl DoubleEndedIterator<Item = Code> {
        let root = self.root(code);
        (0..self.trees.get(root) as usize).map(move |number| self.trees.get(root + 1 + number))
    }

    #[inline]
    fn root(&self, code: Code) -> usize {
        (code - self.error() - 1) as usize
    }

    /// A state's index in the arrays that go by state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn state_number(&self, state: Code) -> usize {
        match self.layout {
            Layout::Dense { width, scale, .. } => (state / (width / scale)) as usize,
            Layout::Sparse { .. } => state as usize,
        }
    }

    pub(crate) fn value_stack(&self, state: Code) -> Option<usize> {
        (self.value_stacks.get(self.state_number(state)) as usize).checked_sub(1)
    }

    /// Whether the state has a say in which token comes next.
    #[inline(always)]
    pub(crate) fn steers(&self) -> bool {
        self.marks.is_some() || self.contexts.is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn context(&self, state: Code) -> Context {
        match &self.contexts {
            Some(contexts) => contexts.by_state.get(self.state_number(state)),
            None => 0,
        }
    }

    /// What may stand before `kind` where `state` shifts it.
    pub(crate) fn gap(&self, state: Code, kind: Kind) -> Gap {
        match self.contexts.as_ref().filter(|contexts| !contexts.gap_rows.is_empty()) {
            Some(Contexts { gap_rows, gaps, .. }) => {
                gaps.get((gap_rows.get(self.state_number(state)) + kind) as usize)
            }
            None => 0,
        }
    }

    /// Whether a mark may be missing between `state` and the token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn may_want_mark(&self, state: Code, kind: Kind) -> bool {
        let Some(Marks { rows, bits, .. }) = &self.marks else { return false };
        bits.has_bit(rows.get(self.state_number(state)), kind)
    }

    /// Whether that can be so in any state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn may_follow_mark(&self, kind: Kind) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.after_any.get(kind as usize) != 0)
    }

    /// In order of preference.
    pub(crate) fn mark_kinds(&self) -> impl Iterator<Item = Kind> {
        self.marks.map_or(Cells::EMPTY, |marks| marks.kinds).iter()
    }

    pub(crate) fn is_mark(&self, kind: Kind) -> bool {
        self.mark_kinds().any(|mark| mark == kind)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_weightless(&self, kind: Kind) -> bool {
        match *self.weightless {
            [] => false,
            [newline, indent, dedent] => kind == newline || kind == indent || kind == dedent,
            [newline, ..] => kind == newline,
        }
    }

    /// Whether the action takes a soft keyword for a name, and for nothing else.
    pub(crate) fn takes_soft_keyword(&self, code: Code) -> bool {
        self.soft_arms.iter().any(|soft| soft == code)
    }

    /// The text of a token that no lexer gave.
    pub(crate) fn invented_text(&self, kind: Kind) -> &'static str {
        let insertable = self.insertable.unwrap_or_default();
        insertable.iter().find(|token| token.0 == kind).map_or("", |token| token.1)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn exception(checks: &Cells, values: &Cells, base: u32, key: u32) -> Option<Code> {
    let at = base as usize + key as usize;
    (at < checks.len() && checks.get(at) == key).then(|| values.get(at))
}
