//! From a file of either kind to checked grammars.

use crate::file::File;
use crate::yacc::Yacc;
use crate::{Failure, Message, rust_file, yacc};
use lalr_core::Effort;
use lalr_core::diagnostic::{Diagnostic, Severity};
use lalr_core::reference::Method;
use lalr_core::{Analysis, Grammar, Id, Settings};
use lalr_explain::compile_with;
use lalr_syntax::{CfgOption, Extent, Input, Plan, Report, Written};
use lalr_tables::lexer::Lexer;
use lalr_tables::pack::{DENSE_CELLS, Packed};

/// A grammar as its front end has it.
pub enum Definition {
    Macro(Box<Plan>, Call),
    Yacc(Box<Yacc>),
}

/// A `grammar!` call, and what reading it had to say.
pub struct Call {
    pub tokens: proc_macro2::TokenStream,
    /// The options of conditional compilation that it was read with.
    pub cfg: Vec<CfgOption>,
    reports: Vec<Report>,
}

/// What a command asks of the analysis.
#[derive(Clone, Copy)]
pub struct Request {
    pub lookahead: Option<usize>,
    pub split: bool,
    pub method: Method,
    pub effort: Effort,
    /// Settle a yacc file's conflicts as yacc does, whether or not it expects them.
    pub lenient: bool,
}

pub struct Checked {
    pub definition: Definition,
    pub settings: Settings,
    /// Present also if there are conflicts.
    pub analysis: Option<Analysis>,
    /// The built-in one, unless there is none or it is in error.
    pub lexer: Option<Lexer>,
    pub messages: Vec<Message>,
}

/// The grammars of a file, and the messages of reading it.
pub fn read(file: &File, cfg: &[CfgOption]) -> Result<(Vec<Definition>, Vec<Message>), Failure> {
    let extension = file.extension();
    let has_sections = || file.text.lines().any(|line| line.starts_with("%%"));
    if matches!(&*extension, "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc")
        || extension != "rs" && has_sections()
    {
        let (grammar, messages) = yacc::read(file);
        return Ok((
            grammar.into_iter().map(|yacc| Definition::Yacc(Box::new(yacc))).collect(),
            messages,
        ));
    }
    let calls = rust_file::grammar_calls(&file.text);
    let has_calls = calls.as_ref().is_ok_and(|calls| !calls.is_empty());
    if !has_calls
        && extension != "rs"
        && let Some(error) = yacc::foreign_notation(file)
    {
        return Err(Failure::Unusable(format!("{}: {}", file.name, error.message)));
    }
    let calls = match calls {
        Ok(calls) if calls.is_empty() => {
            return Err(Failure::Unusable(format!(
                "{} has no `grammar!` call, and is no yacc file",
                file.name
            )));
        }
        Ok(calls) => calls,
        Err(message) => return Ok((Vec::new(), vec![*message])),
    };
    let mut messages = Vec::new();
    for call in &calls {
        lalr_syntax::visit_tokens(call, |token, _| {
            if matches!(token, proc_macro2::TokenTree::Literal(literal) if literal.to_string().contains('\u{fffd}'))
            {
                messages.push(Message::warning(
                    token.span().byte_range(),
                    "this may not be UTF-8, as Rust source must be",
                ));
            }
        });
    }
    let definitions = calls.into_iter().map(|tokens| {
        let position = |span: proc_macro2::Span| (span.start().line, span.start().column);
        let (plan, reports) = Written::new(tokens.clone(), cfg).laid_out(position).lower();
        Definition::Macro(Box::new(plan), Call { tokens, cfg: cfg.to_vec(), reports })
    });
    Ok((definitions.collect(), messages))
}

impl Definition {
    pub fn grammar(&self) -> &Grammar {
        match self {
            Self::Macro(plan, _) => &plan.grammar,
            Self::Yacc(yacc) => &yacc.grammar,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Macro(plan, _) => plan.header.as_ref().map_or("", |header| &header.name),
            Self::Yacc(yacc) => &yacc.name,
        }
    }

