//! The lexer that a grammar asks for: the built-in one, or the user's own.

use super::scope::{Meaning, Scope};
use crate::ast::{Definition, Key};
use crate::plan::Site;
use crate::report::error;
use crate::{Input, Report};
use lalr_core::IdVec;
use lalr_core::lexer::{Lexer, Pattern, PatternId};

pub(super) fn input(scope: &Scope, reports: &mut Vec<Report>) -> Input {
    let tree = scope.tree;
    let regexes = tree.tokens.iter().filter_map(|token| match &token.definition {
        Definition::Regex { text, span, priority, scan } => {
            Some((token, text, *span, *priority, scan))
        }
        _ => None,
    });
    if let Some(ty) = &tree.token_type {
        let help = "remove one: with a `tokens` block, your own lexer does this";
        reports.extend(
            regexes.map(|regex| error(regex.2, "a pattern beside a `tokens` block").help(help)),
        );
        let ignore_case = tree.options.ignore_case.iter();
        reports.extend(
            ignore_case
                .map(|&extent| error(extent, "`ignore_case` beside a `tokens` block").help(help)),
        );
        return Input::Tokens(ty.clone());
    }
    let mut patterns = IdVec::default();
    let mut scans = Vec::new();
    let mut sites = IdVec::<PatternId, Site>::default();
    for (token, text, span, priority, scan) in regexes {
        let key = token.name.as_ref().map(|name| &name.key);
        let terminal = match key.map(|key| scope.meaning(key)) {
            None => None,
            Some(Some(Meaning::Token(terminal))) => Some(terminal),
            Some(_) => continue,
        };
        if terminal.is_some() && patterns.values().any(|other: &Pattern| other.terminal == terminal)
        {
            continue;
        }
        let name = key.map_or("a `skip` pattern".into(), |key| format!("token `{key}`"));
        let id =
            patterns.push(Pattern { name, terminal, text: text.clone(), literal: false, priority });
        sites.push(Site { extent: span.into(), quiet: token.lints.quiet });
        if let Some(path) = scan {
            scans.push((id, path.clone()));
        }
    }
    for (terminal, token) in scope.tokens.iter() {
        if let Some(key @ Key::Literal(text)) = token.as_ref().map(|token| &token.key) {
            if looks_like_a_pattern(text) {
                let message = "a string in a rule is literal text, not a pattern";
                let help = format!("declare `token NAME = r\"{text}\";`, and write `NAME` here");
                reports.push(Report::warning(scope.extent(key), message).help(help));
            }
            let name = format!("literal `{key}`");
            patterns.push(Pattern {
                name,
                terminal: Some(terminal),
                text: text.clone(),
                literal: true,
                priority: 0,
            });
            sites.push(Site::heard(scope.extent(key)));
        }
    }
    let (lexer, found) = Lexer::new(patterns, tree.options.ignore_case.is_some());
    let heard = found.into_iter().filter(|report| report.is_error() || !sites[report.place].quiet);
    reports.extend(heard.map(|report| report.locate(|pattern| sites[pattern].extent)));
    Input::Text { lexer: lexer.map(Box::new), scans }
}

/// Whether it has a range or a repeated class, as `[0-9]` and `\d+` do.
fn looks_like_a_pattern(text: &str) -> bool {
    let is_range =
        |part: &[u8]| matches!(part, [b'[', a, b'-', b] if a.is_ascii_alphanumeric() && a < b);
    let is_class = |part: &[u8]| matches!(part, [b'\\', b'd' | b's' | b'w', b'+' | b'*']);
    text.as_bytes().windows(4).any(is_range) || text.as_bytes().windows(3).any(is_class)
}
