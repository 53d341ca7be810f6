//! Tells when two words leave the parser with the same future, so that they can share a branch.
//!
//! The *outlook* of a choice after a word is the set of stacks that the nondeterministic LR(0)
//! parser can have once it has made the choice, read the word, and made any reductions. What may
//! follow the word depends on that set alone. Take `top = a name name "x"`, where `name` is any of
//! 200 keywords. After `a` and `k7`, the parser reduces `k7` to a `name`, and the one stack that can
//! read on is `a name`. It is the same for every keyword, so the 200 words have one outlook.
//!
//! The parser starts on a *floor*: the state of the choice, with any path of the machine under it.
//! That is what makes the lookahead LALR (Kristensen and Madsen's lemma 4.1). Above the floor the
//! stacks form a graph, as in [`simulate`](super::simulate). Equal nodes are stored once, so that
//! equal outlooks get one number. Nodes on a cycle of empty rules are not compared, which can only
//! lose some sharing.

use super::{Choice, Word};
use crate::{Grammar, IdVec, Machine, NonterminalId, ProductionId, StateId, TerminalId};
use crate::{Id, sorted_set};
use rustc_hash::{FxHashMap, FxHashSet};

crate::ids! {
    /// Words with the same outlook have the same continuations.
    pub OutlookId;
    NodeId;
    /// A node at the position in hand. It may still get more ways down.
    FreshId;
}

/// A set of stacks that have one state on top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Link {
    /// All that the machine allows.
    Floor(StateId),
    Stored(NodeId),
    Fresh(FreshId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    state: StateId,
    /// In a stored node these are sorted, and none is fresh.
    below: Vec<Link>,
}

/// A reduction that is under way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reduction {
    lhs: NonterminalId,
    pops_left: usize,
}

pub struct Outlooks<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    nodes: IdVec<NodeId, Node>,
    node_ids: FxHashMap<Node, NodeId>,
    /// Of each outlook, the stacks that can shift, sorted.
    tops: IdVec<OutlookId, Vec<Link>>,
    outlook_ids: FxHashMap<Vec<Link>, OutlookId>,
    by_word: FxHashMap<(StateId, Choice, Word), OutlookId>,
    /// By the states that a token pushes, and what it pushes them on.
    by_pushes: FxHashMap<Vec<(StateId, Link)>, OutlookId>,
    /// Of the states that can do nothing but this reduction, the first that was met.
    stand_ins: FxHashMap<Reduction, StateId>,
    pub steps: usize,
}

