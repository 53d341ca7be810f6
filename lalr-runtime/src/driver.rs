//! The driver: the LR parsing loop, inlined into each grammar, whose tables are constants.
//!
//! It comes in two forms. The *unchecked* one acts on each token as it comes, and when it stops,
//! [`crate::diagnose`] finds out what exactly went wrong. The *checked* one first makes sure that it will
//! take the token, so a wrong one leaves it untouched. Recovery and push parsing need that, and so
//! does a contextual lexer, whose first guess may be no candidate.
//!
//! Either leaves whatever is not plain to the [lookout](crate::lookout), which puts tokens in the window.

use crate::actions::{Actions, take};
use crate::ahead::Ahead;
use crate::error::Stop;
use crate::journal::Journal;
use crate::lookout::Sighting;
use crate::probe::glance;
use crate::source::{Lexeme, Request, Source, Token};
use crate::span::Span;
use crate::stack::{Stack, WorkingStack};
use crate::tables::{Code, END, Tables};
use crate::unlikely::unlikely;
use alloc::collections::VecDeque;

/// Why the loop ends.
pub(crate) enum Halt<P, E> {
    Accepted,
    /// The next token has yet to be pushed.
    Starved,
    /// The lookout has found a mistake.
    Stuck,
    /// The tables have no action for the token in hand. Only the unchecked driver gets that far.
    Rejected(Lexeme<P>),
    /// `is_unshifted` says whether the token in hand is yet to be taken.
    Stopped {
        stop: Stop<E>,
        hand: Lexeme<P>,
        is_unshifted: bool,
    },
    /// The lookout has run out of steps at this token.
    Overwhelmed(Span),
}

/// All that the loop works on. Each part is a variable of the caller, so that it can stay in registers.
pub(crate) struct Parser<'a, A: ?Sized, V, S, K = Stack> {
    pub tables: &'a Tables<'a>,
    pub actions: &'a mut A,
    pub values: &'a mut V,
    pub stack: &'a mut K,
    pub ahead: &'a mut Ahead,
    pub source: &'a mut S,
}

/// Runs until something other than a shift or a reduction happens. After [`Halt::Starved`] and
/// [`Halt::Stuck`] it can be run again.
#[inline(always)]
pub(crate) fn run<G, A, S>(
    parser: Parser<A, A::ValueStacks, S>,
    is_checked: bool,
    journal: Option<&mut Journal>,
) -> Halt<A::Payload, A::Error>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let Parser { tables, actions, values, stack, ahead, source } = parser;
    let stack = &mut stack.working();
    let halt = work(Parser { tables, actions, values, stack, ahead, source }, is_checked, journal);
    stack.saved();
    halt
}

#[inline(always)]
fn work<G, A, S>(
    parser: Parser<A, A::ValueStacks, S, WorkingStack>,
    is_checked: bool,
    mut journal: Option<&mut Journal>,
) -> Halt<A::Payload, A::Error>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let Parser { tables, actions, values, stack, ahead, source } = parser;
    let looks_out = is_checked || tables.steers();
    // The next token waits for the reductions that do not need it, if it may depend on them.
    let waits = is_checked || !S::REWINDS;
    // Whether a mark may stand before it depends on them too, but few tokens can follow a mark.
    let mut waits_for_once = false;
    let mut token = Lexeme::blank(END);
    let (stop, is_unshifted) = 'input: loop {
        let early = (waits || waits_for_once) && tables.is_eager(stack.top);
        let mut code;
        if early {
            code = tables.action(stack.top, token.kind);
        } else {
            waits_for_once = false;
            match next_token(tables, actions, stack, ahead, source, is_checked, &mut token) {
                Ok(Fetch::InHand(action)) => code = action,
                Ok(Fetch::TooEarly) => {
                    waits_for_once = true;
                    continue;
                }
                Err(sighting) => return Halt::from(sighting),
            }
            if let Some(journal) = &mut journal {
                journal.record(token.kind, stack);
            }
        }
        while !tables.takes_token(code) {
            if tables.is_special(code) {
                unlikely();
                if tables.is_peek(code) && looks_out {
                    ahead.window.push_front(source.close(token));
                    code = match peek_ahead(tables, actions, code, stack, ahead, source) {
                        Ok(code) => code,
                        Err(sighting) => {
                            if let Some(journal) = &mut journal {
                                journal.retract();
                            }
                            return Halt::from(sighting);
                        }
                    };
                    token = open_next(tables, ahead, source).expect("it was just put there");
                } else if tables.is_peek(code) {
                    code = peek(tables, code, source, &mut ahead.window);
                }
                if tables.takes_token(code) {
                    break;
                } else if code == tables.accept {
                    match run_skips(actions, source, usize::MAX) {
                        Ok(()) => return Halt::Accepted,
                        Err(stop) => break 'input (stop, true),
                    }
                } else if tables.is_special(code) {
                    return Halt::Rejected(token.rebuilt());
                }
            }
            if let Err(stop) = actions.reduce::<false>(tables.arm(code), values, stack, &mut token)
            {
                break 'input (stop, !early);
            }
            if early {
                continue 'input;
            }
            code = tables.action(stack.top, token.kind);
            if tables.takes_token(code) {
                break;
            }
            // Without this hint the optimiser expects dozens of reductions for each token, and
            // favours them over the lexer and the shifts.
            unlikely();
        }
        if let Err(stop) = run_skips(actions, source, token.span.end) {
            break (stop, false);
        }
        if let Err(stop) = take(tables, actions, values, stack, &mut token, code, looks_out) {
            break (stop, false);
        }
    };
    Halt::Stopped { stop, hand: token.rebuilt(), is_unshifted }
}

