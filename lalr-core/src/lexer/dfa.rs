//! The subset construction, and Moore's minimisation.

use super::alphabet::{Alphabet, ClassId};
use super::nfa::{Expression, Nfa, NodeId, Step};
use super::{Pattern, PatternId, Report};
use crate::diagnostic::Diagnostic;
use crate::{Id, IdVec, graph, sorted_set};
use rustc_hash::FxHashMap;

const MAX_STATES: usize = 10_000;
const MAX_STEPS: usize = 8_000_000;
/// Larger automata are tries of literals, which have little to merge.
const MAX_STATES_TO_MINIMISE: usize = 500;

crate::ids! { pub DfaState; }

impl DfaState {
    pub const DEAD: Self = Self(0);
    pub const START: Self = Self(1);
}

#[derive(Clone, Debug)]
pub struct Dfa {
    pub(super) alphabet: Alphabet,
    pub(super) transitions: IdVec<DfaState, IdVec<ClassId, DfaState>>,
    pub winners: IdVec<DfaState, Option<PatternId>>,
}

/// A state's nodes, and the step by which it was first reached.
type Subset = (Vec<NodeId>, Option<(DfaState, ClassId)>);

/// Two patterns of one priority, and a shortest text that both match.
pub(super) struct Tie {
    pub patterns: [PatternId; 2],
    pub text: String,
}

pub(super) fn cases(c: char, ignore_case: bool) -> impl Iterator<Item = char> {
    if ignore_case { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] } else { [c, c] }.into_iter()
}

impl Dfa {
    pub(super) fn new(
        expressions: &[Expression],
        patterns: &IdVec<PatternId, Pattern>,
    ) -> Result<(Self, Vec<Tie>), Report> {
        let too_large = |id: PatternId| {
            Diagnostic::error(id, format!("{} makes the lexer too large", patterns[id].name))
                .note(format!("the limit is {MAX_STATES} states, or fewer big ones"))
                .help("match less exactly, and check the rest in an action or with `#[scan]`")
        };
        let nfa = Nfa::new(expressions).map_err(too_large)?;
        let (alphabet, members) = Alphabet::new(&nfa.sets);
        let mut closer =
            Closer { nfa: &nfa, visited: IdVec::filled(0, nfa.nodes.len()), round: 0, steps: 0 };
        let mut subsets: IdVec<DfaState, Subset> =
            [(Vec::new(), None), (closer.close(&nfa.starts), None)].into_iter().collect();
        let mut known = FxHashMap::<Vec<NodeId>, DfaState>::default();
        let mut dfa = Self { alphabet, transitions: IdVec::default(), winners: IdVec::default() };
        let mut ties: Vec<Tie> = Vec::new();
        while dfa.transitions.len() < subsets.len() {
            let id = DfaState::new(dfa.transitions.len());
            let mut moves = IdVec::<ClassId, _>::filled(Vec::new(), dfa.alphabet.samples.len());
            let mut matched = Vec::new();
            for &node in &subsets[id].0 {
                match nfa.nodes[node].step {
                    Step::Read(set, next) => members[set].iter().for_each(|&c| moves[c].push(next)),
                    _ => matched.push(nfa.nodes[node].pattern),
                }
            }
            closer.steps += moves.len();
            if subsets.len() > MAX_STATES || closer.steps > MAX_STEPS {
                let nodes = &subsets[id].0;
                return Err(too_large(nfa.nodes[nodes[nodes.len() / 2]].pattern));
            }
            let mut row = IdVec::filled(DfaState::DEAD, moves.len());
            for (class, targets) in moves.iter().filter(|(_, targets)| !targets.is_empty()) {
                row[class] = *known
                    .entry(closer.close(targets))
                    .or_insert_with_key(|nodes| subsets.push((nodes.clone(), Some((id, class)))));
            }
            dfa.transitions.push(row);

            let strength = |id: PatternId| (patterns[id].literal, patterns[id].priority);
            crate::sort_by_key(&mut matched, |&id| (std::cmp::Reverse(strength(id)), id));
            dfa.winners.push(matched.first().copied());
            if let [a, b, ..] = matched[..]
                && strength(a) == strength(b)
                && !ties.iter().any(|tie| tie.patterns == [a, b])
            {
                let path = std::iter::successors(subsets[id].1, |step| subsets[step.0].1);
                let reversed: Vec<char> = path.map(|step| dfa.alphabet.samples[step.1]).collect();
                ties.push(Tie { patterns: [a, b], text: reversed.iter().rev().collect() });
            }
        }
        Ok((dfa, ties))
    }

