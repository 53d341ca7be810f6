//! Readings that are run together, as long as only the tops of their stacks matter.
//!
//! In `(a = (b = (c = …`, each bracket may or may not open a lambda, so the readings double at each.
//! But all of them are in one of two states, and differ only further down. So those with the same
//! top become one *head*, on a union of their stacks, and are parted again when a reduction gets
//! there. Two that have the very same stack have the same future, and only the preferred one stays.

use super::history::{Histories, History};
use crate::probe::{Link, Probe, Prober, Rest, UnionId, Waiting};
use crate::source::{Position, Token};
use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::cmp::Ordering;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub probe: Probe,
    pub position: Position,
    /// What was taken since the topmost union of the stack was made, or else from the start.
    pub(super) history: History,
}

/// A head, and its place in a list.
type Numbered = (usize, Head);

/// The order is `dyn`, since each copy of the standard sort adds to every user's build.
fn sort(heads: &mut [Numbered], order: &dyn Fn(&Numbered, &Numbered) -> Ordering) {
    heads.sort_unstable_by(order);
}

fn by_number(a: &Numbered, b: &Numbered) -> Ordering {
    a.0.cmp(&b.0)
}

/// The histories of all heads, and of what they were made of.
#[derive(Default)]
pub(super) struct Lineage {
    pub histories: Histories,
    /// By union and branch: the history of the head that went into it.
    branches: Vec<Vec<History>>,
}

impl Lineage {
    pub fn clear(&mut self) {
        self.histories.clear();
        self.branches.clear();
    }

    /// Of two heads with the same stack, the one that is preferred.
    pub fn preferred(&self, prober: &mut Prober, kept: Head, other: Head) -> Head {
        let steps = &mut prober.memory.steps;
        if self.histories.prefers(prober.tables, other.history, kept.history, steps) {
            other
        } else {
            kept
        }
    }

    /// The head once for each branch of its topmost union.
    pub fn split(&mut self, prober: &mut Prober, head: &Head) -> Vec<Head> {
        let (union, probes) = prober.split(&head.probe);
        let earlier = &self.branches[union.0 as usize];
        let part = |(probe, &earlier)| Head {
            probe,
            history: self.histories.join(earlier, head.history),
            ..*head
        };
        probes.into_iter().zip(earlier).map(part).collect()
    }

    /// Gives the head a token, and adds to `survivors` those of its readings that can take it.
    /// One that accepts is left with that action for its top state.
    pub fn feed(
        &mut self,
        prober: &mut Prober,
        mut head: Head,
        token: Token,
        survivors: &mut Vec<Head>,
    ) {
        head.history = self.histories.then(head.history, token);
        head.probe.waiting.push(token.kind);
        // Heads wait at a union until none is left at a later one. By then all that come to it by
        // different paths have met, and it is split once for each that is really different.
        let mut parked = BTreeMap::<(UnionId, Probe), Head>::new();
        let mut running = Vec::new();
        let mut next = Some(head);
        loop {
            while let Some(mut head) = next.take().or_else(|| running.pop()) {
                match prober.advance(&mut head.probe) {
                    Rest::Rejected => {}
                    Rest::Undecided(_) if !prober.is_viable(head.probe) => {}
                    Rest::Ready | Rest::Undecided(_) => survivors.push(head),
                    Rest::Accepted => {
                        head.probe.top = prober.tables.accept;
                        survivors.push(head);
                    }
                    Rest::AtUnion(union) => match parked.entry((union, head.probe)) {
                        Entry::Vacant(vacant) => drop(vacant.insert(head)),
                        Entry::Occupied(mut known) => {
                            known.insert(self.preferred(prober, *known.get(), head));
                        }
                    },
                }
            }
            let Some((_, head)) = parked.pop_last() else { return };
            running = self.split(prober, &head);
            running.reverse();
        }
    }

    /// Makes one head of all that are in the same state at the same position. They keep the order
    /// in which they first appear.
    pub fn merge(&mut self, prober: &mut Prober, heads: &mut Vec<Head>) {
        if heads.len() < 2 {
            return;
        }
        type Key = (Position, u32, Waiting);
        let key = |head: &Head| -> Key { (head.position, head.probe.top, head.probe.waiting) };
        prober.memory.steps += heads.len();
        let mut numbered: Vec<Numbered> = heads.drain(..).enumerate().collect();
        let order = |(number, head): &Numbered| (key(head), head.probe.below, *number);
        sort(&mut numbered, &|a, b| order(a).cmp(&order(b)));
        numbered.dedup_by(|(_, later), (_, kept)| {
            let is_same = key(later) == key(kept) && later.probe == kept.probe;
            if is_same {
                *kept = self.preferred(prober, *kept, *later);
            }
            is_same
        });
        let mut merged = Vec::new();
        for group in numbered.chunk_by_mut(|a, b| key(&a.1) == key(&b.1)) {
            sort(group, &by_number);
            let (number, mut head) = group[0];
            if group.len() > 1 {
                let links = group.iter().map(|member| member.1.probe.below);
                head.probe.below = Link::Union(prober.memory.stacks.unite(links.collect()));
                head.history = None;
                self.branches.push(group.iter().map(|member| member.1.history).collect());
            }
            merged.push((number, head));
        }
        sort(&mut merged, &by_number);
        heads.extend(merged.into_iter().map(|member| member.1));
    }

    /// One reading of a head: that by the first branch of each union.
    pub fn first_reading(&mut self, prober: &mut Prober, mut head: Head) -> Head {
        let stacks = &mut prober.memory.stacks;
        let mut states = Vec::new();
        let mut link = stacks.unstack(head.probe.below, &mut states);
        while let Link::Union(union) = link {
            head.history = self.histories.join(self.branches[union.0 as usize][0], head.history);
            link = stacks.unstack(stacks.branches(union)[0], &mut states);
        }
        head.probe.below = stacks.restack(prober.floor, link, &states);
        head
    }
}
