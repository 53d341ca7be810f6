//! `lalr generate`: random sentences. Each is parsed before it is printed, since precedence can
//! rule a sentence out, and two tokens' texts can run together.

use super::Runner;
use crate::Failure;
use crate::output::{Stdout, complain, remark};
use crate::sentences::{Sentences, Speller};
use fastrand::Rng;
use lalr_core::TerminalId;
use lalr_core::lexer::LexerTables;
use std::io::Write;

const ATTEMPTS: usize = 200;

/// How sentences are printed.
enum Form<'a> {
    Names,
    Text(Speller<'a>, Box<LexerTables>),
}

pub(super) fn run(
    runner: &Runner,
    count: usize,
    seed: u64,
    tokens: bool,
    out: &mut Stdout,
) -> Result<(), Failure> {
    let sentences = Sentences::new(&runner.grammar);
    let rng = &mut Rng::with_seed(seed);
    let mut form = match runner.definition.lexer() {
        Some(lexer) if !tokens => {
            Form::Text(Speller::new(lexer), Box::new(LexerTables::new(lexer)))
        }
        _ => Form::Names,
    };
    let mut find_line = |form: &Form| {
        (0..ATTEMPTS).find_map(|_| {
            let sentence = sentences.random(rng)?;
            match form {
                Form::Names => as_names(runner, &sentence),
                Form::Text(speller, tables) => as_text(runner, speller, tables, &sentence, rng),
            }
        })
    };
    for _ in 0..count {
        let mut line = find_line(&form);
        if line.is_none() && matches!(form, Form::Text(..)) {
            remark(
                "note: found no text that fits on a line, so these are names of tokens, for `parse --tokens`",
            );
            form = Form::Names;
            line = find_line(&form);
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

/// The names of the sentence's tokens, if the parser accepts it.
fn as_names(runner: &Runner, sentence: &[TerminalId]) -> Option<String> {
    let tokens = sentence.iter().map(|&token| (Some(token), 0..0));
    let (_, error) = runner.interpreter.parse_tokens(tokens);
    let words: Vec<_> = sentence.iter().map(|&id| &*runner.grammar.terminals[id].word).collect();
    error.is_none().then(|| words.join(" "))
}

/// One line of text for the sentence, if the parser accepts it.
fn as_text(
    runner: &Runner,
    speller: &Speller,
    tables: &LexerTables,
    sentence: &[TerminalId],
    rng: &mut Rng,
) -> Option<String> {
    let scanned = runner.definition.scanned();
    if scanned.iter().flat_map(|pattern| &pattern.terminal).any(|token| sentence.contains(token)) {
        return None;
    }
    let words = sentence.iter().map(|&token| speller.spell(token, rng));
    let words: Vec<_> = words.collect::<Option<_>>()?;
    let is_accepted = |text: &str| {
        let (_, error) = runner.interpreter.parse_text(tables, text);
        error.is_none()
    };
    let mut texts = [" ", ""].into_iter().map(|space| words.join(space));
    texts.find(|text| !text.contains(char::is_control) && is_accepted(text))
}
