//! From a plain grammar to parse tables, and from token patterns to a lexer's automaton.
//!
//! Internal to `lalr-grammar`: nothing here is stable. This crate knows nothing of Rust syntax or
//! of files. It runs unoptimised inside the macro, so inner loops are plain, searches are budgeted
//! in steps, and no hash order reaches the output.
#![doc(hidden)]

mod analysis;
mod audit;
mod budget;
pub mod checks;
mod compile;
mod decide;
pub mod diagnostic;
mod evidence;
pub mod explain;
pub mod fix;
mod forest;
mod grammar;
pub mod graph;
mod ids;
pub mod lexer;
pub mod limits;
mod lookahead;
mod machine;
mod marks;
mod needless;
pub mod pack;
mod precedence;
#[cfg(feature = "reference")]
pub mod reference;
mod settings;
mod solver;
mod sort;
mod source;
mod split;
mod terminal_set;
mod wording;

pub use analysis::{Analysis, Power};
pub use budget::{Budget, Exhausted};
pub use compile::{Compiled, compile, compile_with};
pub use decide::{Action, Conflict, ConflictCounts, Contest, Decisions};
pub use grammar::*;
pub use ids::*;
pub use limits::MAX_LOOKAHEAD;
pub use lookahead::{Choice, DoneSet, Lookahead, OneToken, OutlookId, Word};
pub use machine::{Machine, State, TooLarge};
pub use settings::Settings;
pub use sort::{sort_by_key, sorted_set};
pub use source::{Source, Spot, SpotId};
pub use terminal_set::TerminalSet;
