//! The grammar of a user who has followed some advice.

use lalr_core::fix::{Binding, Change};
use lalr_core::limits::MAX_INLINED;
use lalr_core::{
    Associativity, Grammar, Id, LevelId, NonterminalId, Power, Production, Rank, Rules,
};
use lalr_core::{Symbol, Terminal, graph};
use std::cmp::Reverse;

/// The grammar and the options after the changes, unless inlining makes too much of it.
pub fn apply(changes: &[Change], grammar: &Grammar, mut power: Power) -> Option<(Grammar, Power)> {
    let mut rules = grammar.to_rules();
    // Spots are positions in the productions as they are now.
    add_marks(&mut rules, changes);
    for change in changes {
        match change {
            Change::Options(stronger) => power = *stronger,
            Change::Inline(instances) => {
                instances.iter().try_for_each(|&rule| inline(&mut rules, rule))?;
                rules.source = Default::default();
            }
            Change::Prefer(alternative, preference) => {
                let own = rules.productions.values_mut().filter(|p| p.origin == *alternative);
                own.for_each(|production| production.prefer = *preference);
            }
            Change::Prec(alternative, token) => {
                let rank = Rank::Given(rules.terminals[*token].level);
                let own = rules.productions.values_mut().filter(|p| p.origin == *alternative);
                own.for_each(|production| production.rank = rank);
            }
            Change::Join(level, tokens) => {
                tokens.iter().for_each(|&token| rules.terminals[token].level = Some(*level));
            }
            Change::GroupLeft(level) => rules.levels[*level] = Associativity::Left,
            Change::Line(binding, associativity, tokens) => {
                let level = match binding {
                    Binding::Loosest => add_loosest_level(&mut rules, *associativity),
                    Binding::Tightest => rules.levels.push(*associativity),
                };
                tokens.iter().for_each(|&token| rules.terminals[token].level = Some(level));
            }
            Change::Mark(_) => {}
            // These are about the lexer.
            Change::Contextual | Change::Bytes | Change::Priority(..) | Change::Word(_) => {}
        }
    }
    Some((Grammar::new(rules), power))
}

/// Whether the changes leave the productions, and so the machine, as they are.
pub(crate) fn keep_machine(changes: &[Change]) -> bool {
    !changes.iter().any(|c| matches!(c, Change::Options(_) | Change::Inline(_) | Change::Mark(_)))
}

fn add_marks(rules: &mut Rules, changes: &[Change]) {
    let mut insertions = Vec::new();
    for change in changes {
        let Change::Mark(spot) = change else { continue };
        let spot = &rules.source.spots[*spot];
        let name = String::from("#[try]");
        let mark = rules.terminals.push(Terminal { word: name.clone(), name, level: spot.level });
        rules.marks.push(mark);
        insertions.extend(spot.uses.iter().map(|(production, at)| (*production, at.start, mark)));
    }
    if !insertions.is_empty() {
        rules.source = Default::default();
    }
    lalr_core::sort_by_key(&mut insertions, |&(_, position, mark)| Reverse((position, mark)));
    for (production, position, mark) in insertions {
        rules.productions[production].rhs.insert(position, Symbol::Terminal(mark));
    }
}

fn add_loosest_level(rules: &mut Rules, associativity: Associativity) -> LevelId {
    let raise = |level: &mut Option<LevelId>| level.iter_mut().for_each(|level| level.0 += 1);
    rules.terminals.values_mut().for_each(|terminal| raise(&mut terminal.level));
    for production in rules.productions.values_mut() {
        if let Rank::Given(level) = &mut production.rank {
            raise(level);
        }
    }
    rules.levels = [associativity].into_iter().chain(rules.levels.values().copied()).collect();
    LevelId(0)
}

fn inline(rules: &mut Rules, rule: NonterminalId) -> Option<()> {
    let (bodies, others): (Vec<_>, Vec<_>) =
        rules.productions.values().cloned().partition(|p| p.lhs == rule);
    let mut productions = Vec::new();
    for outer in others {
        let mut variants = vec![Production { rhs: Vec::new(), ..outer.clone() }];
        for &symbol in &outer.rhs {
            if symbol != Symbol::Nonterminal(rule) {
                for variant in &mut variants {
                    variant.rhs.push(symbol);
                    // As in the macro, a later token with a level outranks an inlined `#[prec]`.
                    if let Symbol::Terminal(token) = symbol
                        && let Some(level) = rules.terminals[token].level
                        && variant.rank != outer.rank
                    {
                        variant.rank = Rank::Given(Some(level));
                    }
                }
                continue;
            }
            let extend = |variant: &Production, body: &Production| Production {
                rhs: [&variant.rhs[..], &body.rhs].concat(),
                rank: if outer.rank == Rank::LastTerminal && body.rank != Rank::LastTerminal {
                    body.rank
                } else {
                    variant.rank
                },
                prefer: outer.prefer.or(body.prefer).or(variant.prefer),
                ..outer
            };
            variants = variants
                .iter()
                .flat_map(|v| bodies.iter().map(move |body| extend(v, body)))
                .collect();
            if variants.len() > MAX_INLINED {
                return None;
            }
        }
        productions.extend(variants);
    }
    rules.productions = productions.into_iter().chain(bodies).collect();
    Some(())
}

/// All instances of the rule that this is one of, if it may have `#[inline]`.
pub(crate) fn inlinable_instances(
    grammar: &Grammar,
    rule: NonterminalId,
) -> Option<Vec<NonterminalId>> {
    let same_rule = |&other: &NonterminalId| rule_name(grammar, other) == rule_name(grammar, rule);
    let instances: Vec<_> = grammar.nonterminals.ids().filter(same_rule).collect();
    instances.iter().all(|&instance| may_inline(grammar, instance)).then_some(instances)
}

/// The name of the rule of which this is an instance.
pub(crate) fn rule_name(grammar: &Grammar, instance: NonterminalId) -> &str {
    let name = &grammar.nonterminals[instance].name;
    name.split('<').next().unwrap_or(name)
}

fn may_inline(grammar: &Grammar, rule: NonterminalId) -> bool {
    let uses = |id: NonterminalId, used: &mut Vec<NonterminalId>| {
        let symbols = grammar.productions_of[id].iter().flat_map(|&p| &grammar.productions[p].rhs);
        used.extend(symbols.filter_map(|&symbol| match symbol {
            Symbol::Nonterminal(used) => Some(used),
            Symbol::Terminal(_) => None,
        }));
    };
    let mut direct = Vec::new();
    uses(rule, &mut direct);
    // Through a written rule the recursion is harmless: that one is not inlined.
    let through_helpers = graph::reachable(direct, |id, next| {
        if !grammar.nonterminals[id].written {
            uses(id, next);
        }
    });
    grammar.nonterminals[rule].written
        && !grammar.entries.contains(&rule)
        && !through_helpers.contains(rule.index())
}
