//! `lalr generate`: random sentences. Each is parsed before it is printed, since precedence can
//! rule a sentence out, and two tokens' texts can run together.

use super::Runner;
use crate::Failure;
use crate::output::{Stdout, complain, remark};
use crate::sentences::{Sentences, Speller};
use fastrand::Rng;
use lalr_core::TerminalId;
use std::io::Write;

const ATTEMPTS: usize = 200;

/// How sentences are printed.
enum Form<'a> {
    Names,
    Text(Speller<'a>),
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
    let mut form = match &runner.lexer {
        Some(lexer) if !tokens => Form::Text(Speller::new(lexer)),
        _ => Form::Names,
    };
    let mut find_line = |form: &Form| {
        (0..ATTEMPTS).find_map(|_| {
            let sentence = sentences.random(rng)?;
            match form {
                Form::Names => as_names(runner, &sentence),
                Form::Text(speller) => as_text(runner, speller, &sentence, rng),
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
    mut sentence: &[TerminalId],
    rng: &mut Rng,
) -> Option<String> {
    let scanned = runner.definition.scanned();
    if scanned
        .iter()
        .filter_map(|pattern| pattern.terminal())
        .any(|token| sentence.contains(&token))
    {
        return None;
    }
    let options = &runner.lexer.as_ref()?.lexicon.options;
    // The end of the text ends its line. No other token of `layout` can be spelt on one line.
    if let Some(layout) = &options.layout {
        sentence = sentence.strip_suffix(&[layout.newline]).unwrap_or(sentence);
    }
    let words = sentence.iter().map(|&token| speller.spell(token, rng));
    let words: Vec<_> = words.collect::<Option<_>>()?;
    let mixed = options.contextual.then(|| spaced_where_allowed(runner, &words));
    let mut texts = [" ", ""].into_iter().map(|space| words.join(space)).chain(mixed);
    texts.find(|text| !text.contains(char::is_control) && first_error(runner, text).is_none())
}

/// Where the text goes wrong, if it does.
fn first_error(runner: &Runner, text: &str) -> Option<usize> {
    Some(runner.interpreter.parse_text(text.as_bytes())?.1?.span().start)
}

/// For a grammar in which only some rules skip spaces.
fn spaced_where_allowed(runner: &Runner, words: &[String]) -> String {
    let mut text = String::new();
    for word in words {
        let spaced = format!("{text} {word}");
        let is_allowed =
            !text.is_empty() && first_error(runner, &spaced).is_none_or(|at| at == spaced.len());
        text = if is_allowed { spaced } else { text + word };
    }
    text
}
