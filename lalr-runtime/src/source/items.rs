//! The forms in which the user's own lexer may give its tokens.

use super::Lexeme;
use crate::error::Fault;
use crate::span::Span;
use crate::tables::Kind;
use core::marker::PhantomData;
use core::ops::Range;

/// What a lexer may yield to a grammar with tokens `T` and error type `E`:
///
/// | item | span | a lexer error becomes |
/// |---|---|---|
/// | `T` | the token's index | |
/// | `(T, Range<usize>)` | as given | |
/// | `(Result<T, ()>, Range<usize>)` | as given | [`InvalidText`](crate::ErrorKind::InvalidText) |
/// | `(Result<T, X>, Range<usize>)` where `X: Into<E>` | as given | [`User`](crate::ErrorKind::User) |
///
/// If `E` is `From<()>`, which `UNIT_CONVERTS` says, the last row takes the place of the third.
/// `Form` tells the rows apart and is inferred. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this parser cannot read `{Self}`",
    note = "a lexer yields `{T}`, `({T}, Range<usize>)` or `(Result<{T}, X>, Range<usize>)`",
    note = "`X` must be `()`, or convert into the grammar's `type Error`"
)]
pub trait TokenItem<T, E, Form, const UNIT_CONVERTS: bool>: Sized {
    // Not a method, which every type would get wherever the trait is imported.
    #[doc(hidden)]
    fn open(item: Self, index: usize) -> Opened<T, E>;
}

/// Cannot be named outside, which seals the trait.
pub struct Opened<T, E>(Result<T, Fault<E>>, Range<usize>);

pub enum Bare {}
pub enum Spanned {}
pub enum UnitError {}
pub enum OwnError {}

impl<T, E, const U: bool> TokenItem<T, E, Bare, U> for T {
    #[inline]
    fn open(item: Self, index: usize) -> Opened<T, E> {
        Opened(Ok(item), index..index + 1)
    }
}

impl<T, E, const U: bool> TokenItem<T, E, Spanned, U> for (T, Range<usize>) {
    #[inline]
    fn open(item: Self, _: usize) -> Opened<T, E> {
        Opened(Ok(item.0), item.1)
    }
}

impl<T, E> TokenItem<T, E, UnitError, false> for (Result<T, ()>, Range<usize>) {
    #[inline]
    fn open(item: Self, _: usize) -> Opened<T, E> {
        Opened(item.0.map_err(|()| Fault::InvalidText), item.1)
    }
}

impl<T, E, X: Into<E>, const U: bool> TokenItem<T, E, OwnError, U>
    for (Result<T, X>, Range<usize>)
{
    #[inline]
    fn open(item: Self, _: usize) -> Opened<T, E> {
        Opened(item.0.map_err(|error| Fault::User(error.into())), item.1)
    }
}

/// `FromUnit::<E>::HOLDS` is whether `E: From<()>`, given that [`NotFromUnit`] is in scope: an
/// inherent constant hides a trait's, but only where its bounds are met.
pub struct FromUnit<E>(PhantomData<E>);

impl<E: From<()>> FromUnit<E> {
    pub const HOLDS: bool = true;
}

pub trait NotFromUnit {
    const HOLDS: bool = false;
}

impl<E> NotFromUnit for FromUnit<E> {}

/// Implemented on the user's type, for each of its grammars `G` that has a `tokens` block.
pub trait Classify<G> {
    type Token;
    const FOREIGN: Kind;

    fn kind(token: &Self::Token) -> Kind;
}

impl<T, E> Opened<T, E> {
    /// Keeps a lexer error in `fault`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn into_lexeme<G, C: Classify<G, Token = T> + ?Sized>(
        self,
        fault: &mut Option<Fault<E>>,
    ) -> Lexeme<Option<T>> {
        let span = Span { start: self.1.start, end: self.1.end };
        match self.0 {
            Ok(token) => Lexeme { kind: C::kind(&token), span, payload: Some(token) },
            Err(error) => {
                *fault = Some(error);
                Lexeme { kind: C::FOREIGN, span, payload: None }
            }
        }
    }
}
