//! The tokens with which some symbols can begin, on demand. Marks are looked past.

use lalr_core::solver::{Equations, Solver, Unknown};
use lalr_core::{Grammar, NonterminalId, Symbol, TerminalSet};

pub(super) struct First<'a> {
    rules: Beginnings<'a>,
    solver: Solver,
}

/// The unknowns are the nonterminals.
struct Beginnings<'a>(&'a Grammar);

impl Beginnings<'_> {
    /// Notes the tokens and the rules that can stand first.
    fn begin(&self, symbols: &[Symbol], tokens: &mut TerminalSet, rules: &mut Vec<Unknown>) {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(mark) if self.0.is_mark(mark) => {}
                Symbol::Terminal(token) => return tokens.insert(token),
                Symbol::Nonterminal(rule) => {
                    rules.push(Unknown(rule.0));
                    if !self.0.nullable[rule] {
                        return;
                    }
                }
            }
        }
    }
}

impl Equations for Beginnings<'_> {
    fn expand(&mut self, rule: Unknown, tokens: &mut TerminalSet, rules: &mut Vec<Unknown>) {
        for &production in &self.0.productions_of[NonterminalId(rule.0)] {
            self.begin(&self.0.productions[production].rhs, tokens, rules);
        }
    }
}

impl<'a> First<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { rules: Beginnings(grammar), solver: Solver::new(grammar.terminals.len()) }
    }

    pub fn of(&mut self, symbols: &[Symbol]) -> TerminalSet {
        let mut tokens = TerminalSet::new(self.rules.0.terminals.len());
        let mut rules = Vec::new();
        self.rules.begin(symbols, &mut tokens, &mut rules);
        for rule in rules {
            tokens.union_with(self.solver.solve(&mut self.rules, rule));
        }
        tokens
    }
}
