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
//!
//! # The order of the search
//!
//! A configuration is ranked by a length, and then by how involved it is.
//!
//! The length is the tokens that its symbols stand for, plus the fewest that complete the costlier
//! of its two stacks. That never overestimates, so a shortest example would come first. But some
//! moves add no token and can be made without end. In `list = opt list "x" | "y"` with an empty
//! `opt`, the parser can push one `opt` after another, and the search would never get past them.
//! Each such move is a *detour*, and [`DETOURS_PER_TOKEN`] of them weigh as much as a token. So an
//! example with a few empty rules is still the shortest, and an endless run falls behind.
//!
//! Other moves are needless. If both parsers begin the same `expr` with `NUM`, they will reduce it
//! in the same way, and might as well read `expr` whole. That is nearly always so, but not when the
//! ambiguity is inside that rule. So the move is allowed, and costs [`ROUNDABOUT`] detours.
//!
//! Among configurations of one length, low stacks and few detours come first: they are the nearest
//! to becoming equal, and they give the simplest trees.

use crate::contexts::Contexts;
use crate::stacks::{StackId, Stacks};
use lalr_core::shortest::Cost;
use lalr_core::{Budget, Choice, Exhausted, IdVec, OneToken, ProductionId, StateId, Symbol, Word};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many moves that add no token weigh as much as one token.
const DETOURS_PER_TOKEN: Cost = 4;
/// The detours of reading a rule symbol by symbol where it could be read whole: two tokens' worth.
const ROUNDABOUT: Cost = 2 * DETOURS_PER_TOKEN;

/// What an example must show.
#[derive(Clone, Copy)]
pub(crate) struct Question {
    pub state: StateId,
    /// With the same choice twice, the search is for one parser alone.
    pub choices: [Choice; 2],
    /// The tokens that follow the point of decision.
    pub word: Word,
}

/// What one parser does after the conflict.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Read(Symbol),
    Reduce(ProductionId),
}

/// One parser's way to a sentence.
pub(crate) struct Run {
    /// At the conflict, from a start state up.
    pub stack: Vec<StateId>,
    pub events: Vec<Event>,
    pub final_stack: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Both parsers have read the word.
    CommonBeginning,
    /// They have also come to the same stack.
    Unified,
}

#[derive(Clone, Copy)]
pub(crate) enum Breadth<'s> {
    Full,
    /// Go on from only so many configurations of one [`Outline`]. That gets much further, but may
    /// miss an example, or the shortest.
    Narrow(usize),
    /// Narrow, and with only these states under the conflict.
    Along(&'s [StateId]),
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
    /// Whether the two have become one, so that the first moves for both.
    united: bool,
}

/// A configuration without the middle of its stacks. The ways to fill that in are what makes the
/// search explode, and they seldom matter.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    bottom: StateId,
    tops: [(StateId, Option<StateId>); 2],
    least_height: usize,
    progress: ([Option<ProductionId>; 2], usize, usize),
}

#[derive(Clone, Copy)]
enum Move {
    Alone(usize, Event),
    Together(Symbol),
    /// One more state under both stacks.
    Lower(StateId),
}

lalr_core::ids! { NodeId; }

struct Node {
    configuration: Configuration,
    /// The tokens of the symbols that are fixed so far.
    tokens: Cost,
    /// The moves that add no token, and yet could be made without end.
    detours: Cost,
    from: Option<(NodeId, Move)>,
}

