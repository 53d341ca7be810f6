//! `lalr check`: diagnostics, class and figures.

use crate::arguments::Target;
use crate::file::File;
use crate::fixes::Fixes;
use crate::load::{Checked, Request};
use crate::output::{self, with_progress};
use crate::{Failure, Message};
use lalr_core::diagnostic::counted;
use lalr_core::evidence::{Cause, Reading};
use lalr_core::{Analysis, Grammar, IdVec, NonterminalId, OneToken, Power, TerminalSet};
use lalr_runtime::internal::Escaped;
use serde_json::{Value, json};
use std::io::Write;

pub(super) fn run(
    target: &Target,
    request: Request,
    as_json: bool,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let (file, definitions, messages) = target.read()?;
    let mut failed = messages.iter().any(Message::is_error);
    let mut grammars = Vec::new();
    let mut diagnostics = Vec::new();
    let fixes = Fixes::new(&file);
    let mut report = |messages: &[Message], grammar: Option<&Grammar>| match as_json {
        true => diagnostics.extend(
            messages
                .iter()
                .take(MAX_DIAGNOSTICS)
                .map(|message| diagnostic(&file, &fixes, message, grammar)),
        ),
        false => output::show(&file, messages),
    };
    report(&messages, None);
    for definition in definitions {
        let (checked, figures) = with_progress("checking", || {
            let checked = definition.check(request)?;
            let figures =
                checked.analysis.as_ref().map(|analysis| Figures::new(&checked, analysis));
            Ok::<_, Failure>((checked, figures))
        })?;
        report(&checked.messages, Some(checked.definition.grammar()));
        failed |= checked.has_errors();
        // With other faults than conflicts, the figures are those of a grammar with holes in it.
        let is_sound = checked.messages.iter().all(|message| !message.is_error())
            || figures.as_ref().is_some_and(|f| f.shift_reduce + f.reduce_reduce > 0);
        if as_json || is_sound {
            grammars.extend(figures);
        }
    }
    if as_json {
        let grammars: Vec<_> = grammars.iter().map(Figures::json).collect();
        writeln!(out, "{:#}", json!({ "grammars": grammars, "diagnostics": diagnostics }))?;
    } else {
        grammars.iter().try_for_each(|figures| {
            writeln!(out, "{}: {}\n  {}", Escaped(&figures.name), figures.class, figures.summary())
        })?;
    }
    if failed { Err(Failure::Errors) } else { Ok(()) }
}

/// Finding a line takes time in proportion to the file.
const MAX_DIAGNOSTICS: usize = 1_000;

fn diagnostic(file: &File, fixes: &Fixes, message: &Message, grammar: Option<&Grammar>) -> Value {
    let (line, column) = file.line_and_column(message.place.start);
    let level = if message.is_error() { "error" } else { "warning" };
    let mut value =
        json!({ "level": level, "message": message.text(), "line": line, "column": column });
    value["fixes"] = message.fixes.iter().map(|fix| fixes.json(fix)).collect();
    if let Some((evidence, grammar)) = message.conflict.as_ref().zip(grammar) {
        let words = |reading: &Reading| {
            reading.tokens.iter().map(|&token| &grammar.terminals[token].word).collect::<Vec<_>>()
        };
        value["example"] =
            json!(evidence.example.as_ref().map(|example| words(&example.readings[0])));
        value["ambiguous"] = json!(evidence.cause == Cause::Ambiguous);
        value["state"] = json!(evidence.state.0);
    }
    value
}

pub struct Figures {
    pub name: String,
    pub class: String,
    exhausted: bool,
    rules: usize,
    states: usize,
    split_states: usize,
    lookahead: usize,
    shift_reduce: usize,
    reduce_reduce: usize,
    table_bytes: usize,
}

impl Figures {
    pub fn new(checked: &Checked, analysis: &Analysis) -> Self {
        let definition = &checked.definition;
        let counts = analysis.decisions.counts();
        Self {
            name: definition.name().into(),
            class: class(checked, analysis),
            exhausted: analysis.is_exhausted(),
            rules: definition.grammar().own_productions(),
            states: analysis.lr0_states,
            split_states: analysis.split_states(),
            lookahead: analysis.decisions.depth,
            shift_reduce: counts.shift_reduce,
            reduce_reduce: counts.reduce_reduce,
            table_bytes: definition.pack(analysis).size(),
        }
    }

