//! Upper parts of parser stacks, shared, each knowing the shortest sentence that it can be in.

use crate::contexts::Contexts;
use lalr_core::shortest::Cost;
use lalr_core::{IdVec, StateId};
use rustc_hash::FxHashMap;

lalr_core::ids! { pub(crate) StackId; }

struct Entry {
    below: Option<StackId>,
    state: StateId,
    bottom: StateId,
    height: usize,
    /// By kernel item: the tokens below the bottom and after the item's production, and the kernel
    /// item of the bottom state through which that is had.
    outside: Vec<(Cost, usize)>,
    best: (Cost, usize),
}

#[derive(Default)]
pub(crate) struct Stacks {
    entries: IdVec<StackId, Entry>,
    known: FxHashMap<(Option<StackId>, StateId), StackId>,
}

impl Stacks {
    pub fn push(
        &mut self,
        contexts: &mut Contexts,
        below: Option<StackId>,
        state: StateId,
    ) -> StackId {
        contexts.steps += 1;
        if let Some(&known) = self.known.get(&(below, state)) {
            return known;
        }
        let machine = contexts.machine;
        let kernel = &machine.states[state].kernel;
        let mut outside = Vec::with_capacity(kernel.len());
        let mut best = (Cost::MAX, 0);
        let mut exits_tried = 0;
        for (slot, &item) in kernel.iter().enumerate() {
            let (cost, through) = match below.map(|below| &self.entries[below]) {
                None => (contexts.cost(state, slot), slot),
                Some(below) => {
                    match machine.states[below.state].kernel.binary_search(&item.retreated()) {
                        Ok(slot) => below.outside[slot],
                        Err(_) => {
                            let mut least = (Cost::MAX, 0);
                            for &(slot, cost) in
                                contexts.exits(below.state, contexts.grammar.items[item].lhs)
                            {
                                exits_tried += 1;
                                let (outer, through) = below.outside[slot];
                                least = least.min((outer.saturating_add(cost), through));
                            }
                            least
                        }
                    }
                }
            };
            outside.push((cost, through));
            best = best.min((cost.saturating_add(contexts.shortest.rest[item]), through));
        }
        contexts.steps += 1 + kernel.len() + exits_tried / 16;
        let under = below.map(|below| &self.entries[below]);
        let (bottom, height) = under.map_or((state, 0), |under| (under.bottom, under.height + 1));
        let id = self.entries.push(Entry { below, state, bottom, height, outside, best });
        self.known.insert((below, state), id);
        id
    }

    pub fn top(&self, stack: StackId) -> StateId {
        self.entries[stack].state
    }

    pub fn bottom(&self, stack: StackId) -> StateId {
        self.entries[stack].bottom
    }

    /// The number of states above the bottom one.
    pub fn height(&self, stack: StackId) -> usize {
        self.entries[stack].height
    }

    pub fn pop(&self, stack: StackId, count: usize) -> Option<StackId> {
        (0..count).try_fold(stack, |stack, _| self.entries[stack].below)
    }

    /// From the bottom up.
    pub fn states(&self, stack: StackId) -> Vec<StateId> {
        let entries = std::iter::successors(Some(stack), |&stack| self.entries[stack].below);
        let mut states: Vec<_> = entries.map(|stack| self.top(stack)).collect();
        states.reverse();
        states
    }

    /// The same states on top of one more.
    pub fn lowered(&mut self, contexts: &mut Contexts, stack: StackId, bottom: StateId) -> StackId {
        let bottom = self.push(contexts, None, bottom);
        self.states(stack)
            .into_iter()
            .fold(bottom, |below, state| self.push(contexts, Some(below), state))
    }

    /// The fewest tokens that a sentence has besides those of the symbols above the bottom.
    pub fn missing(&self, stack: StackId) -> Cost {
        self.entries[stack].best.0
    }

    /// The states of that sentence's stack, up to the bottom of this one.
    pub fn best_base(&self, contexts: &Contexts, stack: StackId) -> Vec<StateId> {
        contexts.stack(self.bottom(stack), self.entries[stack].best.1)
    }
}
