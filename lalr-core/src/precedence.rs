//! Settles a shift against reductions, by yacc's precedence and then by `#[prefer]`.

use crate::{Associativity, Choice, Grammar, LevelId, Preference, ProductionId, TerminalId};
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

/// How a shift and one reduction compare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ruling {
    /// Nothing that the grammar declares separates them.
    Open,
    Shift,
    Reduce,
    /// They are operators of one `nonassoc` level, so the token is an error.
    Neither,
}

/// Like Bison, holds each reduction in turn against the shift for as long as there is one.
pub fn apply(grammar: &Grammar, token: TerminalId, choices: &[Choice]) -> Remaining {
    debug_assert!(choices.is_sorted());
    let mut remaining = Remaining::default();
    let mut has_shift = choices.first() == Some(&Choice::Shift);
    for &choice in choices {
        let Choice::Reduce(production) = choice else { continue };
        let ruling = match has_shift {
            true => rule(grammar, production, token, &mut remaining.levels),
            false => Ruling::Open,
        };
        match ruling {
            Ruling::Open => remaining.choices.push(choice),
            Ruling::Shift => {}
            Ruling::Reduce => {
                remaining.choices.push(choice);
                has_shift = false;
            }
            Ruling::Neither => {
                remaining.forbidden = true;
                has_shift = false;
            }
        }
    }
    if has_shift {
        remaining.choices.insert(0, Choice::Shift);
    }
    remaining
}

/// Asks the levels, and then `#[prefer]`. Levels that decide are added to `used`.
fn rule(
    grammar: &Grammar,
    production: ProductionId,
    token: TerminalId,
    used: &mut Vec<LevelId>,
) -> Ruling {
    if let Some(ours) = grammar.level(production)
        && let Some(theirs) = grammar.terminals[token].level
    {
        let ruling = compare(ours.cmp(&theirs), grammar.levels[ours]);
        if ruling != Ruling::Open {
            used.extend([ours, theirs]);
            return ruling;
        }
    }
    match grammar.productions[production].prefer {
        Some(Preference::Shift) => Ruling::Shift,
        Some(Preference::Reduce) => Ruling::Reduce,
        None => Ruling::Open,
    }
}

/// `reduction` is how the level of the reduction compares with that of the token.
pub fn compare(reduction: Ordering, associativity: Associativity) -> Ruling {
    match (reduction, associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Ruling::Reduce,
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Ruling::Shift,
        (Ordering::Equal, Associativity::Nonassoc) => Ruling::Neither,
        (Ordering::Equal, Associativity::Unspecified) => Ruling::Open,
    }
}
