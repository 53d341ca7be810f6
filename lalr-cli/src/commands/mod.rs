//! The commands, and what they share.

mod check;
mod generate;
mod parse;
mod table;
mod why;

use crate::arguments::{Command, Target};
use crate::file::File;
use crate::interpret::{Interpreter, Run, Step};
use crate::load::{self, Checked, Definition, Request};
use crate::output::{self, Stdout, with_progress};
use crate::report::Heading;
use crate::{Failure, Message};
use lalr_core::Effort;
use lalr_core::reference::Method;
use lalr_core::{Analysis, Grammar};
use lalr_tables::lexer::Lexer;
use std::io::Write;
use std::path::Path;

pub fn run(command: Command, out: &mut Stdout) -> Result<(), Failure> {
    match command {
        Command::Check { target, json, no_examples, method } => {
            let effort = if no_examples { Effort::NO_EXAMPLES } else { Effort::THOROUGH };
            check::run(
                &target,
                Request { effort, method: method.into(), lenient: false, ..target.request() },
                json,
                out,
            )
        }
        Command::Table { target, method } => {
            let (_, checked) =
                target.one(Request { method: method.into(), ..target.request() }, None)?;
            table::write(&checked, method.into(), out)?;
            verdict(&checked)
        }
        Command::Why { target, state, token } => {
            let (_, checked) = target.one(target.request(), None)?;
            why::write(&checked, state, &token, out)?;
            verdict(&checked)
        }
        Command::Parse { target, input, rule, tokens, trace } => parse::run(
            &Runner::new(&target, rule.as_deref())?,
            input.as_deref(),
            tokens,
            trace,
            out,
        ),
        Command::Generate { target, n, seed, rule, tokens, null } => {
            let order = generate::Order { count: n, seed, tokens, null };
            generate::run(&Runner::new(&target, rule.as_deref())?, &order, out)
        }
        Command::Import { target } => import(&target, out),
        Command::Report { target, output } => report(&target, &output),
    }
}

fn import(target: &Target, out: &mut Stdout) -> Result<(), Failure> {
    let (file, checked) = target.one(target.request(), None)?;
    let Definition::Yacc(yacc) = &checked.definition else {
        let problem = format!("{} is Rust already; `import` takes a yacc file", file.name);
        return Err(Failure::Unusable(problem));
    };
    verdict(&checked)?;
    let analysis = analysis(&checked)?;
    let (rust, warnings) =
        with_progress("importing", || crate::import::import(yacc, analysis, &checked.settings))?;
    output::show(&file, &warnings);
    Ok(out.write_all(rust.as_bytes())?)
}

fn report(target: &Target, output: &Path) -> Result<(), Failure> {
    if let (Ok(output), Ok(grammar)) = (output.canonicalize(), target.file.canonicalize())
        && output == grammar
    {
        let problem = "the report would overwrite the grammar; give `-o` another name";
        return Err(Failure::Unusable(problem.into()));
    }
    let request = Request { effort: Effort::THOROUGH, ..target.request() };
    let (file, checked) = target.one(request, None)?;
    let analysis = analysis(&checked)?;
    let page = with_progress("writing the report", || {
        let figures = check::Figures::new(&checked, analysis);
        let heading =
            Heading { summary: figures.summary(), name: figures.name, class: figures.class };
        crate::report::page(&file, &checked, analysis, &heading)
    });
    std::fs::write(output, page).map_err(|error| {
        Failure::Unusable(format!("cannot write {}: {error}", output.display()))
    })?;
    verdict(&checked)
}

fn verdict(checked: &Checked) -> Result<(), Failure> {
    if checked.has_errors() { Err(Failure::Errors) } else { Ok(()) }
}

/// Without one there were errors, which have been shown.
fn analysis(checked: &Checked) -> Result<&Analysis, Failure> {
    checked.analysis.as_ref().ok_or(Failure::Errors)
}

impl Target {
    fn request(&self) -> Request {
        let lookahead = self.lookahead.map(usize::from);
        Request {
            lookahead,
            split: self.split,
            method: Method::DoneSet,
            effort: Effort::QUICK,
            lenient: true,
        }
    }

    /// The file, its grammars that `--grammar` allows, and the messages of reading it.
    fn read(&self) -> Result<(File, Vec<Definition>, Vec<Message>), Failure> {
        let file = File::grammar(&self.file)?;
        let (mut definitions, messages) =
            with_progress("reading", || load::read(&file, &self.cfg))?;
        if let Some(name) = self.grammar.as_deref().filter(|_| !definitions.is_empty()) {
            let names = definitions.iter().map(Definition::name).collect::<Vec<_>>().join(", ");
            definitions.retain(|definition| {
                let grammar = definition.grammar();
                definition.name() == name
                    || grammar.entries.iter().any(|&entry| grammar.nonterminals[entry].name == name)
            });
            if definitions.is_empty() {
                return Err(Failure::Unusable(format!(
                    "{} has no grammar `{name}`, only {names}",
                    file.name
                )));
            }
        }
        Ok((file, definitions, messages))
    }

