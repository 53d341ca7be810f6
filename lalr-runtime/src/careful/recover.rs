//! Going on after an error: by repair if the grammar asks for it, else at an `error` alternative.

use super::Careful;
use super::repair::{Edit, Repairer};
use crate::actions::Actions;
use crate::diagnose::{Incompleteness, syntax_error};
use crate::probe::{Probe, Verdict};
use crate::source::{Lexeme, Source, Span};
use crate::tables::{Code, END, ERROR, Kind, Tables};
use crate::{Error, ErrorKind, Repair};
use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;

/// After an `error` that no token of its own follows, the parser has only guessed where the mistake
/// ends. Errors within this many tokens are then taken for more of the same, as in yacc.
const PROBATION: usize = 3;

/// What a `_recover` method gives: as much as could be parsed, and all that was wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "this may hold errors"]
pub struct Recovered<T, E = crate::error::BoxError> {
    /// `None` if the parser could not reach the end of the input.
    pub value: Option<T>,
    /// In the order of the input. Empty exactly if the input was right.
    pub errors: Vec<Error<E>>,
}

/// Parses all of `source` from the state `start`. The value is on top of the value stacks.
#[inline(never)]
pub fn recover<G, A, S>(
    tables: &Tables,
    actions: &mut A,
    source: S,
    start: Code,
) -> Recovered<A::Values, A::Error>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let mut recovery = Recovery {
        parser: Careful::new(tables, actions, start),
        input: Input {
            source,
            foreign: tables.foreign(),
            ahead: VecDeque::new(),
            end: 0,
            fault_end: None,
        },
        errors: Vec::new(),
        repairer: Repairer::new(),
        probation: 0,
        incompleteness: Incompleteness::default(),
    };
    let accepted = recovery.run().unwrap_or_else(|fatal| {
        recovery.errors.push(fatal);
        false
    });
    Recovered { value: accepted.then_some(recovery.parser.values), errors: recovery.errors }
}

/// The tokens to come.
struct Input<S: Source<E>, E> {
    source: S,
    foreign: Kind,
    ahead: VecDeque<Pulled<S::Payload, E>>,
    /// Of the last token that was taken or passed over.
    end: usize,
    /// The end of the last foreign token that was passed over.
    fault_end: Option<usize>,
}

struct Pulled<P, E> {
    token: Lexeme<P>,
    fault: Option<ErrorKind<E>>,
}

impl<S: Source<E>, E> Input<S, E> {
    fn peek(&mut self, place: usize) -> &mut Pulled<S::Payload, E> {
        while self.ahead.len() <= place {
            let token = self.source.next_uninlined();
            let fault = (token.kind == self.foreign).then(|| self.source.fault(&token)).flatten();
            self.ahead.push_back(Pulled { token, fault });
        }
        &mut self.ahead[place]
    }

    fn next(&mut self) -> Pulled<S::Payload, E> {
        self.end = self.peek(0).token.span.end;
        self.ahead.pop_front().expect("it was just pulled")
    }
}

struct Recovery<'a, G, A: Actions<G> + ?Sized, S: Source<A::Error>> {
    parser: Careful<'a, G, A>,
    input: Input<S, A::Error>,
    errors: Vec<Error<A::Error>>,
    repairer: Repairer,
    probation: usize,
    incompleteness: Incompleteness,
}

/// Where an `error` can stand: after the first `depth` entries of the stack and the first `kept`
/// waiting tokens. The probe has read the `error`.
struct Landing {
    depth: usize,
    kept: usize,
    probe: Probe,
}