    fn json(&self) -> Value {
        json!({
            "name": self.name,
            "class": self.class,
            "exhausted": self.exhausted,
            "rules": self.rules,
            "states": self.states,
            "split_states": self.split_states,
            "lookahead": self.lookahead,
            "shift_reduce": self.shift_reduce,
            "reduce_reduce": self.reduce_reduce,
            "table_bytes": self.table_bytes,
        })
    }

    pub fn summary(&self) -> String {
        let mut parts = vec![counted(self.rules, "rule"), counted(self.states, "state")];
        if self.split_states > 0 {
            parts.push(format!("{} more by splitting", self.split_states));
        }
        parts.push(match (self.shift_reduce, self.reduce_reduce) {
            (0, 0) => "no conflicts".into(),
            (shift_reduce, others) => format!(
                "{shift_reduce} shift/reduce and {}",
                counted(others, "reduce/reduce conflict")
            ),
        });
        parts.push(format!("{} of tables", counted(self.table_bytes, "byte")));
        parts.join(", ")
    }
}

/// The narrowest class of the grammar. With conflicts, the one that their advice leads to.
fn class(checked: &Checked, analysis: &Analysis) -> String {
    let grammar = checked.definition.grammar();
    let power = checked.settings.power;
    if analysis.is_exhausted() {
        return "unknown".into();
    }
    if analysis.decisions.conflicts.is_empty() {
        return class_without_conflicts(grammar, analysis);
    }
    let stronger = checked
        .messages
        .iter()
        .filter_map(|message| message.conflict.as_ref())
        .try_fold(power, |all, evidence| {
            let Cause::Needs(needed) = evidence.cause else { return None };
            Some(Power {
                lookahead: all.lookahead.max(needed.lookahead),
                split: all.split || needed.split,
            })
        });
    let better = stronger
        .filter(|&stronger| stronger != power)
        .and_then(|stronger| Analysis::new(grammar, stronger).ok());
    let asked = format!("not {}", power.class());
    match better.filter(|better| better.decisions.conflicts.is_empty() && !better.is_exhausted()) {
        Some(better) => format!("{}, {asked}", class_without_conflicts(grammar, &better)),
        None => asked,
    }
}

fn class_without_conflicts(grammar: &Grammar, analysis: &Analysis) -> String {
    let Analysis { machine, decisions, .. } = analysis;
    let contests = || decisions.contests.values().flatten();
    let by_precedence =
        contests().any(|contest| !matches!(contest.action, lalr_core::Action::Peek(_)));
    let family = match analysis.split_states() {
        0 if !machine.states.values().any(lalr_core::State::needs_lookahead) => {
            return "LR(0)".into();
        }
        0 if contests().next().is_none() && is_slr(grammar, analysis) => "SLR",
        0 => "LALR",
        _ => "LR",
    };
    format!("{family}({}){}", decisions.depth, if by_precedence { " with precedence" } else { "" })
}

/// FOLLOW(A) is the union of what follows A in each state.
fn is_slr(grammar: &Grammar, Analysis { machine, .. }: &Analysis) -> bool {
    let empty = TerminalSet::new(grammar.terminals.len());
    let mut follow = IdVec::<NonterminalId, _>::filled(empty.clone(), grammar.nonterminals.len());
    let mut lookahead = OneToken::new(grammar, machine);
    for (id, state) in machine.states.iter() {
        state
            .gotos
            .iter()
            .for_each(|&(rule, _)| follow[rule].union_with(lookahead.of_goto(id, rule)));
    }
    machine.states.values().filter(|state| state.needs_lookahead()).all(|state| {
        let mut taken = empty.clone();
        state.shifts.iter().for_each(|shift| taken.insert(shift.0));
        let mut tokens = state
            .reductions
            .iter()
            .flat_map(|&production| follow[grammar.productions[production].lhs].iter());
        tokens.all(|token| {
            let free = !taken.contains(token);
            taken.insert(token);
            free
        })
    })
}
