//! Finds out which tokens come next, where the driver cannot tell at a glance.
//!
//! The lookout goes ahead of the parser, on states alone. Mostly it takes a single token, lexed with
//! exactly the candidates. But where a mark may stand, there are several *readings*: one with each
//! mark, and one without. They are run in step until one is left:
//!
//! ```text
//! input           (    a    ,    b    )    =>
//! with the mark   # (  a    ,    b    )    =>     stays, so the parser gets `# ( a , b ) =>`
//! without it      (    a    ,    b    )    dies
//! ```
//!
//! The parser then gets all that this reading took, marks included, so that no text is looked at
//! twice. If the last readings die together, the input is wrong at that token.

mod heads;
mod history;
mod mistake;

pub(crate) use heads::Head;
pub(crate) use mistake::Mistake;

use crate::probe::{Agreement, Memory, Probe, Prober};
use crate::source::{Cursor, Found, Gaps, Position, Token};
use crate::span::Span;
use crate::stack::Stack;
use crate::tables::{END, Tables};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use heads::Lineage;

/// Several readings may take so many steps, and each token that they pass earns more.
const MOST_STEPS_IN_HAND: usize = 2_000_000;
const STEPS_PER_TOKEN: usize = 1_000;
/// One token may unwind the whole stack, so each level that `max_depth` allows adds so many.
const STEPS_PER_LEVEL: usize = 16;
/// Whether a token that the end has cut short could grow is asked at most so often.
const MOST_CUTS: usize = 32;

/// How a look ahead ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sighting {
    /// At least one more token was added to the window, and the input goes on at this position.
    Decided(Position),
    /// The next token has yet to be pushed.
    Starved,
    /// No reading can go on. [`Lookout::mistake`] says where.
    Stuck,
    /// The steps ran out at this token.
    Overwhelmed(Span),
}

/// A head that could not take its next token.
#[derive(Clone, Copy)]
struct Failure {
    /// As it was after the last real token, and after the marks that it then took.
    origin: Head,
    probe: Probe,
    found: Found,
}

/// How far a token is into the input: where it starts, and then its turn among those without width.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Reach(usize, usize);

#[derive(Default)]
pub(crate) struct Lookout {
    pub memory: Memory,
    lineage: Lineage,
    /// The readings that are alive. Empty between two looks.
    heads: Vec<Head>,
    /// The preferred of the readings that have reached the end.
    accepted: Option<Head>,
    /// Of the failures so far, those that got furthest.
    failures: Vec<Failure>,
    reach: Reach,
    rounds: usize,
    /// Steps that were taken and are not yet earned.
    debt: usize,
    /// What was read while there were several readings, until someone takes note.
    pub stretch: Option<Span>,
    /// Whether more input could make another token of one that some reading has taken.
    could_grow: bool,
    cuts: usize,
    /// The least answer of [`Stack::take_unchanged`], until someone else takes note.
    pub unchanged: usize,
    /// Room for one round's work.
    survivors: Vec<Head>,
    marked: Vec<Head>,
    with_one_more: Vec<Head>,
}

/// What a look needs of its caller.
pub(crate) struct Scene<'a> {
    pub tables: &'a Tables<'a>,
    pub stack: &'a mut Stack,
    pub cursor: &'a mut dyn Cursor,
    /// Tokens that are known to be viable, and that the parser has yet to take.
    pub window: &'a mut VecDeque<Token>,
}

impl Lookout {
    /// Whether a look has begun and is not decided. The parser's stack must not change meanwhile.
    pub fn is_active(&self) -> bool {
        !self.heads.is_empty()
    }

    /// Forgets the last look, and makes ready for probes on the stack as it is now.
    pub fn refresh(&mut self, stack: &mut Stack) {
        let unchanged = stack.take_unchanged();
        self.unchanged = self.unchanged.min(unchanged);
        self.memory.refresh(unchanged);
        self.lineage.clear();
        self.heads.clear();
        self.failures.clear();
        self.accepted = None;
        self.reach = Reach::default();
    }

