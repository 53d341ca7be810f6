//! LALR(1) lookahead by Kristensen and Madsen's algorithm 5.8.
//!
//! Their theorem 5.3, with `LA(A, S)` for what may follow the transition on `A` from state `S`:
//!
//! ```text
//! LALR([A = α • β], T) = ⋃ { LA(A, S) | S ∈ PRED(T, α) }
//! LA(A, S) = TRANS(GOTO(S, A)) ∪ ⋃ { LALR([B = φ • A ψ], S) | ψ ⇒* ε }
//! TRANS(T) = { a | T shifts a } ∪ ⋃ { TRANS(GOTO(T, C)) | C ⇒* ε }
//! ```
//!
//! All three are unknowns of one [`Solver`]. TRANS is among them because the paper's set TM, which
//! stops it from entering a state twice, is only right while all results go into one set. PRED is
//! taken a symbol at a time, through the kernel items on the way, so that walks share their work.

use crate::solver::{Equations, Solver, Unknown};
use crate::{Grammar, Id, IdVec, ItemId, Machine, NonterminalId, StateId, TerminalSet};

pub struct OneToken<'a> {
    equations: Theorem<'a>,
    solver: Solver,
}

impl<'a> OneToken<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        let mut first_unknown = IdVec::default();
        let mut state_of = IdVec::default();
        for (id, state) in machine.states.iter() {
            first_unknown.push(state_of.len());
            for _ in 0..1 + state.kernel.len() + state.gotos.len() {
                state_of.push(id);
            }
        }
        let equations = Theorem { grammar, machine, first_unknown, state_of };
        Self { equations, solver: Solver::new(grammar.terminals.len()) }
    }

    /// The work done so far, for budgets.
    pub(crate) fn steps(&self) -> usize {
        self.solver.steps / 2
    }

    /// `LALR(item, state)`.
    pub fn of_item(&mut self, state: StateId, item: ItemId) -> &TerminalSet {
        let unknown = self.equations.item(state, item);
        self.solver.solve(&mut self.equations, unknown)
    }

    /// `LA(nonterminal, state)`.
    pub fn of_goto(&mut self, state: StateId, nonterminal: NonterminalId) -> &TerminalSet {
        let unknown = self.equations.goto(state, nonterminal);
        self.solver.solve(&mut self.equations, unknown)
    }

    /// `TRANS(state)`.
    pub fn readable(&mut self, state: StateId) -> &TerminalSet {
        let unknown = self.equations.trans(state);
        self.solver.solve(&mut self.equations, unknown)
    }
}

/// A state's unknowns are consecutive: its TRANS, its kernel items, its nonterminal transitions.
struct Theorem<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    first_unknown: IdVec<StateId, usize>,
    state_of: IdVec<Unknown, StateId>,
}

impl Theorem<'_> {
    fn trans(&self, state: StateId) -> Unknown {
        Unknown::new(self.first_unknown[state])
    }

    fn goto(&self, id: StateId, nonterminal: NonterminalId) -> Unknown {
        let state = &self.machine.states[id];
        let goto = state.goto_index(nonterminal).expect("the state predicts the nonterminal");
        Unknown::new(self.first_unknown[id] + 1 + state.kernel.len() + goto)
    }

    fn item(&self, state: StateId, item: ItemId) -> Unknown {
        let crate::Item { dot, lhs, .. } = self.grammar.items[item];
        if dot == 0 && lhs != self.grammar.accept {
            return self.goto(state, lhs);
        }
        Unknown::new(self.first_unknown[state] + 1 + self.machine.states[state].kernel_index(item))
    }
}

impl Equations for Theorem<'_> {
    fn expand(&mut self, unknown: Unknown, direct: &mut TerminalSet, needs: &mut Vec<Unknown>) {
        let id = self.state_of[unknown];
        let state = &self.machine.states[id];
        let Some(offset) = (unknown.index() - self.first_unknown[id]).checked_sub(1) else {
            for shift in &state.shifts {
                direct.insert(shift.0);
            }
            for goto in &state.gotos {
                if self.grammar.nullable[goto.0] {
                    needs.push(self.trans(goto.1));
                }
            }
            return;
        };
        if let Some(item) = state.kernel.get(offset) {
            for &before in &state.predecessors {
                needs.push(self.item(before, item.retreated()));
            }
            return;
        }
        let target = state.gotos[offset - state.kernel.len()].1;
        needs.push(self.trans(target));
        for &item in &self.machine.states[target].kernel {
            if self.grammar.items[item].rest_nullable {
                needs.push(self.item(id, item.retreated()));
            }
        }
    }
}
