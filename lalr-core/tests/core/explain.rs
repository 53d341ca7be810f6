//! Examples and advice, checked by Earley's recogniser and by trying the advice.

use crate::support::parser::Parser;
use crate::support::random::{Family, acyclic, strings};
use crate::support::{alphabet, analyse, earley, grammar, has_parser, settings, show, tokens};
use lalr_core::evidence::Cause;
use lalr_core::fix::{Change, Loss};
use lalr_core::*;
use lalr_explain::compile;
use lalr_explain::{Advice, Explanation, apply, explain, explain_within, report};

fn assert_example_holds(grammar: &Grammar, Explanation { group, evidence, .. }: &Explanation) {
    let context = show(grammar);
    let example = evidence.example.as_ref().expect(&context);
    let [first, second] = &example.readings;
    let derivation = |side: usize| {
        example.readings[side].nodes.iter().map(|node| node.production).collect::<Vec<_>>()
    };
    for (side, reading) in example.readings.iter().enumerate() {
        assert!(earley::accepts(grammar, &reading.tokens), "{context}");
        assert!(earley::derives(grammar, &derivation(side), &reading.tokens), "{context}");
        assert_eq!(
            reading.tokens.get(reading.point).copied().unwrap_or(TerminalId::END),
            group.conflicts[0].token,
            "{context}"
        );
        let item = grammar.items[reading.item];
        match reading.choice {
            Choice::Shift => {
                assert_eq!(item.next, Some(Symbol::Terminal(group.conflicts[0].token)), "{context}")
            }
            Choice::Reduce(production) => {
                assert_eq!(reading.item, grammar.last_item(production), "{context}")
            }
        }
    }
    if evidence.cause == Cause::Ambiguous {
        assert!(first.tokens == second.tokens && derivation(0) != derivation(1), "{context}");
        assert_eq!(earley::trees(grammar, &first.tokens), 2, "{context}");
    }
    if example.same_context {
        assert_eq!(first.tokens[..first.point], second.tokens[..second.point], "{context}");
    } else {
        // Only merging can leave two choices without a common context.
        let split = analyse(grammar, 1, true);
        let same = |other: &&Conflict| {
            split.machine.states[other.state].core == evidence.state
                && other.token == group.conflicts[0].token
        };
        assert!(
            split
                .decisions
                .conflicts
                .iter()
                .filter(same)
                .all(|other| !other.choices.starts_with(&group.conflicts[0].choices[..2])),
            "{context}"
        );
    }
}

fn assert_advice_works(
    grammar: &Grammar,
    analysis: &Analysis,
    explanation: &Explanation,
    advice: &Advice,
) {
    let context = format!("{advice:?} on {}", show(grammar));
    let (changed, power) = apply(&advice.changes, grammar, Power::default()).unwrap();
    let after = Analysis::new(&changed, power).unwrap();
    let remains = |after: &Analysis, conflict: &Conflict| {
        after.decisions.conflicts.iter().any(|other| {
            after.machine.states[other.state].core == conflict.state
                && other.token == conflict.token
        })
    };
    let inputs = strings(&alphabet(grammar), 4, |_| true);
    if matches!(advice.changes[0], Change::Inline(_)) {
        let has_reduction = |conflict: &Conflict| {
            let origins = |grammar: &Grammar, conflict: &Conflict| {
                conflict.reductions().map(|p| grammar.productions[p].origin).collect::<Vec<_>>()
            };
            let shown = explanation.group.conflicts[0];
            (conflict.token, conflict.has_shift()) == (shown.token, shown.has_shift())
                && origins(&changed, conflict) == origins(grammar, shown)
        };
        assert!(!after.decisions.conflicts.iter().any(has_reduction), "{context}");
        let same_language =
            |input: &Vec<_>| earley::accepts(grammar, input) == earley::accepts(&changed, input);
        assert!(inputs.iter().filter(|input| input.len() < 4).all(same_language), "{context}");
    } else {
        assert!(!remains(&after, explanation.group.conflicts[0]), "{context}");
        assert!(
            after.decisions.conflicts.len() < analysis.decisions.conflicts.len() || power.split
        );
    }
    if let [Change::Options(Power { lookahead: k @ 2.., split })] = advice.changes[..] {
        assert!(
            remains(&analyse(grammar, k - 1, split), explanation.group.conflicts[0]),
            "{context}"
        );
    }
    if !after.decisions.conflicts.is_empty() || !has_parser(&changed, &after) {
        return;
    }
    let parser = Parser::new(&changed, &after, true);
    match &advice.loss {
        Loss::Nothing => {
            let is_kept =
                |input: &Vec<_>| parser.parse(input).is_ok() || !earley::accepts(grammar, input);
            assert!(inputs.iter().all(is_kept), "{context}");
        }
        Loss::Sentence(words) => {
            let lost = tokens(grammar, &words.join(" "));
            assert!(earley::accepts(grammar, &lost) && parser.parse(&lost).is_err(), "{context}");
        }
        Loss::Unknown => {}
    }
}

