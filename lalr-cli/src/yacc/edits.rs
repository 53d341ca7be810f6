//! Spells the changes that the core advises as edits to a yacc file.

use super::Yacc;
use super::lexer::Dialect;
use super::parser::Syntax;
use lalr_core::fix::{Binding, Change, Edit, Placing};
use lalr_core::{AlternativeId, IdVec, LevelId, TerminalId};
use std::ops::Range;

type Place = Range<usize>;

/// The tokens at which edits are made.
pub(super) struct Anchors {
    /// The first token of each precedence line, and the last.
    levels: IdVec<LevelId, (Place, Place)>,
    /// What each `%prec` names.
    precs: IdVec<AlternativeId, Option<Place>>,
    lr_type: Option<Place>,
    divider: Option<Place>,
}

impl Anchors {
    pub fn new(syntax: &Syntax) -> Self {
        Self {
            levels: syntax.levels.iter().map(|l| (l.directive.clone(), l.last.clone())).collect(),
            precs: syntax
                .rules
                .iter()
                .map(|rule| Some(rule.prec.as_ref()?.place.clone()))
                .collect(),
            lr_type: syntax.lr_type.clone(),
            divider: syntax.divider.clone(),
        }
    }
}

impl Yacc {
    /// `None` for what yacc has no spelling for, such as more lookahead.
    pub(super) fn edits(&self, change: &Change) -> Option<Vec<Edit<Place>>> {
        let Anchors { levels, precs, lr_type, divider } = &self.anchors;
        let name = |token: &TerminalId| &*self.grammar.terminals[*token].name;
        let names = |tokens: &[TerminalId]| tokens.iter().map(name).collect::<Vec<_>>().join(" ");
        let declaration = |text: &str| Some(Placing::LineBefore.edit(divider.clone()?, text));
        let edit = match change {
            Change::Options(power) if power.lookahead == 1 && self.dialect == Dialect::Bison => {
                match lr_type.clone() {
                    Some(value) => Placing::Instead.edit(value, "ielr"),
                    None => declaration("%define lr.type ielr")?,
                }
            }
            // An action in the middle of a rule is an empty rule that cannot be given a level.
            Change::Prec(alternative, _) if self.is_action(*alternative) => return None,
            Change::Prec(alternative, token) => match precs[*alternative].clone() {
                Some(present) => Placing::Instead.edit(present, name(token)),
                None => Placing::After.edit(
                    self.alternatives[*alternative].clone(),
                    format!(" %prec {}", name(token)),
                ),
            },
            Change::Join(level, tokens) => {
                Placing::After.edit(levels[*level].1.clone(), format!(" {}", names(tokens)))
            }
            Change::GroupLeft(level) => Placing::Instead.edit(levels[*level].0.clone(), "%left"),
            Change::Line(binding, associativity, tokens) => {
                let line = format!("%{} {}", associativity.keyword(), names(tokens));
                match (binding, levels.values().next(), levels.values().last()) {
                    (Binding::Loosest, Some((first, _)), _) => {
                        Placing::LineBefore.edit(first.clone(), line)
                    }
                    (Binding::Tightest, _, Some((_, last))) => {
                        Placing::LineAfter.edit(last.clone(), line)
                    }
                    _ => declaration(&line)?,
                }
            }
            _ => return None,
        };
        Some(vec![edit])
    }

    fn is_action(&self, alternative: AlternativeId) -> bool {
        let mut own = self.grammar.productions.values().filter(|p| p.origin == alternative);
        own.next().is_none_or(|production| !self.grammar.nonterminals[production.lhs].written)
    }
}
