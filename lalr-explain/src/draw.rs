//! Draws the part in which two readings differ, as brackets under their tokens.

use lalr_core::diagnostic::WIDTH;
use lalr_core::evidence::{Reading, TreeNode};
use lalr_core::{Grammar, sorted_set};
use rustc_hash::FxHashSet;
use std::ops::Range;

const INDENT: &str = "    ";

/// The tokens between two positions where a bracket begins or ends, or the point of decision.
struct Column {
    text: String,
    width: usize,
}

struct Bracket {
    columns: Range<usize>,
    label: String,
}

/// The sentence with a bullet at the point of decision.
pub(crate) fn sentence(grammar: &Grammar, reading: &Reading) -> String {
    let mut words: Vec<_> = reading.tokens.iter().map(|&t| &*grammar.terminals[t].word).collect();
    words.insert(reading.point, "•");
    words.join(" ")
}

/// A picture of each reading, unless they are too wide even with long runs of tokens cut short.
pub(crate) fn pictures(
    grammar: &Grammar,
    readings: &[Reading; 2],
    ambiguous: bool,
) -> Option<[String; 2]> {
    let chosen = [0, 1].map(|side| match ambiguous {
        true => differing(&readings[side], &readings[1 - side]),
        false => deciding(&readings[side]),
    });
    let edges = |side: usize| {
        let Reading { point, tokens, .. } = &readings[side];
        let of_nodes = chosen[side].iter().flat_map(|node| [node.tokens.start, node.tokens.end]);
        of_nodes.chain([*point, tokens.len().min(point + 1)])
    };
    // One sentence is drawn twice, and its tokens should line up.
    let cuts = [0, 1]
        .map(|side| sorted_set(edges(side).chain(edges(if ambiguous { 1 - side } else { side }))));
    [usize::MAX, 3, 1].into_iter().find_map(|longest_run| {
        let mut drawings = [0, 1].map(|side| {
            Drawing::new(grammar, &readings[side], &chosen[side], &cuts[side], longest_run)
        });
        let [first, second] = &mut drawings;
        for (ours, theirs) in
            first.columns.iter_mut().zip(&mut second.columns).filter(|_| ambiguous)
        {
            ours.width = ours.width.max(theirs.width);
            theirs.width = ours.width;
        }
        Some([first.render()?, second.render()?])
    })
}

/// The nodes that the other tree of the same sentence does not have, inner ones first.
fn differing<'r>(reading: &'r Reading, other: &Reading) -> Vec<&'r TreeNode> {
    let key = |node: &TreeNode| (node.production, node.tokens.clone());
    let theirs: FxHashSet<_> = other.nodes.iter().map(key).collect();
    let mut nodes: Vec<&TreeNode> = Vec::new();
    for node in &reading.nodes {
        if !node.decisive && (node.tokens.is_empty() || theirs.contains(&key(node))) {
            continue;
        }
        // Of a chain of rules over the same tokens, the decisive one or else the outermost says most.
        match nodes.last_mut() {
            Some(inner) if inner.tokens == node.tokens && inner.decisive => {}
            Some(inner) if inner.tokens == node.tokens => *inner = node,
            _ => nodes.push(node),
        }
    }
    nodes
}

/// The node that the choice is about, and the first one that has the token after the point.
fn deciding(reading: &Reading) -> Vec<&TreeNode> {
    let mut later = reading.nodes.iter().skip_while(|node| !node.decisive);
    let decisive = later.clone().next();
    let taker =
        later.find(|node| node.tokens.contains(&reading.point)).filter(|node| !node.decisive);
    decisive.into_iter().chain(taker).collect()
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
        cuts: &[usize],
        longest_run: usize,
    ) -> Self {
        let column = |text: String| Column { width: text.chars().count(), text };
        let runs = cuts.windows(2).map(|pair| {
            let mut words: Vec<_> = reading.tokens[pair[0]..pair[1]]
                .iter()
                .map(|&t| &*grammar.terminals[t].word)
                .collect();
            if words.len() > longest_run {
                words.splice(longest_run / 2..words.len() - longest_run / 2, ["…"]);
            }
            column(words.join(" "))
        });
        let mut columns: Vec<_> = runs.collect();
        let column_of = |token: usize| cuts.partition_point(|&cut| cut < token);
        let point = column_of(reading.point);
        columns.insert(point, column("•".into()));
        let mut brackets = Vec::new();
        for node in nodes {
            let name = &grammar.nonterminals[grammar.productions[node.production].lhs].name;
            let Range { start, end } = node.tokens;
            // An empty decisive node stands under the bullet, and so do the nodes around it.
            let has_bullet =
                node.has_decisive && nodes.iter().any(|n| n.decisive && n.tokens.is_empty());
            let is_after = |token| token > reading.point || token == reading.point && !has_bullet;
            let span = column_of(start) + usize::from(is_after(start))
                ..column_of(end) + usize::from(end > reading.point || has_bullet);
            let label = if start == end { format!("empty {name}") } else { name.clone() };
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
        lalr_core::sort_by_key(&mut placed, |(row, bracket)| (*row, bracket.columns.start));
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
