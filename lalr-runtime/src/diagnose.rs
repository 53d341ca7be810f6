//! Finds the exact error after the fast driver has stopped.
//!
//! By then the driver may have reduced past the point of error, by default or on a merged
//! lookahead, and a decision that looked ahead may have blamed a token that is fine. So the tokens
//! that it shifted are run again through a probe, and those after them are tried one by one.

use crate::journal::Journal;
use crate::source::{Lexeme, Source, Span};
use crate::tables::{Kind, Tables};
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
    let (unshifted, mut incompleteness) = (window[0].span, Incompleteness::default());
    if S::REWINDS {
        source.rewind();
        window.clear();
    }
    let mut tried = 0;
    loop {
        let token = window.pop_front().unwrap_or_else(|| source.next_uninlined());
        let allows = |kind| probe.allows(tables, floor, kind);
        incompleteness.before_token(&source, token.span, &allows);
        if !S::REWINDS || token.span.start >= unshifted.start {
            tried += 1;
            if tried > tables.lookahead || !allows(token.kind) {
                let fault =
                    (token.kind == tables.foreign()).then(|| source.fault(&token)).flatten();
                let incomplete = incompleteness.at_error(&source, token.span, &allows);
                return syntax_error(tables, &token, fault, probe.expected(tables, floor))
                    .incomplete_if(incomplete);
            }
        }
        probe.follow(tables, floor, token.kind);
    }
}

/// Whether more text could mend the first error. In `1.` it is at the `.`, but it is the `1` that
/// could still grow.
#[derive(Default)]
pub(crate) struct Incompleteness {
    /// Whether the token that the end cut short could become one that fits, once it is reached.
    earlier: Option<bool>,
}

impl Incompleteness {
    /// `allows` says what the parser would take in place of the token at `span`.
    #[inline]
    pub fn before_token<E>(
        &mut self,
        source: &impl Source<E>,
        span: Span,
        allows: &dyn Fn(Kind) -> bool,
    ) {
        if let Some(start) = source.cut_short().filter(|&start| start <= span.start) {
            self.earlier.get_or_insert_with(|| source.could_become(start, allows));
        }
    }

    pub fn at_error<E>(
        &self,
        source: &impl Source<E>,
        span: Span,
        allows: &dyn Fn(Kind) -> bool,
    ) -> bool {
        self.earlier == Some(true) || source.could_become(span.start, allows)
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
