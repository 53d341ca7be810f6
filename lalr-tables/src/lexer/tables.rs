//! A lexer in the runtime's format.

use super::{EntryId, Lexer, PatternId, Role, Treatment, Winner};
use crate::pack::Array;
use lalr_core::{Id, TerminalId};
use lalr_runtime::internal::{self as runtime, Contextual, Edges, Keywords, Kind, LineTokens};
use lalr_runtime::internal::{FIRST_ACTION_OFFSET, LINE_END_OFFSET, SKIP, UNSURE_OFFSET};
use std::cmp::Reverse;

/// See [`Keywords::text`].
const KEYWORD_PADDING: &str = "       ";

/// The owner of what a runtime lexer borrows.
pub struct LexerTables {
    /// All that is no array.
    bare: runtime::Lexer<'static>,
    range_starts: Array,
    range_classes: Array,
    transitions: Array,
    winners: Array,
    kinds: Array,
    starts: Array,
    slots: Array,
    keyword_text: Vec<u8>,
    keyword_bounds: Array,
    keyword_kinds: Array,
    behinds: Array,
    conditional_rows: Array,
    conditional_winners: Array,
    by_strength: Array,
    skipped_in: Vec<u64>,
    reserved: Array,
    pairs: Array,
}

impl Lexer {
    /// The number that stands for a match of a pattern at run time. `invalid` is the foreign kind
    /// of the parser's tables. Without a context, the pattern is treated as it is declared.
    pub fn kind(&self, context: Option<EntryId>, pattern: PatternId, invalid: Kind) -> Kind {
        let treatment =
            context.map_or(Treatment::AsDeclared, |context| self.treatments[context][pattern]);
        match (treatment, self.lexicon.patterns[pattern].role) {
            (Treatment::Unsure, _) => invalid + UNSURE_OFFSET,
            (Treatment::Skipped, _) | (_, Role::Skip { action: None }) => SKIP,
            (_, Role::Skip { action: Some(action) }) => invalid + FIRST_ACTION_OFFSET + action,
            (_, Role::LineEnd) => invalid + LINE_END_OFFSET,
            (_, Role::Token(terminal)) => terminal.0,
        }
    }
}

fn winner_number(winner: Option<PatternId>) -> u32 {
    winner.map_or(0, |id| id.0 + 1)
}

impl LexerTables {
    /// `invalid` is the foreign kind of the parser's tables.
    pub fn new(lexer: &Lexer, invalid: Kind) -> Self {
        let Lexer { dfa, lexicon, .. } = lexer;
        let patterns = &lexicon.patterns;
        let spell = |&id: &PatternId| match lexicon.options.ignore_case {
            true => patterns[id].text.to_ascii_lowercase(),
            false => patterns[id].text.clone(),
        };
        let words: Vec<String> = lexer.keywords.iter().map(spell).collect();
        let ends = words.iter().scan(0, |end, word| {
            *end += word.len() as u32;
            Some(*end)
        });
        let (seed, slots) = hash_table(&words, lexicon.options.ignore_case);
        let contexts = lexer.treatments.ids().map(Some).chain(lexer.steering.iter().map(|_| None));
        let kinds = contexts
            .flat_map(|context| patterns.ids().map(move |id| lexer.kind(context, id, invalid)));
        let starts: Vec<u32> =
            dfa.starts.values().flat_map(|starts| starts.values()).map(|start| start.0).collect();

        // Offset 0 says that a state has no row.
        let mut conditional_winners = vec![0];
        let mut conditional_rows = vec![0; dfa.winners.len()];
        let mut winners = vec![0; dfa.winners.len()];
        for (state, winner) in dfa.winners.iter() {
            match winner {
                Winner::Fixed(winner) => winners[state.index()] = winner_number(*winner),
                Winner::ByNext(by_next) => {
                    conditional_rows[state.index()] = conditional_winners.len() as u32;
                    conditional_winners.extend(by_next.iter().copied().map(winner_number));
                }
            }
        }

        let mut by_strength: Vec<_> = patterns.ids().collect();
        lalr_core::sort_by_key(&mut by_strength, |&id| Reverse(patterns[id].strength()));
        let reserved = lexer.steering.as_ref().map_or(&[][..], |steering| &steering.reserved);
        let pair_role = |kind| {
            let pairs = lexicon.options.layout.iter().flat_map(|layout| &layout.pairs);
            let role =
                |&(open, close)| [open, close].iter().position(|&own: &TerminalId| own.0 == kind);
            pairs.filter_map(role).next().map_or(0, |side| side as u32 + 1)
        };
        Self {
            bare: bare(lexer, invalid, seed),
            range_starts: Array::new(&dfa.alphabet.starts[0x80..]),
            range_classes: dfa.alphabet.classes.iter().map(|class| class.0).collect(),
            transitions: dfa
                .transitions
                .values()
                .flat_map(|row| row.values())
                .map(|to| to.0)
                .collect(),
            winners: Array::new(&winners),
            kinds: kinds.collect(),
            starts: if starts == [1] { Array::default() } else { Array::new(&starts) },
            slots: Array::new(&slots),
            keyword_bounds: [0].into_iter().chain(ends).collect(),
            keyword_text: (words.concat() + KEYWORD_PADDING).into_bytes(),
            keyword_kinds: lexer.keywords.iter().map(|&id| lexer.kind(None, id, invalid)).collect(),
            behinds: dfa.behinds.iter().map(|behind| behind.0).collect(),
            conditional_rows: Array::new(&conditional_rows),
            conditional_winners: Array::new(&conditional_winners),
            by_strength: by_strength.iter().map(|id| id.0).collect(),
            skipped_in: lexicon.skipped_in(),
            reserved: patterns.ids().map(|id| u32::from(reserved.contains(&id))).collect(),
            pairs: (0..=invalid).map(pair_role).collect(),
        }
    }

