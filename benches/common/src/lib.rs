//! What every peer shares: the value types, the entry points and the inputs.

pub mod inputs;
pub mod lua;

/// A JSON value. Strings are validated but not unescaped, and exclude their quotes.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Num(&'a str),
    Str(&'a str),
    Arr(Vec<Value<'a>>),
    Obj(Vec<Member<'a>>),
}

pub type Member<'a> = (&'a str, Value<'a>);

/// An expression parser that is already constructed.
pub type Reused = Box<dyn FnMut(&'static str) -> Option<i64>>;

/// One contestant. Each parser returns `None` for invalid input.
#[derive(Clone, Copy)]
pub struct Peer {
    pub name: &'static str,
    /// Constructs a parser and parses one RFC 8259 document.
    pub json: fn(&'static str) -> Option<Value<'static>>,
    /// Constructs a parser and [`mix`]es the values of zero or more `expression ;`,
    /// starting from 0. Loosest first: `|`, `&`, `+ -`, `*`, unary `-`.
    pub expr: fn(&str) -> Option<i64>,
    /// Like `expr`, with whatever the peer can keep between calls built up front.
    pub expr_reused: fn() -> Reused,
    /// Parses a Lua chunk into the tree of the Lua example, if the peer has a grammar for that.
    pub lua: Option<fn(&'static str) -> Option<lua::Chunk<'static>>>,
}

/// A real language, which each contestant parses into a tree of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Toml,
    Python,
}

/// A contestant for one such language.
#[derive(Clone, Copy)]
pub struct Specialist {
    pub name: &'static str,
    pub language: Language,
    pub parse: fn(&'static str) -> Option<Tree>,
}

/// Any contestant's tree.
pub type Tree = Box<dyn std::any::Any>;

pub fn tree(value: impl std::any::Any) -> Tree {
    Box::new(value)
}

/// Folds the value of one more statement into the checksum.
#[inline]
pub fn mix(sum: i64, value: i64) -> i64 {
    sum.wrapping_mul(31).wrapping_add(value)
}

/// The wrapping value of a run of ASCII digits.
#[inline]
pub fn int(digits: impl AsRef<[u8]>) -> i64 {
    let step = |n: i64, d: &u8| n.wrapping_mul(10).wrapping_add(i64::from(d - b'0'));
    digits.as_ref().iter().fold(0, step)
}

/// A string token without its quotes.
#[inline]
pub fn unquote(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// Appends to a list. Every peer grows its lists from empty, so that all allocate alike.
#[inline]
pub fn push<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
