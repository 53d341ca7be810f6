//! A short context in which a token follows a reduction.
//!
//! This is the backward walk of the lookahead computation, with costs: from the reduction over its
//! symbols to where its rule began, and on through the rules that it can end, until the token can
//! be read. It visits each item of each state once. The search for an example handles whole
//! stacks, which is far dearer, so in a large grammar it is kept to the states of this walk.

use crate::contexts::{Contexts, Point};
use lalr_core::shortest::Cost;
use lalr_core::{Budget, Exhausted, ItemId, OneToken, ProductionId, StateId, TerminalId};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The states of a cheapest walk. `token` must be in the lookahead of `production` in `state`.
pub(crate) fn states(
    contexts: &Contexts,
    lookahead: &mut OneToken,
    state: StateId,
    production: ProductionId,
    token: TerminalId,
    budget: &mut Budget,
) -> Result<Vec<StateId>, Exhausted> {
    let Contexts { grammar, machine, .. } = *contexts;
    let mut walk = Walk { contexts, came_from: FxHashMap::default(), queue: BinaryHeap::new() };
    walk.reach(state, grammar.last_item(production), 0, None);
    while let Some(Reverse(Step { point, item, tokens, from, .. })) = walk.queue.pop() {
        budget.spend(6)?;
        let (id, _) = point;
        if walk.came_from.contains_key(&point) || !lookahead.of_item(id, item).contains(token) {
            continue;
        }
        walk.came_from.insert(point, from);
        let state = &machine.states[id];
        let lalr_core::Item { dot, lhs, .. } = grammar.items[item];
        if dot > 0 {
            let symbol = state.accessing_symbol(grammar).expect("the dot is after a symbol");
            let tokens = tokens.saturating_add(contexts.shortest.cost(symbol));
            budget.charge(2 * state.predecessors.len());
            for &before in &state.predecessors {
                walk.reach(before, item.retreated(), tokens, Some(point));
            }
            continue;
        }
        let target = state.goto(lhs);
        if lookahead.readable(target).contains(token) {
            let points = std::iter::successors(Some(point), |point| walk.came_from[point]);
            return Ok(points.map(|(state, _)| state).collect());
        }
        budget.charge(machine.states[target].kernel.len());
        for &outer in &machine.states[target].kernel {
            if grammar.items[outer].rest_nullable {
                walk.reach(id, outer.retreated(), tokens, Some(point));
            }
        }
    }
    unreachable!("a token in a lookahead set can be read at the end of some walk")
}

/// Ordered by its first field, as in A*.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    /// `tokens`, and the fewest that any context of the point has.
    estimate: Cost,
    point: Point,
    item: ItemId,
    /// Those of the symbols that were walked over.
    tokens: Cost,
    from: Option<Point>,
}

struct Walk<'c, 'a> {
    contexts: &'c Contexts<'a>,
    came_from: FxHashMap<Point, Option<Point>>,
    queue: BinaryHeap<Reverse<Step>>,
}

impl Walk<'_, '_> {
    fn reach(&mut self, state: StateId, item: ItemId, tokens: Cost, from: Option<Point>) {
        let slot = self.contexts.slot(state, item);
        let estimate = tokens.saturating_add(self.contexts.cost(state, slot));
        self.queue.push(Reverse(Step { estimate, point: (state, slot), item, tokens, from }));
    }
}
