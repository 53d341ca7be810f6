//! The machine of a grammar and its decisions, split and deepened as the options allow.

use crate::split::{self, Inadequacy};
use crate::{
    Action, Choice, Contest, Decisions, DoneSet, Grammar, Id, Machine, StateId, TooLarge, graph,
    sorted_set,
};
use bit_set::BitSet;
use rustc_hash::FxHashSet;

/// How much of a machine may be rebuilt in all, counted in states, in search of an LR(k) one.
const REFINEMENT_BUDGET: usize = 20_000;

type Makes<'a> = &'a dyn Fn(&Contest, Choice) -> bool;

/// How hard the generator may try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Power {
    pub lookahead: usize,
    pub split: bool,
}

impl Default for Power {
    fn default() -> Self {
        Self { lookahead: 1, split: false }
    }
}

#[derive(Clone, Debug)]
pub struct Analysis {
    pub machine: Machine,
    pub decisions: Decisions,
    /// The number of states before splitting.
    pub lr0_states: usize,
}

impl Analysis {
    /// Every nonterminal that an entry point leads to must be productive.
    pub fn new(grammar: &Grammar, power: Power) -> Result<Self, TooLarge> {
        let machine = Machine::lr0(grammar)?;
        let lr0_states = machine.states.len();
        if !power.split {
            return Ok(Self::decide(grammar, machine, lr0_states, power.lookahead));
        }
        let lalr = Self::decide(grammar, machine, lr0_states, 1);
        let machine = split::split(grammar, &lalr.machine, Inadequacy::contests(&lalr.decisions))?;
        let analysis = Self::decide(grammar, machine, lr0_states, power.lookahead);
        Ok(analysis.refined(grammar, power.lookahead))
    }

    fn decide(grammar: &Grammar, machine: Machine, lr0_states: usize, k: usize) -> Self {
        let decisions = Decisions::new(grammar, &machine, &mut DoneSet::new(grammar, &machine), k);
        Self { machine, decisions, lr0_states }
    }

    /// Splits for the longer words on which choices still collide, until each conflict has a word
    /// that was split for in vain. The canonical LR(k) machine has that conflict too.
    fn refined(self, grammar: &Grammar, k: usize) -> Self {
        let open = |analysis: &Self| {
            let conflicts = analysis.decisions.conflicts.iter();
            sorted_set(conflicts.map(|c| (analysis.machine.states[c.state].core, c.token))).len()
        };
        let mut tried = FxHashSet::default();
        let (mut best, mut latest, mut spent) = (self, None, 0);
        loop {
            let current: &Self = latest.as_ref().unwrap_or(&best);
            let key = |state: StateId, word| (current.machine.states[state].core, word);
            let mut words = Inadequacy::deep_conflicts(&current.decisions);
            words.retain(|word| !tried.contains(&key(word.state, word.word)));
            tried.extend(words.iter().map(|word| key(word.state, word.word)));
            if words.is_empty() || spent > REFINEMENT_BUDGET {
                return best;
            }
            let Ok(machine) = split::split(grammar, &current.machine, words) else { return best };
            if machine.states.len() == current.machine.states.len() {
                return best;
            }
            spent += machine.states.len().max(REFINEMENT_BUDGET / 32);
            let next = Self::decide(grammar, machine, best.lr0_states, k);
            // States that were added without settling anything are not kept.
            if open(&next) < open(&best) {
                (best, latest) = (next, None);
            } else {
                latest = Some(next);
            }
        }
    }

    pub fn split_states(&self) -> usize {
        self.machine.states.len() - self.lr0_states
    }

    /// Whether the parser makes a choice in a contest, on some tokens to come.
    pub(crate) fn makes(&self, contest: &Contest, choice: Choice) -> bool {
        let mut made = false;
        self.decisions.leaves(contest.action, &mut |leaf| {
            made |= match choice {
                Choice::Shift => matches!(leaf, Action::Shift(_)),
                Choice::Reduce(production) => leaf == Action::Reduce(production),
            }
        });
        made
    }

    /// The states that the parser can still enter, now that some shifts have lost.
    pub(crate) fn reachable_states(&self, grammar: &Grammar) -> BitSet {
        self.reachable_if(grammar, &|contest, choice| self.makes(contest, choice))
    }

    /// The productions that a parser can reduce if in each contest it `makes` only some choices.
    pub(crate) fn usable_productions(&self, grammar: &Grammar, makes: Makes) -> BitSet {
        let mut usable = BitSet::new();
        for id in self.reachable_if(grammar, makes).iter().map(StateId::new) {
            for (place, &production) in self.machine.states[id].reductions.iter().enumerate() {
                let wins = |token| {
                    let contest = self.decisions.contests[id].iter().find(|c| c.token == token);
                    contest.is_none_or(|contest| makes(contest, Choice::Reduce(production)))
                };
                if self.decisions.lookaheads[id].get(place).is_none_or(|set| set.iter().any(wins)) {
                    usable.insert(production.index());
                }
            }
        }
        usable
    }

    fn reachable_if(&self, grammar: &Grammar, makes: Makes) -> BitSet {
        let mut queued = vec![false; self.machine.states.len()];
        graph::reachable(Machine::starts(grammar), |id, next| {
            let state = &self.machine.states[id];
            let mut lost = Vec::new();
            for contest in &self.decisions.contests[id] {
                lost.extend(state.shift(contest.token).filter(|_| !makes(contest, Choice::Shift)));
            }
            for (_, target) in state.transitions() {
                if !queued[target.index()] && !lost.contains(&target) {
                    queued[target.index()] = true;
                    next.push(target);
                }
            }
        })
    }
}
