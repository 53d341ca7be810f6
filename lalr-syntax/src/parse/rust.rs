//! Finds where types and the header end, and looks into Rust code without parsing it.

use super::cursor::{Cursor, Parsed, fail, is_punct, name_of};
use super::fragments::with_types_kept_whole;
use crate::Ty;
use crate::ast::Header;
use proc_macro2::{Delimiter, Group, Literal, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

/// Types go through syn, which recurses. This bounds how deep their brackets and pointers nest.
const MAX_TYPE_NESTING: usize = 120;

impl Cursor {
    /// The tokens up to where `ends` holds outside all angle brackets, or a `;`.
    fn angled_until(&mut self, ends: impl Fn(&Self) -> bool) -> TokenStream {
        let start = self.at;
        let mut depth = 0;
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

    /// Whether braces come that are not those of a macro call.
    fn is_body(&self) -> bool {
        let is_call =
            matches!(self.before(), [.., TokenTree::Ident(_), bang] if is_punct(bang, "!"));
        self.group(0, Delimiter::Brace).is_some() && !is_call
    }

    /// A type, which ends at `{`, `=`, `,` or `;`.
    pub fn ty(&mut self) -> Parsed<Ty> {
        let start = self.at;
        let tokens = self.angled_until(|c| c.is_body() || c.has(0, "=") || c.has(0, ","));
        let problem = if tokens.is_empty() {
            "expected a type".into()
        } else if let Err(problem) = checked(tokens.clone(), |input| input.parse::<syn::Type>()) {
            format!("this is not a type: {problem}")
        } else {
            return Ok(Ty::written(with_types_kept_whole(tokens)));
        };
        fail(self.extent(start), problem, "write a Rust type, such as `Vec<Expr<'src>>`")
    }

    /// What follows `impl`.
    pub fn header(&mut self, impl_token: Span) -> Parsed<Header> {
        let start = self.at;
        let tokens = self.angled_until(Self::is_body);
        let parsed = checked(tokens.clone(), |input| {
            let generics = input.parse::<syn::Generics>()?;
            let self_type = input.parse::<syn::Type>()?;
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
    let outline =
        outline(tokens, 0).ok_or("it is too long; give a part of it a name with `type`")?;
    parser.parse2(outline).map_err(|error| error.to_string())
}

/// A type without the expressions and macro arguments in it, which only rustc can judge.
/// `None` if it nests too deep.
fn outline(tokens: TokenStream, outer_depth: usize) -> Option<TokenStream> {
    let mut kept: Vec<TokenTree> = Vec::new();
    let mut depth = outer_depth;
    // The depth inside each angle bracket that is open.
    let mut angles = Vec::new();
    for mut token in tokens {
        let follows = |puncts| kept.last().is_some_and(|last| is_punct(last, puncts));
        match &token {
            _ if depth > MAX_TYPE_NESTING => return None,
            _ if follows(";") => {
                kept.push(Literal::u8_unsuffixed(0).into());
                break;
            }
            TokenTree::Group(group) if follows("!") => {
                token = Group::new(group.delimiter(), TokenStream::new()).into();
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                token = Literal::u8_unsuffixed(0).into();
            }
            TokenTree::Group(group) => {
                token = Group::new(group.delimiter(), outline(group.stream(), depth + 1)?).into();
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                '<' => {
                    depth += 1;
                    angles.push(depth);
                }
                '>' if !follows("-") => depth = angles.pop().unwrap_or(depth),
                ',' => depth = angles.last().copied().unwrap_or(outer_depth),
                ':' | '\'' | '+' => {}
                _ => depth += 1,
            },
            TokenTree::Ident(_) | TokenTree::Literal(_) => {}
        }
        kept.push(token);
    }
    Some(kept.into_iter().collect())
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

/// Whether an action has a `?`, a `return`, or a macro that might hide one.
pub(crate) fn can_fail(body: &TokenStream) -> bool {
    #[rustfmt::skip]
    const HARMLESS_BEFORE_BANG: &[&str] = &[
        "assert", "assert_eq", "assert_ne", "concat", "dbg", "debug_assert", "eprintln", "format",
        "matches", "panic", "println", "stringify", "todo", "unimplemented", "unreachable", "vec",
        "write", "writeln", "if", "match", "while",
    ];
    let mut found = false;
    visit_tokens(body, |token, previous| {
        found |= match (previous, token) {
            (Some(TokenTree::Ident(name)), TokenTree::Punct(bang)) if bang.as_char() == '!' => {
                bang.spacing() == Spacing::Alone
                    && !HARMLESS_BEFORE_BANG.iter().any(|known| name == known)
            }
            (_, TokenTree::Punct(punct)) => punct.as_char() == '?',
            (_, TokenTree::Ident(word)) => word == "return",
            _ => false,
        };
    });
    found
}