impl<'a> Outlooks<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        Self {
            grammar,
            machine,
            nodes: IdVec::default(),
            node_ids: FxHashMap::default(),
            tops: IdVec::default(),
            outlook_ids: FxHashMap::default(),
            by_word: FxHashMap::default(),
            by_pushes: FxHashMap::default(),
            stand_ins: FxHashMap::default(),
            steps: 0,
        }
    }

    /// For a shift, `seen` starts with the token shifted.
    pub fn after(&mut self, state: StateId, choice: Choice, seen: Word) -> OutlookId {
        self.steps += 1;
        if let Some(&known) = self.by_word.get(&(state, choice, seen)) {
            return known;
        }
        let outlook = match (seen.split_last(), choice) {
            (Some((before, token)), _) => {
                let earlier = self.after(state, choice, before);
                self.read(earlier, token)
            }
            (None, Choice::Shift) => self.outlook_with(vec![Link::Floor(state)]),
            (None, Choice::Reduce(production)) => {
                let mut position = Position::default();
                position.pending.push((Link::Floor(state), self.reduction(production)));
                self.close(position)
            }
        };
        self.by_word.insert((state, choice, seen), outlook);
        outlook
    }

    fn reduction(&self, production: ProductionId) -> Reduction {
        let production = &self.grammar.productions[production];
        Reduction { lhs: production.lhs, pops_left: production.rhs.len() }
    }

    fn read(&mut self, outlook: OutlookId, token: TerminalId) -> OutlookId {
        let mut pushes = Vec::new();
        for &top in &self.tops[outlook] {
            let state = match top {
                Link::Floor(state) => state,
                Link::Stored(node) => self.nodes[node].state,
                Link::Fresh(_) => unreachable!("an outlook has no fresh node"),
            };
            if let Some(target) = self.machine.states[state].shift(token) {
                pushes.push((target, top));
            }
        }
        self.steps += 2 + self.tops[outlook].len() / 2 + pushes.len();
        for (target, _) in &mut pushes {
            *target = self.stand_in(*target);
        }
        if let Some(&known) = self.by_pushes.get(&pushes) {
            return known;
        }
        let mut position = Position::default();
        for &(target, below) in &pushes {
            self.push(&mut position, target, below);
        }
        let next = self.close(position);
        self.by_pushes.insert(pushes, next);
        next
    }

    /// Each keyword of a list leads to a state of its own, but these all do the same. With one
    /// standing in for the others, the reductions are made once and not for each keyword.
    fn stand_in(&mut self, id: StateId) -> StateId {
        let state = &self.machine.states[id];
        match state.reductions[..] {
            [only] if state.shifts.is_empty() && state.gotos.is_empty() => {
                let reduction = self.reduction(only);
                *self.stand_ins.entry(reduction).or_insert(id)
            }
            _ => id,
        }
    }

    /// Puts `state` on top of `below`, which it is not on yet.
    fn push(&self, position: &mut Position, state: StateId, below: Link) {
        let fresh = *position.by_state.entry(state).or_insert_with(|| {
            let fresh = position.nodes.push(Node { state, below: Vec::new() });
            position.passed.push(Vec::new());
            for &production in &self.machine.states[state].reductions {
                position.pending.push((Link::Fresh(fresh), self.reduction(production)));
            }
            fresh
        });
        position.nodes[fresh].below.push(below);
        for &reduction in &position.passed[fresh] {
            position.pending.push((below, reduction));
        }
    }

    /// Makes every reduction that is possible at a position.
    fn close(&mut self, mut position: Position) -> OutlookId {
        let states = &self.machine.states;
        let mut done = FxHashSet::default();
        while let Some((link, reduction)) = position.pending.pop() {
            self.steps += 1;
            if reduction.lhs == self.grammar.accept || !done.insert((link, reduction)) {
                continue;
            }
            let Some(pops_left) = reduction.pops_left.checked_sub(1) else {
                let uncovered = match link {
                    Link::Floor(state) => state,
                    Link::Stored(node) => self.nodes[node].state,
                    Link::Fresh(fresh) => position.nodes[fresh].state,
                };
                self.steps += 2;
                self.push(&mut position, states[uncovered].goto(reduction.lhs), link);
                continue;
            };
            let rest = Reduction { pops_left, ..reduction };
            let pending = &mut position.pending;
            match link {
                Link::Floor(state) => {
                    let before = &states[state].predecessors;
                    pending.extend(before.iter().map(|&state| (Link::Floor(state), rest)));
                }
                Link::Stored(node) => {
                    pending.extend(self.nodes[node].below.iter().map(|&below| (below, rest)));
                }
                Link::Fresh(fresh) => {
                    position.passed[fresh].push(rest);
                    pending.extend(position.nodes[fresh].below.iter().map(|&below| (below, rest)));
                }
            }
        }
        let stored = self.store(&position.nodes);
        let shifting = position.nodes.iter().filter(|(_, n)| !states[n.state].shifts.is_empty());
        self.outlook_with(sorted_set(shifting.map(|(fresh, _)| Link::Stored(stored[fresh]))))
    }

    /// Stores the nodes of a position, each after those below it.
    fn store(&mut self, fresh: &IdVec<FreshId, Node>) -> IdVec<FreshId, NodeId> {
        let mut stored = IdVec::filled(None, fresh.len());
        let mut waiting: Vec<_> = fresh.ids().collect();
        loop {
            let count = waiting.len();
            waiting.retain(|&id| {
                self.steps += 3 + 2 * fresh[id].below.len();
                let Some(node) = fresh[id].resolved(&stored) else { return true };
                let entry = self.node_ids.entry(node);
                stored[id] = Some(*entry.or_insert_with_key(|node| self.nodes.push(node.clone())));
                false
            });
            if waiting.len() == count {
                break;
            }
        }
        // The rest are on or above a cycle. They get new numbers, and then their links.
        for (offset, &id) in waiting.iter().enumerate() {
            stored[id] = Some(NodeId::new(self.nodes.len() + offset));
        }
        for &id in &waiting {
            self.nodes.push(fresh[id].resolved(&stored).expect("every node has a number"));
        }
        stored.values().map(|id| id.expect("every node has a number")).collect()
    }

    fn outlook_with(&mut self, tops: Vec<Link>) -> OutlookId {
        *self.outlook_ids.entry(tops).or_insert_with_key(|tops| self.tops.push(tops.clone()))
    }
}

impl Node {
    /// The node without fresh links, if all those below it are stored.
    fn resolved(&self, stored: &IdVec<FreshId, Option<NodeId>>) -> Option<Self> {
        let mut below = Vec::with_capacity(self.below.len());
        for &link in &self.below {
            below.push(match link {
                Link::Fresh(fresh) => Link::Stored(stored[fresh]?),
                older => older,
            });
        }
        Some(Self { state: self.state, below: sorted_set(below) })
    }
}

/// The nodes between one token and the next, while they are made.
#[derive(Default)]
struct Position {
    nodes: IdVec<FreshId, Node>,
    by_state: FxHashMap<StateId, FreshId>,
    /// The reductions that have popped each node. They must also take any later way down from it.
    passed: IdVec<FreshId, Vec<Reduction>>,
    /// Reductions, each with the stacks that it has uncovered so far.
    pending: Vec<(Link, Reduction)>,
}
