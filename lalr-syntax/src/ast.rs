//! The syntax tree of a grammar. Rust code in it stays tokens, with their spans.

use crate::{Extent, Question, Ty};
use lalr_core::{Associativity, ConflictCounts, Power, Preference};
use proc_macro2::{Ident, Span, TokenStream};

#[derive(Default)]
pub struct Tree {
    pub options: Options,
    pub header: Option<Header>,
    pub error_type: Option<Ty>,
    /// The type of the user's own tokens, if there is a `tokens` block.
    pub token_type: Option<Ty>,
    pub tokens: Vec<Token>,
    pub pieces: Vec<Piece>,
    pub soft: Vec<Soft>,
    pub layout: Option<Layout>,
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    /// The options that its `#[cfg]`s mention, each once.
    pub questions: Vec<Question>,
    /// Each item or token that `#[cfg]` leaves out.
    pub left_out: Vec<Tree>,
    pub outline: Outline,
}

/// Where advice adds lines.
#[derive(Clone, Default)]
pub struct Outline {
    /// The grammar's first token.
    pub top: Option<Span>,
    /// The last token of the declarations that stand between the header and the next rule.
    pub before_rules: Option<Span>,
    /// From the first precedence line to the last, with their attributes and semicolons.
    pub levels: Option<Extent>,
}

#[derive(Default)]
pub struct Options {
    pub power: Power,
    /// Where `#![lookahead]` is.
    pub lookahead: Option<Extent>,
    pub conflicts: Option<(ConflictCounts, Extent)>,
    pub ignore_case: Option<Extent>,
    pub contextual: Option<Extent>,
    pub bytes: Option<Extent>,
    pub repair: bool,
    pub hints: bool,
    pub max_depth: Option<usize>,
    pub max_height: Option<usize>,
    pub lints: Lints,
}

pub struct Header {
    pub impl_token: Span,
    /// What is between the angle brackets after `impl`.
    pub parameters: TokenStream,
    /// Those of lifetimes with their `'`.
    pub parameter_names: Vec<String>,
    pub where_clause: TokenStream,
    pub self_type: TokenStream,
    /// The type's last path segment.
    pub name: String,
}

/// `#[allow(…)]` and its kin.
#[derive(Clone, Default)]
pub struct Lints {
    /// For the Rust code that they are on.
    pub attributes: TokenStream,
    /// Whether they silence our own warnings.
    pub quiet: bool,
}

/// A literal token's text, or a name without its `r#`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Literal(String),
    Name(String),
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Name(name) => f.write_str(name),
        }
    }
}

#[derive(Clone)]
pub struct Mention {
    pub key: Key,
    pub span: Span,
}

/// A `token` or `skip` line, an entry of the `tokens` block, or a name on the `layout` line.
pub struct Token {
    /// `None` for a skip.
    pub name: Option<Mention>,
    pub docs: TokenStream,
    pub label: Option<String>,
    pub insert: Option<Insert>,
    pub lints: Lints,
    pub definition: Definition,
}

#[derive(Clone)]
pub enum Insert {
    Text(String),
    Value(TokenStream),
}

#[derive(Clone)]
pub enum Definition {
    Regex(Regex),
    /// A token that `layout` makes.
    Layout,
    Variant {
        pattern: TokenStream,
        guard: Option<TokenStream>,
        value: Option<(Ty, TokenStream)>,
    },
    Broken,
}

#[derive(Clone)]
pub struct Regex {
    pub text: String,
    pub span: Span,
    /// `token` or `skip`.
    pub keyword: Span,
    pub priority: Option<(i64, Extent)>,
    pub scan: Option<TokenStream>,
    /// Where its `#[word]` is.
    pub word: Option<Extent>,
    /// False for a token of the type `()`.
    pub has_value: bool,
    pub action: Option<SkipAction>,
}

/// What follows the pattern of a `skip`, and the bindings before it.
#[derive(Clone)]
pub struct SkipAction {
    pub span_binding: Option<TokenStream>,
    pub text_binding: Option<TokenStream>,
    pub body: TokenStream,
}

