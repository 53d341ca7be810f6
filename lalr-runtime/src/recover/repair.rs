//! The cheapest edit of the input that lets the parser go on.
//!
//! This is CPCT+ (Diekmann and Tratt, *Don't Panic! Better, Fewer, Syntax Errors for LR Parsers*,
//! ECOOP 2020). Inserting or deleting a token costs 1 and keeping one nothing. An edit succeeds when
//! the parser accepts, or takes three tokens of the input in a row. Of the cheapest that succeed,
//! the one after which the parser gets furthest is chosen.
//!
//! We depart from the paper in four ways. The search is bounded in steps, not in time. Edits that
//! reach the same configuration are not merged, but the first is kept, as we need only one.
//! Invalid text, which no edit can keep, is deleted for free, and marks are inserted for free. And
//! the input is not a list of tokens: each configuration reads on from its own position.
//!
//! And we add two things. The cheapest edit may only put off the trouble, as when it deletes the
//! `then` of a lost `if` and leaves its `end`. So if another error follows, a *second look* tries
//! dearer edits, and takes one that gets well past that error. And if nothing is found at the end of
//! the input, [`closing`] has a quicker way.

mod closing;

use crate::lookout::Head;
use crate::probe::{Probe, Prober, Rest};
use crate::source::{Cursor, Found, Gaps, Position, Token};
use crate::tables::{END, Kind};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

const KEPT_FOR_SUCCESS: usize = 3;
/// How many tokens ahead the candidates are compared.
const HORIZON: usize = 20_000;
/// Or this many, once the steps have run out.
const NEAR_HORIZON: usize = 250;
/// A second look tries so many more changes, and wants to get so many tokens further.
const DEARER_BY: usize = 4;
const FURTHER_BY: usize = 50;
/// Its changes come before so many tokens are behind, or it could delete a second mistake's cause.
const SECOND_LOOK_WIDTH: usize = 3;
/// It may take this many steps. Each one that is in vain halves that for the next.
const STEPS_PER_SECOND_LOOK: usize = 100_000;
const LEAST_STEPS_PER_SECOND_LOOK: usize = 200;
/// An error this many changes from the end of the input is closed along with all that is open.
const CHANGES_BEFORE_CLOSING: usize = 1;
/// No repair has more insertions and deletions.
const MOST_CHANGES: usize = 250;
/// A step tries one token in one configuration, and stores at most one new one.
const STEPS_PER_ERROR: usize = 200_000;
/// A token that takes many reductions, or much text, counts as several steps.
const MOVES_PER_STEP: usize = 16;
const BYTES_PER_STEP: usize = 16;
/// Over a whole input, the steps are bounded by this allowance and what its tokens earn.
const STEPS_AT_FIRST: usize = 2_000_000;
const STEPS_PER_TOKEN: usize = 500;

#[derive(Clone, Copy)]
pub(super) enum Edit {
    /// `at` is the end of the token before.
    Insert {
        kind: Kind,
        at: usize,
    },
    Delete(Token),
    Keep(Token),
    Mark(Kind),
}

/// How to go on: by this reading, then these edits, and then with the input from this position.
pub(super) struct Mend {
    pub reading: Head,
    pub edits: Vec<Edit>,
    pub position: Position,
}

/// An index of [`Search::positions`], which keeps configurations small.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PositionId(u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    position: PositionId,
    /// How many tokens of the input were kept since the last change.
    kept: u8,
    probe: Probe,
}

/// A configuration, and how it was reached.
#[derive(Clone, Copy)]
struct Attempt {
    at: Configuration,
    /// How many tokens of the input are behind.
    passed: usize,
    trail: Trail,
}

/// A sequence of edits, by its last.
#[derive(Clone, Copy)]
enum Trail {
    /// No edit yet, in the reading of this number.
    Start(usize),
    /// An index of [`Search::edits`].
    Edit(usize),
}

/// An edit, what came before it, and the position after it.
struct TrailStep {
    before: Trail,
    edit: Edit,
    position: PositionId,
}

/// How far the parser gets after an edit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// To this offset of a position, with so many tokens of the input behind, and one of this kind next.
    Stuck {
        offset: usize,
        passed: usize,
        next: Kind,
    },
    Horizon,
}

/// What a probe does with a token.
enum Fed {
    Viable(Probe),
    Accepted,
    Rejected,
}

pub(super) struct Repairer {
    spent: usize,
    second_look_steps: usize,
}

