//! The forward pass: a copy of a state for each group of contexts that agree on its annotations.

use super::Outcome;
use super::annotate::{Annotated, Fact};
use crate::limits::MAX_STATES;
use crate::{Budget, Exhausted, Id, IdVec, Machine, StateId, sorted_set};
use std::collections::VecDeque;

crate::ids! { CopyId; }

struct StateCopy {
    original: StateId,
    /// The relevant facts that are true in some context of this copy, sorted.
    facts: Vec<Fact>,
    /// In the order of the original's transitions. Empty until they are first followed.
    successors: Vec<CopyId>,
    queued: bool,
}

struct Rebuilder<'a> {
    annotated: Annotated<'a>,
    copies: IdVec<CopyId, StateCopy>,
    copies_of: IdVec<StateId, Vec<CopyId>>,
    queue: VecDeque<CopyId>,
}

pub(super) fn rebuild(annotated: Annotated<'_>, budget: &mut Budget) -> Result<Machine, Exhausted> {
    let Annotated { grammar, machine, .. } = annotated;
    let mut this = Rebuilder {
        annotated,
        copies: IdVec::default(),
        copies_of: IdVec::filled(Vec::new(), machine.states.len()),
        queue: VecDeque::new(),
    };
    let starts: Vec<_> =
        Machine::starts(grammar).map(|s| this.admit(s, Vec::new(), None)).collect();
    while let Some(id) = this.queue.pop_front() {
        if this.copies.len() > MAX_STATES {
            return Err(Exhausted);
        }
        this.copies[id].queued = false;
        let transitions = machine.states[this.copies[id].original].transitions();
        let mut successors = Vec::new();
        for (transition, (_, target)) in transitions.enumerate() {
            let facts = this.facts_passed(id, target);
            let so_far = this.copies[id].successors.get(transition).copied();
            successors.push(this.admit(target, facts, so_far));
            this.annotated.pay(budget)?;
        }
        this.copies[id].successors = successors;
    }
    Ok(this.into_machine(starts))
}

impl Rebuilder<'_> {
    fn facts_passed(&mut self, from: CopyId, to: StateId) -> Vec<Fact> {
        let StateCopy { original, facts, .. } = &self.copies[from];
        let mut passed = self.annotated.relevant[to].clone();
        passed.retain(|&(item, word)| {
            self.annotated.follows_item(*original, item.retreated(), word).holds(facts)
        });
        passed
    }

    /// The copy of `original` for a context with these facts: `so_far` if that still fits.
    fn admit(&mut self, original: StateId, facts: Vec<Fact>, so_far: Option<CopyId>) -> CopyId {
        let mut candidates = so_far.iter().chain(&self.copies_of[original]).copied();
        let mut steps = 1;
        let fitting = candidates.find_map(|id| {
            let theirs = &self.copies[id].facts;
            let united = sorted_set(theirs.iter().chain(&facts).copied());
            steps += 1 + 2 * united.len();
            self.compatible(original, [theirs, &facts], &united, &mut steps).then_some((id, united))
        });
        self.annotated.steps += steps;
        let Some((id, united)) = fitting else {
            let id = self.copies.push(StateCopy {
                original,
                facts,
                successors: Vec::new(),
                queued: true,
            });
            self.copies_of[original].push(id);
            self.queue.push_back(id);
            return id;
        };
        let copy = &mut self.copies[id];
        if united.len() > copy.facts.len() {
            copy.facts = united;
            if !std::mem::replace(&mut copy.queued, true) {
                self.queue.push_back(id);
            }
        }
        id
    }

    /// Whether merging leaves each side its own winner, and makes no conflict that neither had.
    fn compatible(
        &self,
        state: StateId,
        sides: [&[Fact]; 2],
        united: &[Fact],
        steps: &mut usize,
    ) -> bool {
        let Annotated { grammar, inadequacies, annotations, .. } = &self.annotated;
        sides[0] == sides[1]
            || annotations[state].iter().all(|annotation| {
                *steps += annotation.conditions.iter().map(|c| 2 + c.facts().len()).sum::<usize>();
                let outcome = |facts: &[Fact]| {
                    let present = |choice: usize| annotation.conditions[choice].holds(facts);
                    inadequacies[annotation.inadequacy].outcome(grammar, present)
                };
                let merged = outcome(united);
                let sides = sides.map(outcome);
                sides.contains(&merged)
                    && sides.iter().all(|&side| match (side, merged) {
                        (Outcome::Acts { winner: a, .. }, Outcome::Acts { winner: b, .. }) => {
                            a == b
                        }
                        _ => true,
                    })
            })
    }

    /// Numbers the copies breadth first, which drops those that lost all their predecessors.
    fn into_machine(self, mut order: Vec<CopyId>) -> Machine {
        let mut numbers = IdVec::<CopyId, Option<StateId>>::filled(None, self.copies.len());
        for (number, &start) in order.iter().enumerate() {
            numbers[start] = Some(StateId::new(number));
        }
        let mut states = IdVec::default();
        while let Some(&id) = order.get(states.len()) {
            let copy = &self.copies[id];
            let mut state = self.annotated.machine.states[copy.original].clone();
            let shifts = state.shifts.iter_mut().map(|shift| &mut shift.1);
            let targets = shifts.chain(state.gotos.iter_mut().map(|goto| &mut goto.1));
            for (target, &successor) in targets.zip(&copy.successors) {
                *target = *numbers[successor].get_or_insert_with(|| {
                    order.push(successor);
                    StateId::new(order.len() - 1)
                });
            }
            states.push(state);
        }
        Machine::linked(states)
    }
}
