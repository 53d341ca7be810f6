//! A second parser, which follows the real one through a text once that has met an error.
//!
//! It runs no actions, but it keeps spans, and it watches the indentation. That matters because a
//! pair that has lost its closer takes the next one, and so on outwards:
//!
//! ```text
//! function f()      is still open at the end of the input
//!   if a then       lost its `end`
//!     b()
//! end               closes the `if`, but is indented like the `function`
//! ```
//!
//! It goes from error to error, so it reads the text once in all.

use super::OpenPair;
use crate::actions::Actions;
use crate::ahead::Ahead;
use crate::driver::{Halt, Parser, run};
use crate::error::{Fault, Stop};
use crate::probe::Probe;
use crate::source::{Candidates, Cursor, Found, Lexeme, Position, Request, Source, Token};
use crate::span::Span;
use crate::stack::{Stack, WorkingStack};
use crate::tables::{Arm, Code, Context, Kind, Tables};
use crate::wording::{ClosedPair, Pair};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A line that is longer than this before a token was not laid out by hand.
const LONGEST_LINE: usize = 256;
const TAB_WIDTH: usize = 8;

pub(super) struct Shadow {
    stack: Stack,
    ahead: Ahead,
    at: Position,
    progress: Progress,
    /// Since the last error, in the order in which they were closed.
    misfits: Vec<Misfit>,
    /// The start of the first token or skip that the end of the text may have cut short.
    pub cut_short: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Following,
    /// It has reached the real parser's mistake.
    Stuck,
    /// It has run into a limit, and knows nothing from there on.
    Lost,
}

/// A pair whose closer is on a line that is indented less than the opener's.
struct Misfit {
    pair: Pair,
    opener: Span,
    opener_indentation: usize,
    closer_indentation: usize,
}

/// Where the shadow is, for a probe to go on from.
pub(super) struct Place<'a> {
    pub floor: &'a [Code],
    pub probe: Probe,
    pub position: Position,
}

fn with_spans<'a>(tables: &Tables<'a>) -> Tables<'a> {
    Tables { spans: true, heights: None, ..*tables }
}

impl Shadow {
    pub fn new(tables: &Tables, start: Code, at: Position) -> Self {
        Self {
            stack: Stack::new(&with_spans(tables), start),
            ahead: Ahead::default(),
            at,
            progress: Progress::Following,
            misfits: Vec::new(),
            cut_short: None,
        }
    }

    /// Goes on to the next mistake, or until it has passed the offset `limit`.
    pub fn follow(&mut self, tables: &Tables, text: &[u8], cursor: &mut dyn Cursor, limit: usize) {
        if self.progress != Progress::Following {
            return;
        }
        let tables = &with_spans(tables);
        let Self { stack, ahead, at, misfits, cut_short, .. } = self;
        let source = &mut Trail { cursor, at, limit, cut_short, foreign: tables.foreign() };
        let actions = &mut Watcher { tables, text, misfits };
        let parser = Parser { tables, actions, values: &mut (), stack, ahead, source };
        self.progress = match run(parser, true, None) {
            Halt::Starved => Progress::Following,
            Halt::Stuck => Progress::Stuck,
            _ => Progress::Lost,
        };
    }

    /// Does what recovery has done to the real parser, which may have dropped some of its stack.
    pub fn rejoin(
        &mut self,
        tables: &Tables,
        real: &Stack,
        window: &VecDeque<Token>,
        at: Position,
    ) {
        let depth = real.below().len();
        while self.stack.below().len() > depth {
            self.stack.pop(&with_spans(tables));
        }
        let agrees = (self.stack.top, self.stack.below().len()) == (real.top, depth);
        let is_following = agrees && self.progress == Progress::Stuck;
        self.progress = if is_following { Progress::Following } else { Progress::Lost };
        self.ahead = Ahead::default();
        self.ahead.window.clone_from(window);
        self.at = at;
        self.misfits.clear();
        self.cut_short = None;
    }

    pub fn place(&self) -> Option<Place<'_>> {
        (self.progress != Progress::Lost).then(|| Place {
            floor: self.stack.below(),
            probe: Probe::of(&self.stack, self.ahead.window.iter().map(|token| token.kind)),
            position: self.at,
        })
    }

    pub fn span_of(&self, open: &OpenPair) -> Option<Span> {
        open.span_in(&self.stack).filter(|_| self.progress == Progress::Stuck)
    }

    /// The opener that has taken the closer of an open pair; or the one that has taken its closer
    /// in turn, and so on.
    pub fn culprit(&self, text: &[u8], open: Pair, opener: Span) -> Option<(Kind, Span)> {
        let mut robbed = (opener.start, indentation(text, opener.start)?);
        let mut misfits = &self.misfits[..];
        let mut culprit = None;
        for _ in 0..LONGEST_LINE {
            let is_thief = |misfit: &Misfit| {
                misfit.pair.closer == open.closer
                    && misfit.opener.start > robbed.0
                    && misfit.closer_indentation == robbed.1
            };
            let Some(index) = misfits.iter().position(is_thief) else { break };
            let thief = &misfits[index];
            culprit = Some((thief.pair.opener, thief.opener));
            robbed = (thief.opener.start, thief.opener_indentation);
            misfits = &misfits[..index];
        }
        culprit
    }
}

