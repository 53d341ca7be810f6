//! The different settings of `#[skip(…)]` that a grammar's rules have.

use crate::ast::{Definition, Key, Skips, Tree};
use crate::report::error;
use crate::{Extent, Report};
use lalr_core::fix::Fix;
use lalr_core::limits::MAX_GAPS;
use lalr_core::{IdVec, TerminalId};
use lalr_tables::lexer::GapId;

/// What may stand between two tokens.
#[derive(PartialEq, Eq)]
pub(crate) struct Setting {
    /// Whether the grammar's `skip` lines may.
    pub has_usual: bool,
    /// Sorted.
    pub tokens: Vec<TerminalId>,
}

#[derive(Default)]
pub(crate) struct RuleGaps {
    /// Each with the first attribute that has it; the usual one needs none.
    pub settings: IdVec<GapId, (Setting, Option<Extent>)>,
    /// In the order of the tree's rules.
    pub of_rules: Vec<GapId>,
}

impl RuleGaps {
    pub fn new(
        tree: &Tree,
        token: impl Fn(&Key) -> Option<TerminalId>,
        reports: &mut Vec<Report>,
    ) -> Self {
        let mut gaps = Self::default();
        gaps.settings.push((Setting { has_usual: true, tokens: Vec::new() }, None));
        for rule in &tree.rules {
            let gap = rule.skips.as_ref().and_then(|skips| {
                let setting = setting(tree, skips, &token, reports)?;
                gaps.number(setting, skips.extent, reports)
            });
            gaps.of_rules.push(gap.unwrap_or(GapId::USUAL));
        }
        gaps
    }

    fn number(
        &mut self,
        setting: Setting,
        extent: Extent,
        reports: &mut Vec<Report>,
    ) -> Option<GapId> {
        if let Some((known, _)) = self.settings.iter().find(|(_, known)| known.0 == setting) {
            return Some(known);
        }
        if self.settings.len() == MAX_GAPS {
            let message =
                format!("the grammar has more than {MAX_GAPS} different settings of `#[skip(…)]`");
            reports.push(error(extent, message).help("let several rules skip the same tokens"));
            return None;
        }
        Some(self.settings.push((setting, Some(extent))))
    }
}

fn setting(
    tree: &Tree,
    skips: &Skips,
    token: impl Fn(&Key) -> Option<TerminalId>,
    reports: &mut Vec<Report>,
) -> Option<Setting> {
    if tree.token_type.is_some() || tree.options.contextual.is_none() {
        let report = error(skips.extent, "`#[skip(…)]` on a rule needs a contextual lexer");
        reports.push(match tree.token_type {
            Some(_) => report
                .help("remove it: with a `tokens` block, your own lexer decides what is skipped"),
            None => report.fix(Fix::contextual()),
        });
        return None;
    }
    let mut tokens = Vec::new();
    for mention in &skips.tokens {
        let key = &mention.key;
        let is_layout = tree.tokens.iter().any(|token| {
            matches!(token.definition, Definition::Layout)
                && token.name.as_ref().is_some_and(|name| name.key == *key)
        });
        match token(key) {
            Some(_) if is_layout => {
                let help =
                    "name the tokens around such a stretch after `except` on the `layout` line";
                reports.push(
                    error(
                        mention.span,
                        format!("`{key}` comes from `layout`, and cannot be skipped"),
                    )
                    .help(help),
                );
            }
            Some(terminal) => tokens.push(terminal),
            None if tree.rules.iter().any(|rule| *key == Key::Name(rule.name.clone())) => {
                let message = format!("`{key}` is a rule, and only tokens can be skipped");
                let help =
                    "declare a token for that text, with `#[scan]` if it nests, and name it here";
                reports.push(error(mention.span, message).help(help));
            }
            None => {
                let help =
                    format!("declare `token {key} = r\"…\";`, or write `..` for the `skip` lines");
                reports.push(error(mention.span, format!("no token is named `{key}`")).help(help));
            }
        }
    }
    // Without `skip` lines, `..` adds nothing.
    let has_lines = tree.tokens.iter().any(|token| token.name.is_none());
    Some(Setting {
        has_usual: skips.has_usual || !has_lines,
        tokens: lalr_core::sorted_set(tokens),
    })
}
