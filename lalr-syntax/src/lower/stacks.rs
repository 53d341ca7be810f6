//! Which symbols have a value that is ever wanted, and on which stack it is kept.
//!
//! A token whose value nobody binds pushes none, and a list that nobody binds collects nothing.

use crate::{Plan, Ty, Value};
use lalr_core::{Id, IdVec, NonterminalId, Symbol, TerminalId, graph};
use rustc_hash::FxHashMap;

/// Prunes the plan's values and fills in its stacks.
pub(super) fn assign(
    plan: &mut Plan,
    terminal_types: &IdVec<TerminalId, Ty>,
    types: &IdVec<NonterminalId, Ty>,
) {
    let grammar = &plan.grammar;
    let mut wanted_terminals = IdVec::filled(false, grammar.terminals.len());
    let mut note_uses = |id, value: &Value, wanted: &mut Vec<NonterminalId>| {
        value.walk(&mut |value| {
            let (Value::Symbol(position) | Value::Field(position, _)) = value else { return };
            match grammar.productions[id].rhs[*position] {
                Symbol::Terminal(terminal) => wanted_terminals[terminal] = true,
                Symbol::Nonterminal(nonterminal) => wanted.push(nonterminal),
            }
        });
    };
    // Actions run whether or not their value is wanted, and a rule that the user gave a type has it.
    let mut roots: Vec<_> = types.ids().filter(|&id| grammar.nonterminals[id].written).collect();
    for (id, value) in plan
        .values
        .iter()
        .filter(|(id, _)| !grammar.nonterminals[grammar.productions[*id].lhs].written)
    {
        note_uses(id, &value.pruned(false), &mut roots);
    }
    let wanted = graph::reachable(roots, |nonterminal, next| {
        for &id in &grammar.productions_of[nonterminal] {
            note_uses(id, &plan.values[id].pruned(true), next);
        }
    });
    for id in plan.values.ids() {
        plan.values[id] =
            plan.values[id].pruned(wanted.contains(grammar.productions[id].lhs.index()));
    }
    let mut known = FxHashMap::default();
    let mut stack = |ty: &Ty, wanted: bool| {
        (wanted && !ty.is_unit()).then(|| {
            *known.entry(ty.key().to_owned()).or_insert_with(|| plan.stacks.push(ty.clone()))
        })
    };
    plan.terminal_stacks =
        terminal_types.iter().map(|(id, ty)| stack(ty, wanted_terminals[id])).collect();
    plan.nonterminal_stacks =
        types.iter().map(|(id, ty)| stack(ty, wanted.contains(id.index()))).collect();
}
