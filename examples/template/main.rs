//! Renders a template: `cargo run --example template -- FILE [NAME=TEXT]...`.
//!
//! A template is text with `{{ expression }}`, `{# comments #}`, `{% for x in list %}` up to
//! `{% endfor %}`, and `{% if … %}` with `{% elif … %}` and `{% else %}` up to `{% endif %}`. A
//! string in an expression can hold further expressions in `${…}`. `sample.txt` has all of these.

mod ast;
mod grammar;
mod render;

use grammar::Parser;
use render::{Failure, Renderer, Value};
use std::io::{self, Write};
use std::process::ExitCode;

/// The output, or the text of an error.
fn fill_in(path: &str, text: &str, variables: Vec<(&str, Value)>) -> Result<String, String> {
    let nodes = Parser.template(text).map_err(|error| error.report(path, text).to_string())?;
    Renderer { variables }.render(&nodes).map_err(|Failure { message, span }| {
        let line = text[..span.start].split('\n').count();
        format!("error: {path}:{line}: {message}: {:?}", &text[span])
    })
}

fn variable(argument: &str) -> Option<(&str, Value)> {
    let (name, text) = argument.split_once('=')?;
    Some((name, Value::String(text.into())))
}

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    let variables = arguments.iter().skip(1).map(|argument| variable(argument)).collect();
    let (Some(path), Some(variables)) = (arguments.first(), variables) else {
        eprintln!("usage: template FILE [NAME=TEXT]...");
        return ExitCode::from(2);
    };
    let complain = |error: io::Error| format!("error: {path}: {error}");
    let outcome = std::fs::read_to_string(path)
        .map_err(complain)
        .and_then(|text| fill_in(path, &text, variables))
        .and_then(|output| io::stdout().write_all(output.as_bytes()).map_err(complain));
    if let Err(complaint) = outcome {
        eprintln!("{complaint}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests;
