//! Advice as data: what to change, and what the change costs.
//!
//! The core knows no text, so it says what to do as [`Change`]s. A front end spells those as
//! [`Edit`]s in its own notation. A fix for a slip in that notation has edits from the start.

use crate::PatternId;
use crate::{AlternativeId, Associativity, LevelId, NonterminalId, Power, Preference};
use crate::{SpotId, TerminalId};

#[derive(Clone, Debug)]
pub struct Fix<Place> {
    /// One line.
    pub message: String,
    /// What has not been spelt as edits yet.
    pub changes: Vec<Change>,
    /// Those at one place are in the order of their texts.
    pub edits: Vec<Edit<Place>>,
    pub loss: Loss,
}

/// What a fix does to the language. The better cases come first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    /// It is known to keep every sentence.
    Nothing,
    /// There is no proof of that, and the search for a lost sentence ran out.
    Unknown,
    /// The words of a sentence that is then refused.
    Sentence(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Options(Power),
    Contextual,
    Bytes,
    /// The instances of one rule.
    Inline(Vec<NonterminalId>),
    Mark(SpotId),
    /// `None` takes the alternative's `#[prefer]` away.
    Prefer(AlternativeId, Option<Preference>),
    /// Gives an alternative the level of a token.
    Prec(AlternativeId, TerminalId),
    /// Adds tokens to a precedence line.
    Join(LevelId, Vec<TerminalId>),
    /// Makes a `left` line of a `precedence` line.
    GroupLeft(LevelId),
    /// A new precedence line.
    Line(Binding, Associativity, Vec<TerminalId>),
    Priority(PatternId, i64),
    Word(PatternId),
}

/// Where a new precedence line goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// Before all that there are.
    Loosest,
    /// After them.
    Tightest,
}

#[derive(Clone, Debug)]
pub struct Edit<Place> {
    pub place: Place,
    pub placing: Placing,
    pub text: String,
}

/// Where the text of an edit goes, from its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placing {
    Before,
    After,
    Instead,
    /// On a line of its own, if the place begins one.
    LineBefore,
    /// On a line of its own, if the place ends one.
    LineAfter,
}

impl Placing {
    pub fn edit<Place>(self, place: impl Into<Place>, text: impl Into<String>) -> Edit<Place> {
        Edit { place: place.into(), placing: self, text: text.into() }
    }
}

impl<Place> Fix<Place> {
    pub fn of_changes(message: impl Into<String>, changes: Vec<Change>, loss: Loss) -> Self {
        Self { message: message.into(), changes, edits: Vec::new(), loss }
    }

    /// The fix of a slip, which makes the text say what was meant.
    pub fn of_edits(message: impl Into<String>, edits: Vec<Edit<Place>>) -> Self {
        Self { message: message.into(), changes: Vec::new(), edits, loss: Loss::Nothing }
    }

    pub fn contextual() -> Self {
        let message = "put `#![contextual]` at the top of the grammar";
        Self::of_changes(message, vec![Change::Contextual], Loss::Nothing)
    }

    pub(crate) fn locate<To>(self, locate: &mut impl FnMut(Place) -> To) -> Fix<To> {
        let Self { message, changes, edits, loss } = self;
        let locate = |Edit { place, placing, text }| Edit { place: locate(place), placing, text };
        Fix { message, changes, edits: edits.into_iter().map(locate).collect(), loss }
    }
}
