//! The generator and the drivers, held against definitions and independent recognisers.

mod explain;
mod lexer;
mod limits;
mod lookahead;
mod parsers;
mod recovery;
mod sources;
mod split;
mod support;
