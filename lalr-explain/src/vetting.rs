//! Tries a change: which conflicts it leaves, and which sentences it loses.

use crate::examples::Examples;
use crate::proof::{Removal, doubtful_removals};
use crate::recogniser::Tables;
use crate::{change, lost};
use bit_set::BitSet;
use lalr_core::fix::{Change, Loss};
use lalr_core::limits::LOST_SENTENCE_STEPS;
use lalr_core::{AlternativeId, Analysis, Budget, Choice, Conflict, Contest, Exhausted, Grammar};
use lalr_core::{Power, TerminalId, marks, precedence};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

/// Two alternatives that compete on a token, where `None` stands for the shift. Unlike a conflict,
/// it can be recognised in the machine of a changed grammar.
pub(crate) type Clash = ([Option<AlternativeId>; 2], TerminalId);
pub(crate) type Clashes = FxHashSet<Clash>;

fn clashes_among(grammar: &Grammar, token: TerminalId, choices: &[Choice]) -> Vec<Clash> {
    let origin = |choice| match choice {
        Choice::Shift => None,
        Choice::Reduce(production) => Some(grammar.productions[production].origin),
    };
    // Of very many choices, the first few stand for the rest.
    const MOST: usize = 8;
    let mut clashes = Vec::new();
    for (index, &first) in choices.iter().enumerate().take(MOST) {
        for &second in &choices[index + 1..] {
            let [a, b] = [first, second].map(origin);
            clashes.push(([a.min(b), a.max(b)], token));
        }
    }
    clashes
}

pub(crate) fn clashes<'c>(
    grammar: &Grammar,
    conflicts: impl IntoIterator<Item = &'c Conflict>,
) -> Clashes {
    conflicts.into_iter().flat_map(|c| clashes_among(grammar, c.token, &c.choices)).collect()
}

/// A changed grammar.
pub(crate) struct Trial {
    pub changes: Vec<Change>,
    pub grammar: Grammar,
    /// Missing if the changes leave the machine as it is.
    analysis: Option<Analysis>,
    /// The clashes of its conflicts.
    pub left: Clashes,
}

/// Tries changes to one grammar. What the budget cannot pay for is not advised.
pub(crate) struct Vetter<'a> {
    pub tables: Tables<'a>,
    power: Power,
    present: Clashes,
    /// The productions that the parser has a use for, with the precedence that the grammar has.
    usable: OnceCell<BitSet>,
    /// The keys of the choices that the grammar's own precedence takes away at some risk.
    at_risk: OnceCell<FxHashSet<(AlternativeId, TerminalId, bool)>>,
}

impl<'a> Vetter<'a> {
    pub fn new(tables: Tables<'a>, power: Power) -> Self {
        let present = clashes(tables.grammar, &tables.analysis.decisions.conflicts);
        Self { tables, power, present, usable: OnceCell::new(), at_risk: OnceCell::new() }
    }

    /// `None` if the changed grammar has another fault than conflicts.
    pub fn attempt(
        &self,
        changes: Vec<Change>,
        budget: &mut Budget,
    ) -> Result<Option<Trial>, Exhausted> {
        let Tables { grammar, analysis } = self.tables;
        budget.spend(50 + 4 * grammar.items.len())?;
        let Some((grammar, power)) = change::apply(&changes, grammar, self.power) else {
            return Ok(None);
        };
        if change::keep_machine(&changes) {
            let mut left = Clashes::default();
            for Conflict { token, choices, .. } in &analysis.decisions.conflicts {
                budget.spend(4 * choices.len())?;
                let remaining = precedence::apply(&grammar, *token, choices).choices;
                left.extend(clashes_among(&grammar, *token, &remaining));
            }
            return Ok(Some(Trial { changes, grammar, analysis: None, left }));
        }
        if !marks::report_repeating(&grammar).is_empty() {
            return Ok(None);
        }
        let analyse = |part: &mut Budget| Analysis::within(&grammar, power, part);
        let analysis = budget.lend(budget.left(), analyse).map_err(|_| Exhausted)?;
        if analysis.is_unsplit() {
            return Err(Exhausted);
        }
        budget.charge(6 * analysis.decisions.conflicts.len());
        let left = clashes(&grammar, &analysis.decisions.conflicts);
        Ok(Some(Trial { changes, grammar, analysis: Some(analysis), left }))
    }

