//! The precedence that a rule's operators lack.
//!
//! An operator needs a level in two places: on the tokens at which the parser enters it, and on its
//! production. If the user has given a level to one of these, the others join that line. Otherwise
//! the operator gets a new line, in the place that its form has by custom.

use crate::change::inlinable_instances;
use crate::shapes::Shapes;
use lalr_core::fix::{Binding, Change};
use lalr_core::{Associativity, Conflict, Grammar, LevelId, Machine, NonterminalId, ProductionId};
use lalr_core::{Rank, Symbol, TerminalId, sorted_set};
use std::collections::BTreeMap;

/// The line for an operator's tokens. A token of several operators goes to the least of theirs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    Declared(LevelId),
    Infix,
    Prefix,
    /// `e "?" e ":" e`.
    Mixfix,
    /// Calls, indexing and application by juxtaposition.
    Postfix,
}

fn home(grammar: &Grammar, production: ProductionId) -> Home {
    use Symbol::{Nonterminal, Terminal};
    let rhs = &grammar.productions[production].rhs[..];
    let entry_level = match rhs {
        [Nonterminal(_), Terminal(entry), ..] => grammar.terminals[*entry].level,
        _ => None,
    };
    if let Some(level) = grammar.level(production).or(entry_level) {
        return Home::Declared(level);
    }
    match rhs {
        [Terminal(_), ..] => Home::Prefix,
        [.., Terminal(_)] | [_, _] => Home::Postfix,
        [_, Terminal(_), Nonterminal(_), .., Terminal(_), _] => Home::Mixfix,
        _ => Home::Infix,
    }
}

/// The changes that give levels to all operators in the conflicts.
pub(crate) fn levels(shapes: &Shapes, machine: &Machine, conflicts: &[&Conflict]) -> Vec<Change> {
    let grammar = shapes.grammar;
    let entries = sorted_set(conflicts.iter().flat_map(|conflict| {
        let entered = shapes.entered(&machine.states[conflict.state], conflict.token);
        entered.map(|production| (production, conflict.token))
    }));
    let mut wanting = entries.clone();
    let mut without_token = Vec::new();
    for production in sorted_set(conflicts.iter().flat_map(|conflict| conflict.reductions())) {
        match (grammar.productions[production].rank, grammar.last_terminal(production)) {
            (Rank::Given(Some(_)), _) => {}
            (Rank::LastTerminal, Some(token)) => wanting.push((production, token)),
            _ => without_token.push(production),
        }
    }
    let mut homes = BTreeMap::new();
    for (production, token) in wanting {
        if grammar.terminals[token].level.is_none() && can_be_listed(grammar, token) {
            let home = home(grammar, production);
            homes
                .entry(token)
                .and_modify(|least: &mut Home| *least = home.min(*least))
                .or_insert(home);
        }
    }
    let mut changes = lines(&homes);
    let level_of = |token: TerminalId| match homes.get(&token) {
        Some(&Home::Declared(level)) => Some(level),
        _ => grammar.terminals[token].level,
    };
    let ties = conflicts.iter().filter_map(|conflict| {
        let level = level_of(conflict.token)?;
        conflict.reductions().any(|p| grammar.level(p) == Some(level)).then_some(level)
    });
    let ungrouped = ties.filter(|&level| grammar.levels[level] == Associativity::Unspecified);
    changes.splice(..0, sorted_set(ungrouped).into_iter().map(Change::GroupLeft));
    let mut named = Vec::new();
    for production in without_token {
        let origin = grammar.productions[production].origin;
        let own = entries.iter().filter(|entry| entry.0 == production).map(|entry| entry.1);
        let listable = own.filter(|&token| can_be_listed(grammar, token));
        if let Some(token) =
            listable.max_by_key(|token| (homes.get(token), std::cmp::Reverse(*token)))
            && !named.contains(&origin)
        {
            named.push(origin);
            changes.push(Change::Prec(origin, token));
        }
    }
    changes
}

