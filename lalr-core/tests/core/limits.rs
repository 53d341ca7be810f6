//! Grammars that are huge, or hopeless.

use crate::support::parser::Parser;
use crate::support::{add, analyse, grammar, settings};
use lalr_core::*;
use lalr_explain::compile;

/// `R0 = R1; R1 = R2; …`, and `last` for the last one.
fn chain(length: usize, last: &str) -> Grammar {
    let mut rules = grammar(&format!("Last = {last}")).to_rules();
    let mut inner = NonterminalId(0);
    for number in 1..length {
        let outer =
            rules.nonterminals.push(Nonterminal { name: format!("R{number}"), written: true });
        add(&mut rules, outer, vec![Symbol::Nonterminal(inner)]);
        inner = outer;
    }
    rules.entries = vec![inner];
    Grammar::new(rules)
}

#[test]
fn a_chain_of_50_000_rules_is_analysed_on_a_small_stack() {
    let work = || {
        // The lookahead of the short alternative comes from the far end of the chain.
        let grammar = chain(50_000, "a | a b");
        let compiled = compile(&grammar, &settings(2, true));
        assert!(compiled.diagnostics.is_empty());
        let parser = Parser::new(&grammar, &compiled.analysis.unwrap(), false);
        assert_eq!(parser.parse(&[TerminalId(2)]).unwrap().reductions.len(), 50_000);
        assert_eq!(compile(&chain(50_000, "a | a"), &settings(1, false)).diagnostics.len(), 1);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn hopeless_conflicts_end_at_eight_tokens() {
    let many = (0..30).map(|n| format!("t{n}")).collect::<Vec<_>>().join(" | ");
    let grammar = grammar(&format!("S = A L x | B L y; L = T | L T; A = a; B = a; T = {many}"));
    for split in [false, true] {
        let analysis = analyse(&grammar, 8, split);
        assert_eq!(analysis.decisions.conflicts.len(), 30);
        assert!(!analysis.is_exhausted());
    }
}

#[test]
fn an_exponential_machine_is_refused() {
    // Ukkonen's grammar: a state must remember which of the letters it has seen.
    let n = 22;
    let rule = |i: usize| {
        format!(
            "A{i} = {} | b{i}",
            (0..n)
                .filter(|&j| j != i)
                .map(|j| format!("a{j} A{i}"))
                .collect::<Vec<_>>()
                .join(" | ")
        )
    };
    let start = (0..n).map(|i| format!("A{i}")).collect::<Vec<_>>().join(" | ");
    let grammar =
        grammar(&format!("S = {start}; {}", (0..n).map(rule).collect::<Vec<_>>().join(";")));
    assert!(compile(&grammar, &settings(1, false)).diagnostics[0].message.contains("too large"));
}

#[test]
fn an_exponentially_long_example_is_left_out() {
    let doubling: Vec<_> = (0..80).map(|n| format!("D{n} = D{0} D{0}", n + 1)).collect();
    let grammar = grammar(&format!("S = D0 x | D0 x; {}; D80 = a", doubling.join(";")));
    let messages = compile(&grammar, &settings(1, false)).diagnostics;
    assert!(messages[0].conflict.as_ref().unwrap().example.is_none());
}

#[test]
fn the_manual_has_the_limits_that_are_in_force() {
    let manual = include_str!("../../../docs/language.md").replace(',', "");
    for (row, limit) in [
        ("tokens", limits::MAX_TERMINALS),
        ("tokens of lookahead", limits::MAX_LOOKAHEAD),
        ("states of the parser", limits::MAX_STATES),
        ("items in all of those states", limits::MAX_ITEMS),
        ("steps of lookahead for one conflict", limits::LOOKAHEAD_STEPS_PER_CONFLICT),
        ("steps of lookahead for all conflicts", limits::LOOKAHEAD_STEPS),
        ("steps of splitting by one token", limits::SPLIT_STEPS),
        ("steps of splitting by more tokens", limits::REFINEMENT_STEPS),
        ("causes of conflict that the macro explains", limits::QUICK_CAUSES),
        ("causes that `lalr check` explains", limits::THOROUGH_CAUSES),
        ("steps for the macro's explanations", limits::QUICK_STEPS),
        ("steps for those of `lalr check`", limits::THOROUGH_STEPS),
        ("states that those steps are for", limits::STATES_PER_BUDGET),
        ("tokens in an example", limits::MAX_EXAMPLE_TOKENS),
        ("nodes in its tree", limits::MAX_EXAMPLE_NODES),
        ("marks in one fix", limits::MAX_ADVISED_MARKS),
        ("sets of marks that are tried for one cause", limits::MAX_MARK_TRIALS),
        ("steps to find a sentence that a fix or a `#[prefer]` loses", limits::LOST_SENTENCE_STEPS),
        ("steps for all warnings about precedence", limits::DOUBT_STEPS),
        ("cases that advised inlining makes of one", limits::MAX_INLINED),
    ] {
        assert!(manual.contains(&format!("| {row} | {limit} |")), "{row}: {limit}");
    }
}
