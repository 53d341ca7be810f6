//! What advice has to know of the text that a grammar was written as.

use crate::{AlternativeId, IdVec, LevelId, ProductionId};
use std::ops::Range;

crate::ids! { pub SpotId; }

#[derive(Clone, Debug, Default)]
pub struct Source {
    /// Empty in a notation without marks.
    pub spots: IdVec<SpotId, Spot>,
    /// The members of each precedence line, as they are spelt.
    pub levels: Vec<Vec<String>>,
    /// The alternatives whose warnings are silenced, and so not worth a search.
    pub quiet: Vec<AlternativeId>,
}

/// A symbol as it was written, before which a mark could be put.
#[derive(Clone, Debug)]
pub struct Spot {
    /// How a message names it within its alternative: "the second `NL*`".
    pub phrase: String,
    /// The alternative that it is written in: `e = "(" e ")"`.
    pub alternative: String,
    /// Whether it is the first symbol of that.
    pub is_first: bool,
    /// The level that a mark would have here.
    pub level: Option<LevelId>,
    /// The symbols that it has become in each production. There are none where it is left out.
    pub uses: Vec<(ProductionId, Range<usize>)>,
}
