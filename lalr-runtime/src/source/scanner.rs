//! The lexer's tables, and the plain loop that runs them.
//!
//! Generated code does the common cases faster and leaves the rest here: characters beyond ASCII,
//! falling back to a shorter match, `#[scan]` functions, invalid text and the end.
//!
//! Longest match takes quadratic time if scan after scan runs far past its token in vain. As Reps
//! does (*"Maximal-munch" tokenization in linear time*, 1998), we stop a scan that reaches a state
//! at a position where an earlier one failed. In place of his table of all such pairs we keep the
//! failed scans' states at the present position, and step them along.

use super::Span;
use super::keywords::Keywords;
use crate::cells::{Cells, partition_point};
use crate::tables::{END, Kind};
use alloc::vec::Vec;

pub type ScanFn = fn(&str) -> Option<usize>;

/// The kind of a pattern whose matches are passed over.
pub const SKIP: Kind = END;

const DEAD: u32 = 0;
const START: u32 = 1;
/// A scan function that refuses may have read all the rest of the text. Once refusals may have
/// read this many bytes, the rest is one invalid token, so that recovery takes linear time.
const MAX_REFUSED: usize = 1 << 27;
/// Or this many times the text, if that is more.
const MAX_REFUSED_TIMES: usize = 16;

/// A deterministic automaton over classes of characters.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'a> {
    /// The first characters of ranges that cover Unicode, and their classes. Each ASCII character
    /// is a range of its own.
    pub range_starts: Cells<'a>,
    pub range_classes: Cells<'a>,
    pub class_count: usize,
    /// By state and class. State 0 is dead and state 1 is the start.
    pub transitions: Cells<'a>,
    /// By state: the pattern that wins there, plus one; or 0.
    pub winners: Cells<'a>,
    /// By pattern.
    pub kinds: Cells<'a>,
    pub scans: &'a [(u32, ScanFn)],
    pub keywords: Keywords<'a>,
    pub invalid: Kind,
}

impl Lexer<'_> {
    fn class(&self, c: char) -> usize {
        let starts = &self.range_starts;
        let range = match c {
            '\0'..='\x7f' => c as usize,
            _ => partition_point(starts.len(), |range| starts.get(range) <= c as u32) - 1,
        };
        self.range_classes.get(range) as usize
    }

    fn step(&self, state: u32, class: usize) -> u32 {
        self.transitions.get(state as usize * self.class_count + class)
    }

    fn winner(&self, state: u32) -> Option<u32> {
        self.winners.get(state as usize).checked_sub(1)
    }

    /// The kind and length of the token at the start of `rest`, where `pattern` matched `length`
    /// bytes. Fails with the pattern's kind if its scan function refuses.
    fn finish(&self, pattern: u32, rest: &str, length: usize) -> Result<(Kind, usize), Kind> {
        if let Some(keyword) = self.keywords.get(&rest.as_bytes()[..length]) {
            return Ok((keyword, length));
        }
        let kind = self.kinds.get(pattern as usize);
        let Some((_, scan)) = self.scans.iter().find(|scan| scan.0 == pattern) else {
            return Ok((kind, length));
        };
        let length = scan(rest).filter(|&length| length > 0 && rest.is_char_boundary(length));
        length.map(|length| (kind, length)).ok_or(kind)
    }
}

pub struct Scanner<'a, 'src> {
    lexer: &'a Lexer<'a>,
    pub(super) source: &'src str,
    /// States from which no match can be reached, reading on from `doomed_at`.
    doomed: Vec<u32>,
    doomed_at: usize,
    refused: usize,
    pub(super) cut_short: Option<usize>,
}

/// How a scan ended.
struct Scan {
    /// The pattern and the end of the longest match.
    matched: Option<(u32, usize)>,
    /// The last live state, and where it was.
    state: u32,
    end: usize,
}

