//! Literal tokens that a pattern matches too, in a hash table.
//!
//! They cannot change the length of a match, only its kind, so they stay out of the automaton,
//! where each would copy a piece of the identifier pattern.

use crate::cells::Cells;
use crate::tables::Kind;
use crate::unlikely::unlikely;

#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// A keyword's number plus one, or 0. A power of two long, or empty; probed linearly.
    pub slots: Cells<'a>,
    pub seed: u64,
    /// Keyword `n` is `text[bounds[n]..bounds[n + 1]]`, in lower case if case is ignored.
    /// Padding after the last lets each be read as eight bytes.
    pub text: &'a [u8],
    pub bounds: Cells<'a>,
    pub kinds: Cells<'a>,
    pub ignore_case: bool,
}

/// The first eight bytes of the word `text[start..end]`, as a number. A shorter word, which must not
/// be empty, fills the high bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_eight(text: &[u8], start: usize, end: usize) -> u64 {
    let chunk = text.get(start..start.wrapping_add(8)).and_then(<[u8]>::first_chunk);
    let word = chunk.map_or_else(
        || {
            unlikely();
            text[start..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        },
        |chunk| u64::from_le_bytes(*chunk),
    );
    word << (8 * (8 - (end - start).min(8)))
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

    /// Where the search for `text[start..end]` begins, among `slot_count` slots.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_slot(&self, text: &[u8], start: usize, end: usize, slot_count: usize) -> usize {
        let case_bits = if self.ignore_case { u64::from_ne_bytes([0x20; 8]) } else { 0 };
        let mut key = first_eight(text, start, end) | case_bits;
        if end - start > 8 {
            key = key.wrapping_mul(self.seed) ^ (first_eight(text, end - 8, end) | case_bits);
        }
        (key.wrapping_mul(self.seed) >> (u64::BITS - slot_count.ilog2())) as usize
    }

    /// The keyword that `text[start..end]` is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, text: &[u8], start: usize, end: usize) -> Option<Kind> {
        let mask = self.slots.len().checked_sub(1)?;
        let mut slot = self.first_slot(text, start, end, mask + 1);
        loop {
            let number = self.slots.get(slot & mask).checked_sub(1)? as usize;
            if self.is_keyword(number, text, start, end) {
                return Some(self.kinds.get(number));
            }
            unlikely();
            slot += 1;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_keyword(&self, number: usize, text: &[u8], start: usize, end: usize) -> bool {
        let own_start = self.bounds.get(number) as usize;
        let length = end - start;
        if self.ignore_case || length > 8 {
            return self.same(&text[start..end], self.keyword(number));
        }
        own_start + length == self.bounds.get(number + 1) as usize
            && first_eight(text, start, end)
                == first_eight(self.text, own_start, own_start + length)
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