pub(crate) struct Search<'s, 'a> {
    contexts: &'s mut Contexts<'a>,
    lookahead: &'s mut OneToken<'a>,
    state: StateId,
    choices: [Choice; 2],
    word: Word,
    breadth: Breadth<'s>,
    stacks: Stacks,
    nodes: IdVec<NodeId, Node>,
    queue: BinaryHeap<(Reverse<(Cost, Cost)>, NodeId)>,
    done: FxHashSet<Configuration>,
    outlines: FxHashMap<Outline, usize>,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(
        contexts: &'s mut Contexts<'a>,
        lookahead: &'s mut OneToken<'a>,
        Question { state, choices, word }: Question,
        breadth: Breadth<'s>,
    ) -> Self {
        let mut stacks = Stacks::default();
        let stack = stacks.push(contexts, None, state);
        let mut search = Self {
            contexts,
            lookahead,
            state,
            choices,
            word,
            breadth,
            stacks,
            nodes: IdVec::default(),
            queue: BinaryHeap::new(),
            done: FxHashSet::default(),
            outlines: FxHashMap::default(),
        };
        let owed = choices.map(|choice| match choice {
            Choice::Shift => None,
            Choice::Reduce(production) => Some(production),
        });
        let united = choices[0] == choices[1];
        search.offer(
            Configuration { stacks: [stack; 2], owed, turn: 0, read: 0, united },
            None,
            0,
            0,
        );
        search
    }

    /// `None` if there is no example within the search's breadth.
    pub fn run(&mut self, goal: Goal, budget: &mut Budget) -> Result<Option<[Run; 2]>, Exhausted> {
        while let Some((_, id)) = self.queue.pop() {
            let at = self.nodes[id].configuration;
            if at.read == self.word.len() && (at.united || goal != Goal::Unified) {
                return Ok(Some([0, 1].map(|side| self.replay(id, side))));
            }
            if self.done.insert(at) && self.has_room_for(at) {
                self.expand(id, at);
            }
            budget.spend(4 + std::mem::take(&mut self.contexts.steps))?;
        }
        Ok(None)
    }

    fn has_room_for(&mut self, at: Configuration) -> bool {
        let width = match self.breadth {
            Breadth::Full => return true,
            Breadth::Narrow(width) => width,
            Breadth::Along(_) => 2,
        };
        let stacks = &self.stacks;
        let outline = Outline {
            bottom: stacks.bottom(at.stacks[0]),
            tops: at.stacks.map(|stack| {
                (stacks.top(stack), stacks.pop(stack, 1).map(|below| stacks.top(below)))
            }),
            least_height: stacks.height(at.stacks[0]).min(stacks.height(at.stacks[1])),
            progress: (at.owed, at.turn, at.read),
        };
        let count = self.outlines.entry(outline).or_default();
        *count += 1;
        *count <= width
    }

    fn offer(
        &mut self,
        mut to: Configuration,
        from: Option<(NodeId, Move)>,
        tokens: Cost,
        detours: Cost,
    ) {
        let bound_to_shift = to.read == 0 && self.choices.contains(&Choice::Shift);
        to.united |= to.stacks[0] == to.stacks[1] && to.owed == [None; 2] && !bound_to_shift;
        if to.united {
            to.stacks[1] = to.stacks[0];
            to.owed[1] = None;
            to.turn = 0;
        }
        self.contexts.steps += 2;
        if self.done.contains(&to) {
            return;
        }
        let parent = from.map(|(id, _)| &self.nodes[id]);
        let tokens = tokens.saturating_add(parent.map_or(0, |parent| parent.tokens));
        let detours = detours + parent.map_or(0, |parent| parent.detours);
        let [first, second] = to.stacks.map(|stack| self.stacks.missing(stack));
        let heights = (self.stacks.height(to.stacks[0]) + self.stacks.height(to.stacks[1])) as Cost;
        let length =
            tokens.saturating_add(first.max(second)).saturating_add(detours / DETOURS_PER_TOKEN);
        let priority = (length, heights + detours);
        let id = self.nodes.push(Node { configuration: to, tokens, detours, from });
        self.queue.push((Reverse(priority), id));
    }

