//! Parsers that are given their tokens one at a time.

use crate::actions::Actions;
use crate::ahead::{Ahead, syntax_error};
use crate::driver::{Halt, Parser, run};
use crate::error::Stop;
use crate::lookout::Mistake;
use crate::probe::{Probe, Prober};
use crate::source::items::{Classify, Opened};
use crate::source::tokens::{Buffer, Pushed};
use crate::source::{Source, Token};
use crate::stack::Stack;
use crate::tables::{Code, Tables};
use crate::{Error, Terminal, TokenItem};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

/// A parser that you feed, made by a generated `_push` method.
///
/// To name one, write `PushParser<impl Push<Token = …, Output = …, Error = …>>`, or be generic over
/// a `P: Push`. `UNIT_CONVERTS` is as in [`TokenItem`].
#[must_use = "a push parser gives its value in `finish`"]
pub struct PushParser<P, const UNIT_CONVERTS: bool = false> {
    engine: P,
    count: usize,
}

/// The grammar behind a [`PushParser`], for naming one in a signature. The trait is sealed.
pub trait Push {
    /// The type of the `tokens` block.
    type Token;
    /// The type of the rule.
    type Output;
    /// The grammar's `type Error`.
    type Error;

    #[doc(hidden)]
    fn push(&mut self, token: Opened<Self::Token, Self::Error>) -> Result<(), Error<Self::Error>>;
    #[doc(hidden)]
    fn expected(&self) -> Vec<Terminal>;
    #[doc(hidden)]
    fn finish(self) -> Result<Self::Output, Error<Self::Error>>;
}

impl<P: Push, const UNIT_CONVERTS: bool> PushParser<P, UNIT_CONVERTS> {
    /// Gives the parser one more token, in any form of [`TokenItem`].
    ///
    /// # Errors
    ///
    /// A token that cannot come next is rejected, and the parser stays as it was. If an action
    /// fails, the parse is over: every later token is rejected, and nothing is expected.
    pub fn push<Form>(
        &mut self,
        token: impl TokenItem<P::Token, P::Error, Form, UNIT_CONVERTS>,
    ) -> Result<(), Error<P::Error>> {
        self.engine.push(TokenItem::open(token, self.count))?;
        self.count += 1;
        Ok(())
    }

    /// Exactly the tokens that may come next; [`Terminal::End`] if `finish` may.
    pub fn expected(&self) -> Vec<Terminal> {
        self.engine.expected()
    }

    /// Ends the input.
    ///
    /// # Errors
    ///
    /// If the tokens so far are no sentence, or an action fails.
    pub fn finish(self) -> Result<P::Output, Error<P::Error>> {
        self.engine.finish()
    }
}

struct Engine<'a, G, A: Classify<G> + Actions<G> + ?Sized, T> {
    tables: &'a Tables<'a>,
    actions: &'a mut A,
    values: A::ValueStacks,
    stack: Stack,
    ahead: Ahead,
    source: Buffer<Pushed<A::Token>, A::Error>,
    result: fn(&mut A::ValueStacks) -> T,
    /// An action has failed.
    over: bool,
    /// The failure of an action that ran before the first token.
    early_failure: Option<Error<A::Error>>,
}

pub fn push_parser<'a, G, A, T, const U: bool>(
    tables: &'a Tables<'a>,
    actions: &'a mut A,
    start: Code,
    result: fn(&mut A::ValueStacks) -> T,
) -> PushParser<impl Push<Token = A::Token, Output = T, Error = A::Error>, U>
where
    A: Classify<G> + Actions<G, Payload = Option<A::Token>> + ?Sized,
{
    let mut engine = Engine {
        tables,
        actions,
        values: A::new_values(),
        stack: Stack::new(tables, start),
        ahead: Ahead::default(),
        source: Buffer::empty(),
        result,
        over: false,
        early_failure: None,
    };
    engine.early_failure = engine.run().err();
    PushParser { engine, count: 0 }
}

/// Stands in for the parser of a grammar that does not compile.
pub fn broken_push_parser<Token, T, E, const U: bool>() -> PushParser<Broken<Token, T, E>, U> {
    crate::actions::out_of_step()
}

pub struct Broken<Token, T, E>(Infallible, PhantomData<fn(Token, T, E)>);

