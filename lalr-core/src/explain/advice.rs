//! Changes that might remove a conflict, and the trial of each before it is advised.

use super::Notation;
use super::group::{Group, shifting_items};
use super::trial;
use crate::limits::MAX_INLINED;
use crate::{AlternativeId, Analysis, Associativity, Budget, Choice, Conflict, Contest, Grammar};
use crate::{Id, LevelId, graph, precedence, sorted_set};
use crate::{NonterminalId, Power, Preference, Production, Rank, Rules, Symbol, TerminalId};
use bit_set::BitSet;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    Options(Power),
    /// The instances of one rule.
    Inline(Vec<NonterminalId>),
    /// A precedence line, after all that there are.
    Line(Associativity, Vec<TerminalId>),
    /// A `right` line, before all that there are.
    LoosestLine(Vec<TerminalId>),
    PreferShift(Vec<AlternativeId>),
    /// Inlining a rule of operators so that precedence sees them, and a `left` line for these
    /// tokens if there are any.
    ExposeOperators(Vec<NonterminalId>, Vec<TerminalId>),
}

impl Advice {
    /// The grammar and the options of a user who has followed the advice.
    pub fn apply(&self, grammar: &Grammar, power: Power) -> Option<(Grammar, Power)> {
        let mut rules = grammar.to_rules();
        match self {
            Self::Options(power) => return Some((grammar.clone(), *power)),
            Self::Inline(instances) => {
                instances.iter().try_for_each(|&rule| inline(&mut rules, rule))?
            }
            Self::Line(associativity, tokens) => {
                let level = rules.levels.push(*associativity);
                tokens.iter().for_each(|&token| rules.terminals[token].level = Some(level));
            }
            Self::LoosestLine(tokens) => {
                let raise =
                    |level: &mut Option<LevelId>| level.iter_mut().for_each(|level| level.0 += 1);
                rules.terminals.values_mut().for_each(|terminal| raise(&mut terminal.level));
                for production in rules.productions.values_mut() {
                    if let Rank::Given(level) = &mut production.rank {
                        raise(level);
                    }
                }
                rules.levels = [Associativity::Right]
                    .into_iter()
                    .chain(rules.levels.values().copied())
                    .collect();
                tokens.iter().for_each(|&token| rules.terminals[token].level = Some(LevelId(0)));
            }
            Self::ExposeOperators(instances, tokens) => {
                let (inlined, _) = Self::Inline(instances.clone()).apply(grammar, power)?;
                return Self::Line(Associativity::Left, tokens.clone()).apply(&inlined, power);
            }
            Self::PreferShift(alternatives) => {
                for production in
                    rules.productions.values_mut().filter(|p| alternatives.contains(&p.origin))
                {
                    production.prefer = Some(Preference::Shift);
                }
            }
        }
        Some((Grammar::new(rules), power))
    }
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

/// Proposes changes to the rules. Advice that the budget cannot pay a trial for is not given.
pub(super) struct Adviser<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    power: Power,
    notation: Notation,
    /// The productions that the parser has a use for, with the precedence that the grammar has.
    usable: OnceCell<BitSet>,
}

