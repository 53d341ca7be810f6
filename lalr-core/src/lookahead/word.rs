//! Short strings of terminals that are cheap to copy and to hash.

use crate::TerminalId;
use crate::limits::MAX_LOOKAHEAD;

/// Up to [`MAX_LOOKAHEAD`] terminals, each stored plus one in 16 bits, the first lowest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(u128);

impl Word {
    pub const EMPTY: Self = Self(0);

    pub fn len(self) -> usize {
        (128 - self.0.leading_zeros() as usize).div_ceil(16)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn at(self, position: usize) -> TerminalId {
        TerminalId(u32::from((self.0 >> (16 * position)) as u16) - 1)
    }

    pub fn then(self, terminal: TerminalId) -> Self {
        debug_assert!(self.len() < MAX_LOOKAHEAD, "the word is full");
        Self(self.0 | u128::from(terminal.0 + 1) << (16 * self.len()))
    }

    /// All but the last terminal, and that one.
    pub fn split_last(self) -> Option<(Self, TerminalId)> {
        let last = self.len().checked_sub(1)?;
        Some((self.take(last), self.at(last)))
    }

    /// The first `count` terminals, or all if there are fewer.
    pub fn take(self, count: usize) -> Self {
        Self(self.0 & !u128::MAX.unbounded_shl(16 * count as u32))
    }

    /// All but the first `count` terminals.
    pub fn skip(self, count: usize) -> Self {
        Self(self.0.unbounded_shr(16 * count as u32))
    }

    /// The first `k` terminals of the concatenation.
    pub fn concat(self, other: Self, k: usize) -> Self {
        Self(self.0 | other.0.unbounded_shl(16 * self.len() as u32)).take(k)
    }
}