    pub fn step(&self, state: DfaState, c: char) -> DfaState {
        self.transitions[state][self.alphabet.class(c)]
    }

    pub fn step_ascii(&self, state: DfaState, byte: u8) -> DfaState {
        self.transitions[state][self.alphabet.classes[usize::from(byte)]]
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

    /// Whether a scan can go on without end after a match, and yet find no longer one.
    pub fn overshoots(&self) -> bool {
        let unmatched =
            |state| self.successors(state).map(|s| s.1).filter(|&to| self.winners[to].is_none());
        let matches = self.winners.ids().filter(|&state| self.winners[state].is_some());
        let past = graph::reachable(matches, |state, next| next.extend(unmatched(state)));
        let edges = self.winners.ids().map(|state| match past.contains(state.index()) {
            true => sorted_set(unmatched(state)).into_iter().map(|to| ((), to)).collect(),
            false => Vec::new(),
        });
        !graph::disjoint_cycles::<DfaState, ()>(&edges.collect()).is_empty()
    }

    /// The patterns that win on the spellings of `text`, if one does on each.
    pub(super) fn winners_on(&self, text: &str, ignore_case: bool) -> Option<Vec<PatternId>> {
        let ends = text.chars().fold(vec![DfaState::START], |states, c| {
            sorted_set(
                states.iter().flat_map(|&s| cases(c, ignore_case).map(move |c| self.step(s, c))),
            )
        });
        ends.into_iter().map(|state| self.winners[state]).collect()
    }

    pub(super) fn minimised(self) -> Self {
        if self.winners.len() > MAX_STATES_TO_MINIMISE {
            return self;
        }
        // The dead state and the start keep their numbers, by being blocks of their own.
        let first = |(state, winner): (DfaState, &Option<PatternId>)| {
            vec![state.0.min(2), winner.map_or(0, |w| w.0 + 1)]
        };
        let (mut blocks, mut count) = number(self.winners.iter().map(first));
        loop {
            let (finer, finer_count) = number(self.transitions.iter().map(|(state, row)| {
                row.values().chain([&state]).map(|&state| blocks[state].0).collect()
            }));
            if finer_count == count {
                break;
            }
            (blocks, count) = (finer, finer_count);
        }
        let (mut transitions, mut winners) = (IdVec::default(), IdVec::default());
        for (state, row) in self.transitions.iter() {
            if blocks[state].index() == transitions.len() {
                transitions.push(row.values().map(|&to| blocks[to]).collect());
                winners.push(self.winners[state]);
            }
        }
        Self { alphabet: self.alphabet, transitions, winners }
    }
}

/// Numbers the distinct signatures in order of appearance, and counts them.
fn number(signatures: impl Iterator<Item = Vec<u32>>) -> (IdVec<DfaState, DfaState>, usize) {
    let mut known = FxHashMap::default();
    let blocks = signatures.map(|signature| {
        let fresh = DfaState::new(known.len());
        *known.entry(signature).or_insert(fresh)
    });
    (blocks.collect(), known.len())
}

struct Closer<'a> {
    nfa: &'a Nfa,
    visited: IdVec<NodeId, usize>,
    round: usize,
    steps: usize,
}

impl Closer<'_> {
    /// The nodes that read or match, reached from `roots` without reading.
    ///
    /// The longest match would make `.*?` mean `.*`. So the nodes of a pattern with a lazy part
    /// keep their order of preference, and as in the `regex` crate a match cuts off those after it.
    fn close(&mut self, roots: &[NodeId]) -> Vec<NodeId> {
        self.round += 1;
        let (mut closed, mut cut) = (Vec::new(), None);
        let mut pending: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            self.steps += 1;
            let node = &self.nfa.nodes[id];
            if std::mem::replace(&mut self.visited[id], self.round) == self.round
                || cut == Some(node.pattern)
            {
                continue;
            }
            match &node.step {
                Step::Fork(next) => pending.extend(next.iter().rev()),
                Step::Read(..) => closed.push(id),
                Step::Match => {
                    closed.push(id);
                    cut = Some(node.pattern).filter(|pattern| self.nfa.lazy.contains(pattern));
                }
            }
        }
        if closed.len() > 1 {
            crate::sort_by_key(&mut closed, |&id| {
                let pattern = self.nfa.nodes[id].pattern;
                (pattern, Some(id).filter(|_| !self.nfa.lazy.contains(&pattern)))
            });
        }
        closed
    }
}