impl<Token, T, E> Push for Broken<Token, T, E> {
    type Token = Token;
    type Output = T;
    type Error = E;

    fn push(&mut self, _: Opened<Token, E>) -> Result<(), Error<E>> {
        match self.0 {}
    }

    fn expected(&self) -> Vec<Terminal> {
        match self.0 {}
    }

    fn finish(self) -> Result<T, Error<E>> {
        match self.0 {}
    }
}

impl<G, A, T> Engine<'_, G, A, T>
where
    A: Classify<G> + Actions<G, Payload = Option<A::Token>> + ?Sized,
{
    /// Gives the parser a token, or the end for `None`.
    fn offer(&mut self, item: Option<Opened<A::Token, A::Error>>) -> Result<(), Error<A::Error>> {
        self.early_failure.take().map_or(Ok(()), Err)?;
        let token = self.source.push::<G, A>(item);
        if self.over {
            return Err(self.reject(Mistake::hopeless(token)));
        }
        if let Some(blamed) = self.overflow(token) {
            self.source.unpush();
            return Err(Error::stopped(Stop::TooDeep, blamed.span));
        }
        self.run()
    }

    /// Where the stack would get too deep: at the token, or at one that waits for it to decide.
    /// Finding that out first keeps the parser usable.
    fn overflow(&mut self, token: Token) -> Option<Token> {
        let Self { tables, stack, ahead, .. } = self;
        // Between two tokens, no state is pushed twice.
        let most_pushes = (tables.first_arm as usize + 1) * tables.lookahead;
        if stack.below().len() + most_pushes < tables.max_depth || tables.marks.is_some() {
            return None;
        }
        let (lookout, window) = ahead.parts();
        lookout.refresh(stack);
        let mut probe = Probe::of(stack, window.iter().map(|token| token.kind));
        let mut prober = Prober { tables, floor: stack.below(), memory: &mut lookout.memory };
        prober.find_way(probe, token.kind, |_| true)?;
        probe.waiting.push(token.kind);
        prober.memory.peak = 0;
        let mut advanced = probe;
        prober.advance(&mut advanced);
        let is_too_deep = prober.memory.peak > tables.max_depth;
        is_too_deep.then(|| *window.get(prober.token_at_overflow(probe)).unwrap_or(&token))
    }

    /// Goes as far as the tokens so far allow.
    #[inline(never)]
    fn run(&mut self) -> Result<(), Error<A::Error>> {
        // Set first, so that it also holds for a caller who catches an action's panic.
        self.over = true;
        let Self { tables, actions, values, stack, ahead, source, .. } = self;
        let halt =
            run(Parser { tables, actions: *actions, values, stack, ahead, source }, true, None);
        let outcome = match halt {
            Halt::Accepted | Halt::Starved => Ok(()),
            Halt::Stuck => Err(ahead.mistake(tables, stack, source.cursor())),
            Halt::Stopped { stop, hand, .. } => return Err(Error::stopped(stop, hand.span)),
            Halt::Overwhelmed(span) => return Err(Error::stopped(Stop::TooDeep, span)),
            Halt::Rejected(_) => unreachable!("the checked driver takes only viable tokens"),
        };
        actions.probed(ahead.take_steps());
        self.over = false;
        outcome.map_err(|mistake| self.reject(mistake))
    }

    /// The error for the token that was pushed last, which is then forgotten.
    fn reject(&mut self, mistake: Mistake) -> Error<A::Error> {
        let error = syntax_error(self.tables, &mut self.source, mistake);
        self.source.unpush();
        error
    }
}

impl<G, A, T> Push for Engine<'_, G, A, T>
where
    A: Classify<G> + Actions<G, Payload = Option<A::Token>> + ?Sized,
{
    type Token = A::Token;
    type Output = T;
    type Error = A::Error;

    fn push(&mut self, token: Opened<A::Token, A::Error>) -> Result<(), Error<A::Error>> {
        self.offer(Some(token))
    }

    fn expected(&self) -> Vec<Terminal> {
        if self.over { Vec::new() } else { self.ahead.expected(self.tables, &self.stack) }
    }

    fn finish(mut self) -> Result<T, Error<A::Error>> {
        self.offer(None)?;
        Ok((self.result)(&mut self.values))
    }
}
