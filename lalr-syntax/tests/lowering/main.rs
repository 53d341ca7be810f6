//! Lowering against the manual, on seeded random grammars.
//!
//! Each grammar is made as a [`model`]. Its text goes through the front end, and the plan that comes
//! out is [interpreted](lowered). Beside that it is written out in full, as the manual describes and
//! with no code of the front end ([`plain`]). The two parsers must accept the same inputs, yield the
//! same values, and run the same actions at the same moments.

mod lowered;
mod model;
mod parser;
mod plain;
mod random;

use fastrand::Rng;
use lalr_core::{Grammar, NonterminalId, Symbol};
use lowered::Lowered;
use parser::Parser;
use plain::Plain;

const SENTENCES: usize = 40;

/// How much of what matters the grammars have exercised.
#[derive(Debug, Default)]
struct Coverage {
    compared: usize,
    folded: usize,
    folded_in_the_middle: usize,
    accepted: usize,
    refused: usize,
}

/// Lists are made up too, but they begin with themselves.
fn is_hidden_rule(grammar: &Grammar, id: NonterminalId) -> bool {
    let is_recursive =
        |&production| grammar.productions[production].rhs.starts_with(&[Symbol::Nonterminal(id)]);
    !grammar.nonterminals[id].written
        && id != grammar.accept
        && !grammar.productions_of[id].iter().any(is_recursive)
}

fn judge(seed: u64, row: &[usize], coverage: &mut Coverage) {
    let rng = &mut Rng::with_seed(seed);
    let model = random::model(rng, row);
    let Some(plain) = Plain::new(&model) else { return };
    let expected = Parser::new(&plain.grammar);
    // Which of two reductions wins depends on an order of the cases that the manual leaves open.
    if expected.conflicts().reduce_reduce > 0 {
        return;
    }
    let text = model.to_string();
    let lowered = Lowered::new(&text);
    let grammar = &lowered.plan.grammar;
    let found = Parser::new(grammar);

    let hidden: Vec<_> =
        grammar.nonterminals.ids().filter(|&id| is_hidden_rule(grammar, id)).collect();
    let is_hidden =
        |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(id) if hidden.contains(id));
    let in_the_middle =
        grammar.productions.values().any(|p| p.rhs.iter().rev().skip(1).any(is_hidden));
    // The manual allows a group that is folded to bring a conflict.
    if in_the_middle && found.has_conflicts() {
        return;
    }
    assert_eq!(found.has_conflicts(), expected.has_conflicts(), "seed {seed}:\n{text}");

    coverage.compared += 1;
    coverage.folded += usize::from(!hidden.is_empty());
    coverage.folded_in_the_middle += usize::from(in_the_middle);
    for _ in 0..SENTENCES {
        let input = random::input(&plain, rng);
        let outcome = expected.parse(&plain, &input);
        assert_eq!(found.parse(&lowered, &input), outcome, "seed {seed}, {input:?}:\n{text}");
        coverage.accepted += usize::from(outcome.is_ok());
        coverage.refused += usize::from(outcome.is_err());
    }
}

/// One alternative of each grammar gets a `row` of optional parts, with these numbers of cases.
fn judge_all(grammars: u64, row: &[usize]) -> Coverage {
    let mut coverage = Coverage::default();
    for seed in 0..grammars {
        judge(seed, row, &mut coverage);
    }
    assert!(coverage.accepted > 10 * coverage.compared, "{coverage:?}");
    assert!(coverage.refused > coverage.compared, "{coverage:?}");
    coverage
}

#[test]
fn small_grammars() {
    assert!(judge_all(300, &[]).compared > 200);
}

#[test]
fn alternatives_past_the_threshold() {
    assert!(judge_all(80, &[2, 2, 3, 2, 3, 2]).folded > 15);
}

#[test]
fn groups_and_inline_rules_past_the_threshold() {
    let coverage = judge_all(30, &[2, 2, 2, 3, 2, 2, 3, 2]);
    assert!(coverage.folded > 10 && coverage.folded_in_the_middle > 0);
}
