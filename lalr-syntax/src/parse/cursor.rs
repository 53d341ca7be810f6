//! A position in a flat list of token trees.

use crate::ast::{Key, Mention};
use crate::report::error;
use crate::{Extent, Report};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

pub(super) type Parsed<T> = Result<T, Box<Report>>;

pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    pub at: usize,
    /// Where to point when there is no token at all.
    end: Span,
}

impl Cursor {
    pub fn new(stream: TokenStream, end: Span) -> Self {
        // What a `macro_rules!` fragment hands on is wrapped in invisible groups. Those around a
        // single token are opened; the others hold an expression or a type together.
        let open = |mut token: TokenTree| loop {
            let TokenTree::Group(group) = &token else { return token };
            if group.delimiter() != Delimiter::None {
                return token;
            }
            let mut inside = group.stream().into_iter();
            let (Some(only), None) = (inside.next(), inside.next()) else { return token };
            token = only;
        };
        let is_empty = |token: &TokenTree| matches!(token, TokenTree::Group(g) if g.delimiter() == Delimiter::None && g.stream().is_empty());
        Self {
            tokens: stream.into_iter().map(open).filter(|token| !is_empty(token)).collect(),
            at: 0,
            end,
        }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span_close())
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub fn punct(&self, ahead: usize) -> Option<char> {
        match self.peek(ahead)? {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        }
    }

    /// Whether these punctuation characters come, `ahead` tokens on.
    pub fn has(&self, ahead: usize, puncts: &str) -> bool {
        puncts.chars().enumerate().all(|(place, c)| self.punct(ahead + place) == Some(c))
    }

    pub fn eat(&mut self, puncts: &str) -> bool {
        let found = self.has(0, puncts);
        self.at += if found { puncts.len() } else { 0 };
        found
    }

    pub fn ident(&self, ahead: usize) -> Option<&Ident> {
        match self.peek(ahead)? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.ident(ahead).is_some_and(|ident| ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        self.at += usize::from(found);
        found
    }

    pub fn eat_ident(&mut self) -> Option<Ident> {
        self.ident(0).cloned().inspect(|_| self.at += 1)
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.peek(ahead)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        self.group(0, delimiter).cloned().inspect(|_| self.at += 1)
    }

    pub fn literal(&self) -> Option<syn::Lit> {
        match self.peek(0)? {
            TokenTree::Literal(literal) => Some(syn::Lit::new(literal.clone())),
            _ => None,
        }
    }

    pub fn eat_string(&mut self) -> Option<(String, Span)> {
        let syn::Lit::Str(string) = self.literal()? else { return None };
        self.at += 1;
        Some((string.value(), string.span()))
    }

    pub fn eat_integer(&mut self) -> Option<i64> {
        let sign = if self.eat("-") { -1 } else { 1 };
        let syn::Lit::Int(integer) = self.literal()? else { return None };
        self.at += 1;
        integer.base10_parse::<i64>().ok().map(|magnitude| sign * magnitude)
    }

    /// A name or a literal token.
    pub fn eat_mention(&mut self) -> Option<Mention> {
        match self.eat_ident() {
            Some(ident) => Some(Mention { key: Key::Name(name_of(&ident)), span: ident.span() }),
            None => self.eat_string().map(|(text, span)| Mention { key: Key::Literal(text), span }),
        }
    }

    /// Of the next token, or of the last if there are no more.
    pub fn span(&self) -> Span {
        self.peek(0).or(self.tokens.last()).map_or(self.end, TokenTree::span)
    }

    /// Of the tokens from `start` up to the position.
    pub fn extent(&self, start: usize) -> Extent {
        match self.tokens.get(start..self.at) {
            Some(tokens @ [first, ..]) => {
                Extent { first: first.span(), last: tokens[tokens.len() - 1].span() }
            }
            _ => self.span().into(),
        }
    }

    pub fn since(&self, start: usize) -> TokenStream {
        self.tokens[start..self.at].iter().cloned().collect()
    }

    pub fn rest(&mut self) -> TokenStream {
        let start = std::mem::replace(&mut self.at, self.tokens.len());
        self.since(start)
    }

    /// An error at the next token.
    pub fn fail<T>(&self, message: impl Into<String>, help: impl AsRef<str>) -> Parsed<T> {
        fail(self.span(), message, help)
    }
}

pub(super) fn fail<T>(
    place: impl Into<Extent>,
    message: impl Into<String>,
    help: impl AsRef<str>,
) -> Parsed<T> {
    Err(Box::new(error(place, message).help(help)))
}

pub(super) fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}
