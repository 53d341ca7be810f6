//! The lexer's automaton, questions about it, and Moore's minimisation.

use super::PatternId;
use super::alphabet::{Alphabet, ClassId};
use super::expression::cases;
use super::lexicon::Options;
use lalr_core::{Id, IdVec, graph, sorted_set};
use rustc_hash::FxHashMap;

lalr_core::ids! {
    pub DfaState;
    /// A set of patterns that the automaton can look for.
    pub EntryId;
    /// Characters that no assertion tells apart when they stand behind it.
    pub BehindId;
}

impl DfaState {
    pub const DEAD: Self = Self(0);
}

/// The pattern that wins in a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Winner {
    Fixed(Option<PatternId>),
    /// By the class of the next character, and last for the end of the input. They differ.
    ByNext(Vec<Option<PatternId>>),
}

impl Winner {
    pub(super) fn new(by_next: Vec<Option<PatternId>>) -> Self {
        match by_next.iter().all(|&winner| winner == by_next[0]) {
            true => Self::Fixed(by_next[0]),
            false => Self::ByNext(by_next),
        }
    }

    /// The winner in each case.
    pub fn cases(&self) -> &[Option<PatternId>] {
        match self {
            Self::Fixed(winner) => std::slice::from_ref(winner),
            Self::ByNext(winners) => winners,
        }
    }

    pub fn is_certain(&self) -> bool {
        self.cases().iter().all(Option::is_some)
    }
}

#[derive(Clone, Debug)]
pub struct Dfa {
    pub(super) alphabet: Alphabet,
    pub(super) transitions: IdVec<DfaState, IdVec<ClassId, DfaState>>,
    pub winners: IdVec<DfaState, Winner>,
    /// No transition leads to a start. Without assertions, a first entry starts in state 1.
    pub starts: IdVec<EntryId, IdVec<BehindId, DfaState>>,
    /// By class, and last for the start of the input.
    pub(super) behinds: Vec<BehindId>,
}

/// Which patterns win on a literal's text.
pub(super) struct Coverage {
    /// Those that do in some letter case, between some neighbours.
    pub winners: Vec<PatternId>,
    /// Whether one always does.
    pub is_total: bool,
}

impl Dfa {
    pub fn step(&self, state: DfaState, c: char) -> DfaState {
        self.transitions[state][self.alphabet.class(c)]
    }

    pub fn step_ascii(&self, state: DfaState, byte: u8) -> DfaState {
        self.transitions[state][self.alphabet.classes[usize::from(byte)]]
    }

    /// `None` is the start of the input.
    pub fn behind(&self, c: Option<char>) -> BehindId {
        self.behinds[self.column(c)]
    }

    /// `None` is the end of the input.
    pub fn winner_before(&self, state: DfaState, next: Option<char>) -> Option<PatternId> {
        match &self.winners[state] {
            Winner::Fixed(winner) => *winner,
            Winner::ByNext(winners) => winners[self.column(next)],
        }
    }

    fn column(&self, c: Option<char>) -> usize {
        c.map_or(self.alphabet.samples.len(), |c| self.alphabet.class(c).index())
    }

    /// By state: where all characters beyond ASCII lead, if they agree.
    pub fn steps_beyond_ascii(&self) -> IdVec<DfaState, Option<DfaState>> {
        let classes = sorted_set(self.alphabet.classes[128..].iter().copied());
        let agreed = |row: &IdVec<ClassId, DfaState>| {
            Some(row[classes[0]]).filter(|&first| classes.iter().all(|&class| row[class] == first))
        };
        self.transitions.values().map(agreed).collect()
    }

    /// The live successors of a state, each with a character that leads there, by class.
    pub fn successors(&self, state: DfaState) -> impl Iterator<Item = (char, DfaState)> {
        let all =
            self.transitions[state].iter().map(|(class, &to)| (self.alphabet.samples[class], to));
        all.filter(|step| step.1 != DfaState::DEAD)
    }

    /// Whether all that `state` can go on with leads back to it, and leads to it from `start` too.
    /// A match that ends there can then be cut anywhere, and each part is a match of its own.
    pub fn only_repeats(&self, start: DfaState, state: DfaState) -> bool {
        let repeats = |(class, &to): (ClassId, &DfaState)| {
            to == DfaState::DEAD || to == state && self.transitions[start][class] == state
        };
        self.transitions[state].iter().all(repeats)
    }

