//! Random grammars with conflicts, mended by first fixes alone.

use super::Draft;
use fastrand::Rng;
use lalr_core::{
    Grammar, Nonterminal, NonterminalId, Production, Rank, Rules, Symbol, Terminal, TerminalId,
};
use std::collections::BTreeMap;

#[allow(dead_code)]
#[path = "../../../../lalr-core/tests/core/support/earley.rs"]
mod earley;

const TOKENS: &str = "abc";
const RULES: &str = "STUV";
const LONGEST: usize = 9;

/// The alternatives of each rule, with a character for each symbol. The first rule starts.
struct Sample(Vec<Vec<String>>);

impl Sample {
    fn new(rng: &mut Rng) -> Self {
        let rules = rng.usize(2..=RULES.len());
        let symbols: Vec<char> =
            TOKENS.chars().chain("ab".chars()).chain(RULES.chars().take(rules)).collect();
        let mut rule = || {
            let count = rng.usize(1..=3);
            let alternative =
                |_| (0..rng.usize(0..4)).map(|_| symbols[rng.usize(..symbols.len())]).collect();
            lalr_core::sorted_set((0..count).map(alternative))
        };
        Self((0..rules).map(|_| rule()).collect())
    }

    fn draft(&self) -> Draft {
        let symbol = |c: char| if c.is_lowercase() { format!("\"{c}\" ") } else { format!("{c} ") };
        let alternative =
            |symbols: &String| symbols.chars().map(symbol).collect::<String>() + "=> (), ";
        let rules = RULES.chars().zip(&self.0).map(|(name, alternatives)| {
            format!(
                "rule {name} {{ {}}}\n",
                alternatives.iter().map(alternative).collect::<String>()
            )
        });
        Draft::of(&format!("impl P;\npub {}", rules.collect::<String>()))
    }

    fn grammar(&self) -> Grammar {
        let mut rules = Rules { entries: vec![NonterminalId(0)], ..Rules::default() };
        for name in TOKENS.chars().map(String::from) {
            rules.terminals.push(Terminal { word: name.clone(), name, level: None });
        }
        for (name, alternatives) in RULES.chars().zip(&self.0) {
            let lhs = rules.nonterminals.push(Nonterminal { name: name.into(), written: true });
            let symbol = |c| match RULES.find(c) {
                Some(rule) => Symbol::Nonterminal(NonterminalId(rule as u32)),
                None => Symbol::Terminal(token(c)),
            };
            for rhs in alternatives.iter().map(|symbols| symbols.chars().map(symbol).collect()) {
                let origin = lalr_core::AlternativeId(rules.productions.len() as u32);
                rules.productions.push(Production {
                    lhs,
                    rhs,
                    rank: Rank::LastTerminal,
                    prefer: None,
                    origin,
                });
            }
        }
        Grammar::new(rules)
    }

    /// The sentences of up to `longest` tokens, each with its number of trees up to 2.
    fn sentences(&self, longest: usize) -> Counts {
        let mut languages = vec![vec![Counts::new(); longest + 1]; self.0.len()];
        for length in 0..=longest {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for (rule, alternatives) in self.0.iter().enumerate() {
                    let mut counts = Counts::new();
                    for symbols in alternatives {
                        derive(&languages, symbols, length, "", 1, &mut counts);
                    }
                    has_changed |= counts != languages[rule][length];
                    languages[rule][length] = counts;
                }
            }
        }
        languages.swap_remove(0).into_iter().flatten().collect()
    }
}

type Counts = BTreeMap<String, usize>;

