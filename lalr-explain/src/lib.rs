//! Explains conflicts: one error per cause, with an example and with advice that has been tried.
//!
//! All explanations of a grammar are paid from one [`Budget`], in the order of the grammar's text.
//! A cause first gets an example, and then advice, in this order:
//!
//! 1. precedence or `#[prefer]`, if it is proved to keep every sentence;
//! 2. stronger options, inlining and marks, which keep them by their nature;
//! 3. for an ambiguity, precedence or `#[prefer]` without that proof, with a sentence that it loses.
//!
//! The long searches for an ambiguity come late, since they seldom change the advice. When the steps
//! are gone, the causes that are left are still reported, with what is known of them.
//!
//! Internal to `lalr-grammar`: nothing here is stable. [`compile()`] is the way in for front ends.
#![doc(hidden)]

mod advice;
mod change;
mod compile;
mod contexts;
mod doubts;
mod draw;
mod examples;
mod group;
mod lost;
mod marking;
mod message;
mod needless;
mod operators;
mod proof;
mod recogniser;
mod search;
mod shapes;
mod stacks;
mod tree;
mod trial;
mod vetting;
mod way_back;
mod wording;

pub use advice::Advice;
pub use change::apply;
pub use compile::{Compiled, compile, compile_with};
pub use group::Group;
use lalr_core::evidence::{Cause, Evidence};

use advice::{Adviser, Declaration};
use examples::Examples;
use lalr_core::diagnostic::{Diagnostic, Subject, counted};
use lalr_core::fix::{Change, Loss};
use lalr_core::limits::FIRST_SEARCH_STEPS;
use lalr_core::{Analysis, Budget, Conflict, Exhausted, Grammar, Power, Settings};
use recogniser::Tables;
use shapes::Shapes;
use std::collections::VecDeque;
use trial::OptionTrials;
use vetting::{Trial, clashes};

pub struct Explanation<'a> {
    pub group: Group<'a>,
    pub evidence: Evidence,
    /// The best comes first.
    pub advice: Vec<Advice>,
}

pub fn report(grammar: &Grammar, analysis: &Analysis, settings: &Settings) -> Vec<Diagnostic> {
    let (mut explanations, rest) = explain(grammar, analysis, settings);
    // Safe fixes come first: they often mend the other errors too.
    let is_safe = |advice: &Advice| advice.loss == Loss::Nothing;
    lalr_core::sort_by_key(&mut explanations, |found| !found.advice.first().is_some_and(is_safe));
    let write = |explanation| message::write(grammar, analysis, settings, explanation);
    let mut diagnostics: Vec<_> = explanations.into_iter().map(write).collect();
    if let Some(production) = rest.first().and_then(|group| group.conflicts[0].reductions().next())
    {
        let message =
            format!("{} not shown; the first is here", counted(rest.len(), "more conflict"));
        let error = Diagnostic::error(
            Subject::Alternative(grammar.productions[production].origin),
            message,
        );
        diagnostics.push(error.help("mend the others first"));
    }
    diagnostics
}

/// The explanations of the first causes, and the groups that are left.
pub fn explain<'a>(
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    settings: &Settings,
) -> (Vec<Explanation<'a>>, Vec<Group<'a>>) {
    explain_within(grammar, analysis, settings, &mut settings.effort.budget(&analysis.machine))
}