    /// The classes with which a match from `entry` can begin.
    pub(super) fn first_classes(&self, entry: EntryId) -> bit_set::BitSet {
        let cells = self.starts[entry].values().flat_map(|&start| self.transitions[start].iter());
        cells.filter(|cell| *cell.1 != DfaState::DEAD).map(|cell| cell.0.index()).collect()
    }

    /// Whether a scan can go on without end after a match, and yet find no longer one.
    pub fn overshoots(&self) -> bool {
        let unmatched = |state| {
            self.successors(state).map(|s| s.1).filter(|&to| !self.winners[to].is_certain())
        };
        let matches =
            self.winners.ids().filter(|&state| self.winners[state] != Winner::Fixed(None));
        let past = graph::reachable(matches, |state, next| next.extend(unmatched(state)));
        let edges = self.winners.ids().map(|state| match past.contains(state.index()) {
            true => sorted_set(unmatched(state)).into_iter().map(|to| ((), to)).collect(),
            false => Vec::new(),
        });
        !graph::disjoint_cycles::<DfaState, ()>(&edges.collect()).is_empty()
    }

    /// The states in which the spellings of a literal end, read from `entry`.
    pub(super) fn ends(&self, entry: EntryId, text: &str, options: &Options) -> Vec<DfaState> {
        let units: Vec<char> = match options.bytes {
            true => text.bytes().map(char::from).collect(),
            false => text.chars().collect(),
        };
        let mut states = sorted_set(self.starts[entry].values().copied());
        for c in units {
            if states == [DfaState::DEAD] {
                break;
            }
            let cases = cases(c, options.ignore_case);
            states =
                sorted_set(states.iter().flat_map(|&state| cases.map(|c| self.step(state, c))));
        }
        states
    }

    pub(super) fn coverage(&self, entry: EntryId, text: &str, options: &Options) -> Coverage {
        let ends = self.ends(entry, text, options);
        let cases = || ends.iter().flat_map(|&state| self.winners[state].cases());
        Coverage {
            winners: sorted_set(cases().flatten().copied()),
            is_total: cases().all(Option::is_some),
        }
    }

    /// An automaton of more than `most_states` is left as it is: it is then mostly a trie of
    /// literals, which has little to merge.
    pub(super) fn minimised(self, most_states: usize) -> Self {
        if self.winners.len() > most_states {
            return self;
        }
        // The dead state and the starts come first, and stay apart from the rest.
        let last_start =
            self.starts.values().flat_map(IdVec::values).max().map_or(0, |start| start.0);
        let group = |state: DfaState| if state.0 > last_start { 2 } else { state.0.min(1) };
        let (mut blocks, mut count) =
            number(self.winners.iter().map(|(state, winner)| (group(state), winner)));
        loop {
            let (finer, finer_count) = number(self.transitions.iter().map(|(state, row)| {
                row.values().chain([&state]).map(|&state| blocks[state].0).collect::<Vec<_>>()
            }));
            if finer_count == count {
                break;
            }
            blocks = finer;
            count = finer_count;
        }
        let mut transitions = IdVec::default();
        let mut winners = IdVec::default();
        for (state, row) in self.transitions.iter() {
            if blocks[state].index() == transitions.len() {
                transitions.push(row.values().map(|&to| blocks[to]).collect());
                winners.push(self.winners[state].clone());
            }
        }
        let starts = self
            .starts
            .values()
            .map(|starts| starts.values().map(|&start| blocks[start]).collect());
        Self { starts: starts.collect(), transitions, winners, ..self }
    }
}

/// Numbers the distinct signatures in order of appearance, and counts them.
fn number<S: Eq + std::hash::Hash>(
    signatures: impl Iterator<Item = S>,
) -> (IdVec<DfaState, DfaState>, usize) {
    let mut known = FxHashMap::default();
    let blocks = signatures.map(|signature| {
        let fresh = DfaState::new(known.len());
        *known.entry(signature).or_insert(fresh)
    });
    (blocks.collect(), known.len())
}
