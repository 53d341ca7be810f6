//! From decisions to the runtime's tables, whose format is described where [`Tables`] is defined.

mod array;
mod comb;
mod encode;
mod sparse;
mod steering;
mod wording;

pub use array::Array;

use crate::lexer::Lexer;
use encode::Encoded;
use lalr_core::{Analysis, Grammar, ProductionId, Symbol, TerminalId};
use lalr_runtime::Terminal;
use lalr_runtime::internal::{Code, END, ERROR, Heights, Kind, Layout, Tables};
use sparse::Sparse;
use steering::{OwnedContexts, OwnedMarks};
use wording::{LineEnds, OwnedWording};

// A terminal's id is its kind at run time.
const _: () = assert!(TerminalId::END.0 == END && TerminalId::ERROR.0 == ERROR);

/// Up to this many cells, a full row per state is worth its size.
pub const DENSE_CELLS: usize = 4_096;
/// A parser that steers its lexer, or looks past marks, reads its tables more often. Full rows are
/// then worth so many times more.
const STEERING_FACTOR: usize = 32;
pub const DEFAULT_MAX_DEPTH: usize = 10_000;

/// A reduction as the tables have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Arm {
    pub production: ProductionId,
    /// Whether its last symbol is the token in hand, and was never pushed.
    pub fused: bool,
}

pub struct Packed {
    pub arms: Vec<Arm>,
    /// The start state of each entry point.
    pub starts: Vec<Code>,
    /// The terminals that are ever pushed, rather than taken by a fused arm.
    pub pushed: Vec<TerminalId>,
    layout: OwnedLayout,
    first_eager: Code,
    first_arm: Code,
    arm_lengths: Array,
    arm_targets: Array,
    usual_gotos: Array,
    goto_columns: Array,
    trees: Array,
    value_stacks: Array,
    lookahead: usize,
    level_symbols: Array,
    marks: Option<OwnedMarks>,
    contexts: Option<OwnedContexts>,
    weightless: Vec<Kind>,
    soft_arms: Array,
    wording: OwnedWording,
}

enum OwnedLayout {
    Dense { width: u32, scale: u32, cells: Array },
    Sparse(Box<Sparse>),
}

