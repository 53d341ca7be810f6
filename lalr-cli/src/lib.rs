//! The insides of the `lalr` command. They are a library for the sake of its tests, and nothing
//! here is stable.
#![doc(hidden)]

mod arguments;
mod commands;
pub mod file;
mod fixes;
mod import;
pub mod interpret;
pub mod load;
mod output;
mod report;
mod rust_file;
pub mod sentences;
pub mod yacc;

use clap::Parser;
use lalr_core::diagnostic::Diagnostic;
use std::io::{self, Write};
use std::process::ExitCode;

/// A diagnostic at a range of bytes in a file.
pub type Message = Diagnostic<std::ops::Range<usize>>;

/// Why a command did not end with status 0.
#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input has errors, which have been shown.
    Errors,
    /// The call or a file cannot be used.
    Unusable(String),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub fn main() -> ExitCode {
    let command = arguments::Arguments::parse().command;
    let mut out = output::Stdout::new();
    let outcome = commands::run(command, &mut out);
    let problem = match out.flush().map_err(Failure::Output).and(outcome) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Errors) => return ExitCode::FAILURE,
        Err(Failure::Unusable(problem)) => problem,
        Err(Failure::Output(error)) => format!("cannot write the output: {error}"),
    };
    output::complain(&problem);
    ExitCode::from(2)
}
