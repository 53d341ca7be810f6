//! The lexer that a grammar asks for: the built-in one, or the user's own.

use super::pieces::Pieces;
use super::scope::Scope;
use crate::ast::{self, Definition, Key, Mention, Regex, SkipAction, Tree};
use crate::edits::PatternAnchor;
use crate::plan::{Site, Sites, TextInput};
use crate::report::error;
use crate::{ActionCode, ActionId, Extent, Input, Report, Ty};
use lalr_core::{IdVec, TerminalId};
use lalr_tables::lexer::{Layout, Lexicon, Options, Pattern, PatternId, Role};

/// Adds the actions of skips to `actions`, and the places of patterns and gaps to `sites`.
pub(super) fn input(
    scope: &Scope,
    actions: &mut IdVec<ActionId, ActionCode>,
    sites: &mut Sites,
    reports: &mut Vec<Report>,
) -> Input {
    let tree = scope.tree;
    if let Some(ty) = &tree.token_type {
        report_beside_tokens(tree, reports);
        return Input::Tokens(ty.clone());
    }
    let pieces = Pieces::new(tree, reports);
    let mut patterns = IdVec::<PatternId, Pattern>::default();
    let mut scans = Vec::new();
    let mut skip_actions = Vec::new();
    let mut word: Option<(PatternId, Extent)> = None;
    for (token, regex) in regexes(tree) {
        let key = token.name.as_ref().map(|name| &name.key);
        let role = match key.map(|key| scope.token(key)) {
            None => Role::Skip { action: regex.action.as_ref().map(|_| skip_actions.len() as u32) },
            Some(Some(terminal))
                if patterns.values().all(|other| other.terminal() != Some(terminal)) =>
            {
                Role::Token(terminal)
            }
            // The name is defined twice, which has been reported.
            Some(_) => continue,
        };
        let name = key.map_or("a `skip` pattern".into(), |key| format!("token `{key}`"));
        let text = pieces.pattern(&regex.text, regex.span, reports);
        let (priority, place) = regex.priority.unzip();
        let priority = priority.unwrap_or(0);
        let id = patterns.push(Pattern { name, role, text, literal: false, priority });
        sites
            .anchors
            .patterns
            .insert(id, PatternAnchor { keyword: regex.keyword, priority: place });
        sites.patterns.push(Site { extent: regex.span.into(), quiet: token.lints.quiet });
        if let Some(path) = &regex.scan {
            scans.push((id, path.clone()));
        }
        if let Some(action) = &regex.action {
            skip_actions.push(crate::SkipAction {
                action: actions.push(skip_action(tree, token, action, regex)),
                takes_span: action.span_binding.is_some(),
                takes_text: action.text_binding.is_some(),
            });
        }
        match (regex.word, word) {
            (Some(second), Some((_, first))) => {
                let report = error(second, "a second `#[word]`").related(first, "the first");
                reports.push(
                    report.help("keep it on the one token for names, which the keywords look like"),
                );
            }
            (Some(extent), None) => word = Some((id, extent)),
            (None, _) => {}
        }
    }
    add_literals(scope, &mut patterns, sites, reports);
    if let Some(layout) = &tree.layout {
        patterns.push(Pattern::line_end());
        sites.patterns.push(Site::heard(layout.extent));
    }
    let options = Options {
        ignore_case: tree.options.ignore_case.is_some(),
        bytes: tree.options.bytes.is_some(),
        contextual: tree.options.contextual.is_some(),
        word: word.map(|word| word.0),
        layout: tree.layout.as_ref().and_then(|line| layout(scope, line, reports)),
    };
    let (mut lexicon, errors) = Lexicon::new(patterns, options);
    reports.extend(
        errors.into_iter().map(|report| report.locate(|pattern| sites.patterns[pattern].extent)),
    );
    for (setting, extent) in scope.gaps.settings.values() {
        let is_named = |&id: &PatternId| {
            lexicon.patterns[id].terminal().is_some_and(|token| setting.tokens.contains(&token))
        };
        let mut skips: Vec<_> = lexicon.patterns.ids().filter(is_named).collect();
        if setting.has_usual {
            skips.extend(lexicon.usual_skips());
        }
        lexicon.gaps.skips.push(skips);
        sites.gaps.push(Site::heard(extent.unwrap_or(proc_macro2::Span::call_site().into())));
    }
    Input::Text(Box::new(TextInput { lexicon, scans, skip_actions }))
}

fn regexes(tree: &Tree) -> impl Iterator<Item = (&ast::Token, &Regex)> {
    tree.tokens.iter().filter_map(|token| match &token.definition {
        Definition::Regex(regex) => Some((token, regex)),
        _ => None,
    })
}

