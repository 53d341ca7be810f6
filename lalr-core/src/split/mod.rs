//! Splits the states whose merging changes what the parser does.
//!
//! This is the third step of DeRemer's plan, by the method of Denny and Malloy (*The IELR(1)
//! algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with conflict
//! resolution*, 2010). [`annotate`] walks back from each state where choices compete, noting in
//! every state on the way which lookaheads of its kernel bring each choice in. [`rebuild`] then
//! builds the machine anew, and lets two contexts share a state unless a note there comes out
//! differently for them.
//!
//! We depart from IELR(1) in that a lookahead is a [`Word`], not a token, so the same code
//! separates contexts that differ only in the second token or later.

mod annotate;
mod rebuild;

use crate::lookahead::Word;
use crate::{Budget, Choice, Decisions, Exhausted, Grammar, Machine, StateId, precedence};
use rustc_hash::{FxHashMap, FxHashSet};

/// Choices of a state that all claim input beginning with `word`, though maybe in different
/// contexts.
pub(crate) struct Inadequacy {
    pub state: StateId,
    pub word: Word,
    choices: Vec<Choice>,
}

/// What the parser does about an inadequacy in one context.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    /// No choice claims the word. The input is wrong, and any action will find that out.
    Indifferent,
    Acts {
        winner: Option<Choice>,
        conflict: bool,
    },
}

impl Inadequacy {
    pub fn contests(decisions: &Decisions) -> Vec<Self> {
        let mut all = Vec::new();
        for (state, contests) in decisions.contests.iter() {
            all.extend(contests.iter().map(|contest| Self {
                state,
                word: Word::EMPTY.then(contest.token),
                choices: contest.choices.clone(),
            }));
        }
        all
    }

    /// The outcome where the word is claimed by the choices whose indices are `present`.
    fn outcome(&self, grammar: &Grammar, present: impl Fn(usize) -> bool) -> Outcome {
        let indices = (0..self.choices.len()).filter(|&index| present(index));
        let choices: Vec<_> = indices.map(|index| self.choices[index]).collect();
        if choices.is_empty() {
            return Outcome::Indifferent;
        }
        let remaining = precedence::apply(grammar, self.word.at(0), &choices);
        Outcome::Acts { winner: remaining.winner(), conflict: remaining.choices.len() > 1 }
    }
}

/// The words of several tokens that were split for, each with its LR(0) state and its choices.
#[derive(Default)]
pub(crate) struct TriedWords(FxHashSet<(StateId, Word, Vec<Choice>)>);

impl TriedWords {
    /// What to split for next: the witnesses of the conflicts that no earlier word has shown to be
    /// real. Each is given for every copy of its state, so that it need never be tried again.
    pub fn take_new(&mut self, machine: &Machine, decisions: &Decisions) -> Vec<Inadequacy> {
        let mut new = Vec::new();
        for conflict in &decisions.conflicts {
            let Ok(words) = &conflict.witnesses else { continue };
            let core = machine.states[conflict.state].core;
            let keys = words.iter().map(|&word| (core, word, conflict.choices.clone()));
            if keys.clone().all(|key| key.1.len() > 1 && !self.0.contains(&key)) {
                new.extend(keys);
            }
        }
        new.retain(|key| self.0.insert(key.clone()));
        let mut copies = FxHashMap::<StateId, Vec<StateId>>::default();
        for (id, state) in machine.states.iter().filter(|(_, state)| state.needs_lookahead()) {
            copies.entry(state.core).or_default().push(id);
        }
        let mut inadequacies = Vec::new();
        for (core, word, choices) in new {
            for &state in &copies[&core] {
                inadequacies.push(Inadequacy { state, word, choices: choices.clone() });
            }
        }
        inadequacies
    }
}

/// The machine in which no state merges contexts that disagree on one of the inadequacies.
pub(crate) fn split(
    grammar: &Grammar,
    machine: &Machine,
    inadequacies: Vec<Inadequacy>,
    budget: &mut Budget,
) -> Result<Machine, Exhausted> {
    let annotated = annotate::annotate(grammar, machine, inadequacies, budget)?;
    rebuild::rebuild(annotated, budget)
}
