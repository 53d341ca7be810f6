//! The matches of skips that have actions.
//!
//! Text may be lexed several times and in several ways, but an action runs once. So a match is only
//! noted when it is found, and becomes due when the token after it is committed.

use crate::span::Span;
use crate::tables::Kind;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// An index of [`Skips::notes`]. A token's slot is that of the last skip before it.
pub(super) type NoteId = usize;

#[derive(Clone, Copy)]
struct Note {
    action: Kind,
    span: Span,
    /// The one before, in the same gap.
    previous: Option<NoteId>,
}

#[derive(Default)]
pub(crate) struct Skips {
    notes: Vec<Note>,
    /// In the order of the input.
    due: VecDeque<(Kind, Span)>,
}

impl Skips {
    pub(super) fn note(&mut self, action: Kind, span: Span, previous: Option<NoteId>) -> NoteId {
        self.notes.push(Note { action, span, previous });
        self.notes.len() - 1
    }

    pub(super) fn commit(&mut self, last: Option<NoteId>) {
        let backwards = core::iter::successors(last, |&id| self.notes[id].previous);
        let ids: Vec<NoteId> = backwards.collect();
        for id in ids.into_iter().rev() {
            self.due.push_back((self.notes[id].action, self.notes[id].span));
        }
    }

    /// For a match that the driver itself has come by.
    #[inline]
    pub fn add_due(&mut self, action: Kind, span: Span) {
        self.due.push_back((action, span));
    }

    /// Takes back the matches from `offset` on.
    pub(super) fn retract(&mut self, offset: usize) {
        while self.due.back().is_some_and(|(_, span)| span.start >= offset) {
            self.due.pop_back();
        }
    }

    #[inline]
    pub fn take_due(&mut self, end: usize) -> Option<(Kind, Span)> {
        if self.due.front()?.1.start < end { self.due.pop_front() } else { None }
    }
}
