//! Explains conflicts: one error per cause, with an example and with advice that has been tried.
//!
//! All explanations of a grammar are paid from one [`Budget`], in the order of the grammar's text.
//! A cause first gets a short search for an ambiguity. If there is none it gets two sentences that
//! begin alike, then trials of stronger options, and last the long searches for an ambiguity. When
//! the steps are gone, the causes that are left are still reported, with what is known of them.

mod advice;
mod contexts;
mod draw;
mod group;
mod message;
mod search;
mod shortest;
mod stacks;
mod tree;
mod trial;
mod way_back;

pub use crate::evidence::{Cause, Evidence, Example, Reading, TreeNode};
pub use crate::settings::{Effort, Notation};
pub use advice::Advice;
pub use group::Group;
pub use shortest::Shortest;

use crate::diagnostic::{Diagnostic, Subject, counted};
use crate::limits::FIRST_SEARCH_STEPS;
use crate::{
    Analysis, Budget, Choice, Conflict, Exhausted, Grammar, OneToken, Power, Settings, StateId,
    Word,
};
use advice::Adviser;
use contexts::Contexts;
use search::{Breadth, Goal, Question, Search};
use std::collections::VecDeque;
use trial::OptionTrials;

pub struct Explanation<'a> {
    pub group: Group<'a>,
    pub evidence: Evidence,
    pub advice: Vec<Advice>,
    /// The choice that advice on an ambiguity makes in the example.
    pub selected: Option<Choice>,
}

pub fn report(grammar: &Grammar, analysis: &Analysis, settings: &Settings) -> Vec<Diagnostic> {
    let (explanations, rest) = explain(grammar, analysis, settings);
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
    let mut groups = VecDeque::from(group::groups(grammar, analysis));
    let mut explainer = settings.effort.explains().then(|| Explainer {
        contexts: Contexts::new(grammar, &analysis.machine),
        lookahead: OneToken::new(grammar, &analysis.machine),
        options: OptionTrials::new(grammar, analysis, settings.power),
        adviser: Adviser::new(grammar, analysis, settings.power, settings.notation),
        budget,
    });
    let mut explanations = Vec::new();
    while explanations.len() < causes {
        let Some(group) = groups.pop_front() else { break };
        let conflict = group.conflicts[0];
        let cause = if analysis.is_certain(conflict) { Cause::Untried } else { Cause::Exhausted };
        let evidence = Evidence { state: conflict.state, cause, example: None };
        let mut explanation = Explanation { group, evidence, advice: Vec::new(), selected: None };
        let later = groups.len().min(causes - explanations.len() - 1);
        if let Some(explainer) = &mut explainer
            && let Some(rest) = explainer.explain(&mut explanation, later)
        {
            groups.push_front(rest);
        }
        explanations.push(explanation);
    }
    (explanations, groups.into())
}

struct Explainer<'a, 'b> {
    contexts: Contexts<'a>,
    lookahead: OneToken<'a>,
    options: OptionTrials<'a>,
    adviser: Adviser<'a>,
    budget: &'b mut Budget,
}

