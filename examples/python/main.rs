//! Parses Python 3.11 files: `cargo run --example python -- [--nodes] FILE...`.
//!
//! It reads UTF-8, reports the first error of each file, and exits with 1 if there is any.
//! `--nodes` prints `Kind start end` for each statement, expression and pattern outside f-strings,
//! with the class names of CPython's `ast` module and offsets in bytes.
//!
//! Like `ast.parse`, it leaves to a later pass what only the compiler checks, such as whether a
//! `return` is inside a function. Its verdict differs from that of `ast.parse` in these kinds:
//!
//! - An f-string is one token, so the expressions in it are not checked.
//! - The name in a `\N{…}` escape is not looked up. Identifiers may use letters that are newer
//!   than CPython's Unicode 14. A declaration of an encoding is only a comment.
//! - An indentation is the spaces and tabs that begin a line, compared as text. CPython counts
//!   columns, starts again after a form feed, and may count on after a backslash.
//! - The limits are not CPython's, such as 200 open brackets and 4,300 digits. A tree may be about
//!   4,000 reductions high, of which a `+` takes one and a pair of brackets five or more.
//! - `(a).b: int` and `case A(b, _=c):` are accepted. CPython's parser loses them, because it
//!   commits to the first alternative that matches.

mod ast;
mod checks;
mod grammar;
mod lists;
mod nodes;

use grammar::Python;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn read(path: &Path) -> io::Result<String> {
    let text = std::fs::read_to_string(path)?;
    if u32::try_from(text.len()).is_err() {
        return Err(io::Error::other("the file has 4 GiB or more"));
    }
    if text.contains('\0') {
        return Err(io::Error::other("the file has a null byte"));
    }
    Ok(text)
}

/// Returns whether the file is right.
fn check(path: &Path, show_nodes: bool) -> io::Result<bool> {
    let text = read(path)?;
    let module = match Python.module(&text) {
        Ok(module) => module,
        Err(error) => {
            writeln!(io::stderr(), "{}\n", error.report(path.display(), &text))?;
            return Ok(false);
        }
    };
    if show_nodes {
        let mut out = BufWriter::new(io::stdout().lock());
        for (class, span) in nodes::nodes(&module) {
            writeln!(out, "{class} {} {}", span.start, span.end)?;
        }
        out.flush()?;
    }
    Ok(true)
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|word| word == "--nodes");
    if paths.is_empty() {
        eprintln!("usage: python [--nodes] FILE...");
        return ExitCode::from(2);
    }
    let mut all_right = true;
    for path in paths.into_iter().map(PathBuf::from) {
        all_right &= check(&path, !flags.is_empty()).unwrap_or_else(|error| {
            let _ = writeln!(io::stderr(), "error: {}: {error}", path.display());
            false
        });
    }
    if all_right { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests;
