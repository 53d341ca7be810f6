//! The syntax tree of a template.

use std::ops::Range;

#[derive(Debug)]
pub enum Node<'src> {
    Text(&'src str),
    /// `{{ … }}` in text, or `${ … }` in a string.
    Output(Expr<'src>),
    If {
        branches: Vec<(Expr<'src>, Vec<Node<'src>>)>,
        otherwise: Vec<Node<'src>>,
    },
    For {
        name: &'src str,
        list: Expr<'src>,
        body: Vec<Node<'src>>,
    },
}

#[derive(Debug)]
pub struct Expr<'src> {
    pub kind: Box<ExprKind<'src>>,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub enum ExprKind<'src> {
    Boolean(bool),
    Number(i64),
    /// A string is a small template itself.
    String(Vec<Node<'src>>),
    List(Vec<Expr<'src>>),
    Variable(&'src str),
    Not(Expr<'src>),
    Binary(Expr<'src>, Operator, Expr<'src>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
}
