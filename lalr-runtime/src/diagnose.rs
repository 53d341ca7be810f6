//! Finds the exact error after the unchecked driver has stopped.
//!
//! By then the driver may have reduced past the point of error, by default or on a merged
//! lookahead, and a decision that looked ahead may have blamed a token that is fine. An action may
//! even have failed in a reduction that only the wrong token brought about. So the input is run
//! again, without actions, by the checked driver: all methods then give the same error.
//!
//! Text is lexed again from its start. The user's lexer cannot be, so its parse starts again from
//! the [`Journal`].

use crate::actions::Actions;
use crate::ahead::{Ahead, syntax_error};
use crate::driver::{Halt, Parser, run};
use crate::error::{Fault, Stop};
use crate::journal::{BLANK_PAGE, Journal};
use crate::lookout::Mistake;
use crate::probe::glance;
use crate::source::{Candidates, Cursor, Found, Lexeme, Position, Request, Source, Token};
use crate::span::Span;
use crate::stack::{Stack, WorkingStack};
use crate::tables::{Arm, Code, Context, END, Kind, Tables};
use crate::{Error, ErrorKind};

/// What is left of a parse that has failed.
pub(crate) struct Wreck<'a, P, E> {
    pub halt: Halt<P, E>,
    pub stack: &'a Stack,
    pub start: Code,
    /// `None` if the parse had no use for it.
    pub ahead: Option<Ahead>,
    /// Likewise.
    pub journal: Option<Journal<'a>>,
    pub is_checked: bool,
}

/// Returns the error, and the steps that probes took to find it.
#[cold]
#[inline(never)]
pub(crate) fn diagnose<E, S: Source<E>>(
    tables: &Tables,
    mut source: S,
    wreck: Wreck<S::Payload, E>,
) -> (Error<E>, usize) {
    let Wreck { halt, stack, start, ahead, journal, is_checked } = wreck;
    let mut ahead = ahead.unwrap_or_default();
    let mut page = BLANK_PAGE;
    let mut journal = journal.unwrap_or_else(|| Journal::new(start, &mut page));
    let (stopped, hand) = match halt {
        Halt::Overwhelmed(span) => return (Error::stopped(Stop::TooDeep, span), 0),
        Halt::Stuck if is_checked => {
            let mistake = ahead.mistake(tables, stack, source.cursor());
            return (syntax_error(tables, &mut source, mistake), ahead.take_steps());
        }
        // Only a replay notices an earlier token that the end of the text has cut short.
        Halt::Stuck => (None, None),
        Halt::Rejected(hand) => (None, Some(hand)),
        Halt::Stopped { stop, hand, is_unshifted } => {
            // An unchecked parse of text may hold the next token already, and would blame that.
            let is_misplaced = S::REWINDS && matches!(stop, Stop::TooDeep);
            let is_hand_viable = || {
                let code = tables.action(stack.top, hand.kind);
                glance(tables, stack.below(), stack.top, hand.kind, code)
            };
            let saw_only_viable_tokens =
                ahead.window.is_empty() && (!is_unshifted || is_hand_viable());
            let error = Error::stopped(stop, hand.span);
            if is_checked || saw_only_viable_tokens && !is_misplaced {
                return (error, 0);
            }
            (Some(error), Some(hand).filter(|_| is_unshifted))
        }
        Halt::Accepted | Halt::Starved => unreachable!("a plain parse has failed"),
    };
    // The position of a text need not count its end, so it is no limit once that has been read.
    let has_read_all = hand.as_ref().is_some_and(|hand| hand.kind == END);
    let limit = (stopped.is_some() && !has_read_all).then(|| source.position());
    let mut at = source.first_position();
    if !S::REWINDS {
        if let Some(hand) = hand {
            journal.retract();
            ahead.window.push_front(source.close(hand));
        }
        // A mark has no slot. If it was the last to be taken, the replay has it in the journal.
        let first_unshifted = ahead.window.iter().find_map(|token| token.slot);
        at = first_unshifted.map_or(source.position(), Position::at);
    }
    let mut replay = Replay::new(tables, &journal, S::REWINDS);
    let error = match (replay.run(source.cursor(), at, limit), stopped) {
        (Verdict::Fine, Some(error)) => error,
        (Verdict::Fine, None) => unreachable!("both drivers reject the same input"),
        (Verdict::TooDeep(_), Some(error)) if !matches!(error.kind(), ErrorKind::TooDeep) => error,
        (Verdict::TooDeep(span), _) => Error::stopped(Stop::TooDeep, span),
        (Verdict::Wrong(_), Some(error)) if replay.was_early(stack) => error,
        (Verdict::Wrong(mistake), _) => {
            // The replay has no spans, but what is open is still on the first parse's stack.
            let open = mistake.open.map(|open| open.located(tables, stack));
            syntax_error(tables, &mut source, Mistake { open, ..mistake })
        }
    };
    (error, replay.ahead.take_steps())
}

