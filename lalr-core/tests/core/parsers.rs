//! Tables on the real drivers against Earley's recogniser: language, trees and errors.

use crate::support::parser::Parser;
use crate::support::random::{Family, acyclic, strings, with_precedence};
use crate::support::{alphabet, analyse, earley, grammar, has_parser, show, tokens};
use lalr_core::{Grammar, TerminalId};

fn assert_exact(grammar: &Grammar, parser: &Parser, input: &[TerminalId]) {
    let context = || format!("{input:?} in {}", show(grammar));
    let next = |place: usize| input.get(place).copied().unwrap_or(TerminalId::END);
    let wrong = (0..=input.len())
        .find(|&place| !earley::continuations(grammar, &input[..place]).contains(&next(place)));
    let (pulled, pushed) = (parser.parse(input), parser.push(input));
    match (wrong, pulled) {
        (None, Ok(trace)) => {
            assert!(earley::derives(grammar, &trace.reductions, input), "{}", context());
            assert_eq!(earley::trees(grammar, input), 1, "{}", context());
            assert_eq!((pushed.value, pushed.errors), (Some(trace), Vec::new()), "{}", context());
        }
        (Some(place), Err(error)) => {
            assert_eq!(error.span(), place..input.len().min(place + 1), "{}", context());
            assert_eq!(
                parser.ids(error.expected()),
                earley::continuations(grammar, &input[..place]),
                "{}",
                context()
            );
            assert_eq!(error.is_incomplete(), place == input.len(), "{}", context());
            assert_eq!(pushed.errors[0], error, "{}", context());
            assert_eq!(parser.recover(input, false).errors, [error], "{}", context());
        }
        (_, outcome) => panic!("{outcome:?} on {}", context()),
    }
}

#[test]
fn language_trees_and_errors_equal_earleys() {
    let cases = [
        (Family::Plain, 1, false),
        (Family::Deep, 2, false),
        (Family::Deep, 3, false),
        (Family::Crossed, 1, true),
        (Family::Crossed, 2, true),
    ];
    for (seed, (family, k, split)) in (10..).zip(cases) {
        let suitable = acyclic(family, seed)
            .filter(|grammar| grammar.own_productions() > 2)
            .filter_map(|grammar| {
                let analysis = analyse(&grammar, k, split);
                let uses_its_power =
                    analysis.decisions.depth == k && split == (analysis.split_states() > 0);
                (analysis.decisions.conflicts.is_empty() && uses_its_power)
                    .then_some((grammar, analysis))
            });
        for (number, (grammar, analysis)) in suitable.take(60).enumerate() {
            let parser = Parser::new(&grammar, &analysis, number % 2 == 0);
            // What is more than k tokens past the first wrong one cannot matter.
            let matters = |input: &[TerminalId]| {
                !earley::continuations(&grammar, &input[..(input.len() + 1).saturating_sub(k)])
                    .is_empty()
            };
            strings(&alphabet(&grammar), 6, matters)
                .iter()
                .for_each(|input| assert_exact(&grammar, &parser, input));
        }
    }
}

#[test]
fn errors_are_exact_far_into_the_input() {
    // A lexer that cannot rewind has the parser replay from a copy of its stack.
    let grammar = grammar("B = R | B R; R = w : W | ( B ); W = w | W w");
    let parser = Parser::new(&grammar, &analyse(&grammar, 2, false), true);
    for length in (240..270).chain(4_310..4_350).chain(8_650..8_680) {
        let input = tokens(&grammar, &format!("( ( w : w {} w : :", "w ".repeat(length)));
        let error = parser.parse(&input).unwrap_err();
        assert_eq!(
            (error.span().start, parser.ids(error.expected())),
            (input.len() - 1, tokens(&grammar, "w").into_iter().collect())
        );
    }
}

#[test]
fn with_settled_conflicts_the_expected_tokens_are_those_that_the_parser_takes() {
    let rng = &mut fastrand::Rng::with_seed(20);
    for grammar in acyclic(Family::Plain, 21).take(400) {
        let grammar = with_precedence(&grammar, rng);
        let analysis = analyse(&grammar, rng.usize(1..3), false);
        if !has_parser(&grammar, &analysis) {
            continue;
        }
        let [dense, sparse] = [true, false].map(|dense| Parser::new(&grammar, &analysis, dense));
        for input in strings(&alphabet(&grammar), 4, |_| true) {
            let outcome = dense.parse(&input);
            assert_eq!(sparse.parse(&input), outcome, "{input:?} in {grammar:?}");
            assert_eq!(
                dense.push(&input).errors.first(),
                outcome.as_ref().err(),
                "{input:?} in {grammar:?}"
            );
            let Err(error) = outcome else { continue };
            for token in alphabet(&grammar) {
                let changed = [&input[..error.span().start], &[token]].concat();
                let is_taken = dense
                    .parse(&changed)
                    .err()
                    .is_none_or(|error| error.span().start == changed.len());
                assert_eq!(
                    dense.ids(error.expected()).contains(&token),
                    is_taken,
                    "{changed:?} in {grammar:?}"
                );
            }
        }
    }
}

#[test]
fn a_rejected_token_leaves_a_push_parser_as_it_was() {
    let rng = &mut fastrand::Rng::with_seed(22);
    for grammar in acyclic(Family::Deep, 23)
        .filter(|grammar| analyse(grammar, 3, false).decisions.conflicts.is_empty())
        .take(100)
    {
        let (parser, alphabet) =
            (Parser::new(&grammar, &analyse(&grammar, 3, false), true), alphabet(&grammar));
        let input: Vec<_> = (0..12).filter_map(|_| rng.choice(&alphabet).copied()).collect();
        let mut kept = Vec::new();
        input.iter().for_each(|&token| {
            kept.extend(earley::continuations(&grammar, &kept).contains(&token).then_some(token))
        });
        assert_eq!(
            parser.push(&input).value,
            parser.parse(&kept).ok(),
            "{input:?} in {}",
            show(&grammar)
        );
    }
}
