//! Finds tokens in a text by the lexer's tables.
//!
//! Generated code does the common cases faster and leaves the rest here: characters beyond ASCII,
//! falling back to a shorter match, `#[scan]` functions, invalid text and the end.

use super::automaton::{Automaton, Entry, STRIDE, Scan};
use super::layout::Blocks;
use super::skips::Skips;
use super::{GIVE_UP, Haystack, Lexer, Meaning, Pattern, SKIP, ScanFn};
use crate::source::text::Input;
use crate::source::{
    Candidates, Cursor, Found, LineProgress, LineState, Position, Token, Unfinished,
};
use crate::span::Span;
use crate::tables::{Context, END, Kind};

/// A scan function that refuses may have read all the rest of the text. Once refusals may have
/// read this many bytes, the rest is one invalid token, so that recovery takes linear time.
const MAX_REFUSED: usize = 1 << 27;
/// Or this many times the text, if that is more.
const MAX_REFUSED_TIMES: usize = 16;

/// [`FastPath::scan`](crate::source::text::FastPath::scan).
pub(crate) type FastScan = fn(&[u8], usize, Context) -> (Kind, usize, usize);

/// A scan function has said that its token is not there.
pub(super) struct Refused;

pub struct Scanner<'a, 'src> {
    pub(crate) lexer: &'a Lexer<'a>,
    pub(super) automaton: Automaton<'a, 'src>,
    pub(crate) fast_scan: FastScan,
    pub(crate) blocks: Blocks<'src>,
    pub(crate) skips: Skips,
    /// What `layout` remembers at the parser's position. Few tokens change it, so it is kept here,
    /// out of the driver's registers.
    pub(crate) line: LineState,
    /// How many bytes scan functions may have read in vain.
    refused: usize,
    /// The start of a match that the input's end may have cut short, until someone takes note.
    pub(crate) cut_short: Option<usize>,
}

impl<'a, 'src> Scanner<'a, 'src> {
    #[inline]
    pub fn new<T: Input + ?Sized>(lexer: &'a Lexer<'a>, source: &'src T) -> Self {
        let haystack = source.haystack();
        Self {
            lexer,
            automaton: Automaton::new(lexer, haystack),
            fast_scan: |_, at, _| (GIVE_UP, at, at),
            blocks: Blocks::new(haystack.bytes()),
            skips: Skips::default(),
            line: LineState::default(),
            refused: 0,
            cut_short: None,
        }
    }

    /// How many characters the table-driven loop has read, for tests.
    pub fn steps(&self) -> usize {
        self.automaton.steps
    }

