//! Reads TOML 1.0 files: `cargo run --example toml -- [--json] FILE...`.
//!
//! It reports the first error of each file, and exits with 1 if there are any. With `--json` it
//! prints a line for each file that is right, in the tagged form of the toml-test suite.

mod builder;
mod grammar;
mod json;
mod lexical;
mod problem;
mod tree;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Returns whether the file is right.
fn check(path: &Path, show_json: bool) -> io::Result<bool> {
    let bytes = std::fs::read(path)?;
    let Ok(text) = str::from_utf8(&bytes) else {
        let (line, column) = end_of_utf8(&bytes);
        let path = path.display();
        writeln!(io::stderr(), "error: this is not UTF-8\n --> {path}:{line}:{column}\n")?;
        return Ok(false);
    };
    match grammar::parse(text) {
        Ok(document) if show_json => writeln!(io::stdout(), "{}", json::Json(&document))?,
        Ok(_) => {}
        Err(error) => {
            writeln!(io::stderr(), "{}\n", error.report(path.display(), text))?;
            return Ok(false);
        }
    }
    Ok(true)
}

/// The line and the column of the first byte that is not UTF-8.
fn end_of_utf8(bytes: &[u8]) -> (usize, usize) {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let last_line = valid.rsplit('\n').next().unwrap_or(valid);
    (valid.split('\n').count(), last_line.chars().count() + 1)
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|word| word == "--json");
    if paths.is_empty() {
        eprintln!("usage: toml [--json] FILE...");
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