impl<'a> Adviser<'a> {
    pub fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        power: Power,
        notation: Notation,
    ) -> Self {
        Self { grammar, analysis, power, notation, usable: OnceCell::new() }
    }

    /// A rule whose inlining removes the group's conflicts.
    pub fn inlining_for(&self, group: &Group, budget: &mut Budget) -> Option<Advice> {
        let grammar = self.grammar;
        let rules = sorted_set(group.conflicts[0].reductions().map(|p| grammar.productions[p].lhs));
        rules.into_iter().take(3).find_map(|rule| {
            let advice = Advice::Inline(inlinable_instances(grammar, rule)?);
            self.removes(&advice, group, budget).then_some(advice)
        })
    }

    /// For `e = e op e` with a rule `op`, which hides the operators from precedence.
    pub fn exposure_for(&self, group: &Group, budget: &mut Budget) -> Option<Advice> {
        let grammar = self.grammar;
        let conflict = group.conflicts[0];
        let rule = grammar.items[*shifting_items(self.analysis, conflict).first()?].lhs;
        let reduced = &grammar.productions[conflict.reductions().next()?];
        if !reduced.rhs.contains(&Symbol::Nonterminal(rule)) {
            return None;
        }
        let tokens = group.conflicts.iter().map(|conflict| conflict.token);
        let advice =
            Advice::ExposeOperators(inlinable_instances(grammar, rule)?, unranked(grammar, tokens));
        self.removes(&advice, group, budget).then_some(advice)
    }

    fn changed(&self, advice: &Advice, budget: &mut Budget) -> Option<(Grammar, Power)> {
        budget.spend(self.grammar.items.len()).ok()?;
        advice.apply(self.grammar, self.power)
    }

    /// Whether a change to the rules removes the group's conflicts and brings no new ones.
    fn removes(&self, advice: &Advice, group: &Group, budget: &mut Budget) -> bool {
        let grammar = self.grammar;
        let all = &self.analysis.decisions.conflicts;
        let Some((changed, power)) = self.changed(advice, budget) else { return false };
        let Ok(trial) = trial::analyse(&changed, power, budget) else { return false };
        budget.charge(3 * all.len());
        let keys = |grammar: &Grammar, conflict: &Conflict| {
            conflict
                .reductions()
                .map(|p| (grammar.productions[p].origin, conflict.token))
                .collect::<Vec<_>>()
        };
        let ours: FxHashSet<_> = group.conflicts.iter().flat_map(|c| keys(grammar, c)).collect();
        let others: FxHashSet<_> =
            all.iter().flat_map(|c| keys(grammar, c)).filter(|k| !ours.contains(k)).collect();
        let left = trial.decisions.conflicts;
        let known = left.iter().flat_map(|c| keys(&changed, c)).all(|key| others.contains(&key));
        known && left.len() + group.conflicts.len() <= all.len()
    }

    /// Whether the precedence of `changed` leaves a use for every production that has one now.
    fn keeps_productions(&self, changed: &Grammar, budget: &mut Budget) -> bool {
        let Analysis { machine, decisions, .. } = self.analysis;
        if budget.spend(machine.size() / 4 + decisions.contest_steps()).is_err() {
            return false;
        }
        let usable = |grammar: &Grammar| {
            let is_left = |contest: &Contest, choice| {
                precedence::apply(grammar, contest.token, &contest.choices)
                    .choices
                    .contains(&choice)
            };
            self.analysis.usable_productions(grammar, &is_left)
        };
        self.usable.get_or_init(|| usable(self.grammar)).is_subset(&usable(changed))
    }

    /// A declaration that settles all of an ambiguous group, and the choice that it makes in the
    /// first conflict.
    pub fn declaration_for(&self, group: &Group, budget: &mut Budget) -> Option<(Advice, Choice)> {
        let grammar = self.grammar;
        let productions =
            sorted_set(group.conflicts.iter().flat_map(|conflict| conflict.reductions()));
        let last_terminals = productions.iter().filter_map(|&p| grammar.last_terminal(p));
        let tokens =
            unranked(grammar, last_terminals.chain(group.conflicts.iter().map(|c| c.token)));
        let line = |associativity| {
            Some(Advice::Line(associativity, tokens.clone())).filter(|_| !tokens.is_empty())
        };
        let written =
            productions.iter().all(|&p| grammar.nonterminals[grammar.productions[p].lhs].written);
        let prefer = (written && self.notation == Notation::Macro).then(|| {
            Advice::PreferShift(sorted_set(
                productions.iter().map(|&p| grammar.productions[p].origin),
            ))
        });
        let is_ranked = group.conflicts.iter().any(|c| grammar.terminals[c.token].level.is_some());
        let candidates = match group.operators_of {
            Some(_) => [line(Associativity::Left), prefer],
            // Against a token that has a level, only a looser one lets the parser read on.
            None if is_ranked && !tokens.is_empty() => {
                [prefer, Some(Advice::LoosestLine(tokens.clone()))]
            }
            None => [prefer, line(Associativity::Right)],
        };
        candidates.into_iter().flatten().find_map(|advice| {
            let (changed, _) = self.changed(&advice, budget)?;
            budget.charge(group.conflicts.len());
            let left = |conflict: &Conflict| {
                precedence::apply(&changed, conflict.token, &conflict.choices)
            };
            let settled = group.conflicts.iter().all(|conflict| left(conflict).choices.len() == 1);
            let works = settled && self.keeps_productions(&changed, budget);
            Some((advice, left(group.conflicts[0]).winner().filter(|_| works)?))
        })
    }
}

/// Those of the tokens that a new precedence line could list.
fn unranked(grammar: &Grammar, tokens: impl Iterator<Item = TerminalId>) -> Vec<TerminalId> {
    sorted_set(tokens.filter(|&t| grammar.terminals[t].level.is_none() && t > TerminalId::ERROR))
}

/// All instances of the rule that this is one of, if it may have `#[inline]`.
fn inlinable_instances(grammar: &Grammar, rule: NonterminalId) -> Option<Vec<NonterminalId>> {
    let same_rule = |&other: &NonterminalId| rule_name(grammar, other) == rule_name(grammar, rule);
    let instances: Vec<_> = grammar.nonterminals.ids().filter(same_rule).collect();
    instances.iter().all(|&instance| may_inline(grammar, instance)).then_some(instances)
}

/// The name of the rule of which this is an instance.
pub(super) fn rule_name(grammar: &Grammar, instance: NonterminalId) -> &str {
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
