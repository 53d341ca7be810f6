//! Recovery and repair on random grammars.

use crate::support::parser::Parser;
use crate::support::random::{Family, acyclic, strings};
use crate::support::{add, alphabet, analyse, earley, has_parser, show};
use lalr_core::{Grammar, Symbol, TerminalId};

fn deterministic(seed: u64) -> impl Iterator<Item = Grammar> {
    let all =
        acyclic(Family::Plain, seed).zip(acyclic(Family::Deep, seed)).flat_map(<[_; 2]>::from);
    all.filter(|grammar| {
        grammar.own_productions() > 2 && analyse(grammar, 3, false).decisions.conflicts.is_empty()
    })
}

#[test]
fn a_repaired_input_is_a_sentence_and_one_edit_is_found_where_one_will_do() {
    for grammar in deterministic(30).take(120) {
        let (parser, alphabet) =
            (Parser::new(&grammar, &analyse(&grammar, 3, false), true), alphabet(&grammar));
        for input in strings(&alphabet, 4, |_| true) {
            let (recovered, context) =
                (parser.recover(&input, true), format!("{input:?} in {}", show(&grammar)));
            let trace = recovered.value.expect(&context);
            assert!(earley::derives(&grammar, &trace.reductions, &trace.shifted), "{context}");
            assert_eq!(recovered.errors.is_empty(), trace.shifted == input, "{context}");
            let Some(first) = recovered.errors.first() else { continue };
            let (before, after) = input.split_at(first.span().start);
            let insertions = alphabet.iter().map(|&token| [before, &[token], after].concat());
            let deletion = after.get(1..).map(|rest| [before, rest].concat());
            if insertions.chain(deletion).any(|edited| earley::accepts(&grammar, &edited)) {
                assert_eq!((recovered.errors.len(), first.repairs().len()), (1, 1), "{context}");
            }
        }
    }
}

#[test]
fn recovery_always_ends_and_its_errors_advance() {
    let (rng, mut recovered_values) = (&mut fastrand::Rng::with_seed(31), 0);
    for grammar in deterministic(32).take(300) {
        let (mut rules, alphabet) = (grammar.to_rules(), alphabet(&grammar));
        let mut production = rng.choice(rules.productions.values()).unwrap().clone();
        let start = rng.usize(..=production.rhs.len());
        production.rhs.splice(
            start..rng.usize(start..=production.rhs.len()),
            [Symbol::Terminal(TerminalId::ERROR)],
        );
        add(&mut rules, production.lhs, production.rhs);
        let grammar = Grammar::new(rules);
        let analysis = analyse(&grammar, 3, false);
        if !has_parser(&grammar, &analysis) {
            continue;
        }
        let parser = Parser::new(&grammar, &analysis, rng.bool());
        for _ in 0..40 {
            let input: Vec<_> =
                (0..rng.usize(..12)).filter_map(|_| rng.choice(&alphabet).copied()).collect();
            let (recovered, context) =
                (parser.recover(&input, false), format!("{input:?} in {}", show(&grammar)));
            assert_eq!(recovered.errors.first(), parser.parse(&input).err().as_ref(), "{context}");
            assert!(
                recovered.errors.is_sorted_by(|a, b| a.span().start < b.span().start),
                "{context}"
            );
            assert!(
                recovered
                    .errors
                    .iter()
                    .all(|error| !parser.ids(error.expected()).contains(&TerminalId::ERROR)),
                "{context}"
            );
            recovered_values +=
                usize::from(recovered.value.is_some() && !recovered.errors.is_empty());
        }
    }
    assert!(recovered_values > 1_000, "{recovered_values}");
}
