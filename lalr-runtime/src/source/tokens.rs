//! The user's own lexer as a source of tokens: pulled from an iterator, or pushed one by one.

use super::items::{Classify, Opened, TokenItem};
use super::{Cursor, Found, Lexeme, Position, Request, Source, Token};
use crate::error::Fault;
use crate::span::Span;
use crate::tables::{Context, END};
use alloc::collections::VecDeque;
use core::marker::PhantomData;

/// Where a source of the user's tokens gets more.
pub trait Supply<E> {
    type Token;
    const STARVES: bool;

    /// The token with this number, after one that ended at `end`. A lexer error goes into `fault`.
    fn pull(
        &mut self,
        number: usize,
        end: usize,
        fault: &mut Option<Fault<E>>,
    ) -> Option<Lexeme<Option<Self::Token>>>;
}

pub struct Pulled<G, C: ?Sized, I, Form, const U: bool> {
    /// `None` once it has ended: it need not be fused.
    items: Option<I>,
    types: PhantomData<fn(G, PhantomData<C>, Form)>,
}

impl<G, C, I, E, Form, const U: bool> Supply<E> for Pulled<G, C, I, Form, U>
where
    C: Classify<G> + ?Sized,
    I: Iterator<Item: TokenItem<C::Token, E, Form, U>>,
{
    type Token = C::Token;
    const STARVES: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(
        &mut self,
        number: usize,
        end: usize,
        fault: &mut Option<Fault<E>>,
    ) -> Option<Lexeme<Option<C::Token>>> {
        let Some(item) = self.items.as_mut().and_then(Iterator::next) else {
            self.items = None;
            return Some(Lexeme { kind: END, span: Span::empty(end), payload: None });
        };
        Some(TokenItem::open(item, number).into_lexeme::<G, C>(fault))
    }
}

/// No tokens but those that are pushed.
pub struct Pushed<T>(PhantomData<fn() -> T>);

impl<T, E> Supply<E> for Pushed<T> {
    type Token = T;
    const STARVES: bool = true;

    fn pull(&mut self, _: usize, _: usize, _: &mut Option<Fault<E>>) -> Option<Lexeme<Option<T>>> {
        None
    }
}

/// A token that the lexer has given, and the parser has not opened.
struct Buffered<T, E> {
    lexeme: Lexeme<Option<T>>,
    fault: Option<Fault<E>>,
    /// The end of the token before it.
    previous_end: usize,
}

/// The tokens of a [`Supply`]. A position is a token's number, and so is its slot.
pub struct Buffer<S: Supply<E>, E> {
    supply: S,
    /// The last of the tokens that were pulled.
    ahead: VecDeque<Buffered<S::Token, E>>,
    pulled: usize,
    /// The end of the last token that was pulled.
    end: usize,
    /// The parser's position is this many tokens before `pulled`.
    unread: usize,
    /// Of the token in the driver's hand: its fault, and the end of the one before it.
    fault: Option<Fault<E>>,
    previous_end: usize,
    is_invented: bool,
}

pub type Tokens<G, C, I, E, Form, const U: bool> = Buffer<Pulled<G, C, I, Form, U>, E>;

impl<G, C, I, E, Form, const U: bool> Tokens<G, C, I, E, Form, U>
where
    C: Classify<G> + ?Sized,
    I: Iterator<Item: TokenItem<C::Token, E, Form, U>>,
{
    #[inline]
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self::of(Pulled { items: Some(items.into_iter()), types: PhantomData })
    }
}

impl<T, E> Buffer<Pushed<T>, E> {
    pub(crate) fn empty() -> Self {
        Self::of(Pushed(PhantomData))
    }

    /// Adds a token, or the end for `None`.
    pub(crate) fn push<G, C: Classify<G, Token = T> + ?Sized>(
        &mut self,
        item: Option<Opened<T, E>>,
    ) -> Token {
        let mut fault = None;
        let lexeme = match item {
            Some(item) => item.into_lexeme::<G, C>(&mut fault),
            None => Lexeme { kind: END, span: Span::empty(self.end), payload: None },
        };
        let token = Token { kind: lexeme.kind, span: lexeme.span, slot: Some(self.pulled) };
        self.append(lexeme, fault);
        token
    }

    /// Forgets the token that was pushed last, and was not taken.
    pub(crate) fn unpush(&mut self) {
        if let Some(last) = self.ahead.pop_back() {
            self.pulled -= 1;
            self.unread -= 1;
            self.end = last.previous_end;
        }
    }
}

