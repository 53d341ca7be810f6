//! Proposes the changes that might remove a group of conflicts, and has each of them tried.

use crate::change::inlinable_instances;
use crate::group::Group;
use crate::marking;
use crate::operators::{self, can_be_listed};
use crate::recogniser::Tables;
use crate::shapes::Shapes;
use crate::vetting::{Trial, Vetter, clashes};
use lalr_core::Notation;
use lalr_core::evidence::Example;
use lalr_core::fix::{Binding, Change, Loss};
use lalr_core::{Associativity, Budget, Choice, Conflict, Grammar, Power, Preference, Symbol};
use lalr_core::{TerminalId, sorted_set};

#[derive(Clone, Debug)]
pub struct Advice {
    pub changes: Vec<Change>,
    pub loss: Loss,
    /// The index of the reading that it chooses, if the example is one sentence with two.
    pub chosen: Option<usize>,
}

pub(crate) struct Adviser<'a> {
    pub vetter: Vetter<'a>,
    shapes: &'a Shapes<'a>,
    notation: Notation,
}

impl<'a> Adviser<'a> {
    pub fn new(
        tables: Tables<'a>,
        shapes: &'a Shapes<'a>,
        power: Power,
        notation: Notation,
    ) -> Self {
        Self { vetter: Vetter::new(tables, power), shapes, notation }
    }

    fn cure(&self, changes: Vec<Change>, group: &Group, budget: &mut Budget) -> Option<Trial> {
        let wanted_gone = clashes(self.shapes.grammar, group.conflicts.iter().copied());
        self.vetter.cure(changes, &wanted_gone, budget)
    }

    /// Inlining one rule, so that the parser need not end it.
    pub fn inlining(&self, group: &Group, budget: &mut Budget) -> Option<Trial> {
        let grammar = self.shapes.grammar;
        let rules = sorted_set(group.conflicts[0].reductions().map(|p| grammar.productions[p].lhs));
        rules.into_iter().take(3).find_map(|rule| {
            let changes = vec![Change::Inline(inlinable_instances(grammar, rule)?)];
            self.cure(changes, group, budget).filter(|trial| self.vetter.is_harmless(trial, budget))
        })
    }

    pub fn marks(
        &self,
        group: &Group,
        example: Option<&Example>,
        budget: &mut Budget,
    ) -> Option<Trial> {
        let grammar = self.shapes.grammar;
        if grammar.source.spots.is_empty() || is_duplicate(grammar, group.conflicts[0]) {
            return None;
        }
        let wanted_gone = clashes(grammar, group.conflicts.iter().copied());
        let shown = clashes(grammar, [group.conflicts[0]]);
        marking::search(&self.vetter, example, &wanted_gone, &shown, budget)
    }

    /// Precedence or `#[prefer]` that settles the group: the first that is proved to keep every
    /// sentence, or else the first that works at all.
    pub fn declaration(&self, group: &Group, budget: &mut Budget) -> Option<Declaration> {
        let grammar = self.shapes.grammar;
        if group.operators_of.is_some() {
            let by_levels = self.best_of(self.operator_levels(group, budget), group, budget);
            // A preference would go against the levels that operators have.
            let is_ranked =
                |conflict: &&Conflict| grammar.terminals[conflict.token].level.is_some();
            if by_levels.is_some() || group.conflicts.iter().any(is_ranked) {
                return by_levels;
            }
        }
        let has_shifts = group.conflicts.iter().all(|conflict| conflict.has_shift());
        has_shifts.then(|| self.best_of(self.preferences(group), group, budget))?
    }

    fn best_of(
        &self,
        candidates: Vec<Vec<Change>>,
        group: &Group,
        budget: &mut Budget,
    ) -> Option<Declaration> {
        let mut unproved = None;
        for changes in candidates {
            let trial = self.cure(changes, group, budget);
            let Some(trial) = trial.filter(|t| self.vetter.keeps_productions(t, budget)) else {
                continue;
            };
            if self.vetter.is_harmless(&trial, budget) {
                return Some(Declaration::Harmless(trial));
            }
            unproved.get_or_insert(trial);
        }
        unproved.map(Declaration::Unproved)
    }

    /// Levels for the operators, after inlining the rules that hide them if there are any.
    fn operator_levels(&self, group: &Group, budget: &mut Budget) -> Vec<Vec<Change>> {
        let Tables { grammar, analysis } = self.vetter.tables;
        let mut candidates = Vec::new();
        let exposure = operators::exposure(self.shapes, &analysis.machine, &group.conflicts);
        let attempt = |part: &mut Budget| self.vetter.attempt(exposure.clone(), part);
        if !exposure.is_empty()
            && let Ok(Some(trial)) = budget.lend(budget.left() / 3, attempt)
        {
            let exposed = self.vetter.tables_of(&trial);
            let faults =
                self.vetter.faults(&trial, &clashes(grammar, group.conflicts.iter().copied()));
            let is_ours = |c: &&Conflict| !clashes(exposed.grammar, [*c]).is_disjoint(&faults);
            let ours: Vec<_> =
                exposed.analysis.decisions.conflicts.iter().filter(is_ours).collect();
            let levels =
                operators::levels(&Shapes::new(exposed.grammar), &exposed.analysis.machine, &ours);
            candidates.push([exposure, levels].concat());
        }
        candidates.push(operators::levels(self.shapes, &analysis.machine, &group.conflicts));
        candidates.retain(|changes| !changes.is_empty());
        candidates
    }

