//! A contextual lexer is refused exactly if it would have to guess.

use crate::earley::{Earley, Offers};
use crate::judge::{best_matches, candidates, marks, read_and_skipped};
use crate::model::{Model, PatternId, Shape, Token};
use crate::product::Product;
use crate::random::{Features, SHORT_TEXTS, model};
use crate::seeds;
use std::collections::{BTreeSet, VecDeque};

fn models(count: u64) -> impl Iterator<Item = Model> {
    seeds(count).map(|mut rng| {
        let features = Features {
            contextual: true,
            overlaps: true,
            rule_skips: rng.bool(),
            marks: rng.usize(..4) == 0,
            ..Features::default()
        };
        model(&mut rng, features)
    })
}

/// The candidates after each of the shortest beginnings of sentences.
fn early_candidates(earley: &mut Earley) -> BTreeSet<Offers> {
    let mut all = BTreeSet::new();
    let mut prefixes = VecDeque::from([Vec::new()]);
    for _ in 0..100 {
        let Some(prefix) = prefixes.pop_front() else { break };
        let offers = earley.offers(&prefix);
        let tokens: BTreeSet<_> = offers.iter().map(|offer| offer.0).collect();
        prefixes.extend(tokens.into_iter().map(|token| [&prefix[..], &[token]].concat()));
        all.insert(candidates(&offers));
    }
    all
}

/// The candidates of each reading of these tokens.
fn candidates_after(earley: &mut Earley, tokens: &[Token]) -> Vec<Offers> {
    let mut all = Vec::new();
    let mut pending = vec![(Vec::new(), tokens)];
    while let Some((prefix, rest)) = pending.pop() {
        let offers = earley.offers(&prefix);
        let then = |token| [&prefix[..], &[token]].concat();
        pending.extend(marks(&offers).into_iter().map(|mark| (then(mark), rest)));
        match rest.split_first() {
            Some((&next, rest)) if !offers.is_empty() => pending.push((then(next), rest)),
            _ => all.push(candidates(&offers)),
        }
    }
    all
}

#[test]
fn a_grammar_that_compiles_leaves_nothing_to_guess() {
    let mut compiled = 0;
    for model in models(1_000).filter(|model| Product::new(&model.to_string()).is_ok()) {
        compiled += 1;
        for candidates in early_candidates(&mut Earley::new(&model)) {
            let tokens: BTreeSet<_> = candidates.iter().map(|offer| offer.0).collect();
            assert_eq!(tokens.len(), candidates.len(), "two gaps in {candidates:?} with\n{model}");
            let (read, skipped) = read_and_skipped(&candidates);
            assert_eq!(read & skipped, 0, "skipped or read in {candidates:?} with\n{model}");
            let sought = read | skipped;
            let ids = (0..model.patterns.len()).filter(|id| sought >> id & 1 == 1);
            let regexes = ids.map(|id| &model.patterns[id]).filter(|own| !own.is_literal());
            let priorities: Vec<_> = regexes.map(|pattern| pattern.priority).collect();
            if BTreeSet::from_iter(&priorities).len() < priorities.len() {
                let tie =
                    SHORT_TEXTS.iter().find(|text| best_matches(&model, sought, text).len() > 1);
                assert_eq!(tie, None, "a tie in {candidates:?} with\n{model}");
            }
        }
    }
    assert!(compiled > 100, "{compiled}");
}

/// The patterns that a message names.
fn named(model: &Model, message: &str) -> Vec<PatternId> {
    let is_named = |&id: &PatternId| {
        let name = model.name(id);
        message.contains(&name) || message.contains(&format!("`{}`", name.trim_matches('"')))
    };
    (0..model.patterns.len()).filter(is_named).collect()
}

