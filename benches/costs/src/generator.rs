//! `lalr check` on real grammars.

use crate::measure::{self, best, bison, corpus, lalr, memory, read, scratch};
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

pub fn run() {
    let lalr = lalr();
    let check = |grammar: &Path, flags: &[&str]| {
        let mut command = Command::new(&lalr);
        command.arg("check").arg(grammar).args(flags);
        command
    };
    let time = |mut command: Command, status| measure::run(&mut command, status).1;
    let postgres = corpus("postgres");
    let tenfold = scratch("tenfold.y");
    std::fs::write(&tenfold, copies(&read(&postgres), 10)).unwrap();
    let [ours, split, larger, whole, analysis] = best(
        25,
        [
            &mut || time(check(&postgres, &[]), 0),
            &mut || time(check(&postgres, &["--split"]), 0),
            &mut || time(check(&tenfold, &[]), 0),
            &mut || time(bison(&postgres), 0),
            &mut || measure::run(bison(&postgres).arg("-fsyntax-only"), 0).1,
        ],
    );
    println!(
        "PostgreSQL: {ours:.3} s, {:.0} MB; with --split {split:.3} s",
        memory(&check(&postgres, &[]))
    );
    println!(
        "  Bison: {whole:.3} s ({:.1}x); without output {analysis:.3} s ({:.1}x)",
        whole / ours,
        analysis / ours
    );
    println!(
        "  ten times larger: {larger:.3} s ({:.1}x), {:.0} MB",
        larger / ours,
        memory(&check(&tenfold, &[]))
    );

    let two = corpus("postgres_two_tokens");
    let [one, deep] = best(
        15,
        [&mut || time(check(&two, &["--no-examples"]), 1), &mut || {
            time(check(&two, &["--no-examples", "--lookahead", "2"]), 0)
        }],
    );
    println!(
        "PostgreSQL without its lexer filter: K = 1 {one:.3} s, K = 2 {deep:.3} s ({:.2}x)",
        deep / one
    );
    println!(
        "awk's conflicts explained: {:.2} s",
        best(3, [&mut || time(check(&corpus("awk"), &[]), 1)])[0]
    );

    println!("milliseconds by method, on c11, php and postgres:");
    for method in ["done-set", "km-5.5", "km-6.2", "augmented", "slr", "canonical"] {
        let cells = ["c11", "php", "postgres"].map(|name| {
            let start = Instant::now();
            let status = check(&corpus(name), &["--no-examples", "--method", method])
                .output()
                .unwrap()
                .status;
            if status.code() == Some(2) {
                "gives up".into()
            } else {
                start.elapsed().as_millis().to_string()
            }
        });
        println!("  {method:10} {}", cells.map(|cell| format!("{cell:>9}")).concat());
    }
}

/// A choice of `count` copies of a corpus grammar, which share nothing but their tokens.
fn copies(grammar: &str, count: usize) -> String {
    let (declarations, rules) = grammar.split_once("\n%%").unwrap();
    let (declarations, start) = declarations.split_once("%start ").unwrap();
    let names: BTreeSet<_> =
        rules.lines().filter(|line| line.starts_with(char::is_alphabetic)).collect();
    let mut text = format!("{declarations}\n%%\n");
    for copy in 0..count {
        text += &format!("all: \"copy {copy}\" {}_{copy};\n", start.lines().next().unwrap());
        let renamed = rules.split_whitespace().map(|word| {
            if names.contains(word) { format!("{word}_{copy}\n") } else { format!("{word}\n") }
        });
        text.extend(renamed);
    }
    text
}