impl Packed {
    /// `lexer` is the built-in one, if the tables are to be used with it.
    /// `value_stack` says on which stack a symbol's value is, for recovery to drop it.
    pub fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        lexer: Option<&Lexer>,
        dense_cells: usize,
        value_stack: impl Fn(Symbol) -> Option<usize>,
    ) -> Self {
        let steers =
            !grammar.marks.is_empty() || lexer.is_some_and(|lexer| lexer.steering.is_some());
        let dense_cells = dense_cells.saturating_mul(if steers { STEERING_FACTOR } else { 1 });
        let encoded = Encoded::new(grammar, analysis, dense_cells);
        let layout = match encoded.dense_width {
            Some(width) => dense(&encoded, width),
            None => OwnedLayout::Sparse(Box::new(Sparse::new(&encoded))),
        };
        let states = &analysis.machine.states;
        let symbols = || encoded.states.iter().map(|&id| states[id].accessing_symbol(grammar));
        let stack_numbers = symbols().map(|s| s.and_then(&value_stack).map_or(0, |n| n as u32 + 1));
        let productions = || encoded.arms.iter().map(|arm| &grammar.productions[arm.production]);
        let steering = lexer.and_then(|lexer| lexer.steering.as_ref());
        let lines = lexer.and_then(|lexer| lexer.lexicon.options.layout.as_ref());
        let blocks = lines.and_then(|lines| lines.blocks).into_iter().flat_map(<[_; 2]>::from);
        let coded_arms = (encoded.first_arm..).zip(&encoded.arms);
        let line_ends = LineEnds {
            newline: lines.map(|lines| lines.newline),
            dedent: lines.and_then(|lines| Some(lines.blocks?.1)),
        };
        Self {
            wording: OwnedWording::new(grammar, &analysis.machine, &encoded, line_ends),
            level_symbols: encoded
                .arms
                .iter()
                .map(|arm| level_symbols(grammar, arm.production))
                .collect(),
            marks: OwnedMarks::new(grammar, &encoded, steering),
            contexts: steering.map(|steering| OwnedContexts::new(&encoded, steering)),
            weightless: lines
                .map(|lines| lines.newline)
                .into_iter()
                .chain(blocks)
                .map(|token| token.0)
                .collect(),
            soft_arms: coded_arms
                .filter(|(_, arm)| arm.fused && grammar.soft.contains(&arm.production))
                .map(|(code, _)| code)
                .collect(),
            pushed: lalr_core::sorted_set(symbols().filter_map(|symbol| match symbol? {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Nonterminal(_) => None,
            })),
            layout,
            first_eager: encoded.first_eager,
            first_arm: encoded.first_arm,
            arm_lengths: productions().map(|production| production.rhs.len() as u32).collect(),
            arm_targets: productions().map(|production| production.lhs.0).collect(),
            usual_gotos: encoded.gotos.iter().map(|gotos| gotos.usual).collect(),
            goto_columns: encoded.gotos.iter().map(|gotos| gotos.column).collect(),
            trees: Array::new(&encoded.trees),
            value_stacks: if grammar.recovers() {
                stack_numbers.collect()
            } else {
                Array::default()
            },
            lookahead: analysis.decisions.depth,
            arms: encoded.arms,
            starts: encoded.starts,
        }
    }

    /// The tables without repair and spans, and with the default depth limit and none on heights.
    pub fn tables<'a>(&'a self, names: &'a [Terminal]) -> Tables<'a> {
        let fused = self.arms.iter().take_while(|arm| arm.fused).count();
        Tables {
            names,
            layout: match &self.layout {
                OwnedLayout::Dense { width, scale, cells } => {
                    Layout::Dense { width: *width, scale: *scale, cells: cells.cells() }
                }
                OwnedLayout::Sparse(sparse) => sparse.layout(),
            },
            first_eager: self.first_eager,
            first_arm: self.first_arm,
            first_plain: self.first_arm + fused as Code,
            accept: self.first_arm + self.arms.len() as Code,
            arm_lengths: self.arm_lengths.cells(),
            arm_targets: self.arm_targets.cells(),
            usual_gotos: self.usual_gotos.cells(),
            goto_columns: self.goto_columns.cells(),
            trees: self.trees.cells(),
            value_stacks: self.value_stacks.cells(),
            insertable: None,
            lookahead: self.lookahead,
            max_depth: DEFAULT_MAX_DEPTH,
            spans: false,
            heights: None,
            marks: self.marks.as_ref().map(OwnedMarks::borrowed),
            contexts: self.contexts.as_ref().map(OwnedContexts::borrowed),
            weightless: &self.weightless,
            soft_arms: self.soft_arms.cells(),
            wording: self.wording.borrowed(),
        }
    }

    /// For tables with `#![max_height]`.
    pub fn heights(&self, limit: usize) -> Heights<'_> {
        Heights {
            limit: limit.min(u32::MAX as usize - 1) as u32,
            level_symbols: self.level_symbols.cells(),
        }
    }

    /// The bytes of all the arrays.
    pub fn size(&self) -> usize {
        let Self {
            arm_lengths, arm_targets, usual_gotos, goto_columns, trees, value_stacks, ..
        } = self;
        let common = [arm_lengths, arm_targets, usual_gotos, goto_columns, trees, value_stacks];
        common.map(Array::size).iter().sum::<usize>()
            + match &self.layout {
                OwnedLayout::Dense { cells, .. } => cells.size(),
                OwnedLayout::Sparse(sparse) => sparse.size(),
            }
    }
}

/// See [`Heights::level_symbols`]. A rule that the user wrote nests its symbols, and a list its
/// items. The other rules that lowering makes up are not to be noticed.
fn level_symbols(grammar: &Grammar, id: ProductionId) -> u32 {
    let production = &grammar.productions[id];
    let grows = |id: &ProductionId| {
        grammar.productions[*id].rhs.first() == Some(&Symbol::Nonterminal(production.lhs))
    };
    if grammar.nonterminals[production.lhs].written {
        0
    } else if grows(&id) {
        1
    } else if grammar.productions_of[production.lhs].iter().any(grows) {
        0
    } else {
        production.rhs.len() as u32 + 1
    }
}

fn dense(encoded: &Encoded, width: usize) -> OwnedLayout {
    let scale = width / encoded.stride;
    let mut cells = Vec::new();
    for row in &encoded.rows {
        let start = cells.len();
        cells.resize(start + width, row.eager.unwrap_or(encoded.error));
        row.actions.iter().for_each(|&(kind, code)| cells[start + kind as usize] = code);
    }
    for gotos in encoded.gotos.iter().filter(|gotos| gotos.column != 0) {
        let column = gotos.column as usize;
        cells[column..].iter_mut().step_by(width).for_each(|cell| *cell = gotos.usual);
        gotos
            .unusual
            .iter()
            .for_each(|&(state, code)| cells[state as usize * scale + column] = code);
    }
    OwnedLayout::Dense { width: width as u32, scale: scale as u32, cells: Array::new(&cells) }
}
