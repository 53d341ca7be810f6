//! The syntax tree of Lua 5.4.

use std::borrow::Cow;
use std::ops::Range;

pub type Span = Range<usize>;

/// A place in the list of a chunk's expressions. They are not boxed inside each other, because a
/// sum of a million terms would then be a tree too deep to drop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExprId(pub usize);

#[derive(Debug, Default, PartialEq)]
pub struct Exprs<'src>(pub Vec<(Expr<'src>, Span)>);

impl<'src> Exprs<'src> {
    #[inline]
    pub fn add(&mut self, expr: Expr<'src>, span: Span) -> ExprId {
        self.0.push((expr, span));
        ExprId(self.0.len() - 1)
    }
}

#[derive(Debug, PartialEq)]
pub struct Block<'src> {
    pub statements: Vec<(Statement<'src>, Span)>,
    pub returns: Option<Vec<ExprId>>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'src> {
    Empty,
    /// Text that was skipped, since no repair was found for it.
    Invalid,
    Assign {
        targets: Vec<ExprId>,
        values: Vec<ExprId>,
    },
    Call(ExprId),
    Label(&'src str),
    Break,
    Goto(&'src str),
    Do(Block<'src>),
    While {
        condition: ExprId,
        body: Block<'src>,
    },
    Repeat {
        body: Block<'src>,
        condition: ExprId,
    },
    If {
        branches: Vec<(ExprId, Block<'src>)>,
        otherwise: Option<Block<'src>>,
    },
    NumericFor {
        name: &'src str,
        from: ExprId,
        to: ExprId,
        step: Option<ExprId>,
        body: Block<'src>,
    },
    GenericFor {
        names: Vec<&'src str>,
        values: Vec<ExprId>,
        body: Block<'src>,
    },
    Function {
        path: Vec<&'src str>,
        method: Option<&'src str>,
        function: Box<Function<'src>>,
    },
    LocalFunction {
        name: &'src str,
        function: Box<Function<'src>>,
    },
    /// Each name with its attribute, such as `const`.
    Local {
        names: Vec<(&'src str, Option<&'src str>)>,
        values: Vec<ExprId>,
    },
}

#[derive(Debug, PartialEq)]
pub struct Function<'src> {
    pub parameters: Vec<&'src str>,
    pub variadic: bool,
    pub body: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'src> {
    Nil,
    Boolean(bool),
    Number(&'src str),
    String(Cow<'src, [u8]>),
    Varargs,
    Function(Box<Function<'src>>),
    Table(Vec<Field<'src>>),
    Name(&'src str),
    Index {
        table: ExprId,
        key: ExprId,
    },
    Member {
        table: ExprId,
        name: &'src str,
    },
    Call {
        callee: ExprId,
        method: Option<&'src str>,
        arguments: Vec<ExprId>,
    },
    /// Parentheses matter: they cut a call's results down to one.
    Parenthesised(ExprId),
    Unary(UnaryOp, ExprId),
    Binary(ExprId, BinaryOp, ExprId),
}

#[derive(Debug, PartialEq)]
pub enum Field<'src> {
    Keyed(ExprId, ExprId),
    Named(&'src str, ExprId),
    Positional(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Not,
    Length,
    Negate,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