    /// The ways to let the parser read on, and last the way to let it stop.
    fn preferences(&self, group: &Group) -> Vec<Vec<Change>> {
        let grammar = self.shapes.grammar;
        let productions = sorted_set(group.conflicts.iter().flat_map(|c| c.reductions()));
        let is_written = |&p: &_| grammar.nonterminals[grammar.productions[p].lhs].written;
        if self.notation == Notation::Macro && productions.iter().all(is_written) {
            let origins = sorted_set(productions.iter().map(|&p| grammar.productions[p].origin));
            let prefer =
                |choice| origins.iter().map(|&o| Change::Prefer(o, Some(choice))).collect();
            return vec![prefer(Preference::Shift), prefer(Preference::Reduce)];
        }
        let last_terminals = productions.iter().filter_map(|&p| grammar.last_terminal(p));
        let all = last_terminals.chain(group.conflicts.iter().map(|c| c.token));
        let is_unranked =
            |&t: &TerminalId| grammar.terminals[t].level.is_none() && can_be_listed(grammar, t);
        let tokens = sorted_set(all.filter(is_unranked));
        if tokens.is_empty() {
            return Vec::new();
        }
        // Against a token that has a level, only a looser one lets the parser read on.
        let is_ranked = group.conflicts.iter().any(|c| grammar.terminals[c.token].level.is_some());
        let binding = if is_ranked { Binding::Loosest } else { Binding::Tightest };
        let mut changes = vec![Change::Line(binding, Associativity::Right, tokens)];
        // yacc's way with `else_part: %empty`, which has no token to take a level from.
        let token = group.conflicts[0].token;
        let without_token = productions.iter().filter(|&&p| grammar.last_terminal(p).is_none());
        if self.notation == Notation::Yacc && can_be_listed(grammar, token) {
            changes
                .extend(without_token.map(|&p| Change::Prec(grammar.productions[p].origin, token)));
        }
        vec![changes]
    }

    /// The index of the reading that a trial chooses, of the two of an ambiguous example.
    pub fn chosen_reading(
        &self,
        trial: &Trial,
        conflict: &Conflict,
        example: &Example,
    ) -> Option<usize> {
        let old = self.vetter.tables;
        let new = self.vetter.tables_of(trial);
        if matches!(trial.changes[0], Change::Mark(_)) {
            return marking::chosen_reading(old.grammar, example, &trial.changes);
        }
        let state = match std::ptr::eq(old.analysis, new.analysis) {
            true => conflict.state,
            false => state_after_inlining(new, conflict.token, example)?,
        };
        Some(usize::from(*new.choices(state, conflict.token).first()? != Choice::Shift))
    }
}

/// Precedence or `#[prefer]` that works.
pub(crate) enum Declaration {
    Harmless(Trial),
    /// It may lose sentences.
    Unproved(Trial),
}

/// Whether two alternatives of a rule are the same. A mark would only put one of them out of use.
fn is_duplicate(grammar: &Grammar, conflict: &Conflict) -> bool {
    let [Choice::Reduce(a), Choice::Reduce(b), ..] = conflict.choices[..] else { return false };
    let [a, b] = [a, b].map(|id| &grammar.productions[id]);
    a.lhs == b.lhs && a.rhs == b.rhs && a.origin != b.origin
}

/// The state that decides between the operator which the example's second reading ends, and `token`.
fn state_after_inlining(
    tables: Tables,
    token: TerminalId,
    example: &Example,
) -> Option<lalr_core::StateId> {
    let reading = &example.readings[1];
    let ended = &reading.tokens[reading.nodes.iter().find(|node| node.decisive)?.tokens.clone()];
    let is_ended = |choice: &Choice| {
        let Choice::Reduce(production) = *choice else { return false };
        let rhs = &tables.grammar.productions[production].rhs;
        tables.grammar.last_terminal(production).is_some()
            && rhs.iter().all(|symbol| !matches!(symbol, Symbol::Terminal(t) if !ended.contains(t)))
    };
    let decisions = &tables.analysis.decisions;
    let decides = |&state: &_| {
        decisions.contest(state, token).is_some_and(|c| c.choices.iter().any(is_ended))
    };
    decisions.contests.ids().find(decides)
}
