//! The limits of the analysis and of its explanations, with their reasons.
//!
//! Those that a user can meet are in the table of limits in `docs/language.md`. Steps are those of
//! a [`Budget`](crate::Budget).

// The grammar and its machine.

/// A [`Word`](crate::Word) packs its terminals into 128 bits, with 16 for each.
pub const MAX_LOOKAHEAD: usize = 8;
/// The 16 bits also have to say "no terminal".
pub const MAX_TERMINALS: usize = 0xFFFE;
/// A machine can be exponential in its grammar. PostgreSQL's has 6,458 states.
pub const MAX_STATES: usize = 250_000;
/// The items of all states together, which is what takes the memory. PostgreSQL has 600,000.
pub const MAX_ITEMS: usize = 30_000_000;

// The analysis.

/// For all the decision trees of one machine. A user waits some seconds for this many.
pub const LOOKAHEAD_STEPS: usize = 8_000_000;
/// For one tree, so that a hopeless conflict leaves steps for the others.
pub const LOOKAHEAD_STEPS_PER_CONFLICT: usize = 3_000_000;
/// For splitting by one token. The notes that it takes can be exponential in the size of a kernel.
/// The limit is high because without this split there is no parser.
pub const SPLIT_STEPS: usize = 40_000_000;
/// For all rounds of splitting by longer words.
pub const REFINEMENT_STEPS: usize = 20_000_000;
/// Each round splits for this many times more words of a conflict than the round before. Most
/// conflicts need one word, and one that needs thousands still takes few rounds.
pub const WITNESS_GROWTH: usize = 16;
/// How far the audit follows reductions that read nothing. A longer run is still stopped by the
/// parser's depth limit.
pub const SILENT_REDUCTIONS: usize = 1_000;
/// For a reference method. They build whole sets of strings, which take the memory first.
#[cfg(feature = "reference")]
pub const REFERENCE_STEPS: usize = 60_000_000;

/// For trying the grammar without each of its marks, to warn of those that it does not need.
pub const NEEDLESS_MARK_STEPS: usize = 600_000;
/// With up to this many states, such a trial takes no time that anybody would notice.
pub const SMALL_MACHINE: usize = 200;

// The lexer.

/// The states of its automaton, the nodes of the patterns, and the steps to make one of the other.
pub const MAX_LEXER_STATES: usize = 10_000;
pub const MAX_LEXER_NODES: usize = 50_000;
pub const LEXER_STEPS: usize = 8_000_000;
/// Of a pattern with its pieces written out, which can double its length with each piece.
pub const MAX_PATTERN_BYTES: usize = 100_000;
/// The different settings of `#[skip(…)]`, the default among them. A set of them is one word.
pub const MAX_GAPS: usize = 64;
/// For finding out whether tokens can be candidates at once. Without an answer there is no error,
/// and the pattern that is written first wins a tie.
pub const CANDIDATE_STEPS: usize = 2_000_000;

// Explanations.

/// The causes of conflict that the macro explains. Later ones often go away with the first.
pub const QUICK_CAUSES: usize = 8;
/// For all of them. The macro runs on every edit, so this is under a second.
pub const QUICK_STEPS: usize = 1_600_000;
/// The same for `lalr check`, which is run on purpose.
pub const THOROUGH_CAUSES: usize = 100;
pub const THOROUGH_STEPS: usize = 6_000_000;
/// A large grammar gets more: the steps above are for this many states. To try a piece of advice
/// is to analyse the grammar again, and a fixed budget would not cover one such trial.
pub const STATES_PER_BUDGET: usize = 800;
/// For a first search for an example. It finds everyday ambiguities, which then need no trials.
pub const FIRST_SEARCH_STEPS: usize = 60_000;
/// Longer examples would explain nothing.
pub const MAX_EXAMPLE_TOKENS: usize = 1_000;
/// Empty rules can give a short example a huge tree.
pub const MAX_EXAMPLE_NODES: usize = 100_000;
/// Inlining that makes more productions than this of one is not advised.
pub const MAX_INLINED: usize = 64;
/// The most marks in one fix, and the most sets of marks that are tried for one cause.
pub const MAX_ADVISED_MARKS: usize = 4;
pub const MAX_MARK_TRIALS: usize = 600;
/// For one search for a sentence that a change loses.
pub const LOST_SENTENCE_STEPS: usize = 150_000;
/// For all warnings about precedence in a grammar that compiles, with their fixes.
pub const DOUBT_STEPS: usize = 600_000;
