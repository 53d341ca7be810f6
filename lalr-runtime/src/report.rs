//! An error shown in its line of source.

use crate::Error;
use crate::width::{Escaped, is_invisible, width};
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter};

/// How many characters of a long line are shown before the error, and from it on.
const BEFORE: usize = 60;
const AFTER: usize = 60;

/// An [`Error`] with its place in the source, ready to display. Made by [`Error::report`].
///
/// Lines and columns count from 1, columns in characters. Control characters are escaped, and a
/// long line is cut down to the part around the error.
#[derive(Clone, Debug)]
pub struct Report<'a, E, N> {
    pub(crate) error: &'a Error<E>,
    pub(crate) name: N,
    pub(crate) source: &'a str,
}

impl<E: Display, N: Display> Display for Report<'_, E, N> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        // The spans of a user's lexer may be anything, so they are fitted to the text.
        let fit = |at: usize| {
            (0..=at.min(self.source.len())).rfind(|&at| self.source.is_char_boundary(at))
        };
        let span = self.error.span();
        let start = fit(span.start).unwrap_or(0);
        let end = fit(span.end).unwrap_or(0).max(start);

        let (earlier, rest) = self.source.split_at(start);
        let line = 1 + earlier.bytes().filter(|&byte| byte == b'\n').count();
        let before = match earlier.rsplit_once('\n') {
            Some((_, before)) => before,
            None => earlier.strip_prefix('\u{feff}').unwrap_or(earlier),
        };
        let column = 1 + before.chars().count();
        let rest = rest.lines().next().unwrap_or("");
        let before = if rest.is_empty() { before.trim_end_matches('\r') } else { before };

        let (mut text, mut indent, mut carets) = (String::new(), 0, 0);
        let cut = before.char_indices().nth_back(BEFORE).map_or(0, |(at, c)| at + c.len_utf8());
        if cut > 0 {
            indent += show('…', &mut text);
        }
        before[cut..].chars().for_each(|c| indent += show(c, &mut text));
        for (count, (at, c)) in rest.char_indices().take(AFTER + 1).enumerate() {
            let columns = show(if count < AFTER { c } else { '…' }, &mut text);
            carets += if at < end - start { columns } else { 0 };
        }

        let gutter = " ".repeat(line.to_string().len());
        writeln!(f, "error: {}", Escaped(&self.error.to_string()))?;
        writeln!(f, "{gutter}--> {}:{line}:{column}", Escaped(&self.name.to_string()))?;
        writeln!(f, "{gutter} |")?;
        writeln!(f, "{line} |{}{text}", if text.is_empty() { "" } else { " " })?;
        write!(f, "{gutter} | {}{}", " ".repeat(indent), "^".repeat(carets.max(1)))
    }
}

/// Appends `c` as the report shows it. Returns how many columns that takes.
fn show(c: char, text: &mut String) -> usize {
    let len = text.len();
    match c {
        '\t' => text.push_str("    "),
        _ if is_invisible(c) => text.extend(c.escape_default()),
        _ => {
            text.push(c);
            return width(c);
        }
    }
    text.len() - len
}
