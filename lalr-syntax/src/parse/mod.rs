//! From tokens to the syntax tree. After an error it goes on at the next item or alternative.

mod attributes;
mod conditions;
mod cursor;
mod expression;
mod fragments;
mod lexing;
mod rules;
mod rust;
mod slips;
mod tokens;
mod types;

pub use conditions::cfg_option;
pub(crate) use cursor::is_punct;
pub(crate) use rust::can_fail;
pub use rust::visit_tokens;

use crate::ast::{Level, Outline, Tree};
use crate::report::{error, misspelt, similar};
use crate::{CfgOption, Report, Ty};
use attributes::Attributes;
use conditions::Conditions;
use cursor::{Cursor, Parsed, fail};
use lalr_core::Associativity;
use lalr_core::fix::Placing;
use proc_macro2::{Delimiter, Span, TokenStream};
use rustc_hash::FxHashSet;

const ASSOCIATIVITIES: [Associativity; 4] = [
    Associativity::Left,
    Associativity::Right,
    Associativity::Nonassoc,
    Associativity::Unspecified,
];
const KEYWORDS: [&str; 10] =
    ["impl", "rule", "token", "skip", "tokens", "type", "left", "right", "nonassoc", "precedence"];
/// These begin items too. They came later, so anywhere else they are names like any other.
const WEAK_KEYWORDS: [&str; 3] = ["pattern", "soft", "layout"];

struct Parser<'r> {
    tree: Tree,
    reports: &'r mut Vec<Report>,
    has_header: bool,
    possible_symbols: FxHashSet<String>,
    conditions: Conditions<'r>,
}

pub(crate) fn parse(tokens: TokenStream, cfg: &[CfgOption], reports: &mut Vec<Report>) -> Tree {
    let possible_symbols = slips::possible_symbols(&tokens);
    let mut cursor = Cursor::new(tokens, Span::call_site());
    let outline = Outline { top: Some(cursor.span()), ..Outline::default() };
    let options = attributes::options(&mut cursor, reports);
    let start = cursor.span();
    let mut parser = Parser {
        tree: Tree { options, outline, ..Tree::default() },
        reports,
        has_header: false,
        possible_symbols,
        conditions: Conditions::new(cfg),
    };
    while !cursor.is_done() {
        let before = cursor.at;
        if let Err(report) = parser.outlined_item(&mut cursor) {
            parser.reports.push(*report);
            cursor.at = cursor.at.max(before + 1);
            cursor.skip_to_item();
        }
        // `impl Calc { … }` is reported; the grammar in the braces is still worth reading.
        if parser.has_header
            && parser.tree.rules.is_empty()
            && cursor.peek(1).is_none()
            && let Some(body) = cursor.eat_group(Delimiter::Brace)
        {
            cursor = Cursor::inside(&body);
        }
    }
    if !parser.has_header {
        let help = "begin with `impl YourType;`: the parser's methods are added to that type";
        parser.reports.push(error(start, "the grammar has no header").help(help));
    }
    parser.tree.questions = parser.conditions.questions;
    rules::join_struct_patterns(&mut parser.tree);
    types::check(&mut parser.tree, parser.reports);
    parser.tree
}

impl Cursor {
    /// Whether what comes cannot be anything but the start of an item.
    fn starts_item(&self) -> bool {
        // A lifetime or the end of a path may be spelt like one of our keywords.
        if self.before().last().is_some_and(|last| is_punct(last, "':")) {
            return false;
        }
        let named = self.ident(1).is_some() && !self.is_word(1, "where") && !self.is_word(1, "as");
        let quoted = matches!(self.peek(1), Some(proc_macro2::TokenTree::Literal(_)));
        self.has(0, "#")
            || self.is_word(0, "pub")
            || KEYWORDS[1..].iter().any(|keyword| self.is_word(0, keyword)) && (named || quoted)
    }

    /// Whether what comes is what follows a rule's name.
    fn starts_rule_body(&self) -> bool {
        self.has(0, "->") || self.group(0, Delimiter::Brace).is_some()
    }

    fn skip_to_item(&mut self) {
        while !self.is_done() && !self.starts_item() && !self.eat(";") {
            self.at += 1;
        }
    }
}

