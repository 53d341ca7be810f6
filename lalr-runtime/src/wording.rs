//! The format of the tables by which errors are worded. No correct input makes a parser read them.

use crate::cells::{Cells, partition_point};
use crate::tables::{Arm, END, Kind};

/// The numbers of groups of tokens. Labels come last.
pub const OPERATOR: u32 = 0;
pub const SUFFIX: u32 = 1;
pub const FIRST_LABEL: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Wording<'a> {
    /// Sorted kinds.
    pub closers: Cells<'a>,
    pub separators: Cells<'a>,
    /// The labels of rules, one after another, and where each ends.
    pub labels: &'a str,
    pub label_ends: Cells<'a>,
    /// By state: the offset of a row in `groups`. Empty if no state has a group.
    pub group_rows: Cells<'a>,
    /// A row is a [`Hollowness`], a count, and that many groups. Each is its number, and the offset
    /// of its tokens: a count, and that many sorted kinds.
    pub groups: Cells<'a>,
    /// `None` without `#![hints]`.
    pub pairs: Option<PairTables<'a>>,
}

/// Where tokens open and close something.
#[derive(Clone, Copy, Debug)]
pub struct PairTables<'a> {
    /// The offset of a distance, an opener and a closer: see `Enclosure`. The opener is the end
    /// of the input if the state has no open pair.
    pub by_state: Cells<'a>,
    /// The offset of a count, and of that many `ClosedPair`s.
    pub by_arm: Cells<'a>,
    pub rows: Cells<'a>,
}

/// Whether the symbol that leads into a state is without text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hollowness {
    Never,
    Sometimes,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub opener: Kind,
    pub closer: Kind,
}

/// What a state knows of the top `distance` entries of its stack: either the lowest of them opens
/// a pair that is not closed, or none of them does.
pub(crate) struct Enclosure {
    pub distance: usize,
    pub pair: Option<Pair>,
}

/// A pair within an arm, by the positions of its opener and of the symbol that ends with its closer.
pub(crate) struct ClosedPair {
    pub from: usize,
    pub to: usize,
    pub pair: Pair,
}

impl<'a> Wording<'a> {
    /// For a grammar that has nothing to say. Others take from here what they do not use.
    pub const BARE: Self = Self {
        closers: Cells::EMPTY,
        separators: Cells::EMPTY,
        labels: "",
        label_ends: Cells::EMPTY,
        group_rows: Cells::EMPTY,
        groups: Cells::EMPTY,
        pairs: None,
    };

    pub(crate) fn is_closer(&self, kind: Kind) -> bool {
        kind == END || self.closers.iter().any(|closer| closer == kind)
    }

    pub(crate) fn is_separator(&self, kind: Kind) -> bool {
        self.separators.iter().any(|separator| separator == kind)
    }

    /// The text of a group from [`FIRST_LABEL`] on.
    pub(crate) fn label(&self, group: u32) -> &'a str {
        let number = (group - FIRST_LABEL) as usize;
        let start = number.checked_sub(1).map_or(0, |before| self.label_ends.get(before));
        &self.labels[start as usize..self.label_ends.get(number) as usize]
    }

    fn row(&self, state_number: usize) -> Option<usize> {
        (!self.group_rows.is_empty()).then(|| self.group_rows.get(state_number) as usize)
    }

    pub(crate) fn hollowness(&self, state_number: usize) -> Hollowness {
        let cell = self.row(state_number).map_or(0, |row| self.groups.get(row));
        [Hollowness::Never, Hollowness::Sometimes, Hollowness::Always][cell as usize]
    }

    /// The groups to which a token belongs in a state.
    pub(crate) fn groups_of(&self, state_number: usize, kind: Kind) -> impl Iterator<Item = u32> {
        let cells = self.groups;
        let has_kind = move |tokens: usize| {
            let count = cells.get(tokens) as usize;
            let index = partition_point(count, |index| cells.get(tokens + 1 + index) < kind);
            index < count && cells.get(tokens + 1 + index) == kind
        };
        let entries = self.row(state_number).into_iter().flat_map(move |row| {
            (0..cells.get(row + 1) as usize).map(move |index| row + 2 + 2 * index)
        });
        entries.filter(move |at| has_kind(cells.get(at + 1) as usize)).map(move |at| cells.get(at))
    }
}

impl PairTables<'_> {
    fn pair(&self, at: usize) -> Pair {
        Pair { opener: self.rows.get(at), closer: self.rows.get(at + 1) }
    }

    pub(crate) fn enclosure(&self, state_number: usize) -> Enclosure {
        let row = self.by_state.get(state_number) as usize;
        let pair = Some(self.pair(row + 1)).filter(|pair| pair.opener != END);
        Enclosure { distance: self.rows.get(row) as usize, pair }
    }

    pub(crate) fn closed_by(&self, arm: Arm) -> impl Iterator<Item = ClosedPair> {
        let row = self.by_arm.get(arm) as usize;
        (0..self.rows.get(row) as usize).map(move |index| {
            let at = row + 1 + 4 * index;
            let [from, to] = [at, at + 1].map(|at| self.rows.get(at) as usize);
            ClosedPair { from, to, pair: self.pair(at + 2) }
        })
    }
}