/// The same, with a budget of the caller's.
pub fn explain_within<'a>(
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    settings: &Settings,
    budget: &mut Budget,
) -> (Vec<Explanation<'a>>, Vec<Group<'a>>) {
    let causes = settings.effort.causes;
    let shapes = Shapes::new(grammar);
    let mut groups = VecDeque::from(group::groups(&shapes, analysis));
    let tables = Tables { grammar, analysis };
    let mut explainer = settings.effort.explains().then(|| Explainer {
        examples: Examples::new(grammar, &analysis.machine),
        options: OptionTrials::new(grammar, analysis, settings.power),
        adviser: Adviser::new(tables, &shapes, settings.power, settings.notation),
        budget,
    });
    let mut explanations = Vec::new();
    while explanations.len() < causes {
        let Some(group) = groups.pop_front() else { break };
        let conflict = group.conflicts[0];
        let cause = if analysis.is_certain(conflict) { Cause::Untried } else { Cause::Exhausted };
        let evidence = Evidence { state: conflict.state, cause, example: None };
        let mut explanation = Explanation { group, evidence, advice: Vec::new() };
        if let Some(explainer) = explainer.as_mut().filter(|explainer| explainer.budget.left() > 0)
        {
            explainer.explain(&mut explanation, &mut groups);
        }
        explanations.push(explanation);
    }
    (explanations, groups.into())
}

struct Explainer<'a, 'b> {
    examples: Examples<'a>,
    options: OptionTrials<'a>,
    adviser: Adviser<'a>,
    budget: &'b mut Budget,
}

