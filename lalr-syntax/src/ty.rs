//! Rust types, as far as a macro can know them: by their spelling. Emitted code has the runtime
//! in scope as `__lalr`.

use crate::parse::is_punct;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::rc::Rc;

/// Groups any deeper are in an expression or a macro's arguments, and are left as they are.
const MAX_DEPTH: usize = 128;
const FUNCTIONS: [&str; 7] =
    ["fn", "Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"];

/// Two types are equal if they are spelt alike. Values of equal types share a stack.
#[derive(Clone)]
pub struct Ty(Rc<Spelling>);

struct Spelling {
    tokens: TokenStream,
    text: String,
    /// False if it is, or contains, the type of something broken.
    known: bool,
}

impl Ty {
    /// A type that the user wrote. Lifetimes left out of it are the input's.
    pub(crate) fn written(tokens: TokenStream) -> Self {
        Self::new(with_lifetimes(tokens, 0), &[])
    }

    fn new(tokens: TokenStream, parts: &[&Self]) -> Self {
        let known = parts.iter().all(|part| part.is_known());
        Self(Rc::new(Spelling { text: tokens.to_string(), tokens, known }))
    }

    pub(crate) fn unknown() -> Self {
        Self(Rc::new(Spelling { tokens: quote!(()), text: "_".into(), known: false }))
    }

    pub(crate) fn unit() -> Self {
        Self::new(quote!(()), &[])
    }

    /// The same, for rustc to point at `place` when a value is not of this type.
    pub(crate) fn unit_at(place: Span) -> Self {
        Self::new(quote::quote_spanned!(Span::call_site().located_at(place)=> ()), &[])
    }

    /// The value of a token of the built-in lexer.
    pub(crate) fn text(bytes: bool) -> Self {
        Self::new(if bytes { quote!(&'src [__lalr::u8]) } else { quote!(&'src __lalr::str) }, &[])
    }

    pub(crate) fn range() -> Self {
        Self::new(quote!(__lalr::Range<__lalr::usize>), &[])
    }

    /// Whether it is the `Vec` of a repetition. One that the user wrote may be another type.
    pub fn is_list(&self) -> bool {
        let mut tokens = self.0.tokens.clone().into_iter();
        let is_name = |token, name| matches!(token, Some(TokenTree::Ident(own)) if own == name);
        is_name(tokens.next(), "__lalr") && is_name(tokens.nth(2), "Vec")
    }

