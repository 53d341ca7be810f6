//! The front door: every check and the analysis, in order, for the macro and the command line.

use crate::{doubts, needless};
use lalr_core::Notation;
use lalr_core::diagnostic::{Diagnostic, Subject, counted};
use lalr_core::fix::Placing;
use lalr_core::limits::{MAX_ITEMS, MAX_STATES, MAX_TERMINALS};
use lalr_core::{Analysis, ConflictCounts, Grammar, Id, Settings, TooLarge, audit, checks, marks};

pub struct Compiled {
    /// Missing if the grammar has no machine. With errors it is good for figures, not for parsing.
    pub analysis: Option<Analysis>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn compile(grammar: &Grammar, settings: &Settings) -> Compiled {
    compile_with(grammar, &mut { *settings }, |settings| Analysis::new(grammar, settings.power))
}

/// The same, with the analysis done by the caller, who may then change what is expected of it.
pub fn compile_with(
    grammar: &Grammar,
    settings: &mut Settings,
    analyse: impl FnOnce(&mut Settings) -> Result<Analysis, TooLarge>,
) -> Compiled {
    let mut diagnostics = checks::report_unproductive(grammar);
    if grammar.terminals.len() > MAX_TERMINALS {
        let message = format!("the grammar has more than {MAX_TERMINALS} tokens");
        diagnostics.push(Diagnostic::error(Subject::Grammar, message));
    }
    let has_machine = diagnostics.is_empty();
    diagnostics.extend(checks::report_cycles(grammar));
    diagnostics.extend(marks::report_repeating(grammar));
    let analysis = match has_machine.then(|| analyse(settings)) {
        Some(Ok(analysis)) => Some(analysis),
        Some(Err(TooLarge)) => {
            let error = Diagnostic::error(Subject::Grammar, "the grammar's machine is too large");
            let limit = format!("the limit is {MAX_STATES} states, with {MAX_ITEMS} items in all");
            diagnostics.push(error.note(limit));
            None
        }
        None => None,
    };
    // A cycle brings conflicts with it, which would only distract.
    if let Some(analysis) = analysis.as_ref().filter(|_| diagnostics.is_empty()) {
        diagnostics = judge(grammar, analysis, settings);
    }
    Compiled { analysis, diagnostics }
}

fn judge(grammar: &Grammar, analysis: &Analysis, settings: &Settings) -> Vec<Diagnostic> {
    if analysis.is_unsplit() {
        let message = "the search for states to split ran out of steps";
        let error = Diagnostic::error(Subject::Grammar, message)
            .note("it is not known whether splitting would settle the grammar's conflicts")
            .help("do without splitting, and mend the conflicts that are then reported");
        return vec![error];
    }
    let found = analysis.decisions.counts();
    let expected = settings.expected.unwrap_or_default();
    let mut diagnostics = Vec::new();
    if found != expected {
        if settings.expected.is_some() {
            let mut error = wrong_count(found, expected, settings);
            if analysis.is_exhausted() {
                error = error.note("a search ran out of steps, so some of these may be needless");
            }
            diagnostics.push(error);
        }
        if found.shift_reduce > expected.shift_reduce
            || found.reduce_reduce > expected.reduce_reduce
        {
            diagnostics.extend(crate::report(grammar, analysis, settings));
        }
        return diagnostics;
    }
    if analysis.decisions.contests.values().any(|contests| !contests.is_empty()) {
        diagnostics.extend(audit::report_endless(grammar, analysis));
        diagnostics.extend(audit::report_dead_alternatives(grammar, analysis));
        diagnostics.extend(doubts::report_doubts(grammar, analysis, settings));
    }
    for level in
        grammar.levels.ids().filter(|l| !analysis.decisions.used_levels.contains(l.index()))
    {
        let message = "this precedence level is unused: it settles no conflict";
        diagnostics.push(Diagnostic::warning(Subject::Level(level), message));
    }
    diagnostics.extend(needless::report(grammar, analysis, settings));
    diagnostics
}

fn wrong_count(found: ConflictCounts, expected: ConflictCounts, settings: &Settings) -> Diagnostic {
    let ConflictCounts { shift_reduce, reduce_reduce } = found;
    let message = format!(
        "the grammar has {shift_reduce} shift/reduce and {}, not {} and {}",
        counted(reduce_reduce, "reduce/reduce conflict"),
        expected.shift_reduce,
        expected.reduce_reduce,
    );
    let place = Subject::ExpectedConflicts;
    let error = Diagnostic::error(place, message);
    let declaration = match settings.notation {
        Notation::Macro if found == ConflictCounts::default() => {
            return error.edit("remove this declaration", Placing::Instead.edit(place, ""));
        }
        Notation::Macro => {
            let option = format!(
                "#![conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
            );
            let help = format!("to accept them, write `{option}`");
            return error.guess(help, vec![Placing::Instead.edit(place, option)]);
        }
        Notation::Yacc if found == ConflictCounts::default() => "remove this declaration".into(),
        // Bison refuses reduce/reduce conflicts in a file that has `%expect`.
        Notation::Yacc if reduce_reduce > 0 => {
            format!("to accept them, write `%expect-rr {reduce_reduce}` and no `%expect`")
        }
        Notation::Yacc => {
            format!("to accept them, write `%expect {shift_reduce}` and no `%expect-rr`")
        }
    };
    error.help(declaration)
}