    #[inline]
    pub(super) fn bytes(&self) -> &'src [u8] {
        self.automaton.haystack.bytes()
    }

    #[inline]
    fn first_offset(&self) -> usize {
        self.automaton.haystack.first_offset()
    }

    #[inline(always)]
    pub fn first_position(&self) -> Position {
        let mut at = Position::at(self.first_offset());
        if let Some(lines) = &self.lexer.lines {
            self.blocks.begin_line(lines, &mut at, self.first_offset());
        }
        at
    }

    /// Whether a scan from here might repeat a long one that was in vain. Emitted code would not
    /// notice, so it is kept out.
    #[inline]
    pub(crate) fn is_blind_at(&self, offset: usize) -> bool {
        offset < self.automaton.wasted_until
    }

    /// Takes note that the driver had no use for the match at `span`, and is back at `offset`.
    #[inline(never)]
    pub(crate) fn put_back(&mut self, span: Span, offset: usize) {
        self.skips.retract(offset);
        if self.lexer.contextual.is_some() && span.end.saturating_sub(span.start) > STRIDE {
            self.automaton.wasted_until = self.automaton.wasted_until.max(span.end);
        }
    }

    /// Whether invalid text is an indentation that fits no block.
    pub(crate) fn is_indentation(&self, span: Span) -> bool {
        let (before, rest) = self.bytes().split_at(span.start);
        self.lexer.lines.is_some_and(|lines| lines.blocks.is_some())
            && matches!(before.last(), Some(b'\n' | b'\r'))
            && matches!(rest.first(), Some(b' ' | b'\t'))
    }

    /// The next match of `context` from `start` on that is no plain skip. Its kind may stand for a
    /// `Meaning`. Invalid text reaches as far as it looked like a token.
    #[cold]
    #[inline(never)]
    pub fn token(&mut self, mut start: usize, context: Context) -> (Kind, Span) {
        loop {
            let Some((_, first_end)) = self.automaton.read(start) else {
                return (END, Span::empty(self.bytes().len()));
            };
            // A scan function that is no candidate could read far, again and again.
            if self.lexer.contextual.is_some() && self.is_blind_at(start) {
                return (self.lexer.unsure(), Span::empty(start));
            }
            let scan = self.scan(context, start);
            let Some((pattern, end)) = scan.matched else {
                return (self.lexer.invalid, Span { start, end: scan.end.max(first_end) });
            };
            if let Some(keyword) = self.lexer.keywords.get(self.bytes(), start, end) {
                return (keyword, Span { start, end });
            }
            match (self.lexer.kind(context, pattern), self.finish(pattern, start, end)) {
                (SKIP, Ok(end)) => start = end,
                (kind, Ok(end)) => return (kind, Span { start, end }),
                (_, Err(Refused)) => return (self.lexer.invalid, self.refuse(start, end)),
            }
        }
    }

    /// The token at `start` if all could come there, for those who have no parser to ask.
    pub fn any_token_at(&mut self, start: usize) -> Option<(Kind, Span)> {
        match &self.lexer.contextual {
            Some(contextual) => self.any_token(contextual, start, |end, best| end > best),
            None => Some(self.token(start, 0)),
        }
    }

    /// Runs the automaton, and notes if the end of the input made it fall back.
    pub(super) fn scan(&mut self, entry: Entry, start: usize) -> Scan {
        let scan = self.automaton.scan(entry, start);
        let is_alive_at_end = scan.end == self.bytes().len();
        if is_alive_at_end && scan.matched.is_none_or(|(_, end)| end < scan.end) {
            self.cut_short.get_or_insert(start);
        }
        scan
    }

    /// Where the token ends whose pattern has matched from `start` to `end`.
    pub(super) fn finish(
        &self,
        pattern: Pattern,
        start: usize,
        end: usize,
    ) -> Result<usize, Refused> {
        let length = match self.automaton.haystack {
            Haystack::Text(text) => {
                let Some(function) = function_of(self.lexer.scans, pattern) else { return Ok(end) };
                let rest = &text[start..];
                function(rest).filter(|&length| rest.is_char_boundary(length))
            }
            Haystack::Bytes(bytes) => {
                let Some(function) = function_of(self.lexer.byte_scans, pattern) else {
                    return Ok(end);
                };
                let rest = &bytes[start..];
                function(rest).filter(|&length| length <= rest.len())
            }
        };
        length.filter(|&length| length > 0).map(|length| start + length).ok_or(Refused)
    }

    /// The span of the invalid text, where a scan function has refused a match.
    pub(super) fn refuse(&mut self, start: usize, end: usize) -> Span {
        let length = self.bytes().len();
        let is_spent = self.refused > MAX_REFUSED.max(length.saturating_mul(MAX_REFUSED_TIMES));
        self.refused = self.refused.saturating_add(length - start);
        Span { start, end: if is_spent { length } else { end } }
    }

    /// Whether more input could make a match from `entry` of the text from `start` on, that `fits`.
    pub(super) fn could_match(
        &mut self,
        entry: Entry,
        start: usize,
        fits: &mut dyn FnMut(Pattern) -> bool,
    ) -> bool {
        let scan = self.automaton.scan(entry, start);
        // A scan function cannot say why it refuses; mostly its comment or string is still open.
        if let Some((pattern, end)) = scan.matched
            && self.lexer.keywords.get(self.bytes(), start, end).is_none()
            && self.finish(pattern, start, end).is_err()
        {
            return fits(pattern);
        }
        scan.end == self.bytes().len()
            && self.automaton.reachable_winners(scan.state).into_iter().any(fits)
    }
}

