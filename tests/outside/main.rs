//! Checks against outside data and programs. They are ignored by default, `.ci/run` provides what
//! they need, and they fail if it is missing.

mod json;
mod lua;
mod python;
mod python_corpus;
mod python_layout;
mod python_messages;
mod toml;

use std::path::{Path, PathBuf};
use std::process::Command;

/// Builds an example, optimised, and gives its path.
fn example(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--package", "lalr-grammar", "--example", name]);
    assert!(cargo.arg("--target-dir").arg(target).current_dir(root).status().unwrap().success());
    target.join("release/examples").join(name)
}

/// All files in and under a folder, sorted.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let paths = entries.map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect();
    files.sort();
    files
}
