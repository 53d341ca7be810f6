//! `lalr generate`: random sentences. Each is parsed before it is printed, since precedence can
//! rule a sentence out, and two tokens' texts can run together.

use super::Runner;
use crate::Failure;
use crate::output::{Stdout, complain, remark};
use crate::sentences::{Sentences, Speller};
use fastrand::Rng;
use lalr_core::lexer::LexerTables;
use std::io::Write;

const ATTEMPTS: usize = 200;

pub(super) fn run(
    runner: &Runner,
    count: usize,
    seed: u64,
    tokens: bool,
    out: &mut Stdout,
) -> Result<(), Failure> {
    let Runner { definition, grammar, interpreter } = runner;
    let (sentences, rng) = (Sentences::new(grammar), &mut Rng::with_seed(seed));
    let lexer = definition
        .lexer()
        .filter(|_| !tokens)
        .map(|lexer| (Speller::new(lexer), LexerTables::new(lexer)));
    let mut attempt = |as_text: bool| {
        let sentence = sentences.random(rng)?;
        let Some((speller, tables)) = lexer.as_ref().filter(|_| as_text) else {
            let accepted = interpreter
                .parse_tokens(sentence.iter().map(|&token| (Some(token), 0..0)))
                .1
                .is_none();
            return accepted.then(|| {
                sentence
                    .iter()
                    .map(|&token| &*grammar.terminals[token].word)
                    .collect::<Vec<_>>()
                    .join(" ")
            });
        };
        if definition
            .scanned()
            .iter()
            .flat_map(|pattern| &pattern.terminal)
            .any(|token| sentence.contains(token))
        {
            return None;
        }
        let words =
            sentence.iter().map(|&token| speller.spell(token, rng)).collect::<Option<Vec<_>>>()?;
        let fits = |text: &String| {
            !text.contains(char::is_control) && interpreter.parse_text(tables, text).1.is_none()
        };
        [" ", ""].into_iter().map(|space| words.join(space)).find(fits)
    };
    let mut as_text = lexer.is_some();
    for _ in 0..count {
        let mut line = (0..ATTEMPTS).find_map(|_| attempt(as_text));
        if line.is_none() && std::mem::take(&mut as_text) {
            remark(
                "note: found no text that fits on a line, so these are names of tokens, for `parse --tokens`",
            );
            line = (0..ATTEMPTS).find_map(|_| attempt(false));
        }
        let Some(line) = line else {
            complain(&format!("found no sentence that the parser accepts, in {ATTEMPTS} attempts"));
            return Err(Failure::Errors);
        };
        writeln!(out, "{line}")?;
        if out.closed {
            break;
        }
    }
    Ok(())
}
