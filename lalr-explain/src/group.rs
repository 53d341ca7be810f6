//! Gathers the conflicts that one change to the grammar would mend.

use crate::shapes::Shapes;
use lalr_core::{
    AlternativeId, Analysis, Conflict, ItemId, NonterminalId, Production, ProductionId, Symbol,
    sorted_set,
};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub struct Group<'a> {
    /// The first one is shown.
    pub conflicts: Vec<&'a Conflict>,
    /// The rule whose operators lack precedence, if that is the shape of these.
    pub operators_of: Option<NonterminalId>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Operators(NonterminalId),
    Reductions { shift: bool, alternatives: Vec<AlternativeId> },
}

/// In the order of the grammar's text.
pub(crate) fn groups<'a>(shapes: &Shapes, analysis: &'a Analysis) -> Vec<Group<'a>> {
    let grammar = shapes.grammar;
    let mut groups = Vec::new();
    let mut by_key = FxHashMap::default();
    for conflict in &analysis.decisions.conflicts {
        let operators_of = operators_of(shapes, analysis, conflict);
        let key = operators_of.map(Key::Operators).unwrap_or_else(|| Key::Reductions {
            shift: conflict.has_shift(),
            alternatives: sorted_set(conflict.reductions().map(|p| grammar.productions[p].origin)),
        });
        let index = *by_key.entry(key).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Group { conflicts: Vec::new(), operators_of });
        }
        groups[index].conflicts.push(conflict);
    }
    let position =
        |conflict: &Conflict| conflict.reductions().map(|p| grammar.productions[p].origin).min();
    // The conflicts come by state and token, and the sort is stable.
    for group in groups.iter_mut().filter(|group| group.operators_of.is_some()) {
        lalr_core::sort_by_key(&mut group.conflicts, |conflict| position(conflict));
    }
    lalr_core::sort_by_key(&mut groups, |group| position(group.conflicts[0]));
    groups
}

/// The items by which the conflict's state shifts its token.
pub(crate) fn shifting_items(analysis: &Analysis, conflict: &Conflict) -> Vec<ItemId> {
    let states = &analysis.machine.states;
    let target = states[conflict.state].shift(conflict.token).filter(|_| conflict.has_shift());
    target.iter().flat_map(|&target| &states[target].kernel).map(|item| item.retreated()).collect()
}

/// `E`, if the choice is between ending an operator's `… E` and going on with `E = E • op …`. A
/// form such as `"let" x "in" E` is no operator: by custom it reaches as far as it can.
fn operators_of(
    shapes: &Shapes,
    analysis: &Analysis,
    conflict: &Conflict,
) -> Option<NonterminalId> {
    let grammar = shapes.grammar;
    let state = &analysis.machine.states[conflict.state];
    let Symbol::Nonterminal(rule) = state.accessing_symbol(grammar)? else { return None };
    let is_operator = |production: &Production| {
        let has_text =
            |symbol: &&Symbol| !matches!(symbol, Symbol::Terminal(t) if grammar.is_mark(*t));
        match production.rhs.iter().filter(has_text).collect::<Vec<_>>()[..] {
            _ if !grammar.nonterminals[production.lhs].written => false,
            [] | [_] => false,
            [_, _] => true,
            [first, ..] => matches!(first, Symbol::Nonterminal(_)),
        }
    };
    let ends = grammar.nonterminals[rule].written
        && conflict.has_shift()
        && conflict.choices.len() == 2
        && conflict.reductions().all(|p| is_operator(&grammar.productions[p]));
    let continues =
        |production: ProductionId| shapes.is_merely(grammar.productions[production].lhs, rule);
    (ends && shapes.entered(state, conflict.token).any(continues)).then_some(rule)
}