    /// Looks on from `at`, which is after the window. A look that was not decided is taken up again.
    #[inline(never)]
    pub fn look(&mut self, scene: Scene, at: Position) -> Sighting {
        let Scene { tables, stack, cursor, window } = scene;
        if !self.is_active() {
            self.refresh(stack);
            let probe = Probe::of(stack, window.iter().map(|token| token.kind));
            self.heads.push(Head { probe, position: at, history: None });
        }
        let mut memory = core::mem::take(&mut self.memory);
        let outcome =
            self.run(&mut Prober { tables, floor: stack.below(), memory: &mut memory }, cursor);
        self.memory = memory;
        match outcome {
            Ok(reading) => Sighting::Decided(self.commit(reading, cursor, window)),
            Err(sighting) => sighting,
        }
    }

    /// Ends the look by giving the parser what one reading took. Returns where that reading is.
    pub fn commit(
        &mut self,
        reading: Head,
        cursor: &mut dyn Cursor,
        window: &mut VecDeque<Token>,
    ) -> Position {
        self.lineage.histories.for_each(reading.history, |token| {
            cursor.commit(&token);
            window.push_back(token);
        });
        self.heads.clear();
        reading.position
    }

    fn run(&mut self, prober: &mut Prober, cursor: &mut dyn Cursor) -> Result<Head, Sighting> {
        let most_debt = MOST_STEPS_IN_HAND + prober.tables.max_depth.min(1 << 24) * STEPS_PER_LEVEL;
        loop {
            let steps_before = prober.memory.steps;
            let last_step = steps_before.saturating_add(most_debt.saturating_sub(self.debt));
            let span = self.round(prober, cursor, last_step)?;
            if let Some(reading) = self.decided(prober) {
                if let Some(stretch) = &mut self.stretch {
                    stretch.end = stretch.end.max(span.end);
                }
                return Ok(reading);
            }
            let stretch = self.stretch.get_or_insert(span);
            stretch.end = stretch.end.max(span.end);
            self.debt += prober.memory.steps - steps_before;
            self.debt = self.debt.saturating_sub(STEPS_PER_TOKEN);
            if self.debt > most_debt {
                return Err(Sighting::Overwhelmed(span));
            }
        }
    }

    /// The reading to take, if that is clear by now.
    fn decided(&mut self, prober: &mut Prober) -> Option<Head> {
        let tables = prober.tables;
        let &first = match self.heads.first() {
            Some(first) => first,
            None => return self.accepted,
        };
        // Whichever reading is right, the parser will stop at its limit on the way.
        if self.heads.iter().all(|head| prober.depth(&head.probe) > tables.max_depth) {
            return Some(self.lineage.first_reading(prober, first));
        }
        let is_alone = self.heads.len() == 1
            && self.accepted.is_none()
            && !prober.memory.stacks.has_union(first.probe.below);
        // A reading that was lexed otherwise may have failed further on than this one will.
        let is_overtaken = tables.contexts.is_some()
            && !self.failures.is_empty()
            && self.reach.0 >= first.position.offset;
        (is_alone && !is_overtaken).then_some(first)
    }

    /// Gives one more token to each of the heads that are furthest behind. Returns the span of one
    /// such token. If no head would be left, they all stay as they were.
    fn round(
        &mut self,
        prober: &mut Prober,
        cursor: &mut dyn Cursor,
        last_step: usize,
    ) -> Result<Span, Sighting> {
        let position = self.heads.iter().map(|head| head.position).min().unwrap_or_default();
        let mut span = Span::default();
        self.rounds += 1;
        self.survivors.clear();
        for index in 0..self.heads.len() {
            let origin = self.heads[index];
            if origin.position != position {
                self.survivors.push(origin);
                continue;
            }
            self.add_marks(prober, origin);
            while let Some(head) = self.marked.pop() {
                let (found, is_divided) = read(prober, cursor, head)?;
                span = found.token.span;
                if !is_divided {
                    self.take(prober, cursor, origin, head, found);
                } else if prober.memory.steps > last_step {
                    return Err(Sighting::Overwhelmed(span));
                } else {
                    self.marked.extend(self.lineage.split(prober, &head).into_iter().rev());
                }
            }
        }
        self.set_aside_accepted(prober);
        if self.survivors.is_empty() && self.accepted.is_none() {
            return Err(Sighting::Stuck);
        }
        core::mem::swap(&mut self.heads, &mut self.survivors);
        self.lineage.merge(prober, &mut self.heads);
        Ok(span)
    }

