//! From the text inside `grammar! { … }` to a plain grammar, with the types and spans that the
//! core does not know.
//!
//! Internal to `lalr-grammar`: nothing here is stable. No pass stops at an error. What is broken
//! is replaced by a placeholder, so that all errors come together and the rest is still checked.
#![doc(hidden)]

pub mod ast;
mod commas;
mod configuration;
mod edits;
mod lower;
pub mod names;
mod parse;
mod plan;
mod report;
mod ty;
mod usage;
mod value;

pub use configuration::{CfgOption, Question};
pub use parse::{cfg_option, visit_tokens};
pub use plan::*;
pub use report::{Extent, Report};
pub use ty::Ty;
pub use value::{Operand, Step, Value, Variant};

/// A grammar as it was written, and its syntax errors.
pub struct Written {
    pub tree: ast::Tree,
    reports: Vec<Report>,
}

impl Written {
    /// `cfg` has the options of conditional compilation that are set.
    pub fn new(tokens: proc_macro2::TokenStream, cfg: &[CfgOption]) -> Self {
        let mut reports = Vec::new();
        let tree = parse::parse(tokens, cfg, &mut reports);
        Self { tree, reports }
    }

    /// Adds the warnings that depend on how the text is laid out, which only the caller can know.
    pub fn laid_out(mut self, position: commas::Position) -> Self {
        commas::report_missing(&self.tree, position, &mut self.reports);
        self
    }

    /// The plan of a parser. Code can be made from it if no report is an error, here or in the core.
    pub fn lower(mut self) -> (Plan, Vec<Report>) {
        let plan = lower::lower(self.tree, &mut self.reports);
        (plan, self.reports)
    }
}

/// The plan of a grammar, with no `cfg` option set.
pub fn read(tokens: proc_macro2::TokenStream) -> (Plan, Vec<Report>) {
    Written::new(tokens, &[]).lower()
}
