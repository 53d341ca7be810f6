//! Closes all that is open at the end of the input.
//!
//! The search for the cheapest repair grows exponentially with the number of insertions. Here only
//! the way down to the next lower stack is searched for, again and again: `if ( a +` gets `0`, then
//! `)`, then `then end`. That is linear in the depth, though not always the cheapest.

use super::{Attempt, Edit, Fed, MOST_CHANGES, Reach, STEPS_PER_ERROR, Search, Trail};
use crate::listing::Rank;
use crate::tables::Kind;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

const STEPS_PER_ENTRY: usize = 2_000;

enum Descent {
    Lower(Attempt),
    Accepted(Trail),
    Failed,
}

impl Search<'_, '_> {
    /// The next token of `attempt` is the end.
    pub(super) fn close_all(&mut self, mut attempt: Attempt, insertable: &[(Kind, &'static str)]) {
        let depth = self.prober.depth(&attempt.at.probe);
        self.limit = self.steps + STEPS_PER_ERROR + depth.saturating_mul(STEPS_PER_ENTRY);
        loop {
            match self.descend(attempt, insertable) {
                Descent::Lower(lower) => attempt = lower,
                Descent::Accepted(trail) => return self.rank(Reach::Horizon, trail),
                Descent::Failed => return,
            }
        }
    }

    /// By the fewest tokens. Of several such ways it takes the one that gets lowest.
    fn descend(&mut self, start: Attempt, insertable: &[(Kind, &'static str)]) -> Descent {
        let depth = self.prober.depth(&start.at.probe);
        let mut seen = BTreeSet::new();
        let mut level = alloc::vec![start];
        // Where a needed token cannot be inserted, as after `1 +`, only `(((…` is left to try.
        for _ in 0..MOST_CHANGES {
            let mut lowest: Option<((usize, Rank), Attempt)> = None;
            for from in core::mem::take(&mut level) {
                if self.steps >= self.limit {
                    return Descent::Failed;
                }
                // With `layout`, line ends and the ends of blocks may come before the end.
                let found = self.read(from.at);
                let mut steps = Vec::new();
                match self.feed(from.at.probe, found.token.kind) {
                    Fed::Accepted => return Descent::Accepted(from.trail),
                    Fed::Viable(probe) => {
                        let kept = self.edited(from, Edit::Keep(found.token), found.after, probe);
                        steps.push((found.token.kind, kept));
                    }
                    Fed::Rejected => {}
                }
                for mark in self.prober.tables.mark_kinds() {
                    steps.extend(self.marked(from, mark).map(|next| (mark, next)));
                }
                for &(kind, _) in insertable {
                    steps.extend(self.inserted(from, kind).map(|next| (kind, next)));
                }
                for (kind, next) in steps {
                    let next_depth = self.prober.depth(&next.at.probe);
                    if next_depth < depth {
                        let key = (next_depth, self.opens_more(from, kind));
                        lowest = lowest.filter(|known| known.0 <= key).or(Some((key, next)));
                    } else if seen.insert(next.at) {
                        level.push(next);
                    }
                }
            }
            if let Some((_, lower)) = lowest {
                return Descent::Lower(lower);
            }
        }
        Descent::Failed
    }

    /// After `if a * b`, both `then` and `+` leave a lower stack, but `+` wants another operand.
    fn opens_more(&mut self, from: Attempt, kind: Kind) -> Rank {
        let way = self.prober.find_way(from.at.probe, kind, |_| true);
        match way.map_or(Rank::Other, |way| Rank::of(self.prober.tables, &way, kind)) {
            Rank::Separator => Rank::Suffix,
            rank => rank,
        }
    }
}
