//! Explains conflicts: one error per cause, with an example and with advice that has been tried.

mod advice;
mod contexts;
mod draw;
mod group;
mod message;
mod search;
mod shortest;
mod stacks;
mod tree;

pub use advice::Advice;
pub use group::Group;
pub(crate) use message::token_phrase;
pub use shortest::Shortest;
pub use tree::{Reading, TreeNode};

use crate::diagnostic::{Diagnostic, Subject, counted};
use crate::{Analysis, Choice, Conflict, Grammar, OneToken, Power, Settings, StateId, Word};
use advice::Adviser;
use contexts::Contexts;
use search::{Breadth, Goal, Search};
use std::collections::VecDeque;

/// The language in which advice is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Macro,
    Yacc,
}

/// How much work explaining may take.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// How many causes are reported. The rest are counted.
    causes: usize,
    /// For the longest search for an ambiguity, and for all of them. With none, there are no
    /// examples and no trials.
    steps_per_search: usize,
    steps: usize,
}

impl Effort {
    /// For the macro, which runs unoptimised and on every edit.
    pub const QUICK: Self = Self { causes: 8, steps_per_search: 60_000, steps: 150_000 };
    pub const THOROUGH: Self = Self { causes: 100, steps_per_search: 1_000_000, steps: 12_000_000 };
    pub const NO_EXAMPLES: Self = Self { causes: 100, steps_per_search: 0, steps: 0 };
}

/// A search for sentences that are sure to exist gets this many steps, outside the budget.
const STEPS_FOR_SENTENCES: usize = 200_000;
/// Enough for everyday ambiguities, which then need no trials of options.
const STEPS_AT_FIRST: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Ambiguous,
    /// These options settle it.
    Needs(Power),
    Undecided,
}

/// Two readings, one for each of two choices.
#[derive(Clone, Debug)]
pub struct Example {
    pub readings: [Reading; 2],
    /// Whether the parser has the same stack in both at the point of decision.
    pub same_context: bool,
}

/// What tools get of a conflict besides its message.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub state: StateId,
    pub cause: Cause,
    pub example: Option<Example>,
}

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
    let effort = settings.effort;
    let mut groups = VecDeque::from(group::groups(grammar, analysis));
    let mut explainer = (effort.steps > 0).then(|| Explainer {
        contexts: Contexts::new(grammar, &analysis.machine),
        lookahead: OneToken::new(grammar, &analysis.machine),
        adviser: Adviser::new(grammar, analysis, settings.power, settings.notation),
        steps_left: effort.steps,
    });
    let mut explanations = Vec::new();
    while explanations.len() < effort.causes {
        let Some(group) = groups.pop_front() else { break };
        let evidence =
            Evidence { state: group.conflicts[0].state, cause: Cause::Undecided, example: None };
        let mut explanation = Explanation { group, evidence, advice: Vec::new(), selected: None };
        if let Some(explainer) = &mut explainer {
            // Each gets at most twice an even share, so that the first cannot starve the rest.
            let waiting = (groups.len() + 1).min(effort.causes - explanations.len());
            let steps = effort.steps_per_search.min(explainer.steps_left * 2 / (waiting + 1));
            explainer
                .explain(&mut explanation, steps)
                .into_iter()
                .for_each(|rest| groups.push_front(rest));
        }
        explanations.push(explanation);
    }
    (explanations, groups.into())
}

struct Explainer<'a> {
    contexts: Contexts<'a>,
    lookahead: OneToken<'a>,
    adviser: Adviser<'a>,
    steps_left: usize,
}

