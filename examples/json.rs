//! A JSON reader (RFC 8259): `cargo run --example json -- FILE...`.
//!
//! It prints a summary of each file, and exits with 1 if one is unreadable or not JSON.

use std::borrow::Cow;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Debug, PartialEq)]
enum Value<'src> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'src, str>),
    Array(Vec<Value<'src>>),
    Object(Vec<(Cow<'src, str>, Value<'src>)>),
}

struct Json;

lalr::grammar! {
    #![hints]
    impl Json;

    skip r"[ \t\r\n]+";
    #[label("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[label("a string")]
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    #[label("a value")]
    pub rule value -> Value<'src> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        n:NUMBER => Value::Number(n.parse()?),
        s:string => Value::String(s),
        "[" items:separated<value, ","> "]" => Value::Array(items),
        "{" members:separated<(string ":" value), ","> "}" => Value::Object(members),
    }

    rule string -> Cow<'src, str> {
        s:STRING => unescape(&s[1..s.len() - 1]),
    }
}

/// The lexer has checked the escapes. Half a surrogate pair becomes U+FFFD.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut units = text.encode_utf16();
    let mut decoded = Vec::new();
    while let Some(unit) = units.next() {
        if unit != u16::from(b'\\') {
            decoded.push(unit);
            continue;
        }
        decoded.push(match units.next().unwrap_or(0) as u8 {
            b'b' => 0x08,
            b'f' => 0x0c,
            b'n' => 0x0a,
            b'r' => 0x0d,
            b't' => 0x09,
            b'u' => {
                let digits =
                    units.by_ref().take(4).filter_map(|digit| char::from(digit as u8).to_digit(16));
                digits.fold(0, |unit, digit| unit << 4 | digit as u16)
            }
            itself => itself.into(),
        });
    }
    Cow::Owned(String::from_utf16_lossy(&decoded))
}

fn summary(value: &Value) -> String {
    match value {
        Value::Null => "null".into(),
        Value::Bool(value) => value.to_string(),
        Value::Number(value) => value.to_string(),
        Value::String(value) => format!("{value:?}"),
        Value::Array(items) => format!("an array of length {}", items.len()),
        Value::Object(members) => format!("an object of size {}", members.len()),
    }
}

fn read(path: &Path) -> Result<String, String> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("error: {name}:1:1: {error}"))?;
    let (text, invalid) =
        bytes.utf8_chunks().next().map_or(("", &[][..]), |c| (c.valid(), c.invalid()));
    if !invalid.is_empty() {
        let line = text.split('\n').count();
        let column = text.chars().rev().take_while(|&c| c != '\n').count() + 1;
        return Err(format!("error: {name}:{line}:{column}: this is not UTF-8, as JSON must be"));
    }
    let value = Json.value(text).map_err(|error| error.report(&name, text).to_string())?;
    Ok(format!("{name}: {}", summary(&value)))
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: json FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        match read(&path) {
            // The verdict stands even if nobody reads the output.
            Ok(summary) => drop(writeln!(std::io::stdout(), "{summary}")),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn values_are_built_and_escapes_decoded() {
    let value = Json.value(r#"{"a\n\u00e9\ud83d\ude00\/\\": [-1.5e2, null, true]}"#).unwrap();
    let items = vec![Value::Number(-150.0), Value::Null, Value::Bool(true)];
    assert_eq!(value, Value::Object(vec![("a\né😀/\\".into(), Value::Array(items))]));
}
