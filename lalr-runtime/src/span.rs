//! Stretches of the input.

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

    #[inline]
    pub(crate) fn solid_start(self) -> Option<usize> {
        Some(self.start).filter(|&start| start != NO_START)
    }

    /// As users see it: a hollow span is an empty one.
    #[inline]
    pub(crate) fn shown(self) -> Self {
        Self { start: self.start.min(self.end), ..self }
    }
}
