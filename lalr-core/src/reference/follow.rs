//! Two methods that are nothing but FOLLOW_k.
//!
//! SLR(k) takes the FOLLOW_k of an item's left side, in whatever state. Bermudez and Logothetis
//! (*Simple computation of LALR(1) lookahead sets*, 1989; here after Cockett's notes) do the same in
//! an augmented grammar, which has a nonterminal `(A, S)` for each transition on `A` from a state
//! `S`, and so get the LALR sets.

use super::Sets;
use super::strings::{Algebra, Strings, grow};
use crate::{ItemId, Machine, NonterminalId, StateId, Symbol, TooLarge, Word};
use std::collections::{BTreeMap, BTreeSet};

/// The least sets with `FOLLOW(X) ⊇ FIRST(β) ⊕ FOLLOW(A)` for each `A = α X β`. `uses(A)` lists
/// these `X`, each with the item whose rest is `β`.
fn follow<N: Ord + Copy>(
    algebra: &Algebra,
    starts: impl Iterator<Item = N>,
    uses: impl Fn(N) -> Vec<(N, ItemId)>,
) -> Result<BTreeMap<N, Strings>, TooLarge> {
    let mut sets: BTreeMap<N, Strings> =
        starts.map(|start| (start, [Word::EMPTY].into())).collect();
    let mut changed: BTreeSet<N> = sets.keys().copied().collect();
    while let Some(outer) = changed.pop_first() {
        for (inner, rest) in uses(outer) {
            let more = algebra.concat(algebra.first(rest), &sets[&outer])?;
            if grow(sets.entry(inner).or_default(), &more) {
                changed.insert(inner);
            }
        }
    }
    Ok(sets)
}

pub(super) fn slr<'a>(algebra: &'a Algebra) -> Result<Sets<'a>, TooLarge> {
    let grammar = algebra.grammar;
    let sets = follow(algebra, [grammar.accept].into_iter(), |rule| {
        let items = grammar.productions_of[rule]
            .iter()
            .flat_map(|&p| grammar.first_item[p].0..grammar.last_item(p).0);
        let uses = items.map(ItemId).filter_map(|item| match grammar.items[item].next? {
            Symbol::Nonterminal(inner) => Some((inner, item.advanced())),
            Symbol::Terminal(_) => None,
        });
        uses.collect()
    })?;
    Ok(Box::new(move |_, item| Ok(sets[&grammar.items[item].lhs].clone())))
}

pub(super) fn augmented<'a>(
    algebra: &'a Algebra,
    machine: &'a Machine,
) -> Result<Sets<'a>, TooLarge> {
    let grammar = algebra.grammar;
    let starts = Machine::starts(grammar).map(|start| (grammar.accept, start));
    let sets = follow(algebra, starts, |(rule, from): (NonterminalId, StateId)| {
        let mut uses = Vec::new();
        for &production in &grammar.productions_of[rule] {
            let mut state = from;
            let mut item = grammar.first_item[production];
            if rule == grammar.accept && machine.states[from].kernel != [item] {
                continue;
            }
            while let Some(symbol) = grammar.items[item].next {
                item = item.advanced();
                if let Symbol::Nonterminal(inner) = symbol {
                    uses.push(((inner, state), item));
                }
                state = machine.states[state].successor(symbol).expect("the state has the item");
            }
        }
        uses
    })?;
    Ok(Box::new(move |state, item| {
        let crate::Item { lhs, dot, .. } = grammar.items[item];
        Ok(machine
            .states_before(state, dot)
            .into_iter()
            .flat_map(|from| &sets[&(lhs, from)])
            .copied()
            .collect())
    }))
}
