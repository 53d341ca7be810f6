//! The analysis of a plain grammar: its machine, its lookahead, and an action for each state.
//!
//! Internal to `lalr-grammar`: nothing here is stable. This crate knows nothing of Rust syntax or
//! of files. It runs unoptimised inside the macro, so inner loops are plain, searches are budgeted
//! in steps, and no hash order reaches the output.
#![doc(hidden)]

mod analysis;
pub mod audit;
mod budget;
pub mod checks;
mod decide;
pub mod diagnostic;
pub mod evidence;
pub mod fix;
pub mod forest;
mod grammar;
pub mod graph;
mod ids;
pub mod limits;
mod lookahead;
mod machine;
pub mod marks;
pub mod precedence;
#[cfg(feature = "reference")]
pub mod reference;
mod settings;
pub mod shortest;
pub mod solver;
mod sort;
mod source;
mod split;
mod terminal_set;

pub use analysis::{Analysis, Power};
pub use budget::{Budget, Exhausted};
pub use decide::{Action, Conflict, ConflictCounts, Contest, Decisions};
pub use grammar::*;
pub use ids::*;
pub use limits::MAX_LOOKAHEAD;
pub use lookahead::{Choice, DoneSet, Lookahead, OneToken, OutlookId, Word};
pub use machine::{Machine, State, TooLarge};
pub use settings::{Effort, Notation, Settings};
pub use sort::{sort_by_key, sorted_set};
pub use source::{Source, Spot, SpotId};
pub use terminal_set::TerminalSet;
