//! The search for an example of a conflict.
//!
//! As in Isradisaikul and Myers (*Finding Counterexamples from Parsing Conflicts*, PLDI 2015), two
//! copies of the parser start at the conflict, take one choice each, and then read the same symbols.
//! The stack under them is unknown, and is filled in from the machine's predecessors when a
//! reduction reaches into it. Once both have read the conflict's token they have a common
//! beginning. If their stacks then become equal, any ending gives one sentence with two trees.
//!
//! We depart from the paper in that the copies run on states, not items, so there are no production
//! steps; and the search is A*, ordered by the length of the shortest whole sentence still possible.

use super::contexts::Contexts;
use super::shortest::Cost;
use super::stacks::{StackId, Stacks};
use crate::{Choice, IdVec, OneToken, ProductionId, StateId, Symbol, Word};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What one parser does after the conflict.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Read(Symbol),
    Reduce(ProductionId),
}

/// One parser's way to a sentence.
pub(super) struct Run {
    /// At the conflict, from a start state up.
    pub stack: Vec<StateId>,
    pub events: Vec<Event>,
    pub final_stack: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Both parsers have read the word.
    CommonBeginning,
    /// They have also come to the same stack.
    Unified,
}

/// How a search weighs what it has done against what is left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Shortest,
    /// Towards stacks that are low and alike. It gets much further, to examples that may be longer.
    Greedy,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    stacks: [StackId; 2],
    /// A reduction that each parser has chosen and not yet made.
    owed: [Option<ProductionId>; 2],
    /// The parser that may reduce. Between two reads the first goes first, to avoid permutations.
    turn: usize,
    /// How much of the word both have read.
    read: usize,
}

#[derive(Clone, Copy)]
enum Move {
    Alone(usize, Event),
    Together(Symbol),
    /// One more state under both stacks.
    Lower(StateId),
}

crate::ids! { NodeId; }

struct Node {
    configuration: Configuration,
    /// The tokens of the symbols that are fixed so far.
    tokens: Cost,
    /// The moves that add no token, and yet could be made without end.
    detours: Cost,
    from: Option<(NodeId, Move)>,
}

pub(super) struct Search<'s, 'a> {
    contexts: &'s mut Contexts<'a>,
    lookahead: &'s mut OneToken<'a>,
    state: StateId,
    choices: [Choice; 2],
    word: Word,
    order: Order,
    stacks: Stacks,
    nodes: IdVec<NodeId, Node>,
    queue: BinaryHeap<(Reverse<(Cost, Cost)>, NodeId)>,
    done: FxHashSet<Configuration>,
    pub steps: usize,
}

impl<'s, 'a> Search<'s, 'a> {
    /// With the same choice twice, the search is for one parser alone.
    pub fn new(
        contexts: &'s mut Contexts<'a>,
        lookahead: &'s mut OneToken<'a>,
        (state, choices, word): (StateId, [Choice; 2], Word),
        order: Order,
    ) -> Self {
        let mut stacks = Stacks::default();
        let stack = stacks.push(contexts, None, state);
        let (nodes, queue, done) = Default::default();
        let mut search = Self {
            contexts,
            lookahead,
            state,
            choices,
            word,
            order,
            stacks,
            nodes,
            queue,
            done,
            steps: 0,
        };
        let owed = choices.map(|choice| match choice {
            Choice::Shift => None,
            Choice::Reduce(production) => Some(production),
        });
        search.offer(Configuration { stacks: [stack; 2], owed, turn: 0, read: 0 }, None, 0, 0);
        search
    }

    pub fn run(&mut self, goal: Goal, max_steps: usize) -> Option<[Run; 2]> {
        while let Some((_, id)) = self.queue.pop().filter(|_| self.steps < max_steps) {
            let at = self.nodes[id].configuration;
            if at.read == self.word.len() && (goal != Goal::Unified || at.stacks[0] == at.stacks[1])
            {
                return Some([0, 1].map(|side| self.replay(id, side)));
            }
            if self.done.insert(at) {
                self.expand(id, at);
            }
        }
        None
    }

    fn offer(
        &mut self,
        mut to: Configuration,
        from: Option<(NodeId, Move)>,
        tokens: Cost,
        detours: Cost,
    ) {
        if self.choices[0] == self.choices[1] {
            (to.stacks[1], to.owed[1], to.turn) = (to.stacks[0], None, 0);
        }
        self.steps += 1;
        if self.done.contains(&to) {
            return;
        }
        let (so_far, detours_so_far) =
            from.map_or((0, 0), |(id, _)| (self.nodes[id].tokens, self.nodes[id].detours));
        let (tokens, detours) = (tokens.saturating_add(so_far), detours + detours_so_far);
        let [first, second] = to.stacks.map(|stack| self.stacks.missing(stack));
        let heights = (self.stacks.height(to.stacks[0]) + self.stacks.height(to.stacks[1])) as Cost;
        let length = tokens.saturating_add(first.max(second)).saturating_add(detours / 4);
        let priority = match self.order {
            Order::Shortest => (length, heights + detours),
            Order::Greedy => (length.saturating_add(2 * heights).saturating_add(detours), heights),
        };
        let id = self.nodes.push(Node { configuration: to, tokens, detours, from });
        self.queue.push((Reverse(priority), id));
    }

