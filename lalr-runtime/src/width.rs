//! How characters show in a terminal.

use core::fmt::{self, Display, Formatter, Write};
use unicode_width::UnicodeWidthChar;

/// The columns that a visible character takes.
pub(crate) fn width(c: char) -> usize {
    c.width().unwrap_or(0)
}

/// Whether printing `c` would hide it, move the cursor or reorder the line.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
}

/// Displays text with its invisible characters escaped.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            _ if is_invisible(c) => c.escape_default().fmt(f),
            _ => f.write_char(c),
        })
    }
}
