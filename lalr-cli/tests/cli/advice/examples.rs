//! The examples, each with one of its marks, options, preferences or precedence lines taken away.
//! First fixes must bring back a grammar that accepts real files.

use super::Draft;
use crate::example;
use std::path::{Path, PathBuf};

/// The grammar without each such thing in turn, and what was taken away.
fn variants(grammar: &str) -> Vec<(String, String)> {
    let mut variants = Vec::new();
    let mut offset = 0;
    for line in grammar.split_inclusive('\n') {
        let code = line.trim();
        let starts = ["#![", "#[prefer", "left \"", "right \"", "nonassoc ", "precedence "];
        let removed = match code.starts_with("#[try]") {
            true => Some("#[try]"),
            false => starts.iter().any(|start| code.starts_with(start)).then_some(code),
        };
        if let Some(removed) = removed {
            let (before, rest) = grammar.split_at(offset);
            variants.push((code.into(), format!("{before}{}", rest.replacen(removed, "", 1))));
        }
        offset += line.len();
    }
    variants
}

fn texts_under(folder: &Path, extension: &str) -> Vec<String> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
    paths.sort();
    let texts = |path: &PathBuf| match path.extension() {
        _ if path.is_dir() => texts_under(path, extension),
        Some(end) if end == extension => Vec::from_iter(std::fs::read_to_string(path).ok()),
        _ => Vec::new(),
    };
    paths.iter().flat_map(texts).collect()
}

/// Of the texts that the whole grammar accepts, each mended variant must accept every `stride`th.
/// An unoptimised parser would take many minutes for all; `LALR_ALL_FILES` asks for that.
fn mend_each(grammar: String, texts: &[String], stride: usize, errors: usize, least_files: usize) {
    let stride = if std::env::var_os("LALR_ALL_FILES").is_some() { 1 } else { stride };
    let whole = Draft { name: "g.rs", text: grammar };
    let original = whole.parser();
    let mut mended = 0;
    for (number, (removed, text)) in variants(&whole.text).into_iter().enumerate() {
        let mut draft = Draft { name: "g.rs", text };
        let fixes = draft.follow().unwrap_or_else(|| panic!("no fix without {removed}"));
        if fixes.is_empty() {
            continue;
        }
        let parser = draft.parser();
        let mut accepted = 0;
        for text in texts.iter().skip(number % stride).step_by(stride) {
            match parser.accepts(text) {
                true => accepted += 1,
                false => assert!(
                    !original.accepts(text),
                    "without {removed}, {fixes:#?} refuses\n{text}"
                ),
            }
        }
        println!("{removed}: {} fixes, {accepted} files; {}", fixes.len(), fixes[0]["message"]);
        assert!(accepted >= least_files / stride, "{accepted}");
        mended += 1;
    }
    assert!(mended >= errors, "{mended}");
}

fn grammar_of(name: &str) -> String {
    std::fs::read_to_string(example(&format!("{name}/grammar.rs"))).unwrap()
}

#[test]
#[ignore = "needs Python's standard library and its tests"]
fn python() {
    let mut texts = texts_under(Path::new("/usr/lib/python3.11"), "py");
    const STRIDE: usize = 25;
    // The tour has all of the syntax, so every variant gets it.
    let tour = std::fs::read_to_string(example("python/tour.py")).unwrap();
    texts.extend(vec![tour; STRIDE]);
    mend_each(grammar_of("python"), &texts, STRIDE, 10, 1_400);
}

#[test]
#[ignore = "needs the corpus"]
fn toml() {
    let corpus = std::env::var("LALR_CORPUS").expect("LALR_CORPUS names the folder of test data");
    let texts = texts_under(&Path::new(&corpus).join("toml-suite/valid"), "toml");
    mend_each(grammar_of("toml"), &texts, 1, 1, 180);
}

#[test]
#[ignore = "needs the Lua files of some Debian packages"]
fn lua() {
    // The command cannot run `#[scan]` functions, so patterns stand in for them.
    let grammar = grammar_of("lua")
        .replace(
            "skip \"--\";",
            r#"skip r"--(\[?([^\[\n].*)?)"; #[priority(1)] skip r"(?s)--\[\[.*?\]\]";"#,
        )
        .replace(r#"r"\[=*\[""#, r#"r"(?s)\[\[.*?\]\]""#);
    mend_each(grammar, &texts_under(Path::new("/usr/share/lua"), "lua"), 4, 14, 180);
}
