//! Parsers that are given their tokens one at a time.

use super::Careful;
use crate::actions::{Actions, Stop};
use crate::diagnose::syntax_error;
use crate::probe::Verdict;
use crate::source::tokens::{Classify, Opened};
use crate::source::{Lexeme, Span};
use crate::tables::{Code, END, Tables};
use crate::{Error, ErrorKind, Terminal, TokenItem};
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

struct Engine<'a, G, A: Actions<G> + ?Sized, T> {
    parser: Careful<'a, G, A>,
    result: fn(&mut A::Values) -> T,
    /// Of the last token taken.
    end: usize,
    /// An action has failed.
    over: bool,
    /// The failure of an action that ran before the first token.
    early_failure: Option<Error<A::Error>>,
}

pub fn push_parser<'a, G, A, T, const U: bool>(
    tables: &'a Tables<'a>,
    actions: &'a mut A,
    start: Code,
    result: fn(&mut A::Values) -> T,
) -> PushParser<impl Push<Token = A::Token, Output = T, Error = A::Error>, U>
where
    A: Classify<G> + Actions<G, Payload = Option<A::Token>> + ?Sized,
{
    let mut parser = Careful::new(tables, actions, start);
    let early_failure = parser.run().err();
    let engine = Engine { parser, result, end: 0, over: early_failure.is_some(), early_failure };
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

impl<G, A: Actions<G> + ?Sized, T> Engine<'_, G, A, T> {
    fn allowed(&self) -> Vec<Terminal> {
        if self.over { Vec::new() } else { self.parser.expected() }
    }

    fn offer(
        &mut self,
        token: Lexeme<A::Payload>,
        fault: Option<ErrorKind<A::Error>>,
    ) -> Result<(), Error<A::Error>> {
        self.early_failure.take().map_or(Ok(()), Err)?;
        match if self.over { Verdict::Rejected } else { self.parser.judge(token.kind) } {
            Verdict::Rejected => {
                Err(syntax_error(self.parser.tables, &token, fault, self.allowed()))
            }
            Verdict::TooDeep => Err(Error::stopped(Stop::TooDeep, token.span)),
            Verdict::Viable | Verdict::Accepted => {
                // Set first, so that it also holds for a caller who catches an action's panic.
                (self.over, self.end) = (true, token.span.end);
                self.parser.take(token)?;
                self.over = false;
                Ok(())
            }
        }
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
        let mut fault = None;
        let token = token.into_lexeme::<G, A>(&mut fault);
        self.offer(token, fault)
    }

    fn expected(&self) -> Vec<Terminal> {
        self.allowed()
    }

    fn finish(mut self) -> Result<T, Error<A::Error>> {
        self.offer(Lexeme { span: Span::empty(self.end), ..Lexeme::blank(END) }, None)?;
        Ok((self.result)(&mut self.parser.values))
    }
}
