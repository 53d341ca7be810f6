//! A search that runs out says so, and explanations keep to their one budget.

use crate::support::definition::is_lr;
use crate::support::random::{Family, grammars};
use crate::support::{analyse, grammar, numbered, settings, show};
use lalr_core::Effort;
use lalr_core::evidence::Cause;
use lalr_core::*;
use lalr_explain::explain_within;
use lalr_explain::{compile, compile_with};

#[test]
fn with_any_budget_a_verdict_is_right_or_is_called_exhausted() {
    let mut rng = fastrand::Rng::with_seed(21);
    let mut needless = 0;
    let mut refused = 0;
    for grammar in
        grammars(Family::Crossed, 22).take(400).chain(grammars(Family::Deep, 23).take(400))
    {
        let power = Power { lookahead: rng.usize(1..=3), split: rng.bool() };
        let in_class = is_lr(&grammar, power.lookahead, !power.split);
        let full = &mut Budget::unlimited();
        assert!(!Analysis::within(&grammar, power, full).unwrap().is_exhausted());
        for _ in 0..6 {
            let budget = &mut Budget::new(rng.usize(..=full.spent()));
            let Ok(analysis) = Analysis::within(&grammar, power, budget) else { continue };
            if analysis.is_exhausted() {
                needless += usize::from(in_class);
            } else {
                assert_eq!(analysis.decisions.conflicts.is_empty(), in_class, "{}", show(&grammar));
                refused += usize::from(!in_class);
            }
        }
    }
    assert!(needless >= 200 && refused >= 100, "{needless} {refused}");
}

/// The messages for an analysis that had only `steps`.
fn messages(grammar: &Grammar, mut settings: Settings, steps: usize) -> Vec<String> {
    let analyse = |s: &mut Settings| Analysis::within(grammar, s.power, &mut Budget::new(steps));
    compile_with(grammar, &mut settings, analyse).diagnostics.iter().map(|d| d.text()).collect()
}

#[test]
fn an_error_says_that_lookahead_ran_out() {
    let grammar = grammar("S = A k k k x | B k k k y; A = n; B = n");
    for effort in [Effort::QUICK, Effort::NO_EXAMPLES] {
        let messages = messages(&grammar, Settings { effort, ..settings(4, false) }, 120);
        assert!(messages[0].contains("ran out of steps"), "{messages:?}");
        assert!(messages[0].contains("not known whether the grammar is LALR(4)"), "{messages:?}");
    }
}

#[test]
fn a_split_that_ran_out_is_an_error_even_without_conflicts() {
    let grammar = grammar("S = a b");
    let unsplit = &mut Budget::unlimited();
    Analysis::within(&grammar, Power::default(), unsplit).unwrap();
    let messages = messages(&grammar, settings(1, true), unsplit.spent());
    assert!(messages[0].starts_with("the search for states to split ran out"), "{messages:?}");
}

/// Levels of operators that share their tokens. Splitting it takes millions of steps.
fn ladder() -> Grammar {
    let rung = |n: usize| format!("R{n} = R{n} o{} R{1} | R{1} !", n % 25, n + 1);
    grammar(&format!("{}; R100 = x", (0..100).map(rung).collect::<Vec<_>>().join(";")))
}

/// Ambiguous everywhere, with large states.
fn tangle() -> Grammar {
    let level = |n: usize| format!("E{n} = E{0} | E{n} o{n} E{0} | o{n} E{n}", n + 1);
    let levels = (0..40).map(level).collect::<Vec<_>>().join(";");
    let statements = numbered("k# E0 S | k# S | k# E0", 30, " | ");
    grammar(&format!("S = E0 | if E0 S | {statements}; {levels}; E40 = id | fn S | E40 E40"))
}

#[test]
fn all_explanations_together_keep_to_the_budget() {
    for grammar in [ladder(), tangle()] {
        let analysis = analyse(&grammar, 1, false);
        for effort in [Effort::QUICK, Effort::THOROUGH] {
            let budget = &mut effort.budget(&analysis.machine);
            let allowed = budget.left();
            let settings = Settings { effort, ..settings(1, false) };
            let explanations = explain_within(&grammar, &analysis, &settings, budget).0;
            assert!(explanations.len() >= 8);
            assert!(budget.spent() < allowed + allowed / 10, "{} of {allowed}", budget.spent());
        }
    }
}

#[test]
fn the_first_conflicts_get_the_steps_and_the_rest_claim_nothing() {
    let grammar = grammar(&format!("S = {}", numbered("t# | t#", 100, " | ")));
    let analysis = analyse(&grammar, 1, false);
    let settings = Settings { effort: Effort::THOROUGH, ..settings(1, false) };
    let explanations = explain_within(&grammar, &analysis, &settings, &mut Budget::new(4_000)).0;
    let causes: Vec<_> = explanations.iter().map(|found| found.evidence.cause).collect();
    assert_eq!(causes[..5], [Cause::Ambiguous; 5]);
    assert_eq!(causes[95..], [Cause::Untried; 5]);
}

#[test]
fn the_macro_finds_that_eight_tokens_decide() {
    let words = numbered("k#", 10, " | ");
    let text = format!("S = A L x | B L y; L = T T T T T T T; A = n; B = n; T = {words}");
    let messages = compile(&grammar(&text), &settings(1, false)).diagnostics;
    assert!(messages[0].message.ends_with("needs 8 tokens to decide"), "{}", messages[0].message);
}
