//! The Lua example against `luac5.4 -p`, on the Lua files of the installed Debian packages.

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/lexical.rs"]
mod lexical;
#[path = "../../examples/lua/source.rs"]
mod source;

mod messages;

use crate::{example, files_under};
use fastrand::Rng;
use grammar::Lua;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const TOKENS: &str = "and break do else elseif end false for function goto if in local nil not or repeat \
    return then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... \
    name 1 0x1p4 'text' [[long]]";

fn lua_files() -> Vec<PathBuf> {
    let modules = files_under(Path::new("/usr/share/lua"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|end| end == "lua"));
    let scripts =
        ["luarocks", "luacheck", "ldoc", "busted"].map(|name| Path::new("/usr/bin").join(name));
    let mut files: Vec<_> =
        modules.chain(scripts).map(|path| path.canonicalize().unwrap()).collect();
    files.sort();
    files.dedup();
    assert!(files.len() >= 200, "only {} Lua files", files.len());
    files
}

/// Whether `luac` finds the syntax right; `None` if it stops at a fault that is not one of syntax.
fn luac(text: &[u8]) -> Option<bool> {
    luac_complaint(text).map(|complaint| complaint.is_empty())
}

/// The same by its message, which is empty for a text that is right.
fn luac_complaint(text: &[u8]) -> Option<String> {
    let mut child = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It stops reading at the first error.
    let _ = child.stdin.take().unwrap().write_all(text);
    let output = child.wait_with_output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.success(), complaint.is_empty());
    let beyond_syntax = [
        "no visible label",
        "break outside",
        "outside a vararg",
        "unknown attribute",
        "const variable",
        "already defined",
        "jumps into",
        "too many",
        "to-be-closed",
    ];
    (!beyond_syntax.iter().any(|words| complaint.contains(words))).then(|| complaint.into_owned())
}

/// Each file, and its tokens as a rough lexer of our own finds them.
fn tokenised() -> Vec<(String, Vec<std::ops::Range<usize>>)> {
    let pattern = r#"(?s)--\[\[.*?\]\]|--\[=+\[.*?\]=+\]|--[^\n]*|\[\[.*?\]\]|\[=+\[.*?\]=+\]|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[0-9][\w.]*|\w+|\.\.\.?|[=~<>]=|::|\S"#;
    let token = regex_automata::meta::Regex::new(pattern).unwrap();
    let texts = lua_files().into_iter().map(|path| source::decode(std::fs::read(path).unwrap()));
    let files = texts.filter(|text| Lua::default().block(text).is_ok()).map(|text| {
        let spans: Vec<_> = token
            .find_iter(&text)
            .map(|found| found.range())
            .filter(|span| !text[span.clone()].starts_with("--"))
            .collect();
        (text, spans)
    });
    files.filter(|file| !file.1.is_empty()).collect()
}

/// A file with one token deleted, inserted or replaced.
fn mutants(seed: u64) -> impl Iterator<Item = String> {
    let (files, mut rng) = (tokenised(), Rng::with_seed(seed));
    let tokens: Vec<_> = TOKENS.split(' ').collect();
    std::iter::repeat_with(move || {
        let (text, spans) = rng.choice(&files).unwrap();
        let (span, other) = (rng.choice(spans).unwrap(), rng.choice(&tokens).unwrap());
        let (new, end) = [("", span.end), (other, span.start), (other, span.end)][rng.usize(..3)];
        format!("{} {new} {}", &text[..span.start], &text[end..])
    })
}

#[test]
#[ignore = "needs Lua"]
fn real_files_get_the_verdict_of_luac() {
    let (lua, mut scripts) = (example("lua"), 0);
    for path in lua_files() {
        let bytes = std::fs::read(&path).unwrap();
        let status = Command::new(&lua).arg(&path).stderr(Stdio::null()).status().unwrap().code();
        assert_eq!(status, luac(&bytes).map(|right| i32::from(!right)), "{}", path.display());
        scripts += usize::from(bytes.starts_with(b"#!"));
    }
    assert!(scripts >= 3);
}

#[test]
#[ignore = "needs Lua"]
fn mutants_and_odd_tokens_get_the_verdict_of_luac() {
    let pieces = [
        "0", "1", "x", "e", "p", "f", ".", "+", "-", "[", "]", "=", "\"", "'", "\\", "z", "u{",
        "}", "25", "6", "\n", "\r", " ", "--", "or", "\x0b", "é",
    ];
    let mut rng = Rng::with_seed(1);
    let odd = std::iter::repeat_with(|| {
        let (inside, (open, close)): (String, _) = (
            (0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect(),
            [("", ""), ("0x", ""), ("'\\", "'"), ("[=[", "]")][rng.usize(..4)],
        );
        format!("return {open}{inside}{close}")
    });
    let mut verdicts = [0, 0];
    for text in mutants(2).take(2_000).chain(odd.take(4_000)) {
        let Some(right) = luac(text.as_bytes()) else { continue };
        assert_eq!(Lua::default().block(&text).is_ok(), right, "{text:?}");
        verdicts[usize::from(right)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
#[ignore = "needs Lua"]
fn repair_reaches_the_end_and_mostly_with_one_error() {
    let (mut trials, mut finished, mut single) = (0, 0, 0);
    for text in mutants(3).filter(|text| Lua::default().block(text).is_err()).take(2_000) {
        let recovered = Lua::default().block_recover(&text);
        trials += 1;
        finished += usize::from(recovered.value.is_some());
        single += usize::from(recovered.value.is_some() && recovered.errors.len() == 1);
    }
    println!("of {trials} broken files, {finished} were repaired, {single} with one error");
    assert!(finished * 100 >= trials * 98 && single * 100 >= trials * 95);
}