fn function_of<T: ?Sized>(scans: &[(Pattern, ScanFn<T>)], pattern: Pattern) -> Option<ScanFn<T>> {
    scans.iter().find(|scan| scan.0 == pattern).map(|scan| scan.1)
}

impl Cursor for Scanner<'_, '_> {
    fn guess(&mut self, mut at: Position, context: Context) -> Option<Found> {
        let lexer = self.lexer;
        let mut slot = None;
        self.cut_short = None;
        let (kind, span) = loop {
            let visible = if self.is_blind_at(at.offset) { &[] } else { self.bytes() };
            let (kind, span) = match (self.fast_scan)(visible, at.offset, context) {
                (GIVE_UP, start, _) => self.token(start, context),
                (kind, start, end) => (kind, Span { start, end }),
            };
            at.offset = span.end + usize::from(kind == END);
            match (lexer.meaning(kind), &lexer.lines) {
                (Meaning::Unsure, _) => break (lexer.invalid, span),
                (Meaning::Action(action), _) => slot = Some(self.skips.note(action, span, slot)),
                (_, None) => break (kind, span),
                (_, Some(lines)) => {
                    if let Some(token) = self.blocks.guess(lexer, lines, &mut at, kind, span) {
                        break token;
                    }
                }
            }
        };
        let found = Found::new(Token { kind, span, slot }, at);
        Some(Found { cut_short: self.cut_short.take(), ..found })
    }

    fn read(&mut self, at: Position, candidates: Candidates) -> Option<Found> {
        match &self.lexer.contextual {
            Some(contextual) => Some(self.read_exactly(contextual, at, candidates)),
            None => self.guess(at, 0),
        }
    }

    fn shortened(&mut self, found: Found) -> Found {
        match &self.lexer.contextual {
            Some(contextual) if found.is_stray => self.shortest_stray(contextual, found),
            _ => found,
        }
    }

    fn after_deleting(&mut self, at: Position, found: &Found) -> Position {
        match &self.lexer.lines {
            Some(lines) => self.blocks.after_deleting(lines, at, found.token.kind, found.after),
            None => found.after,
        }
    }

    fn after_inserting(&self, mut at: Position, kind: Kind) -> Position {
        if let Some(lines) = &self.lexer.lines {
            at.line.progress = LineProgress::BEGUN;
            at.line.count_pair(lines, kind);
        }
        at
    }

    fn end_before(&self, at: Position) -> usize {
        if at.offset == self.first_offset() { 0 } else { at.offset.min(self.bytes().len()) }
    }

    fn unfinished(&mut self, start: usize) -> Option<Unfinished> {
        self.unfinished_at(start)
    }

    fn commit(&mut self, token: &Token) {
        self.skips.commit(token.slot);
    }

    fn could_become(&mut self, start: usize, candidates: Candidates) -> bool {
        let lexer = self.lexer;
        let rest = &self.bytes()[start..];
        if rest.is_empty() {
            // Only the end of the input has ended this line or block.
            return lexer.lines.is_some();
        }
        if let Some(contextual) = &lexer.contextual {
            return self.could_become_exactly(contextual, start, candidates);
        }
        if lexer.keywords.extending(rest).any(|kind| candidates(kind).is_some()) {
            return true;
        }
        self.could_match(0, start, &mut |pattern| match lexer.kind(0, pattern) {
            SKIP => true,
            kind => match lexer.meaning(kind) {
                Meaning::Token => candidates(kind).is_some(),
                Meaning::Action(_) => true,
                Meaning::LineEnd | Meaning::Unsure => false,
            },
        })
    }
}