    /// The first grammar that has `rule`, checked and with its messages shown.
    fn one(&self, request: Request, rule: Option<&str>) -> Result<(File, Checked), Failure> {
        let (file, mut definitions, messages) = self.read()?;
        output::show(&file, &messages);
        if let Some(rule) = rule.filter(|_| !definitions.is_empty()) {
            definitions.retain(|definition| {
                definition.grammar().nonterminals.values().any(|n| n.written && n.name == rule)
            });
            if definitions.is_empty() {
                return Err(Failure::Unusable(format!(
                    "{} has no rule `{rule}` (an inline one does not count)",
                    file.name
                )));
            }
        }
        if definitions.len() > 1 {
            output::remark(
                "note: the file has several grammars; this is the first, and `--grammar NAME` chooses another",
            );
        }
        let definition = definitions.into_iter().next().ok_or(Failure::Errors)?;
        let checked = with_progress("analysing", || definition.check(request))?;
        output::show(&file, &checked.messages);
        Ok((file, checked))
    }
}

/// A parser for one rule of a grammar that has no errors.
struct Runner {
    definition: Definition,
    /// With the rule as its first entry point.
    grammar: Grammar,
    lexer: Option<Lexer>,
    interpreter: Interpreter,
    /// Whether the rule is no entry point of the grammar as it was written.
    is_inner_rule: bool,
}

impl Runner {
    /// As [`Interpreter::parse_text`]. But `layout` ends even the last line with a token, which an
    /// inner rule such as that for expressions does not take; it is then tried without.
    fn parse_text(&self, text: &[u8]) -> Option<Run> {
        let run = self.interpreter.parse_text(text)?;
        let has_layout = self.lexer.as_ref()?.lexicon.options.layout.is_some();
        if run.1.is_none() || !self.is_inner_rule || !has_layout {
            return Some(run);
        }
        let shifted = run.0.iter().filter_map(|step| match step {
            Step::Shift(token, span) if !self.grammar.is_mark(*token) => {
                Some((Some(*token), span.clone()))
            }
            _ => None,
        });
        let end = shifted.clone().map(|(_, span)| span.end).max().unwrap_or(0);
        if !text[end..].trim_ascii().is_empty() {
            return Some(run);
        }
        let again = self.interpreter.parse_tokens(shifted);
        Some(if again.1.is_none() { again } else { run })
    }

    fn new(target: &Target, rule: Option<&str>) -> Result<Self, Failure> {
        let (_, checked) = target.one(target.request(), rule)?;
        verdict(&checked)?;
        let mut grammar = checked.definition.grammar().clone();
        let start = grammar
            .nonterminals
            .iter()
            .find(|(_, found)| Some(&*found.name) == rule)
            .map(|(id, _)| id);
        let is_inner_rule = start.is_some_and(|start| !grammar.entries.contains(&start));
        let mut other = None;
        if let Some(start) = start.filter(|&start| start != grammar.entries[0]) {
            // The other entry points stay, since their contexts are part of the lookaheads.
            let mut rules = grammar.to_rules();
            rules.entries.retain(|&entry| entry != start);
            rules.entries.insert(0, start);
            grammar = Grammar::new(rules);
            let too_large = |_| {
                Failure::Unusable(
                    "with that rule as an entry point, the machine is too large".into(),
                )
            };
            other = Some(Analysis::new(&grammar, checked.settings.power).map_err(too_large)?);
        }
        let own = analysis(&checked)?;
        if other
            .as_ref()
            .is_some_and(|other| other.decisions.conflicts.len() > own.decisions.conflicts.len())
        {
            output::remark(
                "warning: as an entry point that rule has conflicts; they are settled as yacc does",
            );
        }
        let lexer = match &other {
            Some(other) if checked.lexer.is_some() => {
                let (lexer, reports) = checked.definition.lexer(&grammar, Some(other));
                let problem = reports
                    .iter()
                    .find(|report| report.is_error())
                    .map_or("", |report| &report.message);
                Some(lexer.ok_or_else(|| {
                    Failure::Unusable(format!("with that rule as an entry point, {problem}"))
                })?)
            }
            _ => checked.lexer.clone(),
        };
        let packed = lalr_tables::pack::Packed::new(
            &grammar,
            other.as_ref().unwrap_or(own),
            lexer.as_ref(),
            lalr_tables::pack::DENSE_CELLS,
            |_| None,
        );
        Ok(Self {
            interpreter: Interpreter::new(&checked.definition, packed, lexer.as_ref()),
            lexer,
            definition: checked.definition,
            grammar,
            is_inner_rule,
        })
    }
}
