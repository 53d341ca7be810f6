//! The canonical LR(k) machine, and its states merged by core: the definition of LALR(k) (Aho, Lam,
//! Sethi and Ullman, *Compilers*, 2nd edition, algorithms 4.53 and 4.59).

use super::Sets;
use super::strings::{Algebra, Strings, grow};
use crate::{Grammar, ItemId, Machine, StateId, Symbol, TooLarge, Word};
use std::collections::{BTreeMap, BTreeSet};

/// Each item with all its lookaheads.
type ItemSet = BTreeMap<ItemId, Strings>;

/// Built from the grammar alone. State `i` is the start of entry point `i`.
pub struct Canonical {
    pub states: Vec<ItemSet>,
    pub transitions: Vec<BTreeMap<Symbol, usize>>,
}

impl Canonical {
    pub fn new(grammar: &Grammar, k: usize) -> Result<Self, TooLarge> {
        Self::build(&Algebra::new(grammar, k)?)
    }

    fn build(algebra: &Algebra) -> Result<Self, TooLarge> {
        let grammar = algebra.grammar;
        let start =
            |&production| ItemSet::from([(grammar.first_item[production], [Word::EMPTY].into())]);
        let mut kernels: Vec<ItemSet> =
            grammar.productions_of[grammar.accept].iter().map(start).collect();
        let mut numbers = BTreeMap::new();
        let mut machine = Self { states: Vec::new(), transitions: Vec::new() };
        while let Some(kernel) = kernels.get(machine.states.len()) {
            let state = closure(algebra, kernel.clone())?;
            let mut successors = BTreeMap::<Symbol, ItemSet>::new();
            for (item, lookaheads) in &state {
                if let Some(symbol) = grammar.items[*item].next {
                    successors
                        .entry(symbol)
                        .or_default()
                        .insert(item.advanced(), lookaheads.clone());
                }
            }
            let transitions = successors.into_iter().map(|(symbol, kernel)| {
                let number = numbers.entry(kernel).or_insert_with_key(|kernel| {
                    kernels.push(kernel.clone());
                    kernels.len() - 1
                });
                (symbol, *number)
            });
            machine.transitions.push(transitions.collect());
            machine.states.push(state);
        }
        Ok(machine)
    }
}

/// With `[A = α • B β, u]`, a state has `[B = • γ, v]` for each `v` in `FIRST(β u)`.
fn closure(algebra: &Algebra, mut items: ItemSet) -> Result<ItemSet, TooLarge> {
    let grammar = algebra.grammar;
    let mut changed: BTreeSet<ItemId> = items.keys().copied().collect();
    while let Some(item) = changed.pop_first() {
        let Some(Symbol::Nonterminal(rule)) = grammar.items[item].next else { continue };
        let lookaheads = algebra.concat(algebra.first(item.advanced()), &items[&item])?;
        for predicted in
            grammar.productions_of[rule].iter().map(|&production| grammar.first_item[production])
        {
            algebra.spend(lookaheads.len())?;
            if grow(items.entry(predicted).or_default(), &lookaheads) {
                changed.insert(predicted);
            }
        }
    }
    Ok(items)
}

/// Walks both machines side by side, which pairs states by core and also suits a split machine.
pub(super) fn merged<'a>(algebra: &Algebra, machine: &Machine) -> Result<Sets<'a>, TooLarge> {
    let canonical = Canonical::build(algebra)?;
    let mut sets = BTreeMap::<(StateId, ItemId), Strings>::new();
    let mut pending: Vec<_> = Machine::starts(algebra.grammar).enumerate().collect();
    let mut seen = BTreeSet::new();
    while let Some(pair @ (theirs, ours)) = pending.pop() {
        if !seen.insert(pair) {
            continue;
        }
        for (&item, lookaheads) in &canonical.states[theirs] {
            grow(sets.entry((ours, item)).or_default(), lookaheads);
        }
        for (&symbol, &target) in &canonical.transitions[theirs] {
            pending.push((
                target,
                machine.states[ours].successor(symbol).expect("equal cores have equal transitions"),
            ));
        }
    }
    Ok(Box::new(move |state, item| Ok(sets[&(state, item)].clone())))
}