/// The tokens that a message says lead to its place.
fn example(model: &Model, message: &str) -> Vec<Token> {
    let Some((_, rest)) = message.split_once("after `") else { return Vec::new() };
    let token = |word: &str| {
        let is_spelt = |&id: &PatternId| match model.patterns[id].shape {
            Shape::Literal(text) => text == word,
            Shape::Regex(_) => model.name(id) == word,
        };
        Token::Lexed((0..model.patterns.len()).find(is_spelt).expect(message))
    };
    rest.split('`').next().unwrap().split_whitespace().map(token).collect()
}

#[test]
fn the_example_in_an_error_leads_to_both_candidates() {
    let (mut ties, mut doubts) = (0, 0);
    for model in models(1_500) {
        for report in Product::new(&model.to_string()).err().unwrap_or_default() {
            let text = report.text().split_whitespace().collect::<Vec<_>>().join(" ");
            let mut earley = Earley::new(&model);
            let mut holds = |test: &dyn Fn(u32, u32) -> bool| {
                let all = candidates_after(&mut earley, &example(&model, &text));
                all.iter().map(read_and_skipped).any(|(read, skipped)| test(read, skipped))
            };
            if let Some((patterns, _)) = report.message.split_once(" both match ") {
                let both: u32 = named(&model, patterns).iter().map(|id| 1 << id).sum();
                assert!(holds(&|read, skipped| both & !(read | skipped) == 0), "{text}\n{model}");
                ties += 1;
            } else if let Some((_, token)) = report.message.split_once("cannot tell whether") {
                let id = named(&model, token)[0];
                assert!(holds(&|read, skipped| (read & skipped) >> id & 1 == 1), "{text}\n{model}");
                doubts += 1;
            }
        }
    }
    assert!(ties > 20 && doubts > 20, "{ties} {doubts}");
}

#[test]
fn a_stronger_token_settles_a_tie_only_where_it_is_a_candidate() {
    let compiles = |rules: &str| {
        let tokens = r#"#![contextual] impl P; token A = "[ab]"; token B = "[bc]";"#;
        Product::new(&format!("{tokens} {rules}")).is_ok()
    };
    assert!(compiles(r#"pub rule s { x (A | B | "b") } rule x { "x", "x" "y" }"#));
    // The state after `x` has all three in its lookahead.
    assert!(!compiles(r#"pub rule s { x A, "(" x "b" } rule x { "x", "x" B }"#));
}

#[test]
fn the_word_settles_no_tie_on_a_keyword_that_cannot_come() {
    let compiles = |rule: &str| {
        let tokens =
            r#"token A = "[ab]"; token B = "[bc]"; #[word] #[priority(1)] token W = "[a-z]+";"#;
        Product::new(&format!("#![contextual] impl P; {tokens} pub rule s {{ {rule} }}")).is_ok()
    };
    assert!(compiles(r#"A, B, W, "b""#));
    assert!(!compiles(r#"A, B, W, "(" "b""#));
    // In `bx` the keyword does not match.
    assert!(!compiles(r#"A, B, "b", "(" W"#));
}

#[test]
fn a_decision_that_waits_has_the_candidates_of_its_own_readings() {
    let compiles = |rule: &str| {
        let start =
            r#"#![contextual] #![lookahead(2)] impl P; token A = "[ab]"; token B = "[bc]";"#;
        let rules = r#"rule x { "w" } rule y { "w" }"#;
        Product::new(&format!("{start} pub rule s {{ {rule} }} {rules}")).is_ok()
    };
    assert!(!compiles(r#"x "," A, y "," B"#));
    assert!(compiles(r#"x "," A, y "," "1", "(" x "," "2", "(" y "," B"#));
}

#[test]
fn the_outcomes_of_a_decision_must_agree_on_the_gap_before_its_token() {
    let grammar = r#"#![contextual] #![lookahead(2)] impl P; skip " ";
        #[skip()] pub rule s { x ";" "b" } rule x { "a", "a" ";" }"#;
    let errors = Product::new(grammar).err().unwrap();
    assert!(errors[0].message.contains("what may be skipped before `;`"), "{errors:?}");
}