impl<S: Supply<E>, E> Buffer<S, E> {
    #[inline]
    fn of(supply: S) -> Self {
        Self {
            supply,
            ahead: VecDeque::new(),
            pulled: 0,
            end: 0,
            unread: 0,
            fault: None,
            previous_end: 0,
            is_invented: false,
        }
    }

    fn append(&mut self, lexeme: Lexeme<Option<S::Token>>, fault: Option<Fault<E>>) {
        let previous_end = core::mem::replace(&mut self.end, lexeme.span.end);
        self.ahead.push_back(Buffered { lexeme, fault, previous_end });
        self.pulled += 1;
        self.unread += 1;
    }

    /// The number of the first token that is kept.
    fn first(&self) -> usize {
        self.pulled - self.ahead.len()
    }

    /// Takes a token out of the buffer, and drops those before it.
    fn remove(&mut self, number: usize) -> Lexeme<Option<S::Token>> {
        while self.first() < number {
            self.ahead.pop_front();
        }
        let buffered = self.ahead.pop_front().expect("the token was read and not yet opened");
        self.fault = buffered.fault;
        self.previous_end = buffered.previous_end;
        self.is_invented = false;
        buffered.lexeme
    }
}

impl<S: Supply<E>, E> Cursor for Buffer<S, E> {
    fn guess(&mut self, at: Position, _: Context) -> Option<Found> {
        while self.pulled <= at.offset {
            let mut fault = None;
            let lexeme = self.supply.pull(self.pulled, self.end, &mut fault)?;
            self.append(lexeme, fault);
        }
        let Lexeme { kind, span, .. } = self.ahead[at.offset - self.first()].lexeme;
        Some(Found::new(Token { kind, span, slot: Some(at.offset) }, Position::at(at.offset + 1)))
    }

    fn end_before(&self, at: Position) -> usize {
        self.ahead.get(at.offset - self.first()).map_or(self.end, |next| next.previous_end)
    }
}

impl<S: Supply<E>, E> Source<E> for Buffer<S, E> {
    type Payload = Option<S::Token>;
    const REWINDS: bool = false;
    const STARVES: bool = S::STARVES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, request: Request) -> Lexeme<Self::Payload> {
        if request.reads_ahead {
            if self.unread > 0 {
                let number = self.pulled - self.unread;
                self.unread -= 1;
                return self.remove(number);
            }
            // What is left was deleted by a repair, or skipped by recovery.
            if !self.ahead.is_empty() {
                self.ahead.clear();
            }
            self.previous_end = self.end;
            self.is_invented = false;
        }
        let lexeme = self.supply.pull(self.pulled, self.end, &mut self.fault);
        let lexeme = lexeme.expect("the driver does not ask a source that is starved");
        self.pulled += 1;
        self.end = lexeme.span.end;
        lexeme
    }

    #[inline]
    fn is_starved(&self) -> bool {
        S::STARVES && self.unread == 0
    }

    #[inline]
    fn position(&self) -> Position {
        Position::at(self.pulled - self.unread)
    }

    #[inline]
    fn seek(&mut self, position: Position) {
        self.unread = self.pulled - position.offset;
    }

    #[inline]
    fn put_back(&mut self, lexeme: Lexeme<Self::Payload>, before: Position) {
        self.close(lexeme);
        self.seek(before);
    }

    #[inline]
    fn cursor(&mut self) -> &mut dyn Cursor {
        self
    }

    fn open(&mut self, token: Token, _: &'static str) -> Lexeme<Self::Payload> {
        let Some(number) = token.slot else {
            self.is_invented = true;
            return Lexeme { kind: token.kind, span: token.span, payload: None };
        };
        self.remove(number)
    }

    fn close(&mut self, lexeme: Lexeme<Self::Payload>) -> Token {
        let Lexeme { kind, span, .. } = lexeme;
        if self.is_invented {
            return Token::invented(kind, span);
        }
        let fault = self.fault.take();
        self.ahead.push_front(Buffered { lexeme, fault, previous_end: self.previous_end });
        Token { kind, span, slot: Some(self.first()) }
    }

    fn fault(&mut self, token: &Token) -> Option<Fault<E>> {
        let index = token.slot? - self.first();
        self.ahead[index].fault.take()
    }
}
