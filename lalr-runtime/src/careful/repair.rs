//! The cheapest edit of the input that lets the parser go on.
//!
//! This is CPCT+ (Diekmann and Tratt, *Don't Panic! Better, Fewer, Syntax Errors for LR Parsers*,
//! ECOOP 2020). Inserting or deleting a token costs 1 and keeping one nothing. An edit succeeds when
//! the parser accepts, or takes three tokens of the input in a row. Of the cheapest that succeed,
//! the one after which the parser gets furthest is chosen.
//!
//! We depart from the paper in three ways. The search is bounded in steps, not in time. Edits that
//! reach the same configuration are not merged, but the first is kept, as we need only one. And
//! invalid text, which no edit can keep, is deleted for free.

use crate::probe::{Probe, Verdict};
use crate::tables::{Code, END, Kind, Tables};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

const KEPT_FOR_SUCCESS: usize = 3;
/// How many tokens ahead the candidates are compared.
const HORIZON: usize = 250;
/// A step tries one token in one configuration, and stores at most one new one.
const STEPS_PER_ERROR: usize = 200_000;
/// A token that unwinds a deep stack counts as several steps.
const POPS_PER_STEP: usize = 8;
/// Over a whole input, the steps are bounded by this allowance and what its tokens earn.
const STEPS_AT_FIRST: usize = 2_000_000;
const STEPS_PER_TOKEN: usize = 500;

#[derive(Clone, Copy)]
pub(super) enum Edit {
    Insert(Kind, &'static str),
    Delete,
    Keep,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    /// How many tokens of the input are behind.
    position: usize,
    /// How many of them were kept since the last change.
    kept: usize,
    probe: Probe,
}

/// The last edit of a sequence, as an index into [`Search::edits`].
#[derive(Clone, Copy)]
struct Trail(Option<usize>);

pub(super) struct Repairer {
    allowance: usize,
}

struct Search<'a, F> {
    tables: &'a Tables<'a>,
    floor: &'a [Code],
    upcoming: F,
    edits: Vec<(Trail, Edit)>,
    seen: BTreeSet<Configuration>,
    steps: usize,
    /// How far the best success got, and its edits.
    best: Option<(usize, Trail)>,
}

impl Repairer {
    pub fn new() -> Self {
        Self { allowance: STEPS_AT_FIRST }
    }

    pub fn earn(&mut self) {
        self.allowance = self.allowance.saturating_add(STEPS_PER_TOKEN);
    }

    /// The edits up to the last change. `upcoming(0)` is the token that `probe` rejects.
    pub fn search(
        &mut self,
        tables: &Tables,
        floor: &[Code],
        probe: Probe,
        upcoming: impl FnMut(usize) -> Kind,
    ) -> Option<Vec<Edit>> {
        let insertable = tables.insertable?;
        let (edits, seen) = (Vec::new(), BTreeSet::new());
        let mut search = Search { tables, floor, upcoming, edits, seen, steps: 0, best: None };
        let limit = STEPS_PER_ERROR.min(self.allowance);
        // The configurations of one cost that have not succeeded.
        let mut level = Vec::new();
        search.arrive(Configuration { position: 0, kept: 0, probe }, Trail(None), &mut level);
        while search.best.is_none() && !level.is_empty() {
            for (from, trail) in core::mem::take(&mut level) {
                if search.steps >= limit {
                    break;
                }
                search.change(&from, trail, insertable, &mut level);
            }
        }
        self.allowance = self.allowance.saturating_sub(search.steps);
        let mut edits = Vec::new();
        let mut trail = search.best?.1;
        while let Trail(Some(at)) = trail {
            edits.push(search.edits[at].1);
            trail = search.edits[at].0;
        }
        edits.reverse();
        while edits.pop_if(|edit| matches!(edit, Edit::Keep)).is_some() {}
        Some(edits)
    }
}

impl<F: FnMut(usize) -> Kind> Search<'_, F> {
    fn extend(&mut self, trail: Trail, edit: Edit) -> Trail {
        self.edits.push((trail, edit));
        Trail(Some(self.edits.len() - 1))
    }

    fn feed(&mut self, probe: &mut Probe, kind: Kind) -> Verdict {
        let base = probe.base();
        let verdict = probe.feed(self.tables, self.floor, kind);
        self.steps += 1 + (base - probe.base()) / POPS_PER_STEP;
        verdict
    }

    /// Tries every change that costs 1.
    fn change(
        &mut self,
        from: &Configuration,
        trail: Trail,
        insertable: &[(Kind, &'static str)],
        level: &mut Vec<(Configuration, Trail)>,
    ) {
        if (self.upcoming)(from.position) != END {
            let next = Configuration { position: from.position + 1, kept: 0, ..from.clone() };
            let trail = self.extend(trail, Edit::Delete);
            self.arrive(next, trail, level);
        }
        for &(kind, text) in insertable {
            let mut probe = from.probe.clone();
            if self.feed(&mut probe, kind) == Verdict::Viable {
                let trail = self.extend(trail, Edit::Insert(kind, text));
                self.arrive(
                    Configuration { position: from.position, kept: 0, probe },
                    trail,
                    level,
                );
            }
        }
    }

    /// Adds a configuration to `level`, with those that it leads to for free.
    fn arrive(
        &mut self,
        mut at: Configuration,
        mut trail: Trail,
        level: &mut Vec<(Configuration, Trail)>,
    ) {
        loop {
            while (self.upcoming)(at.position) == self.tables.foreign()
                && self.steps < STEPS_PER_ERROR
            {
                (at.position, at.kept, self.steps) = (at.position + 1, 0, self.steps + 1);
                trail = self.extend(trail, Edit::Delete);
            }
            if !self.seen.insert(at.clone()) {
                return;
            }
            level.push((at.clone(), trail));
            let kind = (self.upcoming)(at.position);
            match self.feed(&mut at.probe, kind) {
                Verdict::Accepted => return self.rank(usize::MAX, trail),
                Verdict::Viable => (at.position, at.kept) = (at.position + 1, at.kept + 1),
                Verdict::Rejected | Verdict::TooDeep => return,
            }
            trail = self.extend(trail, Edit::Keep);
            if at.kept == KEPT_FOR_SUCCESS {
                return self.succeed(at, trail);
            }
        }
    }

    fn succeed(&mut self, mut at: Configuration, trail: Trail) {
        if self.best.is_some_and(|best| best.0 >= HORIZON) {
            return;
        }
        while at.position < HORIZON {
            let kind = (self.upcoming)(at.position);
            match self.feed(&mut at.probe, kind) {
                Verdict::Viable => at.position += 1,
                Verdict::Accepted => at.position = usize::MAX,
                Verdict::Rejected | Verdict::TooDeep => break,
            }
        }
        self.rank(at.position, trail);
    }

    fn rank(&mut self, reach: usize, trail: Trail) {
        if self.best.is_none_or(|best| reach > best.0) {
            self.best = Some((reach, trail));
        }
    }
}