impl<'a> Explainer<'a, '_> {
    /// Fills in an explanation, after which `later` more are to come. Returns the part of the
    /// group that has turned out to have another cause.
    fn explain(&mut self, explanation: &mut Explanation<'a>, later: usize) -> Option<Group<'a>> {
        if self.budget.left() == 0 {
            return None;
        }
        let Explanation { group, evidence, advice, selected } = explanation;
        let conflict = group.conflicts[0];
        let mut ambiguity = self.ambiguity(conflict, Breadth::Full, self.short_search());
        if ambiguity.is_none() {
            evidence.example = self.sentences(conflict);
        }
        // As in the paper, the shortest context that allows both choices is the likeliest one.
        if let Some(Example { readings, same_context: true }) = &evidence.example {
            let along = Breadth::Along(&readings[0].stack);
            ambiguity = self.ambiguity(conflict, along, 2 * self.short_search());
        }
        // Stronger options would only run out of steps as the grammar's own did.
        if ambiguity.is_none() && evidence.cause != Cause::Exhausted {
            match self.options.weakest_for(conflict, self.budget) {
                Ok(Some(power)) => return self.advise_options(explanation, power),
                Ok(None) => evidence.cause = Cause::Undecided,
                Err(Exhausted) => evidence.cause = Cause::Untried,
            }
        }
        let Some(ambiguity) = ambiguity.or_else(|| self.hidden_ambiguity(conflict, later)) else {
            advice.extend(self.adviser.inlining_for(group, self.budget));
            return None;
        };
        evidence.cause = Cause::Ambiguous;
        evidence.example = Some(ambiguity);
        if let Some(exposure) = self.adviser.exposure_for(group, self.budget) {
            advice.push(exposure);
        } else if let Some((declaration, choice)) = self.adviser.declaration_for(group, self.budget)
        {
            advice.push(declaration);
            *selected = Some(choice);
        }
        None
    }

    /// Returns the conflicts of the group that `power` is not known to settle.
    fn advise_options(
        &mut self,
        explanation: &mut Explanation<'a>,
        power: Power,
    ) -> Option<Group<'a>> {
        let Explanation { group, evidence, advice, .. } = explanation;
        let mut rest = Vec::new();
        for other in group.conflicts.split_off(1) {
            match self.options.settles(power, other, self.budget) {
                Ok(true) => group.conflicts.push(other),
                Ok(false) | Err(Exhausted) => rest.push(other),
            }
        }
        evidence.cause = Cause::Needs(power);
        advice.push(Advice::Options(power));
        advice.extend(self.adviser.inlining_for(group, self.budget));
        (!rest.is_empty()).then_some(Group { conflicts: rest, operators_of: group.operators_of })
    }

    /// The steps for a search that usually ends at once. As the budget shrinks so do these, so that
    /// searches that fail leave something for those that would not.
    fn short_search(&self) -> usize {
        FIRST_SEARCH_STEPS.min(self.budget.left() / 16)
    }

    /// The long searches. They use all that they are given if the grammar is not ambiguous, so they
    /// get half of what is left, or a quarter if other causes are waiting.
    fn hidden_ambiguity(&mut self, conflict: &Conflict, later: usize) -> Option<Example> {
        let breadths = [Breadth::Narrow(1), Breadth::Full, Breadth::Narrow(6)];
        let steps = self.budget.left() / if later == 0 { 2 } else { 4 } / breadths.len();
        breadths.into_iter().find_map(|breadth| self.ambiguity(conflict, breadth, steps))
    }

    fn ambiguity(
        &mut self,
        conflict: &Conflict,
        breadth: Breadth,
        steps: usize,
    ) -> Option<Example> {
        let question = Question {
            state: conflict.state,
            choices: [conflict.choices[0], conflict.choices[1]],
            word: Word::EMPTY.then(conflict.token),
        };
        let readings = self.search(question, Goal::Unified, breadth, steps).ok()??;
        Some(Example { readings, same_context: true })
    }

    /// Two sentences with a common beginning. Only merged states have none; then each choice is
    /// shown in a context of its own.
    fn sentences(&mut self, conflict: &Conflict) -> Option<Example> {
        let choices = [conflict.choices[0], conflict.choices[1]];
        let mut words = vec![Word::EMPTY.then(conflict.token)];
        // With more than two choices, the witness may be of another pair.
        if let Ok(witnesses) = &conflict.witnesses
            && witnesses[0].len() > 1
            && conflict.choices.len() == 2
        {
            words.insert(0, witnesses[0]);
        }
        words.into_iter().find_map(|word| {
            let mut find =
                |choices| self.beginning(Question { state: conflict.state, choices, word });
            if let Some(readings) = find(choices) {
                return Some(Example { readings, same_context: true });
            }
            let [first, _] = find([choices[0]; 2])?;
            let [second, _] = find([choices[1]; 2])?;
            Some(Example { readings: [first, second], same_context: false })
        })
    }

    /// The shortest readings that begin alike, or else any that a narrower search finds.
    fn beginning(&mut self, question: Question) -> Option<[Reading; 2]> {
        let goal = Goal::CommonBeginning;
        if let Ok(shortest) = self.search(question, goal, Breadth::Full, self.short_search()) {
            return shortest;
        }
        // A context that suits the reduction always suits a shift, and often another reduction.
        if let Some(states) = self.way_back(question)
            && let Ok(Some(readings)) =
                self.search(question, goal, Breadth::Along(&states), self.budget.left() / 4)
        {
            return Some(readings);
        }
        self.search(question, goal, Breadth::Narrow(1), self.budget.left() / 4).ok()?
    }

    fn way_back(&mut self, question: Question) -> Option<Vec<StateId>> {
        let Question { state, choices: [_, Choice::Reduce(production)], word } = question else {
            return None;
        };
        let Self { contexts, lookahead, budget, .. } = self;
        let walk = |part: &mut Budget| {
            way_back::states(contexts, lookahead, state, production, word.at(0), part)
        };
        budget.lend(budget.left() / 4, walk).ok()
    }

    fn search(
        &mut self,
        question: Question,
        goal: Goal,
        breadth: Breadth,
        steps: usize,
    ) -> Result<Option<[Reading; 2]>, Exhausted> {
        let mut search = Search::new(&mut self.contexts, &mut self.lookahead, question, breadth);
        let Some(runs) = self.budget.lend(steps, |part| search.run(goal, part))? else {
            return Ok(None);
        };
        let mut reading = |side: usize| {
            tree::reading(&self.contexts, question.choices[side], &runs[side], self.budget)
        };
        Ok(reading(0).and_then(|first| Some([first, reading(1)?])))
    }
}
