//! The run-time half of `lalr-grammar`: use it through that crate.
//!
//! It holds the format of the tables and the drivers that read them, and knows nothing of how
//! tables are made. Hidden items serve generated code and may change in any release.
#![no_std]

extern crate alloc;

mod actions;
mod careful;
mod cells;
mod diagnose;
mod driver;
mod error;
mod journal;
#[cfg(feature = "miette")]
mod miette;
mod probe;
mod report;
mod source;
mod stack;
mod tables;
mod width;

pub use careful::push::{Push, PushParser};
pub use careful::recover::Recovered;
pub use error::{Error, ErrorKind, Repair, Terminal};
pub use report::Report;
pub use source::tokens::TokenItem;

#[doc(hidden)]
pub mod internal {
    pub use crate::Terminal::{End, Literal, Named};
    pub use crate::actions::{Actions, Stop, last, make_room, new_list, out_of_step, pop, pushed};
    pub use crate::careful::push::{broken_push_parser, push_parser};
    pub use crate::careful::recover::recover;
    pub use crate::cells::Cells;
    pub use crate::driver::drive;
    pub use crate::error::BoxError;
    pub use crate::source::keywords::{Keywords, keyword_hash};
    pub use crate::source::runs::{run_of_digits, run_of_spaces, run_until};
    pub use crate::source::scanner::{Lexer, SKIP, ScanFn, Scanner};
    pub use crate::source::text::{FastPath, GIVE_UP, NoFastPath, Slice, Text};
    pub use crate::source::tokens::{Classify, FromUnit, NotFromUnit, Tokens};
    pub use crate::source::{Lexeme, Source, Span};
    pub use crate::stack::Stack;
    pub use crate::tables::{Code, END, ERROR, Kind, Layout, Tables};
    pub use crate::width::Escaped;
    // The user's module may have given any of these names another meaning.
    pub use alloc::vec::Vec;
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, usize};
    pub use core::result::Result::{self, Ok};
}
