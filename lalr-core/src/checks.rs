//! Faults of a grammar that show before any machine is built.

use crate::diagnostic::{Diagnostic, Subject, listed};
use crate::{Grammar, Id, IdVec, NonterminalId, ProductionId, Rules, Symbol, graph};

/// The nonterminals that derive no string of terminals.
pub fn unproductive(rules: &Rules) -> Vec<NonterminalId> {
    rules.deriving(true).iter().filter(|(_, derives)| !**derives).map(|(id, _)| id).collect()
}

/// The nonterminals that no entry point leads to.
pub fn unreachable(rules: &Rules) -> Vec<NonterminalId> {
    let mut uses = IdVec::<NonterminalId, _>::filled(Vec::new(), rules.nonterminals.len());
    for production in rules.productions.values() {
        for &symbol in &production.rhs {
            if let Symbol::Nonterminal(used) = symbol {
                uses[production.lhs].push(used);
            }
        }
    }
    let seen = graph::reachable(rules.entries.iter().copied(), |id, next| next.extend(&uses[id]));
    rules.nonterminals.ids().filter(|id| !seen.contains(id.index())).collect()
}

/// An error for each unproductive rule that is at fault itself, not just through another one.
pub fn report_unproductive(grammar: &Grammar) -> Vec<Diagnostic> {
    let productive = grammar.deriving(true);
    let mut needs = IdVec::<NonterminalId, _>::filled(Vec::new(), grammar.nonterminals.len());
    for production in grammar.productions.values().filter(|p| !productive[p.lhs]) {
        needs[production.lhs].extend(production.rhs.iter().filter_map(|&symbol| match symbol {
            Symbol::Nonterminal(needed) if !productive[needed] => Some((production.lhs, needed)),
            _ => None,
        }));
    }
    let name = |id: NonterminalId| format!("`{}`", grammar.nonterminals[id].name);
    let mut errors = Vec::new();
    for (id, productions) in grammar.productions_of.iter() {
        if productions.is_empty() && id != grammar.accept {
            let message = format!("rule {} has no alternatives", name(id));
            let help = "write at least one; `=> value` alone is the empty alternative";
            errors.push(Diagnostic::error(Subject::Rule(id), message).help(help));
        }
    }
    for cycle in graph::disjoint_cycles(&needs) {
        let message = format!("rule {} can never match: its recursion has no end", name(cycle[0]));
        let names = listed(cycle.iter().map(|&id| name(id)), "or");
        let help = format!("add an alternative that does not use {names}");
        errors.push(Diagnostic::error(Subject::Rule(cycle[0]), message).help(help));
    }
    errors
}

/// An error for each derivation `A ⇒+ A`, which gives some text endlessly many trees.
pub fn report_cycles(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut becomes = IdVec::<NonterminalId, _>::filled(Vec::new(), grammar.nonterminals.len());
    for (id, production) in grammar.productions.iter() {
        let mut item = grammar.first_item[id];
        while let Some(Symbol::Nonterminal(inner)) = grammar.items[item].next {
            item = item.advanced();
            if grammar.items[item].rest_nullable {
                becomes[production.lhs].push((id, inner));
            }
            if !grammar.nullable[inner] {
                break;
            }
        }
    }
    graph::disjoint_cycles(&becomes).iter().map(|cycle| report_cycle(grammar, cycle)).collect()
}

fn report_cycle(grammar: &Grammar, cycle: &[ProductionId]) -> Diagnostic {
    let first = &grammar.productions[cycle[0]];
    let steps = listed(cycle.iter().map(|&id| format!("`{}`", grammar.show_production(id))), "and");
    let message = format!(
        "`{}` can consist of itself and nothing else, so the parser could loop forever",
        grammar.nonterminals[first.lhs].name
    );
    let error = Diagnostic::error(Subject::Alternative(first.origin), message)
        .note(format!("the cycle is {steps}"));
    if cycle.iter().any(|&id| grammar.productions[id].rhs.len() > 1) {
        error.note("the other symbols in it can be empty").help("make one of them match a token")
    } else {
        error.help(
            match cycle.iter().all(|&id| grammar.nonterminals[grammar.productions[id].lhs].written)
            {
                true => "remove a step of the cycle",
                false => "what is repeated can be empty: make it match at least one token",
            },
        )
    }
}
