//! The shortest sentence around each item of the machine.

use lalr_core::shortest::{Cost, Shortest};
use lalr_core::{Grammar, IdVec, ItemId, Machine, NonterminalId, StateId, Symbol};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A state and one of its slots. The first slots are its kernel items. The others are its gotos,
/// each of which stands for the prediction of a rule.
pub(crate) type Point = (StateId, usize);

#[derive(Clone, Copy)]
struct Way {
    /// The tokens before the point, and those after its production.
    cost: Cost,
    from: Option<Point>,
}

pub(crate) struct Contexts<'a> {
    pub grammar: &'a Grammar,
    pub machine: &'a Machine,
    pub shortest: Shortest,
    ways: IdVec<StateId, Vec<Option<Way>>>,
    /// By state, and then by its gotos.
    exits: FxHashMap<StateId, Vec<Vec<(usize, Cost)>>>,
    /// Work that no budget has paid for yet.
    pub steps: usize,
}

impl<'a> Contexts<'a> {
    /// Dijkstra's algorithm from the start states.
    pub fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        let shortest = Shortest::new(grammar);
        let slots = machine.states.values().map(|s| vec![None; s.kernel.len() + s.gotos.len()]);
        let mut ways: IdVec<StateId, Vec<Option<Way>>> = slots.collect();
        let mut queue = BinaryHeap::new();
        for start in Machine::starts(grammar) {
            ways[start][0] = Some(Way { cost: 0, from: None });
            queue.push(Reverse((0, (start, 0))));
        }
        while let Some(Reverse((cost, from @ (id, slot)))) = queue.pop() {
            if ways[id][slot].is_some_and(|way| way.cost < cost) {
                continue;
            }
            let state = &machine.states[id];
            let mut reach = |to: Point, extra: Cost| {
                let cost = cost.saturating_add(extra);
                if ways[to.0][to.1].is_none_or(|way| cost < way.cost) {
                    ways[to.0][to.1] = Some(Way { cost, from: Some(from) });
                    queue.push(Reverse((cost, to)));
                }
            };
            let mut follow = |item: ItemId| {
                let Some(symbol) = grammar.items[item].next else { return };
                let target = state.successor(symbol).expect("the state has the item");
                let advanced = machine.states[target].kernel_index(item.advanced());
                reach((target, advanced), shortest.cost(symbol));
                if let Symbol::Nonterminal(rule) = symbol {
                    let slot =
                        state.kernel.len() + state.goto_index(rule).expect("it is predicted");
                    reach((id, slot), shortest.rest[item.advanced()]);
                }
            };
            match slot.checked_sub(state.kernel.len()) {
                None => follow(state.kernel[slot]),
                Some(goto) => {
                    let productions = &grammar.productions_of[state.gotos[goto].0];
                    productions.iter().for_each(|&p| follow(grammar.first_item[p]));
                }
            }
        }
        Self { grammar, machine, shortest, ways, exits: FxHashMap::default(), steps: 0 }
    }

    /// The slot of an item of a state. The items that predict one rule share a slot.
    pub fn slot(&self, id: StateId, item: ItemId) -> usize {
        let state = &self.machine.states[id];
        let lalr_core::Item { dot, lhs, .. } = self.grammar.items[item];
        if dot > 0 || lhs == self.grammar.accept {
            return state.kernel_index(item);
        }
        state.kernel.len() + state.goto_index(lhs).expect("the state predicts the rule")
    }

    /// The cost of the best context of a slot.
    pub fn cost(&self, state: StateId, slot: usize) -> Cost {
        self.ways[state][slot].map_or(Cost::MAX, |way| way.cost)
    }

    /// The stack of that context, from a start state up to `state`.
    pub fn stack(&self, state: StateId, slot: usize) -> Vec<StateId> {
        let points = std::iter::successors(Some((state, slot)), |at| self.ways[at.0][at.1]?.from);
        let in_kernel = points.filter(|at| at.1 < self.machine.states[at.0].kernel.len());
        let mut stack: Vec<_> = in_kernel.map(|at| at.0).collect();
        stack.reverse();
        stack
    }

    /// The kernel items of `state` that predict `rule`, each with the fewest tokens that lie between
    /// the end of the rule and the end of that item.
    pub fn exits(&mut self, id: StateId, rule: NonterminalId) -> &[(usize, Cost)] {
        let Self { grammar, machine, shortest, exits, steps, .. } = self;
        let state = &machine.states[id];
        let goto_index = |rule| state.goto_index(rule).expect("it is predicted");
        let all = exits.entry(id).or_insert_with(|| {
            let mut all = vec![Vec::<(usize, Cost)>::new(); state.gotos.len()];
            for (slot, &item) in state.kernel.iter().enumerate() {
                let predicted = |item: ItemId, cost: Cost| match grammar.items[item].next? {
                    Symbol::Nonterminal(rule) => {
                        Some(Reverse((cost.saturating_add(shortest.rest[item.advanced()]), rule)))
                    }
                    Symbol::Terminal(_) => None,
                };
                let mut queue = BinaryHeap::from_iter(predicted(item, 0));
                while let Some(Reverse((cost, rule))) = queue.pop() {
                    *steps += 2;
                    let known = &mut all[goto_index(rule)];
                    if known.last().is_none_or(|last| last.0 != slot) {
                        known.push((slot, cost));
                        queue.extend(
                            grammar.productions_of[rule]
                                .iter()
                                .filter_map(|&p| predicted(grammar.first_item[p], cost)),
                        );
                    }
                }
            }
            all
        });
        &all[goto_index(rule)]
    }

    /// The items to finish, one after the other, to get from a whole stack to acceptance with the
    /// fewest tokens.
    pub fn completion(&self, stack: &[StateId]) -> Vec<ItemId> {
        let Self { grammar, machine, shortest, .. } = self;
        // A configuration is `state` on top of the first `height` states of the stack.
        let mut came_from = FxHashMap::default();
        let mut queue = BinaryHeap::new();
        let top = (stack.len() - 1, Some(stack[stack.len() - 1]));
        queue.push(Reverse((0 as Cost, top, None)));
        while let Some(Reverse((cost, at @ (height, state), way))) = queue.pop() {
            if came_from.contains_key(&at) {
                continue;
            }
            came_from.insert(at, way);
            let Some(state) = state else { break };
            for &item in &machine.states[state].kernel {
                let lalr_core::Item { dot, lhs, .. } = grammar.items[item];
                let next = match lhs == grammar.accept {
                    true => (0, None),
                    false => {
                        (height + 1 - dot, Some(machine.states[stack[height - dot]].goto(lhs)))
                    }
                };
                queue.push(Reverse((
                    cost.saturating_add(shortest.rest[item]),
                    next,
                    Some((at, item)),
                )));
            }
        }
        let ways = std::iter::successors(came_from[&(0, None)], |way| came_from[&way.0]);
        let mut items: Vec<_> = ways.map(|way| way.1).collect();
        items.reverse();
        items
    }
}