/// Runs the actions of the skips before `end`.
#[inline(always)]
fn run_skips<G, A, S>(actions: &mut A, source: &mut S, end: usize) -> Result<(), Stop<A::Error>>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    while let Some(mut skip) = source.due_skip(end) {
        actions.skipped(&mut skip)?;
    }
    Ok(())
}

#[inline(always)]
fn open_next<E, S: Source<E>>(
    tables: &Tables,
    ahead: &mut Ahead,
    source: &mut S,
) -> Option<Lexeme<S::Payload>> {
    let token = ahead.window.pop_front()?;
    let is_invented = token.span.solid_start().is_none();
    Some(source.open(token, if is_invented { tables.invented_text(token.kind) } else { "" }))
}

enum Fetch {
    /// The token is in hand, and this is the parser's action on it.
    InHand(Code),
    /// The token is put back, because it has to wait for reductions after all.
    TooEarly,
}

#[inline(always)]
fn next_token<G, A, S>(
    tables: &Tables,
    actions: &mut A,
    stack: &mut WorkingStack,
    ahead: &mut Ahead,
    source: &mut S,
    is_checked: bool,
    hand: &mut Lexeme<A::Payload>,
) -> Result<Fetch, Sighting>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let looks_out = is_checked || tables.steers();
    let reads_ahead = looks_out || tables.lookahead > 1;
    loop {
        if reads_ahead && let Some(token) = open_next(tables, ahead, source) {
            *hand = token;
            return Ok(Fetch::InHand(tables.action(stack.top, hand.kind)));
        }
        if source.is_starved() {
            return Err(Sighting::Starved);
        }
        // A look that has starved is taken up again.
        if !(S::STARVES && ahead.is_looking()) {
            let before = source.position();
            let context = tables.context(stack.top);
            let token = source.next(Request { context, is_checked, reads_ahead });
            let is_early = tables.may_follow_mark(token.kind) && tables.is_eager(stack.top);
            let is_unmarked = !tables.may_follow_mark(token.kind)
                || !is_early && !tables.may_want_mark(stack.top, token.kind);
            let code = tables.action(stack.top, token.kind);
            if is_unmarked
                && (!is_checked || glance(tables, stack.below(), stack.top, token.kind, code))
            {
                ahead.viable += usize::from(is_checked);
                *hand = token;
                return Ok(Fetch::InHand(code));
            }
            source.put_back(token, before);
            if is_early {
                return Ok(Fetch::TooEarly);
            }
        }
        look(tables, actions, stack, ahead, source)?;
    }
}

/// Has the lookout add to the window.
#[inline(always)]
fn look<G, A, S>(
    tables: &Tables,
    actions: &mut A,
    stack: &mut WorkingStack,
    ahead: &mut Ahead,
    source: &mut S,
) -> Result<(), Sighting>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let at = source.position();
    let sighting = ahead.look(tables, stack.saved(), source.cursor(), at);
    if let Some(stretch) = ahead.lookout().stretch.take() {
        actions.looked_ahead(stretch);
    }
    let Sighting::Decided(after) = sighting else { return Err(sighting) };
    source.seek(after);
    Ok(())
}

/// Makes a decision on viable tokens. The one that it is about is the first in the window.
#[inline(always)]
fn peek_ahead<G, A, S>(
    tables: &Tables,
    actions: &mut A,
    decision: Code,
    stack: &mut WorkingStack,
    ahead: &mut Ahead,
    source: &mut S,
) -> Result<Code, Sighting>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    loop {
        let code = tables.descend(decision, ahead.window.iter().skip(1).map(|token| token.kind));
        if !tables.is_peek(code) {
            return Ok(code);
        }
        look(tables, actions, stack, ahead, source)?;
    }
}

/// Makes a decision on whatever tokens come after the one in hand.
#[inline(never)]
fn peek<E, S: Source<E>>(
    tables: &Tables,
    decision: Code,
    source: &mut S,
    window: &mut VecDeque<Token>,
) -> Code {
    let later = (0..).map_while(|index| {
        if index == window.len() {
            let at = source.position();
            let found = source.cursor().guess(at, 0)?;
            source.cursor().commit(&found.token);
            source.seek(found.after);
            window.push_back(found.token);
        }
        Some(window[index].kind)
    });
    tables.descend(decision, later)
}

impl<P, E> From<Sighting> for Halt<P, E> {
    #[inline]
    fn from(sighting: Sighting) -> Self {
        match sighting {
            Sighting::Starved => Self::Starved,
            Sighting::Stuck => Self::Stuck,
            Sighting::Overwhelmed(span) => Self::Overwhelmed(span),
            Sighting::Decided(_) => unreachable!("the driver goes on after a decision"),
        }
    }
}
