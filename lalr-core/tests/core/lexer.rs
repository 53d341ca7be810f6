//! The lexer's tables on the runtime's scanner, against `regex-automata`.

use fastrand::Rng;
use lalr_core::TerminalId;
use lalr_runtime::internal::{END, Kind, Scanner};
use lalr_tables::lexer::{Lexer, LexerTables, Lexicon, Options, Pattern, Role};
use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input, MatchKind};

const INVALID: Kind = 99;
const LETTERS: [&str; 8] = ["a", "a", "b", "b", "B", "é", "€", "😀"];

fn regex(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(if depth == 0 { 0..3 } else { 0..9 }) {
        0 | 1 => LETTERS[rng.usize(..LETTERS.len())].into(),
        2 => ["[ab]", r"\p{Ll}", "[^a]", ".", "(?i:b)", "[é-€]"][rng.usize(..6)].into(),
        3..=5 => regex(rng, depth - 1) + &regex(rng, depth - 1),
        6 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => {
            format!("({}){}", regex(rng, depth - 1), ["*", "*", "+", "?", "{2,3}"][rng.usize(..5)])
        }
    }
}

fn text(rng: &mut Rng, most: usize) -> String {
    let letters = &LETTERS[..rng.usize(2..=LETTERS.len())];
    (0..rng.usize(1..=most)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn pattern(number: usize, text: String, literal: bool) -> Pattern {
    Pattern {
        name: text.clone(),
        role: Role::Token(TerminalId(number as u32 + 2)),
        text,
        literal,
        priority: number as i64,
    }
}

/// The lexer, and all messages.
fn build(
    patterns: impl IntoIterator<Item = Pattern>,
    options: Options,
) -> (Option<Lexer>, Vec<String>) {
    let (lexicon, errors) = Lexicon::new(patterns.into_iter().collect(), options);
    let (lexer, more) = Lexer::new(&lexicon, None);
    (
        lexer,
        errors
            .into_iter()
            .map(|error| error.message)
            .chain(more.into_iter().map(|report| report.message))
            .collect(),
    )
}

#[test]
fn the_longest_match_wins_and_then_the_literal_or_the_priority() {
    let (rng, mut built) = (&mut Rng::with_seed(50), 0);
    for _ in 0..600 {
        let ignore_case = rng.bool();
        let regexes = (0..3).map(|_| (regex(rng, 3), false)).collect::<Vec<_>>();
        let literals = lalr_core::sorted_set((0..3).map(|_| (text(rng, 3).to_lowercase(), true)));
        let patterns: Vec<_> = regexes
            .into_iter()
            .chain(literals)
            .enumerate()
            .map(|(n, (text, literal))| pattern(n, text, literal))
            .collect();
        let oracles = patterns.iter().map(|pattern| {
            let text = if pattern.literal && ignore_case {
                pattern.text.replace('b', "[bB]")
            } else {
                pattern.text.clone()
            };
            Regex::builder()
                .configure(Regex::config().match_kind(MatchKind::All))
                .build(&text)
                .unwrap()
        });
        let oracles: Vec<_> = oracles.collect();
        let Some(lexer) = build(patterns, Options { ignore_case, ..Options::default() }).0 else {
            assert!(oracles.iter().any(|oracle| oracle.is_match("")));
            continue;
        };
        built += 1;
        let tables = LexerTables::new(&lexer, INVALID);
        for input in (0..10).map(|_| text(rng, 80)) {
            let (lexer, mut at) = (tables.lexer(), 0);
            let mut scanner = Scanner::new(&lexer, input.as_str());
            while at < input.len() {
                let ends = oracles.iter().zip(2..).filter_map(|(oracle, kind)| {
                    Some((
                        oracle.find(Input::new(&input).range(at..).anchored(Anchored::Yes))?.end(),
                        kind,
                    ))
                });
                let (kind, span) = scanner.token(at, 0);
                let (end, expected) = ends.max().unwrap_or((span.end, INVALID));
                assert_eq!((kind, span.range()), (expected, at..end), "{input:?}");
                assert!(end > at && input.is_char_boundary(end));
                at = end;
            }
            assert_eq!(scanner.token(at, 0).0, END);
        }
    }
    assert!(built > 150, "{built}");
}

#[test]
fn a_tie_is_shown_with_a_text_that_both_patterns_match() {
    let (rng, mut ties) = (&mut Rng::with_seed(51), 0);
    for _ in 0..300 {
        let texts = [(); 2].map(|()| regex(rng, 2));
        let patterns = texts
            .iter()
            .enumerate()
            .map(|(n, text)| Pattern { priority: 0, ..pattern(n, text.clone(), false) });
        for message in build(patterns, Options::default()).1 {
            let Some((_, shown)) = message.split_once("both match `") else { continue };
            assert!(
                texts
                    .iter()
                    .all(|text| Regex::new(&format!("^({text})`$")).unwrap().is_match(shown)),
                "{}",
                message
            );
            ties += 1;
        }
    }
    assert!(ties > 10, "{ties}");
}

#[test]
fn an_exponential_pattern_is_refused() {
    for text in ["[ab]*a[ab]{30}", "((a{1000}){1000}){1000}"] {
        let (lexer, reports) = build([pattern(0, text.into(), false)], Options::default());
        assert!(lexer.is_none() && reports[0].contains("too large"));
    }
}