impl Parser<'_> {
    /// Reads an item, and notes whether advice would add lines beside it.
    fn outlined_item(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let start = cursor.at;
        let levels = self.tree.levels.len();
        let had_header = self.has_header;
        self.item(cursor)?;
        let extent = cursor.extent(start);
        let outline = &mut self.tree.outline;
        if self.tree.levels.len() > levels {
            outline.levels = Some(outline.levels.unwrap_or(extent).to(extent));
        }
        if self.has_header && (!had_header || self.tree.rules.is_empty()) {
            outline.before_rules = Some(extent.last);
        }
        Ok(())
    }

    fn item(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        cursor.open_fragment();
        let attributes = Attributes::read(cursor, false);
        self.conditionally(attributes, |parser, attributes| parser.item_after(attributes, cursor))
    }

    fn item_after(&mut self, mut attributes: Attributes, cursor: &mut Cursor) -> Parsed<()> {
        cursor.open_fragment();
        let start = cursor.at;
        let visibility = cursor.eat_visibility();
        if visibility.is_some()
            && !cursor.is_word(0, "rule")
            && cursor
                .ident(0)
                .is_some_and(|word| KEYWORDS.iter().chain(&WEAK_KEYWORDS).any(|k| word == k))
        {
            self.reports.push(
                error(cursor.extent(start), "only a rule can have a visibility").help("remove it"),
            );
        }
        if cursor.has(0, "%") {
            let help = "precedence is declared by `left \"+\";` and tokens by `token NAME = r\"…\";`; \
                        `lalr import FILE.y` converts a whole yacc file";
            return cursor.fail("expected an item of the grammar, found a directive of yacc", help);
        }
        let Some(keyword) = cursor.eat_ident() else {
            return cursor.fail(
                "expected an item of the grammar",
                format!("items begin with {}, {}", KEYWORDS.join(", "), WEAK_KEYWORDS.join(", ")),
            );
        };
        let word = keyword.to_string();
        let span = keyword.span();
        match &*word {
            "impl" => self.header(cursor, span)?,
            "rule" => self.rule(cursor, visibility, &mut attributes)?,
            "token" | "skip" => self.pattern(cursor, word == "token", &mut attributes)?,
            "tokens" => self.tokens_block(cursor, span)?,
            "type" => self.error_type(cursor)?,
            "pattern" if !cursor.starts_rule_body() => self.piece(cursor, &mut attributes)?,
            "soft" if !cursor.starts_rule_body() => self.soft(cursor, &mut attributes)?,
            "layout" if !cursor.starts_rule_body() => self.layout(cursor, &mut attributes)?,
            _ => match ASSOCIATIVITIES
                .into_iter()
                .find(|associativity| associativity.keyword() == word)
            {
                Some(associativity) => self.level(cursor, associativity, &mut attributes)?,
                None => {
                    let report =
                        error(span, format!("expected an item of the grammar, found `{word}`"));
                    let help = format!(
                        "a rule is written `rule {word} -> Type {{ … }}`; Rust items go outside the macro"
                    );
                    let meant = similar(&word, KEYWORDS.into_iter().chain(WEAK_KEYWORDS));
                    let report = match (cursor.foreign_item(&word), meant) {
                        (Some(help), _) => report.help(help),
                        _ if cursor.starts_rule_body() => {
                            report.edit(help, Placing::Before.edit(span, "rule "))
                        }
                        (None, Some(meant)) => misspelt(report, meant),
                        (None, None) => report.help(help),
                    };
                    // A rule without its keyword, or with a misspelt one, still has its callers.
                    cursor.at -= usize::from(cursor.ident(0).is_none());
                    if cursor.has(1, "->")
                        || cursor.group(1, Delimiter::Brace).is_some()
                            && word != "struct"
                            && word != "enum"
                    {
                        self.reports.push(report);
                        return self.rule(cursor, visibility, &mut attributes);
                    }
                    return Err(Box::new(report));
                }
            },
        }
        attributes.finish(self.reports);
        Ok(())
    }

    /// A missing `;` is reported, but loses nothing.
    fn semicolon(&mut self, cursor: &mut Cursor) {
        if !cursor.eat(";") {
            let last = cursor.extent(cursor.at - 1);
            let report = error(last, "expected `;` after this");
            if cursor.group(0, Delimiter::Brace).is_some() {
                let help = "end the line with `;`, and write the grammar after it, without braces";
                return self.reports.push(report.help(help));
            }
            let help = "end the line with `;`";
            self.reports.push(match cursor.is_done() || cursor.starts_item() {
                true => report.edit(help, Placing::After.edit(last, ";")),
                false => report.help(help),
            });
            cursor.skip_to_item();
        }
    }

    fn header(&mut self, cursor: &mut Cursor, impl_token: Span) -> Parsed<()> {
        if std::mem::replace(&mut self.has_header, true) {
            return fail(
                impl_token,
                "a second header",
                "write another `grammar!` for another type",
            );
        }
        self.tree.header = Some(cursor.header(impl_token)?);
        self.semicolon(cursor);
        Ok(())
    }

    fn error_type(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let span = cursor.span();
        if !(cursor.eat_word("Error") && cursor.eat("=")) {
            return fail(
                span,
                "expected `Error =`",
                "write `type Error = YourError;`; other types go outside the macro",
            );
        }
        if self.tree.error_type.replace(Ty::unknown()).is_some() {
            self.reports.push(error(span, "`type Error` is given twice").help("remove one"));
        }
        self.tree.error_type = Some(cursor.ty()?);
        self.semicolon(cursor);
        Ok(())
    }

    fn level(
        &mut self,
        cursor: &mut Cursor,
        associativity: Associativity,
        attributes: &mut Attributes,
    ) -> Parsed<()> {
        let start = cursor.at - 1;
        let mut members = Vec::new();
        while !cursor.starts_item() {
            if cursor.has(0, ",") {
                self.reports.push(
                    error(cursor.span(), "a precedence line has no commas").edit(
                        "write `left \"+\" \"-\";`",
                        Placing::Instead.edit(cursor.span(), ""),
                    ),
                );
                cursor.at += 1;
            }
            let Some(member) = cursor.eat_mention() else { break };
            members.push(member);
        }
        if members.is_empty() {
            return cursor.fail(
                "expected a token or a name",
                format!("write `{} \"+\" \"-\";`", associativity.keyword()),
            );
        }
        self.tree.levels.push(Level {
            associativity,
            members,
            extent: cursor.extent(start),
            lints: attributes.lints(),
        });
        self.semicolon(cursor);
        Ok(())
    }
}
