//! Turns cases into productions, and their folds into hidden rules.
//!
//! The parser decides whether a production ends at the moment when the hidden rule at its end could.
//! So that rule gets the production's level and preference, and is made once for each pair of them
//! that it needs. A hidden rule in the middle gets neither: the cases written out would have nothing
//! to decide there, so a conflict must be reported and not settled.

use super::Lowerer;
use super::case::{Case, FoldId, Piece};
use crate::Ty;
use lalr_core::{
    AlternativeId, Label, LevelId, NonterminalId, Preference, Production, Rank, Symbol,
};
use std::collections::VecDeque;
use std::rc::Rc;

/// What settles a conflict between ending a production and reading on.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Tiebreak {
    level: Option<LevelId>,
    prefer: Option<Preference>,
}

/// Hidden rules that have no productions yet.
type Undefined = VecDeque<(NonterminalId, FoldId, Tiebreak)>;

impl Lowerer<'_> {
    /// The hidden rules follow at once, since the order of productions settles accepted conflicts.
    pub(super) fn add_case(&mut self, lhs: NonterminalId, origin: AlternativeId, case: &Case) {
        let mut undefined = Undefined::new();
        let tiebreak = Tiebreak { level: case.precedence.level(), prefer: case.precedence.prefer };
        self.add_production(lhs, origin, case, tiebreak, &mut undefined);
        while let Some((hidden, fold, tiebreak)) = undefined.pop_front() {
            for case in Rc::clone(&self.folds[fold].cases).iter() {
                self.add_production(hidden, origin, case, tiebreak, &mut undefined);
            }
        }
    }

    fn add_production(
        &mut self,
        lhs: NonterminalId,
        origin: AlternativeId,
        case: &Case,
        tiebreak: Tiebreak,
        undefined: &mut Undefined,
    ) {
        let mut rhs = Vec::new();
        for (position, &piece) in case.pieces.iter().enumerate() {
            rhs.push(match piece {
                Piece::Symbol(symbol) => symbol,
                Piece::Fold(fold) => {
                    let is_last = position + 1 == case.pieces.len();
                    let inherited = if is_last { tiebreak } else { Tiebreak::default() };
                    Symbol::Nonterminal(self.hidden_rule(fold, inherited, origin, undefined))
                }
            });
        }
        let Tiebreak { level, prefer } = tiebreak;
        let production = Production { lhs, rhs, rank: Rank::LastTerminal, prefer, origin };
        let id = self.rules.productions.push(production);
        if case.precedence.has_prec || self.rules.level(id) != level {
            self.rules.productions[id].rank = Rank::Given(level);
        }
        for (symbols, text) in &case.labels {
            let label = Label { production: id, symbols: symbols.clone(), text: text.to_string() };
            self.rules.labels.push(label);
        }
        self.spots.add_uses(id, &case.spots);
        self.values.push(case.value.clone());
        self.joints.push(case.joints.clone());
    }

    fn hidden_rule(
        &mut self,
        fold: FoldId,
        tiebreak: Tiebreak,
        origin: AlternativeId,
        undefined: &mut Undefined,
    ) -> NonterminalId {
        if let Some(&known) = self.hidden_rules.get(&(fold, tiebreak)) {
            return known;
        }
        let name = self.folds[fold].name.clone();
        let ty = Ty::tuple(&self.folds[fold].fields.iter().collect::<Vec<_>>());
        let extent = self.sites.alternatives[origin].extent;
        let hidden =
            self.new_nonterminal(lalr_core::Nonterminal { name, written: false }, ty, extent);
        self.hidden_rules.insert((fold, tiebreak), hidden);
        undefined.push_back((hidden, fold, tiebreak));
        hidden
    }
}
