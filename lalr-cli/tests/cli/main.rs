//! The `lalr` command, run as a user would. Ignored tests need outside programs or data, which
//! `.ci/run` provides; they fail if those are missing.

mod advice;
mod bison;
mod browser;
mod budgets;
mod commands;
mod conditions;
mod consumers;
mod dialects;
mod files;
mod lexing;
mod manual;
mod yacc;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

/// A folder of files to run commands in.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let scratch = Self::new();
        scratch.write(name, contents);
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    fn lalr(&self, arguments: &[&str]) -> Outcome {
        outcome(self.command(env!("CARGO_BIN_EXE_lalr")).args(arguments))
    }

    fn json(&self, arguments: &[&str]) -> Value {
        let outcome = self.lalr(&[&["check", "--json"], arguments].concat());
        serde_json::from_str(&outcome.out).expect(&outcome.err)
    }
}

fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Outcome { status: output.status.code().expect(&err), out, err }
}

/// The output of a command that must work.
fn succeed(command: &mut Command) -> String {
    let outcome = outcome(command);
    assert_eq!(outcome.status, 0, "{command:?}\n{}{}", outcome.out, outcome.err);
    outcome.out
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn example(name: &str) -> String {
    repository().join("examples").join(name).to_str().unwrap().into()
}

/// A file among the corpus's grammars.
fn corpus(name: &str) -> String {
    let folder = std::env::var("LALR_CORPUS").expect("LALR_CORPUS names the folder of test data");
    Path::new(&folder).join("grammars").join(name).canonicalize().unwrap().to_str().unwrap().into()
}

/// The rows of Bison's figures for the corpus, by the names of the columns.
fn corpus_rows() -> Vec<std::collections::BTreeMap<String, String>> {
    let table = std::fs::read_to_string(corpus("bison.tsv")).unwrap();
    let mut lines = table.lines().map(|line| line.split('\t').map(String::from));
    let header = lines.next().unwrap();
    let rows: Vec<_> = lines.map(|cells| header.clone().zip(cells).collect()).collect();
    assert!(rows.len() >= 14);
    rows
}

const DRAGON_4_55: &str = "%token c d\n%%\nS: C C;\nC: c C | d;\n";
const DANGLING_ELSE: &str = "%token s c e\n%%\nS: s | c S C;\nC: e S | %empty;\n";
