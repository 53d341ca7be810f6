//! An error shown in its line of source.

use crate::lines::{Lines, Location};
use crate::width::{Escaped, is_invisible, width};
use crate::{Error, Hint};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

/// How many characters of a long line are shown before the error, and from it on.
const BEFORE: usize = 60;
const AFTER: usize = 60;
const LONGEST_CHARACTER: usize = 4;

/// An [`Error`] with its place in the source, ready to display. Made by [`Error::report`] and
/// [`Lines::report`].
///
/// Lines and columns count from 1, columns in characters. Control characters are escaped, and a
/// long line is cut down to the part around the error. Each hint is shown under its own line.
#[derive(Clone, Debug)]
pub struct Report<'a, E, N> {
    pub(crate) error: &'a Error<E>,
    pub(crate) name: N,
    pub(crate) source: &'a [u8],
    pub(crate) index: Option<&'a Lines<'a>>,
}

/// A line of the source as it is shown, and the columns of that which are marked.
struct Excerpt<'a> {
    location: Location,
    text: String,
    indent: usize,
    width: usize,
    /// `None` for the error itself.
    hint: Option<&'a Hint>,
}

/// A character of the source, or a byte that is part of none.
#[derive(Clone, Copy)]
enum Unit {
    Character(char),
    Byte(u8),
}

impl<E: Display, N: Display> Display for Report<'_, E, N> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut excerpts = alloc::vec![self.excerpt(self.error.span(), None)];
        let Location { line, column } = excerpts[0].location;
        excerpts
            .extend(self.error.hints().iter().map(|hint| self.excerpt(hint.span(), Some(hint))));
        excerpts.sort_by_key(|excerpt| excerpt.location.line);
        let digits = excerpts[excerpts.len() - 1].location.line.to_string().len();
        let gutter = " ".repeat(digits);

        writeln!(f, "error: {}", Escaped(&self.error.to_string()))?;
        writeln!(f, "{gutter}--> {}:{line}:{column}", Escaped(&self.name.to_string()))?;
        write!(f, "{gutter} |")?;
        let mut shown: Option<(usize, &str)> = None;
        for Excerpt { location: Location { line, .. }, text, indent, width, hint } in &excerpts {
            if shown.is_some_and(|(earlier, _)| earlier + 1 < *line) {
                write!(f, "\n...")?;
            }
            if shown.replace((*line, text)) != Some((*line, text)) {
                write!(f, "\n{line:digits$} |{}{text}", if text.is_empty() { "" } else { " " })?;
            }
            write!(f, "\n{gutter} | {}", " ".repeat(*indent))?;
            match hint {
                Some(hint) => write!(f, "{} {}", "-".repeat(*width), Escaped(&hint.to_string()))?,
                None => f.write_str(&"^".repeat(*width))?,
            }
        }
        Ok(())
    }
}

impl<'a, E, N> Report<'a, E, N> {
    fn excerpt(&self, span: Range<usize>, hint: Option<&'a Hint>) -> Excerpt<'a> {
        // The spans of a user's lexer may be anything, so they are fitted to the text.
        let start = fitted(self.source, span.start);
        let end = fitted(self.source, span.end).max(start);
        let location = match self.index {
            Some(lines) => lines.locate(start),
            None => Location::FIRST.moved(self.source, 0, start),
        };

        let (earlier, rest) = self.source.split_at(start);
        let earliest = start.saturating_sub((BEFORE + 2) * LONGEST_CHARACTER);
        let mut before = last_line(&earlier[earliest..]);
        if before.len() == start {
            before = before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before);
        }
        let rest = first_line(&rest[..rest.len().min((AFTER + 2) * LONGEST_CHARACTER)]);
        while rest.is_empty()
            && let Some(shorter) = before.strip_suffix(b"\r")
        {
            before = shorter;
        }

        let mut text = String::new();
        let mut indent = 0;
        let near: Vec<Unit> = units(before).collect();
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
        Excerpt { location, text, indent, width: carets.max(1), hint }
    }
}

/// The offset, moved into the source and back to the start of its character.
pub(crate) fn fitted(source: &[u8], offset: usize) -> usize {
    let offset = offset.min(source.len());
    let covers_offset = |&start: &usize| {
        let near = &source[start..source.len().min(start + LONGEST_CHARACTER)];
        units(near).next().is_some_and(|unit| start + unit.len() > offset)
    };
    (offset.saturating_sub(LONGEST_CHARACTER - 1)..offset).find(covers_offset).unwrap_or(offset)
}

fn last_line(text: &[u8]) -> &[u8] {
    text.iter().rposition(|&byte| byte == b'\n').map_or(text, |end| &text[end + 1..])
}

/// Without its line end.
fn first_line(text: &[u8]) -> &[u8] {
    match text.iter().position(|&byte| byte == b'\n') {
        Some(end) => text[..end].strip_suffix(b"\r").unwrap_or(&text[..end]),
        None => text,
    }
}

pub(crate) fn count_units(text: &[u8]) -> usize {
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
