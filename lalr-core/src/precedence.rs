//! Settles a shift against reductions, by yacc's precedence and then by `#[prefer]`.

use crate::{Associativity, Choice, Grammar, LevelId, Preference, TerminalId};
use std::cmp::Ordering;

/// What precedence leaves of the choices on one token.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Remaining {
    /// In yacc's order of preference: the shift, then the reductions as the grammar has them.
    pub choices: Vec<Choice>,
    /// Whether `nonassoc` has made the token an error here.
    pub forbidden: bool,
    /// The levels that had a say.
    pub levels: Vec<LevelId>,
}

impl Remaining {
    /// What yacc would do. `None` is a syntax error.
    pub fn winner(&self) -> Option<Choice> {
        self.choices.first().copied().filter(|_| !self.forbidden)
    }
}

/// Like Bison, holds each reduction in turn against the shift for as long as there is one.
/// `choices` is sorted.
pub fn apply(grammar: &Grammar, token: TerminalId, choices: &[Choice]) -> Remaining {
    let mut remaining = Remaining::default();
    let mut shift = choices.first() == Some(&Choice::Shift);
    for &choice in choices {
        let Choice::Reduce(production) = choice else { continue };
        let mut verdict = None;
        if shift {
            if let (Some(ours), Some(theirs)) =
                (grammar.level(production), grammar.terminals[token].level)
            {
                verdict = compare(ours.cmp(&theirs), grammar.levels[ours]);
                remaining.levels.extend(verdict.iter().flat_map(|_| [ours, theirs]));
            }
            verdict = verdict.or(grammar.productions[production].prefer.map(Some));
        }
        if matches!(verdict, None | Some(Some(Preference::Reduce))) {
            remaining.choices.push(choice);
        }
        shift &= matches!(verdict, None | Some(Some(Preference::Shift)));
        remaining.forbidden |= verdict == Some(None);
    }
    if shift {
        remaining.choices.insert(0, Choice::Shift);
    }
    remaining
}

/// No verdict, or the winner, which for `nonassoc` is neither.
fn compare(reduction: Ordering, associativity: Associativity) -> Option<Option<Preference>> {
    match (reduction, associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
            Some(Some(Preference::Reduce))
        }
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
            Some(Some(Preference::Shift))
        }
        (Ordering::Equal, Associativity::Nonassoc) => Some(None),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}
