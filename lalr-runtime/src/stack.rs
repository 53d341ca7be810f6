//! The stack of states, with the spans of their symbols if the grammar wants them.

use crate::actions::Stop;
use crate::source::{NO_START, Span};
use crate::tables::{Code, Tables};
use alloc::{vec, vec::Vec};

/// Up to this depth, states need no allocation.
const SHALLOW: usize = 64;

/// The top state is kept apart, so that it can live in a register, and most reductions store
/// nothing.
#[derive(Debug)]
pub struct Stack {
    pub(crate) top: Code,
    depth: usize,
    shallow: [Code; SHALLOW],
    /// While the stack is deeper than that, all states under the top.
    deep: Vec<Code>,
    /// For the entry at each depth, and for a token about to join them.
    spans: Vec<Span>,
}

impl Stack {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(tables: &Tables, start: Code) -> Self {
        let spans = vec![Span::hollow(0); if tables.spans { SHALLOW + 2 } else { 0 }];
        Self { top: start, depth: 0, shallow: [0; SHALLOW], deep: Vec::new(), spans }
    }

    /// The states under the top one.
    #[inline]
    pub(crate) fn below(&self) -> &[Code] {
        self.shallow.get(..self.depth).unwrap_or_else(|| &self.deep[..self.depth])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state_at(&self, depth: usize) -> Code {
        if depth < SHALLOW { self.shallow[depth] } else { self.deep[depth] }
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
        if self.depth < SHALLOW.min(tables.max_depth) {
            self.shallow[self.depth] = self.top;
        } else if self.depth < tables.max_depth {
            self.save_deep(tables);
        } else {
            return Err(Stop::TooDeep);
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
        self.top = tables.goto(arm, || self.state_at(base));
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
        self.covering(self.depth - tables.pops(arm) + from, to - from).shown()
    }

    /// The span of the `count` entries above `base`; hollow if they all are.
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
        let start = tables.spans.then(|| self.spans[self.depth].solid_start()).flatten();
        self.depth -= 1;
        self.top = self.state_at(self.depth);
        start
    }

    /// Saves the top state, past the shallow part.
    #[cold]
    #[inline(never)]
    fn save_deep(&mut self, tables: &Tables) {
        if self.depth == SHALLOW {
            self.deep.clear();
            self.deep.extend(self.shallow);
        }
        self.deep.truncate(self.depth);
        self.deep.push(self.top);
        if tables.spans && self.spans.len() < self.depth + 3 {
            self.spans.push(Span::hollow(0));
        }
    }
}
