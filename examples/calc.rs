//! A calculator: `cargo run --example calc -- "1 + 2 * 3"`, or with no argument for a prompt.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

struct Calc;

lalr::grammar! {
    #![hints]
    impl Calc;

    skip r"\s+";
    #[label("a number")]
    token NUM = r"[0-9]+(\.[0-9]+)?";

    left "+" "-";
    left "*" "/";
    right NEG;

    /// Evaluates one expression.
    #[label("an expression")]
    pub rule expr -> f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => a / b,
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        n:NUM => n.parse()?,
    }
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let outcome = if words.is_empty() { prompt() } else { show(&words.join(" ")) };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Prints the value or the error. Returns whether it was a value.
fn show(text: &str) -> io::Result<bool> {
    let result = Calc.expr(text);
    match &result {
        Ok(value) => writeln!(io::stdout(), "{value}")?,
        Err(error) => eprintln!("{}", error.report("input", text)),
    }
    Ok(result.is_ok())
}

/// Evaluates line after line. An expression that is not finished goes on in the next one.
fn prompt() -> io::Result<bool> {
    let (mut text, mut all_right) = (String::new(), true);
    loop {
        if io::stdin().is_terminal() {
            eprint!("{} ", if text.is_empty() { ">" } else { "." });
        }
        let at_end = io::stdin().read_line(&mut text)? == 0;
        if !text.trim().is_empty() {
            if !at_end && Calc.expr(&text).is_err_and(|error| error.is_incomplete()) {
                continue;
            }
            all_right &= show(text.trim_end())?;
        }
        if at_end {
            return Ok(all_right);
        }
        text.clear();
    }
}
