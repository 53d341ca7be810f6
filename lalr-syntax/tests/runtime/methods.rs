//! All methods agree, with either layout of the tables and either kind of lexer.

use crate::product::{Error, Event, Method, Product, Run, Setup};
use crate::random::Features;
use crate::seeds;
use crate::trial::Trial;
use fastrand::Rng;
use lalr_core::ProductionId;
use lalr_runtime::{ErrorKind, Terminal};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What must be the same.
#[derive(Debug, PartialEq)]
enum Outcome {
    Events(Vec<Event>),
    /// The end has no span here, as only the built-in lexer knows of spaces before it.
    Syntax(Option<Range<usize>>, Vec<Terminal>),
    TooDeep(Option<Range<usize>>),
    Failed(Range<usize>),
}

fn outcome(run: Run) -> Outcome {
    // A failed action may have begun before a mistake in it, and is then listed first.
    let is_syntax =
        |error: &&Error| !matches!(error.kind(), ErrorKind::User(_) | ErrorKind::TooDeep);
    let Some(error) = run.errors.iter().find(is_syntax).or(run.errors.first()) else {
        return Outcome::Events(run.events);
    };
    let span = Some(error.span()).filter(|span| !span.is_empty());
    match error.kind() {
        ErrorKind::User(_) => Outcome::Failed(error.span()),
        ErrorKind::TooDeep => Outcome::TooDeep(span),
        _ => Outcome::Syntax(span, error.expected().to_vec()),
    }
}

/// Returns the most steps that a method took, but for repair, which has an allowance.
pub fn assert_methods_agree(trial: &Trial, setup: Setup, text: &str) -> usize {
    let Trial { model, product, .. } = trial;
    let shown = &text[..text.len().min(200)];
    let tokens = (!model.is_contextual).then(|| product.lex(text));
    let mut first = None;
    let mut is_incomplete = None;
    let mut most_steps = 0;
    for method in [Method::Plain, Method::Recover, Method::Repair, Method::Push] {
        for (is_text, is_sparse) in [(true, false), (true, true), (false, false), (false, true)] {
            let setup = Setup { is_sparse, ..setup };
            let case =
                || format!("{method:?}, text: {is_text}, {setup:?} on {shown:?} with\n{model}");
            // A repair that is not found takes long, so it is tried in two of the four ways.
            if method == Method::Repair && is_text == is_sparse {
                continue;
            }
            let run = catch_unwind(AssertUnwindSafe(|| match (is_text, &tokens) {
                (true, _) if method != Method::Push => {
                    Some(product.parse_text(method, setup, text))
                }
                (false, Some(tokens)) => Some(product.parse_tokens(method, setup, tokens)),
                _ => None,
            }));
            let Some(run) = run.unwrap_or_else(|_| panic!("{}", case())) else { continue };
            if method != Method::Repair {
                most_steps = most_steps.max(run.steps);
            }
            if let Some(error) = run.errors.first().filter(|e| is_text && !e.expected().is_empty())
            {
                let known = *is_incomplete.get_or_insert(error.is_incomplete());
                assert_eq!(error.is_incomplete(), known, "{}", case());
            }
            let outcome = outcome(run);
            match &first {
                Some(first) => assert_eq!(&outcome, first, "{}", case()),
                None => first = Some(outcome),
            }
        }
    }
    most_steps
}

fn any_trial(rng: &mut Rng) -> Trial {
    let contextual = rng.usize(..3) == 0;
    let features = Features {
        contextual,
        overlaps: contextual || rng.usize(..4) == 0,
        rule_skips: contextual && rng.bool(),
        marks: rng.usize(..3) == 0,
        precedence: rng.usize(..4) == 0,
        errors: rng.bool(),
    };
    Trial::random(rng, features)
}

/// Tries short texts on many grammars, each with a setup that `make` gives.
fn cross(make: impl Fn(&mut Rng, &Trial) -> Setup) {
    for mut rng in seeds(80) {
        let trial = any_trial(&mut rng);
        for number in 0..12 {
            let text = trial.writer.text(&mut rng, 2 + number, number % 3);
            assert_methods_agree(&trial, make(&mut rng, &trial), &text);
        }
    }
}

#[test]
fn on_values_and_first_errors() {
    cross(|_, _| Setup::default());
}

#[test]
fn on_actions_that_fail() {
    cross(|rng, trial| {
        let id = rng.usize(..trial.product.grammar.own_productions());
        Setup { failing: Some(ProductionId(id as u32)), ..Setup::default() }
    });
}

#[test]
fn on_max_depth() {
    cross(|rng, _| Setup { max_depth: Some(rng.usize(1..6)), ..Setup::default() });
}

#[test]
fn on_max_depth_at_a_token_that_waits_for_a_decision() {
    let grammar = r#"#![lookahead(2)] impl P; pub rule s { "a" t "a" } rule t { "a" "b", => () }"#;
    let product = Product::new(grammar).unwrap();
    let setup = Setup { max_depth: Some(1), ..Setup::default() };
    for method in [Method::Plain, Method::Push] {
        let run = product.parse_tokens(method, setup, &product.lex("aa"));
        assert_eq!(outcome(run), Outcome::TooDeep(Some(1..2)));
    }
}

#[test]
fn on_max_height() {
    cross(|rng, _| Setup { max_height: Some(rng.usize(1..4)), ..Setup::default() });
}

/// Past 4,096 tokens the parse of a user's tokens keeps a new copy of its stack.
#[test]
fn on_long_inputs_in_a_bounded_number_of_steps_for_each_byte() {
    let mut long_texts = 0;
    for mut rng in seeds(10) {
        let (marks, errors) = (rng.usize(..4) == 0, rng.bool());
        let trial = Trial::random(&mut rng, Features { marks, errors, ..Features::default() });
        let size = [250, 4_330, 8_660][rng.usize(..3)] + rng.usize(..12);
        let mut text = trial.writer.text(&mut rng, size, 0);
        let tail = text.len().saturating_sub(rng.usize(..8));
        text.insert_str(tail, &trial.writer.text(&mut rng, 1, 1));
        let steps = assert_methods_agree(&trial, Setup::default(), &text);
        assert!(marks || steps < 100 * text.len() + 1_000, "{steps} steps with\n{}", trial.model);
        long_texts += usize::from(text.len() > 4_096);
    }
    assert!(long_texts > 1);
}
