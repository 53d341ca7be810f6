//! The stack of states, with the spans and heights of their symbols if the grammar wants them.
//!
//! A [`Stack`] owns it. The driver works on it through a [`WorkingStack`], whose few numbers are
//! copies that can stay in registers as long as all arms are inlined.

use crate::error::Stop;
use crate::span::{NO_START, Span};
use crate::tables::{Arm, Code, Heights, Tables};
use crate::unlikely::unlikely;
use alloc::{vec, vec::Vec};

/// Up to this depth, states need no allocation.
pub(crate) const SHALLOW: usize = 64;

/// The top state is kept apart, so that most reductions store nothing.
#[derive(Debug)]
pub struct Stack {
    pub(crate) top: Code,
    depth: usize,
    /// The end of the last token that is in some span.
    end: usize,
    shallow: [Code; SHALLOW],
    /// While the stack is deeper than that, all states under the top.
    deep: Vec<Code>,
    /// For the entry at each depth, and for a token about to join them.
    borders: Vec<Border>,
    /// Likewise, with `#![max_height]`: how many nested reductions built each value.
    heights: Vec<u32>,
    /// The least index of `deep` that was written since [`Self::take_unchanged`] was last called.
    unchanged: usize,
}

/// Where an entry meets the one under it. A reduction leaves that of its first symbol as it is.
#[derive(Clone, Copy, Debug)]
struct Border {
    end_below: usize,
    /// [`NO_START`] if the entry has no token.
    start: usize,
}

/// A stack while the driver runs. It writes its numbers back in `saved`.
pub struct WorkingStack<'a> {
    pub(crate) top: Code,
    depth: usize,
    end: usize,
    stack: &'a mut Stack,
}

impl Stack {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(tables: &Tables, start: Code) -> Self {
        let room = |is_wanted| if is_wanted { SHALLOW + 2 } else { 0 };
        Self {
            top: start,
            depth: 0,
            end: 0,
            // Any filling would do. Zeros would cost a call of `memset`.
            shallow: [start; SHALLOW],
            deep: Vec::new(),
            borders: vec![Border { end_below: 0, start: NO_START }; room(tables.spans)],
            heights: vec![0; room(tables.heights.is_some())],
            unchanged: 0,
        }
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

    #[inline(always)]
    pub(crate) fn working(&mut self) -> WorkingStack<'_> {
        WorkingStack { top: self.top, depth: self.depth, end: self.end, stack: self }
    }

    /// See [`WorkingStack::reduce`].
    pub(crate) fn reduce<E>(&mut self, tables: &Tables, arm: Arm) -> Result<(), Stop<E>> {
        let mut working = self.working();
        let outcome = working.reduce(tables, arm);
        working.saved();
        outcome
    }

    /// How many states at the bottom are as they were at the last call. It is only good for
    /// answers above `SHALLOW`: the shallow part changes too often to be watched.
    pub(crate) fn take_unchanged(&mut self) -> usize {
        core::mem::replace(&mut self.unchanged, usize::MAX).min(self.depth)
    }

    /// The states under the top one.
    #[inline]
    pub(crate) fn below(&self) -> &[Code] {
        self.first(self.depth)
    }

    #[inline(always)]
    fn first(&self, count: usize) -> &[Code] {
        self.shallow.get(..count).unwrap_or_else(|| &self.deep[..count])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state_at(&self, depth: usize) -> Code {
        if depth < SHALLOW {
            return self.shallow[depth];
        }
        unlikely();
        self.deep[depth]
    }

    /// The span of the entry at a depth from 1 on, which is hollow if it has no token. The tables
    /// must keep spans.
    pub(crate) fn span_at(&self, depth: usize) -> Span {
        let end = if depth == self.depth { self.end } else { self.borders[depth + 1].end_below };
        Span { start: self.borders[depth].start, end }
    }

    /// Drops the top entry. Returns where its symbol starts, if that is known.
    pub(crate) fn pop(&mut self, tables: &Tables) -> Option<usize> {
        let mut start = None;
        if tables.spans {
            start = self.span_at(self.depth).solid_start();
            self.end = self.borders[self.depth].end_below;
        }
        self.depth -= 1;
        self.top = self.state_at(self.depth);
        start
    }

    /// Pushes a state past the shallow part.
    #[cold]
    #[inline(never)]
    fn push_deep(&mut self, state: Code) {
        let depth = self.depth;
        if depth == SHALLOW {
            self.deep.clear();
            self.deep.extend(self.shallow);
        }
        self.deep.truncate(depth);
        self.deep.push(self.top);
        self.top = state;
        self.depth += 1;
        self.unchanged = self.unchanged.min(depth);
        if (1..depth + 3).contains(&self.heights.len()) {
            self.heights.push(0);
        }
        if (1..depth + 3).contains(&self.borders.len()) {
            self.borders.push(self.borders[0]);
        }
    }

    /// The first start among these entries, or [`NO_START`].
    #[cold]
    #[inline(never)]
    fn first_start(&self, depths: core::ops::Range<usize>) -> usize {
        let mut starts = self.borders[depths].iter().map(|border| border.start);
        starts.find(|&start| start != NO_START).unwrap_or(NO_START)
    }
}

impl WorkingStack<'_> {
    /// The stack, brought up to date. Whoever changes its states must read `top` and `depth` back.
    #[inline(always)]
    pub(crate) fn saved(&mut self) -> &mut Stack {
        self.stack.top = self.top;
        self.stack.depth = self.depth;
        self.stack.end = self.end;
        self.stack
    }

