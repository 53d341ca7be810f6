//! What it means to be LR(k) or LALR(k), and what a canonical LR(1) parser does, straight from the
//! canonical machine and with none of the generator's decisions.

use lalr_core::reference::Canonical;
use lalr_core::*;
use std::collections::{BTreeMap, BTreeSet};

/// Whether no string is claimed by two actions of a state; of states merged by core, if `merge`.
pub fn is_lr(grammar: &Grammar, k: usize, merge: bool) -> bool {
    let canonical = Canonical::new(grammar, k).unwrap();
    let first = first_sets(grammar, k);
    let mut claims = BTreeMap::new();
    for (number, state) in canonical.states.iter().enumerate() {
        let identity =
            if merge { (0, state.keys().copied().collect()) } else { (number, Vec::new()) };
        let claims: &mut BTreeMap<Word, Choice> = claims.entry(identity).or_default();
        for (&item, lookaheads) in state {
            let Item { production, next, dot, .. } = grammar.items[item];
            let choice = match next {
                None => Choice::Reduce(production),
                Some(Symbol::Terminal(_)) => Choice::Shift,
                Some(Symbol::Nonterminal(_)) => continue,
            };
            for start in first_of(&first, &grammar.productions[production].rhs[dot..], k) {
                if lookaheads
                    .iter()
                    .any(|&end| *claims.entry(start.concat(end, k)).or_insert(choice) != choice)
                {
                    return false;
                }
            }
        }
    }
    true
}

type First = IdVec<NonterminalId, BTreeSet<Word>>;

fn first_of(first: &First, symbols: &[Symbol], k: usize) -> BTreeSet<Word> {
    symbols.iter().fold([Word::EMPTY].into(), |starts: BTreeSet<Word>, &symbol| match symbol {
        Symbol::Terminal(token) => {
            starts.iter().map(|start| start.concat(Word::EMPTY.then(token), k)).collect()
        }
        Symbol::Nonterminal(rule) => starts
            .iter()
            .flat_map(|start| first[rule].iter().map(|&end| start.concat(end, k)))
            .collect(),
    })
}

fn first_sets(grammar: &Grammar, k: usize) -> First {
    let mut first = First::filled(BTreeSet::new(), grammar.nonterminals.len());
    loop {
        let before = first.clone();
        grammar
            .productions
            .values()
            .for_each(|p| first[p.lhs].extend(first_of(&before, &p.rhs, k)));
        if first == before {
            return first;
        }
    }
}

/// The reductions of the canonical LR(1) parser under yacc's rules, if it accepts.
pub fn canonical_parse(
    grammar: &Grammar,
    canonical: &Canonical,
    input: &[TerminalId],
) -> Option<Vec<ProductionId>> {
    let (mut stack, mut reductions, mut rest) = (vec![0], Vec::new(), input);
    while stack.len() < 200 {
        let (top, token) = (*stack.last()?, rest.first().copied().unwrap_or(TerminalId::END));
        let mut shift = canonical.transitions[top].get(&Symbol::Terminal(token));
        let mut winner = None;
        for (&item, _) in canonical.states[top].iter().filter(|(item, set)| {
            grammar.items[**item].next.is_none() && set.contains(&Word::EMPTY.then(token))
        }) {
            let production = grammar.items[item].production;
            if let (Some(_), Some(ours), Some(theirs)) =
                (shift, grammar.level(production), grammar.terminals[token].level)
            {
                match grammar.levels[ours] {
                    _ if ours < theirs => continue,
                    _ if ours > theirs => shift = None,
                    Associativity::Left => shift = None,
                    Associativity::Right => continue,
                    Associativity::Nonassoc => return None,
                    Associativity::Unspecified => {}
                }
            }
            winner.get_or_insert(production);
        }
        match shift {
            Some(_) if token == TerminalId::END => return Some(reductions),
            Some(&target) => (stack, rest) = ([stack, vec![target]].concat(), &rest[1..]),
            None => {
                let production = &grammar.productions[winner?];
                stack.truncate(stack.len() - production.rhs.len());
                stack.push(
                    canonical.transitions[*stack.last()?][&Symbol::Nonterminal(production.lhs)],
                );
                reductions.push(winner?);
            }
        }
    }
    None
}
