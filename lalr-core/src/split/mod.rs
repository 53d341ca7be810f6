//! Splits the states whose merging changes what the parser does.
//!
//! This is the third step of DeRemer's plan, by the method of Denny and Malloy (*The IELR(1)
//! algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with conflict
//! resolution*, 2010). [`annotate`] walks back from each place where choices compete, noting in
//! every state on the way which lookaheads of its kernel bring each choice in. [`rebuild`] then
//! builds the machine anew, and lets two contexts share a state unless a note there comes out
//! differently for them.
//!
//! We depart from IELR(1) in that a lookahead is a [`Word`], not a token, so the same code
//! separates contexts that differ only in the second token or later.

mod annotate;
mod rebuild;

use crate::lookahead::Word;
use crate::{Choice, Decisions, Grammar, Machine, StateId, TooLarge, precedence};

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

    pub fn deep_conflicts(decisions: &Decisions) -> Vec<Self> {
        let deep = decisions.conflicts.iter().filter_map(|conflict| {
            let word = conflict.witness.filter(|word| word.len() > 1)?;
            Some(Self { state: conflict.state, word, choices: conflict.choices.clone() })
        });
        deep.collect()
    }

    /// The outcome where the choices at the `present` places claim the word.
    fn outcome(&self, grammar: &Grammar, present: impl Fn(usize) -> bool) -> Outcome {
        let places = (0..self.choices.len()).filter(|&place| present(place));
        let choices: Vec<_> = places.map(|place| self.choices[place]).collect();
        if choices.is_empty() {
            return Outcome::Indifferent;
        }
        let remaining = precedence::apply(grammar, self.word.at(0), &choices);
        Outcome::Acts { winner: remaining.winner(), conflict: remaining.choices.len() > 1 }
    }
}

pub(crate) fn split(
    grammar: &Grammar,
    machine: &Machine,
    inadequacies: Vec<Inadequacy>,
) -> Result<Machine, TooLarge> {
    rebuild::rebuild(annotate::annotate(grammar, machine, inadequacies)?)
}
