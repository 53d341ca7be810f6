//! Text as a source of tokens.

use super::{Cursor, Lexeme, LineProgress, Position, Request, Source, Token};
use crate::error::Fault;
use crate::lexer::scanner::{FastScan, Scanner};
use crate::lexer::{GIVE_UP, Haystack, Lexer, LineTokens, Meaning};
use crate::span::Span;
use crate::tables::{Context, END, Kind};
use crate::unlikely::unlikely;
use core::marker::PhantomData;
use core::ops::Range;

/// The part of a lexer that is emitted as code.
pub trait FastPath {
    /// Whether a scan can run any distance past the end of its token before it has to fall back.
    const OVERSHOOTS: bool;
    /// The tables that it was made from.
    const LEXER: Option<&'static Lexer<'static>> = None;

    /// The kind, start and end of the next token from `at` on, or [`GIVE_UP`] and its start.
    fn scan(bytes: &[u8], at: usize, context: Context) -> (Kind, usize, usize);
}

/// For tables that were built at run time.
pub struct NoFastPath;

impl FastPath for NoFastPath {
    const OVERSHOOTS: bool = false;

    fn scan(_: &[u8], at: usize, _: Context) -> (Kind, usize, usize) {
        (GIVE_UP, at, at)
    }
}

/// What the built-in lexer reads: `str`, or `[u8]` with `#![bytes]`.
pub trait Input: 'static {
    fn of(text: &str) -> &Self;
    fn haystack(&self) -> Haystack<'_>;
    fn part(&self, range: Range<usize>) -> &Self;
}

impl Input for str {
    #[inline]
    fn of(text: &str) -> &Self {
        text
    }

    #[inline]
    fn haystack(&self) -> Haystack<'_> {
        Haystack::Text(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, range: Range<usize>) -> &Self {
        // Slicing has cases for each end of the text. Past this test they all fold away.
        let begins_character = |at: usize| self.as_bytes()[at] as i8 >= -0x40;
        let Range { start, end } = range;
        if start < end && end < self.len() && begins_character(start) && begins_character(end) {
            return &self[range];
        }
        unlikely();
        &self[range]
    }
}

impl Input for [u8] {
    #[inline]
    fn of(text: &str) -> &Self {
        text.as_bytes()
    }

    #[inline]
    fn haystack(&self) -> Haystack<'_> {
        Haystack::Bytes(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }
}

/// A token's text, not yet cut out: most tokens' is never asked for.
pub struct Slice<'src, T: ?Sized = str> {
    source: &'src T,
    span: Span,
}

impl<T: Input + ?Sized> Default for Slice<'_, T> {
    #[inline]
    fn default() -> Self {
        Self { source: T::of(""), span: Span::default() }
    }
}

impl<'src, T: Input + ?Sized> Slice<'src, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self) -> &'src T {
        self.source.part(self.span.range())
    }
}

/// The scanner is borrowed, not owned, so that calling it does not pin `offset` in memory.
pub struct Text<'s, 'a, 'src, F, T: ?Sized = str> {
    scanner: &'s mut Option<Scanner<'a, 'src>>,
    lexer: &'a Lexer<'a>,
    source: &'src T,
    /// What the fast path may see: nothing, while the scanner has to see every token.
    visible: &'src [u8],
    /// With [`Scanner::line`], this is the parser's position.
    offset: usize,
    fast_path: PhantomData<F>,
}

/// The cursor's copy of the fast path.
#[inline(never)]
fn scan_out_of_line<F: FastPath>(
    bytes: &[u8],
    at: usize,
    context: Context,
) -> (Kind, usize, usize) {
    F::scan(bytes, at, context)
}

impl<'s, 'a, 'src, F: FastPath, T: Input + ?Sized> Text<'s, 'a, 'src, F, T> {
    /// `scanner` is room for one. Much input never needs it, and a tiny one would notice its making.
    #[inline(always)]
    pub fn new(
        lexer: &'a Lexer<'a>,
        source: &'src T,
        scanner: &'s mut Option<Scanner<'a, 'src>>,
    ) -> Self {
        let haystack = source.haystack();
        let offset = haystack.first_offset();
        let mut text = Self {
            scanner,
            lexer,
            source,
            visible: haystack.bytes(),
            offset,
            fast_path: PhantomData,
        };
        if lexer.lines.is_some() {
            let first = text.scanner().first_position();
            text.set_position(first);
        }
        text
    }

    /// As a constant if it can be, so that the tests of its features fold away.
    #[inline(always)]
    fn lexer(&self) -> &'a Lexer<'a> {
        F::LEXER.unwrap_or(self.lexer)
    }

    #[inline(always)]
    fn scanner(&mut self) -> &mut Scanner<'a, 'src> {
        let lexer = self.lexer();
        Self::made(self.scanner, lexer, self.source)
    }

