//! An error shown in its line of source.

use crate::Error;
use crate::width::{Escaped, is_invisible, width};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// How many characters of a long line are shown before the error, and from it on.
const BEFORE: usize = 60;
const AFTER: usize = 60;
const LONGEST_CHARACTER: usize = 4;

/// An [`Error`] with its place in the source, ready to display. Made by [`Error::report`].
///
/// Lines and columns count from 1, columns in characters. Control characters are escaped, and a
/// long line is cut down to the part around the error.
#[derive(Clone, Debug)]
pub struct Report<'a, E, N> {
    pub(crate) error: &'a Error<E>,
    pub(crate) name: N,
    pub(crate) source: &'a [u8],
}

/// A character of the source, or a byte that is part of none.
#[derive(Clone, Copy)]
enum Unit {
    Character(char),
    Byte(u8),
}

impl<E: Display, N: Display> Display for Report<'_, E, N> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        // The spans of a user's lexer may be anything, so they are fitted to the text.
        let span = self.error.span();
        let start = fitted(self.source, span.start);
        let end = fitted(self.source, span.end).max(start);

        let (earlier, rest) = self.source.split_at(start);
        let (line, line_start) = last_line(earlier);
        let mut before = &earlier[line_start..];
        if line == 1 {
            before = before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before);
        }
        let column = 1 + count_units(before);
        let rest = first_line(&rest[..rest.len().min((AFTER + 2) * LONGEST_CHARACTER)]);
        while rest.is_empty()
            && let Some(shorter) = before.strip_suffix(b"\r")
        {
            before = shorter;
        }

        let mut text = String::new();
        let mut indent = 0;
        let near = &before[before.len().saturating_sub((BEFORE + 2) * LONGEST_CHARACTER)..];
        let near: Vec<Unit> = units(near).collect();
        if near.len() > BEFORE {
            indent += Unit::Character('…').show(&mut text);
        }
        for unit in &near[near.len().saturating_sub(BEFORE)..] {
            indent += unit.show(&mut text);
        }
        let mut carets = 0;
        let mut at = start;
        for (count, unit) in units(rest).take(AFTER + 1).enumerate() {
            let columns = if count < AFTER { unit } else { Unit::Character('…') }.show(&mut text);
            if at < end {
                carets += columns;
            }
            at += unit.len();
        }

        let gutter = " ".repeat(line.to_string().len());
        writeln!(f, "error: {}", Escaped(&self.error.to_string()))?;
        writeln!(f, "{gutter}--> {}:{line}:{column}", Escaped(&self.name.to_string()))?;
        writeln!(f, "{gutter} |")?;
        writeln!(f, "{line} |{}{text}", if text.is_empty() { "" } else { " " })?;
        write!(f, "{gutter} | {}{}", " ".repeat(indent), "^".repeat(carets.max(1)))
    }
}

/// The offset, moved into the source and back to the start of its character.
fn fitted(source: &[u8], offset: usize) -> usize {
    let offset = offset.min(source.len());
    let covers_offset = |&start: &usize| {
        let near = &source[start..source.len().min(start + LONGEST_CHARACTER)];
        units(near).next().is_some_and(|unit| start + unit.len() > offset)
    };
    (offset.saturating_sub(LONGEST_CHARACTER - 1)..offset).find(covers_offset).unwrap_or(offset)
}

/// The number of the last line, and where it starts.
///
/// A report of each of many errors reads the text before it. It does so sixteen bytes at a time,
/// since an iterator over bytes is a hundred times slower in a debug build.
fn last_line(text: &[u8]) -> (usize, usize) {
    const ONES: u128 = u128::MAX / 0xFF;
    const LOW_BITS: u128 = ONES * 0x7F;
    let (chunks, tail) = text.as_chunks::<16>();
    let mut line = 1;
    let mut line_start = 0;
    let mut index = 0;
    while index < chunks.len() {
        let zeros = u128::from_le_bytes(chunks[index]) ^ (ONES * b'\n' as u128);
        let flags = !(((zeros & LOW_BITS) + LOW_BITS) | zeros | LOW_BITS);
        index += 1;
        if flags != 0 {
            line += flags.count_ones() as usize;
            line_start = 16 * index - flags.leading_zeros() as usize / 8;
        }
    }
    for (offset, _) in tail.iter().enumerate().filter(|(_, byte)| **byte == b'\n') {
        line += 1;
        line_start = 16 * chunks.len() + offset + 1;
    }
    (line, line_start)
}

/// Without its line end.
fn first_line(text: &[u8]) -> &[u8] {
    match text.iter().position(|&byte| byte == b'\n') {
        Some(end) => text[..end].strip_suffix(b"\r").unwrap_or(&text[..end]),
        None => text,
    }
}

fn count_units(text: &[u8]) -> usize {
    match core::str::from_utf8(text) {
        Ok(text) => text.chars().count(),
        Err(_) => units(text).count(),
    }
}

fn units(text: &[u8]) -> impl Iterator<Item = Unit> {
    text.utf8_chunks().flat_map(|chunk| {
        let bytes = chunk.invalid().iter().copied().map(Unit::Byte);
        chunk.valid().chars().map(Unit::Character).chain(bytes)
    })
}

impl Unit {
    fn len(self) -> usize {
        match self {
            Self::Character(c) => c.len_utf8(),
            Self::Byte(_) => 1,
        }
    }

    /// Appends it as the report shows it. Returns how many columns that takes.
    fn show(self, text: &mut String) -> usize {
        let len = text.len();
        match self {
            Self::Character('\t') => text.push_str("    "),
            Self::Character(c) if is_invisible(c) => text.extend(c.escape_default()),
            Self::Character(c) => {
                text.push(c);
                return width(c);
            }
            Self::Byte(byte) => text.extend(byte.escape_ascii().map(char::from)),
        }
        text.len() - len
    }
}
