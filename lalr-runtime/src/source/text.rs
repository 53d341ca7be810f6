//! Text as a source of tokens.

use super::scanner::Scanner;
use super::{Lexeme, Source, Span};
use crate::ErrorKind;
use crate::tables::Kind;
use core::marker::PhantomData;

/// The kind with which a [`FastPath`] leaves a token to the [`Scanner`].
pub const GIVE_UP: Kind = Kind::MAX;

/// The part of a lexer that is emitted as code.
pub trait FastPath {
    /// Whether a scan can run any distance past the end of its token before it has to fall back.
    const OVERSHOOTS: bool;

    /// The kind, start and end of the next token from `at` on, or [`GIVE_UP`] and its start.
    fn scan(bytes: &[u8], at: usize) -> (Kind, usize, usize);
}

/// For tables that were built at run time.
pub struct NoFastPath;

impl FastPath for NoFastPath {
    const OVERSHOOTS: bool = false;

    fn scan(_: &[u8], at: usize) -> (Kind, usize, usize) {
        (GIVE_UP, at, at)
    }
}

/// A token's text, not yet cut out: most tokens' is never asked for.
#[derive(Clone, Copy, Default)]
pub struct Slice<'src> {
    source: &'src str,
    span: Span,
}

impl<'src> Slice<'src> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(self) -> &'src str {
        &self.source[self.span.range()]
    }
}

/// The scanner is borrowed, not owned, so that calling it does not pin `at` in memory.
pub struct Text<'a, 'src, F> {
    scanner: &'a mut Scanner<'a, 'src>,
    source: &'src str,
    /// What the fast path may see: nothing, while the scanner has to see every token.
    visible: &'src [u8],
    at: usize,
    fast_path: PhantomData<F>,
}

impl<'a, 'src, F> Text<'a, 'src, F> {
    #[inline]
    pub fn new(scanner: &'a mut Scanner<'a, 'src>) -> Self {
        let (source, at) = (scanner.source, scanner.first_position());
        Self { scanner, source, visible: source.as_bytes(), at, fast_path: PhantomData }
    }
}

impl<'src, F: FastPath, E> Source<E> for Text<'_, 'src, F> {
    type Payload = Slice<'src>;
    const REWINDS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Lexeme<Slice<'src>> {
        let (mut kind, mut start, mut end) = F::scan(self.visible, self.at);
        if kind == GIVE_UP {
            (kind, Span { start, end }) = self.scanner.token(start);
            if F::OVERSHOOTS {
                self.visible = if self.scanner.remembers() { &[] } else { self.source.as_bytes() };
            }
        }
        self.at = end;
        let span = Span { start, end };
        Lexeme { kind, span, payload: Slice { source: self.source, span } }
    }

    fn fault(&mut self, _: &Lexeme<Slice<'src>>) -> Option<ErrorKind<E>> {
        Some(ErrorKind::InvalidText)
    }

    fn invent(text: &'static str) -> Slice<'src> {
        Slice { source: text, span: Span { start: 0, end: text.len() } }
    }

    fn rewind(&mut self) {
        self.at = self.scanner.first_position();
    }

    fn cut_short(&self) -> Option<usize> {
        self.scanner.cut_short
    }

    fn could_become(&self, start: usize, allows: &dyn Fn(Kind) -> bool) -> bool {
        self.scanner.could_become(start, allows)
    }
}
