//! One way to write a term out, and the precedence that goes with it.

use crate::Value;
use lalr_core::{LevelId, Preference, SpotId, Symbol};
use lalr_tables::lexer::{GapId, Joint};
use std::ops::Range;
use std::rc::Rc;

lalr_core::ids! { pub FoldId; }

/// One way to write a term out. `"a"? "b"` has two: `"b"` and `"a" "b"`.
#[derive(Clone)]
pub(super) struct Case<V = Value> {
    pub pieces: Vec<Piece>,
    /// Between each piece and the next.
    pub joints: Vec<Joint>,
    /// Its positions count in `pieces`.
    pub value: V,
    pub precedence: Precedence,
    /// The runs of pieces that are rules with a `#[label]`. At most one begins at each piece.
    pub labels: Vec<(Range<usize>, Rc<str>)>,
    /// The pieces that each written symbol has become.
    pub spots: Vec<(SpotId, Range<usize>)>,
}

/// What becomes one symbol of a production.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Symbol(Symbol),
    /// A hidden rule, which is made once it is known in which production it stands.
    Fold(FoldId),
}

impl<V> Case<V> {
    pub fn empty(value: V) -> Self {
        Self {
            pieces: Vec::new(),
            joints: Vec::new(),
            value,
            precedence: Precedence::default(),
            labels: Vec::new(),
            spots: Vec::new(),
        }
    }

    pub fn single(piece: Piece, value: V, precedence: Precedence) -> Self {
        Self { pieces: vec![piece], precedence, ..Self::empty(value) }
    }

    /// Makes all of it a rule with this label, which wins over one that begins at the same place.
    pub fn label(&mut self, text: &Rc<str>) {
        if !self.pieces.is_empty() {
            self.labels.retain(|(pieces, _)| pieces.start > 0);
            self.labels.push((0..self.pieces.len(), Rc::clone(text)));
        }
    }

    /// Adds the pieces of one element of a sequence, whose own gaps are `gap`.
    pub fn append(&mut self, pieces: &[Piece], joints: &[Joint], gap: GapId) {
        if !self.pieces.is_empty() && !pieces.is_empty() {
            self.joints.push(Joint { gap, nesting: 0 });
        }
        self.pieces.extend(pieces);
        self.joints
            .extend(joints.iter().map(|joint| Joint { nesting: joint.nesting + 1, ..*joint }));
    }

    /// Like [`Self::append`], with the labels and spots of an element that is written at `spot`.
    pub fn append_case(&mut self, case: &Case, spot: Option<SpotId>, gap: GapId) {
        let start = self.pieces.len();
        self.spots.extend(spot.map(|spot| (spot, start..start + case.pieces.len())));
        self.spots
            .extend(case.spots.iter().map(|(spot, at)| (*spot, start + at.start..start + at.end)));
        for (pieces, text) in &case.labels {
            self.labels.push((start + pieces.start..start + pieces.end, Rc::clone(text)));
        }
        self.append(&case.pieces, &case.joints, gap);
    }

    /// `change` gets the value and the number of pieces.
    pub fn map<W>(self, change: impl FnOnce(V, usize) -> W) -> Case<W> {
        let value = change(self.value, self.pieces.len());
        let Self { pieces, joints, precedence, labels, spots, .. } = self;
        Case { pieces, joints, value, precedence, labels, spots }
    }
}

/// All that a run of symbols contributes to the precedence of a production.
///
/// The attributes of an alternative count as standing at its end. So the last one wins: that of the
/// outermost alternative, or else that of the rightmost inlined one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Precedence {
    has_token: bool,
    /// `None` unless `has_token`.
    level_of_last_token: Option<LevelId>,
    pub has_prec: bool,
    /// That of the last `#[prec]`, or token with a level, whichever is later.
    last_level: Option<LevelId>,
    pub prefer: Option<Preference>,
}

impl Precedence {
    pub fn of_token(level: Option<LevelId>) -> Self {
        Self { has_token: true, level_of_last_token: level, last_level: level, ..Self::default() }
    }

    pub fn of_attributes(prec: Option<LevelId>, prefer: Option<Preference>) -> Self {
        Self { has_prec: prec.is_some(), last_level: prec, prefer, ..Self::default() }
    }

    /// That of this run followed by a `later` one. The operation is associative.
    pub fn then(self, later: Self) -> Self {
        let with_last_token = if later.has_token { later } else { self };
        Self {
            has_token: with_last_token.has_token,
            level_of_last_token: with_last_token.level_of_last_token,
            has_prec: self.has_prec || later.has_prec,
            last_level: later.last_level.or(self.last_level),
            prefer: later.prefer.or(self.prefer),
        }
    }

    /// The level of a production that consists of this run.
    pub fn level(self) -> Option<LevelId> {
        if self.has_prec { self.last_level } else { self.level_of_last_token }
    }
}
