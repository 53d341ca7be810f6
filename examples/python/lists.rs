//! Puts together the lists that the grammar reads in parts.

use super::ast::{Block, List, Parameter, ParameterKind, Stmt};

/// A compound statement, or the simple statements of one line. The last is kept apart so that the
/// usual line, which has no other, allocates nothing.
pub struct Line<'src> {
    pub earlier: Vec<Stmt<'src>>,
    pub last: Stmt<'src>,
}

pub fn block<'src>(
    lines: impl AsRef<[Line<'src>]> + IntoIterator<Item = Line<'src>>,
) -> Block<'src> {
    let count = lines.as_ref().iter().map(|line| line.earlier.len() + 1).sum();
    let mut statements = Vec::with_capacity(count);
    for line in lines {
        statements.extend(line.earlier);
        statements.push(line.last);
    }
    statements.into()
}

#[inline]
pub fn prepend<T>(first: T, rest: Vec<T>) -> List<T> {
    let mut all = Vec::with_capacity(1 + rest.len());
    all.push(first);
    all.extend(rest);
    all.into()
}

#[inline]
pub fn join<T>(mut first: Vec<T>, rest: Option<Vec<T>>) -> Vec<T> {
    if let Some(mut rest) = rest {
        first.append(&mut rest);
    }
    first
}

/// The parameters that turned out to stand before a `/`.
pub fn positional_only(mut parameters: Vec<Parameter<'_>>) -> Vec<Parameter<'_>> {
    for parameter in &mut parameters {
        parameter.kind = ParameterKind::PositionalOnly;
    }
    parameters
}
