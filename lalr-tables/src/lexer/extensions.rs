//! What our patterns have beyond the syntax of the `regex` crate: pieces, and look-around.
//!
//! Both are rewritten in the text, before `regex-syntax` sees it. A piece is put in its place, and
//! a look-around becomes a group with a name that says so.

use lalr_core::limits::MAX_PATTERN_BYTES;
use std::ops::Range;

/// How each look-around opens, and the name of the group that stands for it.
const LOOK_AROUNDS: [(&str, LookAround); 4] = [
    ("(?=", LookAround { is_behind: false, is_negated: false }),
    ("(?!", LookAround { is_behind: false, is_negated: true }),
    ("(?<=", LookAround { is_behind: true, is_negated: false }),
    ("(?<!", LookAround { is_behind: true, is_negated: true }),
];
const GROUP_PREFIX: &str = "__lalr_look_";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LookAround {
    pub is_behind: bool,
    pub is_negated: bool,
}

enum Extension<'a> {
    /// `{NAME}`.
    Piece(&'a str),
    /// An index of [`LOOK_AROUNDS`].
    LookAround(usize),
}

/// The extensions in a pattern, with where they stand. Classes, escapes and comments have none.
fn extensions(text: &str) -> Vec<(Range<usize>, Extension<'_>)> {
    let mut found = Vec::new();
    let mut class_depth = 0;
    let mut has_comments = false;
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let mut length = c.len_utf8();
        match c {
            '\\' => length = escape_length(rest),
            '[' => {
                class_depth += 1;
                // A `]` that comes first is a member.
                length = ["[^]", "[]"]
                    .iter()
                    .find(|open| rest.starts_with(**open))
                    .map_or(1, |open| open.len());
            }
            ']' if class_depth > 0 => class_depth -= 1,
            '#' if has_comments => length = rest.find('\n').unwrap_or(rest.len()),
            _ if class_depth > 0 => {}
            '(' => match LOOK_AROUNDS.iter().position(|(open, _)| rest.starts_with(open)) {
                Some(number) => {
                    length = LOOK_AROUNDS[number].0.len();
                    found.push((at..at + length, Extension::LookAround(number)));
                }
                None => has_comments = sets_verbose(rest).unwrap_or(has_comments),
            },
            '{' => {
                let inside = &rest[1..];
                let name = &inside[..inside
                    .find(|c: char| c != '_' && !c.is_alphanumeric())
                    .unwrap_or(inside.len())];
                if name.starts_with(|c: char| !c.is_numeric())
                    && inside[name.len()..].starts_with('}')
                {
                    length = name.len() + 2;
                    found.push((at..at + length, Extension::Piece(name)));
                }
            }
            _ => {}
        }
        at += length;
    }
    found
}

/// Of the escape at the start of `rest`, with its braces if it has any.
fn escape_length(rest: &str) -> usize {
    let Some(letter) = rest[1..].chars().next() else { return 1 };
    let length = 1 + letter.len_utf8();
    let after = &rest[length..];
    let has_braces = match letter {
        'p' | 'P' | 'x' | 'u' | 'U' => after.starts_with('{'),
        'b' => after.starts_with("{start") || after.starts_with("{end"),
        _ => false,
    };
    length + after.find('}').filter(|_| has_braces).map_or(0, |close| close + 1)
}

/// Whether the group at the start of `rest` turns the flag `x` on or off, if it does either.
fn sets_verbose(rest: &str) -> Option<bool> {
    let flags = rest.strip_prefix("(?")?;
    let flags = &flags[..flags.find(|c: char| c != '-' && !c.is_ascii_alphabetic())?];
    let position = flags.find('x')?;
    Some(!flags[..position].contains('-'))
}

/// The names that a pattern writes in braces.
pub fn pieces_of(text: &str) -> Vec<&str> {
    let name =
        |(_, extension)| if let Extension::Piece(name) = extension { Some(name) } else { None };
    extensions(text).into_iter().filter_map(name).collect()
}

/// The pattern is too long with its pieces written out.
#[derive(Clone, Copy, Debug)]
pub struct TooLong;

/// The pattern with each piece that `text_of` knows in its place.
pub fn with_pieces<'a>(
    text: &str,
    text_of: impl Fn(&str) -> Option<&'a str>,
) -> Result<String, TooLong> {
    let mut written = String::new();
    let mut copied = 0;
    for (range, extension) in extensions(text) {
        let Extension::Piece(name) = extension else { continue };
        let Some(piece) = text_of(name) else { continue };
        written += &text[copied..range.start];
        // A space in the piece stays one under an outer `(?x)`, and a comment at its end ends.
        let ends_verbose =
            piece.match_indices('(').filter_map(|(at, _)| sets_verbose(&piece[at..])).any(|on| on);
        written += &format!("(?-x:{piece}{})", if ends_verbose { "(?x)\n" } else { "" });
        copied = range.end;
        if written.len() > MAX_PATTERN_BYTES {
            return Err(TooLong);
        }
    }
    Ok(written + &text[copied..])
}

/// The pattern with a named group for each look-around.
pub(super) fn with_groups(text: &str) -> String {
    let mut written = String::new();
    let mut copied = 0;
    for (range, extension) in extensions(text) {
        let Extension::LookAround(number) = extension else { continue };
        written += &text[copied..range.start];
        written += &format!("(?P<{GROUP_PREFIX}{number}_{}>", range.start);
        copied = range.end;
    }
    written + &text[copied..]
}

/// Undoes [`with_groups`] on a part of its result, for a message.
pub(super) fn without_groups(text: &str) -> String {
    let opening = format!("(?P<{GROUP_PREFIX}");
    let mut parts = text.split(&opening);
    let mut written = parts.next().unwrap_or("").to_owned();
    for part in parts {
        match (number_of(part), part.split_once('>')) {
            (Some(number), Some((_, rest))) => {
                written += &format!("{}{rest}", LOOK_AROUNDS[number].0)
            }
            _ => written += &format!("{opening}{part}"),
        }
    }
    written
}

fn number_of(name_end: &str) -> Option<usize> {
    let number = name_end.chars().next()?.to_digit(10)? as usize;
    (number < LOOK_AROUNDS.len()).then_some(number)
}

/// The look-around for which a group of this name stands.
pub(super) fn look_around(group_name: Option<&str>) -> Option<LookAround> {
    Some(LOOK_AROUNDS[number_of(group_name?.strip_prefix(GROUP_PREFIX)?)?].1)
}
