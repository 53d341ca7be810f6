//! Tokens, marks, verdicts, places of errors and expected sets, against the judge.

use crate::earley::{Earley, Offers};
use crate::judge::{Language, Verdict, judge};
use crate::methods::assert_methods_agree;
use crate::model::{Shape, Token};
use crate::product::{Method, Product, Setup};
use crate::random::Features;
use crate::seeds;
use crate::trial::Trial;
use fastrand::Rng;
use lalr_runtime::internal::Tables;
use std::collections::{BTreeSet, HashMap};

const TEXTS_PER_GRAMMAR: usize = 20;

/// How many texts were sentences, and how many were not.
#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    refused: usize,
}

fn compare(trial: &Trial, language: Language, rng: &mut Rng, tally: &mut Tally) {
    let Trial { model, product, writer, .. } = trial;
    for number in 0..TEXTS_PER_GRAMMAR {
        let text = writer.text(rng, 2 + number / 2, number % 3);
        let Some(verdict) = judge(model, language, &text) else { continue };
        let run = product.parse_text(Method::Plain, Setup::default(), &text);
        assert_eq!(trial.verdict(&run), verdict, "on {text:?} with\n{model}");
        match verdict {
            Verdict::Accepted(_) => tally.accepted += 1,
            Verdict::Refused { .. } => tally.refused += 1,
        }
        if number % 10 == 4 {
            assert_methods_agree(trial, Setup::default(), &text);
        }
    }
}

fn compare_with_earley(count: u64, features: Features) {
    let mut tally = Tally::default();
    for mut rng in seeds(count) {
        let trial = Trial::random(&mut rng, features);
        let mut earley = Earley::new(&trial.model);
        compare(&trial, &mut |prefix| earley.offers(prefix), &mut rng, &mut tally);
    }
    assert!(tally.accepted.min(tally.refused) > 3 * count as usize, "{tally:?}");
}

fn overlapping() -> Features {
    Features { contextual: true, overlaps: true, ..Features::default() }
}

#[test]
fn a_contextual_lexer_finds_the_best_candidate() {
    compare_with_earley(100, overlapping());
}

#[test]
fn each_candidate_has_the_skips_of_its_gap() {
    compare_with_earley(100, Features { rule_skips: true, ..overlapping() });
}

#[test]
fn marks_stand_where_the_preferred_reading_has_them() {
    compare_with_earley(100, Features { marks: true, ..Features::default() });
}

#[test]
fn each_reading_is_lexed_for_itself() {
    compare_with_earley(60, Features { marks: true, ..overlapping() });
}

#[test]
fn each_reading_has_its_own_skips() {
    compare_with_earley(60, Features { marks: true, rule_skips: true, ..overlapping() });
}

/// Earley knows no precedence. So here the language is that of the same tables, with the marks as
/// tokens that have to be given.
#[test]
fn marks_and_contexts_go_with_precedence() {
    let mut tally = Tally::default();
    for mut rng in seeds(60) {
        let base = if rng.bool() { overlapping() } else { Features::default() };
        let trial = Trial::random(&mut rng, Features { marks: true, precedence: true, ..base });
        let tables = trial.product.tables(Method::Push, Setup::default());
        let tables = Tables { marks: None, contexts: None, ..tables };
        let offers = |prefix: &[Token]| -> Offers {
            let kinds: Vec<_> = prefix.iter().map(|&token| trial.kind(token)).collect();
            let (expected, _) = trial.product.push_all(&tables, &kinds).pop().unwrap();
            let skips = trial.model.usual_skips();
            expected.into_iter().map(|kind| (trial.tokens[kind as usize], skips)).collect()
        };
        let mut known = HashMap::new();
        let mut language = |prefix: &[Token]| {
            known.entry(prefix.to_vec()).or_insert_with(|| offers(prefix)).clone()
        };
        compare(&trial, &mut language, &mut rng, &mut tally);
    }
    assert!(tally.accepted.min(tally.refused) > 150, "{tally:?}");
}

#[test]
fn a_push_parser_expects_what_any_reading_does_and_forgets_what_it_rejects() {
    for mut rng in seeds(60) {
        let trial = Trial::random(&mut rng, Features { marks: true, ..Features::default() });
        let Trial { model, product, writer, .. } = &trial;
        let mut earley = Earley::new(model);
        for _ in 0..4 {
            let mut ids = writer.sentence(&mut rng, 8);
            for _ in 0..3 {
                ids.insert(rng.usize(..=ids.len()), rng.usize(..model.patterns.len() - 1));
            }
            let tokens: Vec<_> = ids.into_iter().map(Token::Lexed).collect();
            let kinds: Vec<_> = tokens.iter().map(|&token| trial.kind(token)).collect();
            let log = product.push_all(&product.tables(Method::Push, Setup::default()), &kinds);
            let mut taken = String::new();
            for (token, (kinds, is_taken)) in tokens.into_iter().chain([Token::End]).zip(log) {
                // No token matches this, so the error lists all that could stand there.
                let verdict =
                    judge(model, &mut |prefix| earley.offers(prefix), &format!("{taken}?"));
                let Some(Verdict::Refused { expected, .. }) = verdict else { break };
                let listed: BTreeSet<_> = kinds.iter().map(|&k| trial.tokens[k as usize]).collect();
                assert_eq!(listed, expected, "after {taken:?} with\n{model}");
                assert_eq!(is_taken, expected.contains(&token), "after {taken:?} with\n{model}");
                if let (Token::Lexed(id), true) = (token, is_taken)
                    && let Shape::Literal(text) = model.patterns[id].shape
                {
                    taken += text;
                }
            }
        }
    }
}

#[test]
fn a_reading_may_skip_what_another_takes_for_a_token() {
    let grammar = r#"#![contextual] impl P; skip " +"; #[priority(1)] token TEXT = "[^;]+";
        pub rule s { #[try] ";", TEXT }"#;
    let run = Product::new(grammar).unwrap().parse_text(Method::Plain, Setup::default(), "  ;");
    assert_eq!(run.errors, []);
}

#[test]
fn a_reading_without_candidates_gets_no_further_by_skipping() {
    let grammar = r#"#![contextual] impl P; skip " +"; skip ",a*"; token T = " ,";
        pub rule s { "b" #[try] T "c" }"#;
    let run = Product::new(grammar).unwrap().parse_text(Method::Plain, Setup::default(), "b ,aa");
    assert_eq!((run.errors[0].span().start, run.errors[0].expected().len()), (3, 1));
}

/// Within the list the two readings are one head, and only the bottoms of their stacks differ.
#[test]
fn readings_that_were_merged_are_parted_for_a_token_that_differs() {
    let grammar = r#"#![contextual] impl P;
        pub rule s { #[try] list "..", list "." "." "x" } rule list { "a" list, "b" }"#;
    let product = Product::new(grammar).unwrap();
    for text in ["aab..", "aab..x"] {
        assert_eq!(product.parse_text(Method::Plain, Setup::default(), text).errors, []);
    }
}
