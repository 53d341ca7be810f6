//! Tries other options, so that only advice that works is given.
//!
//! Every trial is paid from the budget that its caller passes, which is the one for all of the
//! grammar's explanations. A trial that runs out says so, and is never taken for a "no".

use lalr_core::forest::{Forest, Growth, Reach};
use lalr_core::limits::MAX_LOOKAHEAD;
use lalr_core::{
    Analysis, Budget, Conflict, DoneSet, Exhausted, Grammar, Power, StateId, TerminalId,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// One trial may take this part of the steps that are left, so that a hopeless one leaves some.
const SHARE: usize = 3;

/// The analysis of the grammar under other options.
fn analyse(grammar: &Grammar, power: Power, budget: &mut Budget) -> Result<Analysis, Exhausted> {
    let trial = budget.lend(budget.left() / SHARE, |part| Analysis::within(grammar, power, part));
    trial.ok().filter(|trial| !trial.is_unsplit()).ok_or(Exhausted)
}

/// A conflict's identity across the machines of one grammar: its LR(0) state and its token.
type Site = (StateId, TerminalId);

fn site(analysis: &Analysis, conflict: &Conflict) -> Site {
    (analysis.machine.states[conflict.state].core, conflict.token)
}

/// The conflicts that are left under some options.
#[derive(Default)]
struct Left {
    certain: FxHashSet<Site>,
    unknown: FxHashSet<Site>,
}

/// Trials of stronger options on one grammar. What they find serves all of its conflicts.
pub(crate) struct OptionTrials<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    power: Power,
    lookahead: DoneSet<'a>,
    forest: Forest,
    /// By the depth of lookahead.
    with_splitting: FxHashMap<usize, Result<Left, Exhausted>>,
}

impl<'a> OptionTrials<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, power: Power) -> Self {
        Self {
            grammar,
            analysis,
            power,
            lookahead: DoneSet::new(grammar, &analysis.machine),
            forest: Forest::default(),
            with_splitting: FxHashMap::default(),
        }
    }

    /// The weakest options that settle a conflict: splitting if that is enough, else lookahead,
    /// else both. `None` if it is certain that none do.
    pub fn weakest_for(
        &mut self,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> Result<Option<Power>, Exhausted> {
        let Power { lookahead, split } = self.power;
        let with_split = |lookahead| Power { lookahead, split: true };
        if !split {
            let by_splitting = self.settles(with_split(lookahead), conflict, budget);
            if by_splitting == Ok(true) {
                return Ok(Some(with_split(lookahead)));
            }
            if let Ok(Some(lookahead)) = self.depth_for(conflict, MAX_LOOKAHEAD, budget) {
                return Ok(Some(Power { lookahead, split }));
            }
            // Both together take more steps than splitting alone.
            by_splitting?;
        }
        if lookahead == MAX_LOOKAHEAD {
            return Ok(None);
        }
        // Most conflicts need one more token or are hopeless, so the depths between are tried last.
        let next = lookahead + 1;
        if self.settles(with_split(next), conflict, budget)? {
            return Ok(Some(with_split(next)));
        }
        if !self.settles(with_split(MAX_LOOKAHEAD), conflict, budget)? {
            return Ok(None);
        }
        let mut between = (next + 1..MAX_LOOKAHEAD).map(with_split);
        let least = between.find(|&power| self.settles(power, conflict, budget) == Ok(true));
        Ok(least.or(Some(with_split(MAX_LOOKAHEAD))))
    }

    pub fn settles(
        &mut self,
        power: Power,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        if !power.split {
            return Ok(self.depth_for(conflict, power.lookahead, budget)?.is_some());
        }
        let left = self.with_splitting.entry(power.lookahead).or_insert_with(|| {
            let trial = analyse(self.grammar, power, budget)?;
            let mut left = Left::default();
            for conflict in &trial.decisions.conflicts {
                match trial.is_certain(conflict) {
                    true => left.certain.insert(site(&trial, conflict)),
                    false => left.unknown.insert(site(&trial, conflict)),
                };
            }
            Ok(left)
        });
        let left = left.as_ref().map_err(|_| Exhausted)?;
        let site = site(self.analysis, conflict);
        if left.certain.contains(&site) {
            Ok(false)
        } else if left.unknown.contains(&site) {
            Err(Exhausted)
        } else {
            Ok(true)
        }
    }

    /// The fewest tokens, up to `most`, that settle a conflict. Lookahead alone does not change the
    /// machine, so only this conflict's tree has to be grown.
    fn depth_for(
        &mut self,
        conflict: &Conflict,
        most: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Exhausted> {
        if self.analysis.decisions.is_forbidden(conflict) {
            return Ok(None);
        }
        let reach = Reach { tokens: most, witnesses: 1 };
        let growth = budget.lend(budget.left() / SHARE, |part| {
            self.forest.grow(self.grammar, &mut self.lookahead, conflict.root(), reach, part)
        })?;
        Ok(match growth {
            Growth::Settled(tree) => Some(1 + self.forest.height(tree)),
            Growth::Collides(_) => None,
        })
    }
}
