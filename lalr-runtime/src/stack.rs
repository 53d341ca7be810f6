//! The stack of states, with the spans of their symbols if the grammar wants them.

use crate::error::Stop;
use crate::span::{NO_START, Span};
use crate::tables::{Arm, Code, Heights, Tables};
use alloc::{vec, vec::Vec};

/// Up to this depth, states need no allocation.
pub(crate) const SHALLOW: usize = 64;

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
    /// Likewise, with `#![max_height]`: how many nested reductions built each value.
    heights: Vec<u32>,
    /// The least index of `deep` that was written since [`Self::take_unchanged`] was last called.
    unchanged: usize,
}

impl Stack {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(tables: &Tables, start: Code) -> Self {
        let spans = vec![Span::hollow(0); if tables.spans { SHALLOW + 2 } else { 0 }];
        let heights = vec![0; if tables.heights.is_some() { SHALLOW + 2 } else { 0 }];
        let shallow = [0; SHALLOW];
        Self { top: start, depth: 0, shallow, deep: Vec::new(), spans, heights, unchanged: 0 }
    }

    /// A stack of these states, for tables without spans and heights.
    pub(crate) fn of_states(tables: &Tables, below: &[Code], top: Code) -> Self {
        debug_assert!(!tables.spans && tables.heights.is_none());
        let mut stack = Self::new(tables, top);
        let shallow = below.len().min(SHALLOW);
        stack.shallow[..shallow].copy_from_slice(&below[..shallow]);
        stack.deep = below.to_vec();
        stack.depth = below.len();
        stack
    }

    /// How many states at the bottom are as they were at the last call. It is only good for
    /// answers above `SHALLOW`: the shallow part changes too often to be watched.
    pub(crate) fn take_unchanged(&mut self) -> usize {
        core::mem::replace(&mut self.unchanged, usize::MAX).min(self.depth)
    }

    /// Where the symbol on top ends. The tables must keep spans.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(&self) -> usize {
        self.spans[self.depth].end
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
        if tables.heights.is_some() {
            self.heights[self.depth + 1] = 0;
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
    pub fn reduce<E>(&mut self, tables: &Tables, arm: Arm) -> Result<(), Stop<E>> {
        let length = tables.arm_lengths.get(arm) as usize;
        let pops = tables.pops(arm);
        let base = self.depth - pops;
        if let Some(heights) = &tables.heights {
            self.grow(heights, arm, base, length)?;
        }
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

    /// Notes the height of the value that `arm` makes of the `length` entries above `base`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn grow<E>(
        &mut self,
        heights: &Heights,
        arm: Arm,
        base: usize,
        length: usize,
    ) -> Result<(), Stop<E>> {
        let level_symbols = heights.level_symbols.get(arm) as usize;
        let (level, nested) =
            self.heights[base + 1..][..length].split_at(level_symbols.min(length));
        let tallest = |heights: &[u32]| heights.iter().copied().max().unwrap_or(0);
        let height = tallest(level).max(tallest(nested) + u32::from(level_symbols <= length));
        if height > heights.limit {
            return Err(Stop::TooDeep);
        }
        self.heights[base + 1] = height;
        Ok(())
    }

    /// The same as [`Self::reduce`], after `values`, which is a closure so that its variables have a frame of their own:
    /// a debug build shares no slots, and would add up those of all arms.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_after<E>(
        &mut self,
        tables: &Tables,
        arm: Arm,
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
    pub fn span(&self, tables: &Tables, arm: Arm, from: usize, to: usize) -> Span {
        self.covering(self.depth - tables.pops(arm) + from, to - from).shown()
    }

    /// The span of the `count` entries above `base`; hollow if they all are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn covering(&self, base: usize, count: usize) -> Span {
        let spans = self.spans.as_slice();
        let mut start = NO_START;
        let mut passed = 0;
        while passed < count && start == NO_START {
            passed += 1;
            start = spans[base + passed].start;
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
        self.unchanged = self.unchanged.min(self.depth);
        if tables.heights.is_some() && self.heights.len() < self.depth + 3 {
            self.heights.push(0);
        }
        if tables.spans && self.spans.len() < self.depth + 3 {
            self.spans.push(Span::hollow(0));
        }
    }
}
