//! The Python example against `ast.parse`.

#[path = "../../examples/python/ast.rs"]
mod ast;
#[path = "../../examples/python/checks.rs"]
mod checks;
#[path = "../../examples/python/grammar.rs"]
pub mod grammar;
#[path = "../../examples/python/lists.rs"]
mod lists;
#[path = "../../examples/python/nodes.rs"]
mod nodes;

use crate::python_corpus::{CPython, File, files, mutants};
use grammar::Python;

/// Words of CPython's complaints about what the example's documentation says it does not check.
const UNCHECKED: [&str; 2] = ["f-string", "unknown Unicode character name"];

/// Compares the example with CPython, text by text.
struct Comparison {
    cpython: CPython,
    accepted: usize,
    refused: usize,
    unchecked: usize,
    differences: Vec<String>,
}

impl Comparison {
    fn new() -> Self {
        let cpython = CPython::start();
        Self { cpython, accepted: 0, refused: 0, unchecked: 0, differences: Vec::new() }
    }

    /// Gives the tree if both accept the text.
    fn verdict<'a>(&mut self, text: &'a str, name: &str) -> Option<ast::Block<'a>> {
        match (Python.module(text), self.cpython.verdict(text)) {
            (Ok(module), Ok(())) => {
                self.accepted += 1;
                return Some(module);
            }
            (Err(_), Err(_)) => self.refused += 1,
            (Ok(_), Err(complaint)) if UNCHECKED.iter().any(|words| complaint.contains(words)) => {
                self.unchecked += 1;
            }
            (Ok(_), Err(complaint)) => self.differences.push(format!("{name}: {complaint}")),
            (Err(error), Ok(())) => self.differences.push(format!("{name}: {error}")),
        }
        None
    }

    fn verdict_and_nodes(&mut self, text: &str, name: &str) {
        let Some(module) = self.verdict(text, name) else { return };
        let line = |(class, span): (_, ast::Span)| format!("{class} {} {}", span.start, span.end);
        let mut ours: Vec<_> = nodes::nodes(&module).into_iter().map(line).collect();
        let mut theirs = self.cpython.nodes(text);
        ours.sort_unstable();
        theirs.sort_unstable();
        if ours != theirs {
            let first = ours.iter().zip(&theirs).find(|(our, their)| our != their);
            self.differences.push(format!("{name}: the nodes differ, first at {first:?}"));
        }
    }

    /// Fails on any difference, or if either verdict came too seldom to mean much.
    fn finish(&self, least_of_each: usize) {
        let Self { accepted, refused, unchecked, differences, .. } = self;
        println!("{accepted} accepted, {refused} refused, {unchecked} of an unchecked kind");
        assert!(differences.is_empty(), "{}", differences.join("\n"));
        assert!(*accepted >= least_of_each && *refused >= least_of_each);
    }
}

#[test]
#[ignore = "needs Python"]
fn real_files_get_the_verdict_and_the_nodes_of_cpython() {
    let mut comparison = Comparison::new();
    for file in files() {
        comparison.verdict_and_nodes(&file.text, &file.path.to_string_lossy());
    }
    comparison.finish(5);
    assert_eq!(comparison.unchecked, 0);
}

#[test]
#[ignore = "needs Python"]
fn mutants_of_real_files_get_the_verdict_of_cpython() {
    let mut comparison = Comparison::new();
    for mutant in mutants(&files(), 1).take(2_000) {
        comparison.verdict(&mutant.text, &mutant.describe());
    }
    comparison.finish(100);
}

/// Real files seldom use the corners of the syntax, and the tour has little else.
#[test]
#[ignore = "needs Python"]
fn mutants_of_the_tour_get_the_verdict_and_the_nodes_of_cpython() {
    let text = include_str!("../../examples/python/tour.py").into();
    let mut comparison = Comparison::new();
    for mutant in mutants(&[File { path: "tour.py".into(), text }], 2).take(10_000) {
        comparison.verdict_and_nodes(&mutant.text, &mutant.describe());
    }
    comparison.finish(500);
}

#[test]
#[ignore = "needs Python"]
fn odd_tokens_get_the_verdict_and_the_nodes_of_cpython() {
    let pieces: Vec<_> = "0 1 9 _ . e j x o b r f u U N { } + ' \" ''' \\ \n \r # é or as 00"
        .split(' ')
        .chain([" ", "\x0c", " else 1", "if 1"])
        .collect();
    let frames = [("a = ", ""), ("a = 0", ""), ("'\\", "'"), ("b'''", "'''"), ("with 1", " a: b")];
    let mut rng = fastrand::Rng::with_seed(3);
    let mut comparison = Comparison::new();
    for _ in 0..30_000 {
        let inside: String = (0..rng.usize(1..6)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let (before, after) = rng.choice(frames).unwrap();
        let text = format!("{before}{inside}{after}");
        comparison.verdict_and_nodes(&text, &format!("{text:?}"));
    }
    comparison.finish(1_000);
}

#[test]
#[ignore = "needs Python"]
fn the_documented_differences_are_real() {
    let mut cpython = CPython::start();
    let brackets = "(".repeat(201) + &")".repeat(201);
    let digits = "1".repeat(4_301);
    let only_here = [
        "f'{1 +}'",
        r"'\N{NO SUCH THING}'",
        "\u{1e4d0} = 1",
        &brackets,
        &digits,
        "(a).b: int",
        "match a:\n case A(b, _=c): pass",
    ];
    for text in only_here {
        assert!(Python.module(text).is_ok() && cpython.verdict(text).is_err(), "{text:?}");
    }
    for text in ["if a:\n\x0c b", "if a:\n\\\n b", "if a:\n\t b\n\t if c:\n  \t\td"] {
        assert!(Python.module(text).is_err() && cpython.verdict(text).is_ok(), "{text:?}");
    }
}
