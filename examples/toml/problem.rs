//! What can be wrong with a document whose syntax is right.

use std::fmt;

#[derive(Debug, PartialEq)]
pub enum Problem {
    DuplicateKey(String),
    NotATable(String),
    /// The key is that of a table which was defined in another way.
    ClosedTable(String),
    NotAnArrayOfTables(String),
    NoSuchCharacter(u32),
    NumberOutOfRange,
    NoSuchDate,
    NoSuchTime,
    NoSuchOffset,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::DuplicateKey(key) => write!(f, "the key {key:?} is defined twice"),
            Self::NotATable(key) => write!(f, "{key:?} is not a table"),
            Self::ClosedTable(key) => write!(f, "the table {key:?} cannot be extended from here"),
            Self::NotAnArrayOfTables(key) => write!(f, "{key:?} was not begun by `[[…]]`"),
            Self::NoSuchCharacter(code) => write!(f, "U+{code:04X} is not a character"),
            Self::NumberOutOfRange => f.write_str("this number does not fit in 64 bits"),
            Self::NoSuchDate => f.write_str("there is no such date"),
            Self::NoSuchTime => f.write_str("there is no such time of day"),
            Self::NoSuchOffset => f.write_str("an offset from UTC is at most 23:59"),
        }
    }
}

impl std::error::Error for Problem {}
