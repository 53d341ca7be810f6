//! `token` and `skip` lines, and the `tokens` block.

use super::Parser;
use super::attributes::Attributes;
use super::cursor::{Cursor, Parsed, fail};
use super::fragments::with_operands_parenthesised;
use crate::Ty;
use crate::ast::{Definition, Insert, Key, Mention, Regex, SkipAction, Token};
use proc_macro2::{Delimiter, Span, TokenStream};

pub(super) fn label(attributes: &mut Attributes) -> Option<String> {
    attributes.value("label", |cursor| Some(cursor.eat_string()?.0))
}

impl Parser<'_> {
    pub(super) fn pattern(
        &mut self,
        cursor: &mut Cursor,
        named: bool,
        attributes: &mut Attributes,
    ) -> Parsed<()> {
        let keyword = cursor.extent(cursor.at - 1).first;
        let usage =
            if named { "write `token NAME = r\"pattern\";`" } else { "write `skip r\"pattern\";`" };
        let mut token = Token {
            name: None,
            docs: attributes.docs(),
            label: None,
            insert: None,
            lints: attributes.lints(),
            definition: Definition::Broken,
        };
        if named {
            if cursor.ident(0).is_none() {
                return cursor.fail(
                    "expected the token's name",
                    format!("{usage}; a literal needs no declaration"),
                );
            }
            token.name = cursor.eat_mention();
            token.label = label(attributes);
            token.insert =
                attributes.value("insert", |cursor| Some(Insert::Text(cursor.eat_string()?.0)));
        }
        let priority = attributes.take("priority", Cursor::eat_integer);
        let scan =
            attributes.value("scan", |cursor| Some(cursor.rest()).filter(|path| !path.is_empty()));
        let word = if named { attributes.flag("word") } else { None };
        let regex = Regex {
            text: String::new(),
            span: cursor.span(),
            keyword,
            priority,
            scan,
            word,
            has_value: true,
            action: None,
        };
        match if named {
            token_regex(cursor, regex, usage)
        } else {
            skip_regex(cursor, regex, usage)
        } {
            Ok(regex) => token.definition = Definition::Regex(regex),
            Err(report) => {
                self.tree.tokens.push(token);
                return Err(report);
            }
        }
        let ends_in_block = cursor.follows_block() && !cursor.has(0, ";");
        self.tree.tokens.push(token);
        if !ends_in_block {
            self.semicolon(cursor);
        }
        Ok(())
    }

    pub(super) fn tokens_block(&mut self, cursor: &mut Cursor, keyword: Span) -> Parsed<()> {
        if self.tree.token_type.is_some() {
            return fail(keyword, "a second `tokens` block", "put all tokens in one");
        }
        self.tree.token_type = Some(self.or_report(cursor.ty()).unwrap_or_else(Ty::unknown));
        let Some(block) = cursor.eat_group(Delimiter::Brace) else {
            return cursor.fail("expected `{`", "write `tokens Tok { \"+\" = Tok::Plus, … }`");
        };
        let mut cursor = Cursor::inside(&block);
        while !cursor.is_done() {
            let attributes = Attributes::read(&mut cursor, false);
            self.conditionally(attributes, |parser, mut attributes| {
                let result = parser.variant(&mut cursor, &mut attributes);
                if parser.or_report(result).is_some() {
                    attributes.finish(parser.reports);
                }
            });
            cursor.skip_past_comma();
        }
        Ok(())
    }

    fn variant(&mut self, cursor: &mut Cursor, attributes: &mut Attributes) -> Parsed<()> {
        let Some(name) = cursor.eat_mention() else {
            return cursor.fail(
                "expected a literal or a name",
                "write `\"+\" = Tok::Plus` or `NUM: i64 = Tok::Num(n) => n`",
            );
        };
        let insert = matches!(name.key, Key::Name(_)).then(|| {
            attributes
                .value("insert", |c| Some(Insert::Value(with_operands_parenthesised(c.rest()))))
        });
        let insert = insert.flatten();
        let label = label(attributes);
        let docs = attributes.docs();
        let lints = attributes.lints();
        let definition = variant_definition(cursor, &name, insert.as_ref());
        let kept = definition.as_ref().map_or(Definition::Broken, Clone::clone);
        self.tree.tokens.push(Token {
            name: Some(name),
            docs,
            label,
            insert,
            lints,
            definition: kept,
        });
        definition.map(drop)
    }

    pub(super) fn or_report<T>(&mut self, result: Parsed<T>) -> Option<T> {
        result.map_err(|report| self.reports.push(*report)).ok()
    }
}

