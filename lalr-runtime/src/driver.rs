//! The fast driver: the LR parsing loop, which gives up at the first error.
//!
//! It does nothing for the sake of error messages but keep a [`Journal`] of a lexer that cannot be
//! run twice. Finding out what exactly went wrong is left to [`diagnose`].

use crate::Error;
use crate::actions::{Actions, step};
use crate::diagnose::{Journal, diagnose};
use crate::source::{Lexeme, Source};
use crate::stack::Stack;
use crate::tables::{Code, END, Tables};
use alloc::collections::VecDeque;

/// Parses all of `source` from the state `start`. The value is on top of the value stacks.
#[inline(always)]
pub fn drive<G, A, S>(
    tables: &Tables,
    actions: &mut A,
    mut source: S,
    start: Code,
) -> Result<A::Values, Error<A::Error>>
where
    A: Actions<G>,
    S: Source<A::Error, Payload = A::Payload>,
{
    let mut values = A::new_values();
    let mut stack = Stack::new(tables, start);
    let mut journal = Journal::new(start);
    // Tokens that a decision has peeked at.
    let mut window = VecDeque::new();
    let mut token = Lexeme::blank(END);
    let stop = 'input: loop {
        let mut code;
        // The next token waits for the actions that do not need it: the lexer may depend on them.
        let eager = !S::REWINDS && tables.is_eager(stack.top);
        if eager {
            code = tables.action(stack.top, END);
        } else {
            let peeked = if tables.lookahead > 1 { window.pop_front() } else { None };
            token = match peeked {
                Some(peeked) => peeked,
                None => source.next(),
            };
            if !S::REWINDS {
                journal.record(token.kind, stack.below(), stack.top);
            }
            code = tables.action(stack.top, token.kind);
        }
        loop {
            if code >= tables.accept {
                if tables.lookahead > 1 && code > tables.error() {
                    code = peek(tables, code, &mut source, &mut window);
                }
                if code == tables.accept {
                    return Ok(values);
                } else if code > tables.accept {
                    window.push_front(token);
                    return Err(diagnose(tables, source, journal, window));
                }
            }
            match step(tables, actions, &mut values, &mut stack, &mut token, code) {
                Ok(taken) if taken || eager => break,
                Ok(_) => code = tables.action(stack.top, token.kind),
                Err(stop) => break 'input stop,
            }
        }
    };
    Err(Error::stopped(stop, token.span))
}

#[inline(never)]
fn peek<E, S: Source<E>>(
    tables: &Tables,
    node: Code,
    source: &mut S,
    window: &mut VecDeque<Lexeme<S::Payload>>,
) -> Code {
    let later = (0..).map(|place| {
        if place == window.len() {
            window.push_back(source.next_uninlined());
        }
        window[place].kind
    });
    tables.descend(node, later)
}
