//! What `#![hints]` adds to an error: other places in the input that bear on it.
//!
//! | module     | finds                                                              |
//! |------------|--------------------------------------------------------------------|
//! | `open`     | the innermost pair that is open, on the parser's stack             |
//! | `shadow`   | where that is in a text, and whether the indentation blames another |
//! | `spelling` | a name that should have been a keyword                             |
//!
//! A parse of text keeps nothing for hints. After an error, the shadow reads the text again.

mod open;
mod shadow;
mod spelling;

pub(crate) use open::{OpenPair, innermost_open};

use crate::Terminal;
use crate::lookout::Mistake;
use crate::source::{Cursor, Source, Token, Unfinished};
use crate::span::Span;
use crate::stack::Stack;
use crate::tables::{Kind, Tables};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;
use shadow::Shadow;

/// A misspelt keyword is looked for in so many bytes before the error.
const LOOK_BACK: usize = 256;

/// A remark on an [`Error`](crate::Error), about a place in the input. It displays as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    span: Span,
    text: String,
}

impl Hint {
    /// What the remark is about, in the units of [`Error::span`](crate::Error::span).
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    fn still_open(tables: &Tables, opener: Kind, span: Span, reason: &str) -> Self {
        let text = match tables.names[opener as usize] {
            literal @ Terminal::Literal(_) => format!("this {literal} is still open{reason}"),
            _ => format!("this is still open{reason}"),
        };
        Self { span, text }
    }
}

impl Display for Hint {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Finds the hints for the errors of one parse, in their order.
#[derive(Default)]
pub(crate) struct Hinter {
    shadow: Option<Box<Shadow>>,
}

impl Hinter {
    /// The likeliest comes first.
    pub fn hints<E, S: Source<E>>(
        &mut self,
        tables: &Tables,
        source: &mut S,
        mistake: &Mistake,
    ) -> Vec<Hint> {
        if tables.wording.pairs.is_none() {
            return Vec::new();
        }
        let first_position = source.first_position();
        let Some((text, cursor)) = source.text() else {
            let hint =
                |open: OpenPair| Some(Hint::still_open(tables, open.pair.opener, open.span?, ""));
            return mistake.open.and_then(hint).into_iter().collect();
        };
        let new = || Box::new(Shadow::new(tables, mistake.start, first_position));
        hints_in_text(self.shadow.get_or_insert_with(new), tables, text, cursor, mistake)
    }

    /// Takes note of how the parser goes on after a mistake.
    pub fn rejoin<E, S: Source<E>>(
        &mut self,
        tables: &Tables,
        source: &mut S,
        stack: &Stack,
        window: &VecDeque<Token>,
    ) {
        let position = source.position();
        if let Some(shadow) = &mut self.shadow
            && let Some((text, cursor)) = source.text()
        {
            shadow.follow(tables, text, cursor, usize::MAX);
            shadow.rejoin(tables, stack, window, position);
        }
    }
}

fn hints_in_text(
    shadow: &mut Shadow,
    tables: &Tables,
    text: &[u8],
    cursor: &mut dyn Cursor,
    mistake: &Mistake,
) -> Vec<Hint> {
    let Token { kind, span, .. } = mistake.token;
    shadow.follow(tables, text, cursor, span.start.saturating_sub(LOOK_BACK));
    let guess = shadow.place().and_then(|at| spelling::guess(tables, text, cursor, at, span.start));
    shadow.follow(tables, text, cursor, usize::MAX);

    let invalid_start = (kind == tables.foreign()).then_some(span.start);
    let mut starts =
        shadow.cut_short.filter(|&at| at <= span.start).into_iter().chain(invalid_start);
    if let Some(hint) = starts.find_map(|start| unfinished(tables, cursor, start)) {
        return alloc::vec![hint];
    }
    let is_explained = guess.as_ref().is_some_and(|guess| guess.is_sure);
    let open = mistake.open.filter(|_| !is_explained).and_then(|open| {
        let span = open.span.or_else(|| shadow.span_of(&open))?;
        Some(match shadow.culprit(text, open.pair, span) {
            Some((opener, span)) => {
                Hint::still_open(tables, opener, span, ", to judge by the indentation")
            }
            None => Hint::still_open(tables, open.pair.opener, span, ""),
        })
    });
    let guess = guess.map(|guess| Hint {
        span: guess.span,
        text: format!("did you mean {}?", tables.names[guess.keyword as usize]),
    });
    open.into_iter().chain(guess).collect()
}

fn unfinished(tables: &Tables, cursor: &mut dyn Cursor, start: usize) -> Option<Hint> {
    let Unfinished { kind, opening } = cursor.unfinished(start)?;
    let name = match kind.map(|kind| tables.names[kind as usize]) {
        None => "a comment",
        Some(Terminal::Named(name)) => name,
        Some(Terminal::Literal(_) | Terminal::End) => return None,
    };
    Some(Hint { span: opening, text: format!("{name} begins here, and is not closed") })
}