/// What follows a token's name.
fn token_regex(cursor: &mut Cursor, mut regex: Regex, usage: &str) -> Parsed<Regex> {
    if cursor.eat(":") {
        let start = cursor.at;
        if !cursor.ty()?.is_unit() {
            let help =
                "a token's value is its text: convert that in a rule, or write `: ()` for no value";
            return fail(
                cursor.extent(start),
                "a token of the built-in lexer cannot have this type",
                help,
            );
        }
        regex.has_value = false;
    }
    let Some((text, span)) = cursor.eat("=").then(|| cursor.eat_string()).flatten() else {
        return missing_pattern(cursor, usage);
    };
    if cursor.has(0, "=>") {
        return cursor.fail(
            "a token cannot have an action",
            "put the action in a rule; only a `skip` has its own",
        );
    }
    Ok(Regex { text, span, ..regex })
}

pub(super) const BYTES_HELP: &str = "leave the `b` out, even with `#![bytes]`; a byte beyond ASCII needs a pattern, such as `r\"(?-u)\\xFF\"`";

pub(super) fn missing_pattern<T>(cursor: &Cursor, usage: &str) -> Parsed<T> {
    let is_bytes = matches!(cursor.literal(), Some(syn::Lit::ByteStr(_)));
    cursor.fail("expected a pattern in a string", if is_bytes { BYTES_HELP } else { usage })
}

/// What follows the word `skip`.
fn skip_regex(cursor: &mut Cursor, regex: Regex, usage: &str) -> Parsed<Regex> {
    let start = cursor.at;
    let span_binding = cursor.eat_span_binding();
    let text_binding = cursor.eat_binding();
    let Some((text, span)) = cursor.eat_string() else {
        return missing_pattern(cursor, usage);
    };
    let mut action = None;
    if cursor.eat("=>") {
        let body = with_operands_parenthesised(cursor.statement());
        if body.is_empty() {
            return cursor.fail(
                "expected an expression after `=>`",
                "write what to do with each match, or remove the `=>`",
            );
        }
        action = Some(SkipAction { span_binding, text_binding, body });
    } else if span_binding.is_some() || text_binding.is_some() {
        return fail(
            cursor.extent(start),
            "this skip binds something, but has no action to use it",
            "add `=> expression`",
        );
    }
    Ok(Regex { text, span, action, ..regex })
}

fn variant_definition(
    cursor: &mut Cursor,
    name: &Mention,
    insert: Option<&Insert>,
) -> Parsed<Definition> {
    let key = &name.key;
    let ty = if cursor.eat(":") { Some(cursor.ty()?) } else { None };
    if cursor.has(0, "=>") || !cursor.eat("=") {
        return cursor.fail("expected `=` and a pattern", format!("write `{key} = Tok::Variant`"));
    }
    let pattern = with_operands_parenthesised(cursor.pattern());
    if cursor.has(0, ";") || cursor.has(0, "=") && !cursor.has(0, "=>") {
        return fail(name.span, "expected `,` after this entry", "end each entry with `,`");
    }
    if pattern.is_empty() {
        return cursor.fail("expected a pattern", format!("write `{key} = Tok::Variant`"));
    }
    let guard = cursor.eat_word("if").then(|| with_operands_parenthesised(cursor.expression()));
    if guard.as_ref().is_some_and(TokenStream::is_empty) {
        let help = format!("write `{key} = Tok::Name(name) if name == \"get\"`");
        return cursor.fail("expected a condition after `if`", help);
    }
    let expression = cursor.eat("=>").then(|| with_operands_parenthesised(cursor.expression()));
    let expression = expression.filter(|tokens| !tokens.is_empty());
    let usage = "write `NUM: i64 = Tok::Num(n) => n`";
    let value = match (ty, expression, key) {
        (None, None, _) => None,
        (_, _, Key::Literal(_)) => {
            return fail(
                name.span,
                "a literal token has no value",
                format!("give it a name: {usage}"),
            );
        }
        (Some(_), None, _) => {
            return fail(name.span, format!("`{key}` has a type but no value"), usage);
        }
        (None, Some(_), _) => {
            return fail(name.span, format!("`{key}` has a value but no type"), usage);
        }
        (Some(ty), Some(expression), _) => Some((ty, expression)),
    };
    if !cursor.is_done() && !cursor.has(0, ",") {
        return fail(name.span, "expected `,` after this entry", "end each entry with `,`");
    }
    if value.is_some() && matches!(insert, Some(Insert::Value(tokens)) if tokens.is_empty()) {
        return fail(
            name.span,
            format!("an inserted `{key}` needs a value"),
            "write `#[insert(expression)]`",
        );
    }
    Ok(Definition::Variant { pattern, guard, value })
}
