//! From lookaheads to what each state does on each token.
//!
//! Only states that LR(0) cannot decide are given lookahead. Where one token and precedence leave
//! several choices, a decision tree grows along the prefixes on which they still collide.

use crate::forest::{Forest, ForkId, Growth, Reach, Root, Tree};
use crate::limits::{LOOKAHEAD_STEPS, LOOKAHEAD_STEPS_PER_CONFLICT};
use crate::lookahead::{Choice, Lookahead, Word};
use crate::{Budget, DecisionId, Exhausted, Grammar, Id, IdVec, Machine, ProductionId, StateId};
use crate::{State, TerminalId, TerminalSet, precedence};
use bit_set::BitSet;
use rustc_hash::FxHashMap;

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
    /// Words on which the choices still collide: at least one, unless the search ran out first.
    pub witnesses: Result<Vec<Word>, Exhausted>,
}

impl Conflict {
    pub fn root(&self) -> Root<'_> {
        Root { state: self.state, token: self.token, choices: &self.choices }
    }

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
    /// The choices that the action makes, on some tokens to come.
    made: Vec<Choice>,
}

impl Contest {
    /// Whether the parser makes this choice, on some tokens to come.
    pub fn makes(&self, choice: Choice) -> bool {
        self.made.contains(&choice)
    }
}

#[derive(Clone, Debug)]
pub struct Decisions {
    /// A set for each reduction of the states that need lookahead, before precedence.
    pub lookaheads: IdVec<StateId, Vec<TerminalSet>>,
    /// Sorted by token.
    pub contests: IdVec<StateId, Vec<Contest>>,
    /// The branches of each node, sorted by token. There is at least one. Nodes are shared, so a
    /// walk that does not remember where it has been can take exponential time.
    pub trees: IdVec<DecisionId, Vec<(TerminalId, Action)>>,
    /// Settled in `contests` as yacc would.
    pub conflicts: Vec<Conflict>,
    /// The most tokens that any decision looks at.
    pub depth: usize,
    pub used_levels: BitSet,
}

impl Decisions {
    pub fn new(grammar: &Grammar, machine: &Machine, method: &mut dyn Lookahead, k: usize) -> Self {
        let reach = Reach { tokens: k, witnesses: 1 };
        Self::within(grammar, machine, method, reach, &mut Budget::unlimited())
    }

    /// The first token is always decided, whatever that costs: it takes polynomial time.
    pub(crate) fn within(
        grammar: &Grammar,
        machine: &Machine,
        method: &mut dyn Lookahead,
        reach: Reach,
        budget: &mut Budget,
    ) -> Self {
        let steps_before = method.steps();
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
        budget.charge(method.steps() - steps_before + decisions.contest_steps());
        budget.lend(LOOKAHEAD_STEPS, |budget| {
            let mut deepener = Deepener {
                grammar,
                machine,
                method,
                decisions: &mut decisions,
                forest: Forest::default(),
                planted: FxHashMap::default(),
            };
            // Two tokens first, so that hopeless conflicts cannot use up the steps of easy ones.
            if reach.tokens > 2 {
                deepener.deepen_all(Reach { tokens: 2, witnesses: 1 }, budget);
            }
            if reach.tokens > 1 {
                deepener.deepen_all(reach, budget);
            }
        });
        decisions
    }

    /// What it costs to apply precedence to every contest.
    pub fn contest_steps(&self) -> usize {
        self.contests.values().flatten().map(|contest| 1 + contest.choices.len()).sum()
    }

    pub fn contest(&self, state: StateId, token: TerminalId) -> Option<&Contest> {
        Some(&self.contests[state][self.contest_index(state, token)?])
    }

    fn contest_index(&self, state: StateId, token: TerminalId) -> Option<usize> {
        self.contests[state].binary_search_by_key(&token.0, |contest| contest.token.0).ok()
    }

    /// Whether `nonassoc` has made the conflict's token an error, which no lookahead changes.
    pub fn is_forbidden(&self, conflict: &Conflict) -> bool {
        self.contest(conflict.state, conflict.token).is_some_and(|c| c.action == Action::Forbid)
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
            let made = Vec::from_iter(remaining.winner());
            self.contests[id].push(Contest { token, choices, action, made });
            if remaining.choices.len() > 1 {
                let witnesses = Ok(vec![Word::EMPTY.then(token)]);
                let choices = remaining.choices;
                self.conflicts.push(Conflict { state: id, token, choices, witnesses });
            }
        }
        self.lookaheads[id] = sets;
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

/// Replaces conflicts by decision trees.
struct Deepener<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    method: &'a mut dyn Lookahead,
    decisions: &'a mut Decisions,
    forest: Forest,
    /// The forks that are in the decisions. One with a shift under it is there once for each state
    /// that the shift leads to.
    planted: FxHashMap<(ForkId, Option<StateId>), DecisionId>,
}

impl Deepener<'_> {
    fn deepen_all(&mut self, reach: Reach, budget: &mut Budget) {
        for mut conflict in std::mem::take(&mut self.decisions.conflicts) {
            if self.decisions.is_forbidden(&conflict) {
                self.decisions.conflicts.push(conflict);
                continue;
            }
            let growth = budget.lend(LOOKAHEAD_STEPS_PER_CONFLICT, |part| {
                self.forest.grow(self.grammar, self.method, conflict.root(), reach, part)
            });
            conflict.witnesses = match growth {
                Ok(Growth::Settled(tree)) => {
                    self.settle(conflict, tree, budget);
                    continue;
                }
                Ok(Growth::Collides(words)) => Ok(words),
                Err(Exhausted) => Err(Exhausted),
            };
            self.decisions.conflicts.push(conflict);
        }
    }

    fn settle(&mut self, conflict: Conflict, tree: Tree, budget: &mut Budget) {
        let Conflict { state, token, choices, .. } = conflict;
        let shift = self.machine.states[state].shift(token);
        let action = self.plant(tree, shift, budget);
        let decisions = &mut *self.decisions;
        decisions.depth = decisions.depth.max(1 + self.forest.height(tree));
        let index = decisions.contest_index(state, token).expect("a conflict is a contest");
        let contest = &mut decisions.contests[state][index];
        contest.action = action;
        // Each choice is right for some input, so each has a leaf.
        contest.made = choices;
    }

    /// The action for a tree whose shift leads to the state `shift`.
    fn plant(&mut self, tree: Tree, shift: Option<StateId>, budget: &mut Budget) -> Action {
        let fork = match tree {
            Tree::Leaf(Choice::Shift) => return Action::Shift(shift.expect("the state shifts")),
            Tree::Leaf(Choice::Reduce(production)) => return Action::Reduce(production),
            Tree::Fork(fork) => fork,
        };
        let key = (fork, shift.filter(|_| self.forest.forks[fork].shifts));
        if let Some(&known) = self.planted.get(&key) {
            return Action::Peek(known);
        }
        let mut branches = Vec::new();
        for (token, then) in self.forest.forks[fork].branches.clone() {
            branches.push((token, self.plant(then, shift, budget)));
        }
        budget.charge(branches.len());
        let decision = self.decisions.trees.push(branches);
        self.planted.insert(key, decision);
        Action::Peek(decision)
    }
}
