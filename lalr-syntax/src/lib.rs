//! From the text inside `grammar! { … }` to a plain grammar, with the types and spans that the
//! core does not know.
//!
//! Internal to `lalr-grammar`: nothing here is stable. No pass stops at an error. What is broken
//! is replaced by a placeholder, so that all errors come together and the rest is still checked.
#![doc(hidden)]

pub mod ast;
mod lower;
mod parse;
mod plan;
mod report;
mod ty;
mod usage;
mod value;

pub use parse::visit_tokens;
pub use plan::*;
pub use report::{Extent, Report};
pub use ty::Ty;
pub use value::{Operand, Step, Value, Variant};

/// The plan of a parser. Code can be made from it if no report is an error, here or in the core.
pub fn read(tokens: proc_macro2::TokenStream) -> (Plan, Vec<Report>) {
    let mut reports = Vec::new();
    let tree = parse::parse(tokens, &mut reports);
    let plan = lower::lower(tree, &mut reports);
    (plan, reports)
}

/// The grammar as it was written, for those who show it. Its errors are among those of [`read`].
pub fn syntax_tree(tokens: proc_macro2::TokenStream) -> ast::Tree {
    parse::parse(tokens, &mut Vec::new())
}
