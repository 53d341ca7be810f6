//! The built-in lexer: its tables here, and the code that runs them in the modules below.
//!
//! | module      | finds                                                          |
//! |-------------|----------------------------------------------------------------|
//! | `automaton` | the longest match from one entry of the automaton              |
//! | `scanner`   | the next token of a context, past skips; it is the cursor      |
//! | `exact`     | the best of exactly the candidates, with `#![contextual]`      |
//! | `layout`    | the tokens that line ends and indentation make                 |
//! | `skips`     | which actions of skips are due                                 |
//! | `unfinished` | the string or comment that invalid text is the start of       |

mod automaton;
mod exact;
pub mod keywords;
mod layout;
pub mod runs;
pub mod scanner;
mod skips;
mod unfinished;

use crate::cells::Cells;
use crate::tables::{Context, END, Kind};
use keywords::Keywords;

/// A pattern's number. Literals, skips and the line end of `layout` are patterns too.
pub type Pattern = u32;

/// The kind of a pattern whose matches are passed over.
pub const SKIP: Kind = END;
/// The kind with which emitted code leaves a token to the scanner.
pub const GIVE_UP: Kind = Kind::MAX;

/// How far past `invalid` the kinds with these `Meaning`s are.
pub const LINE_END_OFFSET: Kind = 1;
pub const UNSURE_OFFSET: Kind = 2;
pub const FIRST_ACTION_OFFSET: Kind = 3;

/// The function of a `#[scan]`.
pub type ScanFn<T> = fn(&T) -> Option<usize>;

/// The whole input. The automaton reads characters of a text, and single bytes otherwise.
#[derive(Clone, Copy, Debug)]
pub enum Haystack<'src> {
    Text(&'src str),
    Bytes(&'src [u8]),
}

impl<'src> Haystack<'src> {
    /// Where the tokens begin: in a text, after a byte-order mark.
    #[inline(always)]
    pub(crate) fn first_offset(self) -> usize {
        match self {
            Self::Text(text) if matches!(text.as_bytes(), [0xEF, 0xBB, 0xBF, ..]) => 3,
            _ => 0,
        }
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> &'src [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }
}

/// A deterministic automaton over classes of characters.
///
/// It has an *entry* for each context. A contextual lexer has one more for each pattern alone.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'a> {
    /// The first characters of ranges that cover all of Unicode past ASCII.
    pub range_starts: Cells<'a>,
    /// The class of each ASCII character, and then of each range.
    pub range_classes: Cells<'a>,
    pub class_count: usize,
    /// By state and class. State 0 is dead.
    pub transitions: Cells<'a>,
    /// By state: the pattern that wins there, plus one; or 0.
    pub winners: Cells<'a>,
    /// By context and pattern: its kind, which may stand for a `Meaning`. A contextual lexer has
    /// one more row, in which no token is skipped and nothing is unsure.
    pub kinds: Cells<'a>,
    pub scans: &'a [(Pattern, ScanFn<str>)],
    pub byte_scans: &'a [(Pattern, ScanFn<[u8]>)],
    pub keywords: Keywords<'a>,
    pub invalid: Kind,
    /// By entry, and by what stands behind: the state to start in. Empty if that is always 1.
    pub starts: Cells<'a>,
    pub edges: Option<Edges<'a>>,
    pub contextual: Option<Contextual<'a>>,
    pub lines: Option<LineTokens<'a>>,
    pub has_skip_actions: bool,
}

/// For patterns that look at the character before or after them.
#[derive(Clone, Copy, Debug)]
pub struct Edges<'a> {
    /// By class, and last for the start of the input: which of `behind_count` cases that is for
    /// the assertions that look back.
    pub behinds: Cells<'a>,
    pub behind_count: usize,
    /// By state: an offset in `winners` if its winner depends on what comes next, or else 0.
    pub rows: Cells<'a>,
    /// Rows by class, and last for the end of the input: the pattern that wins, plus one; or 0.
    pub winners: Cells<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Contextual<'a> {
    pub context_count: u32,
    /// All patterns, in the order in which they win a tie.
    pub by_strength: Cells<'a>,
    /// By pattern: the gaps in which it is skipped, as bits.
    pub skipped_in: &'a [u64],
    /// The bits of all gaps.
    pub all_gaps: u64,
    /// The pattern with `#[word]`.
    pub word: Option<Pattern>,
    /// By pattern: 1 for a keyword of that word, or else 0.
    pub reserved: Cells<'a>,
}

/// The tokens of `layout`.
#[derive(Clone, Copy, Debug)]
pub struct LineTokens<'a> {
    pub newline: Kind,
    /// Those that open and close a block.
    pub blocks: Option<(Kind, Kind)>,
    /// By kind, up to `invalid`: 1 if it opens a pair within which lines do not count, 2 if it
    /// closes one, or else 0.
    pub pairs: Cells<'a>,
}

/// What the kind of a match stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A token, invalid text, or the end.
    Token,
    /// A line end, which `layout` makes a token of or passes over.
    LineEnd,
    /// The context cannot tell: only some candidates allow this skip, for example.
    Unsure,
    /// A skip with the action of this number.
    Action(Kind),
}

impl Lexer<'_> {
    /// The lexer of no grammar. Real ones take from here what they do not use.
    pub const BARE: Self = Self {
        range_starts: Cells::EMPTY,
        range_classes: Cells::EMPTY,
        class_count: 0,
        transitions: Cells::EMPTY,
        winners: Cells::EMPTY,
        kinds: Cells::EMPTY,
        scans: &[],
        byte_scans: &[],
        keywords: Keywords::NONE,
        invalid: 0,
        starts: Cells::EMPTY,
        edges: None,
        contextual: None,
        lines: None,
        has_skip_actions: false,
    };

    #[inline(always)]
    pub(crate) fn unsure(&self) -> Kind {
        self.invalid + UNSURE_OFFSET
    }

    #[inline(always)]
    pub(crate) fn line_end(&self) -> Kind {
        self.invalid + LINE_END_OFFSET
    }

    #[inline(always)]
    pub(crate) fn meaning(&self, kind: Kind) -> Meaning {
        if kind <= self.invalid {
            Meaning::Token
        } else if kind == self.line_end() {
            Meaning::LineEnd
        } else if kind == self.unsure() {
            Meaning::Unsure
        } else {
            Meaning::Action(kind - self.invalid - FIRST_ACTION_OFFSET)
        }
    }

    fn kind(&self, context: Context, pattern: Pattern) -> Kind {
        let row = self.contextual.map_or(0, |all| context as usize * all.by_strength.len());
        self.kinds.get(row + pattern as usize)
    }
}
