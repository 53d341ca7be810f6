//! From lookaheads to what each state does on each token.
//!
//! Only states that LR(0) cannot decide are given lookahead. Where one token and precedence leave
//! several choices, a decision tree grows along the prefixes on which they still collide.

use crate::lookahead::{Choice, Lookahead, Word};
use crate::{DecisionId, Grammar, Id, IdVec, Machine, ProductionId, StateId, TerminalId};
use crate::{State, TerminalSet, precedence};
use bit_set::BitSet;

/// The steps that deeper lookahead may take for one conflict, and for all of them.
const STEPS_PER_CONFLICT: usize = 1_000_000;
const STEPS_PER_GRAMMAR: usize = 3_000_000;
/// Branches are dear, since they end up in the tables.
const STEPS_PER_BRANCH: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    /// Look at one more token.
    Peek(DecisionId),
    /// An error that `nonassoc` asks for.
    Forbid,
}

/// A state and a token with more than one choice left.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: StateId,
    pub token: TerminalId,
    /// Sorted, so the first is the one that yacc takes.
    pub choices: Vec<Choice>,
    /// The tokens on which the choices still collide. `None` if the budget ran out first.
    pub witness: Option<Word>,
}

impl Conflict {
    pub fn has_shift(&self) -> bool {
        self.choices[0] == Choice::Shift
    }

    pub fn reductions(&self) -> impl Iterator<Item = ProductionId> {
        self.choices.iter().filter_map(|&choice| match choice {
            Choice::Shift => None,
            Choice::Reduce(production) => Some(production),
        })
    }
}

/// Conflicts as Bison counts them: per state and token, one for a shift against any reductions,
/// and one for each reduction after the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

/// A token on which a state had several choices before precedence.
#[derive(Clone, Debug)]
pub struct Contest {
    pub token: TerminalId,
    pub choices: Vec<Choice>,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub struct Decisions {
    /// A set for each reduction of the states that need lookahead, before precedence.
    pub lookaheads: IdVec<StateId, Vec<TerminalSet>>,
    pub contests: IdVec<StateId, Vec<Contest>>,
    /// The branches of each node, sorted by token. There is at least one.
    pub trees: IdVec<DecisionId, Vec<(TerminalId, Action)>>,
    /// Settled in `contests` as yacc would.
    pub conflicts: Vec<Conflict>,
    /// The most tokens that any decision looks at.
    pub depth: usize,
    pub used_levels: BitSet,
}

impl Decisions {
    pub fn new(grammar: &Grammar, machine: &Machine, method: &mut dyn Lookahead, k: usize) -> Self {
        let mut decisions = Self {
            lookaheads: IdVec::filled(Vec::new(), machine.states.len()),
            contests: IdVec::filled(Vec::new(), machine.states.len()),
            trees: IdVec::default(),
            conflicts: Vec::new(),
            depth: 1,
            used_levels: BitSet::new(),
        };
        for (id, state) in machine.states.iter() {
            if state.needs_lookahead() && !state.accepts(grammar) {
                decisions.decide_state(grammar, machine, method, id);
            }
        }
        // Two tokens first, so that hopeless conflicts cannot use up the budget of the easy ones.
        let mut spent = 0;
        for limit in crate::sorted_set([k.min(2), k]).into_iter().filter(|&limit| limit > 1) {
            for conflict in std::mem::take(&mut decisions.conflicts) {
                let allowed = STEPS_PER_CONFLICT.min(STEPS_PER_GRAMMAR.saturating_sub(spent));
                spent += decisions.deepen(grammar, machine, method, conflict, limit, allowed);
            }
        }
        decisions
    }

    pub fn counts(&self) -> ConflictCounts {
        ConflictCounts {
            shift_reduce: self.conflicts.iter().filter(|conflict| conflict.has_shift()).count(),
            reduce_reduce: self.conflicts.iter().map(|c| c.reductions().count() - 1).sum(),
        }
    }

    /// The actions of a state, sorted by token. Empty if it reduces whatever comes.
    pub fn row(&self, machine: &Machine, id: StateId) -> Vec<(TerminalId, Action)> {
        let state = &machine.states[id];
        let contests = self.contests[id].iter().map(|contest| (contest.token, contest.action));
        let mut row: Vec<_> = contests.collect();
        row.extend(state.shifts.iter().map(|&(token, target)| (token, Action::Shift(target))));
        if self.lookaheads[id].is_empty() {
            return row;
        }
        for (set, &production) in self.lookaheads[id].iter().zip(&state.reductions) {
            row.extend(set.iter().map(|token| (token, Action::Reduce(production))));
        }
        // The sort is stable, so a contest's action is the one that stays.
        row.sort_by_key(|cell| cell.0);
        row.dedup_by_key(|cell| cell.0);
        row
    }

    /// Calls `visit` on the actions in which `action` ends, whatever tokens follow.
    pub fn leaves(&self, action: Action, visit: &mut impl FnMut(Action)) {
        match action {
            Action::Peek(node) => self.trees[node].iter().for_each(|b| self.leaves(b.1, visit)),
            leaf => visit(leaf),
        }
    }

