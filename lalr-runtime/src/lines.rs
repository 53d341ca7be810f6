//! From offsets to lines and columns.

use crate::Error;
use crate::report::{Report, count_units, fitted};
use alloc::vec::Vec;
use core::fmt::Display;

/// A look-up reads about this many bytes at most.
const STRIDE: usize = 512;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A place in a text, as a report gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// From 1. A line ends with `\n`.
    pub line: usize,
    /// From 1, in characters. A byte-order mark at the start of the text does not count.
    pub column: usize,
}

/// An index of a text, for finding many places in it.
///
/// [`Error::report`] reads all the text before the error. This reads it once, and each look-up then
/// takes the same short time, however long the text and its lines are.
#[derive(Clone, Debug)]
pub struct Lines<'src> {
    source: &'src [u8],
    /// For each multiple of [`STRIDE`], the location of the character that covers it.
    milestones: Vec<Location>,
}

impl<'src> Lines<'src> {
    /// Indexes a text.
    pub fn new(source: &'src str) -> Self {
        Self::from_bytes(source.as_bytes())
    }

    /// The same for the input of a grammar with `#![bytes]`. A byte that is part of no character
    /// takes one column.
    pub fn from_bytes(source: &'src [u8]) -> Self {
        let mut milestones = alloc::vec![Location::FIRST];
        for number in 1..=source.len() / STRIDE {
            let [from, to] = [number - 1, number].map(|number| fitted(source, number * STRIDE));
            milestones.push(milestones[number - 1].moved(source, from, to));
        }
        Self { source, milestones }
    }

    /// Where the character is that covers this byte. An offset past the end stands for the end.
    pub fn locate(&self, offset: usize) -> Location {
        let number = offset.min(self.source.len()) / STRIDE;
        let [from, to] = [number * STRIDE, offset].map(|offset| fitted(self.source, offset));
        self.milestones[number].moved(self.source, from, to)
    }

    /// The same as [`Error::report`] with this text.
    pub fn report<'a, E, N: Display>(&'a self, error: &'a Error<E>, name: N) -> Report<'a, E, N> {
        Report { error, name, source: self.source, index: Some(self) }
    }
}

impl Location {
    pub(crate) const FIRST: Self = Self { line: 1, column: 1 };

    /// The location of `to`, if this is that of `from`. Both are at the start of a character.
    pub(crate) fn moved(self, source: &[u8], from: usize, to: usize) -> Self {
        let (line_ends, line_start) = line_ends(&source[from..to]);
        let mut before = &source[from + line_start..to];
        if from + line_start == 0 {
            before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
        }
        let first_column = if line_ends == 0 { self.column } else { 1 };
        Self { line: self.line + line_ends, column: first_column + count_units(before) }
    }
}

/// How many line ends there are, and where the last line starts.
///
/// Without an index, a report of each of many errors reads the text before it. It does so sixteen
/// bytes at a time, since an iterator over bytes is a hundred times slower in a debug build.
fn line_ends(text: &[u8]) -> (usize, usize) {
    const ONES: u128 = u128::MAX / 0xFF;
    const LOW_BITS: u128 = ONES * 0x7F;
    let (chunks, tail) = text.as_chunks::<16>();
    let mut count = 0;
    let mut line_start = 0;
    let mut index = 0;
    while index < chunks.len() {
        let zeros = u128::from_le_bytes(chunks[index]) ^ (ONES * b'\n' as u128);
        let flags = !(((zeros & LOW_BITS) + LOW_BITS) | zeros | LOW_BITS);
        index += 1;
        if flags != 0 {
            count += flags.count_ones() as usize;
            line_start = 16 * index - flags.leading_zeros() as usize / 8;
        }
    }
    for (offset, _) in tail.iter().enumerate().filter(|(_, byte)| **byte == b'\n') {
        count += 1;
        line_start = 16 * chunks.len() + offset + 1;
    }
    (count, line_start)
}