    fn expand(&mut self, id: NodeId, at: Configuration) {
        if let Some(side) = (0..2).find(|&side| at.owed[side].is_some()) {
            return self.reduce(id, at, side);
        }
        let (grammar, machine) = (self.contexts.grammar, self.contexts.machine);
        for side in at.turn..if self.choices[0] == self.choices[1] { 1 } else { 2 } {
            if at.read == 0 && self.choices[side] == Choice::Shift {
                continue;
            }
            let (top, mut next) =
                (self.stacks.top(at.stacks[side]), Configuration { turn: side, ..at });
            for &production in &machine.states[top].reductions {
                let crate::Production { lhs, rhs, .. } = &grammar.productions[production];
                if !rhs.is_empty() && *lhs != grammar.accept {
                    next.owed[side] = Some(production);
                    self.reduce(id, next, side);
                }
            }
            next.owed[side] = None;
            for &(rule, target) in
                machine.states[top].gotos.iter().filter(|goto| grammar.nullable[goto.0])
            {
                if self.may_precede_word(at, top, rule) {
                    next.stacks[side] =
                        self.stacks.push(self.contexts, Some(at.stacks[side]), target);
                    let step = Move::Alone(side, Event::Read(Symbol::Nonterminal(rule)));
                    self.offer(next, Some((id, step)), 0, 1);
                }
            }
        }
        self.read(id, at);
    }

    fn may_precede_word(
        &mut self,
        at: Configuration,
        state: StateId,
        rule: crate::NonterminalId,
    ) -> bool {
        at.read == self.word.len()
            || self.lookahead.of_goto(state, rule).contains(self.word.at(at.read))
    }

    /// Makes the reduction that `side` owes, or first finds out one more state of the stack.
    fn reduce(&mut self, id: NodeId, mut at: Configuration, side: usize) {
        let (grammar, machine) = (self.contexts.grammar, self.contexts.machine);
        let production = at.owed[side].expect("a reduction is owed");
        let crate::Production { lhs, rhs, .. } = &grammar.productions[production];
        if let Some(base) = self.stacks.pop(at.stacks[side], rhs.len()) {
            let uncovered = self.stacks.top(base);
            if self.may_precede_word(at, uncovered, *lhs) {
                let target = machine.states[uncovered].goto(*lhs);
                (at.stacks[side], at.owed[side]) =
                    (self.stacks.push(self.contexts, Some(base), target), None);
                self.offer(at, Some((id, Move::Alone(side, Event::Reduce(production)))), 0, 0);
            }
            return;
        }
        let bottom = &machine.states[self.stacks.states(at.stacks[side])[0]];
        let cost = bottom.accessing_symbol(grammar).map_or(0, |s| self.contexts.shortest.cost(s));
        for &before in &bottom.predecessors {
            let stacks = at.stacks.map(|stack| self.stacks.lowered(self.contexts, stack, before));
            self.steps += self.stacks.height(stacks[0]);
            let step = Some((id, Move::Lower(before)));
            self.offer(Configuration { stacks, ..at }, step, cost, Cost::from(cost == 0));
        }
    }

    fn read(&mut self, id: NodeId, at: Configuration) {
        let (grammar, machine) = (self.contexts.grammar, self.contexts.machine);
        let [first, second] = at.stacks.map(|stack| &machine.states[self.stacks.top(stack)]);
        let in_word = at.read < self.word.len();
        let symbols: Vec<Symbol> = match in_word {
            true => vec![Symbol::Terminal(self.word.at(at.read))],
            false => first.transitions().map(|transition| transition.0).collect(),
        };
        self.steps += symbols.len() / 8;
        for symbol in symbols {
            let (Some(a), Some(b)) = (first.successor(symbol), second.successor(symbol)) else {
                continue;
            };
            // If both start the same rule with this symbol, they might as well read that rule whole.
            let predicted =
                || machine.states[a].kernel.iter().all(|&item| grammar.items[item].dot == 1);
            let continues = |state: &crate::State| {
                state.kernel.iter().any(|&i| grammar.items[i].next == Some(symbol))
            };
            let roundabout =
                !in_word && a == b && predicted() && !continues(first) && !continues(second);
            let cost = self.contexts.shortest.cost(symbol);
            let stacks = [(0, a), (1, b)]
                .map(|(side, to)| self.stacks.push(self.contexts, Some(at.stacks[side]), to));
            let next = Configuration {
                stacks,
                owed: [None; 2],
                turn: 0,
                read: at.read + usize::from(in_word),
            };
            let detours = if roundabout { 8 } else { Cost::from(cost == 0) };
            self.offer(next, Some((id, Move::Together(symbol))), cost, detours);
        }
    }

    fn replay(&self, last: NodeId, side: usize) -> Run {
        let mover = if self.choices[0] == self.choices[1] { 0 } else { side };
        let stacks = self.nodes[last].configuration.stacks;
        let longer =
            stacks.into_iter().max_by_key(|&stack| self.stacks.missing(stack)).expect("two");
        let mut stack = self.stacks.best_base(self.contexts, longer);
        stack.pop();
        let final_stack = [&stack[..], &self.stacks.states(stacks[side])].concat();
        let mut events = Vec::new();
        for (_, step) in
            std::iter::successors(self.nodes[last].from, |step| self.nodes[step.0].from)
        {
            match step {
                Move::Alone(who, event) => events.extend((who == mover).then_some(event)),
                Move::Together(symbol) => events.push(Event::Read(symbol)),
                Move::Lower(state) => stack.push(state),
            }
        }
        stack.push(self.state);
        events.reverse();
        Run { stack, events, final_stack }
    }
}