struct Search<'a, 'p> {
    prober: &'a mut Prober<'p>,
    cursor: &'a mut dyn Cursor,
    /// Each position, with its token if that does not depend on the parser.
    positions: Vec<(Position, Option<Found>)>,
    position_ids: BTreeMap<Position, PositionId>,
    edits: Vec<TrailStep>,
    seen: BTreeSet<Configuration>,
    /// The attempts of the present cost that have not succeeded.
    level: Vec<Attempt>,
    steps: usize,
    limit: usize,
    best: Option<(Reach, Trail)>,
    /// How many tokens an edit must get past to count.
    least_passed: usize,
    /// Changes must come before so many. A second look is not to hide a second mistake by mending it.
    change_limit: usize,
    /// Some of the configurations that candidates have come by. One that meets another is no better.
    trodden: BTreeSet<Configuration>,
}

impl Repairer {
    #[inline]
    pub fn new() -> Self {
        Self { spent: 0, second_look_steps: STEPS_PER_SECOND_LOOK }
    }

    /// The edits up to the last change. Each of `readings` rejects its next token, and `viable`
    /// tokens have been read so far.
    pub fn search(
        &mut self,
        prober: &mut Prober,
        cursor: &mut dyn Cursor,
        readings: &[Head],
        viable: usize,
    ) -> Option<Mend> {
        let insertable = prober.tables.insertable?;
        let earned = STEPS_AT_FIRST.saturating_add(viable.saturating_mul(STEPS_PER_TOKEN));
        let mut search = Search {
            prober,
            cursor,
            positions: Vec::new(),
            position_ids: BTreeMap::new(),
            edits: Vec::new(),
            seen: BTreeSet::new(),
            level: Vec::new(),
            steps: 0,
            limit: STEPS_PER_ERROR.min(earned.saturating_sub(self.spent)),
            best: None,
            least_passed: 0,
            change_limit: usize::MAX,
            trodden: BTreeSet::new(),
        };
        for (number, reading) in readings.iter().enumerate() {
            let position = search.position_id(reading.position);
            let at = Configuration { position, kept: 0, probe: reading.probe };
            search.arrive(Attempt { at, passed: 0, trail: Trail::Start(number) });
        }
        let mut at_end = None;
        for cost in 0..MOST_CHANGES {
            if search.best.is_some() || search.level.is_empty() {
                break;
            }
            if cost <= CHANGES_BEFORE_CLOSING {
                at_end = at_end.or_else(|| search.first_at_end());
            }
            search.raise_cost(insertable);
        }
        let is_rich = earned.saturating_sub(self.spent) > STEPS_AT_FIRST / 2;
        // With a contextual lexer, an inserted quote could make mere text of any second mistake.
        let tables = search.prober.tables;
        let may_be_caused = |next| tables.contexts.is_none() || tables.wording.is_closer(next);
        match (search.best, at_end) {
            (Some((Reach::Stuck { passed, next, .. }, _)), _) if is_rich && may_be_caused(next) => {
                let steps = self.second_look_steps;
                self.second_look_steps = match search.look_again(passed, steps, insertable) {
                    true => STEPS_PER_SECOND_LOOK,
                    false => (steps / 2).max(LEAST_STEPS_PER_SECOND_LOOK),
                };
            }
            (None, Some(attempt)) => search.close_all(attempt, insertable),
            _ => {}
        }
        self.spent += search.steps;
        search.mend(readings)
    }
}

