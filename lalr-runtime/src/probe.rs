//! Runs the tables on states alone, to ask "what if" without running an action.
//!
//! An LR parser shifts only tokens with which some sentence continues, whichever reductions it
//! chose before. So a token is viable exactly if some run shifts it; and where a decision wants
//! tokens that are not there yet, "some run" means trying each of its outcomes.

use crate::Terminal;
use crate::tables::{Code, END, ERROR, Kind, Tables};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Viable,
    Accepted,
    Rejected,
    TooDeep,
}

/// A parser that stands on a borrowed `floor` of states, which it never changes.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Probe {
    /// How much of the floor is still part of the stack.
    base: usize,
    above: Vec<Code>,
    top: Code,
    /// Whether `top` was entered by a shift, not by a goto.
    shifted: bool,
    /// Tokens fed and not yet shifted, since a decision needs more.
    waiting: Vec<Kind>,
}

impl Probe {
    /// Puts the probe in state `top`, on the first `base` states of the floor.
    pub fn reset(&mut self, base: usize, top: Code, waiting: impl Iterator<Item = Kind>) {
        (self.base, self.top, self.shifted) = (base, top, false);
        self.above.clear();
        self.waiting.clear();
        self.waiting.extend(waiting);
    }

    /// Feeds a token that is known to be viable.
    pub fn follow(&mut self, tables: &Tables, floor: &[Code], kind: Kind) {
        self.waiting.push(kind);
        let _ = self.advance(tables, floor);
    }

    /// Feeds a token. After a rejection the probe is of no more use.
    pub fn feed(&mut self, tables: &Tables, floor: &[Code], kind: Kind) -> Verdict {
        self.waiting.push(kind);
        self.advance(tables, floor).unwrap_or_else(|node| self.speculate(tables, floor, node))
    }

    /// The same, but rejects the token on coming where another probe on this floor has `been`.
    /// Probes from all depths of a stack then take linear time together, not quadratic.
    pub fn feed_anew(
        &mut self,
        tables: &Tables,
        floor: &[Code],
        kind: Kind,
        been: &mut BTreeSet<Self>,
    ) -> Verdict {
        self.waiting.push(kind);
        let is_new = |probe: &Self| !probe.above.is_empty() || been.insert(probe.clone());
        self.advance_while(tables, floor, is_new)
            .unwrap_or_else(|node| self.speculate(tables, floor, node))
    }

    /// Whether the probe might shift `kind` with no reduction before that takes its top state away.
    pub fn keeps_top_for(mut self, tables: &Tables, floor: &[Code], kind: Kind) -> bool {
        loop {
            let code = tables.action(self.top, kind);
            if !(tables.first_plain..tables.accept).contains(&code) {
                return code != tables.error();
            }
            let pops = tables.pops((code - tables.first_arm) as usize);
            if pops > self.above.len() || self.perform(tables, floor, code).is_some() {
                return false;
            }
        }
    }

    /// How much of the floor it stands on.
    pub fn base(&self) -> usize {
        self.base
    }

    pub fn allows(&self, tables: &Tables, floor: &[Code], kind: Kind) -> bool {
        self.clone().feed(tables, floor, kind) != Verdict::Rejected
    }

    /// Whether the last token fed and `next` stand side by side in one alternative.
    pub fn continues_with(&self, tables: &Tables, next: Kind) -> bool {
        self.shifted && tables.action(self.top, next) < tables.first_plain
    }

    /// The tokens that may come next, in the order of the grammar and with the end last.
    pub fn expected(&self, tables: &Tables, floor: &[Code]) -> Vec<Terminal> {
        let mut expected = Vec::new();
        for kind in (ERROR + 1..tables.foreign()).chain([END]) {
            let name = tables.names[kind as usize];
            if self.allows(tables, floor, kind) && !expected.contains(&name) {
                expected.push(name);
            }
        }
        expected
    }

    /// Runs until the waiting tokens are used up, or fails with the decision that needs more.
    fn advance(&mut self, tables: &Tables, floor: &[Code]) -> Result<Verdict, Code> {
        self.advance_while(tables, floor, |_| true)
    }

    fn advance_while(
        &mut self,
        tables: &Tables,
        floor: &[Code],
        mut goes_on: impl FnMut(&Self) -> bool,
    ) -> Result<Verdict, Code> {
        loop {
            let code = match self.waiting.split_first() {
                Some((&first, later)) => {
                    tables.descend(tables.action(self.top, first), later.iter().copied())
                }
                None if tables.is_eager(self.top) => tables.action(self.top, END),
                None => return Ok(Verdict::Viable),
            };
            if code > tables.error() {
                return Err(code);
            }
            if let Some(verdict) = self.perform(tables, floor, code) {
                return Ok(verdict);
            }
            if !goes_on(self) {
                return Ok(Verdict::Rejected);
            }
        }
    }

    /// Whether some outcome of `node`, and of the decisions after it, shifts all waiting tokens.
    fn speculate(&self, tables: &Tables, floor: &[Code], node: Code) -> Verdict {
        let mut seen = Vec::new();
        let mut pending = alloc::vec![(self.clone(), node)];
        while let Some((probe, node)) = pending.pop() {
            let mut outcomes = Vec::new();
            collect_outcomes(tables, node, &mut outcomes);
            for code in outcomes {
                let mut probe = probe.clone();
                let verdict = probe.perform(tables, floor, code);
                match verdict.map_or_else(|| probe.advance(tables, floor), Ok) {
                    Ok(Verdict::Rejected) => {}
                    Ok(_) => return Verdict::Viable,
                    Err(node) => {
                        if let Err(place) = seen.binary_search(&probe) {
                            seen.insert(place, probe.clone());
                            pending.push((probe, node));
                        }
                    }
                }
            }
        }
        Verdict::Rejected
    }

    /// Returns a verdict if the run ends here.
    fn perform(&mut self, tables: &Tables, floor: &[Code], code: Code) -> Option<Verdict> {
        if code >= tables.accept {
            return Some(if code == tables.accept { Verdict::Accepted } else { Verdict::Rejected });
        }
        if code < tables.first_plain {
            self.waiting.remove(0);
        }
        let arm = code.checked_sub(tables.first_arm).map(|arm| arm as usize);
        match arm.map_or(0, |arm| tables.pops(arm)) {
            0 if self.base + self.above.len() >= tables.max_depth => {
                return Some(Verdict::TooDeep);
            }
            0 => self.above.push(self.top),
            pops => {
                let own = self.above.len().min(pops - 1);
                self.above.truncate(self.above.len() - own);
                self.base -= pops - 1 - own;
            }
        }
        let uncovered = || self.above.last().copied().unwrap_or_else(|| floor[self.base - 1]);
        self.top = arm.map_or(code, |arm| tables.goto(arm, uncovered));
        self.shifted = arm.is_none();
        None
    }
}

fn collect_outcomes(tables: &Tables, code: Code, outcomes: &mut Vec<Code>) {
    if code <= tables.error() {
        outcomes.extend((!outcomes.contains(&code)).then_some(code));
        return;
    }
    let (count, branch) = tables.branches(code);
    (0..count).for_each(|place| collect_outcomes(tables, branch(place).1, outcomes));
}
