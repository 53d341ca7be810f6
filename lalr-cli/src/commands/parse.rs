//! `lalr parse`: the tree of an input.

use super::Runner;
use crate::Failure;
use crate::file::File;
use crate::interpret::{Run, Step, vocabulary};
use crate::output::remark;
use lalr_core::lexer::LexerTables;
use lalr_core::{Grammar, IdVec, TerminalId};
use lalr_runtime::internal::Scanner;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

/// Deeper nodes show their depth as a number, so that the output stays linear in the input.
const MAX_INDENT: usize = 40;

pub(super) fn run(
    runner: &Runner,
    input: Option<&Path>,
    tokens: bool,
    trace: bool,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let given = input.filter(|path| *path != Path::new("-"));
    let is_text = given.is_some_and(|path| !path.exists());
    let input = match given {
        None => File::read("<stdin>".into(), io::stdin())?,
        Some(text) if is_text => {
            File { name: "<input>".into(), text: text.to_string_lossy().into() }
        }
        Some(path) => File::input(path)?,
    };
    let ((steps, error), stranger) = parse(runner, &input.text, tokens);
    if trace {
        steps.iter().try_for_each(|step| match step {
            Step::Shift(token, span) => {
                writeln!(out, "shift  {}", leaf(&runner.grammar, *token, &input.text[span.clone()]))
            }
            Step::Reduce(production) => {
                writeln!(out, "reduce {}", runner.grammar.show_production(*production))
            }
        })?;
        writeln!(out, "{}", if error.is_none() { "accept\n" } else { "error" })?;
    }
    match error {
        None => Ok(write_tree(&runner.grammar, &input.text, &steps, out)?),
        Some(_) if is_text && looks_like_a_path(&input.text) => Err(Failure::Unusable(format!(
            "there is no file {}, and as a text it does not parse",
            input.text
        ))),
        Some(error) => {
            out.flush()?;
            remark(error.report(&input.name, &input.text));
            if stranger == Some(error.span()) {
                remark(
                    "note: the input is names of tokens between spaces, and this word names none",
                );
            }
            Err(Failure::Errors)
        }
    }
}

fn looks_like_a_path(text: &str) -> bool {
    let has_extension =
        text.rsplit_once('.').is_some_and(|(_, end)| end.starts_with(char::is_alphabetic));
    let plain = text.chars().all(|c| c.is_alphanumeric() || "/\\._-~".contains(c));
    plain && text.contains(char::is_alphabetic) && (has_extension || text.contains('/'))
}

/// Also gives the first word that was read and is no token, if the input is their names.
fn parse(
    Runner { definition, interpreter, grammar }: &Runner,
    text: &str,
    tokens: bool,
) -> (Run, Option<Range<usize>>) {
    let lexer = definition.lexer().map(LexerTables::new);
    if let Some(lexer) = lexer.as_ref().filter(|_| !tokens) {
        if !definition.scanned().is_empty() {
            remark(
                "warning: `#[scan]` functions cannot be run here, so their tokens end where their patterns do",
            );
        }
        return (interpreter.parse_text(lexer, text), None);
    }
    let (names, foreign) = (vocabulary(definition), grammar.terminals.len() as u32);
    // A word that is no name may still be the text of one token.
    let lex = |word: &str| {
        let (kind, span) = Scanner::new(&lexer.as_ref()?.lexer(foreign), word).token(0);
        (span.range() == (0..word.len()) && kind != foreign).then_some(TerminalId(kind))
    };
    let mut stranger = None;
    let run = interpreter.parse_tokens(words(text).map(|span| {
        let word = &text[span.clone()];
        let token = names.get(word).copied().or_else(|| lex(word));
        if token.is_none() {
            stranger.get_or_insert(span.clone());
        }
        (token, span)
    }));
    (run, stranger)
}

/// Runs of characters between white space. A quoted one may have spaces in it.
fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    const LONGEST_QUOTED: usize = 100;
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start();
        let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
        let plain = rest.find(char::is_whitespace).unwrap_or(rest.len());
        let is_open = matches!(first, '"' | '\'')
            && !rest[1..plain].ends_with(first)
            && (plain > 1 || rest.starts_with("' '"));
        let closing = rest
            .char_indices()
            .take(LONGEST_QUOTED)
            .skip(1)
            .find(|&(_, c)| c == first)
            .filter(|_| is_open);
        at = start + closing.map_or(plain, |(end, _)| plain.max(end + 1));
        Some(start..at)
    })
}

fn leaf(grammar: &Grammar, token: TerminalId, text: &str) -> String {
    let terminal = &grammar.terminals[token];
    let says_more =
        !text.is_empty() && text != terminal.word && !terminal.name.starts_with(['"', '\'']);
    if says_more { format!("{} {text:?}", terminal.name) } else { terminal.name.clone() }
}

lalr_core::ids! { NodeId; }

/// Lists that the user wrote with `*` or `+` are shown flat.
fn write_tree(
    grammar: &Grammar,
    text: &str,
    steps: &[Step],
    out: &mut impl Write,
) -> io::Result<()> {
    let (mut nodes, mut stack) = (IdVec::<NodeId, (&Step, Vec<NodeId>)>::default(), Vec::new());
    for step in steps {
        let count = match step {
            Step::Shift(..) => 0,
            Step::Reduce(production) => grammar.productions[*production].rhs.len(),
        };
        let children = stack.split_off(stack.len() - count);
        stack.push(nodes.push((step, children)));
    }
    let mut pending: Vec<_> = stack.into_iter().map(|root| (root, 0)).collect();
    while let Some((node, mut depth)) = pending.pop() {
        let label = match nodes[node].0 {
            Step::Shift(token, span) => Some(leaf(grammar, *token, &text[span.clone()])),
            Step::Reduce(production) => {
                let rule = &grammar.nonterminals[grammar.productions[*production].lhs];
                rule.written.then(|| rule.name.clone())
            }
        };
        if let Some(label) = label {
            let number = if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() };
            writeln!(out, "{:1$}{number}{label}", "", 2 * depth.min(MAX_INDENT))?;
            depth += 1;
        }
        pending.extend(nodes[node].1.iter().rev().map(|&child| (child, depth)));
    }
    Ok(())
}
