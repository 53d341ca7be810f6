//! `lalr generate`: random sentences. Each is parsed before it is printed, since precedence can
//! rule a sentence out, and two tokens' texts can run together.

use super::Runner;
use crate::Failure;
use crate::output::{Stdout, complain, remark};
use crate::sentences::{Sentences, Speller, Word, join};
use fastrand::Rng;
use lalr_core::TerminalId;
use std::io::Write;

const ATTEMPTS: usize = 200;
/// Trying a space before each word parses the text once for each, so it is for short sentences.
const MAX_WORDS_TO_SPACE: usize = 200;
/// An empty sentence shows little, so only one in so many is printed, if there are others.
const EMPTY_ONE_IN: usize = 20;

/// What the command was asked for.
pub(super) struct Order {
    pub count: usize,
    pub seed: u64,
    /// Names of tokens, even if there is a lexer to spell them.
    pub tokens: bool,
    /// A NUL ends each sentence, which may then have several lines.
    pub null: bool,
}

struct Generator<'a> {
    runner: &'a Runner,
    sentences: Sentences<'a>,
    /// Without one, sentences are names of tokens.
    speller: Option<Speller<'a>>,
    rng: Rng,
    allows_lines: bool,
    /// Whether a sentence was dropped only for having several lines.
    has_dropped_lines: bool,
}

pub(super) fn run(runner: &Runner, order: &Order, out: &mut Stdout) -> Result<(), Failure> {
    let mut generator = Generator {
        runner,
        sentences: Sentences::new(&runner.grammar),
        speller: runner.lexer.as_ref().filter(|_| !order.tokens).map(Speller::new),
        rng: Rng::with_seed(order.seed),
        allows_lines: order.null,
        has_dropped_lines: false,
    };
    for _ in 0..order.count {
        let mut text = generator.find();
        if text.is_none() && generator.speller.take().is_some() {
            let wanted = if order.null { "can be printed" } else { "fits on a line" };
            remark(format_args!(
                "note: found no text that {wanted}, so these are names of tokens, for `parse --tokens`"
            ));
            text = generator.find();
        }
        let Some(text) = text else {
            complain(&format!("found no sentence that the parser accepts, in {ATTEMPTS} attempts"));
            return Err(Failure::Errors);
        };
        write!(out, "{text}{}", if order.null { '\0' } else { '\n' })?;
        if out.closed {
            return Ok(());
        }
    }
    if generator.has_dropped_lines {
        out.flush()?;
        remark("note: texts of several lines were left out; `--null` prints those too");
    }
    Ok(())
}

impl Generator<'_> {
    /// A sentence that the parser accepts.
    fn find(&mut self) -> Option<String> {
        let mut empty = None;
        for _ in 0..ATTEMPTS {
            let Some(sentence) = self.sentences.random(&mut self.rng) else { continue };
            let text = match self.speller {
                Some(_) => self.as_text(&sentence),
                None => self.as_names(&sentence),
            };
            match text {
                Some(text) if text.is_empty() => empty = Some(text),
                Some(_) if empty.is_some() && self.rng.usize(..EMPTY_ONE_IN) == 0 => break,
                Some(text) => return Some(text),
                None => {}
            }
        }
        empty
    }

    /// The names of the sentence's tokens, if the parser accepts it.
    fn as_names(&self, sentence: &[TerminalId]) -> Option<String> {
        let Runner { interpreter, grammar, .. } = self.runner;
        let (_, error) = interpreter.parse_tokens(sentence.iter().map(|&id| (Some(id), 0..0)));
        let words: Vec<_> = sentence.iter().map(|&id| &*grammar.terminals[id].word).collect();
        error.is_none().then(|| words.join(" "))
    }

    /// Text for the sentence, if it can be printed and the parser accepts it.
    fn as_text(&mut self, sentence: &[TerminalId]) -> Option<String> {
        let runner = self.runner;
        let scanned = runner.definition.scanned();
        let mut scanned_tokens = scanned.iter().filter_map(|pattern| pattern.terminal());
        if scanned_tokens.any(|token| sentence.contains(&token)) {
            return None;
        }
        let mut words = self.speller.as_ref()?.words(sentence, &mut self.rng)?;
        // The end of the text ends its line too.
        if !self.allows_lines && words.last() == Some(&Word::LineEnd) {
            words.pop();
        }
        let is_accepted = |text: &String| first_error(runner, text).is_none();
        let uniform = [true, false].into_iter().map(|space| join(&words, |_, _| space));
        let mixed = std::iter::once_with(|| spaced_where_allowed(runner, &words)).flatten();
        let text = uniform.chain(mixed).find(is_accepted)?;
        if text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\r' | '\t')) {
            return None;
        }
        if !self.allows_lines && text.contains(char::is_control) {
            self.has_dropped_lines |= text.contains('\n');
            return None;
        }
        Some(text)
    }
}

/// Where the text goes wrong, if it does.
fn first_error(runner: &Runner, text: &str) -> Option<usize> {
    Some(runner.parse_text(text.as_bytes())?.1?.span().start)
}

/// For a grammar in which only some rules skip spaces.
fn spaced_where_allowed(runner: &Runner, words: &[Word]) -> Option<String> {
    let is_contextual = runner.lexer.as_ref()?.lexicon.options.contextual;
    if !is_contextual || words.len() > MAX_WORDS_TO_SPACE {
        return None;
    }
    Some(join(words, |before, word| {
        let spaced = format!("{before} {word}");
        first_error(runner, &spaced).is_none_or(|at| at == spaced.len())
    }))
}
