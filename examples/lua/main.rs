//! Checks the syntax of Lua 5.4 files: `cargo run --example lua -- [--tree] FILE...`.
//!
//! It reports all errors of each file, and exits with 1 if there are any. What `luac -p` checks
//! beyond syntax, such as whether a `goto` has a label, is left to a later pass over the tree.

mod ast;
mod grammar;
mod lexical;
mod source;

use grammar::Lua;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Returns whether the file is right.
fn check(path: &Path, show_tree: bool) -> io::Result<bool> {
    let text = source::decode(std::fs::read(path)?);
    let mut lua = Lua::default();
    let lalr::Recovered { value, errors } = lua.block_recover(&text);
    for error in &errors {
        writeln!(io::stderr(), "{}\n", error.report(path.display(), &text))?;
    }
    if let Some(block) = value.filter(|_| show_tree) {
        writeln!(io::stdout(), "{block:#?}")?;
        for (id, (expr, span)) in lua.exprs.0.iter().enumerate() {
            writeln!(io::stdout(), "ExprId({id}) at {span:?} = {expr:?}")?;
        }
    }
    Ok(errors.is_empty())
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|word| word == "--tree");
    if paths.is_empty() {
        eprintln!("usage: lua [--tree] FILE...");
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
