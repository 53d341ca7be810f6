//! The layout for large grammars: most shifts on a token go to one state, and many states shift
//! the same tokens, so a shared bit row says nearly all that a state's fallback does not.

use super::Array;
use super::comb::Comb;
use super::encode::{Encoded, most_frequent};
use lalr_runtime::internal::{Code, Kind, Layout};
use rustc_hash::FxHashMap;

/// What an exception costs: a check and a value.
const EXCEPTION_BYTES: usize = 4;

pub(super) struct Sparse {
    usual_actions: Array,
    bit_rows: Array,
    bits: Array,
    bases: Array,
    goto_bases: Array,
    checks: Array,
    values: Array,
    fallbacks: Array,
}

impl Sparse {
    pub fn new(encoded: &Encoded) -> Self {
        let fallbacks: Vec<Code> = encoded.rows.iter().map(|row| fallback(encoded, row)).collect();
        let usual = usual_actions(encoded, &fallbacks);
        let row_bytes = encoded.kinds.div_ceil(8);

        let mut uses = FxHashMap::<Vec<u8>, usize>::default();
        let mut masks = Vec::new();
        for (row, &fallback) in encoded.rows.iter().zip(&fallbacks) {
            let (mut mask, mut count) = (vec![0u8; row_bytes], 0);
            for &(kind, code) in &row.actions {
                if code == usual[kind as usize] && code != fallback {
                    mask[kind as usize / 8] |= 1 << (kind % 8);
                    count += 1;
                }
            }
            *uses.entry(mask.clone()).or_default() += count;
            masks.push(mask);
        }

        // The row at offset 0 is empty, for states whose few bits are cheaper as exceptions.
        let mut bits = vec![0u32; row_bytes];
        let mut offsets = FxHashMap::default();
        let (mut bit_rows, mut exceptions) = (Vec::new(), Vec::new());
        for ((row, &fallback), mask) in encoded.rows.iter().zip(&fallbacks).zip(&masks) {
            let has_bits = uses[mask] * EXCEPTION_BYTES > row_bytes;
            let offset = has_bits.then(|| {
                *offsets.entry(mask).or_insert_with(|| {
                    bits.extend(mask.iter().map(|&byte| u32::from(byte)));
                    (bits.len() - row_bytes) as u32
                })
            });
            bit_rows.push(offset.unwrap_or(0));
            let mut rest: Vec<(Kind, Code)> = Vec::new();
            for &(kind, code) in &row.actions {
                if code != fallback && !(has_bits && code == usual[kind as usize]) {
                    rest.push((kind, code));
                }
            }
            exceptions.push(rest);
        }

        // Gotos go by state, not by nonterminal as in yacc: short rows fill the comb's gaps.
        let states = encoded.rows.len();
        exceptions.resize(2 * states, Vec::new());
        for gotos in &encoded.gotos {
            for &(state, code) in &gotos.unusual {
                exceptions[states + state as usize].push((gotos.column, code));
            }
        }
        let last_column = encoded.gotos.iter().map(|gotos| gotos.column).max().unwrap_or(0);
        let no_key = (encoded.kinds as u32).max(last_column + 1);
        let Comb { bases, checks, values } = Comb::new(&exceptions, no_key);
        Self {
            usual_actions: Array::new(&usual),
            bit_rows: Array::new(&bit_rows),
            bits: Array::new(&bits),
            bases: Array::new(&bases[..states]),
            goto_bases: Array::new(&bases[states..]),
            checks: Array::new(&checks),
            values: Array::new(&values),
            fallbacks: Array::new(&fallbacks),
        }
    }

    pub fn layout(&self) -> Layout<'_> {
        Layout::Sparse {
            usual_actions: self.usual_actions.cells(),
            bit_rows: self.bit_rows.cells(),
            bits: self.bits.cells(),
            bases: self.bases.cells(),
            goto_bases: self.goto_bases.cells(),
            checks: self.checks.cells(),
            values: self.values.cells(),
            fallbacks: self.fallbacks.cells(),
        }
    }

    pub fn size(&self) -> usize {
        let Self { usual_actions, bit_rows, bits, bases, goto_bases, checks, values, fallbacks } =
            self;
        [usual_actions, bit_rows, bits, bases, goto_bases, checks, values, fallbacks]
            .map(Array::size)
            .iter()
            .sum()
    }
}

/// The state's most frequent reduction. Making it on a wrong token only delays the error.
fn fallback(encoded: &Encoded, row: &super::encode::Row) -> Code {
    let may_default = |code: &Code| {
        let arm = code.checked_sub(encoded.first_arm);
        arm.is_some_and(|arm| encoded.may_default.get(arm as usize) == Some(&true))
    };
    let reductions = row.actions.iter().map(|cell| cell.1).filter(may_default);
    row.eager.or_else(|| most_frequent(reductions)).unwrap_or(encoded.error)
}

fn usual_actions(encoded: &Encoded, fallbacks: &[Code]) -> Vec<Code> {
    let mut columns = vec![Vec::new(); encoded.kinds];
    for (row, &fallback) in encoded.rows.iter().zip(fallbacks) {
        for &(kind, code) in &row.actions {
            if code != fallback {
                columns[kind as usize].push(code);
            }
        }
    }
    columns.into_iter().map(|codes| most_frequent(codes.into_iter()).unwrap_or(0)).collect()
}
