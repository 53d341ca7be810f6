//! A lexer in the runtime's format.

use super::Lexer;
use crate::pack::Array;
use lalr_runtime::internal::{self as runtime, Keywords, Kind, SKIP, keyword_hash};

pub struct LexerTables {
    range_starts: Array,
    range_classes: Array,
    class_count: usize,
    transitions: Array,
    winners: Array,
    kinds: Array,
    slots: Array,
    seed: u64,
    keyword_text: Vec<u8>,
    keyword_bounds: Array,
    keyword_kinds: Array,
    ignore_case: bool,
}

impl LexerTables {
    pub fn new(lexer: &Lexer) -> Self {
        let dfa = &lexer.dfa;
        let kind = |pattern: &super::Pattern| pattern.terminal.map_or(SKIP, |terminal| terminal.0);
        let keywords = || lexer.keywords.iter().map(|&id| &lexer.patterns[id]);
        let spell = |text: &String| {
            if lexer.ignore_case { text.to_ascii_lowercase() } else { text.clone() }
        };
        let words: Vec<String> = keywords().map(|keyword| spell(&keyword.text)).collect();
        let ends = words.iter().scan(0, |end, word| {
            *end += word.len() as u32;
            Some(*end)
        });
        let (seed, slots) = hash_table(&words);
        Self {
            range_starts: Array::new(&dfa.alphabet.starts),
            range_classes: dfa.alphabet.classes.iter().map(|class| class.0).collect(),
            class_count: dfa.alphabet.samples.len(),
            transitions: dfa
                .transitions
                .values()
                .flat_map(|row| row.values())
                .map(|to| to.0)
                .collect(),
            winners: dfa.winners.values().map(|winner| winner.map_or(0, |id| id.0 + 1)).collect(),
            kinds: lexer.patterns.values().map(kind).collect(),
            slots: Array::new(&slots),
            seed,
            keyword_bounds: [0].into_iter().chain(ends).collect(),
            keyword_text: words.concat().into_bytes(),
            keyword_kinds: keywords().map(kind).collect(),
            ignore_case: lexer.ignore_case,
        }
    }

    /// The lexer without scan functions. `invalid` is the parse tables' foreign kind.
    pub fn lexer(&self, invalid: Kind) -> runtime::Lexer<'_> {
        runtime::Lexer {
            range_starts: self.range_starts.cells(),
            range_classes: self.range_classes.cells(),
            class_count: self.class_count,
            transitions: self.transitions.cells(),
            winners: self.winners.cells(),
            kinds: self.kinds.cells(),
            scans: &[],
            keywords: Keywords {
                slots: self.slots.cells(),
                seed: self.seed,
                text: &self.keyword_text,
                bounds: self.keyword_bounds.cells(),
                kinds: self.keyword_kinds.cells(),
                ignore_case: self.ignore_case,
            },
            invalid,
        }
    }
}

/// The seed with the fewest collisions, of a few, and its slots. They are mostly empty, so that
/// an identifier is usually dismissed without a comparison.
fn hash_table(words: &[String]) -> (u64, Vec<u32>) {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let size = if words.is_empty() { 0 } else { (8 * words.len()).next_power_of_two() };
    let attempts = (0..8).map(|attempt| {
        let seed = GOLDEN_RATIO.wrapping_pow(attempt + 1);
        let (mut slots, mut collisions) = (vec![0; size], 0);
        for (number, word) in (1..).zip(words) {
            let mut slot = keyword_hash(word.as_bytes(), seed) % size;
            while slots[slot] != 0 {
                (slot, collisions) = ((slot + 1) % size, collisions + 1);
            }
            slots[slot] = number;
        }
        (collisions, seed, slots)
    });
    let (_, seed, slots) = attempts.min_by_key(|attempt| attempt.0).expect("there are attempts");
    (seed, slots)
}
