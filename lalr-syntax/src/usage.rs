//! Warnings about what a grammar declares and never uses.

use crate::Report;
use crate::ast::{Form, Key, Rule};
use crate::lower::scope::{Meaning, RuleId, Scope};
use crate::plan::Sites;
use crate::report::similar;
use lalr_core::{Id, LevelId, graph};
use rustc_hash::FxHashSet;

pub(crate) fn report_unused(scope: &Scope, sites: &mut Sites, reports: &mut Vec<Report>) {
    let tree = scope.tree;
    let mut mentioned = FxHashSet::default();
    // What is only used by a rule whose own warning is silenced gets no warning either.
    let is_root =
        |rule: &Rule| rule.visibility.is_some() || rule.lints.quiet || rule.name.starts_with('_');
    let roots = (0..tree.rules.len()).map(RuleId::new).filter(|&id| is_root(scope.rule(id)));
    let used = graph::reachable(roots, |id, next| {
        next.extend(mentions(scope.rule(id)).iter().filter_map(|key| match scope.meaning(key)? {
            Meaning::Rule(rule) => Some(rule),
            Meaning::Token(_) => None,
        }));
    });
    for (number, rule) in tree.rules.iter().enumerate() {
        mentioned.extend(mentions(rule).iter().map(|key| scope.normal(key)));
        if !used.contains(number) {
            reports.push(Report::warning(
                rule.ident.span().into(),
                format!("rule `{}` is unused", rule.name),
            ));
        }
    }
    mentioned.extend(
        tree.soft.iter().flat_map(|line| &line.keywords).map(|keyword| scope.normal(&keyword.key)),
    );
    for token in tree.tokens.iter().filter(|token| !token.lints.quiet) {
        let Some(name) =
            token.name.as_ref().filter(|name| !mentioned.contains(&scope.normal(&name.key)))
        else {
            continue;
        };
        if !name.key.to_string().starts_with('_') {
            reports
                .push(Report::warning(name.span.into(), format!("token `{}` is unused", name.key)));
        }
    }
    let alternatives = tree.rules.iter().flat_map(|rule| &rule.alternatives);
    mentioned.extend(
        alternatives.flat_map(|alternative| &alternative.prec).map(|prec| scope.normal(&prec.key)),
    );
    for (number, line) in tree.levels.iter().enumerate().filter(|(_, line)| !line.lints.quiet) {
        for member in &line.members {
            if mentioned.contains(&scope.normal(&member.key))
                || scope.meaning(&member.key).is_some()
            {
                continue;
            }
            let mut message =
                format!("the precedence of `{}` is unused: no rule mentions it", member.key);
            if let Key::Name(name) = &member.key
                && let Some(meant) = similar(name, scope.symbol_names().iter().map(|name| &**name))
            {
                message += &format!("; did you mean `{meant}`?");
            }
            reports.push(Report::warning(member.span.into(), message));
            // This says more than the core's warning about the whole level would.
            sites.levels[LevelId::new(number)].quiet = true;
        }
    }
}

fn mentions(rule: &Rule) -> Vec<Key> {
    let skipped = rule.skips.iter().flat_map(|skips| &skips.tokens);
    let mut keys: Vec<Key> = skipped.map(|mention| mention.key.clone()).collect();
    rule.walk(&mut |symbol| match &symbol.form {
        Form::Literal(text) => keys.push(Key::Literal(text.clone())),
        Form::Name(name, _) if !rule.parameters.contains(name) => {
            keys.push(Key::Name(name.clone()))
        }
        _ => {}
    });
    keys
}