impl<G, A, S> Recovery<'_, G, A, S>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    /// Returns whether the end was reached. Fails with an error after which nothing can go on.
    fn run(&mut self) -> Result<bool, Error<A::Error>> {
        self.parser.run()?;
        loop {
            let Lexeme { kind, span, .. } = self.input.peek(0).token;
            let allows = |kind| self.parser.allows(kind);
            self.incompleteness.before_token(&self.input.source, span, &allows);
            if self.parser.judge(kind) != Verdict::Rejected {
                self.probation = self.probation.saturating_sub(1);
                self.repairer.earn();
                if self.parser.take(self.input.next().token)? {
                    return Ok(true);
                }
                continue;
            }
            self.report();
            if !self.repair()? && !self.resume()? {
                return Ok(false);
            }
        }
    }

    fn report(&mut self) {
        let Pulled { token, fault } = self.input.peek(0);
        if self.probation > 0 && !matches!(fault, Some(ErrorKind::User(_))) {
            return;
        }
        let (tables, span) = (self.parser.tables, token.span);
        let error = syntax_error(tables, token, fault.take(), self.parser.expected());
        let allows = |kind| self.parser.allows(kind);
        // No more input can mend a text that has an earlier error.
        let incomplete = self.errors.is_empty()
            && self.incompleteness.at_error(&self.input.source, span, &allows);
        self.errors.push(error.incomplete_if(incomplete));
    }

    /// Passes over a token. A lexer's own error is kept, unless it continues the one before.
    fn skip(&mut self) -> Lexeme<A::Payload> {
        let Pulled { token, fault } = self.input.next();
        let continues = self.input.fault_end == Some(token.span.start);
        self.input.fault_end = (token.kind == self.input.foreign).then_some(token.span.end);
        if matches!(fault, Some(ErrorKind::User(_))) && !continues {
            self.errors.push(syntax_error(self.parser.tables, &token, fault, Vec::new()));
        }
        token
    }

    /// Returns whether a repair was found, and made.
    fn repair(&mut self) -> Result<bool, Error<A::Error>> {
        let Self { parser, input, repairer, .. } = self;
        let tables = parser.tables;
        let upcoming = |place| input.peek(place).token.kind;
        let Some(edits) = repairer.search(tables, parser.stack.below(), parser.probe(), upcoming)
        else {
            return Ok(false);
        };
        let error = self.errors.len() - 1;
        for edit in edits {
            let token = match edit {
                Edit::Keep => self.input.next().token,
                Edit::Insert(kind, text) => {
                    let (token, at) = (tables.names[kind as usize], self.input.end);
                    self.errors[error].repaired(Repair::Inserted { token, at });
                    Lexeme { kind, span: Span::hollow(at), payload: S::invent(text) }
                }
                Edit::Delete => {
                    let Lexeme { kind, span, .. } = self.skip();
                    let token = tables.names.get(kind as usize).copied();
                    self.errors[error].repaired(Repair::Deleted { token, span: span.range() });
                    continue;
                }
            };
            self.parser.take(token)?;
        }
        Ok(true)
    }

    /// Skips to the first token that may follow an `error` somewhere on the stack, and puts an
    /// `error` in the innermost such place. That token is then sure to be taken, so there is
    /// progress. Returns whether there was one.
    fn resume(&mut self) -> Result<bool, Error<A::Error>> {
        let tables = self.parser.tables;
        if tables.value_stacks.len() == 0 {
            return Ok(false);
        }
        let (mut landings, mut hopeless) = (Landings::default(), Vec::new());
        let mut start = None;
        let landing = loop {
            let kind = self.input.peek(0).token.kind;
            if kind != tables.foreign() && !hopeless.contains(&kind) {
                if let Some(landing) = landings.innermost(&self.parser, kind) {
                    break landing;
                }
                hopeless.push(kind);
            }
            if kind == END {
                return Ok(false);
            }
            let skipped = self.skip().span;
            start.get_or_insert(skipped.start);
        };
        let Careful { values, stack, waiting, .. } = &mut self.parser;
        start =
            waiting.iter().skip(landing.kept).find_map(|token| token.span.solid_start()).or(start);
        waiting.truncate(landing.kept);
        while stack.below().len() > landing.depth {
            tables.value_stack(stack.top).inspect(|&number| A::discard(values, number));
            start = stack.pop(tables).or(start);
        }
        let end = self.input.end;
        let span = start.map_or(Span::hollow(end), |start| Span { start, end });
        let next = self.input.peek(0).token.kind;
        self.probation = if landing.probe.continues_with(tables, next) { 0 } else { PROBATION };
        self.parser.take(Lexeme { span, ..Lexeme::blank(ERROR) })?;
        Ok(true)
    }
}

/// The landings of a parser, from the top down, found as they are needed.
#[derive(Default)]
struct Landings {
    found: Vec<Landing>,
    /// How many tokens and entries the next candidate gives up.
    dropped: usize,
    /// A candidate that comes where an inner one has been would fare no better.
    been: BTreeSet<Probe>,
}

impl Landings {
    fn innermost<G, A: Actions<G> + ?Sized>(
        &mut self,
        parser: &Careful<G, A>,
        next: Kind,
    ) -> Option<Landing> {
        let mut been = BTreeSet::new();
        for place in 0.. {
            if place == self.found.len() {
                let landing = self.discover(parser)?;
                self.found.push(landing);
            }
            let mut probe = self.found[place].probe.clone();
            if probe.feed_anew(parser.tables, parser.stack.below(), next, &mut been)
                != Verdict::Rejected
            {
                return Some(self.found.swap_remove(place));
            }
        }
        None
    }

    fn discover<G, A: Actions<G> + ?Sized>(&mut self, parser: &Careful<G, A>) -> Option<Landing> {
        let Careful { tables, stack, waiting, .. } = parser;
        let floor = stack.below();
        loop {
            let kept = waiting.len().saturating_sub(self.dropped);
            let depth = floor.len().checked_sub(self.dropped.saturating_sub(waiting.len()))?;
            self.dropped += 1;
            let top = floor.get(depth).copied().unwrap_or(stack.top);
            let mut probe = Probe::default();
            probe.reset(depth, top, waiting.iter().take(kept).map(|token| token.kind));
            // What was complete before the error may be reduced; what popping has cut off may not.
            if depth < floor.len() && !probe.clone().keeps_top_for(tables, floor, ERROR) {
                continue;
            }
            if probe.feed_anew(tables, floor, ERROR, &mut self.been) != Verdict::Rejected {
                return Some(Landing { depth, kept, probe });
            }
        }
    }
}
