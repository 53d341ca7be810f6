//! Where tokens come from: text through the built-in lexer, or the user's own iterator.
//!
//! There is one question, which a [`Cursor`] answers: what is the token at this [`Position`], given
//! these candidates? Whoever looks ahead, goes back or tries a repair keeps positions, and asks
//! again. A [`Source`] is a cursor with the parser's own position, and a fast way to step on from it.

pub mod items;
pub mod text;
pub mod tokens;

use crate::error::Fault;
use crate::span::Span;
use crate::tables::{Context, Gap, Kind};

/// A token with its value, as the driver holds it.
pub struct Lexeme<P> {
    pub kind: Kind,
    pub span: Span,
    pub payload: P,
}

impl<P: Default> Lexeme<P> {
    /// The same, moved field by field. A move of the whole would copy its padding too, and the
    /// compiler would then carry that through the driver's loop.
    #[inline(always)]
    pub(crate) fn rebuilt(mut self) -> Self {
        Self { kind: self.kind, span: self.span, payload: core::mem::take(&mut self.payload) }
    }

    #[inline]
    pub(crate) fn blank(kind: Kind) -> Self {
        Self { kind, span: Span::default(), payload: P::default() }
    }
}

/// A token without its value, which stays with the source until the token is opened.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// The source's own number for what it keeps about the token. `None` if it keeps nothing.
    pub(crate) slot: Option<usize>,
}

impl Token {
    /// A mark, an `error`, or a token that repair inserts.
    pub(crate) fn invented(kind: Kind, span: Span) -> Self {
        Self { kind, span, slot: None }
    }
}

/// A place between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// In bytes of text, or in the user's tokens. Reading the end of the input adds one.
    pub(crate) offset: usize,
    pub(crate) line: LineState,
}

impl Position {
    #[inline]
    pub(crate) fn at(offset: usize) -> Self {
        Self { offset, line: LineState::default() }
    }
}

/// What `layout` has to remember.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineState {
    /// The innermost block that is open.
    pub block: BlockId,
    /// How many pairs are open within which lines do not count.
    pub open_pairs: u32,
    pub progress: LineProgress,
}

/// How far a line has come. It is one word, since the driver keeps a position for every token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineProgress(usize);

impl LineProgress {
    /// The line has had a token.
    pub const BEGUN: Self = Self(0);
    /// It has had none, and is indented like its block.
    pub const ALIGNED: Self = Self(1);

    /// It has had none, starts at this offset, and is indented otherwise.
    #[inline]
    pub fn misaligned(start: usize) -> Self {
        Self(start + 2)
    }

    /// The start of a line that is misaligned.
    #[inline]
    pub fn misaligned_start(self) -> Option<usize> {
        self.0.checked_sub(2)
    }
}

/// A block with all those around it. The default is the whole text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BlockId(pub u32);

/// A set of [`Gap`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Gaps(pub u64);

impl Gaps {
    pub const ALL: Self = Self(u64::MAX);

    pub fn contains(self, gap: Gap) -> bool {
        self.0 >> gap & 1 != 0
    }
}

/// Says of each kind whether it can come next, and if so, what may stand before it.
pub type Candidates<'a> = &'a mut dyn FnMut(Kind) -> Option<Gap>;

/// The token at some position.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub token: Token,
    pub after: Position,
    /// The gaps that allow all that was skipped before the token.
    pub(crate) gaps: Gaps,
    /// No candidate matched. The token only serves to name what stands there.
    pub(crate) is_stray: bool,
    /// Two candidates matched in one place, so that fewer of them might give another token.
    pub(crate) is_contested: bool,
    /// The start of the first token or skip on the way that the end of the input may have cut short.
    pub(crate) cut_short: Option<usize>,
}

impl Found {
    #[inline]
    pub(crate) fn new(token: Token, after: Position) -> Self {
        Self {
            token,
            after,
            gaps: Gaps::ALL,
            is_stray: false,
            is_contested: false,
            cut_short: None,
        }
    }
}