enum Verdict {
    /// Nothing is wrong with the tokens that the first parse has seen.
    Fine,
    Wrong(Mistake),
    TooDeep(Span),
}

/// A checked parse without actions.
struct Replay<'a> {
    tables: Tables<'a>,
    stack: Stack,
    ahead: Ahead,
}

impl<'a> Replay<'a> {
    /// A parser that has had the tokens of the journal. Only one that starts from the beginning
    /// can tell how deep and high its stack is.
    fn new(tables: &Tables<'a>, journal: &Journal, is_from_beginning: bool) -> Self {
        let mut tables = Tables { spans: false, ..*tables };
        let (below, top, kinds) = journal.history();
        let stack = if is_from_beginning {
            Stack::new(&tables, top)
        } else {
            tables.heights = None;
            tables.max_depth = usize::MAX;
            Stack::of_states(&tables, below, top)
        };
        let mut ahead = Ahead::default();
        ahead.window.extend(kinds.map(|kind| Token::invented(kind, Span::default())));
        Self { tables, stack, ahead }
    }

    /// Goes on from `at`, but reads nothing at `limit`.
    fn run(&mut self, cursor: &mut dyn Cursor, at: Position, limit: Option<Position>) -> Verdict {
        let Self { tables, stack, ahead } = self;
        let mut source = Reread { cursor, at, limit, foreign: tables.foreign() };
        let actions = &mut StatesAlone(tables);
        let parser = Parser { tables, actions, values: &mut (), stack, ahead, source: &mut source };
        match run(parser, true, None) {
            Halt::Accepted | Halt::Starved => Verdict::Fine,
            Halt::Stuck => Verdict::Wrong(ahead.mistake(tables, stack, source.cursor)),
            Halt::Stopped { hand: Lexeme { span, .. }, .. } | Halt::Overwhelmed(span) => {
                Verdict::TooDeep(span)
            }
            Halt::Rejected(_) => unreachable!("the checked driver takes only viable tokens"),
        }
    }

    /// Whether the first parse, whose stack is `stopped`, failed before it looked at the token at
    /// which this one is stuck. Then the reductions that need no token bring it here.
    fn was_early(&self, stopped: &Stack) -> bool {
        let tables = Tables { heights: None, max_depth: usize::MAX, ..self.tables };
        let mut stack = Stack::of_states(&tables, stopped.below(), stopped.top);
        let was_eager = tables.is_eager(stack.top);
        while tables.is_eager(stack.top) {
            let arm = tables.arm(tables.action(stack.top, END));
            if stack.reduce::<()>(&tables, arm).is_err() {
                return false;
            }
        }
        was_eager
            && self.ahead.window.is_empty()
            && (stack.top, stack.below()) == (self.stack.top, self.stack.below())
    }
}

struct StatesAlone<'a>(&'a Tables<'a>);

impl Actions<()> for StatesAlone<'_> {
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
        stack.reduce(self.0, arm)
    }
}

/// The input once more, without values.
struct Reread<'a> {
    cursor: &'a mut dyn Cursor,
    at: Position,
    limit: Option<Position>,
    foreign: Kind,
}

impl Cursor for Reread<'_> {
    fn guess(&mut self, at: Position, context: Context) -> Option<Found> {
        if Some(at) == self.limit { None } else { self.cursor.guess(at, context) }
    }

    fn end_before(&self, at: Position) -> usize {
        self.cursor.end_before(at)
    }

    fn could_become(&mut self, start: usize, candidates: Candidates) -> bool {
        self.cursor.could_become(start, candidates)
    }
}

impl Source<()> for Reread<'_> {
    type Payload = ();
    const REWINDS: bool = true;

    fn next(&mut self, request: Request) -> Lexeme<()> {
        match self.cursor.guess(self.at, request.context) {
            Some(Found { token, after, cut_short: None, .. }) => {
                self.at = after;
                self.open(token, "")
            }
            _ => Lexeme::blank(self.foreign),
        }
    }

    fn is_starved(&self) -> bool {
        Some(self.at) == self.limit
    }

    fn position(&self) -> Position {
        self.at
    }

    fn seek(&mut self, position: Position) {
        self.at = position;
    }

    fn put_back(&mut self, _: Lexeme<()>, before: Position) {
        self.at = before;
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
