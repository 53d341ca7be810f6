//! Tells a string or a comment that is not closed from other text that is no token.

use super::automaton::Entry;
use super::scanner::Scanner;
use super::{Meaning, Pattern, SKIP};
use crate::source::Unfinished;
use crate::span::Span;

impl Scanner<'_, '_> {
    /// The token or skip that begins at `start`, and that its line or the input ends within.
    pub(super) fn unfinished_at(&mut self, start: usize) -> Option<Unfinished> {
        let (entries, all_tokens) = match &self.lexer.contextual {
            Some(all) => (
                all.context_count..all.context_count + all.by_strength.len() as u32,
                all.context_count,
            ),
            None => (0..1, 0),
        };
        let (pattern, end) = entries.into_iter().find_map(|entry| self.cut_off(entry, start))?;
        let kind = match self.lexer.kind(all_tokens, pattern) {
            SKIP => None,
            kind => match self.lexer.meaning(kind) {
                Meaning::Token => Some(kind),
                Meaning::Action(_) => None,
                Meaning::LineEnd | Meaning::Unsure => return None,
            },
        };
        Some(Unfinished { kind, opening: Span { start, end } })
    }

    /// The pattern, and the end of its opening delimiter.
    fn cut_off(&mut self, entry: Entry, start: usize) -> Option<(Pattern, usize)> {
        let scan = self.automaton.scan(entry, start);
        if let Some((pattern, end)) = scan.matched
            && self.finish(pattern, start, end).is_err()
        {
            return Some((pattern, end));
        }
        let is_at_line_end = matches!(self.bytes().get(scan.end), None | Some(b'\n' | b'\r'));
        if !is_at_line_end || scan.matched.is_some_and(|(_, end)| end == scan.end) {
            return None;
        }
        let end = start + opening_length(&self.bytes()[start..scan.end])?;
        Some((*self.automaton.reachable_winners(scan.state).first()?, end))
    }
}

/// Of quotes with a prefix such as `r#`, or else of two punctuation marks or one, such as `/*`.
fn opening_length(text: &[u8]) -> Option<usize> {
    const LONGEST_PREFIX: usize = 3;
    let is_quote = |byte: &u8| b"\"'`".contains(byte);
    let prefix =
        text.iter().take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'#').count();
    if let Some(quote) = text.get(prefix).filter(|&byte| is_quote(byte) && prefix <= LONGEST_PREFIX)
    {
        return Some(prefix + text[prefix..].iter().take_while(|&byte| byte == quote).count());
    }
    // A sign or a point begins a number, and a backslash an escape.
    let marks = text.iter().take(2).take_while(|byte| byte.is_ascii_punctuation()).count();
    let is_delimiter = marks == 2 || marks == 1 && b"/([{<".contains(&text[0]);
    (is_delimiter && text[0] != b'\\').then_some(marks)
}