    fn decide_state(
        &mut self,
        grammar: &Grammar,
        machine: &Machine,
        method: &mut dyn Lookahead,
        id: StateId,
    ) {
        let state = &machine.states[id];
        let reductions = state.reductions.iter().map(|&production| Choice::Reduce(production));
        let sets: Vec<_> = reductions.clone().map(|r| method.after(id, r, Word::EMPTY)).collect();
        let mut taken = TerminalSet::new(grammar.terminals.len());
        let mut contested = taken.clone();
        state.shifts.iter().for_each(|shift| taken.insert(shift.0));
        for set in &sets {
            contested.add_common(&taken, set);
            taken.union_with(set);
        }
        for token in contested.iter() {
            let wanting = reductions.clone().zip(&sets).filter(|(_, set)| set.contains(token));
            let shift = state.shift(token).map(|_| Choice::Shift);
            let choices: Vec<_> = shift.into_iter().chain(wanting.map(|pair| pair.0)).collect();
            let remaining = precedence::apply(grammar, token, &choices);
            self.used_levels.extend(remaining.levels.iter().map(|level| level.index()));
            let action = remaining.winner().map_or(Action::Forbid, |c| c.action(state, token));
            self.contests[id].push(Contest { token, choices, action });
            if remaining.choices.len() > 1 {
                let (choices, witness) = (remaining.choices, Some(Word::EMPTY.then(token)));
                self.conflicts.push(Conflict { state: id, token, choices, witness });
            }
        }
        self.lookaheads[id] = sets;
    }

    /// Replaces a conflict by a tree of at most `limit` tokens, or keeps it. Returns the steps.
    fn deepen(
        &mut self,
        grammar: &Grammar,
        machine: &Machine,
        method: &mut dyn Lookahead,
        mut conflict: Conflict,
        limit: usize,
        allowed: usize,
    ) -> usize {
        let Conflict { state, token, .. } = conflict;
        let contests = &mut self.contests[state];
        let contest = contests.iter_mut().find(|c| c.token == token).expect("it was contested");
        if contest.action == Action::Forbid {
            self.conflicts.push(conflict);
            return 0;
        }
        let (nodes_before, steps_before) = (self.trees.len(), method.steps());
        let mut grower = Grower {
            grammar,
            machine,
            method,
            trees: &mut self.trees,
            state,
            limit,
            deadline: steps_before + allowed,
            branches: 0,
            depth: 1,
        };
        let outcome = grower.grow(Word::EMPTY.then(token), &conflict.choices);
        let (depth, steps) = (grower.depth, grower.steps() - steps_before);
        match outcome {
            Ok(action) => (contest.action, self.depth) = (action, self.depth.max(depth)),
            Err(witness) => {
                self.trees.truncate(nodes_before);
                conflict.witness = witness;
                self.conflicts.push(conflict);
            }
        }
        steps
    }
}

impl Choice {
    /// What making this choice on `token` comes to.
    pub fn action(self, state: &State, token: TerminalId) -> Action {
        match self {
            Self::Shift => Action::Shift(state.shift(token).expect("the state shifts the token")),
            Self::Reduce(production) => Action::Reduce(production),
        }
    }
}

struct Grower<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    method: &'a mut dyn Lookahead,
    trees: &'a mut IdVec<DecisionId, Vec<(TerminalId, Action)>>,
    state: StateId,
    limit: usize,
    deadline: usize,
    branches: usize,
    depth: usize,
}

impl Grower<'_> {
    fn steps(&self) -> usize {
        self.method.steps() + STEPS_PER_BRANCH * self.branches
    }

    /// Depth first, so that a conflict that no tree settles shows after few steps.
    fn grow(&mut self, seen: Word, choices: &[Choice]) -> Result<Action, Option<Word>> {
        if let [only] = choices {
            self.depth = self.depth.max(seen.len());
            return Ok(only.action(&self.machine.states[self.state], seen.at(0)));
        }
        if seen.len() == self.limit || seen.at(seen.len() - 1) == TerminalId::END {
            return Err(Some(seen));
        }
        if self.steps() >= self.deadline {
            return Err(None);
        }
        let sets: Vec<_> =
            choices.iter().map(|&c| self.method.after(self.state, c, seen)).collect();
        let mut tokens = TerminalSet::new(self.grammar.terminals.len());
        sets.iter().for_each(|set| tokens.union_with(set));
        let mut branches = Vec::new();
        for token in tokens.iter() {
            self.branches += 1;
            let wanting = choices.iter().zip(&sets).filter(|(_, set)| set.contains(token));
            let wanting: Vec<_> = wanting.map(|pair| *pair.0).collect();
            branches.push((token, self.grow(seen.then(token), &wanting)?));
        }
        Ok(Action::Peek(self.trees.push(branches)))
    }
}