impl Explainer<'_, '_> {
    /// Fills in an explanation. Conflicts that turn out to have another cause go back to `later`,
    /// and those there that turn out to have this one are taken out.
    fn explain<'g>(&mut self, explanation: &mut Explanation<'g>, later: &mut VecDeque<Group<'g>>) {
        self.find_example(explanation);
        let mut cures = Vec::new();
        let mut unproved = None;
        match self.adviser.declaration(&explanation.group, self.budget) {
            Some(Declaration::Harmless(trial)) => cures.push((trial, Loss::Nothing)),
            Some(Declaration::Unproved(trial)) => unproved = Some(trial),
            None => {}
        }
        if cures.is_empty()
            && let Some(power) = self.stronger_options(explanation)
        {
            return self.advise_options(explanation, power, later);
        }
        // Operators are for precedence, unless that is seen to lose a sentence.
        let is_ambiguous = explanation.evidence.cause == Cause::Ambiguous;
        if is_ambiguous && explanation.group.operators_of.is_some() {
            cures.extend(unproved.take().map(|trial| self.with_loss(trial)));
        }
        if cures.iter().all(|cure| matches!(cure.1, Loss::Sentence(_))) {
            cures.splice(..0, self.keeping_cure(explanation).map(|trial| (trial, Loss::Nothing)));
        }
        if !is_ambiguous {
            // With a cure at hand, an ambiguity would only be good to know of.
            let share = self.budget.left() / if later.is_empty() { 2 } else { 4 };
            let most = if cures.is_empty() { share } else { share.min(2 * FIRST_SEARCH_STEPS) };
            self.find_hidden_ambiguity(explanation, most);
        }
        if explanation.evidence.cause == Cause::Ambiguous {
            cures.extend(unproved.map(|trial| self.with_loss(trial)));
        }
        self.adopt(explanation, cures, later);
    }

    fn find_example(&mut self, Explanation { group, evidence, .. }: &mut Explanation) {
        let Self { examples, budget, .. } = self;
        let conflict = group.conflicts[0];
        let ambiguity = examples.plain_ambiguity(conflict, budget).or_else(|| {
            evidence.example = examples.sentences(conflict, budget);
            examples.ambiguity_beside(conflict, evidence.example.as_ref()?, budget)
        });
        if ambiguity.is_some() {
            evidence.cause = Cause::Ambiguous;
            evidence.example = ambiguity;
        }
    }

    fn find_hidden_ambiguity(&mut self, explanation: &mut Explanation, steps: usize) {
        let Self { examples, budget, .. } = self;
        let search =
            |part: &mut Budget| examples.hidden_ambiguity(explanation.group.conflicts[0], part);
        if let Some(ambiguity) = budget.lend(steps, search) {
            explanation.evidence.cause = Cause::Ambiguous;
            explanation.evidence.example = Some(ambiguity);
        }
    }

    fn stronger_options(
        &mut self,
        Explanation { group, evidence, .. }: &mut Explanation,
    ) -> Option<Power> {
        // No options settle an ambiguity, and stronger ones would run out of steps as weaker did.
        if evidence.cause != Cause::Untried {
            return None;
        }
        let weakest = self.options.weakest_for(group.conflicts[0], self.budget);
        if weakest == Ok(None) {
            evidence.cause = Cause::Undecided;
        }
        weakest.ok()?
    }

    /// The conflicts of the group that `power` is not known to settle go back to `later`.
    fn advise_options<'g>(
        &mut self,
        explanation: &mut Explanation<'g>,
        power: Power,
        later: &mut VecDeque<Group<'g>>,
    ) {
        let Explanation { group, evidence, advice } = explanation;
        let mut rest = Vec::new();
        for other in group.conflicts.split_off(1) {
            match self.options.settles(power, other, self.budget) {
                Ok(true) => group.conflicts.push(other),
                Ok(false) | Err(Exhausted) => rest.push(other),
            }
        }
        if !rest.is_empty() {
            later.push_front(Group { conflicts: rest, operators_of: group.operators_of });
        }
        evidence.cause = Cause::Needs(power);
        let inlining = self.adviser.inlining(group, self.budget).map(|trial| trial.changes);
        for changes in [vec![Change::Options(power)]].into_iter().chain(inlining) {
            advice.push(Advice { changes, loss: Loss::Nothing, chosen: None });
        }
    }

    /// Inlining, which costs nothing at run time but cannot mend an ambiguity, or else marks.
    fn keeping_cure(&mut self, Explanation { group, evidence, .. }: &Explanation) -> Option<Trial> {
        let Self { adviser, budget, .. } = self;
        if evidence.cause != Cause::Ambiguous
            && let Some(trial) =
                budget.lend(budget.left() / 2, |part| adviser.inlining(group, part))
        {
            return Some(trial);
        }
        budget.lend(budget.left() / 3 * 2, |part| {
            adviser.marks(group, evidence.example.as_ref(), part)
        })
    }

    fn with_loss(&mut self, trial: Trial) -> (Trial, Loss) {
        let loss = self.adviser.vetter.loss(&trial, &mut self.examples, self.budget);
        (trial, loss)
    }

    /// Makes advice of the cures. The cause is then all that the first of them mends.
    fn adopt<'g>(
        &mut self,
        Explanation { group, evidence, advice }: &mut Explanation<'g>,
        cures: Vec<(Trial, Loss)>,
        later: &mut VecDeque<Group<'g>>,
    ) {
        let grammar = self.adviser.vetter.tables.grammar;
        let mends = |trial: &Trial, conflict: &Conflict| {
            clashes(grammar, [conflict]).is_disjoint(&trial.left)
        };
        let Some((best, _)) = cures.first() else { return };
        let rest: Vec<_> = group.conflicts.extract_if(.., |c| !mends(best, c)).collect();
        let own = group.conflicts.len();
        for other in later.iter_mut() {
            self.budget.charge(other.conflicts.len());
            if other.conflicts.iter().all(|conflict| mends(best, conflict)) {
                group.conflicts.append(&mut other.conflicts);
            }
        }
        later.retain(|other| !other.conflicts.is_empty());
        if !rest.is_empty() {
            later.push_front(Group { conflicts: rest, operators_of: group.operators_of });
        }
        let ambiguity = evidence.example.as_ref().filter(|_| evidence.cause == Cause::Ambiguous);
        for (trial, loss) in cures {
            debug_assert!(group.conflicts[..own].iter().all(|conflict| mends(&trial, conflict)));
            let chosen = ambiguity.and_then(|example| {
                self.adviser.chosen_reading(&trial, group.conflicts[0], example)
            });
            advice.push(Advice { changes: trial.changes, loss, chosen });
        }
    }
}