/// A string or a comment that is not closed.
pub struct Unfinished {
    /// `None` for a skip.
    pub(crate) kind: Option<Kind>,
    /// Its opening delimiter.
    pub(crate) opening: Span,
}

/// Reads the input at any position that it has given out, from the parser's own on.
pub trait Cursor {
    /// The best of the tokens of `context`. Without a contextual lexer that is simply the token.
    /// With one it need not be a candidate, and it is foreign if the context cannot tell.
    /// `None` if the token has yet to be pushed.
    fn guess(&mut self, at: Position, context: Context) -> Option<Found>;

    /// The best of the candidates.
    fn read(&mut self, at: Position, _candidates: Candidates) -> Option<Found> {
        self.guess(at, 0)
    }

    /// The least that can be dropped of a token that `read` has found.
    fn shortened(&mut self, found: Found) -> Found {
        found
    }

    /// Where the input goes on if the token at `at` is dropped.
    fn after_deleting(&mut self, _at: Position, found: &Found) -> Position {
        found.after
    }

    /// Where the input goes on if a token is put in at `at`.
    fn after_inserting(&self, at: Position, _kind: Kind) -> Position {
        at
    }

    /// The end of the token before `at`, which has been read.
    fn end_before(&self, at: Position) -> usize;

    /// What begins at `start` and is not closed, if anything.
    fn unfinished(&mut self, _start: usize) -> Option<Unfinished> {
        None
    }

    /// Says that the token is part of the input as it is finally read, and so are the skips before.
    fn commit(&mut self, _token: &Token) {}

    /// Whether more input could make of the text from `start` on a skip or a candidate.
    fn could_become(&mut self, _start: usize, _candidates: Candidates) -> bool {
        false
    }
}

/// How the driver wants its next token.
#[derive(Clone, Copy)]
pub struct Request {
    pub context: Context,
    /// Whether the driver tries each token before it acts on it. The source may then leave a hard
    /// token to the cursor, by calling it foreign.
    pub is_checked: bool,
    /// Whether the cursor may have read further than the driver.
    pub reads_ahead: bool,
}

/// The input of one parse. `E` is the grammar's error type.
pub trait Source<E> {
    type Payload: Default;
    /// Whether lexing has no effects, so that it may be done early, and again from the start.
    const REWINDS: bool;
    /// Whether tokens arrive one by one, so that the parser may have to wait.
    const STARVES: bool = false;

    /// Takes the token at the parser's position. After the last comes the end, again and again.
    fn next(&mut self, request: Request) -> Lexeme<Self::Payload>;

    /// Whether `next` has nothing to give yet.
    fn is_starved(&self) -> bool {
        false
    }

    fn position(&self) -> Position;

    fn seek(&mut self, position: Position);

    /// Undoes `next`, which was called at `before`.
    fn put_back(&mut self, lexeme: Lexeme<Self::Payload>, before: Position);

    fn cursor(&mut self) -> &mut dyn Cursor;

    /// The whole input with the cursor, if it is text.
    fn text(&mut self) -> Option<(&[u8], &mut dyn Cursor)> {
        None
    }

    /// Gives a token its value, which is `invented_text` if no lexer gave it. Tokens are opened in
    /// order, and those that are passed over are dropped.
    fn open(&mut self, token: Token, invented_text: &'static str) -> Lexeme<Self::Payload>;

    /// Undoes the last `open` or `next`, but for the position.
    fn close(&mut self, lexeme: Lexeme<Self::Payload>) -> Token;

    /// What is wrong with a foreign token that is not open, if the lexer knows. It says so once.
    fn fault(&mut self, token: &Token) -> Option<Fault<E>>;

    /// The next skip with an action, if it starts before `end`.
    #[inline(always)]
    fn due_skip(&mut self, _end: usize) -> Option<Lexeme<Self::Payload>> {
        None
    }

    /// Where the input begins, for a source that rewinds.
    fn first_position(&self) -> Position {
        Position::default()
    }
}
