//! Earley's recogniser, and a count of trees. Neither knows of LR states or lookahead.

use lalr_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::collections::{BTreeSet, HashMap};

/// A production, a dot and an origin.
type Item = (ProductionId, usize, usize);

/// The tokens with which some sentence goes on after `prefix`; the end among them if it is one.
/// Empty if no sentence begins so.
pub fn continuations(grammar: &Grammar, prefix: &[TerminalId]) -> BTreeSet<TerminalId> {
    let next = |&(production, dot, _): &Item| grammar.productions[production].rhs.get(dot).copied();
    let mut chart: Vec<Vec<Item>> = vec![vec![(grammar.productions_of[grammar.accept][0], 0, 0)]];
    for place in 0..=prefix.len() {
        let mut size = 0;
        while size < chart[place].len() {
            size = chart[place].len();
            for item in chart[place].clone() {
                let new: Vec<Item> = match next(&item) {
                    Some(Symbol::Terminal(_)) => Vec::new(),
                    Some(Symbol::Nonterminal(rule)) => {
                        grammar.productions_of[rule].iter().map(|&p| (p, 0, place)).collect()
                    }
                    None => {
                        let done = Some(Symbol::Nonterminal(grammar.productions[item.0].lhs));
                        chart[item.2]
                            .iter()
                            .filter(|waiting| next(waiting) == done)
                            .map(|&(p, dot, origin)| (p, dot + 1, origin))
                            .collect()
                    }
                };
                for item in new {
                    if !chart[place].contains(&item) {
                        chart[place].push(item);
                    }
                }
            }
        }
        let token = prefix.get(place).map(|&token| Symbol::Terminal(token));
        chart.push(
            chart[place]
                .iter()
                .filter(|item| token.is_some() && next(item) == token)
                .map(|&(p, dot, origin)| (p, dot + 1, origin))
                .collect(),
        );
    }
    let symbols = chart[prefix.len()].iter().filter_map(next);
    symbols
        .filter_map(|symbol| if let Symbol::Terminal(token) = symbol { Some(token) } else { None })
        .collect()
}

pub fn accepts(grammar: &Grammar, input: &[TerminalId]) -> bool {
    continuations(grammar, input).contains(&TerminalId::END)
}

/// The number of trees, up to 2, as the least fixed point of counts over all spans.
pub fn trees(grammar: &Grammar, input: &[TerminalId]) -> usize {
    let mut counts = HashMap::<(NonterminalId, usize, usize), usize>::new();
    for length in 0..=input.len() {
        for start in 0..=input.len() - length {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (rule, productions) in grammar.productions_of.iter() {
                    let ways = productions.iter().map(|&p| {
                        matches(&counts, &grammar.productions[p].rhs, input, start, start + length)
                    });
                    let count = ways.sum::<usize>().min(2);
                    changed |=
                        counts.insert((rule, start, start + length), count).unwrap_or(0) != count;
                }
            }
        }
    }
    counts[&(grammar.entries[0], 0, input.len())]
}

fn matches(
    counts: &HashMap<(NonterminalId, usize, usize), usize>,
    symbols: &[Symbol],
    input: &[TerminalId],
    from: usize,
    to: usize,
) -> usize {
    match symbols.split_first() {
        None => usize::from(from == to),
        Some((&Symbol::Terminal(token), rest)) if from < to && input[from] == token => {
            matches(counts, rest, input, from + 1, to)
        }
        Some((Symbol::Terminal(_), _)) => 0,
        Some((&Symbol::Nonterminal(rule), rest)) => {
            let heads = (from..=to).filter_map(|middle| {
                Some((middle, *counts.get(&(rule, from, middle)).filter(|&&count| count > 0)?))
            });
            heads.map(|(middle, count)| count * matches(counts, rest, input, middle, to)).sum()
        }
    }
}

/// Whether `reductions`, read backwards, are a rightmost derivation of `input`.
pub fn derives(grammar: &Grammar, reductions: &[ProductionId], input: &[TerminalId]) -> bool {
    let mut form = vec![Symbol::Nonterminal(grammar.entries[0])];
    for production in reductions.iter().rev().map(|&id| &grammar.productions[id]) {
        match form.iter().rposition(|symbol| matches!(symbol, Symbol::Nonterminal(_))) {
            Some(place) if form[place] == Symbol::Nonterminal(production.lhs) => {
                drop(form.splice(place..=place, production.rhs.clone()))
            }
            _ => return false,
        }
    }
    form.into_iter().eq(input.iter().map(|&token| Symbol::Terminal(token)))
}