impl<'a, 'src> Scanner<'a, 'src> {
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, source: &'src str) -> Self {
        Self { lexer, source, doomed: Vec::new(), doomed_at: 0, refused: 0, cut_short: None }
    }

    #[inline]
    pub(super) fn first_position(&self) -> usize {
        if self.source.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
    }

    /// Whether there are failed scans that the next token must be held against.
    #[inline]
    pub(super) fn remembers(&self) -> bool {
        !self.doomed.is_empty()
    }

    /// The next token from `start` on. Invalid text reaches as far as it looked like a token.
    #[cold]
    #[inline(never)]
    pub fn token(&mut self, mut start: usize) -> (Kind, Span) {
        loop {
            let rest = &self.source[start..];
            let Some(first) = rest.chars().next() else { return (END, Span::empty(start)) };
            let scan = self.scan(start);
            let Some((pattern, end)) = scan.matched else {
                let end = scan.end.max(start + first.len_utf8());
                return (self.lexer.invalid, Span { start, end });
            };
            if end < scan.end && scan.end == self.source.len() {
                self.cut_short.get_or_insert(start);
            }
            match self.lexer.finish(pattern, rest, end - start) {
                Ok((SKIP, length)) => start += length,
                Ok((kind, length)) => return (kind, Span { start, end: start + length }),
                Err(_) => {
                    let is_spent = self.refused
                        > MAX_REFUSED.max(self.source.len().saturating_mul(MAX_REFUSED_TIMES));
                    self.refused = self.refused.saturating_add(rest.len());
                    let end = if is_spent { self.source.len() } else { end };
                    return (self.lexer.invalid, Span { start, end });
                }
            }
        }
    }

    fn scan(&mut self, start: usize) -> Scan {
        let lexer = self.lexer;
        let step_all = |states: &mut Vec<u32>, class| {
            states.retain_mut(|state| {
                *state = lexer.step(*state, class);
                *state != DEAD
            });
        };
        let mut failed = core::mem::take(&mut self.doomed);
        match self.source.get(self.doomed_at..start).filter(|_| !failed.is_empty()) {
            Some(gap) => gap.chars().for_each(|c| step_all(&mut failed, lexer.class(c))),
            None => failed.clear(),
        }
        let (mut scan, mut matched_state) =
            (Scan { matched: None, state: START, end: start }, DEAD);
        (self.doomed, self.doomed_at) = (failed.clone(), start);
        for c in self.source[start..].chars() {
            let class = lexer.class(c);
            let state = lexer.step(scan.state, class);
            if state == DEAD {
                break;
            }
            (scan.state, scan.end) = (state, scan.end + c.len_utf8());
            step_all(&mut failed, class);
            if let Some(pattern) = lexer.winner(state) {
                (scan.matched, matched_state) = (Some((pattern, scan.end)), state);
                self.doomed.clone_from(&failed);
                self.doomed_at = scan.end;
            }
            if failed.contains(&state) {
                break;
            }
        }
        // Only a scan that goes round a loop can overshoot by more than there are states.
        let overshoot = scan.matched.map_or("", |(_, end)| &self.source[end..scan.end]);
        if overshoot.chars().nth(lexer.winners.len()).is_some() {
            self.doomed.push(matched_state);
            self.doomed.sort_unstable();
            self.doomed.dedup();
        }
        scan
    }

    pub(super) fn could_become(&self, start: usize, allows: &dyn Fn(Kind) -> bool) -> bool {
        let (lexer, rest) = (self.lexer, &self.source[start..]);
        let fits = |kind| kind == SKIP || allows(kind);
        let scan = Scanner::new(lexer, self.source).scan(start);
        // A scan function cannot say why it refuses; mostly its comment or string is still open.
        if let Some((pattern, end)) = scan.matched
            && let Err(kind) = lexer.finish(pattern, rest, end - start)
        {
            return fits(kind);
        }
        if rest.is_empty() || scan.end < self.source.len() {
            return false;
        }
        let mut seen = alloc::vec![false; lexer.winners.len()];
        let mut pending = alloc::vec![scan.state];
        while let Some(state) = pending.pop() {
            for next in (0..lexer.class_count).map(|class| lexer.step(state, class)) {
                if !core::mem::replace(&mut seen[next as usize], true) {
                    pending.push(next);
                }
            }
        }
        let winners =
            (0..).zip(seen).filter_map(|(state, seen)| lexer.winner(state).filter(|_| seen));
        let kinds = winners.map(|pattern| lexer.kinds.get(pattern as usize));
        kinds.chain(lexer.keywords.extending(rest.as_bytes())).any(fits)
    }
}
