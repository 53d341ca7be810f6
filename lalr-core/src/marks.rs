//! What is particular to the marks of `#[try]`. To the analysis they are tokens like any other.

use crate::diagnostic::{Diagnostic, Subject};
use crate::{Grammar, Id, IdVec, NonterminalId};
use crate::{Production, Symbol, TerminalId, TerminalSet, graph};
use rustc_hash::FxHashSet;

/// Which nonterminals can be without text: empty, or nothing but marks.
pub fn textless(grammar: &Grammar) -> IdVec<NonterminalId, bool> {
    match grammar.marks.is_empty() {
        true => grammar.nullable.clone(),
        false => grammar.without_marks(&grammar.marks).deriving(false),
    }
}

/// Whether a symbol can be without text, given that of each nonterminal.
pub fn is_textless(
    grammar: &Grammar,
    textless: &IdVec<NonterminalId, bool>,
    symbol: Symbol,
) -> bool {
    match symbol {
        Symbol::Terminal(terminal) => grammar.is_mark(terminal),
        Symbol::Nonterminal(nonterminal) => textless[nonterminal],
    }
}

/// The tokens that can stand directly after a mark, or after it and further marks. It is all of
/// them if the mark can be the last of its production.
pub fn tokens_after(grammar: &Grammar, mark: TerminalId) -> TerminalSet {
    let textless = textless(grammar);
    let mut tokens = TerminalSet::new(grammar.terminals.len());
    // Notes the first symbols of a sequence. Returns whether it can be without text.
    let mut begin = |symbols: &[Symbol], rules: &mut Vec<NonterminalId>| {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => tokens.insert(terminal),
                Symbol::Nonterminal(rule) => rules.push(rule),
            }
            if !is_textless(grammar, &textless, symbol) {
                return false;
            }
        }
        true
    };
    let mut roots = Vec::new();
    let mut can_be_last = false;
    for Production { rhs, .. } in grammar.productions.values() {
        for position in (0..rhs.len()).filter(|&position| rhs[position] == Symbol::Terminal(mark)) {
            can_be_last |= begin(&rhs[position + 1..], &mut roots);
        }
    }
    graph::reachable(roots, |rule, next| {
        for &production in &grammar.productions_of[rule] {
            begin(&grammar.productions[production].rhs, next);
        }
    });
    if can_be_last {
        grammar.terminals.ids().for_each(|terminal| tokens.insert(terminal));
    }
    tokens
}

/// One end of a production.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Start,
    End,
}

/// Refuses the marks that could stand any number of times in one place.
///
/// With `e = # e "<" …`, an `e` can begin with `#` and another `e`, and so with `# # # …`. In general
/// a rule must come back to itself at one end of a production, past a mark and no text.
pub fn report_repeating(grammar: &Grammar) -> Vec<Diagnostic> {
    if grammar.marks.is_empty() {
        return Vec::new();
    }
    let textless = textless(grammar);
    let is_textless = |symbol| is_textless(grammar, &textless, symbol);
    let marks_in = |symbol: Symbol| {
        let mut marks = Vec::new();
        let mut visit = |symbol, next: &mut Vec<NonterminalId>| match symbol {
            Symbol::Terminal(mark) => marks.push(mark),
            Symbol::Nonterminal(rule) => next.push(rule),
        };
        let mut roots = Vec::new();
        visit(symbol, &mut roots);
        graph::reachable(roots, |rule, next| {
            for &production in &grammar.productions_of[rule] {
                let rhs = &grammar.productions[production].rhs;
                if rhs.iter().all(|&symbol| is_textless(symbol)) {
                    rhs.iter().for_each(|&symbol| visit(symbol, next));
                }
            }
        });
        marks
    };
    let mut diagnostics = Vec::new();
    let mut reported = FxHashSet::default();
    for side in [Side::Start, Side::End] {
        // The symbols of a production from that side, up to the first that must have text.
        let edge = |production: &Production| {
            let mut symbols = production.rhs.clone();
            if side == Side::End {
                symbols.reverse();
            }
            let solid = symbols.iter().position(|&symbol| !is_textless(symbol));
            symbols.truncate(solid.map_or(symbols.len(), |solid| solid + 1));
            symbols
        };
        let leads_to = |from: NonterminalId, to: NonterminalId| {
            let reached = graph::reachable([from], |rule, next| {
                for &production in &grammar.productions_of[rule] {
                    for symbol in edge(&grammar.productions[production]) {
                        if let Symbol::Nonterminal(inner) = symbol {
                            next.push(inner);
                        }
                    }
                }
            });
            reached.contains(to.index())
        };
        for production in grammar.productions.values() {
            let mut passed = Vec::new();
            for symbol in edge(production) {
                if let Symbol::Nonterminal(inner) = symbol
                    && !passed.is_empty()
                    && leads_to(inner, production.lhs)
                {
                    for mark in passed.drain(..).filter(|&mark| reported.insert(mark)) {
                        diagnostics.push(repeating(grammar, mark, inner, side));
                    }
                }
                if is_textless(symbol) {
                    passed.extend(marks_in(symbol));
                }
            }
        }
    }
    diagnostics
}

fn repeating(grammar: &Grammar, mark: TerminalId, inner: NonterminalId, side: Side) -> Diagnostic {
    let name = &grammar.nonterminals[inner].name;
    let error = Diagnostic::error(
        Subject::Token(mark),
        "this mark could stand any number of times in one place",
    );
    match side {
        Side::Start => error
            .note(format!("`{name}` can begin with this alternative, and so with the mark again"))
            .help(format!("move the `#[try]` after `{name}`, before the first symbol that sets this alternative apart")),
        Side::End => error
            .note(format!("`{name}` can end with this alternative, and so with the mark already"))
            .help("move the `#[try]` before a symbol that cannot be empty"),
    }
}
