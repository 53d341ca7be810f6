//! The tables by which errors are worded. Their format is described where [`Wording`] is defined.

use super::Array;
use super::encode::Encoded;
use crate::wording::{Group, Groups, Pair, Pairs, separators};
use lalr_core::{Grammar, Item, Machine, State, TerminalId};
use lalr_runtime::internal::{FIRST_LABEL, MOST_LISTED, OPERATOR, PairTables, SUFFIX, Wording};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct OwnedWording {
    closers: Array,
    separators: Array,
    labels: String,
    label_ends: Array,
    group_rows: Array,
    groups: Array,
    pairs: Option<OwnedPairs>,
}

struct OwnedPairs {
    by_state: Array,
    by_arm: Array,
    rows: Array,
}

/// The tokens of `layout` that end a line and a block.
#[derive(Clone, Copy, Default)]
pub(super) struct LineEnds {
    pub newline: Option<TerminalId>,
    pub dedent: Option<TerminalId>,
}

/// Rows one after another, each once.
#[derive(Default)]
struct Pool {
    cells: Vec<u32>,
    offsets: FxHashMap<Vec<u32>, u32>,
}

impl Pool {
    fn offset(&mut self, row: Vec<u32>) -> u32 {
        *self.offsets.entry(row).or_insert_with_key(|row| {
            self.cells.extend(row);
            (self.cells.len() - row.len()) as u32
        })
    }
}

fn kinds(tokens: impl Iterator<Item = TerminalId>) -> Array {
    lalr_core::sorted_set(tokens).iter().map(|token| token.0).collect()
}

impl OwnedWording {
    pub fn new(grammar: &Grammar, machine: &Machine, encoded: &Encoded, lines: LineEnds) -> Self {
        // `error` is never listed.
        let is_always_short = grammar.terminals.len() - 1 <= MOST_LISTED;
        if is_always_short && grammar.labels.is_empty() && !grammar.has_hints {
            return Self::default();
        }
        let states = || encoded.states.iter().map(|&id| &machine.states[id]);
        let pairs = Pairs::new(grammar);
        let mut groups = Groups::new(grammar);
        let mut pool = Pool::default();
        let rows: Vec<_> = states().map(|state| group_row(&mut groups, state, &mut pool)).collect();
        let has_groups = pool.offsets.len() > 1;
        let label_ends = groups.labels.iter().scan(0, |end, label| {
            *end += label.len() as u32;
            Some(*end)
        });
        Self {
            closers: kinds(pairs.closers().chain(lines.dedent)),
            separators: kinds(separators(grammar).into_iter().chain(lines.newline)),
            labels: groups.labels.concat(),
            label_ends: label_ends.collect(),
            group_rows: if has_groups { Array::new(&rows) } else { Array::default() },
            groups: if has_groups { Array::new(&pool.cells) } else { Array::default() },
            pairs: grammar.has_hints.then(|| {
                let mut pool = Pool::default();
                let by_state = states().map(|state| open_row(grammar, &pairs, state));
                let by_state = by_state.map(|row| pool.offset(row)).collect();
                let by_arm = encoded.arms.iter().map(|arm| &pairs.of_production[arm.production]);
                let by_arm = by_arm.map(|pairs| pool.offset(pair_row(pairs))).collect();
                OwnedPairs { by_state, by_arm, rows: Array::new(&pool.cells) }
            }),
        }
    }

    pub fn borrowed(&self) -> Wording<'_> {
        Wording {
            closers: self.closers.cells(),
            separators: self.separators.cells(),
            labels: &self.labels,
            label_ends: self.label_ends.cells(),
            group_rows: self.group_rows.cells(),
            groups: self.groups.cells(),
            pairs: self.pairs.as_ref().map(|pairs| PairTables {
                by_state: pairs.by_state.cells(),
                by_arm: pairs.by_arm.cells(),
                rows: pairs.rows.cells(),
            }),
        }
    }
}

fn group_row(groups: &mut Groups, state: &State, pool: &mut Pool) -> u32 {
    let own = groups.of_state(state);
    let mut row = vec![groups.hollowness(state) as u32, own.len() as u32];
    for (group, tokens) in own {
        row.push(match group {
            Group::Operator => OPERATOR,
            Group::Suffix => SUFFIX,
            Group::Label(number) => FIRST_LABEL + number as u32,
        });
        let count = [tokens.len() as u32].into_iter();
        row.push(pool.offset(count.chain(tokens.iter().map(|token| token.0)).collect()));
    }
    pool.offset(row)
}

fn open_row(grammar: &Grammar, pairs: &Pairs, state: &State) -> Vec<u32> {
    let items = || state.kernel.iter().map(|&item| grammar.items[item]);
    let open = items().flat_map(|Item { production, dot, .. }| {
        let own = pairs.of_production[production].iter();
        own.filter(move |pair| pair.from < dot && dot <= pair.to)
            .map(move |pair| (dot - pair.from, pair))
    });
    // `if` may be followed by `end`, `fi` or neither. The first in the grammar stands for all.
    match open.min_by_key(|open| open.0) {
        Some((distance, pair)) => vec![distance as u32, pair.opener.0, pair.closer.0],
        None => {
            let shortest = items().map(|item| item.dot).min().unwrap_or(0).max(1);
            vec![shortest as u32, TerminalId::END.0, TerminalId::END.0]
        }
    }
}

fn pair_row(pairs: &[Pair]) -> Vec<u32> {
    let cells = |pair: &Pair| [pair.from as u32, pair.to as u32, pair.opener.0, pair.closer.0];
    [pairs.len() as u32].into_iter().chain(pairs.iter().flat_map(cells)).collect()
}
