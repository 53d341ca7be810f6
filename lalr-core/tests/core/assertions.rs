//! Assertions, lazy repetitions and `#![bytes]`, against `regex-automata`.

use fastrand::Rng;
use lalr_core::TerminalId;
use lalr_runtime::internal::{Kind, Scanner};
use lalr_tables::lexer::{Lexer, LexerTables, Lexicon, Options, Pattern, Role};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

const INVALID: Kind = 99;
const CHARACTERS: [&str; 9] = ["a", "a", "b", "b", " ", "\n", "\r", "é", "€"];
const CLASSES: [&str; 5] = ["[ab]", "[^a]", ".", r"[\r\n ]", "[é-€]"];
const BYTE_CLASSES: [&str; 4] = [r"(?-u:\xFF)", r"(?-u:[^a])", "(?s-u:.)", r"(?-u:[\x80-\xC3])"];
const GREEDY: [&str; 5] = ["*", "+", "?", "{2,}", "{0,2}"];
const LOOKS: [&str; 13] = [
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\<)",
    r"(?-u:\b{end-half})",
    r"\b",
    r"\B",
    r"\>",
];
/// The others need whole characters.
const BYTE_LOOKS: usize = 10;

fn any<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

struct Maker {
    rng: Rng,
    bytes: bool,
}

impl Maker {
    fn all(count: u64) -> impl Iterator<Item = Self> {
        let times = std::env::var("LALR_SEEDS").map_or(1, |times| times.parse().unwrap());
        (0..count * times).map(|seed| Self { rng: Rng::with_seed(seed), bytes: seed % 2 == 0 })
    }

    fn body(&mut self, depth: usize, may_be_lazy: bool) -> String {
        let rng = &mut self.rng;
        match rng.usize(if depth == 0 { 0..3 } else { 0..9 }) {
            0 | 1 => any(rng, &CHARACTERS).into(),
            2 if self.bytes && rng.bool() => any(rng, &BYTE_CLASSES).into(),
            2 => any(rng, &CLASSES).into(),
            3 | 4 => self.body(depth - 1, may_be_lazy) + &self.body(depth - 1, may_be_lazy),
            5 if rng.usize(..4) == 0 => format!("(?:|{})", self.body(depth - 1, may_be_lazy)),
            5 => {
                let [a, b] = [(); 2].map(|()| self.body(depth - 1, may_be_lazy));
                format!("(?:{a}|{b})")
            }
            _ => {
                let times = any(rng, &GREEDY);
                let lazily = if may_be_lazy && rng.bool() { "?" } else { "" };
                format!("(?:{}){times}{lazily}", self.body(depth - 1, may_be_lazy))
            }
        }
    }

    fn look(&mut self) -> &'static str {
        let looks = if self.bytes { &LOOKS[..BYTE_LOOKS] } else { &LOOKS };
        if self.rng.bool() { any(&mut self.rng, looks) } else { "" }
    }

    fn pattern(&mut self, may_be_lazy: bool) -> String {
        let branch = |_| {
            let solid = self.body(0, false);
            let rest = self.body(3, may_be_lazy);
            let body = if self.rng.bool() { solid + &rest } else { rest + &solid };
            format!("{}{body}{}", self.look(), self.look())
        };
        (0..2).map(branch).collect::<Vec<_>>().join("|")
    }

    fn text(&mut self) -> Vec<u8> {
        let characters = &CHARACTERS[..self.rng.usize(3..=CHARACTERS.len())];
        let text: String = (0..12).map(|_| any(&mut self.rng, characters)).collect();
        let mut bytes = text.into_bytes();
        if self.bytes {
            bytes[self.rng.usize(..12)] = 0xFF;
        }
        bytes
    }

    /// Compares the end of the match at each place of some texts. Returns how many matches there were.
    fn compare(&mut self, regex: &str, oracle: impl Fn(&[u8], usize) -> Option<usize>) -> usize {
        let role = Role::Token(TerminalId(2));
        let pattern =
            Pattern { name: "T".into(), role, text: regex.into(), literal: false, priority: 0 };
        let options = Options { bytes: self.bytes, ..Options::default() };
        let (lexicon, errors) = Lexicon::new([pattern].into_iter().collect(), options);
        assert!(errors.is_empty(), "{regex:?}: {}", errors[0].message);
        let tables = LexerTables::new(&Lexer::new(&lexicon, None).0.expect(regex), INVALID);
        let lexer = tables.lexer();
        let mut matches = 0;
        for _ in 0..6 {
            let bytes = self.text();
            let text = str::from_utf8(&bytes).ok();
            let mut scanner = match text {
                Some(text) => Scanner::new(&lexer, text),
                None => Scanner::new(&lexer, bytes.as_slice()),
            };
            for at in (0..bytes.len()).filter(|&at| text.is_none_or(|t| t.is_char_boundary(at))) {
                let (kind, span) = scanner.token(at, 0);
                let end = (kind != INVALID).then_some(span.end);
                assert_eq!(
                    end,
                    oracle(&bytes, at),
                    "{regex:?} at {at} of {}",
                    bytes.escape_ascii()
                );
                matches += usize::from(end.is_some());
            }
        }
        matches
    }
}

