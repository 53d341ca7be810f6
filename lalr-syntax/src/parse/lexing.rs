//! `pattern`, `soft` and `layout` lines, and `#[skip(…)]` on a rule.

use super::Parser;
use super::attributes::Attributes;
use super::cursor::{Cursor, Parsed, fail};
use super::fragments::with_operands_parenthesised;
use crate::ast::{Definition, Key, Layout, Mention, Piece, Skips, Soft, Token};
use proc_macro2::TokenStream;

/// How messages call the tokens of `layout`, in the order in which they are declared.
const LAYOUT_LABELS: [&str; 3] =
    ["the end of the line", "an indented block", "the end of the block"];

impl Cursor {
    fn eat_name(&mut self) -> Option<Mention> {
        self.ident(0)?;
        self.eat_mention()
    }

    /// The expression that ends an item: a block alone, or else all up to the `;`.
    pub(super) fn statement(&mut self) -> TokenStream {
        let start = self.at;
        let is_block = self.group(0, proc_macro2::Delimiter::Brace).is_some();
        if is_block && self.punct(1).is_none_or(|c| c == '#') {
            self.at += 1;
            return self.since(start);
        }
        while !self.is_done() && !self.has(0, ";") {
            self.at += 1;
        }
        self.since(start)
    }
}

pub(super) fn skips(attributes: &mut Attributes) -> Option<Skips> {
    let ((has_usual, tokens), extent) = attributes.take("skip", |cursor| {
        let mut has_usual = false;
        let mut tokens = Vec::new();
        while !cursor.is_done() {
            if cursor.eat("..") {
                has_usual = true;
            } else {
                tokens.push(cursor.eat_mention()?);
            }
            if !cursor.eat(",") {
                break;
            }
        }
        Some((has_usual, tokens))
    })?;
    Some(Skips { has_usual, tokens, extent })
}

impl Parser<'_> {
    pub(super) fn piece(&mut self, cursor: &mut Cursor, attributes: &mut Attributes) -> Parsed<()> {
        let usage = "write `pattern DIGIT = \"[0-9]\";`, and `{DIGIT}` in other patterns";
        let Some(name) = cursor.eat_name() else {
            return cursor.fail("expected the pattern's name", usage);
        };
        let Some((text, span)) = cursor.eat("=").then(|| cursor.eat_string()).flatten() else {
            return super::tokens::missing_pattern(cursor, usage);
        };
        self.tree.pieces.push(Piece {
            name,
            docs: attributes.docs(),
            lints: attributes.lints(),
            text,
            span,
        });
        self.semicolon(cursor);
        Ok(())
    }

    pub(super) fn soft(&mut self, cursor: &mut Cursor, attributes: &mut Attributes) -> Parsed<()> {
        let usage = "write `soft \"match\" \"case\" = NAME;`";
        let mut keywords = Vec::new();
        while let Some((text, span)) = cursor.eat_string() {
            if text.is_empty() {
                return fail(span, "a literal token cannot be empty", usage);
            }
            keywords.push(Mention { key: Key::Literal(text), span });
        }
        if cursor.has(0, ",") {
            return cursor.fail("there are no commas between soft keywords", usage);
        }
        if keywords.is_empty() {
            return cursor.fail("expected a keyword in quotes", usage);
        }
        let Some(name) = cursor.eat("=").then(|| cursor.eat_name()).flatten() else {
            return cursor.fail("expected `=` and the token for names", usage);
        };
        let value = cursor.eat("=>").then(|| with_operands_parenthesised(cursor.statement()));
        let value = value.filter(|value| !value.is_empty());
        self.tree.soft.push(Soft { keywords, name, value, lints: attributes.lints() });
        self.semicolon(cursor);
        Ok(())
    }

    pub(super) fn layout(
        &mut self,
        cursor: &mut Cursor,
        attributes: &mut Attributes,
    ) -> Parsed<()> {
        let usage =
            "write `layout NEWLINE;`, or `layout NEWLINE INDENT DEDENT except \"(\" \")\";`";
        let start = cursor.at - 1;
        let mut names = Vec::new();
        let mut comma = None;
        while (names.is_empty() || !cursor.is_word(0, "except") && !cursor.starts_item())
            && let Some(name) = cursor.eat_name()
        {
            names.push(name);
            if cursor.eat(",") {
                comma.get_or_insert(cursor.extent(cursor.at - 1));
            }
        }
        let docs = attributes.docs();
        let lints = attributes.lints();
        for (name, label) in names.iter().zip(LAYOUT_LABELS) {
            self.tree.tokens.push(Token {
                name: Some(name.clone()),
                docs: docs.clone(),
                label: Some(label.into()),
                insert: None,
                lints: lints.clone(),
                definition: Definition::Layout,
            });
        }
        if let Some(comma) = comma {
            return fail(comma, "there are no commas between the names of `layout`", usage);
        }
        let (newline, blocks) = match &names[..] {
            [newline] => (newline.clone(), None),
            [newline, indent, dedent] => (newline.clone(), Some((indent.clone(), dedent.clone()))),
            _ => return fail(cursor.extent(start), "`layout` declares one token, or three", usage),
        };
        let mut pairs = Vec::new();
        let mut expects_pair = cursor.eat_word("except");
        while expects_pair {
            let Some(pair) = cursor.eat_mention().zip(cursor.eat_mention()) else {
                return cursor.fail("expected a token that opens and one that closes", usage);
            };
            pairs.push(pair);
            expects_pair = cursor.eat(",") && !cursor.has(0, ";");
        }
        if cursor.literal().is_some() {
            return cursor.fail("pairs follow `except`, with commas between them", usage);
        }
        let extent = cursor.extent(start);
        if self.tree.layout.is_some() {
            return fail(extent, "a second `layout` line", "keep one");
        }
        self.tree.layout = Some(Layout { newline, blocks, pairs, extent });
        self.semicolon(cursor);
        Ok(())
    }
}