    pub fn tables_of<'t>(&self, trial: &'t Trial) -> Tables<'t>
    where
        'a: 't,
    {
        let analysis = trial.analysis.as_ref().unwrap_or(self.tables.analysis);
        Tables { grammar: &trial.grammar, analysis }
    }

    /// The clashes of a trial that are among `wanted_gone`, or are new.
    pub fn faults(&self, trial: &Trial, wanted_gone: &Clashes) -> Clashes {
        let is_new = |clash: &Clash| match clash.1.0 as usize >= self.tables.grammar.terminals.len()
        {
            // Another cause's conflict may have moved from a token to the new mark before it.
            true => !self.present.difference(wanted_gone).any(|other| other.0 == clash.0),
            false => !self.present.contains(clash),
        };
        trial.left.iter().filter(|c| wanted_gone.contains(c) || is_new(c)).copied().collect()
    }

    /// The trial of changes that remove `wanted_gone` and bring no new conflict.
    pub fn cure(
        &self,
        changes: Vec<Change>,
        wanted_gone: &Clashes,
        budget: &mut Budget,
    ) -> Option<Trial> {
        let attempt = |part: &mut Budget| self.attempt(changes, part);
        let trial = budget.lend(budget.left() / 2, attempt).ok()??;
        self.faults(&trial, wanted_gone).is_empty().then_some(trial)
    }

    /// Whether new precedence leaves a use for every production that has one now.
    pub fn keeps_productions(&self, trial: &Trial, budget: &mut Budget) -> bool {
        let Tables { grammar, analysis } = self.tables;
        if trial.analysis.is_some() {
            return true;
        }
        if budget.spend(analysis.machine.size() / 4 + analysis.decisions.contest_steps()).is_err() {
            return false;
        }
        let usable = |grammar: &Grammar| {
            let is_left = |contest: &Contest, choice| {
                precedence::apply(grammar, contest.token, &contest.choices)
                    .choices
                    .contains(&choice)
            };
            analysis.usable_productions(grammar, &is_left)
        };
        self.usable.get_or_init(|| usable(grammar)).is_subset(&usable(&trial.grammar))
    }

    /// The choices that the trial takes away without proof that this is harmless. Those that the
    /// user's own precedence takes away already are not the trial's doing.
    fn new_doubts(&self, trial: &Trial, budget: &mut Budget) -> Result<Vec<Removal>, Exhausted> {
        let mut doubts = doubtful_removals(self.tables_of(trial), |_| true, budget)?;
        if !doubts.is_empty() && self.at_risk.get().is_none() {
            let own = doubtful_removals(self.tables, |_| true, budget)?;
            self.at_risk.get_or_init(|| own.iter().map(Removal::key).collect());
        }
        doubts.retain(|doubt| self.at_risk.get().is_none_or(|own| !own.contains(&doubt.key())));
        Ok(doubts)
    }

    /// Whether the trial is proved to keep every sentence.
    pub fn is_harmless(&self, trial: &Trial, budget: &mut Budget) -> bool {
        self.new_doubts(trial, budget).is_ok_and(|doubts| doubts.is_empty())
    }

    pub fn loss(&self, trial: &Trial, examples: &mut Examples, budget: &mut Budget) -> Loss {
        match self.new_doubts(trial, budget) {
            Ok(doubts) => loss_by(&doubts, self.tables, self.tables_of(trial), examples, budget),
            Err(Exhausted) => Loss::Unknown,
        }
    }
}

/// What is lost by the `doubts`, which `old` allows and `new` does not.
pub(crate) fn loss_by(
    doubts: &[Removal],
    old: Tables,
    new: Tables,
    examples: &mut Examples,
    budget: &mut Budget,
) -> Loss {
    if doubts.is_empty() {
        return Loss::Nothing;
    }
    let search = |part: &mut Budget| lost::sentence(old, new, doubts, examples, part);
    match budget.lend(LOST_SENTENCE_STEPS.min(budget.left() / 2), search) {
        Some(tokens) => {
            Loss::Sentence(tokens.iter().map(|&t| old.grammar.terminals[t].word.clone()).collect())
        }
        None => Loss::Unknown,
    }
}