/// The end of the match that starts at a place.
fn oracle(regex: &str, kind: MatchKind) -> impl Fn(&[u8], usize) -> Option<usize> + use<> {
    let machine = PikeVM::builder()
        .configure(PikeVM::config().match_kind(kind))
        .syntax(syntax::Config::new().utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build(regex)
        .unwrap();
    let cache = std::cell::RefCell::new(machine.create_cache());
    move |text, at| {
        let input = Input::new(text).range(at..).anchored(Anchored::Yes);
        Some(machine.find(&mut cache.borrow_mut(), input)?.end())
    }
}

#[test]
fn a_pattern_with_assertions_has_its_longest_match() {
    let compare = |mut maker: Maker| {
        let regex = maker.pattern(false);
        maker.compare(&regex, oracle(&regex, MatchKind::All))
    };
    assert!(Maker::all(300).map(compare).sum::<usize>() > 2_000);
}

#[test]
fn a_lazy_pattern_ends_where_the_regex_crate_ends_it() {
    let compare = |mut maker: Maker| {
        let regex = maker.pattern(true);
        let is_lazy = ["*?", "+?", "??", "}?"].iter().any(|lazy| regex.contains(lazy));
        if is_lazy { maker.compare(&regex, oracle(&regex, MatchKind::LeftmostFirst)) } else { 0 }
    };
    assert!(Maker::all(400).map(compare).sum::<usize>() > 2_000);
}

/// `regex-automata` has no look-around, so it is asked about the body and the neighbours apart.
#[test]
fn look_around_sees_one_character() {
    let compare = |mut maker: Maker| {
        let body = maker.body(0, false) + &maker.body(3, false);
        let rng = &mut maker.rng;
        let sets = ["a", "ab", "b\n"];
        let (behind, ahead) = (any(rng, &sets), any(rng, &sets));
        let (wants_behind, wants_ahead) = (rng.bool(), rng.bool());
        let sign = |wants| if wants { '=' } else { '!' };
        let regex =
            format!("(?<{}[{behind}]){body}(?{}[{ahead}])", sign(wants_behind), sign(wants_ahead));
        let whole = oracle(&format!("{body}$"), MatchKind::All);
        let is_in = |set: &str, byte: Option<&u8>| byte.is_some_and(|b| set.as_bytes().contains(b));
        maker.compare(&regex, |text, at| {
            let fits = |&end: &usize| {
                is_in(behind, text[..at].last()) == wants_behind
                    && is_in(ahead, text.get(end)) == wants_ahead
                    && whole(&text[..end], at).is_some()
            };
            (at..=text.len()).rev().find(fits)
        })
    };
    assert!(Maker::all(150).map(compare).sum::<usize>() > 300);
}
