//! The careful driver, which tries each token on a [`Probe`] before it runs any action for it.
//!
//! A wrong token therefore leaves it untouched, which is what recovery, repair and push parsing
//! need. It pays for that by walking the tables twice.

pub mod push;
pub mod recover;
mod repair;

use crate::actions::{Actions, take};
use crate::probe::{Probe, Verdict};
use crate::source::Lexeme;
use crate::stack::Stack;
use crate::tables::{Code, END, Kind, Tables};
use crate::{Error, Terminal};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

struct Careful<'a, G, A: Actions<G> + ?Sized> {
    tables: &'a Tables<'a>,
    actions: &'a mut A,
    values: A::Values,
    stack: Stack,
    /// Viable tokens that are not shifted yet, since a decision needs more.
    waiting: VecDeque<Lexeme<A::Payload>>,
    scratch: Probe,
}

impl<'a, G, A: Actions<G> + ?Sized> Careful<'a, G, A> {
    fn new(tables: &'a Tables<'a>, actions: &'a mut A, start: Code) -> Self {
        let (values, stack) = (A::new_values(), Stack::new(tables, start));
        Self { tables, actions, values, stack, waiting: VecDeque::new(), scratch: Probe::default() }
    }

    /// A probe that is where the parser is, with `self.stack.below()` for its floor.
    fn probe(&self) -> Probe {
        let mut probe = Probe::default();
        probe.reset(self.stack.below().len(), self.stack.top, self.waiting.iter().map(|t| t.kind));
        probe
    }

    fn judge(&mut self, kind: Kind) -> Verdict {
        let (floor, waiting) = (self.stack.below(), self.waiting.iter().map(|token| token.kind));
        self.scratch.reset(floor.len(), self.stack.top, waiting);
        self.scratch.feed(self.tables, floor, kind)
    }

    fn allows(&self, kind: Kind) -> bool {
        self.probe().allows(self.tables, self.stack.below(), kind)
    }

    fn expected(&self) -> Vec<Terminal> {
        self.probe().expected(self.tables, self.stack.below())
    }

    /// Takes a token that is not rejected. Returns whether the input is now accepted.
    fn take(&mut self, token: Lexeme<A::Payload>) -> Result<bool, Error<A::Error>> {
        self.waiting.push_back(token);
        self.run()
    }

    /// Goes as far as the waiting tokens allow. Returns whether the input is accepted.
    #[inline(never)]
    fn run(&mut self) -> Result<bool, Error<A::Error>> {
        let Self { tables, actions, values, stack, waiting, .. } = self;
        let mut spare = Lexeme::blank(END);
        loop {
            let mut kinds = waiting.iter().map(|token| token.kind);
            let Some(first) = kinds.next().or(tables.is_eager(stack.top).then_some(END)) else {
                return Ok(false);
            };
            let code = tables.descend(tables.action(stack.top, first), kinds);
            if code >= tables.accept {
                return Ok(code == tables.accept);
            }
            let token = waiting.front_mut().unwrap_or(&mut spare);
            let span = token.span;
            let outcome = if code < tables.first_plain {
                take(tables, *actions, values, stack, token, code)
                    .map(|()| drop(waiting.pop_front()))
            } else {
                actions.reduce::<false>((code - tables.first_arm) as usize, values, stack, token)
            };
            outcome.map_err(|stop| Error::stopped(stop, span))?;
            spare.span = span;
        }
    }
}