    pub(crate) fn option(&self) -> Self {
        Self::new(quote!(__lalr::Option<#self>), &[self])
    }

    pub(crate) fn list(&self) -> Self {
        Self::new(quote!(__lalr::Vec<#self>), &[self])
    }

    /// One type is itself.
    pub(crate) fn tuple(types: &[&Self]) -> Self {
        match types {
            [only] => (*only).clone(),
            _ => Self::new(quote!((#(#types),*)), types),
        }
    }

    /// A tuple, even of one type.
    pub(crate) fn record(types: &[Self]) -> Self {
        Self::new(quote!((#(#types,)*)), &types.iter().collect::<Vec<_>>())
    }

    /// The type that has these variants, in the form that [`crate::Variant`] describes.
    pub(crate) fn sum(variants: &[Self]) -> Self {
        if let [only] = variants {
            return only.clone();
        }
        let (low, high) = variants.split_at(variants.len() / 2);
        let [low, high] = [low, high].map(Self::sum);
        Self::new(quote!(__lalr::Result<#low, #high>), &[&low, &high])
    }

    pub(crate) fn error_span() -> Self {
        Self::new(quote!(__lalr::Span), &[])
    }

    /// With the types of a rule's arguments in place of its parameters.
    pub(crate) fn substituted(&self, parameters: &[String], arguments: &[&Self]) -> Self {
        match parameters {
            _ if !self.is_known() => self.clone(),
            [] => self.clone(),
            _ => Self::new(substitute(self.0.tokens.clone(), parameters, arguments, 0), arguments),
        }
    }

    pub fn is_unit(&self) -> bool {
        self.0.text == "()"
    }

    pub fn is_known(&self) -> bool {
        self.0.known
    }

    pub(crate) fn key(&self) -> &str {
        &self.0.text
    }
}

impl PartialEq for Ty {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl ToTokens for Ty {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.tokens.to_tokens(tokens);
    }
}

fn regroup(group: &Group, inside: TokenStream) -> Group {
    let mut new = Group::new(group.delimiter(), inside);
    new.set_span(group.span());
    new
}

fn substitute(
    tokens: TokenStream,
    parameters: &[String],
    arguments: &[&Ty],
    depth: usize,
) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut out = TokenStream::new();
    for (position, token) in tokens.iter().enumerate() {
        let follows = |puncts| tokens[..position].last().is_some_and(|t| is_punct(t, puncts));
        let precedes = |puncts| tokens.get(position + 1).is_some_and(|t| is_punct(t, puncts));
        match token {
            // In `m::A`, `'A` and `Iterator<A = u8>`, the name is not the parameter.
            TokenTree::Ident(name) if !follows(":'") && !precedes("=") => {
                let index = parameters.iter().position(|parameter| name == parameter);
                match index.map(|index| arguments[index]) {
                    Some(argument) if precedes(":") => out.extend(quote!(<#argument>)),
                    Some(argument) => argument.to_tokens(&mut out),
                    None => token.to_tokens(&mut out),
                }
            }
            TokenTree::Group(group) if depth < MAX_DEPTH => {
                let inside = substitute(group.stream(), parameters, arguments, depth + 1);
                regroup(group, inside).to_tokens(&mut out);
            }
            _ => token.to_tokens(&mut out),
        }
    }
    out
}

/// Writes `'src` for `'_` and after a bare `&`. Function types, which bind their own lifetimes, and
/// expressions stay as they are.
fn with_lifetimes(tokens: TokenStream, depth: usize) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut out = TokenStream::new();
    // In a function type, how many angle brackets are open.
    let mut function = None::<usize>;
    for (position, token) in tokens.iter().enumerate() {
        let previous = tokens[..position].last();
        let follows = |puncts| previous.is_some_and(|previous| is_punct(previous, puncts));
        if follows(";") {
            out.extend(tokens[position..].iter().cloned());
            break;
        }
        function = function.and_then(|open| match token {
            _ if is_punct(token, "<") => Some(open + 1),
            _ if is_punct(token, ">") && !follows("-") => open.checked_sub(1),
            _ if is_punct(token, ",+") && open == 0 => None,
            _ => Some(open),
        });
        match token {
            _ if function.is_some() => token.to_tokens(&mut out),
            TokenTree::Ident(name) if name == "_" && follows("'") => {
                proc_macro2::Ident::new("src", name.span()).to_tokens(&mut out);
            }
            _ if is_punct(token, "&") => {
                token.to_tokens(&mut out);
                let is_operator = matches!(previous, Some(TokenTree::Literal(_)));
                if !is_operator && !tokens.get(position + 1).is_some_and(begins_lifetime) {
                    let span = Span::call_site().located_at(token.span());
                    out.extend(quote::quote_spanned!(span=> 'src));
                }
            }
            TokenTree::Group(group)
                if group.delimiter() != Delimiter::Brace && depth < MAX_DEPTH =>
            {
                regroup(group, with_lifetimes(group.stream(), depth + 1)).to_tokens(&mut out);
            }
            _ => token.to_tokens(&mut out),
        }
        if matches!(token, TokenTree::Ident(name) if FUNCTIONS.iter().any(|word| name == word)) {
            function.get_or_insert(0);
        }
    }
    out
}

fn begins_lifetime(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(fragment) if fragment.delimiter() == Delimiter::None => {
            fragment.stream().into_iter().next().is_some_and(|first| is_punct(&first, "'"))
        }
        _ => is_punct(token, "'"),
    }
}
