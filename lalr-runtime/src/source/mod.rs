//! Where tokens come from: text through the built-in lexer, or the user's own iterator.

pub mod keywords;
pub mod runs;
pub mod scanner;
pub mod text;
pub mod tokens;

use crate::ErrorKind;
use crate::tables::Kind;
use core::ops::Range;

pub(crate) const NO_START: usize = usize::MAX;

/// A `Range<usize>` that is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    #[inline]
    pub(crate) fn empty(at: usize) -> Self {
        Self { start: at, end: at }
    }

    /// Of a symbol that has no tokens. It ends where the one before it does, and has no start, so
    /// it stretches no span around it.
    #[inline]
    pub(crate) fn hollow(end: usize) -> Self {
        Self { start: NO_START, end }
    }

    pub(crate) fn solid_start(self) -> Option<usize> {
        Some(self.start).filter(|&start| start != NO_START)
    }

    /// As users see it: a hollow span is an empty one.
    #[inline]
    pub(crate) fn shown(self) -> Self {
        Self { start: self.start.min(self.end), ..self }
    }
}

/// A token as the drivers see it.
pub struct Lexeme<P> {
    pub kind: Kind,
    pub span: Span,
    pub payload: P,
}

impl<P: Default> Lexeme<P> {
    #[inline]
    pub(crate) fn blank(kind: Kind) -> Self {
        Self { kind, span: Span::default(), payload: P::default() }
    }
}

/// `E` is the grammar's error type.
pub trait Source<E> {
    type Payload: Default;
    /// Whether lexing has no effects, so that it may be done early, and again.
    const REWINDS: bool;

    /// After the last token it gives the end, again and again.
    fn next(&mut self) -> Lexeme<Self::Payload>;

    /// For all callers but the fast driver, so that the lexer's code is not copied into each.
    #[inline(never)]
    fn next_uninlined(&mut self) -> Lexeme<Self::Payload> {
        self.next()
    }

    /// What is wrong with `token`, the first foreign one since the last call, if the lexer knows.
    fn fault(&mut self, token: &Lexeme<Self::Payload>) -> Option<ErrorKind<E>>;

    /// The payload of a token that repair inserts.
    fn invent(_text: &'static str) -> Self::Payload {
        Self::Payload::default()
    }

    fn rewind(&mut self) {}

    /// The first place where the input ended inside what might have become a longer token.
    fn cut_short(&self) -> Option<usize> {
        None
    }

    /// Whether more input could make of the text from `start` on a skip or an allowed token.
    fn could_become(&self, _start: usize, _allows: &dyn Fn(Kind) -> bool) -> bool {
        false
    }
}
