//! The search for a sentence that one parser accepts and a changed one refuses.
//!
//! It starts from a shortest sentence that needs a choice which the change takes away. If that is
//! still accepted in some other way, both parsers go on from the point of decision, breadth first,
//! with every token that the old one takes. Where the new one fails, the text is completed, and
//! then checked against both. Last, the same is done from the start of the input.

use crate::examples::Examples;
use crate::proof::Removal;
use crate::recogniser::{Heads, Recogniser, Tables};
use lalr_core::{Budget, Choice, Exhausted, Machine, StateId, TerminalId};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// How many removed choices the search starts from.
const MAX_STARTS: usize = 12;

type Sentence = Vec<TerminalId>;

/// `examples` are those of `old`, and `removals` are the choices that `new` lacks.
pub(crate) fn sentence(
    old: Tables,
    new: Tables,
    removals: &[Removal],
    examples: &mut Examples,
    budget: &mut Budget,
) -> Option<Sentence> {
    let mut hunt = Hunt { old, new, examples, recogniser: Recogniser::default() };
    let mut beginnings = Vec::new();
    for removal in starts(old, new, removals) {
        let Removal { state, token, choice, .. } = removal;
        let find = |part: &mut Budget| hunt.examples.needing(state, token, choice, part);
        let Some(mut reading) = budget.lend(budget.left() / 3, find) else { continue };
        let start = reading.stack[0];
        let check = |part: &mut Budget| hunt.is_lost(start, &reading.tokens, part);
        if budget.lend(budget.left() / 3, check) == Ok(true) {
            return Some(reading.tokens);
        }
        reading.tokens.truncate(reading.point + 1);
        beginnings.push((start, reading.tokens));
    }
    beginnings.extend(Machine::starts(old.grammar).map(|start| (start, Vec::new())));
    let count = beginnings.len();
    beginnings.into_iter().enumerate().find_map(|(done, (start, tokens))| {
        let share = budget.left() / (count - done);
        budget.lend(share, |part| hunt.after(start, tokens, part)).ok()?
    })
}

/// Some choices of the old machine that stand for the removals.
fn starts(old: Tables, new: Tables, removals: &[Removal]) -> Vec<Removal> {
    if std::ptr::eq(old.analysis, new.analysis) {
        return removals
            .iter()
            .step_by(removals.len().div_ceil(MAX_STARTS).max(1))
            .copied()
            .collect();
    }
    let mut starts = Vec::new();
    for (state, contests) in old.analysis.decisions.contests.iter() {
        for contest in contests {
            let Some(removal) = removals.iter().find(|r| r.token == contest.token) else {
                continue;
            };
            let here = |&choice: &Choice| Removal { state, choice, ..*removal };
            starts.extend(contest.choices.iter().map(here));
            if starts.len() >= MAX_STARTS {
                return starts;
            }
        }
    }
    starts
}

struct Hunt<'h, 'a> {
    old: Tables<'h>,
    new: Tables<'h>,
    examples: &'h mut Examples<'a>,
    recogniser: Recogniser,
}

impl Hunt<'_, '_> {
    fn is_lost(
        &mut self,
        start: StateId,
        tokens: &[TerminalId],
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        Ok(!tokens.contains(&TerminalId::ERROR)
            && !self.recogniser.accepts(self.new, start, tokens, budget)?
            && self.recogniser.accepts(self.old, start, tokens, budget)?)
    }

    /// A lost sentence that begins with `beginning`.
    fn after(
        &mut self,
        start: StateId,
        beginning: Sentence,
        budget: &mut Budget,
    ) -> Result<Option<Sentence>, Exhausted> {
        let grammar = self.old.grammar;
        let is_typed = |&token: &TerminalId| token != TerminalId::ERROR && !grammar.is_mark(token);
        // Parsers that agree again past the decision could only part at another one.
        let ends_at_agreement = !beginning.is_empty();
        let old = self.recogniser.run(self.old, start, &beginning, budget)?;
        let new = self.recogniser.run(self.new, start, &beginning, budget)?;
        let mut seen = FxHashSet::<(Heads, Heads)>::default();
        let mut queue = VecDeque::from([(beginning, old, new)]);
        while let Some((tokens, old, new)) = queue.pop_front() {
            for token in grammar.terminals.ids().filter(is_typed) {
                let old = self.recogniser.read(self.old, &old, token, budget)?;
                if old.is_empty() {
                    continue;
                }
                let new = self.recogniser.read(self.new, &new, token, budget)?;
                if token == TerminalId::END {
                    if new.is_empty() && !tokens.contains(&TerminalId::ERROR) {
                        return Ok(Some(tokens));
                    }
                    continue;
                }
                budget.spend(8)?;
                let longer = [&tokens[..], &[token]].concat();
                if new.is_empty()
                    && let Some(whole) =
                        self.examples.completed(&self.recogniser.states(old[0]), longer.clone())
                    && self.is_lost(start, &whole, budget)?
                {
                    return Ok(Some(whole));
                }
                if !(ends_at_agreement && old == new) && seen.insert((old.clone(), new.clone())) {
                    queue.push_back((longer, old, new));
                }
            }
        }
        Ok(None)
    }
}
