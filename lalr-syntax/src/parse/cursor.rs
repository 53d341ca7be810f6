//! A position in a flat list of token trees.

use crate::ast::{Key, Mention};
use crate::report::error;
use crate::{Extent, Report};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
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
        let mut tokens = Vec::new();
        let mut stream = stream.into_iter().peekable();
        while let Some(token) = stream.next() {
            // In `x as $t < y`, only the fragment keeps `<` from opening the type's arguments.
            let is_cast = matches!(tokens.last(), Some(TokenTree::Ident(word)) if word == "as");
            if is_cast && stream.peek().is_some_and(|next| is_punct(next, "<")) {
                tokens.push(token);
            } else {
                push_opened(&mut tokens, token);
            }
        }
        Self { tokens, at: 0, end }
    }

    /// Replaces a fragment that comes next by its tokens.
    pub fn open_fragment(&mut self) {
        while let Some(fragment) = self.group(0, Delimiter::None) {
            let inside = Self::inside(fragment).tokens;
            self.tokens.splice(self.at..=self.at, inside);
        }
    }

    /// The tokens that have been stepped over.
    pub fn before(&self) -> &[TokenTree] {
        &self.tokens[..self.at.min(self.tokens.len())]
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
        puncts.chars().enumerate().all(|(offset, c)| self.punct(ahead + offset) == Some(c))
    }

    /// Whether these characters come next, with no space between them.
    pub fn has_joined(&self, puncts: &str) -> bool {
        let is_joint = |ahead| matches!(self.peek(ahead), Some(TokenTree::Punct(p)) if p.spacing() == Spacing::Joint);
        self.has(0, puncts) && (0..puncts.len() - 1).all(is_joint)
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

    pub fn is_any_word(&self, words: &[&str]) -> bool {
        self.ident(0).is_some_and(|ident| words.contains(&&*ident.to_string()))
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
        self.open_fragment();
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

/// What a `macro_rules!` fragment hands on is wrapped in an invisible group. One around nothing, a
/// single token or a lifetime is opened. The others hold an expression or a type together.
fn push_opened(tokens: &mut Vec<TokenTree>, mut token: TokenTree) {
    while let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
    {
        let mut inside: Vec<_> = group.stream().into_iter().take(3).collect();
        match &inside[..] {
            [] => return,
            [_] => token = inside.remove(0),
            [quote, _] if is_punct(quote, "'") => return tokens.extend(inside),
            _ => break,
        }
    }
    tokens.push(token);
}

/// Whether the token is one of these punctuation characters.
pub(crate) fn is_punct(token: &TokenTree, characters: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if characters.contains(punct.as_char()))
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
