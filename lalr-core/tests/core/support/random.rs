//! Seeded random grammars. Plain chance seldom needs a second token or a split, so some are given
//! a skeleton that is likely to, and random flesh.

use super::grammar;
use fastrand::Rng;
use lalr_core::*;
use lalr_explain::compile_with;

#[derive(Clone, Copy)]
pub enum Family {
    /// Many empty rules, and recursion of every kind.
    Plain,
    /// Two rules for one token, told apart by what follows.
    Deep,
    /// The same two rules in two contexts, with what follows them swapped.
    Crossed,
}

/// Every nonterminal of each is productive and reachable.
pub fn grammars(family: Family, seed: u64) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    let candidates = std::iter::repeat_with(move || grammar(&text(family, &mut rng)).to_rules());
    candidates.filter_map(|mut rules| {
        let unreachable = checks::unreachable(&rules);
        rules.productions =
            rules.productions.values().filter(|p| !unreachable.contains(&p.lhs)).cloned().collect();
        let text = rules.nonterminals.iter().filter(|(id, _)| !unreachable.contains(id)).map(
            |(id, rule)| {
                let own = rules.productions.values().filter(|production| production.lhs == id);
                let bodies = own.map(|p| {
                    p.rhs.iter().map(|&symbol| rules.name(symbol)).collect::<Vec<_>>().join(" ")
                });
                format!("{} = {}", rule.name, bodies.collect::<Vec<_>>().join(" | "))
            },
        );
        Some(grammar(&text.collect::<Vec<_>>().join(";")))
            .filter(|grammar| checks::unproductive(grammar).is_empty())
    })
}

/// Those in which no rule can consist of itself alone.
pub fn acyclic(family: Family, seed: u64) -> impl Iterator<Item = Grammar> {
    grammars(family, seed).filter(|grammar| {
        let compiled = compile_with(grammar, &mut super::settings(1, false), |_| Err(TooLarge));
        compiled.diagnostics.len() == 1
    })
}

fn text(family: Family, rng: &mut Rng) -> String {
    let sequence = |rng: &mut Rng, from: &str, lengths: std::ops::Range<usize>| {
        let symbols: Vec<_> = from.split(' ').collect();
        (0..rng.usize(lengths))
            .map(|_| symbols[rng.usize(..symbols.len())])
            .collect::<Vec<_>>()
            .join(" ")
    };
    let rule = |rng: &mut Rng, name: &str, from: &str, most: usize| {
        let alternatives: Vec<_> =
            (0..rng.usize(1..=most)).map(|_| sequence(rng, from, 0..4)).collect();
        format!("{name} = {}", alternatives.join(" | "))
    };
    if let Family::Plain = family {
        return ["S", "A", "B", "C"].map(|name| rule(rng, name, "a b c a b S A B C", 3)).join(";");
    }
    let common = sequence(rng, "a b c a b C D", 0..3);
    let [one, two] =
        [(); 2].map(|()| format!("{common} {}", sequence(rng, "a b c a b c C D S", 0..3)));
    let start = match family {
        Family::Deep => {
            format!("S = A {one} | B {two}{}", ["", " | c S", " | S c", " | b A c"][rng.usize(..4)])
        }
        _ => format!("S = a P {one} | a Q {two} | b P {two} | b Q {one}"),
    };
    let body = sequence(rng, "a c c C", 0..3);
    let rival = if rng.usize(..4) == 0 {
        format!("{body} {}", sequence(rng, "a b", 1..2))
    } else {
        body.clone()
    };
    let lead = sequence(rng, "b c", 0..2);
    let extra = ["", "", " | c P", " | a D"][rng.usize(..4)];
    let flesh = ["C", "D"].map(|name| rule(rng, name, "a b c a b c C D", 2)).join(";");
    format!("{start}; P = {lead} A{extra}; Q = {lead} B; A = {body}; B = {rival}; {flesh}")
}

pub fn with_precedence(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    use Associativity::*;
    let mut rules = grammar.to_rules();
    let levels: Vec<_> = (0..3)
        .map(|_| rules.levels.push([Left, Right, Nonassoc, Unspecified][rng.usize(..4)]))
        .collect();
    for terminal in rules.terminals.values_mut().skip(2) {
        terminal.level = levels.get(rng.usize(..4)).copied();
    }
    for production in rules.productions.values_mut() {
        if rng.bool() {
            production.rank = Rank::Given(Some(levels[rng.usize(..3)]));
        }
    }
    Grammar::new(rules)
}

/// Every string over `alphabet` up to a length, where each proper prefix passes `extend`.
pub fn strings(
    alphabet: &[TerminalId],
    length: usize,
    mut extend: impl FnMut(&[TerminalId]) -> bool,
) -> Vec<Vec<TerminalId>> {
    let (mut all, mut next) = (vec![Vec::new()], 0);
    while let Some(string) = all.get(next).cloned() {
        if string.len() < length && extend(&string) {
            all.extend(alphabet.iter().map(|&token| [&string[..], &[token]].concat()));
        }
        next += 1;
    }
    all
}