/// Adds the texts of `length` more tokens that `symbols` can put after `text`, which has `trees`.
fn derive(
    languages: &[Vec<Counts>],
    symbols: &str,
    length: usize,
    text: &str,
    trees: usize,
    all: &mut Counts,
) {
    let Some((first, rest)) = symbols.split_at_checked(1) else {
        if length == 0 {
            let count = all.entry(text.into()).or_default();
            *count = (*count + trees).min(2);
        }
        return;
    };
    match RULES.find(first) {
        None if length == 0 => {}
        None => derive(languages, rest, length - 1, &format!("{text}{first}"), trees, all),
        Some(rule) => {
            for own in if rest.is_empty() { length } else { 0 }..=length {
                for (part, count) in &languages[rule][own] {
                    derive(
                        languages,
                        rest,
                        length - own,
                        &format!("{text}{part}"),
                        trees * count,
                        all,
                    );
                }
            }
        }
    }
}

fn token(c: char) -> TerminalId {
    TerminalId(2 + TOKENS.find(c).unwrap() as u32)
}

/// Samples whose only fault is conflicts, and which are `ambiguous` up to nine tokens or not.
fn samples(seed: u64, ambiguous: bool) -> impl Iterator<Item = Sample> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || Sample::new(&mut rng)).filter(move |sample| {
        let grammar = sample.grammar();
        let mut settings = lalr_core::Settings {
            power: Default::default(),
            expected: None,
            notation: lalr_core::Notation::Macro,
            effort: lalr_core::Effort::NO_EXAMPLES,
            is_contextual: false,
        };
        let analyse = |_: &mut _| lalr_core::Analysis::new(&grammar, Default::default());
        let found = lalr_explain::compile_with(&grammar, &mut settings, analyse).diagnostics;
        let is_ambiguous = |longest| sample.sentences(longest).values().any(|&trees| trees > 1);
        lalr_core::checks::unreachable(&grammar.to_rules()).is_empty()
            && found.first().is_some_and(|error| error.conflict.is_some())
            && (is_ambiguous(5) || is_ambiguous(LONGEST)) == ambiguous
    })
}

#[derive(Debug, Default)]
struct Tally {
    whole: usize,
    with_lost_sentence: usize,
    unknown: usize,
    stuck: usize,
}

/// Follows the advice for each sample, and checks what the fixes have claimed.
fn follow(samples: impl Iterator<Item = Sample>, longest: usize) -> Tally {
    let mut tally = Tally::default();
    for sample in samples {
        let mut draft = sample.draft();
        let Some(fixes) = draft.follow() else {
            tally.stuck += 1;
            continue;
        };
        let context = format!("{}became\n{}", sample.draft().text, draft.text);
        let parser = draft.parser();
        let grammar = sample.grammar();
        let is_sentence =
            |text: &str| earley::accepts(&grammar, &text.chars().map(token).collect::<Vec<_>>());
        let losses: Vec<_> = fixes.iter().filter_map(|fix| fix["loses"].as_array()).collect();
        if losses.is_empty() {
            for (number, text) in sample.sentences(longest).keys().enumerate() {
                assert!(parser.accepts(text), "`{text}` is lost: {context}");
                // The recogniser is slow, and only has to vouch for the list.
                assert!(number % 50 != 0 || is_sentence(text), "{text}: {context}");
            }
            tally.whole += 1;
        } else if losses.iter().all(|words| words.is_empty()) {
            tally.unknown += 1;
        } else {
            for words in losses.into_iter().filter(|words| !words.is_empty()) {
                let text: String = words.iter().map(|word| word.as_str().unwrap()).collect();
                assert!(
                    is_sentence(&text) && !parser.accepts(&text),
                    "`{text}` is not lost: {context}"
                );
            }
            tally.with_lost_sentence += 1;
        }
    }
    println!("{tally:?}");
    tally
}

#[test]
fn most_unambiguous_grammars_are_mended_and_lose_nothing() {
    let tally = follow(samples(1, false).take(80), LONGEST);
    assert!(tally.whole * 100 >= 80 * 70, "{tally:?}");
}

#[test]
fn fixes_of_ambiguous_grammars_lose_what_they_say() {
    let tally = follow(samples(2, true).take(60), 7);
    assert!(tally.whole >= 10 && tally.with_lost_sentence >= 1, "{tally:?}");
}
