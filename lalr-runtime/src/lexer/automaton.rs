//! The plain loop that runs the lexer's automaton.
//!
//! Longest match takes quadratic time if scan after scan runs far past its token in vain: with the
//! tokens `a` and `a+b`, each `a` of `aaaa…` is followed to the end of the text. As Reps does
//! (*"Maximal-munch" tokenization in linear time*, 1998), we stop a scan that reaches a state at a
//! position where an earlier one was in that state, since it would end the same way. His table has
//! all such pairs. Ours has only those of long scans, at one position in [`STRIDE`].

use super::{Haystack, Lexer, Pattern};
use crate::cells::partition_point;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

pub(super) const STRIDE: usize = 64;

type State = u32;
/// A context, or a number past those for one pattern alone.
pub(super) type Entry = u32;

const DEAD: State = 0;
const START: State = 1;

/// How a scan ended.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scan {
    /// The pattern and the end of the longest match.
    pub matched: Option<(Pattern, usize)>,
    /// The last live state, and where it was.
    pub state: State,
    pub end: usize,
}

pub(super) struct Automaton<'a, 'src> {
    lexer: &'a Lexer<'a>,
    pub haystack: Haystack<'src>,
    /// By position and state: how a scan went on from there.
    /// Even an empty map takes time to drop, which would show on a tiny input.
    known: Option<BTreeMap<(usize, State), Scan>>,
    /// The keys that the present scan has come by.
    passed: Vec<(usize, State)>,
    /// The end of the furthest scan that ran far past its match.
    pub wasted_until: usize,
    /// How many characters were read, for tests.
    pub steps: usize,
}

impl<'a, 'src> Automaton<'a, 'src> {
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, haystack: Haystack<'src>) -> Self {
        Self { lexer, haystack, known: None, passed: Vec::new(), wasted_until: 0, steps: 0 }
    }

    #[inline]
    fn class(&self, unit: u32) -> usize {
        let starts = &self.lexer.range_starts;
        let range = match unit {
            ..0x80 => unit as usize,
            _ => 0x80 + partition_point(starts.len(), |range| starts.get(range) <= unit) - 1,
        };
        self.lexer.range_classes.get(range) as usize
    }

    /// The class of what stands at `at`, and where that ends.
    #[inline]
    pub fn read(&self, at: usize) -> Option<(usize, usize)> {
        let byte = *self.haystack.bytes().get(at)?;
        match self.haystack {
            Haystack::Text(text) if !byte.is_ascii() => {
                let c = text[at..].chars().next()?;
                Some((self.class(c.into()), at + c.len_utf8()))
            }
            _ => Some((self.class(byte.into()), at + 1)),
        }
    }

    /// The class of what ends at `at`. A byte-order mark that is skipped is not there.
    fn class_before(&self, at: usize) -> Option<usize> {
        let unit = match self.haystack {
            Haystack::Text(text) if &text[..at] == "\u{feff}" => return None,
            Haystack::Text(text) => text[..at].chars().next_back()?.into(),
            Haystack::Bytes(bytes) => (*bytes[..at].last()?).into(),
        };
        Some(self.class(unit))
    }

    #[inline]
    fn step(&self, state: State, class: usize) -> State {
        self.lexer.transitions.get(state as usize * self.lexer.class_count + class)
    }

    fn start(&self, entry: Entry, at: usize) -> State {
        let Lexer { starts, edges, class_count, .. } = self.lexer;
        match edges {
            _ if starts.is_empty() => START,
            None => starts.get(entry as usize),
            Some(edges) => {
                let behind = edges.behinds.get(self.class_before(at).unwrap_or(*class_count));
                starts.get(entry as usize * edges.behind_count + behind as usize)
            }
        }
    }

    /// The pattern that wins in `state` before a character of this class, or before the end.
    #[inline]
    fn winner(&self, state: State, next: Option<usize>) -> Option<Pattern> {
        if let Some(edges) = &self.lexer.edges {
            let row = edges.rows.get(state as usize) as usize;
            if row != 0 {
                let column = next.unwrap_or(self.lexer.class_count);
                return edges.winners.get(row + column).checked_sub(1);
            }
        }
        self.lexer.winners.get(state as usize).checked_sub(1)
    }

    /// Whether a match from `entry` could begin with what stands at `at`.
    pub fn can_begin(&self, entry: Entry, at: usize) -> bool {
        self.read(at).is_some_and(|(class, _)| self.step(self.start(entry, at), class) != DEAD)
    }

    pub fn scan(&mut self, entry: Entry, start: usize) -> Scan {
        let mut scan = Scan { matched: None, state: self.start(entry, start), end: start };
        self.passed.clear();
        let mut next = self.read(start);
        while let Some((class, end)) = next {
            let state = self.step(scan.state, class);
            if state == DEAD {
                break;
            }
            let crosses = scan.end / STRIDE != end / STRIDE && end - start > STRIDE;
            self.steps += 1;
            next = self.read(end);
            scan.state = state;
            scan.end = end;
            if let Some(pattern) = self.winner(state, next.map(|next| next.0)) {
                scan.matched = Some((pattern, end));
            }
            if crosses {
                if let Some(rest) = self.known.as_ref().and_then(|known| known.get(&(end, state))) {
                    scan = Scan { matched: rest.matched.or(scan.matched), ..*rest };
                    break;
                }
                self.passed.push((end, state));
            }
        }
        self.remember(start, scan);
        scan
    }

    fn remember(&mut self, start: usize, scan: Scan) {
        let matched_end = scan.matched.map_or(start, |matched| matched.1);
        if scan.end - matched_end > STRIDE {
            self.wasted_until = self.wasted_until.max(scan.end);
        }
        // Text that has matched is read again only if the match was no candidate.
        let rereads = self.lexer.contextual.is_some();
        for &(at, state) in self.passed.iter().filter(|key| rereads || key.0 > matched_end) {
            let matched = scan.matched.filter(|matched| matched.1 >= at);
            self.known.get_or_insert_default().insert((at, state), Scan { matched, ..scan });
        }
    }

    /// The patterns that could win if more input followed a scan that ended in `state`.
    pub fn reachable_winners(&mut self, state: State) -> Vec<Pattern> {
        let class_count = self.lexer.class_count;
        let before_any = |automaton: &Self, state| -> Vec<Pattern> {
            let nexts = (0..class_count).map(Some).chain([None]);
            let count = if automaton.lexer.edges.is_some() { class_count + 1 } else { 1 };
            nexts.take(count).filter_map(|next| automaton.winner(state, next)).collect()
        };
        // The same text may make another token, once something follows it.
        let mut winners = before_any(self, state);
        winners.retain(|&pattern| Some(pattern) != self.winner(state, None));
        let mut seen = alloc::vec![false; self.lexer.winners.len()];
        let mut pending = alloc::vec![state];
        while let Some(state) = pending.pop() {
            for next in (0..class_count).map(|class| self.step(state, class)) {
                if !core::mem::replace(&mut seen[next as usize], true) {
                    pending.push(next);
                    winners.extend(before_any(self, next));
                }
            }
        }
        winners.sort_unstable();
        winners.dedup();
        winners
    }
}