    /// Fills `marked` with the head, and with the head after each sequence of marks that it can take.
    fn add_marks(&mut self, prober: &mut Prober, origin: Head) {
        let tables = prober.tables;
        self.marked.clear();
        self.marked.push(origin);
        let mut done = 0;
        while done < self.marked.len() {
            for &head in &self.marked[done..] {
                for mark in tables.mark_kinds() {
                    let is_hopeless = head.probe.waiting.is_empty()
                        && tables.is_error(tables.action(head.probe.top, mark));
                    if !is_hopeless {
                        let token = Token::invented(mark, Span::hollow(0));
                        self.lineage.feed(prober, head, token, &mut self.with_one_more);
                    }
                }
            }
            done = self.marked.len();
            // Else each mark in a row could double them.
            self.lineage.merge(prober, &mut self.with_one_more);
            // They are taken from the end, and the preferred should come first.
            self.marked.extend(self.with_one_more.drain(..).rev());
        }
    }

    fn take(
        &mut self,
        prober: &mut Prober,
        cursor: &mut dyn Cursor,
        origin: Head,
        head: Head,
        found: Found,
    ) {
        if let Some(start) = found.cut_short.filter(|_| !self.could_grow && self.cuts < MOST_CUTS) {
            self.cuts += 1;
            self.could_grow = cursor.could_become(start, &mut |kind| prober.gap(head.probe, kind));
        }
        let count = self.survivors.len();
        if !found.is_stray {
            let moved = Head { position: found.after, ..head };
            self.lineage.feed(prober, moved, found.token, &mut self.survivors);
        }
        // Some readings of a head may fail unnoticed, but then the others get further.
        if self.survivors.len() > count {
            return;
        }
        let span = found.token.span;
        let mut reach = match prober.tables.contexts {
            Some(_) if span.start == span.end && found.token.kind != END => {
                Reach(span.start, self.rounds)
            }
            Some(_) => Reach(span.start, usize::MAX),
            None => Reach(0, self.rounds),
        };
        // A reading that only a mark can continue has no candidates, and so no skips to get far by.
        let has_skipped = found.gaps != Gaps::ALL;
        if has_skipped && reach > self.reach && !prober.has_candidates(head.probe) {
            reach = Reach(head.position.offset, 0);
        }
        if reach > self.reach {
            self.failures.clear();
            self.reach = reach;
        }
        if reach == self.reach {
            self.failures.push(Failure { origin, probe: head.probe, found });
        }
    }

    fn set_aside_accepted(&mut self, prober: &mut Prober) {
        let accept = prober.tables.accept;
        for &head in self.survivors.iter().filter(|head| head.probe.top == accept) {
            let kept = self.accepted.unwrap_or(head);
            self.accepted = Some(self.lineage.preferred(prober, kept, head));
        }
        self.survivors.retain(|head| head.probe.top != accept);
    }
}

/// The next token of a head, and whether its readings may be lexed differently. It must then be split.
fn read(
    prober: &mut Prober,
    cursor: &mut dyn Cursor,
    head: Head,
) -> Result<(Found, bool), Sighting> {
    let mut agreement = Agreement::Full;
    let mut candidates = |kind| {
        let (gap, on_this) = prober.gap_of_any_stack(head.probe, kind);
        agreement = agreement.min(on_this);
        gap
    };
    let mut found = cursor.read(head.position, &mut candidates).ok_or(Sighting::Starved)?;
    // The end and the tokens of `layout` are not looked for, so their gap is yet to be checked.
    if found.gaps != Gaps::ALL {
        found.is_stray |= !candidates(found.token.kind).is_some_and(|gap| found.gaps.contains(gap));
    }
    let is_divided = match agreement {
        Agreement::Full => false,
        // If nothing else matches, those that cannot take the token just fail at it.
        Agreement::OnGap => found.is_contested,
        Agreement::None => true,
    };
    Ok((found, is_divided))
}