fn report_beside_tokens(tree: &Tree, reports: &mut Vec<Report>) {
    let patterns = regexes(tree)
        .map(|(_, regex)| regex.span)
        .chain(tree.pieces.iter().map(|piece| piece.span));
    let others = [
        ("`ignore_case`", tree.options.ignore_case),
        ("`contextual`", tree.options.contextual),
        ("`bytes`", tree.options.bytes),
        ("`layout`", tree.layout.as_ref().map(|layout| layout.extent)),
    ];
    let others = others.into_iter().filter_map(|(what, extent)| Some((what, extent?)));
    for (what, extent) in patterns.map(|span| ("a pattern", span.into())).chain(others) {
        let help = "remove one: with a `tokens` block, your own lexer does this";
        reports.push(error(extent, format!("{what} beside a `tokens` block")).help(help));
    }
}

fn skip_action(tree: &Tree, token: &ast::Token, action: &SkipAction, regex: &Regex) -> ActionCode {
    let span = action.span_binding.clone().map(|pattern| (pattern, Ty::range()));
    let text = action
        .text_binding
        .clone()
        .map(|pattern| (pattern, Ty::text(tree.options.bytes.is_some())));
    ActionCode {
        parameters: span.into_iter().chain(text).collect(),
        body: action.body.clone(),
        ty: Ty::unit_at(regex.span),
        lints: [&tree.options.lints, &token.lints]
            .into_iter()
            .map(|lints| lints.attributes.clone())
            .collect(),
        can_fail: crate::parse::can_fail(&action.body),
    }
}

fn add_literals(
    scope: &Scope,
    patterns: &mut IdVec<PatternId, Pattern>,
    sites: &mut Sites,
    reports: &mut Vec<Report>,
) {
    for (terminal, token) in scope.tokens.iter() {
        let Some(key @ Key::Literal(text)) = token.as_ref().map(|token| &token.key) else {
            continue;
        };
        if looks_like_a_pattern(text) {
            let message = "a string in a rule is literal text, not a pattern";
            let help = format!("declare `token NAME = r\"{text}\";`, and write `NAME` here");
            reports.push(Report::warning(scope.extent(key), message).help(help));
        }
        let name = format!("literal `{key}`");
        patterns.push(Pattern {
            name,
            role: Role::Token(terminal),
            text: text.clone(),
            literal: true,
            priority: 0,
        });
        sites.patterns.push(Site::heard(scope.extent(key)));
    }
}

/// `None` if one of its own names is in error.
fn layout(scope: &Scope, line: &ast::Layout, reports: &mut Vec<Report>) -> Option<Layout> {
    let own = |name: &Mention| scope.token(&name.key);
    let blocks = match &line.blocks {
        Some((indent, dedent)) => Some((own(indent)?, own(dedent)?)),
        None => None,
    };
    let mut layout = Layout { newline: own(&line.newline)?, blocks, pairs: Vec::new() };
    let is_lexed = |&token: &TerminalId| {
        !matches!(
            scope.tokens[token].as_ref().and_then(|token| token.definition.as_ref()),
            Some(Definition::Layout)
        )
    };
    for (open, close) in &line.pairs {
        let [opener, closer] = [open, close].map(|mention| {
            let token = own(mention).filter(is_lexed);
            if token.is_none() {
                let message =
                    format!("`{}` is no token that a rule reads from the text", mention.key);
                reports.push(
                    error(mention.span, message)
                        .help("name the tokens that open and close brackets in your rules"),
                );
            }
            token
        });
        let Some(pair) = opener.zip(closer) else { continue };
        layout.pairs.push(pair);
        if layout.pairs.iter().any(|other| other.0 == pair.1 || other.1 == pair.0) {
            let help = "pairs are counted, so openers and closers must be different tokens";
            reports.push(
                error(
                    Extent { first: open.span, last: close.span },
                    "a token both opens and closes a pair",
                )
                .help(help),
            );
        }
    }
    Some(layout)
}

/// Whether it has a range or a repeated class, as `[0-9]` and `\d+` do.
fn looks_like_a_pattern(text: &str) -> bool {
    let is_range =
        |part: &[u8]| matches!(part, [b'[', a, b'-', b] if a.is_ascii_alphanumeric() && a < b);
    let is_class = |part: &[u8]| matches!(part, [b'\\', b'd' | b's' | b'w', b'+' | b'*']);
    text.as_bytes().windows(4).any(is_range) || text.as_bytes().windows(3).any(is_class)
}
