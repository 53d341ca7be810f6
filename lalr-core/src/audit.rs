//! Faults that settling conflicts can bring about.

use crate::diagnostic::{Diagnostic, Subject, listed, token_phrase};
use crate::limits::SILENT_REDUCTIONS;
use crate::{Action, AlternativeId, Analysis, Contest, Grammar, Id, IdVec, ProductionId, StateId};
use crate::{graph, sorted_set};
use bit_set::BitSet;

/// Cycles of transitions on nullable symbols, which read nothing.
pub fn silent_cycles(grammar: &Grammar, analysis: &Analysis) -> Vec<Vec<StateId>> {
    let silent = analysis.machine.states.iter().map(|(id, state)| {
        let gotos = state.gotos.iter().filter(|goto| grammar.nullable[goto.0]);
        gotos.map(|goto| (id, goto.1)).collect()
    });
    graph::disjoint_cycles(&silent.collect())
}

/// An error if empty reductions can grow the stack forever without a token being read.
pub fn report_endless(grammar: &Grammar, analysis: &Analysis) -> Option<Diagnostic> {
    let Analysis { machine, decisions, .. } = analysis;
    let cycles = silent_cycles(grammar, analysis);
    if cycles.is_empty() {
        return None;
    }
    let rows: IdVec<StateId, _> =
        machine.states.ids().map(|id| decisions.row(machine, id)).collect();
    // Every other silent cycle shares a state with one of these.
    let suspects = graph::reachable(cycles.into_iter().flatten(), |id, next| {
        let gotos = machine.states[id].gotos.iter().filter(|goto| grammar.nullable[goto.0]);
        next.extend(gotos.map(|goto| goto.1));
    });
    let reachable = analysis.reachable_states(grammar);
    let (token, repeated) = suspects.intersection(&reachable).find_map(|start| {
        grammar.terminals.ids().find_map(|token| {
            let reduction = |state: StateId| match rows[state].iter().find(|cell| cell.0 == token) {
                Some(&(_, Action::Reduce(production))) => Some(production),
                None if rows[state].is_empty() => machine.states[state].reductions.first().copied(),
                _ => None,
            };
            Some((token, run_without_reading(grammar, analysis, StateId::new(start), reduction)?))
        })
    })?;
    let first = &grammar.productions[repeated[0]];
    let steps =
        sorted_set(repeated).into_iter().map(|p| format!("`{}`", grammar.show_production(p)));
    let message = format!(
        "before {}, the parser would reduce an empty `{}` again and again, forever",
        token_phrase(grammar, token),
        grammar.nonterminals[first.lhs].name
    );
    let note = format!(
        "the cycle is {}; a settled conflict chose it over reading the token",
        listed(steps, "and")
    );
    let help = "a rule begins with a symbol that can be empty, and then with itself: make that \
                symbol match a token";
    Some(Diagnostic::error(Subject::Alternative(first.origin), message).note(note).help(help))
}

/// The reductions that lead from `start` to `start` again on top of it, if they do.
fn run_without_reading(
    grammar: &Grammar,
    analysis: &Analysis,
    start: StateId,
    reduction: impl Fn(StateId) -> Option<ProductionId>,
) -> Option<Vec<ProductionId>> {
    let mut stack = vec![start];
    let mut made = Vec::new();
    while made.len() < SILENT_REDUCTIONS {
        let id = reduction(*stack.last()?)?;
        let production = &grammar.productions[id];
        stack.truncate(stack.len().checked_sub(production.rhs.len())?);
        let next = analysis.machine.states[*stack.last()?].goto(production.lhs);
        made.push(id);
        if next == start {
            return Some(made);
        }
        stack.push(next);
    }
    None
}

/// A warning for each alternative that the machine has, but that the parser never reduces.
pub fn report_dead_alternatives(grammar: &Grammar, analysis: &Analysis) -> Vec<Diagnostic> {
    let usable = analysis.usable_productions(grammar, &Contest::makes);
    let mut present = BitSet::new();
    let mut reduced = BitSet::new();
    let states = analysis.machine.states.values().filter(|state| !state.accepts(grammar));
    for &production in states.flat_map(|state| &state.reductions) {
        let origin = grammar.productions[production].origin.index();
        present.insert(origin);
        if usable.contains(production.index()) {
            reduced.insert(origin);
        }
    }
    let message = "this alternative can never be used: it loses every conflict that it is in";
    let dead = present.difference(&reduced).map(AlternativeId::new);
    dead.map(|alternative| Diagnostic::warning(Subject::Alternative(alternative), message))
        .collect()
}
