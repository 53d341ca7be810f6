//! Soft keywords. Each use of their token for names becomes a use of a hidden rule:
//!
//! ```text
//! soft "match" "case" = NAME;        NAME = NAME | "match" | "case"
//! ```

use super::Lowerer;
use super::scope::{Scope, SoftKeyword};
use crate::ast::{Definition, Key, Soft};
use crate::plan::Site;
use crate::report::error;
use crate::{ActionCode, Report, Value};
use lalr_core::{Id, NonterminalId, ProductionId, TerminalId};

impl<'s> Scope<'s> {
    /// The keywords of one line, unless it is in error.
    pub(super) fn soft_keywords(
        &self,
        line: &'s Soft,
        reports: &mut Vec<Report>,
    ) -> Vec<SoftKeyword<'s>> {
        let name = match self.soft_name(line) {
            Ok(name) => name,
            Err(report) => {
                reports.push(*report);
                return Vec::new();
            }
        };
        let mut keywords = Vec::new();
        for mention in &line.keywords {
            let key = &mention.key;
            let earlier = self
                .tree
                .soft
                .iter()
                .filter(|other| other.name.key == line.name.key)
                .flat_map(|other| &other.keywords);
            let mut same = earlier.filter(|other| self.normal(&other.key) == self.normal(key));
            let is_first = same.next().is_some_and(|first| std::ptr::eq(first, mention));
            match self.token(key) {
                _ if !is_first => reports.push(
                    error(mention.span, format!("`{key}` is soft already")).help("remove one"),
                ),
                Some(keyword) => keywords.push(SoftKeyword { keyword, name, line }),
                None if self.tree.token_type.is_some() => {
                    let help = format!("add `{key} = YourToken::Variant,` there");
                    reports.push(
                        error(mention.span, format!("`{key}` is not in the `tokens` block"))
                            .help(help),
                    );
                }
                None if line.lints.quiet => {}
                None => {
                    let message = format!("`{key}` is soft, but no keyword: no rule mentions it");
                    reports.push(Report::warning(mention.span.into(), message));
                }
            }
        }
        keywords
    }

    fn soft_name(&self, line: &Soft) -> Result<TerminalId, Box<Report>> {
        let key = &line.name.key;
        let fail =
            |message: &str, help: &str| Err(Box::new(error(line.name.span, message).help(help)));
        let Some(name) = self.token(key) else {
            return fail(
                &format!("no token is named `{key}`"),
                "name the token for which these keywords may stand",
            );
        };
        let first = line
            .keywords
            .first()
            .map_or(Key::Literal(String::new()), |keyword| keyword.key.clone());
        let usage = format!("write `soft {first} = {key} => value;`, a line for each keyword");
        match (self.tokens[name].as_ref().and_then(|token| token.definition.as_ref()), &line.value)
        {
            (Some(Definition::Layout), _) => {
                fail(&format!("`{key}` comes from `layout`"), "name the token for names")
            }
            (Some(Definition::Regex(_)), Some(_)) => fail(
                "with the built-in lexer, the value of a soft keyword is its text",
                "remove the `=>` and what follows",
            ),
            (Some(Definition::Variant { value: Some(_), .. }), None) => {
                fail(&format!("a soft keyword needs a value to stand for `{key}`"), &usage)
            }
            (Some(Definition::Variant { value: Some(_), .. }), Some(_))
                if line.keywords.len() > 1 =>
            {
                fail("several soft keywords have one value", &usage)
            }
            (Some(Definition::Variant { value: None, .. }), Some(_)) => {
                fail(&format!("`{key}` has no value"), "remove the `=>` and what follows")
            }
            _ => Ok(name),
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn define_soft(&mut self, name: TerminalId, nonterminal: NonterminalId) {
        let (ty, _) = self.scope.token_type(name);
        let own_value = if ty.is_unit() { Value::NOTHING } else { Value::Symbol(0) };
        let origin = self.sites.alternatives.push(Site { quiet: true, ..self.sites.tokens[name] });
        self.add_case(nonterminal, origin, &self.token_case(name, own_value.clone()));
        for soft in self.scope.soft.clone().into_iter().filter(|soft| soft.name == name) {
            let value = soft.line.value.as_ref().map_or(own_value.clone(), |body| {
                let lints = [&self.scope.tree.options.lints, &soft.line.lints];
                let lints = lints.into_iter().map(|lints| lints.attributes.clone()).collect();
                let can_fail = crate::parse::can_fail(body);
                let action = ActionCode {
                    parameters: Vec::new(),
                    body: body.clone(),
                    ty: ty.clone(),
                    lints,
                    can_fail,
                };
                Value::Call(
                    self.actions.push(action),
                    Vec::new(),
                    can_fail.then(|| Box::new(Value::ErrorSpan(0..1))),
                )
            });
            let mention = soft
                .line
                .keywords
                .iter()
                .find(|mention| self.scope.token(&mention.key) == Some(soft.keyword));
            let extent = mention.map_or(soft.line.name.span, |mention| mention.span).into();
            let origin =
                self.sites.alternatives.push(Site { extent, quiet: soft.line.lints.quiet });
            self.rules.soft.push(ProductionId::new(self.rules.productions.len()));
            self.add_case(nonterminal, origin, &self.token_case(soft.keyword, value));
        }
    }
}
