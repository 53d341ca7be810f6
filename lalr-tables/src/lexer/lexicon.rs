//! All that a grammar says about its text: its patterns, and the options of the lexer.

use super::expression::Expression;
use super::{Pattern, PatternId, Report, Role};
use lalr_core::{Id, IdVec, NonterminalId, ProductionId, TerminalId};

lalr_core::ids! {
    /// A setting of `#[skip(…)]`: what may stand between two tokens.
    pub GapId;
}

impl GapId {
    /// That of rules without the attribute: the grammar's `skip` lines.
    pub const USUAL: Self = Self(0);
}

/// The place between two symbols of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Joint {
    pub gap: GapId,
    /// How many groups and inline rules that were written out hold both symbols. If a symbol turns
    /// out empty, the joints on its two sides are one, and the less nested decides.
    pub nesting: u32,
}

/// What may be skipped where, with `#![contextual]`.
#[derive(Clone, Debug, Default)]
pub struct Gaps {
    /// The patterns that each gap skips.
    pub skips: IdVec<GapId, Vec<PatternId>>,
    /// A joint for each symbol but the first.
    pub joints: IdVec<ProductionId, Vec<Joint>>,
    /// For the gaps before and after a whole input.
    pub of_rules: IdVec<NonterminalId, GapId>,
}

/// The tokens of `layout`.
#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TerminalId,
    /// Those that open and close a block.
    pub blocks: Option<(TerminalId, TerminalId)>,
    /// Between these, lines do not count.
    pub pairs: Vec<(TerminalId, TerminalId)>,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// It applies to literals.
    pub ignore_case: bool,
    pub bytes: bool,
    pub contextual: bool,
    /// The pattern with `#[word]`.
    pub word: Option<PatternId>,
    pub layout: Option<Layout>,
}

/// Patterns that are each valid. Whether they go together is for the [`Lexer`](super::Lexer) to say.
#[derive(Clone, Debug)]
pub struct Lexicon {
    pub patterns: IdVec<PatternId, Pattern>,
    pub options: Options,
    /// Left empty, all gaps are the usual one.
    pub gaps: Gaps,
    pub(super) expressions: IdVec<PatternId, Expression>,
    /// False if a pattern was in error, and matches nothing in its place.
    pub(super) is_sound: bool,
}

impl Lexicon {
    pub fn new(patterns: IdVec<PatternId, Pattern>, options: Options) -> (Self, Vec<Report>) {
        let mut errors = Vec::new();
        let expressions = patterns.iter().map(|(id, pattern)| match pattern.literal {
            true => Expression::literal(&pattern.text, &options),
            false => Expression::parse(id, pattern, options.bytes).unwrap_or_else(|error| {
                errors.push(error);
                Expression::nothing()
            }),
        });
        let expressions = expressions.collect();
        let is_sound = errors.is_empty();
        (Self { patterns, options, gaps: Gaps::default(), expressions, is_sound }, errors)
    }

    /// By pattern: the gaps in which it is skipped, as bits.
    pub(super) fn skipped_in(&self) -> Vec<u64> {
        let mut bits = vec![0; self.patterns.len()];
        let usual = [self.usual_skips()].into_iter().collect();
        let gaps = if self.gaps.skips.is_empty() { &usual } else { &self.gaps.skips };
        for (gap, skips) in gaps.iter() {
            skips.iter().for_each(|skip| bits[skip.index()] |= 1 << gap.0);
        }
        bits
    }

    /// The patterns of the `skip` lines.
    pub fn usual_skips(&self) -> Vec<PatternId> {
        let is_skip = |&id: &PatternId| matches!(self.patterns[id].role, Role::Skip { .. });
        self.patterns.ids().filter(is_skip).collect()
    }
}
