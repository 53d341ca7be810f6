//! LALR(k) lookahead by Kristensen and Madsen's algorithm 6.2, one prefix at a time.
//!
//! Their theorem 6.1 splits the lookahead after a transition on `X` from `S` into strings read
//! wholly inside the rest `ψ` of an item `[B = φ • X ψ]`, and strings that `ψ` begins and that
//! item's own lookahead ends. Whole sets of k-strings are too large for real grammars, so our
//! unknowns carry the prefix `w` that is already seen, and stand for the terminals that follow it:
//!
//! ```text
//! LA(X, S, w) = { t | ψ ⇒* w t … } ∪ ⋃ { LALR([B = φ • X ψ], S, v) | w = u v and ψ ⇒* u }
//! ```
//!
//! With `u` empty this is the paper's inner call of LALR, guarded by Done; otherwise it is its call
//! of LALR-k with a smaller k. An empty `w` is the one-token case. The facts about `ψ` come from
//! the [`Simulator`], and the [`Solver`] shares every result between queries, as in section 6.2.

use super::outlook::Outlooks;
use super::{Choice, Lookahead, OneToken, OutlookId, Simulator, Word};
use crate::solver::{Equations, Solver, Unknown};
use crate::{Grammar, IdVec, ItemId, Machine, StateId, Symbol, TerminalSet};
use rustc_hash::FxHashMap;

/// The production method, for any k.
pub struct DoneSet<'a> {
    equations: Theorem<'a>,
    solver: Solver,
    outlooks: Outlooks<'a>,
}

impl<'a> DoneSet<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        let equations = Theorem {
            grammar,
            machine,
            one: OneToken::new(grammar, machine),
            simulator: Simulator::new(grammar, machine),
            keys: IdVec::default(),
            unknowns: FxHashMap::default(),
        };
        let solver = Solver::new(grammar.terminals.len());
        Self { equations, solver, outlooks: Outlooks::new(grammar, machine) }
    }
}

impl Lookahead for DoneSet<'_> {
    fn after(&mut self, state: StateId, choice: Choice, seen: Word) -> TerminalSet {
        let equations = &mut self.equations;
        let unknown = match choice {
            Choice::Shift => {
                equations.unknown(state, Point::Past(Symbol::Terminal(seen.at(0))), seen.skip(1))
            }
            Choice::Reduce(production) => {
                let item = equations.grammar.last_item(production);
                if seen.is_empty() {
                    return equations.one.of_item(state, item).clone();
                }
                equations.item(state, item, seen)
            }
        };
        self.solver.solve(equations, unknown).clone()
    }

    fn outlook(&mut self, state: StateId, choice: Choice, seen: Word) -> Option<OutlookId> {
        Some(self.outlooks.after(state, choice, seen))
    }

    fn steps(&self) -> usize {
        let Theorem { one, simulator, keys, .. } = &self.equations;
        one.steps() + self.solver.steps + keys.len() + simulator.steps + self.outlooks.steps
    }
}

/// Whose lookahead an unknown is: a kernel item's or a transition's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    Item(ItemId),
    Past(Symbol),
}

struct Theorem<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    one: OneToken<'a>,
    simulator: Simulator<'a>,
    keys: IdVec<Unknown, (StateId, Point, Word)>,
    unknowns: FxHashMap<(StateId, Point, Word), Unknown>,
}

impl Theorem<'_> {
    fn unknown(&mut self, state: StateId, point: Point, seen: Word) -> Unknown {
        let key = (state, point, seen);
        *self.unknowns.entry(key).or_insert_with(|| self.keys.push(key))
    }

    fn item(&mut self, state: StateId, item: ItemId, seen: Word) -> Unknown {
        let crate::Item { dot, lhs, .. } = self.grammar.items[item];
        let predicted = dot == 0 && lhs != self.grammar.accept;
        let point =
            if predicted { Point::Past(Symbol::Nonterminal(lhs)) } else { Point::Item(item) };
        self.unknown(state, point, seen)
    }
}

impl Equations for Theorem<'_> {
    fn expand(&mut self, unknown: Unknown, direct: &mut TerminalSet, needs: &mut Vec<Unknown>) {
        let (id, point, seen) = self.keys[unknown];
        let state = &self.machine.states[id];
        let symbol = match point {
            Point::Past(symbol) => symbol,
            Point::Item(item) => {
                for &before in &state.predecessors {
                    needs.push(self.item(before, item.retreated(), seen));
                }
                return;
            }
        };
        let target = state.successor(symbol).expect("the state has this transition");
        for (read, progress) in self.simulator.read_prefixes(target, seen).iter().enumerate() {
            let rest = seen.skip(read);
            if rest.is_empty() {
                direct.union_with(&progress.next);
            }
            for item in progress.finished.iter().map(|item| item.retreated()) {
                let first = self.one.of_item(id, item);
                if rest.is_empty() {
                    direct.union_with(first);
                } else if first.contains(rest.at(0)) {
                    needs.push(self.item(id, item, rest));
                }
            }
        }
    }
}
