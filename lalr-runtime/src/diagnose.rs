//! Finds the exact error after the fast driver has stopped.
//!
//! By then the driver may have reduced past the point of error, by default or on a merged
//! lookahead, and a decision that looked ahead may have blamed a token that is fine. So the tokens
//! that it shifted are run again through a [`Probe`], and those after them are tried one by one.

use crate::probe::Probe;
use crate::source::{Lexeme, Source};
use crate::tables::{Code, Kind, Tables};
use crate::{Error, ErrorKind};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The recent past of a parse: a copy of the stack, and the kinds of the tokens since.
///
/// There are two stretches of them, because the last decisions before the newer copy may have
/// looked at the very token that turns out to be wrong.
pub(crate) struct Journal {
    older: Option<Stretch>,
    newer: Stretch,
}

struct Stretch {
    below: Vec<Code>,
    top: Code,
    kinds: Vec<Kind>,
}

impl Journal {
    #[inline]
    pub fn new(start: Code) -> Self {
        Self { older: None, newer: Stretch { below: Vec::new(), top: start, kinds: Vec::new() } }
    }

    /// Notes a token that has just become the first lookahead of this stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn record(&mut self, kind: Kind, below: &[Code], top: Code) {
        let kinds = &mut self.newer.kinds;
        if kinds.len() == kinds.capacity() {
            self.turn_over(kind, below, top);
        } else {
            kinds.push(kind);
        }
    }

    /// A stretch is at least as long as its stack is deep, so copying takes linear time in all.
    #[cold]
    #[inline(never)]
    fn turn_over(&mut self, kind: Kind, below: &[Code], top: Code) {
        let length = (2 * self.newer.kinds.len()).clamp(128, 4096).max(below.len());
        let mut kinds = Vec::with_capacity(length);
        kinds.push(kind);
        let fresh = Stretch { below: below.to_vec(), top, kinds };
        self.older = Some(core::mem::replace(&mut self.newer, fresh));
    }
}

/// `window` has the tokens that were pulled and not shifted.
#[cold]
#[inline(never)]
pub(crate) fn diagnose<E, S: Source<E>>(
    tables: &Tables,
    mut source: S,
    mut journal: Journal,
    mut window: VecDeque<Lexeme<S::Payload>>,
) -> Error<E> {
    journal.newer.kinds.pop();
    let oldest = journal.older.as_ref().unwrap_or(&journal.newer);
    let (floor, mut probe) = (&oldest.below[..], Probe::default());
    probe.reset(floor.len(), oldest.top, [].into_iter());
    for stretch in journal.older.iter().chain([&journal.newer]) {
        stretch.kinds.iter().for_each(|&kind| probe.follow(tables, floor, kind));
    }
    let (unshifted, mut cut_short, mut incomplete) = (window[0].span, source.cut_short(), false);
    if S::REWINDS {
        source.rewind();
        window.clear();
    }
    let mut tried = 0;
    loop {
        let token = window.pop_front().unwrap_or_else(|| source.next_uninlined());
        let allows = |kind| probe.allows(tables, floor, kind);
        if let Some(start) = cut_short.take_if(|start| *start <= token.span.start) {
            incomplete = source.could_become(start, &allows);
        }
        if !S::REWINDS || token.span.start >= unshifted.start {
            tried += 1;
            if tried > tables.lookahead || !allows(token.kind) {
                let fault =
                    (token.kind == tables.foreign()).then(|| source.fault(&token)).flatten();
                let incomplete = incomplete || source.could_become(token.span.start, &allows);
                return syntax_error(tables, &token, fault, probe.expected(tables, floor))
                    .incomplete_if(incomplete);
            }
        }
        probe.follow(tables, floor, token.kind);
    }
}

/// The error for a token that cannot come next. A `fault` of the lexer says more than its kind.
pub(crate) fn syntax_error<P, E>(
    tables: &Tables,
    token: &Lexeme<P>,
    fault: Option<ErrorKind<E>>,
    expected: Vec<crate::Terminal>,
) -> Error<E> {
    let found = tables.names.get(token.kind as usize).copied();
    Error::syntax(token.span, found, fault, expected)
}
