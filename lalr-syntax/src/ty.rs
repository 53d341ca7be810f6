//! Rust types, as far as a macro can know them: by their spelling. Emitted code has the runtime
//! in scope as `__lalr`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::rc::Rc;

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
        Self::new(with_lifetimes(tokens), &[])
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

    pub(crate) fn text() -> Self {
        Self::new(quote!(&'src __lalr::str), &[])
    }

    pub(crate) fn range() -> Self {
        Self::new(quote!(__lalr::Range<__lalr::usize>), &[])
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

    /// With the types of a rule's arguments in place of its parameters.
    pub(crate) fn substituted(&self, parameters: &[String], arguments: &[&Self]) -> Self {
        fn substitute(
            tokens: TokenStream,
            parameters: &[String],
            arguments: &[&Ty],
        ) -> TokenStream {
            let (mut out, mut qualified) = (TokenStream::new(), false);
            for token in tokens {
                match &token {
                    TokenTree::Ident(name) if !qualified => {
                        match parameters.iter().position(|parameter| name == parameter) {
                            Some(place) => arguments[place].to_tokens(&mut out),
                            None => token.to_tokens(&mut out),
                        }
                    }
                    TokenTree::Group(group) => {
                        regroup(group, substitute(group.stream(), parameters, arguments))
                            .to_tokens(&mut out);
                    }
                    _ => token.to_tokens(&mut out),
                }
                qualified =
                    matches!(&token, TokenTree::Punct(p) if matches!(p.as_char(), ':' | '\''));
            }
            out
        }
        match parameters {
            _ if !self.is_known() => self.clone(),
            [] => self.clone(),
            _ => Self::new(substitute(self.0.tokens.clone(), parameters, arguments), arguments),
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

/// Writes `'src` for `'_` and after a bare `&`, except in function types, which bind their own.
fn with_lifetimes(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_punct = |token: Option<&TokenTree>, c| matches!(token, Some(TokenTree::Punct(p)) if p.as_char() == c);
    // In a function type, how many angle brackets are open.
    let (mut out, mut function) = (TokenStream::new(), None::<usize>);
    for (place, token) in tokens.iter().enumerate() {
        function = function.and_then(|depth| match token {
            _ if is_punct(Some(token), '<') => Some(depth + 1),
            _ if is_punct(Some(token), '>') && !is_punct(tokens[..place].last(), '-') => {
                depth.checked_sub(1)
            }
            TokenTree::Punct(p) if depth == 0 && matches!(p.as_char(), ',' | '+') => None,
            _ => Some(depth),
        });
        match token {
            _ if function.is_some() => token.to_tokens(&mut out),
            TokenTree::Ident(name) if name == "_" && is_punct(tokens[..place].last(), '\'') => {
                proc_macro2::Ident::new("src", name.span()).to_tokens(&mut out);
            }
            TokenTree::Punct(p) if p.as_char() == '&' && !is_punct(tokens.get(place + 1), '\'') => {
                token.to_tokens(&mut out);
                out.extend(quote::quote_spanned!(Span::call_site().located_at(p.span())=> 'src));
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                regroup(group, with_lifetimes(group.stream())).to_tokens(&mut out);
            }
            _ => token.to_tokens(&mut out),
        }
        if matches!(token, TokenTree::Ident(name) if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|f| name == f))
        {
            function.get_or_insert(0);
        }
    }
    out
}