impl<'a> Explainer<'a> {
    /// Returns the part of the group that has turned out to have another cause.
    fn explain(&mut self, explanation: &mut Explanation<'a>, steps: usize) -> Option<Group<'a>> {
        let Explanation { group, evidence, advice, selected } = explanation;
        let conflict = group.conflicts[0];
        evidence.example = self.ambiguity(conflict, Breadth::Full, STEPS_AT_FIRST);
        let sentences = evidence.example.is_none().then(|| self.sentences(conflict)).flatten();
        // As in the paper, the shortest context that allows both choices is the likeliest place.
        if let Some(Example { readings, same_context: true }) = &sentences {
            evidence.example =
                self.ambiguity(conflict, Breadth::Along(&readings[0].stack), 2 * STEPS_AT_FIRST);
        }
        if evidence.example.is_none() {
            if let Some(power) = self.adviser.options_for(conflict) {
                let parts =
                    group.conflicts.iter().partition(|other| self.adviser.settles(power, other));
                let rest: Vec<_>;
                (group.conflicts, rest) = parts;
                (evidence.cause, evidence.example) = (Cause::Needs(power), sentences);
                advice.push(Advice::Options(power));
                advice.extend(self.adviser.inlining_for(group));
                return (!rest.is_empty()).then(|| Group { conflicts: rest, ..group.clone() });
            }
            let breadths = [Breadth::Full, Breadth::Narrow(1), Breadth::Narrow(6)];
            evidence.example = breadths
                .into_iter()
                .find_map(|breadth| self.ambiguity(conflict, breadth, steps / breadths.len()));
        }
        if evidence.example.is_none() {
            evidence.example = sentences;
            advice.extend(self.adviser.inlining_for(group));
            return None;
        }
        evidence.cause = Cause::Ambiguous;
        if let Some(exposure) = self.adviser.exposure_for(group) {
            advice.push(exposure);
        } else if let Some((declaration, choice)) = self.adviser.declaration_for(group) {
            advice.push(declaration);
            *selected = Some(choice);
        }
        None
    }

    fn ambiguity(
        &mut self,
        conflict: &Conflict,
        breadth: Breadth,
        steps: usize,
    ) -> Option<Example> {
        let (choices, word) =
            ([conflict.choices[0], conflict.choices[1]], Word::EMPTY.then(conflict.token));
        let (readings, spent) =
            self.search((conflict.state, choices, word), Goal::Unified, breadth, steps);
        self.steps_left = self.steps_left.saturating_sub(spent);
        Some(Example { readings: readings?, same_context: true })
    }

    /// Two sentences with a common beginning. Only merged states have none; then each choice is
    /// shown in a context of its own.
    fn sentences(&mut self, conflict: &Conflict) -> Option<Example> {
        let choices = [conflict.choices[0], conflict.choices[1]];
        let first_token = Word::EMPTY.then(conflict.token);
        let mut find = |choices, word| {
            let question = (conflict.state, choices, word);
            let attempts =
                [(Breadth::Full, STEPS_AT_FIRST), (Breadth::Narrow(1), STEPS_FOR_SENTENCES)];
            attempts.into_iter().find_map(|(breadth, steps)| {
                self.search(question, Goal::CommonBeginning, breadth, steps).0
            })
        };
        // With more than two choices, the witness may be of another pair.
        let witness = conflict.witness.filter(|word| word.len() > 1 && conflict.choices.len() == 2);
        witness.into_iter().chain([first_token]).find_map(|word| {
            if let Some(readings) = find(choices, word) {
                return Some(Example { readings, same_context: true });
            }
            let ([first, _], [second, _]) =
                (find([choices[0]; 2], word)?, find([choices[1]; 2], word)?);
            Some(Example { readings: [first, second], same_context: false })
        })
    }

    fn search(
        &mut self,
        question: (StateId, [Choice; 2], Word),
        goal: Goal,
        breadth: Breadth,
        steps: usize,
    ) -> (Option<[Reading; 2]>, usize) {
        let mut search = Search::new(&mut self.contexts, &mut self.lookahead, question, breadth);
        let (runs, spent) = (search.run(goal, steps), search.steps);
        let readings = runs.and_then(|runs| {
            let reading = |side: usize| Reading::new(&self.contexts, question.1[side], &runs[side]);
            Some([reading(0)?, reading(1)?])
        });
        (readings, spent)
    }
}