#[test]
fn examples_are_real_and_advice_works() {
    let mut seen = std::collections::BTreeMap::<String, usize>::new();
    for grammar in [Family::Plain, Family::Deep, Family::Crossed]
        .into_iter()
        .flat_map(|family| acyclic(family, 40).take(150))
    {
        let analysis = analyse(&grammar, 1, false);
        for explanation in explain(&grammar, &analysis, &settings(1, false)).0 {
            assert_example_holds(&grammar, &explanation);
            explanation
                .advice
                .iter()
                .for_each(|advice| assert_advice_works(&grammar, &analysis, &explanation, advice));
            let kinds = explanation
                .advice
                .iter()
                .flat_map(|advice| {
                    [format!("{:?}", advice.changes[0]), format!("{:?}", advice.loss)]
                })
                .chain([format!("{:?}", explanation.evidence.cause)]);
            kinds.for_each(|kind| {
                *seen.entry(kind.split('(').next().unwrap().into()).or_default() += 1
            });
        }
        for message in report(&grammar, &analysis, &settings(1, false)) {
            assert!(
                message.text().lines().all(|line| line.chars().count() <= 93),
                "{}",
                message.text()
            );
        }
    }
    for kind in
        ["Ambiguous", "Needs", "Undecided", "Options", "Inline", "Line", "Prefer", "Sentence"]
    {
        assert!(seen.contains_key(kind), "{seen:?}");
    }
}

#[test]
fn examples_and_advice_that_are_found_with_few_steps_hold_too() {
    let mut rng = fastrand::Rng::with_seed(41);
    let mut examples = 0;
    for grammar in acyclic(Family::Plain, 42).take(400).chain(acyclic(Family::Deep, 43).take(400)) {
        let analysis = analyse(&grammar, 1, false);
        let budget = &mut Budget::new(rng.usize(100..6_000));
        for explanation in explain_within(&grammar, &analysis, &settings(1, false), budget).0 {
            if explanation.evidence.example.as_ref().is_some_and(|example| example.same_context) {
                assert_example_holds(&grammar, &explanation);
                examples += 1;
            }
            if let Cause::Needs(power) = explanation.evidence.cause {
                let conflict = explanation.group.conflicts[0];
                let after = Analysis::new(&grammar, power).unwrap();
                let site = |c: &Conflict| (after.machine.states[c.state].core, c.token);
                let mut sites = after.decisions.conflicts.iter().map(site);
                assert!(sites.all(|s| s != (conflict.state, conflict.token)), "{}", show(&grammar));
            }
        }
    }
    assert!(examples >= 500, "{examples}");
}

#[test]
fn the_example_is_a_shortest_sentence() {
    let example = |text| {
        let grammar = grammar(text);
        let analysis = analyse(&grammar, 1, false);
        let example =
            explain(&grammar, &analysis, &settings(1, false)).0.remove(0).evidence.example.unwrap();
        example.readings[0]
            .tokens
            .iter()
            .map(|&token| &*grammar.terminals[token].word)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(example("S = ( E ) ) ) | x y E; E = E + E | n n n | n"), "x y n + n + n");
    assert_eq!(example("S = if S | if S else S | x"), "if if x else x");
}

#[test]
fn of_hundreds_of_causes_the_first_are_explained_and_the_rest_counted() {
    let alternatives: Vec<_> = (0..300).map(|n| format!("t{n} | t{n}")).collect();
    let grammar = grammar(&format!("S = {}", alternatives.join(" | ")));
    let messages = compile(&grammar, &settings(1, false)).diagnostics;
    assert_eq!(messages.len(), 9);
    assert!(messages[8].message.starts_with("292 more conflicts"), "{}", messages[8].message);
}

#[test]
fn advice_leaves_no_production_useless() {
    // `left m o` would settle the conflict, but then no list could have two items.
    let grammar = grammar("E = m L | n; L = o E | L o E");
    let analysis = analyse(&grammar, 1, false);
    let explanations = explain(&grammar, &analysis, &settings(1, false)).0;
    let (changed, _) =
        apply(&explanations[0].advice[0].changes, &grammar, Power::default()).unwrap();
    let parser = Parser::new(&changed, &analyse(&changed, 1, false), true);
    assert!(parser.parse(&tokens(&changed, "m o n o n")).is_ok());
}
