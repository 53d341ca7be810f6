//! What the grammar's actions check: targets, the name `_` in patterns, and escapes.

use super::ast::{Expr, ExprKind};
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mistake {
    NotAssignable,
    NotSingleTarget,
    NotDeletable,
    WildcardAsName,
    NonAsciiBytes,
    /// With the letter after the backslash.
    MalformedEscape(char),
}

impl Display for Mistake {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAssignable => f.write_str("this cannot be assigned to"),
            Self::NotSingleTarget => f.write_str("expected one name, attribute or subscript"),
            Self::NotDeletable => f.write_str("this cannot be deleted"),
            Self::WildcardAsName => f.write_str("`_` is no name in a pattern"),
            Self::NonAsciiBytes => f.write_str("bytes can only hold ASCII characters"),
            Self::MalformedEscape(letter) => write!(f, "a `\\{letter}` escape is malformed"),
        }
    }
}

impl std::error::Error for Mistake {}

type Checked<T> = Result<T, Mistake>;

/// What stands before `=` or `in`, or after `as`.
#[inline]
pub fn target(expr: Expr<'_>) -> Checked<Expr<'_>> {
    if is_assignable(&expr) { Ok(expr) } else { Err(Mistake::NotAssignable) }
}

/// What stands before `+=` or an annotation.
#[inline]
pub fn single_target(expr: Expr<'_>) -> Checked<Expr<'_>> {
    if is_single(&expr) { Ok(expr) } else { Err(Mistake::NotSingleTarget) }
}

/// What stands after `del`.
pub fn deleted(expr: Expr<'_>) -> Checked<Expr<'_>> {
    if is_deletable(&expr) { Ok(expr) } else { Err(Mistake::NotDeletable) }
}

fn is_single(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Name(_) | ExprKind::Attribute(_) | ExprKind::Subscript(_))
}

fn is_assignable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().all(is_assignable),
        ExprKind::Starred(inner) => is_assignable(inner),
        _ => is_single(expr),
    }
}

fn is_deletable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().all(is_deletable),
        _ => is_single(expr),
    }
}

/// A name that a pattern binds.
pub fn capture(name: &str) -> Checked<&str> {
    if name == "_" { Err(Mistake::WildcardAsName) } else { Ok(name) }
}

/// The value or the class of a pattern, which cannot begin with `_` either.
pub fn looked_up(expr: Expr<'_>) -> Checked<Expr<'_>> {
    let mut first = &expr;
    while let ExprKind::Attribute(attribute) = &first.kind {
        first = &attribute.value;
    }
    if first.kind == ExprKind::Name("_") { Err(Mistake::WildcardAsName) } else { Ok(expr) }
}

/// Whether a literal's prefix has this lower-case letter, in either case.
#[inline]
pub fn has_prefix(literal: &str, letter: u8) -> bool {
    let mut prefix = literal.bytes().take_while(u8::is_ascii_alphabetic);
    prefix.any(|byte| byte.to_ascii_lowercase() == letter)
}

pub fn string(literal: &str) -> Checked<&str> {
    escapes(literal, |letter, rest| match letter {
        'x' => hexadecimal(rest, 2).is_some(),
        'u' => hexadecimal(rest, 4).is_some(),
        'U' => hexadecimal(rest, 8).is_some_and(|code| code <= u32::from(char::MAX)),
        'N' => begins_with_character_name(rest),
        _ => true,
    })
}

pub fn bytes(literal: &str) -> Checked<&str> {
    if !literal.is_ascii() {
        return Err(Mistake::NonAsciiBytes);
    }
    escapes(literal, |letter, rest| letter != 'x' || hexadecimal(rest, 2).is_some())
}

/// Gives `is_right` the character after each backslash, and the text after that.
fn escapes(literal: &str, is_right: impl Fn(char, &str) -> bool) -> Checked<&str> {
    if has_prefix(literal, b'r') {
        return Ok(literal);
    }
    let mut rest = literal;
    while let Some((_, escape)) = rest.split_once('\\') {
        let mut characters = escape.chars();
        let letter = characters.next().expect("a literal ends with a quote");
        rest = characters.as_str();
        if !is_right(letter, rest) {
            return Err(Mistake::MalformedEscape(letter));
        }
    }
    Ok(literal)
}

/// The number that the first `length` characters spell.
fn hexadecimal(text: &str, length: usize) -> Option<u32> {
    text.get(..length)?.chars().try_fold(0, |number, digit| Some(number * 16 + digit.to_digit(16)?))
}

fn begins_with_character_name(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('{') else { return false };
    let after = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || " -".contains(c));
    after.len() < inside.len() && after.starts_with('}')
}
