//! The generator and the drivers, held against definitions and independent recognisers.

mod assertions;
mod budgets;
mod explain;
mod lexer;
mod limits;
mod lookahead;
mod parsers;
mod recovery;
mod sharing;
mod sources;
mod split;
mod support;
