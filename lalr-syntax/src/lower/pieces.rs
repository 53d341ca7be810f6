//! Puts the pieces of `pattern` lines in their places.

use crate::Report;
use crate::ast::{Definition, Form, Key, Token, Tree};
use crate::report::{error, suggest};
use lalr_core::fix::{Fix, Placing};
use lalr_core::limits::MAX_PATTERN_BYTES;
use lalr_tables::lexer::{check_syntax, pieces_of, with_pieces};
use proc_macro2::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// Stands in for a pattern that is in error. It is valid, and matches nothing.
const NOTHING: &str = "[a&&b]";

pub(super) struct Pieces<'t> {
    tree: &'t Tree,
    /// Each piece with its own pieces written out.
    written: FxHashMap<String, String>,
}

impl<'t> Pieces<'t> {
    pub fn new(tree: &'t Tree, reports: &mut Vec<Report>) -> Self {
        let mut numbers = FxHashMap::default();
        for (number, piece) in tree.pieces.iter().enumerate() {
            let first = *numbers.entry(piece.name.key.to_string()).or_insert(number);
            if first != number {
                let report = error(
                    piece.name.span,
                    format!("pattern `{}` is defined twice", piece.name.key),
                );
                reports.push(
                    report
                        .related(tree.pieces[first].name.span.into(), "the first definition")
                        .help("rename one"),
                );
            }
        }
        let mut pieces = Self { tree, written: FxHashMap::default() };
        // Depth first: a piece is written once those in it are.
        let mut is_open = vec![false; tree.pieces.len()];
        let mut pending: Vec<usize> = (0..tree.pieces.len()).rev().collect();
        while let Some(&number) = pending.last() {
            let piece = &tree.pieces[number];
            let name = piece.name.key.to_string();
            let inner = pieces_of(&piece.text)
                .into_iter()
                .filter(|inner| !pieces.written.contains_key(*inner));
            let missing: Vec<usize> =
                inner.filter_map(|inner| numbers.get(inner).copied()).collect();
            if pieces.written.contains_key(&name) {
                pending.pop();
            } else if missing.is_empty() {
                let text = pieces.checked_piece(number, reports).unwrap_or(NOTHING.into());
                pieces.written.insert(name, text);
            } else if std::mem::replace(&mut is_open[number], true) {
                let help = "a pattern cannot nest: write a rule, or a `#[scan]` function";
                reports.push(
                    error(piece.span, format!("pattern `{name}` contains itself")).help(help),
                );
                pieces.written.insert(name, NOTHING.into());
            } else {
                pending.extend(missing);
            }
        }
        report_unused(tree, reports);
        pieces
    }

    fn checked_piece(&self, number: usize, reports: &mut Vec<Report>) -> Option<String> {
        let piece = &self.tree.pieces[number];
        let text = self.write(&piece.text, piece.span, reports)?;
        let name = format!("pattern `{}`", piece.name.key);
        let checked =
            check_syntax(piece.span.into(), &name, &text, self.tree.options.bytes.is_some());
        checked.map(|_| text).map_err(|report| reports.push(report)).ok()
    }

    /// The pattern with its pieces written out, or one that matches nothing after an error.
    pub fn pattern(&self, text: &str, span: Span, reports: &mut Vec<Report>) -> String {
        self.write(text, span, reports).unwrap_or(NOTHING.into())
    }

    fn write(&self, text: &str, span: Span, reports: &mut Vec<Report>) -> Option<String> {
        let Ok(written) = with_pieces(text, |name| self.written.get(name).map(String::as_str))
        else {
            let message = format!(
                "with its pieces written out, this pattern has more than {MAX_PATTERN_BYTES} bytes"
            );
            reports.push(
                error(span, message)
                    .help("use a repetition such as `{PIECE}{4}` in place of several copies"),
            );
            return None;
        };
        // Braces around an unknown name are valid in a few places, such as a comment.
        let unknown = pieces_of(text).into_iter().find(|name| !self.written.contains_key(*name));
        match unknown
            .filter(|_| check_syntax((), "", &written, self.tree.options.bytes.is_some()).is_err())
        {
            Some(name) => {
                reports.push(self.report_unknown(name, span));
                None
            }
            None => Some(written),
        }
    }

    fn report_unknown(&self, name: &str, span: Span) -> Report {
        let report = error(span, format!("no `pattern` is named `{name}`"));
        let key = Key::Name(name.into());
        let is_named = |token: &&Token| token.name.as_ref().is_some_and(|name| name.key == key);
        if let Some(token @ Token { definition: Definition::Regex(regex), .. }) =
            self.tree.tokens.iter().find(is_named)
        {
            let place = token.name.as_ref().map_or(regex.span, |name| name.span);
            let report = report.related(place.into(), "this is a token");
            let mut is_used = false;
            for rule in &self.tree.rules {
                rule.walk(&mut |symbol| {
                    is_used |= matches!(&symbol.form, Form::Name(used, _) if used == name)
                });
            }
            if !is_used {
                let help = format!("write `pattern {name}` in place of `token {name}`");
                return report.edit(help, Placing::Instead.edit(regex.keyword, "pattern"));
            }
            let line = format!("pattern {name} = {:?};", regex.text);
            let help = format!("declare `{line}` beside the token");
            return report
                .fix(Fix::of_edits(help, Vec::from_iter(self.tree.outline.declaration(&line))));
        }
        let names: Vec<_> =
            self.tree.pieces.iter().map(|piece| piece.name.key.to_string()).collect();
        let help = format!("declare `pattern {name} = r\"…\";`, or write `\\{{` for a brace");
        suggest(report, name, names.iter().map(String::as_str), help)
    }
}

fn report_unused(tree: &Tree, reports: &mut Vec<Report>) {
    if tree.pieces.is_empty() {
        return;
    }
    let regexes = tree.tokens.iter().filter_map(|token| match &token.definition {
        Definition::Regex(regex) => Some(&regex.text),
        _ => None,
    });
    let texts = regexes.chain(tree.pieces.iter().map(|piece| &piece.text));
    let used: FxHashSet<&str> = texts.flat_map(|text| pieces_of(text)).collect();
    for piece in tree.pieces.iter().filter(|piece| !piece.lints.quiet) {
        let name = piece.name.key.to_string();
        if !used.contains(&*name) && !name.starts_with('_') {
            reports.push(Report::warning(
                piece.name.span.into(),
                format!("pattern `{name}` is unused"),
            ));
        }
    }
}
