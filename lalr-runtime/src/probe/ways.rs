//! Whether a token can come next, and how.
//!
//! An LR parser shifts only tokens with which some sentence continues, whichever reductions it
//! chose before. So a token is viable exactly if some run shifts it. Where a decision wants tokens
//! that are not there yet, "some run" means trying each of its outcomes; and where the stack is a
//! union, each of its branches.

use super::{Probe, Prober};
use crate::source::Gaps;
use crate::tables::{Code, END, ERROR, Gap, Kind, Move};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::ops::ControlFlow;

/// A run that takes all the waiting tokens of a probe.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    /// The probe as it is about to take the last token, and its action on that.
    pub before: Probe,
    pub code: Code,
    /// The probe once it has.
    pub after: Probe,
}

/// What a search for ways has met besides.
#[derive(Clone, Copy, Default)]
pub(crate) struct Survey {
    pub met_union: bool,
    pub met_rejection: bool,
}

/// How far the branches of a union are known to agree about a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Agreement {
    None,
    /// Some may reject it. The others allow the same before it.
    OnGap,
    Full,
}

/// Marks in a row can double the stacks at each. Past so many, only a new top state counts as new.
const MOST_MARKED: usize = 256;

impl Prober<'_> {
    /// Shows `visit` the ways of a probe that has waiting tokens, until it has seen enough.
    pub fn ways(&mut self, start: Probe, visit: &mut dyn FnMut(Way) -> ControlFlow<()>) -> Survey {
        debug_assert!(!start.waiting.is_empty());
        let mut survey = Survey::default();
        // The runs that are yet to be tried, each with the outcome that it must begin with.
        let mut pending: Vec<(Probe, Option<Code>)> = Vec::new();
        let mut forks = BTreeSet::new();
        let mut run = Some((start, None));
        while let Some((mut probe, outcome)) = run.take().or_else(|| pending.pop()) {
            let action = match outcome {
                Some(code) => Ok(Some(code)),
                None => self.reduce_all(&mut probe),
            };
            let before = probe;
            let performed = action.and_then(|code| {
                let code = code.expect("a probe with a token has an action");
                if !self.tables.is_special(code) {
                    self.perform(&mut probe, code)?;
                }
                Ok(code)
            });
            let Ok(code) = performed else {
                survey.met_union = true;
                if forks.insert((probe, outcome)) {
                    pending.extend(self.split(&probe).1.into_iter().map(|part| (part, outcome)));
                }
                continue;
            };
            match self.tables.decode(code) {
                Move::Reject => survey.met_rejection = true,
                Move::Peek if forks.insert((probe, Some(code))) => {
                    pending
                        .extend(self.tables.outcomes(code).rev().map(|code| (probe, Some(code))));
                }
                Move::Peek => {}
                taken if taken == Move::Accept || probe.waiting.is_empty() => {
                    if visit(Way { before, code, after: probe }).is_break() {
                        break;
                    }
                }
                _ => run = Some((probe, None)),
            }
        }
        survey
    }

    /// The first way that `suits`, if the probe is fed `kind`.
    pub fn find_way(
        &mut self,
        mut probe: Probe,
        kind: Kind,
        suits: impl Fn(&Way) -> bool,
    ) -> Option<Way> {
        probe.waiting.push(kind);
        let mut found = None;
        self.ways(probe, &mut |way| {
            found = Some(way).filter(&suits);
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found
    }

    /// All the ways, if the probe is fed `kind`.
    pub fn all_ways(&mut self, mut probe: Probe, kind: Kind) -> Vec<Way> {
        probe.waiting.push(kind);
        let mut all = Vec::new();
        self.ways(probe, &mut |way| {
            all.push(way);
            ControlFlow::Continue(())
        });
        all
    }

    /// Whether the tokens that wait for a decision can all be taken.
    pub fn is_viable(&mut self, probe: Probe) -> bool {
        let mut is_viable = false;
        self.ways(probe, &mut |_| {
            is_viable = true;
            ControlFlow::Break(())
        });
        is_viable
    }

    /// What may stand before `kind`, if it can come next and is a token that a lexer gives.
    pub fn gap(&mut self, probe: Probe, kind: Kind) -> Option<Gap> {
        if kind == ERROR || self.tables.is_mark(kind) {
            return None;
        }
        self.find_way(probe, kind, |_| true).map(|way| self.tables.gap(way.before.top, kind))
    }

    /// The same for some stack of the probe, and how far its other stacks agree.
    pub fn gap_of_any_stack(&mut self, mut probe: Probe, kind: Kind) -> (Option<Gap>, Agreement) {
        let gap = self.gap(probe, kind);
        if gap.is_none() || !self.memory.stacks.has_union(probe.below) {
            return (gap, Agreement::Full);
        }
        let tables = self.tables;
        let mut gaps_differ = false;
        probe.waiting.push(kind);
        let survey = self.ways(probe, &mut |way| {
            gaps_differ |= Some(tables.gap(way.before.top, kind)) != gap;
            ControlFlow::Continue(())
        });
        let agreement = match survey {
            Survey { met_union: true, .. } if gaps_differ => Agreement::None,
            Survey { met_union: true, met_rejection: true } => Agreement::OnGap,
            _ => Agreement::Full,
        };
        (gap, agreement)
    }

    /// Whether some token that a lexer gives can come next.
    pub fn has_candidates(&mut self, probe: Probe) -> bool {
        (END..self.tables.foreign()).any(|kind| {
            let is_hopeless = probe.waiting.is_empty()
                && self.tables.is_error(self.tables.action(probe.top, kind));
            !is_hopeless && self.gap(probe, kind).is_some()
        })
    }

    /// The probe after each sequence of marks that it can take, with those marks. The preferred
    /// come first, and so the probe itself is the last.
    pub fn with_marks(&mut self, probe: Probe) -> Vec<(Probe, Vec<Kind>)> {
        let mut all = alloc::vec![(probe, Vec::new())];
        let mut next = 0;
        while let Some((probe, marks)) = all.get(next).cloned() {
            for mark in self.tables.mark_kinds() {
                for way in self.all_ways(probe, mark) {
                    let is_same = |known: Probe| match all.len() < MOST_MARKED {
                        true => known == way.after,
                        false => Probe { below: way.after.below, ..known } == way.after,
                    };
                    if !all.iter().any(|known| is_same(known.0)) {
                        all.push((way.after, [marks.as_slice(), &[mark]].concat()));
                    }
                }
            }
            next += 1;
        }
        all.rotate_left(1);
        all
    }

    /// Sets the kinds that the probe can take next, where what was skipped has left only `gaps`.
    /// A soft keyword that it could only take for a name is left out.
    pub fn add_expected(&mut self, probe: Probe, gaps: Gaps, expected: &mut [bool]) {
        let tables = self.tables;
        for kind in (ERROR + 1..tables.foreign()).chain([END]) {
            if expected[kind as usize] || tables.is_mark(kind) {
                continue;
            }
            let counts = |way: &Way| {
                gaps.contains(tables.gap(way.before.top, kind))
                    && !tables.takes_soft_keyword(way.code)
            };
            expected[kind as usize] = self.find_way(probe, kind, counts).is_some();
        }
    }
}
