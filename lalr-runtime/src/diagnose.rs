//! Finds the exact error after the fast driver has stopped.
//!
//! By then the driver may have reduced past the point of error, by default or on a merged
//! lookahead, and a decision that looked ahead may have blamed a token that is fine. So the tokens
//! that it shifted are run again through a probe, and those after them are tried one by one.

use crate::journal::Journal;
use crate::source::{Lexeme, Source};
use crate::tables::Tables;
use crate::{Error, ErrorKind};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// `window` has the tokens that were pulled and not shifted.
#[cold]
#[inline(never)]
pub(crate) fn diagnose<E, S: Source<E>>(
    tables: &Tables,
    mut source: S,
    journal: &Journal,
    mut window: VecDeque<Lexeme<S::Payload>>,
) -> Error<E> {
    let (floor, mut probe) = journal.replay(tables);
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
