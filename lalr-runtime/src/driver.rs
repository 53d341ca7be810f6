//! The fast driver: the LR parsing loop, which gives up at the first error.
//!
//! It does nothing for the sake of error messages but keep a [`Journal`] of a lexer that cannot be
//! run twice. Finding out what exactly went wrong is left to [`diagnose`].

use crate::Error;
use crate::actions::{Actions, take};
use crate::diagnose::diagnose;
use crate::journal::Journal;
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
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let mut values = A::new_values();
    let mut stack = Stack::new(tables, start);
    let mut journal = Journal::new(start);
    // Tokens that a decision has peeked at.
    let mut window = VecDeque::new();
    let mut token = Lexeme::blank(END);
    let stop = 'input: loop {
        // The next token waits for the reductions that do not need it: the lexer may depend on them.
        let early = !S::REWINDS && tables.is_eager(stack.top);
        if !early {
            let peeked = if tables.lookahead > 1 { window.pop_front() } else { None };
            token = match peeked {
                Some(peeked) => peeked,
                None => source.next(),
            };
            if !S::REWINDS {
                journal.record(token.kind, &stack);
            }
        }
        let code = loop {
            let mut code = tables.action(stack.top, token.kind);
            if code < tables.first_plain {
                break code;
            }
            if code >= tables.accept {
                if tables.lookahead > 1 && code > tables.error() {
                    code = peek(tables, code, &mut source, &mut window);
                }
                if code < tables.first_plain {
                    break code;
                } else if code == tables.accept {
                    return Ok(values);
                } else if code > tables.accept {
                    window.push_front(token);
                    // An empty journal made only now costs a parse of text nothing.
                    let journal = if S::REWINDS { &Journal::new(start) } else { &journal };
                    return Err(diagnose(tables, source, journal, window));
                }
            }
            let arm = (code - tables.first_arm) as usize;
            if let Err(stop) = actions.reduce::<false>(arm, &mut values, &mut stack, &mut token) {
                break 'input stop;
            }
            if early {
                continue 'input;
            }
        };
        if let Err(stop) = take(tables, actions, &mut values, &mut stack, &mut token, code) {
            break stop;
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
