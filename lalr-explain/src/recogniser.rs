//! Runs a parser that may still have conflicts, by making every choice that precedence leaves.

use lalr_core::{Analysis, Budget, Choice, Exhausted, Grammar, IdVec, StateId, TerminalId};
use lalr_core::{precedence, sorted_set};
use rustc_hash::{FxHashMap, FxHashSet};

/// An analysis, under the precedence of a grammar that has the same productions.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
}

impl Tables<'_> {
    /// Where more lookahead decides, all choices are made: the wrong ones soon fail.
    pub fn choices(self, id: StateId, token: TerminalId) -> Vec<Choice> {
        let Analysis { machine, decisions, .. } = self.analysis;
        if let Some(contest) = decisions.contest(id, token) {
            let remaining = precedence::apply(self.grammar, token, &contest.choices);
            return if remaining.forbidden { Vec::new() } else { remaining.choices };
        }
        let state = &machine.states[id];
        if state.shift(token).is_some() {
            return vec![Choice::Shift];
        }
        let sets = &decisions.lookaheads[id];
        let allows = |index: &usize| sets.get(*index).is_none_or(|set| set.contains(token));
        let index = (0..state.reductions.len()).find(allows);
        Vec::from_iter(index.map(|index| Choice::Reduce(state.reductions[index])))
    }
}

lalr_core::ids! { pub(crate) StackId; }

/// All stacks that a parser can have after some tokens, sorted. None is left after an error.
pub(crate) type Heads = Vec<StackId>;

/// Holds each stack once, so that equal heads are equal vectors.
#[derive(Default)]
pub(crate) struct Recogniser {
    /// The rest of each stack, and its top.
    stacks: IdVec<StackId, (Option<StackId>, StateId)>,
    ids: FxHashMap<(Option<StackId>, StateId), StackId>,
}

impl Recogniser {
    fn push(&mut self, below: Option<StackId>, top: StateId) -> StackId {
        *self.ids.entry((below, top)).or_insert_with(|| self.stacks.push((below, top)))
    }

    /// From the bottom up.
    pub fn states(&self, stack: StackId) -> Vec<StateId> {
        let parts = std::iter::successors(Some(stack), |&stack| self.stacks[stack].0);
        let mut states: Vec<_> = parts.map(|stack| self.stacks[stack].1).collect();
        states.reverse();
        states
    }

    pub fn run(
        &mut self,
        tables: Tables,
        start: StateId,
        tokens: &[TerminalId],
        budget: &mut Budget,
    ) -> Result<Heads, Exhausted> {
        let start = vec![self.push(None, start)];
        let heads = self.with_marks(tables, start, budget)?;
        tokens.iter().try_fold(heads, |heads, &token| self.read(tables, &heads, token, budget))
    }

    pub fn accepts(
        &mut self,
        tables: Tables,
        start: StateId,
        tokens: &[TerminalId],
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let heads = self.run(tables, start, tokens, budget)?;
        Ok(!self.shift(tables, &heads, TerminalId::END, budget)?.is_empty())
    }

    /// The heads after a token and any marks that follow it.
    pub fn read(
        &mut self,
        tables: Tables,
        heads: &[StackId],
        token: TerminalId,
        budget: &mut Budget,
    ) -> Result<Heads, Exhausted> {
        let heads = self.shift(tables, heads, token, budget)?;
        if token == TerminalId::END { Ok(heads) } else { self.with_marks(tables, heads, budget) }
    }

    fn with_marks(
        &mut self,
        tables: Tables,
        mut heads: Heads,
        budget: &mut Budget,
    ) -> Result<Heads, Exhausted> {
        let mut newest = heads.clone();
        while !newest.is_empty() {
            let mut next = Vec::new();
            for &mark in &tables.grammar.marks {
                next.extend(self.shift(tables, &newest, mark, budget)?);
            }
            next.retain(|stack| !heads.contains(stack));
            heads.extend(&next);
            newest = next;
        }
        Ok(sorted_set(heads))
    }

    fn shift(
        &mut self,
        tables: Tables,
        heads: &[StackId],
        token: TerminalId,
        budget: &mut Budget,
    ) -> Result<Heads, Exhausted> {
        let states = &tables.analysis.machine.states;
        let mut shifted = Vec::new();
        let mut pending = heads.to_vec();
        let mut seen = FxHashSet::default();
        while let Some(stack) = pending.pop() {
            budget.spend(8)?;
            let top = self.stacks[stack].1;
            for choice in tables.choices(top, token) {
                let Choice::Reduce(production) = choice else {
                    let target = states[top].shift(token).expect("the state shifts the token");
                    shifted.push(self.push(Some(stack), target));
                    continue;
                };
                let production = &tables.grammar.productions[production];
                let pop = |stack: StackId, _| self.stacks[stack].0.expect("the symbol is there");
                let base = production.rhs.iter().fold(stack, pop);
                let reduced =
                    self.push(Some(base), states[self.stacks[base].1].goto(production.lhs));
                if seen.insert(reduced) {
                    pending.push(reduced);
                }
            }
        }
        Ok(shifted)
    }
}
