//! Decision trees that share their nodes: that they are right, and that they stay small.

use crate::support::random::{Family, grammars};
use crate::support::{analyse, grammar, numbered, show};
use lalr_core::reference::Method;
use lalr_core::*;
use std::collections::BTreeMap;

/// What each contest comes to, on every string of tokens that its tree has.
fn paths(decisions: &Decisions) -> BTreeMap<(StateId, Word), Action> {
    let mut pending = Vec::new();
    for (state, contests) in decisions.contests.iter() {
        pending.extend(contests.iter().map(|c| (state, Word::EMPTY.then(c.token), c.action)));
    }
    let mut paths = BTreeMap::new();
    while let Some((state, word, action)) = pending.pop() {
        if let Action::Peek(node) = action {
            let branches = decisions.trees[node].iter();
            pending.extend(branches.map(|&(token, then)| (state, word.then(token), then)));
        } else {
            paths.insert((state, word), action);
        }
    }
    paths
}

/// Two readings that begin with names, of which some also have uses of their own.
fn with_keywords(rng: &mut fastrand::Rng) -> Grammar {
    let mut sequence = |lengths: std::ops::Range<usize>, symbols: &[&str]| {
        let picks: Vec<_> =
            (0..rng.usize(lengths)).map(|_| symbols[rng.usize(..symbols.len())]).collect();
        picks.join(" ")
    };
    let parts = ["N", "N", "N", "M", "O", "k0", "k1"];
    let text = format!(
        "S = {} {} x | B {} y | A {} z; A = n; B = n; N = k0 | k1 | k2 | k3 | {}; \
         M = k1 | k2 | {}; O = | {}",
        sequence(1..2, &["A", "n"]),
        sequence(1..4, &parts),
        sequence(1..4, &parts),
        sequence(1..4, &parts),
        sequence(1..3, &["k4", "k4", "k2", "x"]),
        sequence(1..3, &["k0", "N", "y"]),
        sequence(1..3, &["k3", "z", "M"]),
    );
    grammar(&text)
}

#[test]
fn shared_trees_equal_those_grown_from_canonical_lookahead() {
    let mut rng = fastrand::Rng::with_seed(11);
    let keywords = std::iter::repeat_with(|| with_keywords(&mut rng)).take(400);
    let others = grammars(Family::Deep, 12).take(300).chain(grammars(Family::Plain, 13).take(100));
    let mut deep = 0;
    for (grammar, lookahead) in
        keywords.zip([3, 4].into_iter().cycle()).chain(others.map(|g| (g, 3)))
    {
        let power = Power { lookahead, split: false };
        let ours = Analysis::new(&grammar, power).unwrap().decisions;
        let canonical = Method::Canonical.analyse(&grammar, power).unwrap().decisions;
        assert_eq!(paths(&ours), paths(&canonical), "{}", show(&grammar));
        assert_eq!(ours.depth, canonical.depth, "{}", show(&grammar));
        deep += usize::from(ours.depth > 2);
    }
    assert!(deep >= 150, "{deep}");
}

#[test]
fn hundreds_of_keywords_need_one_node_for_each_token_of_depth() {
    for (keywords, names) in [(200, 2), (1_000, 2), (30, 7), (400, 7)] {
        let list = numbered("N", names, " ");
        let words = numbered("k#", keywords, " | ");
        let grammar = grammar(&format!("S = A {list} x | B {list} y; A = n; B = n; N = {words}"));
        let budget = &mut Budget::unlimited();
        let power = Power { lookahead: names + 1, split: false };
        let decisions = Analysis::within(&grammar, power, budget).unwrap().decisions;
        assert!(decisions.conflicts.is_empty());
        assert_eq!(decisions.trees.len(), names);
        assert!(budget.spent() < 200 * keywords * names, "{}", budget.spent());
    }
}

#[test]
fn keywords_with_uses_of_their_own_share_what_comes_after() {
    let words = numbered("k#", 200, " | ");
    let own = numbered("A k# ( k#", 200, " | ");
    let text = format!("S = A N N N x | B N N N y | {own}; A = n; B = n; N = {words}");
    let decisions = analyse(&grammar(&text), 4, false).decisions;
    assert!(decisions.conflicts.is_empty());
    assert_eq!(decisions.trees.len(), 3);
}

#[test]
fn keywords_that_may_be_shifted_are_decided() {
    let words = numbered("k#", 500, " | ");
    let grammar = grammar(&format!("S = n N N x | B N N y; B = n; N = {words}"));
    assert!(analyse(&grammar, 3, false).decisions.conflicts.is_empty());
}

#[test]
fn many_contexts_that_differ_in_the_second_token_are_split() {
    for contexts in [34, 150] {
        let crossed = "c# A x t# | c# B x u# | d# A x u# | d# B x t#";
        let grammar = grammar(&format!("S = {}; A = n; B = n", numbered(crossed, contexts, " | ")));
        let analysis = analyse(&grammar, 2, true);
        assert!(analysis.decisions.conflicts.is_empty() && !analysis.is_exhausted());
    }
}
