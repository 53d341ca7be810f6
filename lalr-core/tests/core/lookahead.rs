//! Lookahead sets against the definition.

use crate::support::definition::is_lr;
use crate::support::random::{Family, grammars};
use crate::support::{analyse, show};
use lalr_core::reference::Method;
use lalr_core::*;
use std::collections::{BTreeMap, BTreeSet};

type Sets = BTreeMap<(StateId, Choice), BTreeSet<Word>>;

/// The whole strings of every choice of every state, asked for in a shuffled order, since results
/// are shared between queries.
fn sets(method: Method, grammar: &Grammar, machine: &Machine, k: usize) -> Sets {
    let mut queries = Vec::new();
    for (id, state) in machine.states.iter().filter(|(_, state)| !state.accepts(grammar)) {
        queries.extend(
            state
                .reductions
                .iter()
                .map(|&production| (id, Choice::Reduce(production), Word::EMPTY)),
        );
        queries.extend(
            state.shifts.iter().map(|shift| (id, Choice::Shift, Word::EMPTY.then(shift.0))),
        );
    }
    let mut rng = fastrand::Rng::with_seed(queries.len() as u64);
    let ask = |lookahead: &mut dyn Lookahead| {
        let mut sets = Sets::new();
        while !queries.is_empty() {
            let (state, choice, seen) = queries.swap_remove(rng.usize(..queries.len()));
            if seen.len() == k || !seen.is_empty() && seen.at(seen.len() - 1) == TerminalId::END {
                sets.entry((state, choice)).or_default().insert(seen);
            } else {
                queries.extend(
                    lookahead
                        .after(state, choice, seen)
                        .iter()
                        .map(|token| (state, choice, seen.then(token))),
                );
            }
        }
        sets
    };
    method.with(grammar, machine, k, ask).unwrap()
}

fn assert_methods_agree(grammar: &Grammar, k: usize) {
    let machine = Machine::lr0(grammar).unwrap();
    let definition = sets(Method::Canonical, grammar, &machine, k);
    for method in [Method::DoneSet, Method::Algorithm62, Method::Augmented]
        .into_iter()
        .chain((k == 1).then_some(Method::Algorithm55))
    {
        assert_eq!(
            sets(method, grammar, &machine, k),
            definition,
            "{method:?} at k = {k} on {}",
            show(grammar)
        );
    }
    let slr = sets(Method::Slr, grammar, &machine, k);
    assert!(
        definition.iter().all(|(key, set)| set.is_subset(&slr[key])),
        "SLR({k}) on {}",
        show(grammar)
    );
}

#[test]
fn one_token_sets_equal_canonical_lr_merged_by_core() {
    let (mut with_empty_rules, mut with_cycles) = (0, 0);
    for grammar in
        grammars(Family::Plain, 1).filter(|grammar| grammar.own_productions() > 3).take(2_500)
    {
        assert_methods_agree(&grammar, 1);
        let machine = Machine::lr0(&grammar).unwrap();
        let edges = machine.states.values().map(|state| state.transitions().collect());
        with_cycles +=
            usize::from(!graph::disjoint_cycles::<StateId, _>(&edges.collect()).is_empty());
        with_empty_rules += usize::from(grammar.nullable.values().any(|&nullable| nullable));
    }
    assert!(with_empty_rules > 2_000 && with_cycles > 1_500, "{with_empty_rules} {with_cycles}");
}

#[test]
fn deeper_sets_are_right_in_grammars_with_conflicts_too() {
    for (grammar, k) in grammars(Family::Plain, 2).zip([2, 2, 2, 3].into_iter().cycle()).take(400) {
        assert_methods_agree(&grammar, k);
    }
}

#[test]
fn the_least_k_is_that_of_the_definition() {
    let mut needing = [0; 4];
    for grammar in grammars(Family::Deep, 3).take(3_000) {
        let least = (1..=3).find(|&k| is_lr(&grammar, k, true));
        for k in 1..=3 {
            let decisions = analyse(&grammar, k, false).decisions;
            let depth = decisions.conflicts.is_empty().then_some(decisions.depth);
            assert_eq!(depth, least.filter(|&least| least <= k), "k = {k} on {}", show(&grammar));
        }
        least.inspect(|&k| assert_methods_agree(&grammar, k));
        needing[least.unwrap_or(0)] += 1;
    }
    assert!(needing[0] >= 300 && needing[2] >= 300 && needing[3] >= 100, "{needing:?}");
}
