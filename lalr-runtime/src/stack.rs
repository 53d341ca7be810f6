//! The stack of states, with the spans of their symbols if the grammar wants them.

use crate::actions::Stop;
use crate::source::Span;
use crate::tables::{Code, Tables};
use alloc::{vec, vec::Vec};

/// The start of a symbol that has no tokens.
const NO_START: usize = usize::MAX;
const BLANK: Span = Span { start: NO_START, end: 0 };
const FIRST_LENGTH: usize = 32;

/// The top state is kept apart, so that it can live in a register, and most reductions store
/// nothing. The vectors are longer than the stack: running off one is the depth check.
#[derive(Debug)]
pub struct Stack {
    pub(crate) top: Code,
    depth: usize,
    below: Vec<Code>,
    /// For the entry at each depth, and for a token about to join them.
    spans: Vec<Span>,
}

impl Stack {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(tables: &Tables, start: Code) -> Self {
        let len = FIRST_LENGTH.min(tables.max_depth);
        let (below, spans) =
            (vec![Code::MAX; len], vec![BLANK; if tables.spans { len + 2 } else { 0 }]);
        Self { top: start, depth: 0, below, spans }
    }

    /// The states under the top one.
    #[inline]
    pub(crate) fn below(&self) -> &[Code] {
        &self.below[..self.depth]
    }

    /// Notes the span of the token that the next push or fused reduction takes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn hold(&mut self, tables: &Tables, span: Span) {
        if tables.spans {
            self.spans[self.depth + 1] = span;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push<E>(&mut self, tables: &Tables, state: Code) -> Result<(), Stop<E>> {
        if let Some(slot) = self.below.get_mut(self.depth) {
            *slot = self.top;
        } else {
            if self.depth >= tables.max_depth {
                return Err(Stop::TooDeep);
            }
            self.grow(tables);
        }
        self.depth += 1;
        self.top = state;
        Ok(())
    }

    /// Replaces the symbols of `arm` by its nonterminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce<E>(&mut self, tables: &Tables, arm: usize) -> Result<(), Stop<E>> {
        let (length, pops) = (tables.arm_lengths.get(arm) as usize, tables.pops(arm));
        let base = self.depth - pops;
        if tables.spans && length != 1 {
            self.spans[base + 1] = self.covering(base, length);
        }
        if pops == 0 {
            return self.push(tables, tables.goto(arm, || self.top));
        }
        self.top = tables.goto(arm, || self.below[base]);
        self.depth = base + 1;
        Ok(())
    }

    /// The same after `values`, which is a closure so that its variables have a frame of their own:
    /// a debug build shares no slots, and would add up those of all arms.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_after<E>(
        &mut self,
        tables: &Tables,
        arm: usize,
        values: impl FnOnce(&Self) -> Result<(), Stop<E>>,
    ) -> Result<(), Stop<E>> {
        values(self)?;
        self.reduce(tables, arm)
    }

    /// Only calls `values`, for grammars with too many arms to give each a copy of `reduce`.
    #[inline]
    pub fn before_reduce<E>(
        &self,
        values: impl FnOnce(&Self) -> Result<(), Stop<E>>,
    ) -> Result<(), Stop<E>> {
        values(self)
    }

    /// The span of the symbols `from..to` of `arm`, which is about to be reduced.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, tables: &Tables, arm: usize, from: usize, to: usize) -> Span {
        let Span { start, end } = self.covering(self.depth - tables.pops(arm) + from, to - from);
        Span { start: start.min(end), end }
    }

    /// The span of the `count` entries above `base`. An empty symbol ends where the one before it
    /// does, and has no start, so it stretches nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn covering(&self, base: usize, count: usize) -> Span {
        let (spans, mut start, mut place) = (self.spans.as_slice(), NO_START, 0);
        while place < count && start == NO_START {
            place += 1;
            start = spans[base + place].start;
        }
        Span { start, end: spans[base + count].end }
    }

    /// Drops the top entry. Returns where its symbol starts, if that is known.
    pub(crate) fn pop(&mut self, tables: &Tables) -> Option<usize> {
        let start = tables.spans.then(|| self.spans[self.depth].start);
        self.depth -= 1;
        self.top = self.below[self.depth];
        start.filter(|&start| start != NO_START)
    }

    /// Makes room, and saves the top state in it.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, tables: &Tables) {
        let len = (4 * self.below.len()).min(tables.max_depth);
        self.below.resize(len, self.top);
        if tables.spans {
            self.spans.resize(len + 2, BLANK);
        }
    }
}
