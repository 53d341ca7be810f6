//! Runs the tables on states alone, to ask "what if" without running an action.
//!
//! A [`Probe`] is such a parser. It is a small value, and a copy of it goes its own way, because its
//! stack is kept in [`Stacks`]. A [`Prober`] has what it takes to move one.
//!
//! A probe that is thrown away must not cost much. But in a right-recursive list, one token can
//! make it unwind the whole stack, only to be rejected at the bottom, and the next token may do the
//! same. So a long run of reductions leaves *shortcuts*, which last while their stack does.

mod descent;
mod glance;
mod stacks;
mod waiting;
mod ways;

pub(crate) use glance::glance;
pub(crate) use stacks::{Link, Stacks, UnionId};
pub(crate) use waiting::Waiting;
pub(crate) use ways::{Agreement, Way};

use crate::stack::{SHALLOW, Stack};
use crate::tables::{Arm, Code, END, Kind, Move, Tables};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// A shortcut is left once in so many states that are popped.
const SHORTCUT_STRIDE: usize = 16;

/// Probes sort by their stacks, so those on the deeper parts of the floor come after the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Probe {
    /// The states under the top one.
    pub below: Link,
    pub top: Code,
    pub waiting: Waiting,
}

impl Probe {
    /// A probe that is where the parser is. Its floor is `stack.below()`.
    pub fn of(stack: &Stack, waiting: impl Iterator<Item = Kind>) -> Self {
        let below = Link::Floor(stack.below().len() as u32);
        Self { below, top: stack.top, waiting: waiting.collect() }
    }
}

/// Why a probe stands still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rest {
    /// It has taken all its tokens, and done the reductions that need none.
    Ready,
    /// This decision needs more tokens. Those that wait may or may not be viable.
    Undecided(Code),
    Accepted,
    Rejected,
    /// Its next reduction uncovers this union, and would differ from branch to branch.
    AtUnion(UnionId),
}

/// What probes on one floor share.
#[derive(Default)]
pub(crate) struct Memory {
    pub stacks: Stacks,
    /// Where plain reductions lead from a probe that is deeper than the shallow part of the stack.
    shortcuts: BTreeMap<Probe, Probe>,
    /// The starts of the shortcuts that are being made.
    trail: Vec<Probe>,
    /// A step is one move of one probe.
    pub steps: usize,
    /// The deepest that any probe has been since this was last set.
    pub peak: usize,
}

impl Memory {
    /// Makes ready for a floor that is as before up to the depth `unchanged`.
    pub fn refresh(&mut self, unchanged: usize) {
        self.stacks.clear();
        if !self.shortcuts.is_empty() {
            let below = Link::Floor(unchanged as u32 + 1);
            self.shortcuts.split_off(&Probe { below, top: 0, waiting: Waiting::default() });
        }
    }

    /// A memory with the same stacks, for a caller who may not change this one.
    pub fn duplicate(&self) -> Self {
        Self { stacks: self.stacks.duplicate(), ..Self::default() }
    }
}

pub(crate) struct Prober<'a> {
    pub tables: &'a Tables<'a>,
    pub floor: &'a [Code],
    pub memory: &'a mut Memory,
}

