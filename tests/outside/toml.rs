//! The TOML example against the TOML 1.0 files of the toml-test suite.

use crate::{example, files_under};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

fn suite(folder: &str) -> Vec<PathBuf> {
    let corpus =
        std::env::var_os("LALR_CORPUS").expect("LALR_CORPUS names the folder of test data");
    let mut files = files_under(&Path::new(&corpus).join("toml-suite").join(folder));
    files.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    files
}

/// Spells all numbers and times of one value alike.
fn normalise(json: &mut Value) {
    if let (Some(tag), Some(text)) = (json["type"].as_str(), json["value"].as_str()) {
        json["value"] = Value::String(match tag {
            "integer" => text.parse::<i64>().unwrap().to_string(),
            "float" => text.parse::<f64>().unwrap().to_string(),
            "datetime" | "datetime-local" | "time-local" => without_trailing_zeros(text),
            _ => text.into(),
        });
        return;
    }
    match json {
        Value::Array(items) => items.iter_mut().for_each(normalise),
        Value::Object(entries) => entries.values_mut().for_each(normalise),
        _ => panic!("{json} has no tag"),
    }
}

fn without_trailing_zeros(time: &str) -> String {
    let Some((seconds, rest)) = time.split_once('.') else { return time.into() };
    let (fraction, offset) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    format!(
        "{seconds}{}{offset}",
        format!(".{fraction}").trim_end_matches('0').trim_end_matches('.')
    )
}

fn read(json: &str) -> Value {
    let mut value = serde_json::from_str(json).unwrap();
    normalise(&mut value);
    value
}

#[test]
#[ignore = "needs the corpus"]
fn each_valid_file_gives_the_json_beside_it() {
    let files = suite("valid");
    assert_eq!(files.len(), 210);
    let output = Command::new(example("toml")).arg("--json").args(&files).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(printed.lines().count(), files.len());
    for (path, line) in files.iter().zip(printed.lines()) {
        let expected = std::fs::read_to_string(path.with_extension("json")).unwrap();
        assert_eq!(read(line), read(&expected), "{}", path.display());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_invalid_file_is_an_error_with_a_place() {
    let files = suite("invalid");
    assert_eq!(files.len(), 499);
    let toml = example("toml");
    for path in files {
        let output = Command::new(&toml).arg(&path).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{}", path.display());
        let complaint = String::from_utf8(output.stderr).unwrap();
        let (_, place) = complaint.split_once(".toml:").expect(&complaint);
        let mut line_and_column = place.split([':', '\n']).take(2);
        assert!(line_and_column.all(|number| number.parse::<u32>().is_ok()), "{complaint}");
    }
}
