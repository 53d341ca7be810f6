//! The searches for sentences of one machine, from the cheapest to the longest.

use crate::contexts::Contexts;
use crate::search::{Breadth, Goal, Question, Search};
use crate::{tree, way_back};
use lalr_core::evidence::{Example, Reading};
use lalr_core::limits::FIRST_SEARCH_STEPS;
use lalr_core::{Budget, Choice, Conflict, Exhausted, Grammar, Machine, OneToken, StateId};
use lalr_core::{TerminalId, Word};

pub(crate) struct Examples<'a> {
    contexts: Contexts<'a>,
    lookahead: OneToken<'a>,
}

/// The steps for a search that usually ends at once. As the budget shrinks so do these, so that
/// searches that fail leave something for those that would not.
fn short_search(budget: &Budget) -> usize {
    FIRST_SEARCH_STEPS.min(budget.left() / 16)
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine) -> Self {
        Self {
            contexts: Contexts::new(grammar, machine),
            lookahead: OneToken::new(grammar, machine),
        }
    }

    /// An everyday ambiguity.
    pub fn plain_ambiguity(&mut self, conflict: &Conflict, budget: &mut Budget) -> Option<Example> {
        self.ambiguity(conflict, Breadth::Full, short_search(budget), budget)
    }

    /// As in the paper, the shortest context that allows both choices is the likeliest one.
    pub fn ambiguity_beside(
        &mut self,
        conflict: &Conflict,
        example: &Example,
        budget: &mut Budget,
    ) -> Option<Example> {
        let along = example.same_context.then_some(Breadth::Along(&example.readings[0].stack))?;
        self.ambiguity(conflict, along, 2 * short_search(budget), budget)
    }

    /// The long searches. They use all of the budget if the grammar is not ambiguous.
    pub fn hidden_ambiguity(
        &mut self,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> Option<Example> {
        let breadths = [Breadth::Narrow(1), Breadth::Full, Breadth::Narrow(6)];
        let steps = budget.left() / breadths.len();
        breadths.into_iter().find_map(|breadth| self.ambiguity(conflict, breadth, steps, budget))
    }

    fn ambiguity(
        &mut self,
        conflict: &Conflict,
        breadth: Breadth,
        steps: usize,
        budget: &mut Budget,
    ) -> Option<Example> {
        let question = Question {
            state: conflict.state,
            choices: [conflict.choices[0], conflict.choices[1]],
            word: Word::EMPTY.then(conflict.token),
        };
        let readings = self.search(question, Goal::Unified, breadth, steps, budget).ok()??;
        Some(Example { readings, same_context: true })
    }

    /// Two sentences with a common beginning. Only merged states have none; then each choice is
    /// shown in a context of its own.
    pub fn sentences(&mut self, conflict: &Conflict, budget: &mut Budget) -> Option<Example> {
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
                |choices| self.beginning(Question { state: conflict.state, choices, word }, budget);
            if let Some(readings) = find(choices) {
                return Some(Example { readings, same_context: true });
            }
            let [first, _] = find([choices[0]; 2])?;
            let [second, _] = find([choices[1]; 2])?;
            Some(Example { readings: [first, second], same_context: false })
        })
    }

    /// A sentence with a parse that makes `choice` in `state`, before `token`.
    pub fn needing(
        &mut self,
        state: StateId,
        token: TerminalId,
        choice: Choice,
        budget: &mut Budget,
    ) -> Option<Reading> {
        let question = Question { state, choices: [choice; 2], word: Word::EMPTY.then(token) };
        self.beginning(question, budget).map(|[reading, _]| reading)
    }

    /// The shortest sentence that begins with `tokens`, which have left this stack.
    pub fn completed(
        &self,
        stack: &[StateId],
        mut tokens: Vec<TerminalId>,
    ) -> Option<Vec<TerminalId>> {
        let Contexts { grammar, shortest, .. } = &self.contexts;
        for item in self.contexts.completion(stack) {
            let lalr_core::Item { production, dot, .. } = grammar.items[item];
            shortest.write(grammar, &grammar.productions[production].rhs[dot..], &mut tokens)?;
        }
        Some(tokens)
    }

    /// The shortest readings that begin alike, or else any that a narrower search finds.
    fn beginning(&mut self, question: Question, budget: &mut Budget) -> Option<[Reading; 2]> {
        let goal = Goal::CommonBeginning;
        if let Ok(shortest) =
            self.search(question, goal, Breadth::Full, short_search(budget), budget)
        {
            return shortest;
        }
        // A context that suits the reduction always suits a shift, and often another reduction.
        if let Some(states) = self.way_back(question, budget)
            && let Ok(Some(readings)) =
                self.search(question, goal, Breadth::Along(&states), budget.left() / 4, budget)
        {
            return Some(readings);
        }
        self.search(question, goal, Breadth::Narrow(1), budget.left() / 4, budget).ok()?
    }

    fn way_back(&mut self, question: Question, budget: &mut Budget) -> Option<Vec<StateId>> {
        let Question { state, choices: [_, Choice::Reduce(production)], word } = question else {
            return None;
        };
        let Self { contexts, lookahead } = self;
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
        budget: &mut Budget,
    ) -> Result<Option<[Reading; 2]>, Exhausted> {
        let mut search = Search::new(&mut self.contexts, &mut self.lookahead, question, breadth);
        let Some(runs) = budget.lend(steps, |part| search.run(goal, part))? else {
            return Ok(None);
        };
        let mut reading = |side: usize| {
            tree::reading(&self.contexts, question.choices[side], &runs[side], budget)
        };
        Ok(reading(0).and_then(|first| Some([first, reading(1)?])))
    }
}
