//! `lalr table`: ACTION and GOTO, as in figure 4.43 of the Dragon book.

use crate::Failure;
use crate::load::Checked;
use lalr_core::reference::Method;
use lalr_core::{
    Action, Analysis, Choice, Grammar, Id, Lookahead, StateId, Symbol, TerminalId, Word,
};
use std::collections::BTreeMap;
use std::io::{self, Write};

/// With more symbols than this a grid is all gaps, so each state gets a list.
const MAX_COLUMNS: usize = 60;

const MAX_COLUMN_WIDTH: usize = 200;

struct Row {
    state: StateId,
    cells: BTreeMap<Symbol, String>,
}

pub(super) fn write(
    checked: &Checked,
    method: Method,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let grammar = checked.definition.grammar();
    let analysis = super::analysis(checked)?;
    let states = analysis.machine.states.iter().filter(|(_, state)| !state.accepts(grammar));
    let rows = method.with(grammar, &analysis.machine, 1, |lookahead| {
        let rows = states
            .map(|(state, _)| Row { state, cells: cells(grammar, analysis, lookahead, state) });
        rows.collect::<Vec<_>>()
    });
    let rows =
        rows.map_err(|_| Failure::Unusable("the grammar is too large for this method".into()))?;

    let mut terminals: Vec<_> = grammar.terminals.ids().skip(2).map(Symbol::Terminal).collect();
    if grammar.recovers() {
        terminals.push(Symbol::Terminal(TerminalId::ERROR));
    }
    terminals.push(Symbol::Terminal(TerminalId::END));
    let nonterminals: Vec<_> = grammar
        .nonterminals
        .ids()
        .filter(|&id| id != grammar.accept)
        .map(Symbol::Nonterminal)
        .collect();
    if terminals.len() + nonterminals.len() <= MAX_COLUMNS {
        grid(grammar, &rows, [&terminals, &nonterminals], out)?;
    } else {
        for Row { state, cells } in &rows {
            writeln!(out, "STATE {}", state.0)?;
            cells.iter().try_for_each(|(&symbol, cell)| {
                writeln!(out, "  {:24} {cell}", heading(grammar, symbol))
            })?;
        }
    }
    writeln!(out)?;
    for production in grammar.productions.ids().take(grammar.own_productions()) {
        writeln!(out, "({}) {}", production.0 + 1, grammar.show_production(production))?;
    }
    for (node, branches) in analysis.decisions.trees.iter() {
        let branches = branches.iter().map(|&(token, then)| {
            format!(
                "{} {}",
                heading(grammar, Symbol::Terminal(token)),
                cell(grammar, analysis, then)
            )
        });
        writeln!(
            out,
            "?{} by the next token: {}",
            node.0 + 1,
            branches.collect::<Vec<_>>().join(", ")
        )?;
    }
    Ok(())
}

fn heading(grammar: &Grammar, symbol: Symbol) -> &str {
    match symbol {
        Symbol::Terminal(TerminalId::END) => "$",
        Symbol::Terminal(terminal) => &grammar.terminals[terminal].word,
        Symbol::Nonterminal(_) => grammar.name(symbol),
    }
}

fn cell(grammar: &Grammar, analysis: &Analysis, action: Action) -> String {
    match action {
        Action::Shift(target) if analysis.machine.states[target].accepts(grammar) => "acc".into(),
        Action::Shift(target) => format!("s{}", target.0),
        Action::Reduce(production) => format!("r{}", production.0 + 1),
        Action::Peek(node) => format!("?{}", node.0 + 1),
        Action::Forbid => "err".into(),
    }
}

fn cells(
    grammar: &Grammar,
    analysis: &Analysis,
    lookahead: &mut dyn Lookahead,
    id: StateId,
) -> BTreeMap<Symbol, String> {
    let Analysis { machine, decisions, .. } = analysis;
    let state = &machine.states[id];
    let mut actions = decisions.row(machine, id);
    // The parser needs no lookahead for a sole reduction, but a textbook shows it.
    if let ([], &[only]) = (&actions[..], &state.reductions[..]) {
        actions.extend(
            lookahead
                .after(id, Choice::Reduce(only), Word::EMPTY)
                .iter()
                .map(|token| (token, Action::Reduce(only))),
        );
    }
    let mut cells: BTreeMap<_, _> = actions
        .iter()
        .map(|&(token, action)| (Symbol::Terminal(token), cell(grammar, analysis, action)))
        .collect();
    for conflict in decisions.conflicts.iter().filter(|conflict| conflict.state == id) {
        let choices = conflict
            .choices
            .iter()
            .map(|choice| cell(grammar, analysis, choice.action(state, conflict.token)));
        cells.insert(Symbol::Terminal(conflict.token), choices.collect::<Vec<_>>().join("/"));
    }
    cells.extend(
        state
            .gotos
            .iter()
            .map(|&(rule, target)| (Symbol::Nonterminal(rule), target.index().to_string())),
    );
    cells
}

fn grid(
    grammar: &Grammar,
    rows: &[Row],
    sections: [&[Symbol]; 2],
    out: &mut impl Write,
) -> io::Result<()> {
    let width = |symbol: Symbol| {
        let cells = rows.iter().filter_map(|row| row.cells.get(&symbol)).map(String::len);
        cells.fold(heading(grammar, symbol).chars().count(), usize::max).min(MAX_COLUMN_WIDTH)
    };
    let columns = sections
        .map(|symbols| symbols.iter().map(|&symbol| (symbol, width(symbol))).collect::<Vec<_>>());
    let halves = |text: &dyn Fn(Symbol) -> String| {
        columns.each_ref().map(|section| {
            section
                .iter()
                .map(|&(symbol, width)| format!("{:width$}", text(symbol)))
                .collect::<Vec<_>>()
                .join("  ")
        })
    };
    let headings = halves(&|symbol| heading(grammar, symbol).into());
    let left = headings[0].chars().count().max("ACTION".len());
    let right = headings[1].chars().count().max("GOTO".len());
    let mut line = |state: &str, [actions, gotos]: [String; 2]| {
        writeln!(out, "{}", format!("{state:>5} | {actions:left$} | {gotos}").trim_end())
    };
    line("STATE", ["ACTION".into(), "GOTO".into()])?;
    line("", headings)?;
    line("-----", ["-".repeat(left), "-".repeat(right)])?;
    rows.iter().try_for_each(|Row { state, cells }| {
        line(
            &state.0.to_string(),
            halves(&|symbol| cells.get(&symbol).cloned().unwrap_or_default()),
        )
    })
}
