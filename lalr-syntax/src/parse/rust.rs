//! Finds where pieces of Rust end.
//!
//! Expressions are not parsed, only delimited. That way a half-typed action still reaches the
//! editor as it is, rustc's own messages describe its faults, and no nesting can overflow our stack.

use super::cursor::{Cursor, Parsed, fail, name_of};
use crate::Ty;
use crate::ast::Header;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

/// Types go through syn, which recurses. This bounds their brackets and pointers.
const MAX_TYPE_NESTING: usize = 120;

impl Cursor {
    /// The tokens of an expression: up to a `,` or `=>` that is outside all brackets.
    pub fn expression(&mut self) -> TokenStream {
        let start = self.at;
        // As in a `match`, a block needs no comma after it.
        if self.group(0, Delimiter::Brace).is_some()
            && matches!(self.punct(1), None | Some('#' | '='))
            && !self.is_word(1, "as")
            && !self.has(1, "==")
        {
            self.at += 1;
            return self.since(start);
        }
        let (mut wants_operand, mut in_type) = (true, false);
        while !self.is_done() && !self.has(0, ",") && !self.has(0, "=>") {
            match self.punct(0) {
                Some('<') if wants_operand || in_type && !self.has(1, "=") => {
                    self.skip_angles();
                    wants_operand = false;
                }
                Some('|') if wants_operand => {
                    self.at += 1;
                    while !self.is_done() && !self.eat("|") {
                        self.at += 1;
                    }
                }
                Some(c) => {
                    // `||` and `<<` are one operator: their second halves begin no operand.
                    let arrow = self.has(0, "->");
                    self.at += if arrow || matches!(c, '|' | '<') && self.punct(1) == Some(c) {
                        2
                    } else {
                        1
                    };
                    in_type =
                        arrow || in_type && matches!(c, ':' | '\'') || in_type && wants_operand;
                    wants_operand = c != '?';
                }
                None => {
                    let prefix = [
                        "move", "return", "break", "if", "match", "while", "in", "mut", "async",
                        "as",
                    ];
                    wants_operand = prefix.iter().any(|word| self.is_word(0, word));
                    in_type = self.is_word(0, "as") || in_type && self.ident(0).is_some();
                    self.at += 1;
                }
            }
        }
        self.since(start)
    }

    /// Steps over `<…>`.
    fn skip_angles(&mut self) {
        let mut depth = 0;
        while !(self.is_done() || depth == 1 && self.has(0, "=>")) {
            if self.eat("->") {
                continue;
            }
            depth += i64::from(self.has(0, "<")) - i64::from(self.has(0, ">"));
            self.at += 1;
            if depth == 0 {
                return;
            }
        }
    }

    /// The tokens up to where `ends` holds outside all angle brackets, or a `;`.
    fn angled_until(&mut self, ends: impl Fn(&Self) -> bool) -> TokenStream {
        let (start, mut depth) = (self.at, 0);
        while !(self.is_done()
            || self.has(0, ";")
            || self.starts_item()
            || depth <= 0 && ends(self))
        {
            if !self.eat("->") {
                depth += i64::from(self.has(0, "<")) - i64::from(self.has(0, ">"));
                self.at += 1;
            }
        }
        self.since(start)
    }

    /// A type, which ends at `{`, `=`, `,` or `;`.
    pub fn ty(&mut self) -> Parsed<Ty> {
        let start = self.at;
        let tokens = self.angled_until(|c| {
            c.group(0, Delimiter::Brace).is_some() || c.has(0, "=") || c.has(0, ",")
        });
        let problem = if tokens.is_empty() {
            "expected a type".into()
        } else if let Err(problem) = checked(tokens.clone(), |input| input.parse::<syn::Type>()) {
            format!("this is not a type: {problem}")
        } else {
            return Ok(Ty::written(tokens));
        };
        fail(self.extent(start), problem, "write a Rust type, such as `Vec<Expr<'src>>`")
    }

    /// What follows `impl`.
    pub fn header(&mut self, impl_token: Span) -> Parsed<Header> {
        let start = self.at;
        let tokens = self.angled_until(|c| c.group(0, Delimiter::Brace).is_some());
        let parsed = checked(tokens.clone(), |input| {
            let (generics, self_type) =
                (input.parse::<syn::Generics>()?, input.parse::<syn::Type>()?);
            input.parse::<Option<syn::WhereClause>>().map(|_| (generics, self_type))
        });
        let (generics, parsed_type) = parsed.or_else(|problem| {
            let help =
                "name a type of yours, with no trait: `impl Calc;` or `impl<'a> Parser<'a>;`";
            fail(
                self.extent(start),
                format!("this is not the header of an inherent impl: {problem}"),
                help,
            )
        })?;
        let mut parts = Cursor::new(tokens, impl_token);
        let mut parameters = TokenStream::new();
        if parts.eat("<") {
            parameters = parts.angled_until(|cursor| cursor.has(0, ">"));
            parts.at += 1;
        }
        let self_type = parts.angled_until(|cursor| cursor.is_word(0, "where"));
        let name = match &parsed_type {
            syn::Type::Path(path) => path.path.segments.last().map(|last| name_of(&last.ident)),
            _ => None,
        };
        let lifetimes = generics.lifetimes().map(|parameter| parameter.lifetime.to_string());
        let others = generics
            .type_params()
            .map(|p| &p.ident)
            .chain(generics.const_params().map(|p| &p.ident));
        Ok(Header {
            impl_token,
            parameters,
            parameter_names: lifetimes.chain(others.map(ToString::to_string)).collect(),
            name: name.unwrap_or_else(|| self_type.to_string()),
            self_type,
            where_clause: parts.rest(),
        })
    }
}

fn checked<T>(
    tokens: TokenStream,
    parser: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> Result<T, String> {
    let mut nesting = 0;
    visit_tokens(&tokens, |token, _| {
        nesting += usize::from(match token {
            TokenTree::Group(_) => true,
            TokenTree::Punct(punct) => !matches!(punct.as_char(), ',' | ':' | '\'' | '+'),
            _ => false,
        });
    });
    if nesting > MAX_TYPE_NESTING {
        return Err("it is too long; give a part of it a name with `type`".into());
    }
    parser.parse2(tokens).map_err(|error| error.to_string())
}

/// Visits every token at any depth, with the one before it, without recursing.
pub fn visit_tokens(tokens: &TokenStream, mut visit: impl FnMut(&TokenTree, Option<&TokenTree>)) {
    let mut pending = vec![tokens.clone()];
    while let Some(stream) = pending.pop() {
        let mut previous = None;
        for token in stream {
            visit(&token, previous.as_ref());
            if let TokenTree::Group(group) = &token {
                pending.push(group.stream());
            }
            previous = Some(token);
        }
    }
}