impl Prober<'_> {
    pub fn depth(&self, probe: &Probe) -> usize {
        self.memory.stacks.depth(probe.below)
    }

    /// The action of the probe, or `None` if that needs a token and it has none.
    #[inline]
    fn action(&self, probe: &Probe) -> Option<Code> {
        let tables = self.tables;
        let mut kinds = probe.waiting.iter();
        match kinds.next() {
            Some(first) => Some(tables.descend(tables.action(probe.top, first), kinds)),
            None => tables.is_eager(probe.top).then(|| tables.action(probe.top, END)),
        }
    }

    /// Moves the probe as far as its tokens allow.
    pub fn advance(&mut self, probe: &mut Probe) -> Rest {
        loop {
            let code = match self.reduce_all(probe) {
                Ok(Some(code)) => code,
                Ok(None) => return Rest::Ready,
                Err(union) => return Rest::AtUnion(union),
            };
            match self.tables.decode(code) {
                Move::Accept => return Rest::Accepted,
                Move::Reject => return Rest::Rejected,
                Move::Peek => return Rest::Undecided(code),
                Move::Shift(_) | Move::Fuse(_) | Move::Reduce(_) => {
                    if let Err(union) = self.perform(probe, code) {
                        return Rest::AtUnion(union);
                    }
                }
            }
        }
    }

    /// Which of the probe's waiting tokens the driver would hold when its stack got too deep.
    pub fn token_at_overflow(&mut self, mut probe: Probe) -> usize {
        let mut taken = 0;
        let mut in_hand = 0;
        while self.depth(&probe) <= self.tables.max_depth {
            let action = self.action(&probe).filter(|&code| !self.tables.is_special(code));
            let Some(code) = action else { break };
            if !self.tables.is_eager(probe.top) {
                in_hand = taken;
            }
            taken += usize::from(self.tables.takes_token(code));
            if self.perform(&mut probe, code).is_err() {
                break;
            }
        }
        in_hand
    }

    /// Does plain reductions until the action is of another sort, and returns that.
    fn reduce_all(&mut self, probe: &mut Probe) -> Result<Option<Code>, UnionId> {
        let mut least_depth = self.depth(probe);
        // The last that the probe has been without a state of its own making under its top.
        let mut lowest = *probe;
        let outcome = loop {
            let Some(code) = self.action(probe) else { break Ok(None) };
            let Move::Reduce(arm) = self.tables.decode(code) else { break Ok(Some(code)) };
            if let Err(union) = self.reduce(probe, arm) {
                break Err(union);
            }
            let depth = self.depth(probe);
            if depth < least_depth {
                if depth > SHALLOW && depth / SHORTCUT_STRIDE != least_depth / SHORTCUT_STRIDE {
                    match self.memory.shortcuts.get(probe) {
                        Some(&target) => *probe = target,
                        None => self.memory.trail.push(*probe),
                    }
                }
                least_depth = self.depth(probe);
                lowest = *probe;
            }
        };
        while let Some(start) = self.memory.trail.pop() {
            self.memory.shortcuts.insert(start, lowest);
        }
        outcome
    }

    /// Performs a shift or an arm. At a union, the probe stays as it was.
    fn perform(&mut self, probe: &mut Probe, code: Code) -> Result<(), UnionId> {
        let tables = self.tables;
        if tables.is_state(code) {
            self.memory.steps += 1;
            probe.below = self.push(probe.below, probe.top);
            probe.top = code;
        } else {
            self.reduce(probe, tables.arm(code))?;
        }
        if tables.takes_token(code) {
            probe.waiting.drop_first();
        }
        Ok(())
    }

    fn push(&mut self, below: Link, state: Code) -> Link {
        let link = self.memory.stacks.push(self.floor, below, state);
        self.memory.peak = self.memory.peak.max(self.memory.stacks.depth(link));
        link
    }

    #[inline]
    fn reduce(&mut self, probe: &mut Probe, arm: Arm) -> Result<(), UnionId> {
        self.memory.steps += 1;
        let pops = self.tables.pops(arm);
        let mut below = if pops == 0 { self.push(probe.below, probe.top) } else { probe.below };
        for _ in 1..pops {
            below = self.memory.stacks.pop(self.floor, below)?.1;
        }
        let (uncovered, _) = self.memory.stacks.pop(self.floor, below)?;
        probe.below = below;
        probe.top = self.tables.goto(arm, || uncovered);
        Ok(())
    }

    /// The probe once for each branch of the topmost union in its stack, which it must have.
    pub fn split(&mut self, probe: &Probe) -> (UnionId, Vec<Probe>) {
        let stacks = &mut self.memory.stacks;
        let mut states = Vec::new();
        let Link::Union(union) = stacks.unstack(probe.below, &mut states) else {
            unreachable!("only a probe that has met a union is split");
        };
        let branches = stacks.branches(union).to_vec();
        self.memory.steps += branches.len() * (1 + states.len());
        let on = |branch| Probe { below: stacks.restack(self.floor, branch, &states), ..*probe };
        (union, branches.into_iter().map(on).collect())
    }

    /// Whether the probe might shift `kind` with no reduction before that takes its top state away.
    pub fn keeps_top_for(&mut self, mut probe: Probe, kind: Kind) -> bool {
        let depth = self.depth(&probe);
        loop {
            match self.tables.decode(self.tables.action(probe.top, kind)) {
                Move::Reject => return false,
                Move::Reduce(arm) => {
                    let takes_top = self.tables.pops(arm) > self.depth(&probe) - depth;
                    if takes_top || self.reduce(&mut probe, arm).is_err() {
                        return false;
                    }
                }
                _ => return true,
            }
        }
    }
}