    /// The built-in lexer, if the grammar uses it and it is not in error, and the messages about it.
    /// `grammar` is this one, or the same with other entry points.
    pub fn lexer(
        &self,
        grammar: &Grammar,
        analysis: Option<&Analysis>,
    ) -> (Option<Lexer>, Vec<Report>) {
        match self {
            Self::Macro(plan, _) => plan.lexer(grammar, analysis),
            Self::Yacc(_) => (None, Vec::new()),
        }
    }

    /// The patterns with a `#[scan]` function, which cannot be run here.
    pub fn scanned(&self) -> Vec<&lalr_tables::lexer::Pattern> {
        let Self::Macro(plan, _) = self else { return Vec::new() };
        let Input::Text(text) = &plan.input else { return Vec::new() };
        text.scans.iter().map(|scan| &text.lexicon.patterns[scan.0]).collect()
    }

    /// The tables that the macro would emit, less those that steer its lexer.
    pub fn pack(&self, analysis: &Analysis) -> Packed {
        Packed::new(self.grammar(), analysis, None, DENSE_CELLS, |symbol| match self {
            Self::Macro(plan, _) => plan.stack(symbol).map(Id::index),
            Self::Yacc(_) => None,
        })
    }

    pub fn check(mut self, request: Request) -> Result<Checked, Failure> {
        let (mut settings, whole) = match &self {
            Self::Macro(plan, _) => (plan.settings(request.effort), plan.whole),
            Self::Yacc(yacc) => (yacc.settings(request.effort), true),
        };
        settings.power.lookahead = request.lookahead.unwrap_or(settings.power.lookahead);
        settings.power.split |= request.split;
        if request.method == Method::Algorithm55 && settings.power.lookahead > 1 {
            return Err(Failure::Unusable(
                "algorithm 5.5 is for one token; use `--method km-6.2`".into(),
            ));
        }
        if !whole {
            let lexer = self.check_lexer(None);
            let messages = self.locate(Vec::new());
            return Ok(Checked { definition: self, settings, analysis: None, lexer, messages });
        }
        let grammar = self.grammar();
        let mut unexpected = None;
        let mut gave_up = false;
        let mut compiled = compile_with(grammar, &mut settings, |settings| {
            let result = request.method.analyse(grammar, settings.power);
            gave_up = result.is_err() && request.method != Method::DoneSet;
            if let (Self::Yacc(yacc), Ok(analysis)) = (&self, &result) {
                settings.expected = yacc.accepted_conflicts(&analysis.decisions);
                let counts = analysis.decisions.counts();
                if request.lenient && counts != settings.expected.unwrap_or_default() {
                    unexpected = Some(counts);
                    settings.expected = Some(counts);
                }
            }
            result
        });
        if gave_up {
            return Err(Failure::Unusable(
                "the grammar is too large for this method; leave `--method` out".into(),
            ));
        }
        if let Some(counts) = unexpected {
            compiled.diagnostics.push(yacc::settled_warning(counts));
        }
        let lexer = self.check_lexer(compiled.analysis.as_ref());
        let mut messages = self.locate(compiled.diagnostics);
        if let (Self::Yacc(yacc), Some(analysis)) = (&self, &compiled.analysis) {
            for mut message in yacc.check_counts(&analysis.decisions) {
                if request.lenient {
                    message.severity = Severity::Warning;
                }
                messages.push(message);
            }
        }
        Ok(Checked { definition: self, settings, analysis: compiled.analysis, lexer, messages })
    }

    /// Builds the lexer, and keeps what there is to say about it with the other reports.
    fn check_lexer(&mut self, analysis: Option<&Analysis>) -> Option<Lexer> {
        let (lexer, reports) = self.lexer(self.grammar(), analysis);
        if let Self::Macro(_, call) = self {
            call.reports.splice(..0, reports);
        }
        lexer
    }

    pub fn locate(&self, found: Vec<Diagnostic>) -> Vec<Message> {
        let bytes = |Extent { first, last }| {
            let first = first.byte_range();
            let last = last.byte_range();
            first.start..last.end.max(first.end)
        };
        match self {
            Self::Macro(plan, call) => plan
                .all_reports(call.reports.clone(), found)
                .into_iter()
                .map(|report| report.locate(bytes))
                .collect(),
            Self::Yacc(yacc) => yacc.locate(found),
        }
    }
}

impl Checked {
    pub fn has_errors(&self) -> bool {
        self.messages.iter().any(Message::is_error)
    }
}
