//! `lalr parse`: the tree of an input.

use super::Runner;
use crate::Failure;
use crate::file::{File, Raw};
use crate::interpret::{Run, Step, vocabulary};
use crate::output::remark;
use lalr_core::{Grammar, IdVec, TerminalId};
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

/// Deeper nodes show their depth as a number, so that the output stays linear in the input.
const MAX_INDENT: usize = 40;
/// How many characters a trace shows of what the parser has looked ahead at.
const MAX_STRETCH: usize = 60;

pub(super) fn run(
    runner: &Runner,
    input: Option<&Path>,
    tokens: bool,
    trace: bool,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let given = input.filter(|path| *path != Path::new("-"));
    let is_text = given.is_some_and(|path| !path.exists());
    let mut input = match given {
        None => Raw::read("<stdin>".into(), io::stdin())?,
        Some(text) if is_text => {
            Raw { name: "<input>".into(), bytes: text.as_os_str().as_encoded_bytes().into() }
        }
        Some(path) => Raw::open(path)?,
    };
    if tokens || !runner.interpreter.reads_bytes() {
        let is_utf8 = str::from_utf8(&input.bytes).is_ok();
        let File { name, text, .. } = input.decoded()?;
        if !is_utf8 && text.contains(char::REPLACEMENT_CHARACTER) {
            remark("warning: the input is not UTF-8, so some of its bytes are read as U+FFFD");
        }
        input = Raw { name, bytes: text.into_bytes() };
    }
    let ((steps, error), stranger) = parse(runner, &input.bytes, tokens);
    if trace {
        write_trace(&runner.grammar, &input.bytes, &steps, out)?;
        writeln!(out, "{}", if error.is_none() { "accept\n" } else { "error" })?;
    }
    let text = String::from_utf8_lossy(&input.bytes);
    match error {
        None => Ok(write_tree(&runner.grammar, &input.bytes, &steps, out)?),
        Some(_) if is_text && looks_like_a_path(&text) => Err(Failure::Unusable(format!(
            "there is no file {text}, and as a text it does not parse"
        ))),
        Some(error) => {
            out.flush()?;
            remark(error.report_bytes(&input.name, &input.bytes));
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
fn parse(runner: &Runner, input: &[u8], tokens: bool) -> (Run, Option<Range<usize>>) {
    let Runner { definition, interpreter, .. } = runner;
    if !tokens && let Some(run) = runner.parse_text(input) {
        if !definition.scanned().is_empty() {
            remark(
                "warning: `#[scan]` functions cannot be run here, so their tokens end where their patterns do",
            );
        }
        return (run, None);
    }
    let names = vocabulary(definition);
    let text = &*String::from_utf8_lossy(input);
    let mut stranger = None;
    let run = interpreter.parse_tokens(words(text).map(|span| {
        let word = &text[span.clone()];
        // A word that is no name may still be the text of one token.
        let token = names.get(word).copied().or_else(|| interpreter.token_of(word));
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

/// In quotes, with escapes.
fn quoted(text: &[u8]) -> String {
    match std::str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("\"{}\"", text.escape_ascii()),
    }
}

fn leaf(grammar: &Grammar, token: TerminalId, text: &[u8]) -> String {
    let terminal = &grammar.terminals[token];
    let says_more = !text.is_empty()
        && text != terminal.word.as_bytes()
        && !terminal.name.starts_with(['"', '\'']);
    if says_more { format!("{} {}", terminal.name, quoted(text)) } else { terminal.name.clone() }
}

fn write_trace(
    grammar: &Grammar,
    text: &[u8],
    steps: &[Step],
    out: &mut impl Write,
) -> io::Result<()> {
    steps.iter().try_for_each(|step| match step {
        Step::Shift(token, span) => {
            writeln!(out, "shift  {}", leaf(grammar, *token, &text[span.clone()]))
        }
        Step::Reduce(production) => {
            writeln!(out, "reduce {}", grammar.show_production(*production))
        }
        Step::LookAhead(Range { start, end }) => {
            let mut stretch: String = quoted(&text[*start..*end]);
            if let Some((cut, _)) = stretch.char_indices().nth(MAX_STRETCH) {
                stretch.replace_range(cut.., "…");
            }
            writeln!(out, "look   ahead over bytes {start}..{end}: {stretch}")
        }
    })
}

lalr_core::ids! { NodeId; }

/// Lists that the user wrote with `*` or `+` are shown flat.
fn write_tree(
    grammar: &Grammar,
    text: &[u8],
    steps: &[Step],
    out: &mut impl Write,
) -> io::Result<()> {
    let mut nodes = IdVec::<NodeId, (&Step, Vec<NodeId>)>::default();
    let mut stack = Vec::new();
    for step in steps {
        let count = match step {
            Step::LookAhead(_) => continue,
            Step::Shift(..) => 0,
            Step::Reduce(production) => grammar.productions[*production].rhs.len(),
        };
        let children = stack.split_off(stack.len() - count);
        stack.push(nodes.push((step, children)));
    }
    let mut pending: Vec<_> = stack.into_iter().map(|root| (root, 0)).collect();
    while let Some((node, mut depth)) = pending.pop() {
        let label = match nodes[node].0 {
            Step::LookAhead(_) => None,
            Step::Shift(token, _) if grammar.is_mark(*token) => None,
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
