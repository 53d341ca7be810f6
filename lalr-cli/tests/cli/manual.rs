//! The manual's `console` blocks are what the commands print.

use crate::{outcome, repository};
use std::process::{Command, Stdio};

#[test]
fn transcripts_are_real() {
    for page in ["docs/cli.md", "docs/algorithms.md"] {
        let text = std::fs::read_to_string(repository().join(page)).unwrap().replace('\r', "");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
        let runs: Vec<_> = blocks.flat_map(|block| block.split("\n$ lalr ").skip(1)).collect();
        assert!(!runs.is_empty(), "{page}");
        for run in runs {
            let (line, shown) = run.split_once('\n').unwrap();
            let mut command = Command::new(env!("CARGO_BIN_EXE_lalr"));
            command.args(arguments(line)).current_dir(repository()).stdin(Stdio::null());
            let outcome = outcome(&mut command);
            assert_eq!((outcome.err + &outcome.out).trim_end(), shown.trim_end(), "{page}: {line}");
        }
    }
}

/// As a shell splits them, for words and single quotes.
fn arguments(line: &str) -> Vec<&str> {
    let words = |(index, part)| match index % 2 {
        0 => str::split_whitespace(part).collect(),
        _ => vec![part],
    };
    line.split('\'').enumerate().flat_map::<Vec<_>, _>(words).collect()
}
