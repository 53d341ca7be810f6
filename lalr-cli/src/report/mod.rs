//! `lalr report`: one HTML page that needs nothing else.
//!
//! The page is a fixed shell and one JSON value. The script builds only what is on screen, which
//! keeps a machine of thousands of states usable, and puts the grammar's text in as text.

mod diagram;
mod markdown;
mod reference;

use crate::file::File;
use crate::load::{Checked, Definition};
use lalr_core::evidence::{Cause, Reading};
use lalr_core::{Action, Analysis, Grammar, Id, OneToken, Symbol, TerminalId};
use serde_json::{Value, json};
use std::collections::HashMap;

/// What the top of the page says about the grammar.
pub struct Heading {
    pub name: String,
    pub class: String,
    pub summary: String,
}

pub fn page(file: &File, checked: &Checked, analysis: &Analysis, heading: &Heading) -> String {
    let grammar = checked.definition.grammar();
    let mut lists = Lists::default();
    let productions = grammar.productions.values().map(|production| {
        json!([
            number(grammar, Symbol::Nonterminal(production.lhs)),
            production.rhs.iter().map(|&s| number(grammar, s)).collect::<Vec<_>>()
        ])
    });
    let names = grammar
        .terminals
        .values()
        .map(|terminal| &terminal.name)
        .chain(grammar.nonterminals.values().map(|rule| &rule.name));
    // A grammar that accepts its conflicts is finished, and its readers come for the rules.
    let is_finished = matches!(checked.definition, Definition::Macro(..)) && !checked.has_errors();
    let data = json!({
        "name": heading.name,
        "class": heading.class,
        "summary": heading.summary,
        "symbols": names.collect::<Vec<_>>(),
        "productions": productions.collect::<Vec<_>>(),
        "terminals": grammar.terminals.len(),
        "reference": reference::json(&checked.definition),
        "isFinished": is_finished,
        "states": states(grammar, analysis, &mut lists),
        "lists": lists.all,
        "conflicts": conflicts(file, checked, analysis),
    });
    // No `<` is left that could end the script element.
    let data = data.to_string().replace('<', "\\u003c");
    let style = include_str!("page.css");
    let script =
        concat!(include_str!("elements.js"), include_str!("reference.js"), include_str!("page.js"));
    format!(include_str!("page.html"), style = style, script = script, data = data)
}

/// Terminals, and then nonterminals.
fn number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals.len() + nonterminal.index(),
    }
}

/// Lists of numbers, each kept once: hundreds of states shift the same hundreds of keywords.
#[derive(Default)]
struct Lists {
    all: Vec<Vec<u32>>,
    indices: HashMap<Vec<u32>, usize>,
}

impl Lists {
    /// The list's index in `all`.
    fn add(&mut self, numbers: impl Iterator<Item = u32>) -> usize {
        *self.indices.entry(numbers.collect()).or_insert_with_key(|list| {
            self.all.push(list.clone());
            self.all.len() - 1
        })
    }
}

fn states(grammar: &Grammar, analysis: &Analysis, lists: &mut Lists) -> Vec<Value> {
    let Analysis { machine, decisions, .. } = analysis;
    let mut lookahead = OneToken::new(grammar, machine);
    let states = machine.states.iter().map(|(id, state)| {
        let kernel = state
            .kernel
            .iter()
            .map(|&item| json!([grammar.items[item].production.0, grammar.items[item].dot]));
        let reductions = state.reductions.iter().map(|&production| {
            json!([
                production.0,
                lists.add(
                    lookahead
                        .of_item(id, grammar.last_item(production))
                        .iter()
                        .map(|token| token.0)
                )
            ])
        });
        let reductions: Vec<_> = reductions.collect();
        let open: Vec<_> = decisions
            .conflicts
            .iter()
            .filter(|conflict| conflict.state == id)
            .map(|conflict| conflict.token)
            .collect();
        let contests = decisions.contests[id].iter().map(|contest| {
            json!([
                contest.token.0,
                describe(grammar, analysis, contest.action, DESCRIBED_TOKENS),
                open.contains(&contest.token)
            ])
        });
        json!({
            "on": state.accessing_symbol(grammar).map(|symbol| number(grammar, symbol)),
            "kernel": kernel.collect::<Vec<_>>(),
            "shifts": lists.add(state.shifts.iter().map(|(_, target)| target.0)),
            "gotos": lists.add(state.gotos.iter().map(|(_, target)| target.0)),
            "from": lists.add(state.predecessors.iter().map(|state| state.0)),
            "reductions": reductions,
            "contests": contests.collect::<Vec<_>>(),
        })
    });
    states.collect()
}

/// How deep a decision tree is spelt out. Its nodes are shared, so its text can be exponential.
const DESCRIBED_TOKENS: usize = 3;

fn describe(grammar: &Grammar, analysis: &Analysis, action: Action, tokens_left: usize) -> String {
    match action {
        Action::Shift(_) => "shift".into(),
        Action::Reduce(production) => format!("reduce {}", grammar.show_production(production)),
        Action::Forbid => "error".into(),
        Action::Peek(_) if tokens_left == 0 => "look further".into(),
        Action::Peek(node) => {
            let mut outcomes = std::collections::BTreeMap::<Action, Vec<String>>::new();
            for &(token, then) in &analysis.decisions.trees[node] {
                outcomes.entry(then).or_default().push(grammar.terminals[token].name.clone());
            }
            let cases = outcomes.into_iter().map(|(then, tokens)| {
                let then = describe(grammar, analysis, then, tokens_left - 1);
                format!("if {} follows, {then}", lalr_core::diagnostic::listed(tokens, "or"))
            });
            format!("({})", cases.collect::<Vec<_>>().join("; "))
        }
    }
}

/// Conflicts that the grammar accepts have no message yet, and are explained here all the same.
fn conflicts(file: &File, checked: &Checked, analysis: &Analysis) -> Vec<Value> {
    let grammar = checked.definition.grammar();
    let mut accepted = Vec::new();
    if !checked.has_errors() && !analysis.decisions.conflicts.is_empty() {
        let explained = lalr_explain::report(grammar, analysis, &checked.settings);
        accepted = checked.definition.locate(explained);
    }
    let messages =
        checked.messages.iter().chain(accepted.iter().filter(|message| message.is_error()));
    let entries = messages.map(|message| {
        let evidence = message.conflict.as_deref();
        let readings = evidence
            .and_then(|evidence| evidence.example.as_ref())
            .into_iter()
            .flat_map(|example| &example.readings);
        json!({
            "message": message.message,
            "notes": message.notes,
            "line": file.line_and_column(message.place.start).0,
            "state": evidence.map(|evidence| evidence.state.0),
            "ambiguous": evidence.is_some_and(|evidence| evidence.cause == Cause::Ambiguous),
            "trees": readings.map(|reading| tree(grammar, reading)).collect::<Vec<_>>(),
        })
    });
    entries.collect()
}

/// The nodes come children first.
fn tree(grammar: &Grammar, reading: &Reading) -> Value {
    let word = |&token: &TerminalId| &grammar.terminals[token].word;
    let nodes = reading.nodes.iter().map(|node| json!([node.production.0, node.decisive]));
    json!({ "words": reading.tokens.iter().map(word).collect::<Vec<_>>(), "point": reading.point, "nodes": nodes.collect::<Vec<_>>() })
}
