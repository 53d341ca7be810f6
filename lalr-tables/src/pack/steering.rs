//! The tables by which a state has a say in the next token: marks, contexts and gaps.

use super::Array;
use super::encode::Encoded;
use crate::lexer::Steering;
use lalr_core::{Grammar, Id, TerminalId, TerminalSet, marks};
use lalr_runtime::internal::{Contexts, Marks};
use rustc_hash::FxHashMap;

pub(super) struct OwnedMarks {
    kinds: Array,
    rows: Array,
    bits: Array,
    after_any: Array,
}

pub(super) struct OwnedContexts {
    by_state: Array,
    gap_rows: Array,
    gaps: Array,
}

/// The offset of each row, and the distinct rows one after another.
fn shared(rows: impl Iterator<Item = Vec<u32>>) -> (Vec<u32>, Array) {
    let mut cells = Vec::new();
    let mut offsets = FxHashMap::default();
    let offset = |row| {
        *offsets.entry(row).or_insert_with_key(|row: &Vec<u32>| {
            cells.extend(row);
            (cells.len() - row.len()) as u32
        })
    };
    (rows.map(offset).collect(), Array::new(&cells))
}

impl OwnedMarks {
    pub fn new(grammar: &Grammar, encoded: &Encoded, steering: Option<&Steering>) -> Option<Self> {
        if grammar.marks.is_empty() {
            return None;
        }
        let asking = |&mark: &TerminalId| {
            let after = marks::tokens_after(grammar, mark);
            let mut asking = after.clone();
            if let Some(steering) = steering {
                after.iter().for_each(|token| asking.union_with(&steering.rivals[token]));
            }
            (mark, asking)
        };
        let asking: Vec<(TerminalId, TerminalSet)> = grammar.marks.iter().map(asking).collect();
        let row_for = |is_possible: &dyn Fn(TerminalId) -> bool| {
            let mut bits = vec![0; encoded.kinds.div_ceil(8)];
            for (_, tokens) in asking.iter().filter(|(mark, _)| is_possible(*mark)) {
                tokens.iter().for_each(|token| bits[token.index() / 8] |= 1 << (token.0 % 8));
            }
            bits
        };
        let rows = encoded
            .rows
            .iter()
            .map(|row| row_for(&|mark| row.actions.iter().any(|cell| cell.0 == mark.0)));
        let (rows, bits) = shared(rows);
        let mut after_any = vec![0; encoded.kinds];
        for token in asking.iter().flat_map(|(_, tokens)| tokens.iter()) {
            after_any[token.index()] = 1;
        }
        let kinds = grammar.marks.iter().map(|mark| mark.0).collect();
        Some(Self { kinds, rows: Array::new(&rows), bits, after_any: Array::new(&after_any) })
    }

    pub fn borrowed(&self) -> Marks<'_> {
        Marks {
            kinds: self.kinds.cells(),
            rows: self.rows.cells(),
            bits: self.bits.cells(),
            after_any: self.after_any.cells(),
        }
    }
}

impl OwnedContexts {
    pub fn new(encoded: &Encoded, steering: &Steering) -> Self {
        let rows = encoded.states.iter().map(|&id| {
            let mut row = vec![0; encoded.kinds];
            steering.gaps[id].iter().for_each(|&(token, gap)| row[token.index()] = gap.0);
            row
        });
        let (gap_rows, gaps) = match steering.gaps.values().all(Vec::is_empty) {
            true => Default::default(),
            false => shared(rows),
        };
        Self {
            by_state: encoded.states.iter().map(|&id| steering.contexts[id].0).collect(),
            gap_rows: Array::new(&gap_rows),
            gaps,
        }
    }

    pub fn borrowed(&self) -> Contexts<'_> {
        Contexts {
            by_state: self.by_state.cells(),
            gap_rows: self.gap_rows.cells(),
            gaps: self.gaps.cells(),
        }
    }
}
