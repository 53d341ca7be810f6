//! Literal tokens that a pattern matches too, in a hash table.
//!
//! They cannot change the length of a match, only its kind, so they stay out of the automaton,
//! where each would copy a piece of the identifier pattern.

use crate::cells::Cells;
use crate::tables::Kind;

#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// A keyword's number plus one, or 0. A power of two long, or empty; probed linearly.
    pub slots: Cells<'a>,
    pub seed: u64,
    /// Keyword `n` is `text[bounds[n]..bounds[n + 1]]`, in lower case if case is ignored.
    pub text: &'a [u8],
    pub bounds: Cells<'a>,
    pub kinds: Cells<'a>,
    pub ignore_case: bool,
}

/// A hash of the length and four bytes of a word that is not empty, whatever its case.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keyword_hash(word: &[u8], seed: u64) -> usize {
    let last = word.len() - 1;
    let sample = [word[0], word[last / 2], word[last.saturating_sub(1)], word[last]];
    let key = u64::from(u32::from_le_bytes(sample) | 0x2020_2020) << 8 | last as u8 as u64;
    (key.wrapping_mul(seed) >> 40) as usize
}

impl Keywords<'_> {
    pub const NONE: Self = Self {
        slots: Cells::EMPTY,
        seed: 0,
        text: &[],
        bounds: Cells::EMPTY,
        kinds: Cells::EMPTY,
        ignore_case: false,
    };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, word: &[u8]) -> Option<Kind> {
        let mask = self.slots.len().checked_sub(1)?;
        let mut slot = keyword_hash(word, self.seed);
        loop {
            let number = self.slots.get(slot & mask).checked_sub(1)? as usize;
            if self.same(word, self.keyword(number)) {
                return Some(self.kinds.get(number));
            }
            slot += 1;
        }
    }

    /// The keywords that are longer than `prefix` and begin with it.
    pub(super) fn extending(&self, prefix: &[u8]) -> impl Iterator<Item = Kind> {
        let extends = move |&number: &usize| {
            let keyword = self.keyword(number);
            keyword.len() > prefix.len() && self.same(prefix, &keyword[..prefix.len()])
        };
        (0..self.kinds.len()).filter(extends).map(|number| self.kinds.get(number))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keyword(&self, number: usize) -> &[u8] {
        &self.text[self.bounds.get(number) as usize..self.bounds.get(number + 1) as usize]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn same(&self, word: &[u8], keyword: &[u8]) -> bool {
        if self.ignore_case { word.eq_ignore_ascii_case(keyword) } else { word == keyword }
    }
}
