//! Errors in the input, and their messages.

use crate::listing::List;
use crate::span::Span;
use crate::width::Escaped;
use crate::{Hint, Report};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// Why a parse failed, and where. It borrows nothing from the input.
///
/// `E` is the grammar's `type Error`, which `?` in an action converts into.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxError>(Box<Details<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Details<E> {
    kind: ErrorKind<E>,
    span: Span,
    found: Option<Terminal>,
    expected: Expected,
    hints: Vec<Hint>,
    incomplete: bool,
    repairs: Vec<Repair>,
    /// The invalid text is a line's indentation.
    is_indentation: bool,
}

/// The tokens that could have come next.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    pub tokens: Vec<Terminal>,
    /// How the message lists them.
    pub words: String,
}

/// Why a parse ends, other than for its syntax.
pub enum Stop<E> {
    TooDeep,
    User(E, Span),
}

/// What a lexer knows about a token that the grammar has no name for.
pub enum Fault<E> {
    InvalidText,
    /// The line is indented like no block that is open.
    Indentation,
    User(E),
}

/// What sort of [`Error`] it is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = BoxError> {
    /// A token with which no sentence continues.
    UnexpectedToken,
    /// The input ended too early.
    UnexpectedEnd,
    /// Text that is no token.
    InvalidText,
    /// The input nests deeper than `#![max_depth]` or `#![max_height]` allows, or it takes too much
    /// work to find out where the marks of `#[try]` stand.
    TooDeep,
    /// An action failed, or the user's own lexer did.
    User(E),
}

/// A token, as messages name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Terminal {
    /// A literal token, with its text.
    Literal(&'static str),
    /// A named token, with its `#[label]` or else its name.
    Named(&'static str),
    /// The end of the input.
    End,
}

/// One change that `#![repair]` made to the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// The parser went on as if a token were there.
    #[non_exhaustive]
    Inserted {
        /// What it supposed.
        token: Terminal,
        /// The end of the token before.
        at: usize,
    },
    /// The parser passed over a token.
    #[non_exhaustive]
    Deleted {
        /// `None` for invalid text, and for a token that the grammar does not name.
        token: Option<Terminal>,
        /// Where it is.
        span: Range<usize>,
    },
}

impl<E> Error<E> {
    /// Where the error is: in bytes, on character boundaries, or in the units of your own lexer.
    ///
    /// For a failed action it is the span of the alternative.
    pub fn span(&self) -> Range<usize> {
        self.0.span.range()
    }

    /// What sort of error it is.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// The same by value, to get your own error back.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.0.kind
    }

    /// Exactly the tokens that could have stood here. Empty if the syntax was not at fault.
    pub fn expected(&self) -> &[Terminal] {
        &self.0.expected.tokens
    }

    /// The token that stood here, or [`Terminal::End`].
    ///
    /// `None` for invalid text, for a token that the grammar does not name, and if the syntax was
    /// not at fault.
    pub fn found(&self) -> Option<Terminal> {
        self.0.found
    }

    /// Other places that bear on the error, the likeliest first. Empty without `#![hints]`.
    pub fn hints(&self) -> &[Hint] {
        &self.0.hints
    }

    /// Whether more input could make the text valid: a REPL should then read another line.
    pub fn is_incomplete(&self) -> bool {
        self.0.incomplete
    }

    /// What `#![repair]` did about this error, in the order of the input.
    pub fn repairs(&self) -> &[Repair] {
        &self.0.repairs
    }

    /// The message with file name, line, column, the line of `source` and a caret under the error.
    pub fn report<'a, N: Display>(&'a self, name: N, source: &'a str) -> Report<'a, E, N> {
        self.report_bytes(name, source.as_bytes())
    }

    /// The same for the input of a grammar with `#![bytes]`. What is not UTF-8 shows as `\xff`.
    pub fn report_bytes<'a, N: Display>(&'a self, name: N, source: &'a [u8]) -> Report<'a, E, N> {
        Report { error: self, name, source, index: None }
    }

    fn new(kind: ErrorKind<E>, span: Span) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            found: None,
            expected: Expected::default(),
            hints: Vec::new(),
            incomplete: false,
            repairs: Vec::new(),
            is_indentation: false,
        }))
    }

    /// The error for a token that cannot come next. A `fault` of the lexer says more than its kind.
    pub(crate) fn syntax(
        span: Span,
        found: Option<Terminal>,
        fault: Option<Fault<E>>,
        expected: Expected,
    ) -> Self {
        let at_end = found == Some(Terminal::End);
        let is_indentation = matches!(fault, Some(Fault::Indentation));
        let kind = match fault {
            Some(Fault::InvalidText | Fault::Indentation) => ErrorKind::InvalidText,
            Some(Fault::User(error)) => ErrorKind::User(error),
            None if at_end => ErrorKind::UnexpectedEnd,
            None => ErrorKind::UnexpectedToken,
        };
        let mut error = Self::new(kind, span);
        error.0.found = found;
        error.0.incomplete = at_end && !expected.tokens.is_empty();
        error.0.expected = expected;
        error.0.is_indentation = is_indentation;
        error
    }

    /// `token` is the span of the token in hand.
    #[cold]
    #[inline(never)]
    pub(crate) fn stopped(stop: Stop<E>, token: Span) -> Self {
        match stop {
            Stop::TooDeep => Self::new(ErrorKind::TooDeep, token.shown()),
            Stop::User(error, span) => Self::new(ErrorKind::User(error), span.shown()),
        }
    }

    pub(crate) fn incomplete_if(mut self, incomplete: bool) -> Self {
        self.0.incomplete |= incomplete;
        self
    }

    pub(crate) fn with_hints(mut self, hints: Vec<Hint>) -> Self {
        self.0.hints = hints;
        self
    }

    pub(crate) fn repaired(&mut self, repair: Repair) {
        self.0.repairs.push(repair);
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Details { kind, found, expected, repairs, .. } = &*self.0;
        match kind {
            ErrorKind::TooDeep => f.write_str("the input is nested too deeply")?,
            ErrorKind::User(error) => error.fmt(f)?,
            _ if self.0.is_indentation => {
                f.write_str("the indentation matches that of no enclosing block")?;
            }
            _ => {
                if !expected.tokens.is_empty() {
                    write!(f, "expected {}, ", expected.words)?;
                }
                match (found, kind) {
                    (Some(found), _) => write!(f, "found {found}")?,
                    (None, ErrorKind::InvalidText) => f.write_str("found invalid text")?,
                    (None, _) => f.write_str("found another token")?,
                }
            }
        }
        if !repairs.is_empty() {
            write!(f, "; {}", List { items: repairs, conjunction: "and" })?;
        }
        Ok(())
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", self.kind()).field("span", &self.span());
        fields.field("found", &self.0.found).field("expected", &self.expected());
        if !self.repairs().is_empty() {
            fields.field("repairs", &self.repairs());
        }
        if !self.hints().is_empty() {
            fields.field("hints", &self.hints());
        }
        fields.finish()
    }
}

// No `source`: the message is the user's error's own, and the default `E` is not an `Error`.
impl<E: Display + Debug> core::error::Error for Error<E> {}

impl Display for Terminal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "`{}`", Escaped(text)),
            Self::Named(name) => f.write_str(name),
            Self::End => f.write_str("the end of the input"),
        }
    }
}

impl Display for Repair {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Inserted { token, .. } => write!(f, "inserted {token}"),
            Self::Deleted { token: Some(token), .. } => write!(f, "deleted {token}"),
            Self::Deleted { token: None, .. } => f.write_str("deleted invalid input"),
        }
    }
}