    fn expand(&mut self, id: NodeId, at: Configuration) {
        if let Some(side) = (0..2).find(|&side| at.owed[side].is_some()) {
            return self.reduce(id, at, side);
        }
        let Contexts { grammar, machine, .. } = *self.contexts;
        for side in at.turn..if at.united { 1 } else { 2 } {
            if at.read == 0 && self.choices[side] == Choice::Shift {
                continue;
            }
            let top = self.stacks.top(at.stacks[side]);
            let mut next = Configuration { turn: side, ..at };
            for &production in &machine.states[top].reductions {
                let lalr_core::Production { lhs, rhs, .. } = &grammar.productions[production];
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
        rule: lalr_core::NonterminalId,
    ) -> bool {
        at.read == self.word.len()
            || self.lookahead.of_goto(state, rule).contains(self.word.at(at.read))
    }

    /// Makes the reduction that `side` owes, or first finds out one more state of the stack.
    fn reduce(&mut self, id: NodeId, mut at: Configuration, side: usize) {
        let Contexts { grammar, machine, .. } = *self.contexts;
        let production = at.owed[side].expect("a reduction is owed");
        let lalr_core::Production { lhs, rhs, .. } = &grammar.productions[production];
        if let Some(base) = self.stacks.pop(at.stacks[side], rhs.len()) {
            let uncovered = self.stacks.top(base);
            if self.may_precede_word(at, uncovered, *lhs) {
                let target = machine.states[uncovered].goto(*lhs);
                at.stacks[side] = self.stacks.push(self.contexts, Some(base), target);
                at.owed[side] = None;
                self.offer(at, Some((id, Move::Alone(side, Event::Reduce(production)))), 0, 0);
            }
            return;
        }
        let bottom = &machine.states[self.stacks.bottom(at.stacks[side])];
        let cost = bottom.accessing_symbol(grammar).map_or(0, |s| self.contexts.shortest.cost(s));
        for &before in &bottom.predecessors {
            if matches!(self.breadth, Breadth::Along(states) if !states.contains(&before)) {
                continue;
            }
            let stacks = at.stacks.map(|stack| self.stacks.lowered(self.contexts, stack, before));
            let step = Some((id, Move::Lower(before)));
            self.offer(Configuration { stacks, ..at }, step, cost, Cost::from(cost == 0));
        }
    }

    fn read(&mut self, id: NodeId, at: Configuration) {
        let Contexts { grammar, machine, .. } = *self.contexts;
        let [first, second] = at.stacks.map(|stack| &machine.states[self.stacks.top(stack)]);
        let in_word = at.read < self.word.len();
        let symbols: Vec<Symbol> = match in_word {
            true => vec![Symbol::Terminal(self.word.at(at.read))],
            false => first.transitions().map(|transition| transition.0).collect(),
        };
        self.contexts.steps += symbols.len();
        for symbol in symbols {
            let (Some(a), Some(b)) = (first.successor(symbol), second.successor(symbol)) else {
                continue;
            };
            // If both start the same rule with this symbol, they might as well read that rule whole.
            let predicted =
                || machine.states[a].kernel.iter().all(|&item| grammar.items[item].dot == 1);
            let continues = |state: &lalr_core::State| {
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
                united: at.united,
            };
            let detours = if roundabout { ROUNDABOUT } else { Cost::from(cost == 0) };
            self.offer(next, Some((id, Move::Together(symbol))), cost, detours);
        }
    }

    fn replay(&self, last: NodeId, side: usize) -> Run {
        let stacks = self.nodes[last].configuration.stacks;
        let longer =
            stacks.into_iter().max_by_key(|&stack| self.stacks.missing(stack)).expect("two");
        let mut stack = self.stacks.best_base(self.contexts, longer);
        stack.pop();
        let final_stack = [&stack[..], &self.stacks.states(stacks[side])].concat();
        let mut events = Vec::new();
        for (from, step) in
            std::iter::successors(self.nodes[last].from, |step| self.nodes[step.0].from)
        {
            match step {
                Move::Alone(who, _) if who != side && !self.nodes[from].configuration.united => {}
                Move::Alone(_, event) => events.push(event),
                Move::Together(symbol) => events.push(Event::Read(symbol)),
                Move::Lower(state) => stack.push(state),
            }
        }
        stack.push(self.state);
        events.reverse();
        Run { stack, events, final_stack }
    }
}