    #[inline(always)]
    fn made<'r>(
        room: &'r mut Option<Scanner<'a, 'src>>,
        lexer: &'a Lexer<'a>,
        source: &'src T,
    ) -> &'r mut Scanner<'a, 'src> {
        #[cold]
        #[inline(never)]
        fn make<'a, 'src, T: Input + ?Sized>(
            lexer: &'a Lexer<'a>,
            source: &'src T,
            fast_scan: FastScan,
        ) -> Scanner<'a, 'src> {
            let mut scanner = Scanner::new(lexer, source);
            scanner.fast_scan = fast_scan;
            scanner
        }
        room.get_or_insert_with(|| make(lexer, source, scan_out_of_line::<F>))
    }

    #[inline(always)]
    fn set_position(&mut self, position: Position) {
        self.offset = position.offset;
        if self.lexer().lines.is_some() {
            self.scanner().line = position.line;
        }
    }

    /// Takes the match that was just moved over. Returns the next token, if there is one yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lay_out(&mut self, lines: &LineTokens, kind: Kind, span: Span) -> Option<(Kind, Span)> {
        let lexer = self.lexer();
        let scanner = self.scanner.as_mut().expect("with layout it is made at the start");
        let is_ordinary = kind != END && kind <= lexer.invalid;
        if is_ordinary && scanner.line.progress == LineProgress::BEGUN {
            scanner.line.count_pair(lines, kind);
            return Some((kind, span));
        }
        let mut at = Position { offset: self.offset, line: scanner.line };
        let token = scanner.blocks.guess(lexer, lines, &mut at, kind, span);
        self.offset = at.offset;
        scanner.line = at.line;
        token
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update_visible(&mut self) {
        if F::OVERSHOOTS || self.lexer().contextual.is_some() {
            let is_blind =
                self.scanner.as_ref().is_some_and(|scanner| scanner.is_blind_at(self.offset));
            self.visible = if is_blind { &[] } else { self.source.haystack().bytes() };
        }
    }

    /// Reading the end adds one to the position. That is left out where nothing is read after the
    /// end, so that the position and the end of the token can share a register.
    /// [`diagnose`](crate::diagnose) allows for that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_to(&mut self, kind: Kind, end: usize, request: Request) {
        let counts_end = request.reads_ahead || self.lexer().lines.is_some();
        self.offset = end + usize::from(counts_end && kind == END);
    }

    /// Moves over the next match that is no plain skip.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_match(&mut self, request: Request) -> (Kind, Span) {
        let (kind, start, end) = F::scan(self.visible, self.offset, request.context);
        if kind != GIVE_UP {
            self.offset = end;
            return (kind, Span { start, end });
        }
        unlikely();
        let length = self.source.haystack().bytes().len();
        if start >= length {
            self.move_to(END, length, request);
            return (END, Span::empty(length));
        }
        let (kind, span) = self.scanner().token(start, request.context);
        self.move_to(kind, span.end, request);
        self.update_visible();
        // Whether the input is incomplete depends on the candidates, which only the cursor is told.
        if request.is_checked && self.scanner().cut_short.take().is_some() {
            return (self.lexer().unsure(), span);
        }
        (kind, span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lexeme(&self, kind: Kind, span: Span) -> Lexeme<Slice<'src, T>> {
        Lexeme { kind, span, payload: Slice { source: self.source, span } }
    }
}

impl<'src, F: FastPath, T: Input + ?Sized, E> Source<E> for Text<'_, '_, 'src, F, T> {
    type Payload = Slice<'src, T>;
    const REWINDS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, request: Request) -> Lexeme<Self::Payload> {
        let lexer = self.lexer();
        loop {
            let (kind, span) = self.next_match(request);
            if lexer.lines.is_none() && !lexer.has_skip_actions {
                let is_plain = lexer.contextual.is_none() && !request.is_checked;
                return self.lexeme(if is_plain { kind } else { kind.min(lexer.invalid) }, span);
            }
            match lexer.meaning(kind) {
                Meaning::Unsure => return self.lexeme(lexer.invalid, span),
                Meaning::Action(action) => self.scanner().skips.add_due(action, span),
                Meaning::Token | Meaning::LineEnd => {
                    let Some(lines) = &lexer.lines else { return self.lexeme(kind, span) };
                    if let Some((kind, span)) = self.lay_out(lines, kind, span) {
                        return self.lexeme(kind, span);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn position(&self) -> Position {
        if self.lexer().lines.is_none() {
            return Position::at(self.offset);
        }
        let scanner = self.scanner.as_ref().expect("with layout it is made at the start");
        Position { offset: self.offset, line: scanner.line }
    }

    #[inline(always)]
    fn seek(&mut self, position: Position) {
        self.set_position(position);
        self.update_visible();
    }

    #[inline(always)]
    fn put_back(&mut self, lexeme: Lexeme<Self::Payload>, before: Position) {
        self.scanner().put_back(lexeme.span, before.offset);
        Source::<E>::seek(self, before);
    }

    #[inline(always)]
    fn cursor(&mut self) -> &mut dyn Cursor {
        self.scanner()
    }

    #[inline(always)]
    fn open(&mut self, token: Token, invented_text: &'static str) -> Lexeme<Self::Payload> {
        if token.span.solid_start().is_some() {
            return self.lexeme(token.kind, token.span);
        }
        let span = Span { start: 0, end: invented_text.len() };
        let payload = Slice { source: T::of(invented_text), span };
        Lexeme { kind: token.kind, span: token.span, payload }
    }

    #[inline(always)]
    fn close(&mut self, lexeme: Lexeme<Self::Payload>) -> Token {
        Token { kind: lexeme.kind, span: lexeme.span, slot: None }
    }

    fn text(&mut self) -> Option<(&[u8], &mut dyn Cursor)> {
        Some((self.source.haystack().bytes(), self.scanner()))
    }

    fn fault(&mut self, token: &Token) -> Option<Fault<E>> {
        let is_indentation = self.scanner().is_indentation(token.span);
        Some(if is_indentation { Fault::Indentation } else { Fault::InvalidText })
    }

    #[inline(always)]
    fn due_skip(&mut self, end: usize) -> Option<Lexeme<Self::Payload>> {
        if !self.lexer().has_skip_actions {
            return None;
        }
        let (action, span) = self.scanner().skips.take_due(end)?;
        Some(self.lexeme(action, span))
    }

    fn first_position(&self) -> Position {
        match self.scanner.as_ref() {
            Some(scanner) => scanner.first_position(),
            None => Position::at(self.source.haystack().first_offset()),
        }
    }
}
