//! Finds a name that should have been a keyword.
//!
//! It is seldom the token in error. In `whlie x do`, `whlie` is a fine name, and `x` gets the blame.
//! So each name in the last stretch is tried as each keyword that it nearly is, and the guess with
//! which the parser gets furthest wins.

use super::shadow::Place;
use crate::Terminal;
use crate::probe::{Memory, Probe, Prober};
use crate::source::{Cursor, Found, Position};
use crate::span::Span;
use crate::tables::{END, Kind, Tables};
use alloc::vec::Vec;
use core::cmp::Reverse;

const MOST_EDITS: usize = 2;
/// Guesses are compared on so many tokens from the error on.
const HORIZON: usize = 20;
/// With so many, a guess explains the error.
const CONVINCING: usize = 3;
/// How many readings of marks and long decisions are followed.
const MOST_READINGS: usize = 8;

pub(super) struct Guess {
    pub span: Span,
    pub keyword: Kind,
    pub is_sure: bool,
}

/// The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    passed: usize,
    edits: Reverse<usize>,
    start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Reading {
    probe: Probe,
    position: Position,
}

/// How many tokens a reading takes before the error, and from it on.
#[derive(Default)]
struct Reach {
    before: usize,
    passed: usize,
}

struct Search<'a> {
    prober: Prober<'a>,
    cursor: &'a mut dyn Cursor,
    text: &'a [u8],
    error_start: usize,
    best: Option<(Merit, Guess)>,
}

pub(super) fn guess(
    tables: &Tables,
    text: &[u8],
    cursor: &mut dyn Cursor,
    from: Place,
    error_start: usize,
) -> Option<Guess> {
    let prober = Prober { tables, floor: from.floor, memory: &mut Memory::default() };
    let mut search = Search { prober, cursor, text, error_start, best: None };
    let mut readings = alloc::vec![Reading { probe: from.probe, position: from.position }];
    while !readings.is_empty() {
        let mut next = Vec::new();
        for (probe, found) in search.next_tokens(&readings) {
            if found.token.span.start <= error_start && found.token.kind != END {
                search.try_keywords(probe, found);
                search.take(probe, found, &mut next);
            }
        }
        readings = next;
    }
    search.best.map(|best| best.1)
}

impl Search<'_> {
    /// Each reading, with and without marks, and the token that it finds.
    fn next_tokens(&mut self, readings: &[Reading]) -> Vec<(Probe, Found)> {
        let mut all = Vec::new();
        for reading in readings {
            for (probe, _) in self.prober.with_marks(reading.probe) {
                let candidates = &mut |kind| self.prober.gap(probe, kind);
                all.extend(self.cursor.read(reading.position, candidates).map(|at| (probe, at)));
            }
        }
        all
    }

    /// Adds the readings after a token. Returns whether there are any.
    fn take(&mut self, probe: Probe, found: Found, next: &mut Vec<Reading>) -> bool {
        let ways =
            if found.is_stray { Vec::new() } else { self.prober.all_ways(probe, found.token.kind) };
        for way in &ways {
            let reading = Reading { probe: way.after, position: found.after };
            if next.len() < MOST_READINGS && !next.contains(&reading) {
                next.push(reading);
            }
        }
        !ways.is_empty()
    }

    /// The word that begins with a token, unless it is a keyword, or only the start of the token.
    fn name_at(&self, found: &Found) -> Option<Span> {
        let Span { start, end } = found.token.span;
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || *byte > 0x7F;
        let is_within_word = self.text[..start].last().is_some_and(is_letter);
        if start == end || is_within_word {
            return None;
        }
        let word_end = start + self.text[start..].iter().take_while(|b| is_letter(b)).count();
        let is_name = match self.prober.tables.names.get(found.token.kind as usize) {
            Some(Terminal::Literal(_)) => end < word_end,
            Some(_) => end <= word_end,
            None => start < word_end,
        };
        is_name.then_some(Span { start, end: word_end })
    }

    fn try_keywords(&mut self, probe: Probe, mut found: Found) {
        let Some(span) = self.name_at(&found) else { return };
        let Ok(name) = core::str::from_utf8(&self.text[span.range()]) else { return };
        found.is_stray = false;
        found.after.offset = span.end;
        for (keyword, terminal) in (0..).zip(self.prober.tables.names) {
            let &Terminal::Literal(text) = terminal else { continue };
            let Some(edits) = nearness(name, text) else { continue };
            let mut readings = Vec::new();
            found.token.kind = keyword;
            if !self.take(probe, found, &mut readings) {
                continue;
            }
            let Reach { before, mut passed } = self.reach(readings);
            passed += usize::from(span.end > self.error_start);
            let is_sure = passed >= CONVINCING;
            let merit = Merit { passed, edits: Reverse(edits), start: span.start };
            let is_better = self.best.as_ref().is_none_or(|best| merit > best.0);
            if is_better && (is_sure || before == 0 && passed > 0) {
                self.best = Some((merit, Guess { span, keyword, is_sure }));
            }
        }
    }

    fn reach(&mut self, mut readings: Vec<Reading>) -> Reach {
        let mut reach = Reach::default();
        while reach.passed < HORIZON {
            let mut next = Vec::new();
            let mut furthest = None;
            for (probe, found) in self.next_tokens(&readings) {
                if !self.take(probe, found, &mut next) {
                    continue;
                }
                if found.token.kind == END {
                    return Reach { passed: HORIZON, ..reach };
                }
                furthest = furthest.max(Some(found.token.span.start));
            }
            match furthest {
                None => break,
                Some(start) if start < self.error_start => reach.before += 1,
                Some(_) => reach.passed += 1,
            }
            readings = next;
        }
        reach
    }
}

/// How many edits make the keyword of the name, if that is few enough: at most two, and at most
/// half of the longer word. Case is free.
fn nearness(name: &str, keyword: &str) -> Option<usize> {
    let may_be_near = name.len().abs_diff(keyword.len()) <= MOST_EDITS * size_of::<char>();
    if !may_be_near || name == keyword || !keyword.starts_with(char::is_alphabetic) {
        return None;
    }
    let lengths = [name, keyword].map(|word| word.chars().count());
    let most = MOST_EDITS.min(lengths[0].max(lengths[1]) / 2);
    let [name, keyword] = [name, keyword].map(|word| word.chars().flat_map(char::to_lowercase));
    let is_hopeless = lengths[0].abs_diff(lengths[1]) > most;
    (0..=most)
        .filter(|_| !is_hopeless)
        .find(|&edits| is_within(name.clone(), keyword.clone(), edits))
}

/// Whether so many edits make one word of the other. An edit inserts, deletes or replaces a letter,
/// or swaps two neighbours (Damerau, 1964).
fn is_within<I: Iterator<Item = char> + Clone>(mut a: I, mut b: I, edits: usize) -> bool {
    loop {
        let (whole_a, whole_b) = (a.clone(), b.clone());
        let (first_a, first_b) = (a.next(), b.next());
        if first_a == first_b {
            match first_a {
                Some(_) => continue,
                None => return true,
            }
        }
        let Some(left) = edits.checked_sub(1) else { return false };
        return is_within(a.clone(), b.clone(), left)
            || is_within(whole_a, b.clone(), left)
            || is_within(a.clone(), whole_b, left)
            || (a.next(), b.next()) == (first_b, first_a) && is_within(a, b, left);
    }
}
