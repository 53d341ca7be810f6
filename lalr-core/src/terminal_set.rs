//! Sets of terminals as bare words.
//!
//! `BitSet` serves everywhere else. Its unions go through iterator adaptors, which cost several
//! calls a word in the unoptimised macro, and lookahead is little else than unions.

use crate::{Id, TerminalId};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TerminalSet {
    words: Vec<u64>,
}

impl TerminalSet {
    /// An empty set with room for `terminals` members. Sets that meet must be of one size.
    pub fn new(terminals: usize) -> Self {
        Self { words: vec![0; terminals.div_ceil(64)] }
    }

    #[inline(always)]
    pub fn insert(&mut self, terminal: TerminalId) {
        self.words.as_mut_slice()[terminal.index() / 64] |= 1 << (terminal.0 % 64);
    }

    #[inline(always)]
    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.words.as_slice()[terminal.index() / 64] >> (terminal.0 % 64) & 1 != 0
    }

    pub fn union_with(&mut self, other: &Self) {
        let ours = self.words.as_mut_slice();
        let theirs = other.words.as_slice();
        let mut at = 0;
        while at < ours.len() {
            ours[at] |= theirs[at];
            at += 1;
        }
    }

    /// Adds the members that `a` and `b` have in common.
    pub fn add_common(&mut self, a: &Self, b: &Self) {
        for at in 0..self.words.len() {
            self.words[at] |= a.words[at] & b.words[at];
        }
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        let mut next = 0;
        let mut rest = 0u64;
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.words.get(next)?;
                next += 1;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(TerminalId::new((next - 1) * 64 + bit))
        })
    }
}
