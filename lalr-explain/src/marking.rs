//! The search for places where marks remove a conflict.
//!
//! A mark can only part two readings if it stands in one and not in the other, no later than the
//! point of decision. So the example says which spots to try first. Sets of marks are then grown
//! one mark at a time, always from the set that leaves the fewest faults. If the example's spots
//! are not enough, all others are tried in the same way.

use crate::tree;
use crate::vetting::{Clashes, Trial, Vetter};
use lalr_core::evidence::{Example, Reading};
use lalr_core::fix::Change;
use lalr_core::limits::{MAX_ADVISED_MARKS, MAX_MARK_TRIALS};
use lalr_core::{Budget, Choice, Exhausted, Grammar, ProductionId, SpotId, Symbol, sorted_set};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A spot in a reading, and the number of tokens before it.
type Occurrence = (usize, SpotId);

/// Where each spot stands in a reading, in the order of the text.
fn occurrences(grammar: &Grammar, reading: &Reading) -> Vec<Occurrence> {
    let mut edges = FxHashMap::<ProductionId, Vec<Vec<usize>>>::default();
    for (node, own) in reading.nodes.iter().zip(tree::edges(grammar, reading)) {
        edges.entry(node.production).or_default().push(own);
    }
    let mut found = Vec::new();
    for (id, spot) in grammar.source.spots.iter() {
        for (production, symbols) in &spot.uses {
            let nodes = edges.get(production).into_iter().flatten();
            found.extend(nodes.map(|edges| (edges[symbols.start], id)));
        }
    }
    lalr_core::sort_by_key(&mut found, |&occurrence| occurrence);
    found
}

/// The index of the reading that these marks choose: the one that has a mark first.
pub(crate) fn chosen_reading(
    grammar: &Grammar,
    example: &Example,
    changes: &[Change],
) -> Option<usize> {
    let [first, second] = example.readings.each_ref().map(|reading| {
        let mut marks = occurrences(grammar, reading);
        marks.retain(|mark| changes.contains(&Change::Mark(mark.1)));
        // No mark loses to any mark.
        marks.push((usize::MAX, SpotId(0)));
        marks
    });
    (first != second).then_some(usize::from(second < first))
}

/// The spots that part the example's readings. The best is where a user would put a mark: at the
/// start of the more particular alternative, which is taken to be the longer one.
fn parting_spots(grammar: &Grammar, example: &Example) -> Vec<SpotId> {
    let sides = example.readings.each_ref().map(|reading| {
        let mut early = occurrences(grammar, reading);
        early.retain(|occurrence| occurrence.0 <= reading.point);
        early
    });
    let mut ranked = Vec::new();
    for (side, reading) in example.readings.iter().enumerate() {
        for &(position, id) in sides[side].iter().filter(|own| !sides[1 - side].contains(own)) {
            let spot = &grammar.source.spots[id];
            let node_of = |production| {
                let covers = |node: &&lalr_core::evidence::TreeNode| {
                    node.tokens.start <= position && position <= node.tokens.end
                };
                reading.nodes.iter().filter(covers).find(|node| node.production == production)
            };
            let Some((node, at)) = spot.uses.iter().find_map(|(p, at)| Some((node_of(*p)?, at)))
            else {
                continue;
            };
            let production = &grammar.productions[node.production];
            if production.rhs.first() == Some(&Symbol::Nonterminal(production.lhs)) && at.start == 0
            {
                continue;
            }
            let is_open = node.tokens.end > reading.point;
            let begins_with_token =
                matches!(production.rhs.get(at.start), Some(Symbol::Terminal(_)));
            let rank = (
                Reverse(is_open),
                Reverse(begins_with_token && position < reading.point),
                // By custom, the reading that goes on beats the one that ends.
                Reverse(position == reading.point && reading.choice == Choice::Shift),
                Reverse(spot.is_first),
                Reverse(production.rhs.len()),
                position,
                // Of the spots of inlined rules at one place, the innermost is the most particular.
                spot.uses.len(),
            );
            ranked.push((rank, id));
        }
    }
    lalr_core::sort_by_key(&mut ranked, |&entry| entry);
    let mut seen = FxHashSet::default();
    ranked.into_iter().map(|entry| entry.1).filter(|&id| seen.insert(id)).collect()
}