    /// The states under the top one.
    #[inline(always)]
    pub(crate) fn below(&self) -> &[Code] {
        self.stack.first(self.depth)
    }

    /// Notes the token that the next push or fused reduction takes. One that `is_hollow` stretches no
    /// span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn hold(&mut self, tables: &Tables, span: Span, is_hollow: bool) {
        if tables.spans {
            let Span { start, end } = if is_hollow { Span::hollow(self.end) } else { span };
            self.stack.borders[self.depth + 1] = Border { end_below: self.end, start };
            self.end = end;
        }
        if tables.heights.is_some() {
            self.stack.heights[self.depth + 1] = 0;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push<E>(&mut self, tables: &Tables, state: Code) -> Result<(), Stop<E>> {
        if self.depth < SHALLOW.min(tables.max_depth) {
            self.stack.shallow[self.depth] = self.top;
            self.depth += 1;
            self.top = state;
        } else if self.depth < tables.max_depth {
            // The numbers are read back, so that no register has to keep them through the call.
            self.saved().push_deep(state);
            self.depth = self.stack.depth;
            self.top = self.stack.top;
        } else {
            return Err(Stop::TooDeep);
        }
        Ok(())
    }

    /// Replaces the symbols of `arm` by its nonterminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce<E>(&mut self, tables: &Tables, arm: Arm) -> Result<(), Stop<E>> {
        self.reduce_to(tables, arm, self.goto(tables, arm))
    }

    /// The state that a reduction by `arm` will lead to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto(&self, tables: &Tables, arm: Arm) -> Code {
        match tables.pops(arm) {
            0 => tables.goto(arm, || self.top),
            pops => tables.goto(arm, || self.stack.state_at(self.depth - pops)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_to<E>(&mut self, tables: &Tables, arm: Arm, state: Code) -> Result<(), Stop<E>> {
        let length = tables.arm_lengths.get(arm) as usize;
        let pops = tables.pops(arm);
        let base = self.depth - pops;
        if let Some(heights) = &tables.heights {
            self.grow(heights, arm, length, pops)?;
        }
        if tables.spans && length == 0 {
            self.stack.borders[base + 1] = Border { end_below: self.end, start: NO_START };
        } else if tables.spans && length > 1 && self.stack.borders[base + 1].start == NO_START {
            self.stack.borders[base + 1].start =
                self.stack.first_start(base + 1..base + 1 + length);
        }
        if pops == 0 {
            return self.push(tables, state);
        }
        self.top = state;
        self.depth = base + 1;
        Ok(())
    }

    /// Notes the height of the value that `arm` makes of `length` symbols, of which `pops` are entries.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn grow<E>(
        &mut self,
        heights: &Heights,
        arm: Arm,
        length: usize,
        pops: usize,
    ) -> Result<(), Stop<E>> {
        let base = self.depth - pops;
        let level_symbols = heights.level_symbols.get(arm) as usize;
        let entries = &mut self.stack.heights;
        let mut height = u64::from(level_symbols <= length);
        // The token of a fused arm has no height.
        for position in (0..pops).rev() {
            let own = u64::from(entries[base + 1 + position]);
            height = height.max(own + u64::from(position >= level_symbols));
        }
        if height > heights.limit.into() {
            return Err(Stop::TooDeep);
        }
        entries[base + 1] = height as u32;
        Ok(())
    }

    /// The same as [`Self::reduce`], after `values`. That is a closure so that its variables have a
    /// frame of their own: a debug build shares no slots, and would add up those of all arms.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_after<E>(
        &mut self,
        tables: &Tables,
        arm: Arm,
        values: impl FnOnce(&Self) -> Result<(), Stop<E>>,
    ) -> Result<(), Stop<E>> {
        // The look-up comes first, so that a branch which an action mispredicts does not undo it.
        let state = self.goto(tables, arm);
        values(self)?;
        self.reduce_to(tables, arm, state)
    }

    /// The span of the symbols `from..to` of `arm`, which is about to be reduced.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, tables: &Tables, arm: Arm, from: usize, to: usize) -> Span {
        let first = self.depth - tables.pops(arm) + 1;
        let borders = &self.stack.borders;
        let is_last = to == tables.arm_lengths.get(arm) as usize;
        let end = if is_last { self.end } else { borders[first + to].end_below };
        let mut start = if from < to { borders[first + from].start } else { NO_START };
        if to - from > 1 && start == NO_START {
            start = self.stack.first_start(first + from..first + to);
        }
        Span { start, end }.shown()
    }
}
