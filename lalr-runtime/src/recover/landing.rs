//! Finds where on the stack an `error` can stand, so that a given token can follow it.

use crate::probe::{Link, Probe, Prober, Way};
use crate::source::Token;
use crate::stack::{SHALLOW, Stack};
use crate::tables::{ERROR, Gap, Kind};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

/// The outcome of a search down the stack is kept at one depth in so many.
const STRIDE: usize = 16;

/// A place for an `error`. The parser gets there by giving up its waiting tokens, last first, and
/// then the entries of its stack.
#[derive(Clone)]
pub(super) struct Landing {
    /// How many states stay under the top one.
    pub depth: usize,
    /// How many waiting tokens stay.
    pub kept: usize,
    /// The marks that must stand before the `error`.
    pub marks: Vec<Kind>,
    /// What may stand between the `error` and the token.
    pub gap: Gap,
    /// Whether the `error` ends its alternative, so that the token belongs to another.
    pub is_last: bool,
}

#[derive(Default)]
pub(super) struct Landings {
    /// The kinds that were asked for at the present error, each with its innermost landing.
    found: Vec<(Kind, Option<Landing>)>,
    /// By depth and kind: the innermost landing from that depth down. It outlasts the error, so
    /// that many errors above one deep stack do not each search all of it.
    from_depth: BTreeMap<(usize, Kind), Option<Landing>>,
}

impl Landings {
    /// Makes ready for another error, under which so many states are as they were.
    pub fn refresh(&mut self, unchanged: usize) {
        self.found.clear();
        self.from_depth.split_off(&(unchanged, 0));
    }

    pub fn innermost(
        &mut self,
        prober: &mut Prober,
        stack: &Stack,
        window: &VecDeque<Token>,
        next: Kind,
    ) -> Option<Landing> {
        if let Some((_, known)) = self.found.iter().find(|found| found.0 == next) {
            return known.clone();
        }
        let with_waiting = |kept| {
            let probe = Probe::of(stack, window.iter().take(kept).map(|token| token.kind));
            land(prober, probe, next).map(|landing| Landing { kept, ..landing })
        };
        let landing = (0..=window.len()).rev().find_map(with_waiting);
        let landing = landing.or_else(|| self.by_popping(prober, next));
        self.found.push((next, landing.clone()));
        landing
    }

    fn by_popping(&mut self, prober: &mut Prober, next: Kind) -> Option<Landing> {
        let mut passed = Vec::new();
        let mut landing = None;
        for (depth, &top) in prober.floor.iter().enumerate().rev() {
            prober.memory.steps += 1;
            if depth > SHALLOW && depth % STRIDE == 0 {
                if let Some(known) = self.from_depth.get(&(depth, next)) {
                    landing = known.clone();
                    break;
                }
                passed.push(depth);
            }
            let probe =
                Probe { below: Link::Floor(depth as u32), top, waiting: Default::default() };
            // What was complete before the error may be reduced; what popping has cut off may not.
            let mut first_kinds = prober.tables.mark_kinds().chain([ERROR]);
            if first_kinds.any(|kind| prober.keeps_top_for(probe, kind)) {
                landing = land(prober, probe, next);
                if landing.is_some() {
                    break;
                }
            }
        }
        self.from_depth.extend(passed.into_iter().map(|depth| ((depth, next), landing.clone())));
        landing
    }
}

/// The landing at which the probe stands, if it can take an `error` and then `next`.
fn land(prober: &mut Prober, probe: Probe, next: Kind) -> Option<Landing> {
    if next == ERROR || prober.tables.is_mark(next) {
        return None;
    }
    let depth = prober.depth(&probe);
    for (marked, marks) in prober.with_marks(probe) {
        let mut landing: Option<Landing> = None;
        for error in prober.all_ways(marked, ERROR) {
            for (after, _) in prober.with_marks(error.after) {
                for way in prober.all_ways(after, next) {
                    let gap = prober.tables.gap(way.before.top, next);
                    let new =
                        || Landing { depth, kept: 0, marks: marks.clone(), gap, is_last: true };
                    landing.get_or_insert_with(new).is_last &= !continues(prober, &error, &way);
                }
            }
        }
        if landing.is_some() {
            return landing;
        }
    }
    None
}

/// Whether the `error` is still on the stack when the token after it is taken.
fn continues(prober: &Prober, error: &Way, next: &Way) -> bool {
    if !prober.tables.is_state(error.code) {
        return false;
    }
    let depth = prober.depth(&error.after);
    let Probe { mut below, mut top, .. } = next.before;
    while prober.memory.stacks.depth(below) > depth {
        let Ok(popped) = prober.memory.stacks.pop(prober.floor, below) else { return false };
        (top, below) = popped;
    }
    (below, top) == (error.after.below, error.after.top)
}
