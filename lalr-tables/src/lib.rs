//! From token patterns and an analysed grammar to the tables that `lalr-runtime` reads.
//!
//! Internal to `lalr-grammar`: nothing here is stable. What `lalr-core` says of running unoptimised
//! holds here too.
#![doc(hidden)]

pub mod lexer;
pub mod pack;
mod wording;