    /// The lexer without scan functions.
    pub fn lexer(&self) -> runtime::Lexer<'_> {
        let bare = self.bare;
        runtime::Lexer {
            range_starts: self.range_starts.cells(),
            range_classes: self.range_classes.cells(),
            transitions: self.transitions.cells(),
            winners: self.winners.cells(),
            kinds: self.kinds.cells(),
            starts: self.starts.cells(),
            keywords: Keywords {
                slots: self.slots.cells(),
                text: &self.keyword_text,
                bounds: self.keyword_bounds.cells(),
                kinds: self.keyword_kinds.cells(),
                ..bare.keywords
            },
            edges: bare.edges.map(|edges| Edges {
                behinds: self.behinds.cells(),
                rows: self.conditional_rows.cells(),
                winners: self.conditional_winners.cells(),
                ..edges
            }),
            contextual: bare.contextual.map(|contextual| Contextual {
                by_strength: self.by_strength.cells(),
                skipped_in: &self.skipped_in,
                reserved: self.reserved.cells(),
                ..contextual
            }),
            lines: bare.lines.map(|lines| LineTokens { pairs: self.pairs.cells(), ..lines }),
            ..bare
        }
    }
}

/// The runtime's lexer with all its arrays empty.
fn bare(lexer: &Lexer, invalid: Kind, seed: u64) -> runtime::Lexer<'static> {
    const NONE: runtime::Cells = runtime::Cells::EMPTY;
    let Lexer { dfa, lexicon, .. } = lexer;
    let options = &lexicon.options;
    let behind_count = dfa.starts.values().next().map_or(1, |starts| starts.len());
    let has_edges =
        behind_count > 1 || dfa.winners.values().any(|winner| matches!(winner, Winner::ByNext(_)));
    runtime::Lexer {
        class_count: dfa.alphabet.samples.len(),
        keywords: Keywords { seed, ignore_case: options.ignore_case, ..Keywords::NONE },
        invalid,
        edges: has_edges.then_some(Edges {
            behinds: NONE,
            behind_count,
            rows: NONE,
            winners: NONE,
        }),
        contextual: lexer.steering.as_ref().map(|_| Contextual {
            context_count: lexer.treatments.len() as u32,
            by_strength: NONE,
            skipped_in: &[],
            all_gaps: u64::MAX >> (64 - lexicon.gaps.skips.len().max(1)),
            word: options.word.map(|word| word.0),
            reserved: NONE,
        }),
        lines: options.layout.as_ref().map(|layout| LineTokens {
            newline: layout.newline.0,
            blocks: layout.blocks.map(|(indent, dedent)| (indent.0, dedent.0)),
            pairs: NONE,
        }),
        has_skip_actions: lexicon
            .patterns
            .values()
            .any(|pattern| matches!(pattern.role, Role::Skip { action: Some(_) })),
        ..runtime::Lexer::BARE
    }
}

/// The seed with the fewest collisions, of a few, and its slots. They are mostly empty, so that
/// an identifier is usually dismissed without a comparison.
fn hash_table(words: &[String], ignore_case: bool) -> (u64, Vec<u32>) {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let size = if words.is_empty() { 0 } else { (8 * words.len()).next_power_of_two() };
    let attempts = (0..8).map(|attempt| {
        let seed = GOLDEN_RATIO.wrapping_pow(attempt + 1);
        let mut slots = vec![0; size];
        let hasher = Keywords { seed, ignore_case, ..Keywords::NONE };
        let mut collisions = 0;
        for (number, word) in (1..).zip(words) {
            let mut slot = hasher.first_slot(word.as_bytes(), 0, word.len(), size);
            while slots[slot] != 0 {
                slot = (slot + 1) % size;
                collisions += 1;
            }
            slots[slot] = number;
        }
        (collisions, seed, slots)
    });
    let (_, seed, slots) = attempts.min_by_key(|attempt| attempt.0).expect("there are attempts");
    (seed, slots)
}
