//! FIRST_k on the LR(0) machine: Kristensen and Madsen's section 6.3.
//!
//! Start the nondeterministic LR(0) parser in a state `R` with an empty stack, and feed it a word.
//! It can read the word and then `t` exactly when both begin the rest `ψ` of a kernel item of `R`;
//! and it tries to pop `R` exactly when some `ψ` derives the word, which the paper marks `#[item]`.
//!
//! The paper collects the stacks in a tree and checks it for circularity and endless growth. We
//! share the nodes of one state at one position, which makes the tree a graph where both are mere
//! cycles. And we follow one given word, not all of them.

use super::Word;
use crate::{Grammar, Id, IdVec, ItemId, Machine, StateId, TerminalSet, sorted_set};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Where the parser can be after a word.
pub struct Progress {
    /// The terminals that it can read next without popping its first state.
    pub next: TerminalSet,
    /// The kernel items of the first state whose rest derives the word.
    pub finished: Vec<ItemId>,
}

pub struct Simulator<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    known: FxHashMap<(StateId, Word), Rc<Progress>>,
    pub steps: usize,
}

crate::ids! { NodeId; }

const ROOT: NodeId = NodeId(0);

/// The stacks of all runs.
#[derive(Default)]
struct Stacks {
    nodes: IdVec<NodeId, Node>,
    /// The nodes at the present position, by state.
    tops: FxHashMap<StateId, NodeId>,
}

struct Node {
    state: StateId,
    below: Vec<NodeId>,
}

impl Stacks {
    /// Puts `state` on top of `below`. Returns whether that gave an older node a new way down.
    fn push(&mut self, state: StateId, below: Option<NodeId>) -> bool {
        if let Some(&top) = self.tops.get(&state) {
            let new = below.filter(|below| !self.nodes[top].below.contains(below));
            self.nodes[top].below.extend(new);
            return new.is_some();
        }
        let top = self.nodes.push(Node { state, below: below.into_iter().collect() });
        self.tops.insert(state, top);
        false
    }
}

impl<'a> Simulator<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        Self { grammar, machine, known: FxHashMap::default(), steps: 0 }
    }

    /// The progress from `state` on each of the prefixes of `word`, shortest first, while it can be read.
    pub fn read_prefixes(&mut self, state: StateId, word: Word) -> Vec<Rc<Progress>> {
        let mut prefixes: Vec<Rc<Progress>> = Vec::new();
        for length in 0..=word.len() {
            if prefixes.last().is_some_and(|shorter| !shorter.next.contains(word.at(length - 1))) {
                break;
            }
            let key = (state, word.take(length));
            if !self.known.contains_key(&key) {
                let progress = Rc::new(self.run(state, key.1));
                self.known.insert(key, progress);
            }
            self.steps += 1 + self.known[&key].finished.len();
            prefixes.push(Rc::clone(&self.known[&key]));
        }
        prefixes
    }

    fn run(&mut self, start: StateId, word: Word) -> Progress {
        let states = &self.machine.states;
        let mut stacks = Stacks::default();
        stacks.push(start, None);
        let mut first_top = 0;
        let mut finished = self.reduce_all(&mut stacks, first_top);
        for position in 0..word.len() {
            let tops = first_top..stacks.nodes.len();
            first_top = tops.end;
            stacks.tops.clear();
            for top in tops.map(NodeId::new) {
                if let Some(target) = states[stacks.nodes[top].state].shift(word.at(position)) {
                    stacks.push(target, Some(top));
                }
            }
            finished = self.reduce_all(&mut stacks, first_top);
        }
        let mut next = TerminalSet::new(self.grammar.terminals.len());
        for top in stacks.nodes.values().skip(first_top) {
            self.steps += states[top.state].shifts.len() / 16;
            states[top.state].shifts.iter().for_each(|shift| next.insert(shift.0));
        }
        Progress { next, finished }
    }

    /// Makes every reduction that the tops allow. Returns the items that would pop the root.
    fn reduce_all(&mut self, stacks: &mut Stacks, first_top: usize) -> Vec<ItemId> {
        let grammar = self.grammar;
        let states = &self.machine.states;
        loop {
            let mut finished = Vec::new();
            let mut again = false;
            let mut top = first_top;
            while top < stacks.nodes.len() {
                for &production in &states[stacks.nodes[NodeId::new(top)].state].reductions {
                    let mut item = grammar.last_item(production);
                    let mut uncovered = vec![NodeId::new(top)];
                    while grammar.items[item].dot > 0 && !uncovered.is_empty() {
                        self.steps += 2 * uncovered.len();
                        if uncovered[0] == ROOT {
                            finished.push(item);
                        }
                        let below = uncovered.iter().flat_map(|&node| &stacks.nodes[node].below);
                        uncovered = sorted_set(below.copied());
                        item = item.retreated();
                    }
                    let lhs = grammar.items[item].lhs;
                    self.steps += uncovered.len();
                    for node in uncovered.into_iter().filter(|_| lhs != grammar.accept) {
                        again |=
                            stacks.push(states[stacks.nodes[node].state].goto(lhs), Some(node));
                    }
                }
                self.steps += 1;
                top += 1;
            }
            if !again {
                return sorted_set(finished);
            }
        }
    }
}
