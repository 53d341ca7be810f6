//! Algorithms 5.5 and 6.2 of Kristensen and Madsen as printed: one query, one Done set, nothing
//! shared. Only the inner procedures' calls of themselves are a list of pending work here.

use super::Sets;
use super::strings::{Algebra, Strings};
use crate::{Grammar, Id, ItemId, Machine, StateId, Symbol, TooLarge, Word, graph};
use std::collections::BTreeSet;

/// The pairs `([B = φ • A ψ], S)` for `S ∈ PRED(T, α)`, given `([A = α • β], T)`.
fn callers(
    grammar: &Grammar,
    machine: &Machine,
    item: ItemId,
    state: StateId,
) -> Vec<(ItemId, StateId)> {
    let crate::Item { lhs, dot, .. } = grammar.items[item];
    let mut pairs = Vec::new();
    for from in machine.states_before(state, dot) {
        let after = machine.states[from].successor(Symbol::Nonterminal(lhs));
        pairs.extend(
            after
                .iter()
                .flat_map(|&after| &machine.states[after].kernel)
                .map(|item| (item.retreated(), from)),
        );
    }
    pairs
}

pub(super) fn algorithm_55<'a>(algebra: &'a Algebra, machine: &'a Machine) -> Sets<'a> {
    let grammar = algebra.grammar;
    Box::new(move |state, item| {
        let mut done = BTreeSet::from([(item, state)]);
        let mut pending = vec![(item, state)];
        let mut to_read = Vec::new();
        while let Some((item, state)) = pending.pop() {
            for (caller, from) in callers(grammar, machine, item, state) {
                algebra.spend(1)?;
                to_read.push(machine.states[from].goto(grammar.items[item].lhs));
                if grammar.items[caller.advanced()].rest_nullable && done.insert((caller, from)) {
                    pending.push((caller, from));
                }
            }
        }
        // TRANS, with one set TM for the whole query.
        let tm = graph::reachable(to_read, |state, next| {
            next.extend(
                machine.states[state]
                    .gotos
                    .iter()
                    .filter(|goto| grammar.nullable[goto.0])
                    .map(|goto| goto.1),
            );
        });
        let shifts = tm.iter().flat_map(|state| &machine.states[StateId::new(state)].shifts);
        Ok(shifts.map(|shift| Word::EMPTY.then(shift.0)).collect())
    })
}

pub(super) fn algorithm_62<'a>(algebra: &'a Algebra, machine: &'a Machine) -> Sets<'a> {
    Box::new(move |state, item| lalr_k(algebra, machine, item, state, algebra.k))
}

fn lalr_k(
    algebra: &Algebra,
    machine: &Machine,
    item: ItemId,
    state: StateId,
    k: usize,
) -> Result<Strings, TooLarge> {
    if algebra.grammar.items[item].lhs == algebra.grammar.accept {
        return Ok([Word::EMPTY].into());
    }
    let mut lookahead = Strings::new();
    let mut done = BTreeSet::from([(item, state)]);
    let mut pending = vec![(item, state)];
    while let Some((item, state)) = pending.pop() {
        for (caller, from) in callers(algebra.grammar, machine, item, state) {
            algebra.spend(algebra.first(caller.advanced()).len())?;
            let mut first: Strings =
                algebra.first(caller.advanced()).iter().map(|word| word.take(k)).collect();
            if first.remove(&Word::EMPTY) && done.insert((caller, from)) {
                pending.push((caller, from));
            }
            let missing = k - first.iter().map(|word| word.len()).min().unwrap_or(k);
            if missing > 0 {
                first =
                    algebra.concat(&first, &lalr_k(algebra, machine, caller, from, missing)?)?;
            }
            lookahead.extend(first.iter().map(|word| word.take(k)));
        }
    }
    Ok(lookahead)
}