/// A `pattern` line.
pub struct Piece {
    pub name: Mention,
    pub docs: TokenStream,
    pub lints: Lints,
    pub text: String,
    pub span: Span,
}

/// A `soft` line.
pub struct Soft {
    pub keywords: Vec<Mention>,
    pub name: Mention,
    /// With a `tokens` block.
    pub value: Option<TokenStream>,
    pub lints: Lints,
}

/// The `layout` line. Its names are among the tokens too.
pub struct Layout {
    pub newline: Mention,
    pub blocks: Option<(Mention, Mention)>,
    pub pairs: Vec<(Mention, Mention)>,
    pub extent: Extent,
}

/// A `#[skip(…)]` on a rule.
pub struct Skips {
    /// Whether it has `..`.
    pub has_usual: bool,
    pub tokens: Vec<Mention>,
    pub extent: Extent,
}

pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Mention>,
    pub extent: Extent,
    pub lints: Lints,
}

pub struct Rule {
    /// Present on entry points.
    pub visibility: Option<TokenStream>,
    pub docs: TokenStream,
    /// The word `rule`.
    pub keyword: Span,
    pub inline: bool,
    pub label: Option<String>,
    pub skips: Option<Skips>,
    pub lints: Lints,
    pub ident: Ident,
    pub name: String,
    pub parameters: Vec<String>,
    pub parameter_spans: Vec<Span>,
    pub ty: Option<Ty>,
    pub alternatives: Vec<Alternative>,
    /// The alternatives that `#[cfg]` leaves out.
    pub left_out: Vec<Alternative>,
}

pub struct Alternative {
    pub prec: Option<Mention>,
    pub prefer: Option<(Preference, Extent)>,
    pub lints: Lints,
    /// The pattern before `@`.
    pub span_binding: Option<TokenStream>,
    pub parts: Vec<Part>,
    pub action: Option<TokenStream>,
    /// Of its symbols, or of its `=>` if it has none.
    pub extent: Extent,
    /// Its tokens, if it could not be read.
    pub unread: TokenStream,
}

impl Alternative {
    /// Stands in for one that could not be read.
    pub(crate) fn broken(extent: Extent) -> Self {
        let parts = vec![Part { binding: None, symbol: Symbol { form: Form::Broken, extent } }];
        let lints = Lints::default();
        Self {
            prec: None,
            prefer: None,
            lints,
            span_binding: None,
            parts,
            action: None,
            extent,
            unread: TokenStream::new(),
        }
    }
}

pub struct Part {
    pub binding: Option<TokenStream>,
    pub symbol: Symbol,
}

pub struct Symbol {
    pub form: Form,
    pub extent: Extent,
}

impl Part {
    /// Its first token.
    pub(crate) fn start(&self) -> Span {
        let binding = self.binding.clone().and_then(|tokens| tokens.into_iter().next());
        binding.map_or(self.symbol.extent.first, |token| token.span())
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.symbol.form, Form::Mark)
    }
}

pub enum Form {
    Literal(String),
    Name(String, Vec<Symbol>),
    Repeat(Box<Symbol>, Repetition),
    /// One sequence, or a choice of several.
    Group(Vec<Vec<Part>>),
    /// `#[try]`, which is a part of its own before the symbol that it is written on.
    Mark,
    Broken,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repetition {
    Optional,
    Any,
    AtLeastOne,
}

impl Symbol {
    /// Visits this symbol and those inside it. The parser limits how deep they nest.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.form {
            Form::Literal(_) | Form::Mark | Form::Broken => {}
            Form::Name(_, arguments) => arguments.iter().for_each(|argument| argument.walk(visit)),
            Form::Repeat(inner, _) => inner.walk(visit),
            Form::Group(branches) => {
                branches.iter().flatten().for_each(|part| part.symbol.walk(visit))
            }
        }
    }
}

impl Rule {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Symbol)) {
        let parts = self.alternatives.iter().flat_map(|alternative| &alternative.parts);
        parts.for_each(|part| part.symbol.walk(visit));
    }
}
