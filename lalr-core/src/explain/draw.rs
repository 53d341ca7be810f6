//! Draws the part in which two readings differ, as brackets under their tokens.

use super::tree::{Reading, TreeNode};
use crate::Grammar;
use crate::diagnostic::WIDTH;
use std::ops::Range;

const INDENT: &str = "    ";

/// A token, or the point of decision.
struct Column {
    text: String,
    width: usize,
}

struct Bracket {
    columns: Range<usize>,
    label: String,
}

/// The sentence with a bullet at the point of decision.
pub(super) fn sentence(grammar: &Grammar, reading: &Reading) -> String {
    let mut words: Vec<_> = reading.tokens.iter().map(|&t| &*grammar.terminals[t].word).collect();
    words.insert(reading.point, "•");
    words.join(" ")
}

/// A picture of each reading, or `None` where it would be too wide.
pub(super) fn pictures(
    grammar: &Grammar,
    readings: &[Reading; 2],
    ambiguous: bool,
) -> [Option<String>; 2] {
    let chosen = [0, 1].map(|side| differing(&readings[side], &readings[1 - side], ambiguous));
    let extent = |side: usize| {
        let Reading { point, tokens, .. } = &readings[side];
        let around = *point..(point + 1).min(tokens.len());
        chosen[side].iter().fold(around, |all, node| hull(&all, &node.tokens))
    };
    let extents = match ambiguous {
        true => [0, 1].map(|_| hull(&extent(0), &extent(1))),
        false => [extent(0), extent(1)],
    };
    let mut drawings =
        [0, 1].map(|side| Drawing::new(grammar, &readings[side], &chosen[side], &extents[side]));
    if ambiguous {
        // One sentence is drawn twice, so its tokens should line up.
        for column in 0..drawings[0].columns.len() {
            let width = drawings[0].columns[column].width.max(drawings[1].columns[column].width);
            drawings.iter_mut().for_each(|drawing| drawing.columns[column].width = width);
        }
    }
    drawings.map(|drawing| drawing.render())
}

fn hull(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

/// The nodes worth drawing, inner ones first.
fn differing<'r>(reading: &'r Reading, other: &Reading, ambiguous: bool) -> Vec<&'r TreeNode> {
    let shared = |node: &TreeNode| {
        other
            .nodes
            .iter()
            .any(|theirs| theirs.production == node.production && theirs.tokens == node.tokens)
    };
    let candidates = reading
        .nodes
        .iter()
        .filter(|node| node.decisive || !node.filler && !node.tokens.is_empty());
    let mut nodes: Vec<&TreeNode> = Vec::new();
    for node in candidates {
        let touches = node.tokens.start <= reading.point && reading.point <= node.tokens.end;
        if !node.decisive && if ambiguous { shared(node) } else { !touches } {
            continue;
        }
        // Of a chain of rules over the same tokens, the decisive one or else the outermost says most.
        match nodes.last_mut() {
            Some(inner) if inner.tokens == node.tokens => {
                *inner = if inner.decisive { inner } else { node }
            }
            _ => nodes.push(node),
        }
        // Two sentences have parted for good once the token after the point has found its rule.
        if !ambiguous && nodes.iter().any(|node| node.decisive) && node.tokens.end > reading.point {
            break;
        }
    }
    nodes
}

struct Drawing {
    columns: Vec<Column>,
    brackets: Vec<Bracket>,
}

impl Drawing {
    fn new(
        grammar: &Grammar,
        reading: &Reading,
        nodes: &[&TreeNode],
        extent: &Range<usize>,
    ) -> Self {
        let column = |text: &str| Column { text: text.into(), width: text.chars().count() };
        let tokens = reading.tokens[extent.clone()].iter();
        let mut columns: Vec<_> =
            tokens.map(|&token| column(&grammar.terminals[token].word)).collect();
        let point = reading.point - extent.start;
        columns.insert(point, column("•"));
        let column_of = |token: usize| token - extent.start + usize::from(token >= reading.point);
        let mut brackets: Vec<Bracket> = Vec::new();
        for node in nodes {
            let name = &grammar.nonterminals[grammar.productions[node.production].lhs].name;
            let (mut span, label) = match node.tokens.is_empty() {
                true => (point..point + 1, format!("empty {name}")),
                false => {
                    (column_of(node.tokens.start)..column_of(node.tokens.end - 1) + 1, name.clone())
                }
            };
            if brackets.iter().any(|inner| inner.columns == (point..point + 1))
                && (node.tokens.start == reading.point || node.tokens.end == reading.point)
            {
                span = hull(&span, &(point..point + 1));
            }
            let lacking =
                (label.chars().count() + 4).saturating_sub(width_of(&columns[span.clone()]));
            columns[span.end - 1].width += lacking;
            brackets.push(Bracket { columns: span, label });
        }
        Self { columns, brackets }
    }

    fn render(&self) -> Option<String> {
        if INDENT.len() + width_of(&self.columns) > WIDTH {
            return None;
        }
        let padded = self.columns.iter().map(|column| format!("{:1$}", column.text, column.width));
        let mut rows = vec![padded.collect::<Vec<_>>().join(" ")];
        let mut placed: Vec<(usize, &Bracket)> = Vec::new();
        for bracket in &self.brackets {
            let Range { start, end } = bracket.columns;
            let under = placed
                .iter()
                .filter(|(_, other)| other.columns.start < end && start < other.columns.end);
            let row = 1 + under.map(|other| other.0).max().unwrap_or(0);
            placed.push((row, bracket));
        }
        placed.sort_by_key(|(row, bracket)| (*row, bracket.columns.start));
        for (row, Bracket { columns, label }) in placed {
            rows.resize(rows.len().max(row + 1), String::new());
            let left = width_of(&self.columns[..columns.start]) + usize::from(columns.start > 0);
            let inside = width_of(&self.columns[columns.clone()]) - 2;
            rows[row] = format!("{:left$}└{:─^inside$}┘", rows[row], format!(" {label} "));
        }
        Some(
            rows.iter()
                .map(|row| format!("{INDENT}{}", row.trim_end()))
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }
}

fn width_of(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.width + 1).sum::<usize>().saturating_sub(1)
}
