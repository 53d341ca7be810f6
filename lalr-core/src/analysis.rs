//! The machine of a grammar and its decisions, split and deepened as the options allow.

use crate::forest::Reach;
use crate::limits::{REFINEMENT_STEPS, SPLIT_STEPS, WITNESS_GROWTH};
use crate::split::{self, Inadequacy, TriedWords};
use crate::{Budget, Choice, Conflict, Contest, Decisions, DoneSet, Grammar, Id};
use crate::{Machine, StateId, TooLarge, graph, sorted_set};
use bit_set::BitSet;

type Makes<'a> = &'a dyn Fn(&Contest, Choice) -> bool;

/// How hard the generator may try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Power {
    pub lookahead: usize,
    pub split: bool,
}

impl Power {
    /// The grammars that it is enough for, such as `LALR(2)`.
    pub fn class(self) -> String {
        format!("{}({})", if self.split { "LR" } else { "LALR" }, self.lookahead)
    }
}

impl Default for Power {
    fn default() -> Self {
        Self { lookahead: 1, split: false }
    }
}

/// How far splitting came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splitting {
    /// As far as the options ask, which may be not at all.
    Finished,
    /// It ran out of steps on longer words. The parser is right, but conflicts may be needless.
    Unrefined,
    /// It ran out of steps on the first token, and the machine is the LR(0) one. Precedence may
    /// then act otherwise than was asked for.
    Unsplit,
}

#[derive(Clone, Debug)]
pub struct Analysis {
    pub machine: Machine,
    pub decisions: Decisions,
    /// The number of states before splitting.
    pub lr0_states: usize,
    pub(crate) splitting: Splitting,
}

impl Analysis {
    /// Every nonterminal that an entry point leads to must be productive.
    pub fn new(grammar: &Grammar, power: Power) -> Result<Self, TooLarge> {
        Self::within(grammar, power, &mut Budget::unlimited())
    }

    /// The same, but each search also ends when `budget` does.
    pub fn within(grammar: &Grammar, power: Power, budget: &mut Budget) -> Result<Self, TooLarge> {
        let machine = Machine::lr0_within(grammar, budget)?;
        let lr0_states = machine.states.len();
        let reach = Reach { tokens: power.lookahead, witnesses: 1 };
        if !power.split {
            return Ok(Self::decide(grammar, machine, lr0_states, reach, budget));
        }
        let lalr = Self::decide(grammar, machine, lr0_states, Reach { tokens: 1, ..reach }, budget);
        let contests = Inadequacy::contests(&lalr.decisions);
        let split = |part: &mut Budget| split::split(grammar, &lalr.machine, contests, part);
        let Ok(machine) = budget.lend(SPLIT_STEPS, split) else {
            return Ok(Self { splitting: Splitting::Unsplit, ..lalr });
        };
        let analysis = Self::decide(grammar, machine, lr0_states, reach, budget);
        Ok(budget.lend(REFINEMENT_STEPS, |part| analysis.refined(grammar, reach, part)))
    }

    fn decide(
        grammar: &Grammar,
        machine: Machine,
        lr0_states: usize,
        reach: Reach,
        budget: &mut Budget,
    ) -> Self {
        let method = &mut DoneSet::new(grammar, &machine);
        let decisions = Decisions::within(grammar, &machine, method, reach, budget);
        Self { machine, decisions, lr0_states, splitting: Splitting::Finished }
    }

    /// Splits the states whose contexts differ only in the second token or later.
    ///
    /// ```text
    /// top = "c" a "x" "t" | "c" b "x" "u" | "d" a "x" "u" | "d" b "x" "t";   a = "n";   b = "n"
    /// ```
    ///
    /// After `c n` and after `d n`, both `a` and `b` are followed by `x`. So splitting by one token
    /// leaves one state for both, and there the two reductions collide on `x t`. Splitting for that
    /// word parts the contexts: it belongs to `a` after `c`, and to `b` after `d`.
    ///
    /// To split for every word of k tokens would be to build the canonical LR(k) machine. Instead
    /// each round splits for the witnesses of the conflicts that are left, and decides again. A
    /// word that still collides after it was split for does so within one context, so the
    /// canonical machine has that conflict too. The rounds end when every conflict has such a
    /// word. They must, since there are only so many words, but the budget may end them first.
    fn refined(self, grammar: &Grammar, mut reach: Reach, budget: &mut Budget) -> Self {
        let mut tried = TriedWords::default();
        let mut best = self;
        // The last round's result, if it had more states than `best` and no fewer conflicts.
        let mut latest: Option<Self> = None;
        loop {
            let current = latest.as_ref().unwrap_or(&best);
            let words = tried.take_new(&current.machine, &current.decisions);
            if words.is_empty() {
                break;
            }
            let Ok(machine) = split::split(grammar, &current.machine, words, budget) else {
                return Self { splitting: Splitting::Unrefined, ..best };
            };
            if machine.states.len() == current.machine.states.len() {
                break;
            }
            reach.witnesses = reach.witnesses.saturating_mul(WITNESS_GROWTH);
            let next = Self::decide(grammar, machine, best.lr0_states, reach, budget);
            if next.open_sites() < best.open_sites() {
                best = next;
                latest = None;
            } else {
                latest = Some(next);
            }
        }
        // The proof that the conflicts are real was made on the latest machine.
        if latest.is_some_and(|latest| latest.is_exhausted()) {
            best.splitting = Splitting::Unrefined;
        }
        best
    }

    /// The number of conflicts, where those in copies of one state count once.
    fn open_sites(&self) -> usize {
        let conflicts = self.decisions.conflicts.iter();
        sorted_set(conflicts.map(|c| (self.machine.states[c.state].core, c.token))).len()
    }

    /// Whether a search for lookahead or for states to split ran out of steps. The grammar may
    /// then be in the class that was asked for, although it has conflicts.
    pub fn is_exhausted(&self) -> bool {
        self.is_unsplit() || !self.decisions.conflicts.iter().all(|c| self.is_certain(c))
    }

    /// Whether a conflict would be there with any number of steps.
    pub fn is_certain(&self, conflict: &Conflict) -> bool {
        self.splitting == Splitting::Finished && conflict.witnesses.is_ok()
    }

    /// Whether splitting was asked for, and ran out of steps before it gave any machine.
    pub fn is_unsplit(&self) -> bool {
        self.splitting == Splitting::Unsplit
    }

    pub fn split_states(&self) -> usize {
        self.machine.states.len() - self.lr0_states
    }

    /// The states that the parser can still enter, now that some shifts have lost.
    pub fn reachable_states(&self, grammar: &Grammar) -> BitSet {
        self.reachable_if(grammar, &Contest::makes)
    }

    /// The productions that a parser can reduce if in each contest it `makes` only some choices.
    pub fn usable_productions(&self, grammar: &Grammar, makes: Makes) -> BitSet {
        let mut usable = BitSet::new();
        for id in self.reachable_if(grammar, makes).iter().map(StateId::new) {
            for (index, &production) in self.machine.states[id].reductions.iter().enumerate() {
                let wins = |token| {
                    let contest = self.decisions.contest(id, token);
                    contest.is_none_or(|contest| makes(contest, Choice::Reduce(production)))
                };
                if self.decisions.lookaheads[id].get(index).is_none_or(|set| set.iter().any(wins)) {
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
                if contest.choices[0] == Choice::Shift && !makes(contest, Choice::Shift) {
                    lost.extend(state.shift(contest.token));
                }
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