/// That of the line that `offset` is in.
fn indentation(text: &[u8], offset: usize) -> Option<usize> {
    let earliest = offset.saturating_sub(LONGEST_LINE);
    let line_start = match text[earliest..offset].iter().rposition(|&byte| byte == b'\n') {
        Some(line_end) => earliest + line_end + 1,
        None if earliest == 0 => 0,
        None => return None,
    };
    let blanks = text[line_start..offset].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    Some(blanks.fold(0, |width, &blank| match blank {
        b'\t' => (width + 1usize).next_multiple_of(TAB_WIDTH),
        _ => width + 1,
    }))
}

/// In place of actions, it notes the misfits.
struct Watcher<'a> {
    tables: &'a Tables<'a>,
    text: &'a [u8],
    misfits: &'a mut Vec<Misfit>,
}

impl Watcher<'_> {
    fn misfit(&self, pair: Pair, opener: Span, closer: Span) -> Option<Misfit> {
        // A token that repair has put in has no width, and no line.
        if opener.start == opener.end || closer.start == closer.end {
            return None;
        }
        let between = &self.text[opener.start..closer.end];
        between.iter().rev().take(LONGEST_LINE).find(|&&byte| byte == b'\n')?;
        let opener_indentation = indentation(self.text, opener.start)?;
        let closer_indentation = indentation(self.text, closer.end - 1)?;
        let misfit = Misfit { pair, opener, opener_indentation, closer_indentation };
        (closer_indentation < opener_indentation).then_some(misfit)
    }
}

impl Actions<()> for Watcher<'_> {
    type Payload = ();
    type ValueStacks = ();
    type Error = ();

    fn new_values() {}

    fn shift(&mut self, (): &mut (), _: &mut Lexeme<()>) {}

    fn reduce<const FUSED: bool>(
        &mut self,
        arm: Arm,
        (): &mut (),
        stack: &mut WorkingStack,
        _: &mut Lexeme<()>,
    ) -> Result<(), Stop<()>> {
        let tables = self.tables;
        if let Some(pairs) = &tables.wording.pairs {
            for ClosedPair { from, to, pair } in pairs.closed_by(arm) {
                let [opener, closer] = [from, to].map(|at| stack.span(tables, arm, at, at + 1));
                self.misfits.extend(self.misfit(pair, opener, closer));
            }
        }
        stack.reduce(tables, arm)
    }
}

/// The text once more. Nothing that is read here is committed.
struct Trail<'a> {
    cursor: &'a mut dyn Cursor,
    at: &'a mut Position,
    limit: usize,
    cut_short: &'a mut Option<usize>,
    foreign: Kind,
}

impl Cursor for Trail<'_> {
    fn guess(&mut self, at: Position, context: Context) -> Option<Found> {
        self.cursor.guess(at, context)
    }

    fn read(&mut self, at: Position, candidates: Candidates) -> Option<Found> {
        let found = self.cursor.read(at, candidates)?;
        *self.cut_short = self.cut_short.or(found.cut_short);
        Some(found)
    }

    fn end_before(&self, at: Position) -> usize {
        self.cursor.end_before(at)
    }
}

impl Source<()> for Trail<'_> {
    type Payload = ();
    const REWINDS: bool = true;

    fn next(&mut self, request: Request) -> Lexeme<()> {
        match self.cursor.guess(*self.at, request.context) {
            Some(Found { token, after, cut_short: None, .. }) => {
                *self.at = after;
                self.open(token, "")
            }
            _ => Lexeme::blank(self.foreign),
        }
    }

    fn is_starved(&self) -> bool {
        self.at.offset >= self.limit
    }

    fn position(&self) -> Position {
        *self.at
    }

    fn seek(&mut self, position: Position) {
        *self.at = position;
    }

    fn put_back(&mut self, _: Lexeme<()>, before: Position) {
        *self.at = before;
    }

    fn cursor(&mut self) -> &mut dyn Cursor {
        self
    }

    fn open(&mut self, token: Token, _: &'static str) -> Lexeme<()> {
        Lexeme { kind: token.kind, span: token.span, payload: () }
    }

    fn close(&mut self, lexeme: Lexeme<()>) -> Token {
        Token::invented(lexeme.kind, lexeme.span)
    }

    fn fault(&mut self, _: &Token) -> Option<Fault<()>> {
        None
    }
}