impl Search<'_, '_> {
    /// Goes from the attempts of one cost to those of the next.
    fn raise_cost(&mut self, insertable: &[(Kind, &'static str)]) {
        for attempt in core::mem::take(&mut self.level) {
            if self.steps < self.limit && !self.is_settled() {
                self.change(attempt, insertable);
            }
        }
    }

    fn is_settled(&self) -> bool {
        matches!(self.best, Some((Reach::Horizon, _)))
    }

    /// Returns whether a dearer edit gets well past the best so far, which has `passed` some tokens.
    fn look_again(
        &mut self,
        passed: usize,
        steps: usize,
        insertable: &[(Kind, &'static str)],
    ) -> bool {
        let cheapest = self.best.map(|best| best.0);
        self.limit = self.steps + steps;
        self.change_limit = passed.min(SECOND_LOOK_WIDTH);
        self.least_passed = passed + FURTHER_BY;
        for _ in 0..DEARER_BY {
            self.raise_cost(insertable);
            if let Some((Reach::Stuck { passed, .. }, _)) = self.best {
                self.least_passed = passed + FURTHER_BY;
            }
        }
        self.best.map(|best| best.0) > cheapest
    }

    fn first_at_end(&mut self) -> Option<Attempt> {
        self.level.clone().into_iter().find(|attempt| self.read(attempt.at).token.kind == END)
    }

    fn mend(&self, readings: &[Head]) -> Option<Mend> {
        let mut trail = self.best?.1;
        let mut links = Vec::new();
        let reading = loop {
            match trail {
                Trail::Start(number) => break readings[number],
                Trail::Edit(index) => {
                    links.push(&self.edits[index]);
                    trail = self.edits[index].before;
                }
            }
        };
        let is_change =
            |link: &&TrailStep| matches!(link.edit, Edit::Insert { .. } | Edit::Delete(_));
        let last_change = links.iter().position(is_change)?;
        Some(Mend {
            reading,
            edits: links[last_change..].iter().rev().map(|link| link.edit).collect(),
            position: self.position(links[last_change].position),
        })
    }

    fn position(&self, id: PositionId) -> Position {
        self.positions[id.0 as usize].0
    }

    fn position_id(&mut self, position: Position) -> PositionId {
        *self.position_ids.entry(position).or_insert_with(|| {
            self.positions.push((position, None));
            PositionId(self.positions.len() as u32 - 1)
        })
    }

    /// The attempt after one more edit, which leads to `position`.
    fn edited(&mut self, from: Attempt, edit: Edit, position: Position, probe: Probe) -> Attempt {
        let position = self.position_id(position);
        self.edits.push(TrailStep { before: from.trail, edit, position });
        let kept = match edit {
            Edit::Keep(_) => from.at.kept.saturating_add(1),
            Edit::Mark(_) => from.at.kept,
            Edit::Insert { .. } | Edit::Delete(_) => 0,
        };
        Attempt {
            at: Configuration { position, kept, probe },
            passed: from.passed + usize::from(matches!(edit, Edit::Keep(_) | Edit::Delete(_))),
            trail: Trail::Edit(self.edits.len() - 1),
        }
    }

    fn deleted(&mut self, from: Attempt, found: Found) -> Attempt {
        let position = self.cursor.after_deleting(self.position(from.at.position), &found);
        self.edited(from, Edit::Delete(found.token), position, from.at.probe)
    }

    /// The next token of a configuration. It is stray if it may not stand after what was skipped.
    fn read(&mut self, at: Configuration) -> Found {
        let (position, known) = self.positions[at.position.0 as usize];
        if let Some(found) = known {
            return found;
        }
        let moves = self.prober.memory.steps;
        let mut candidates = |kind| self.prober.gap(at.probe, kind);
        let mut found = self.cursor.read(position, &mut candidates).expect("the source pulls");
        if found.gaps != Gaps::ALL {
            found.is_stray |=
                !candidates(found.token.kind).is_some_and(|gap| found.gaps.contains(gap));
        }
        if self.prober.tables.contexts.is_none() {
            self.positions[at.position.0 as usize].1 = Some(found);
        } else {
            self.steps += 1 + (self.prober.memory.steps - moves) / MOVES_PER_STEP;
            self.steps += found.after.offset.saturating_sub(position.offset) / BYTES_PER_STEP;
        }
        found
    }

    fn feed(&mut self, mut probe: Probe, kind: Kind) -> Fed {
        let moves = self.prober.memory.steps;
        probe.waiting.push(kind);
        let fed = match self.prober.advance(&mut probe) {
            Rest::Accepted => Fed::Accepted,
            _ if self.prober.depth(&probe) > self.prober.tables.max_depth => Fed::Rejected,
            Rest::Ready => Fed::Viable(probe),
            Rest::Undecided(_) if self.prober.is_viable(probe) => Fed::Viable(probe),
            Rest::Undecided(_) | Rest::Rejected | Rest::AtUnion(_) => Fed::Rejected,
        };
        self.steps += 1 + (self.prober.memory.steps - moves) / MOVES_PER_STEP;
        fed
    }

    /// Tries every change that costs 1.
    fn change(&mut self, from: Attempt, insertable: &[(Kind, &'static str)]) {
        let found = self.read(from.at);
        if found.token.kind != END {
            let shortened = self.cursor.shortened(found);
            if shortened.after != found.after {
                let next = self.deleted(from, shortened);
                self.arrive(next);
            }
            let next = self.deleted(from, found);
            self.arrive(next);
        }
        for &(kind, _) in insertable {
            if let Some(next) = self.inserted(from, kind) {
                self.arrive(next);
            }
        }
    }

    fn inserted(&mut self, from: Attempt, kind: Kind) -> Option<Attempt> {
        let Fed::Viable(probe) = self.feed(from.at.probe, kind) else { return None };
        if self.is_only_a_name(from.at.probe, kind) {
            return None;
        }
        let position = self.position(from.at.position);
        let edit = Edit::Insert { kind, at: self.cursor.end_before(position) };
        Some(self.edited(from, edit, self.cursor.after_inserting(position, kind), probe))
    }

    fn marked(&mut self, from: Attempt, mark: Kind) -> Option<Attempt> {
        let Fed::Viable(probe) = self.feed(from.at.probe, mark) else { return None };
        Some(self.edited(from, Edit::Mark(mark), self.position(from.at.position), probe))
    }

    /// Whether the token is a soft keyword that would be taken for a name. A name that the grammar
    /// wants inserted has `#[insert]`.
    fn is_only_a_name(&mut self, probe: Probe, kind: Kind) -> bool {
        let tables = self.prober.tables;
        !tables.soft_arms.is_empty()
            && self
                .prober
                .find_way(probe, kind, |way| !tables.takes_soft_keyword(way.code))
                .is_none()
    }

    /// Adds an attempt to the level, with those that it leads to for free.
    fn arrive(&mut self, attempt: Attempt) {
        let tables = self.prober.tables;
        let mut pending = Vec::new();
        let mut next = Some(attempt);
        while let Some(attempt) = next.take().or_else(|| pending.pop()) {
            if attempt.at.kept == 0 && attempt.passed >= self.change_limit {
                continue;
            }
            let found = self.read(attempt.at);
            let is_invalid = found.token.kind == tables.foreign();
            // After a mark, or an insertion, a contextual lexer may yet make a token of it.
            let is_lost = is_invalid && tables.contexts.is_none();
            if !self.seen.insert(attempt.at) {
                continue;
            }
            if is_invalid && self.steps < STEPS_PER_ERROR {
                self.steps += 1;
                next = Some(self.deleted(attempt, found));
                if is_lost {
                    continue;
                }
            }
            self.level.push(attempt);
            for mark in tables.mark_kinds() {
                if self.steps < STEPS_PER_ERROR {
                    pending.extend(self.marked(attempt, mark));
                }
            }
            if found.is_stray || is_invalid {
                continue;
            }
            match self.feed(attempt.at.probe, found.token.kind) {
                Fed::Rejected => {}
                Fed::Accepted => self.rank(Reach::Horizon, attempt.trail),
                Fed::Viable(probe) => {
                    let kept = self.edited(attempt, Edit::Keep(found.token), found.after, probe);
                    if usize::from(kept.at.kept) < KEPT_FOR_SUCCESS {
                        next = Some(kept);
                    } else if !self.is_settled() {
                        let reach = self.reach(kept);
                        self.rank(reach, kept.trail);
                    }
                }
            }
        }
    }

    /// How far the parser gets with no more changes, by the best of its readings.
    fn reach(&mut self, attempt: Attempt) -> Reach {
        let tables = self.prober.tables;
        let mut furthest = Reach::Stuck { offset: 0, passed: 0, next: END };
        let mut tried = BTreeSet::new();
        let mut pending = Vec::new();
        let mut next = Some((attempt.at, attempt.passed));
        while let Some((at, passed)) = next.take().or_else(|| pending.pop()) {
            let is_tired = self.steps >= self.limit + HORIZON && passed >= NEAR_HORIZON;
            if passed >= HORIZON || is_tired && self.best.is_none() {
                return Reach::Horizon;
            }
            let offset = self.position(at.position).offset;
            let found = self.read(at);
            furthest = furthest.max(Reach::Stuck { offset, passed, next: found.token.kind });
            let place = Configuration { kept: 0, ..at };
            if is_tired || at.position.0 % 4 == 0 && !self.trodden.insert(place) {
                continue;
            }
            for mark in tables.mark_kinds() {
                if let Fed::Viable(probe) = self.feed(at.probe, mark)
                    && tried.len() < NEAR_HORIZON + passed
                    && tried.insert(Configuration { probe, ..place })
                {
                    pending.push((Configuration { probe, ..at }, passed));
                }
            }
            match self.feed(at.probe, found.token.kind) {
                _ if found.is_stray => {}
                Fed::Rejected => {}
                Fed::Accepted => return Reach::Horizon,
                Fed::Viable(probe) => {
                    let position = self.position_id(found.after);
                    next = Some((Configuration { position, probe, ..at }, passed + 1));
                }
            }
        }
        furthest
    }

    fn rank(&mut self, reach: Reach, trail: Trail) {
        let falls_short =
            matches!(reach, Reach::Stuck { passed, .. } if passed < self.least_passed);
        if !falls_short && self.best.is_none_or(|best| reach > best.0) {
            self.best = Some((reach, trail));
        }
    }
}
