//! How a message lists the tokens that were expected.
//!
//! A rule's label stands for its first tokens, and no name comes twice. A list that is short is
//! then in the order of the grammar. In one that is too long, closers and separators go first, and
//! a crowd of operators becomes "an operator". If that is not enough, this takes in the suffixes
//! too, such as the `(` of a call. Only then is the list cut.

use crate::probe::{Probe, Prober, Way};
use crate::tables::{END, Kind, Tables};
use crate::wording::{FIRST_LABEL, Hollowness, OPERATOR, SUFFIX};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// The most items that a message lists.
pub const MOST_LISTED: usize = 6;
/// The fewest operators that are named as one.
const CROWD: usize = 3;
const AN_OPERATOR: &str = "an operator";

/// Displays `a, b or c`, or the first few and how many others there are.
pub(crate) struct List<'a, T> {
    pub items: &'a [T],
    pub conjunction: &'static str,
}

impl<T: Display> Display for List<'_, T> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Self { items, conjunction } = self;
        let shown = if items.len() > MOST_LISTED { MOST_LISTED - 1 } else { items.len() };
        for (index, item) in items[..shown].iter().enumerate() {
            match index {
                0 => write!(f, "{item}")?,
                _ if index + 1 == items.len() => write!(f, " {conjunction} {item}")?,
                _ => write!(f, ", {item}")?,
            }
        }
        match items.len() - shown {
            0 => Ok(()),
            others => write!(f, " {conjunction} {others} others"),
        }
    }
}

/// The order of a list that is too long.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Closer,
    Separator,
    Label,
    Other,
    Suffix,
    Operator,
}

impl Rank {
    /// Of a token that is taken in this way.
    pub fn of(tables: &Tables, way: &Way, kind: Kind) -> Self {
        let wording = &tables.wording;
        match wording.groups_of(tables.state_number(way.before.top), kind).next() {
            Some(OPERATOR) => Self::Operator,
            Some(SUFFIX) => Self::Suffix,
            _ if wording.is_closer(kind) => Self::Closer,
            _ if wording.is_separator(kind) => Self::Separator,
            _ => Self::Other,
        }
    }
}

struct Entry {
    name: String,
    rank: Rank,
    is_end: bool,
}

#[derive(Default)]
struct Listing {
    entries: Vec<Entry>,
    operator_count: usize,
}

/// The words after "expected", for tokens that some of the `probes` can take.
pub(crate) fn list_expected(prober: &mut Prober, probes: &[Probe], kinds: &[Kind]) -> String {
    let tables = prober.tables;
    let needs_ways = kinds.len() > MOST_LISTED || !tables.wording.labels.is_empty();
    let mut listing = Listing::default();
    for &kind in kinds {
        let mut rank = None;
        let mut labels = Vec::new();
        for &probe in probes.iter().filter(|_| needs_ways) {
            for way in prober.all_ways(probe, kind) {
                let own = Rank::of(tables, &way, kind);
                rank = Some(own.min(rank.unwrap_or(own)));
                labels.extend(labels_of(prober, probe, &way, kind));
            }
        }
        let rank = rank.unwrap_or(Rank::Other);
        listing.operator_count += usize::from(rank == Rank::Operator);
        if labels.is_empty() {
            listing.add(tables.names[kind as usize].to_string(), rank, kind == END);
        }
        for label in labels {
            let label = tables.wording.label(label);
            let rank = match rank {
                _ if label == AN_OPERATOR => Rank::Operator,
                Rank::Suffix | Rank::Operator => rank,
                _ => Rank::Label,
            };
            listing.add(label.into(), rank, false);
        }
    }
    listing.shorten();
    let names: Vec<_> = listing.entries.iter().map(|entry| &entry.name).collect();
    List { items: &names, conjunction: "or" }.to_string()
}

/// The outermost labelled rules that the token begins. They may have begun before the state that
/// shifts it, with marks and empty rules.
fn labels_of(prober: &mut Prober, origin: Probe, way: &Way, kind: Kind) -> Vec<u32> {
    let tables = prober.tables;
    let mut outermost = Vec::new();
    let (mut state, mut below) = (way.before.top, way.before.below);
    loop {
        let number = tables.state_number(state);
        let groups = tables.wording.groups_of(number, kind);
        let labels: Vec<_> = groups.filter(|&group| group >= FIRST_LABEL).collect();
        if !labels.is_empty() {
            outermost = labels;
        }
        let is_hollow = match tables.wording.hollowness(number) {
            Hollowness::Never => false,
            Hollowness::Always => true,
            Hollowness::Sometimes => {
                prober.memory.stacks.depth(below) > prober.least_depth(origin, way, kind)
            }
        };
        match is_hollow.then(|| prober.memory.stacks.pop(prober.floor, below)) {
            Some(Ok(lower)) => (state, below) = lower,
            _ => return outermost,
        }
    }
}

impl Listing {
    fn add(&mut self, name: String, rank: Rank, is_end: bool) {
        match self.entries.iter_mut().find(|entry| entry.name == name) {
            Some(known) => known.rank = known.rank.min(rank),
            None => self.entries.push(Entry { name, rank, is_end }),
        }
    }

    fn is_short(&self) -> bool {
        self.entries.len() <= MOST_LISTED
    }

    /// Both orders share one copy of the standard sort, which is slow to compile.
    fn sort_by(&mut self, key: fn(&Entry) -> u8) {
        self.entries.sort_by_key(key);
    }

    fn shorten(&mut self) {
        if self.is_short() {
            return;
        }
        self.sort_by(|entry| entry.rank as u8);
        for least in [Rank::Operator, Rank::Suffix] {
            if self.operator_count >= CROWD && !self.is_short() {
                self.entries.retain(|entry| entry.rank < least);
                self.add(AN_OPERATOR.into(), Rank::Operator, false);
            }
        }
        if self.is_short() {
            self.sort_by(|entry| entry.is_end.into());
        }
    }
}
