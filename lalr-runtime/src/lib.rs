//! The run-time half of `lalr-grammar`: use it through that crate.
//!
//! It holds the format of the tables and the drivers that read them, and knows nothing of how
//! tables are made. Hidden items serve generated code and may change in any release.
#![no_std]

extern crate alloc;

mod actions;
mod ahead;
mod cells;
mod diagnose;
mod driver;
mod error;
mod hints;
mod journal;
mod lexer;
mod lines;
mod listing;
mod lookout;
#[cfg(feature = "miette")]
mod miette;
mod parse;
mod probe;
mod push;
mod recover;
mod report;
mod source;
mod span;
mod stack;
mod tables;
mod unlikely;
mod values;
mod width;
mod wording;

pub use error::{Error, ErrorKind, Repair, Terminal};
pub use hints::Hint;
pub use lines::{Lines, Location};
pub use push::{Push, PushParser};
pub use recover::Recovered;
pub use report::Report;
pub use source::items::TokenItem;

#[doc(hidden)]
pub mod internal {
    pub use crate::Terminal::{End, Literal, Named};
    pub use crate::actions::{Actions, apart, never, out_of_step};
    pub use crate::cells::Cells;
    pub use crate::error::{BoxError, Stop};
    pub use crate::lexer::keywords::Keywords;
    pub use crate::lexer::runs::{run_of_digits, run_of_spaces, run_until, run_within};
    pub use crate::lexer::scanner::Scanner;
    pub use crate::lexer::{Contextual, Edges, Lexer, LineTokens};
    pub use crate::lexer::{FIRST_ACTION_OFFSET, GIVE_UP, LINE_END_OFFSET, SKIP, UNSURE_OFFSET};
    pub use crate::listing::MOST_LISTED;
    pub use crate::parse::drive;
    pub use crate::push::{broken_push_parser, push_parser};
    pub use crate::recover::recover;
    pub use crate::source::items::{Classify, FromUnit, NotFromUnit};
    pub use crate::source::text::{FastPath, Input, NoFastPath, Slice, Text};
    pub use crate::source::tokens::Tokens;
    pub use crate::source::{Cursor, Lexeme, Source};
    pub use crate::span::Span;
    pub use crate::stack::WorkingStack;
    pub use crate::tables::{Code, Context, END, ERROR, Gap, Kind};
    pub use crate::tables::{Contexts, Heights, Layout, Marks, Tables};
    pub use crate::values::{make_room, new_list, open_list, pop, pop_list, pushed, put};
    pub use crate::width::Escaped;
    pub use crate::wording::{FIRST_LABEL, Hollowness, OPERATOR, PairTables, SUFFIX, Wording};
    // The user's module may have given any of these names another meaning.
    pub use alloc::vec::Vec;
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, usize};
    pub use core::result::Result::{self, Ok};

    /// The variables of the public methods and of the lexer's fast path. Imported, these functions
    /// hide a user's constants of the same names, and a variable may shadow a function.
    pub mod shield {
        macro_rules! functions {
            ($($name:ident)*) => { $(pub const fn $name() {})* };
        }
        functions!(_values at byte bytes errors input keyword kind scanner source start value values);
    }
}
