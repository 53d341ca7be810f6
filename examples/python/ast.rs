//! The syntax tree of Python 3.11. Its names follow those of CPython's `ast` module.
//!
//! Names and literals are slices of the source, as they are written there. Anything large is
//! boxed, so that an expression takes 32 bytes and a statement 48.

use std::ops::Range;

/// A list without room to grow, which is smaller than a `Vec`.
pub type List<T> = Box<[T]>;
pub type Block<'src> = List<Stmt<'src>>;

/// Byte offsets into a text of less than 4 GiB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

/// A statement, an expression or a pattern. Parentheses that only group it are not in its span.
#[derive(Debug, PartialEq)]
pub struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

impl<Kind> Node<Kind> {
    #[inline]
    pub fn new(kind: Kind, span: Range<usize>) -> Self {
        Self { kind, span: span.into() }
    }
}

pub type Stmt<'src> = Node<StmtKind<'src>>;
pub type Expr<'src> = Node<ExprKind<'src>>;
pub type Pattern<'src> = Node<PatternKind<'src>>;

#[derive(Debug, PartialEq)]
pub enum StmtKind<'src> {
    Expr(Expr<'src>),
    Assign { targets: List<Expr<'src>>, value: Box<Expr<'src>> },
    AugAssign { target: Box<Expr<'src>>, op: BinaryOp, value: Box<Expr<'src>> },
    AnnAssign(Box<AnnAssign<'src>>),
    Return(Option<Expr<'src>>),
    Raise { exception: Option<Box<Expr<'src>>>, cause: Option<Box<Expr<'src>>> },
    Assert { test: Box<Expr<'src>>, message: Option<Box<Expr<'src>>> },
    Delete(List<Expr<'src>>),
    Pass,
    Break,
    Continue,
    Global(List<&'src str>),
    Nonlocal(List<&'src str>),
    Import(List<Alias<'src, DottedName<'src>>>),
    ImportFrom(Box<ImportFrom<'src>>),
    If { branches: List<Branch<'src>>, otherwise: Block<'src> },
    While(Box<While<'src>>),
    For(Box<For<'src>>),
    With(Box<With<'src>>),
    Try(Box<Try<'src>>),
    Match { subject: Box<Expr<'src>>, cases: List<Case<'src>> },
    FunctionDef(Box<FunctionDef<'src>>),
    ClassDef(Box<ClassDef<'src>>),
}

#[derive(Debug, PartialEq)]
pub struct AnnAssign<'src> {
    pub target: Expr<'src>,
    pub annotation: Expr<'src>,
    pub value: Option<Expr<'src>>,
}

pub type DottedName<'src> = List<&'src str>;

#[derive(Debug, PartialEq)]
pub struct Alias<'src, Name> {
    pub name: Name,
    pub alias: Option<&'src str>,
}

#[derive(Debug, PartialEq)]
pub struct ImportFrom<'src> {
    /// The number of dots before the module's name.
    pub level: usize,
    pub module: DottedName<'src>,
    /// `None` for `*`.
    pub names: Option<List<Alias<'src, &'src str>>>,
}

/// An `if` or an `elif`. They are kept side by side, so that a long chain is no deep tree.
#[derive(Debug, PartialEq)]
pub struct Branch<'src> {
    pub test: Expr<'src>,
    pub body: Block<'src>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct While<'src> {
    pub test: Expr<'src>,
    pub body: Block<'src>,
    pub otherwise: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub struct For<'src> {
    pub is_async: bool,
    pub target: Expr<'src>,
    pub iterable: Expr<'src>,
    pub body: Block<'src>,
    pub otherwise: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub struct With<'src> {
    pub is_async: bool,
    pub items: List<WithItem<'src>>,
    pub body: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub struct WithItem<'src> {
    pub manager: Expr<'src>,
    pub target: Option<Expr<'src>>,
}

#[derive(Debug, PartialEq)]
pub struct Try<'src> {
    pub body: Block<'src>,
    /// The handlers are written `except*`.
    pub is_star: bool,
    pub handlers: List<Handler<'src>>,
    pub otherwise: Block<'src>,
    pub finally: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub struct Handler<'src> {
    pub class: Option<Expr<'src>>,
    pub name: Option<&'src str>,
    pub body: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub struct Case<'src> {
    pub pattern: Pattern<'src>,
    pub guard: Option<Expr<'src>>,
    pub body: Block<'src>,
}

/// The span of a definition leaves out its decorators.
#[derive(Debug, PartialEq)]
pub struct FunctionDef<'src> {
    pub decorators: List<Expr<'src>>,
    pub is_async: bool,
    pub name: &'src str,
    pub parameters: List<Parameter<'src>>,
    pub returns: Option<Box<Expr<'src>>>,
    pub body: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub struct ClassDef<'src> {
    pub decorators: List<Expr<'src>>,
    pub name: &'src str,
    pub arguments: List<Argument<'src>>,
    pub body: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub struct Parameter<'src> {
    pub kind: ParameterKind,
    pub name: &'src str,
    pub annotation: Option<Box<Expr<'src>>>,
    pub default: Option<Box<Expr<'src>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParameterKind {
    PositionalOnly,
    Ordinary,
    /// `*args`
    VarPositional,
    KeywordOnly,
    /// `**kwargs`
    VarKeyword,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'src> {
    Name(&'src str),
    Singleton(Singleton),
    Ellipsis,
    Number(&'src str),
    /// With its prefix and quotes. It may be an f-string.
    String(&'src str),
    Bytes(&'src str),
    /// Two or more strings side by side.
    JoinedStrings(List<&'src str>),
    JoinedBytes(List<&'src str>),
    Tuple(List<Expr<'src>>),
    List(List<Expr<'src>>),
    Set(List<Expr<'src>>),
    Dict(List<DictItem<'src>>),
    Generator(Box<Comprehension<'src, Expr<'src>>>),
    ListComp(Box<Comprehension<'src, Expr<'src>>>),
    SetComp(Box<Comprehension<'src, Expr<'src>>>),
    DictComp(Box<Comprehension<'src, (Expr<'src>, Expr<'src>)>>),
    Attribute(Box<Attribute<'src>>),
    Subscript(Box<Subscript<'src>>),
    Slice(Box<Slice<'src>>),
    Call(Box<Call<'src>>),
    Await(Box<Expr<'src>>),
    Unary(UnaryOp, Box<Expr<'src>>),
    Binary(BinaryOp, Box<[Expr<'src>; 2]>),
    Compare(Box<Compare<'src>>),
    And(List<Expr<'src>>),
    Or(List<Expr<'src>>),
    Conditional(Box<Conditional<'src>>),
    Lambda(Box<Lambda<'src>>),
    Named {
        target: Box<Expr<'src>>,
        value: Box<Expr<'src>>,
    },
    Starred(Box<Expr<'src>>),
    Yield(Option<Box<Expr<'src>>>),
    YieldFrom(Box<Expr<'src>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Singleton {
    None,
    True,
    False,
}

#[derive(Debug, PartialEq)]
pub struct DictItem<'src> {
    /// `None` for `**value`.
    pub key: Option<Expr<'src>>,
    pub value: Expr<'src>,
}

#[derive(Debug, PartialEq)]
pub struct Comprehension<'src, Element> {
    pub element: Element,
    pub clauses: List<ForClause<'src>>,
}

#[derive(Debug, PartialEq)]
pub struct ForClause<'src> {
    pub is_async: bool,
    pub target: Expr<'src>,
    pub iterable: Expr<'src>,
    pub conditions: List<Expr<'src>>,
}

#[derive(Debug, PartialEq)]
pub struct Attribute<'src> {
    pub value: Expr<'src>,
    pub name: &'src str,
}

#[derive(Debug, PartialEq)]
pub struct Subscript<'src> {
    pub value: Expr<'src>,
    pub index: Expr<'src>,
}

#[derive(Debug, PartialEq)]
pub struct Slice<'src> {
    pub lower: Option<Expr<'src>>,
    pub upper: Option<Expr<'src>>,
    pub step: Option<Expr<'src>>,
}

#[derive(Debug, PartialEq)]
pub struct Call<'src> {
    pub function: Expr<'src>,
    pub arguments: List<Argument<'src>>,
}

#[derive(Debug, PartialEq)]
pub enum Argument<'src> {
    /// It may be starred.
    Positional(Expr<'src>),
    Keyword(&'src str, Box<Expr<'src>>),
    /// `**mapping`
    Mapping(Box<Expr<'src>>),
}

#[derive(Debug, PartialEq)]
pub struct Compare<'src> {
    pub first: Expr<'src>,
    pub rest: List<(CompareOp, Expr<'src>)>,
}

#[derive(Debug, PartialEq)]
pub struct Conditional<'src> {
    pub then: Expr<'src>,
    pub test: Expr<'src>,
    pub otherwise: Expr<'src>,
}

#[derive(Debug, PartialEq)]
pub struct Lambda<'src> {
    pub parameters: List<Parameter<'src>>,
    pub body: Expr<'src>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Not,
    Plus,
    Minus,
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    MatrixMultiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CompareOp {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
    Is,
    IsNot,
}

#[derive(Debug, PartialEq)]
pub enum PatternKind<'src> {
    Wildcard,
    Capture(&'src str),
    Singleton(Singleton),
    /// A number, a string or a dotted name.
    Value(Expr<'src>),
    Sequence(List<Pattern<'src>>),
    /// `None` for `*_`.
    Star(Option<&'src str>),
    Mapping {
        items: List<(Expr<'src>, Pattern<'src>)>,
        rest: Option<&'src str>,
    },
    Class(Box<ClassPattern<'src>>),
    Or(List<Pattern<'src>>),
    As(Box<Pattern<'src>>, &'src str),
}

#[derive(Debug, PartialEq)]
pub struct ClassPattern<'src> {
    pub class: Expr<'src>,
    pub positional: List<Pattern<'src>>,
    pub keywords: List<(&'src str, Pattern<'src>)>,
}