/// Marks that remove all of `wanted_gone`, or else at least `shown`, and keep every sentence.
pub(crate) fn search(
    vetter: &Vetter,
    example: Option<&Example>,
    wanted_gone: &Clashes,
    shown: &Clashes,
    budget: &mut Budget,
) -> Option<Trial> {
    let grammar = vetter.tables.grammar;
    let spots = &grammar.source.spots;
    let likely = example.map(|example| parting_spots(grammar, example)).unwrap_or_default();
    let others = spots.ids().filter(|id| !spots[*id].uses.is_empty() && !likely.contains(id));
    let all: Vec<_> = likely.iter().copied().chain(others).collect();
    let mut search =
        Search { vetter, wanted_gone, shown, faults: FxHashMap::default(), partial: None };
    let whole = [(&likely, MAX_MARK_TRIALS / 6), (&all, MAX_MARK_TRIALS)]
        .into_iter()
        .find_map(|(spots, trials)| search.among(spots, trials, budget).ok()?);
    match whole {
        Some(trial) => {
            let trial = search.pruned(trial, budget);
            Some(budget.lend(budget.left() / 3, |part| search.widest(trial, &likely, part)))
        }
        None => search.partial.map(|partial| partial.1),
    }
}

struct Search<'s, 'a> {
    vetter: &'s Vetter<'a>,
    wanted_gone: &'s Clashes,
    shown: &'s Clashes,
    /// How many faults each set of marks that was tried leaves, unless it is in error.
    faults: FxHashMap<Vec<SpotId>, Option<usize>>,
    /// The best set so far that mends the conflict which is shown, and its faults.
    partial: Option<(usize, Trial)>,
}

impl Search<'_, '_> {
    /// Gives up when `trials` sets have been tried in all.
    fn among(
        &mut self,
        spots: &[SpotId],
        trials: usize,
        budget: &mut Budget,
    ) -> Result<Option<Trial>, Exhausted> {
        let mut queue = BinaryHeap::from([Reverse((0, 0, Vec::<SpotId>::new()))]);
        let mut queued = FxHashSet::default();
        while let Some(Reverse((_, _, marks))) = queue.pop() {
            for &spot in spots.iter().filter(|spot| !marks.contains(spot)) {
                let more = sorted_set(marks.iter().copied().chain([spot]));
                if !self.faults.contains_key(&more) {
                    if self.faults.len() >= trials {
                        return Ok(None);
                    }
                    if let Some(whole) = self.attempt(&more, budget)? {
                        return Ok(Some(whole));
                    }
                }
                if let Some(faults) = self.faults[&more]
                    && more.len() < MAX_ADVISED_MARKS
                    && queued.insert(more.clone())
                {
                    queue.push(Reverse((faults + more.len(), queued.len(), more)));
                }
            }
        }
        Ok(None)
    }

    /// The trial of these marks, if they leave no fault.
    fn attempt(
        &mut self,
        marks: &[SpotId],
        budget: &mut Budget,
    ) -> Result<Option<Trial>, Exhausted> {
        let vetter = self.vetter;
        let trial = vetter.attempt(marks.iter().copied().map(Change::Mark).collect(), budget)?;
        let faults = trial.as_ref().map(|trial| vetter.faults(trial, self.wanted_gone));
        self.faults.insert(marks.to_vec(), faults.as_ref().map(Clashes::len));
        let Some((trial, faults)) = trial.zip(faults) else { return Ok(None) };
        let is_progress = faults.is_subset(self.wanted_gone) && faults.is_disjoint(self.shown);
        let is_best = self.partial.as_ref().is_none_or(|best| faults.len() < best.0);
        // The proof is cheap, and a trial without it would be wasted, so it may overdraw.
        let proof = &mut Budget::new(budget.left().max(lalr_core::limits::FIRST_SEARCH_STEPS));
        let is_useful = is_progress && is_best && vetter.is_harmless(&trial, proof);
        budget.charge(proof.spent());
        if is_useful && faults.is_empty() {
            return Ok(Some(trial));
        }
        if is_useful {
            self.partial = Some((faults.len(), trial));
        }
        Ok(None)
    }

    /// One of the first likely marks in place of `best`, if it mends more of the other conflicts
    /// too. They then have one cause, and `best` would have become needless.
    fn widest(&mut self, mut best: Trial, likely: &[SpotId], budget: &mut Budget) -> Trial {
        const MOST: usize = 8;
        for &spot in likely.iter().take(MOST) {
            if !best.left.is_empty()
                && !self.faults.contains_key(&vec![spot])
                && let Ok(Some(other)) = self.attempt(&[spot], budget)
                && other.left.len() < best.left.len()
            {
                best = other;
            }
        }
        best
    }

    /// Leaves out the marks that later ones have made needless.
    fn pruned(&mut self, mut trial: Trial, budget: &mut Budget) -> Trial {
        for needless in trial.changes.clone() {
            let kept = trial.changes.iter().filter_map(|change| match change {
                Change::Mark(spot) if *change != needless => Some(*spot),
                _ => None,
            });
            let kept: Vec<_> = kept.collect();
            if !kept.is_empty()
                && !self.faults.contains_key(&kept)
                && let Ok(Some(smaller)) = self.attempt(&kept, budget)
            {
                trial = smaller;
            }
        }
        trial
    }
}