pub(crate) fn can_be_listed(grammar: &Grammar, token: TerminalId) -> bool {
    token > TerminalId::ERROR && !grammar.is_mark(token)
}

/// Joins come first, since a new loosest line gives the others new numbers.
fn lines(homes: &BTreeMap<TerminalId, Home>) -> Vec<Change> {
    let mut places = sorted_set(homes.values().copied());
    lalr_core::sort_by_key(&mut places, |home| match home {
        Home::Declared(_) => 0,
        Home::Mixfix => 1,
        _ => 2,
    });
    let line = |home: Home| {
        let tokens = homes.iter().filter(|entry| *entry.1 == home).map(|entry| *entry.0).collect();
        match home {
            Home::Declared(level) => Change::Join(level, tokens),
            Home::Mixfix => Change::Line(Binding::Loosest, Associativity::Right, tokens),
            Home::Prefix => Change::Line(Binding::Tightest, Associativity::Right, tokens),
            Home::Infix | Home::Postfix => {
                Change::Line(Binding::Tightest, Associativity::Left, tokens)
            }
        }
    };
    places.into_iter().map(line).collect()
}

/// Inlines the rules that keep precedence from the conflicts: `op` in `e op e`, and `sign` in
/// `#[prec(NEG)] sign` where `sign = "-" e`.
pub(crate) fn exposure(shapes: &Shapes, machine: &Machine, conflicts: &[&Conflict]) -> Vec<Change> {
    let grammar = shapes.grammar;
    let reduced = sorted_set(conflicts.iter().flat_map(|conflict| conflict.reductions()));
    let entered = conflicts.iter().flat_map(|c| shapes.entered(&machine.states[c.state], c.token));
    let mut hiding = Vec::new();
    for production in sorted_set(entered.chain(reduced.iter().copied())) {
        let has_prec = matches!(grammar.productions[production].rank, Rank::Given(Some(_)));
        let rhs = &grammar.productions[production].rhs;
        // With a `#[prec]`, the rule's operators are meant to share that level.
        if let Some(&Symbol::Nonterminal(rule)) =
            rhs.iter().take(2).find(|&&s| is_operator_rule(grammar, s))
            && !has_prec
        {
            gather_operator_rules(grammar, rule, &mut hiding);
        }
    }
    for production in reduced {
        let rule = grammar.productions[production].lhs;
        let has_prec = |&item: &lalr_core::ItemId| {
            let user = grammar.items[item];
            user.next.is_none()
                && user.lhs != rule
                && matches!(grammar.productions[user.production].rank, Rank::Given(Some(_)))
        };
        if shapes.after(rule).iter().any(has_prec) {
            hiding.push(rule);
        }
    }
    let mut changes = Vec::new();
    for instances in hiding.into_iter().filter_map(|rule| inlinable_instances(grammar, rule)) {
        let change = Change::Inline(instances);
        if !changes.contains(&change) {
            changes.push(change);
        }
    }
    changes
}

/// Whether the symbol is a rule of tokens alone, or a choice of such rules.
fn is_operator_rule(grammar: &Grammar, symbol: Symbol) -> bool {
    let Symbol::Nonterminal(rule) = symbol else { return false };
    let mut is_plain = true;
    lalr_core::graph::reachable([rule], |rule, next| {
        for &production in &grammar.productions_of[rule] {
            match &grammar.productions[production].rhs[..] {
                [Symbol::Nonterminal(inner)] => next.push(*inner),
                [] => is_plain = false,
                symbols => is_plain &= symbols.iter().all(|s| matches!(s, Symbol::Terminal(_))),
            }
        }
    });
    is_plain
}

/// Outer rules come first, so that inlining them leaves the inner ones to inline.
fn gather_operator_rules(grammar: &Grammar, rule: NonterminalId, rules: &mut Vec<NonterminalId>) {
    lalr_core::graph::reachable([rule], |rule, next| {
        rules.push(rule);
        for &production in &grammar.productions_of[rule] {
            if let [Symbol::Nonterminal(inner)] = grammar.productions[production].rhs[..] {
                next.push(inner);
            }
        }
    });
}
