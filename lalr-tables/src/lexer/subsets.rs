//! The subset construction (Aho, Lam, Sethi and Ullman, *Compilers*, section 3.7.1), with several
//! entries and with assertions.
//!
//! An assertion needs the characters on both sides of a position, and the second is not known when
//! a state is entered. So a state keeps its assertions undecided, together with what stood behind.
//! They are decided for each class that can come next, and so is the state's winner.

use super::alphabet::ClassId;
use super::dfa::{BehindId, Dfa, DfaState, EntryId, Winner};
use super::nfa::{Nfa, NodeId, Step, TooLarge};
use super::{Lexicon, PatternId};
use lalr_core::limits::{LEXER_STEPS, MAX_LEXER_STATES};
use lalr_core::{Id, IdVec};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Two patterns of one priority, and a shortest text that both match.
pub(super) struct Tie {
    pub patterns: [PatternId; 2],
    pub text: String,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Subset {
    nodes: Vec<NodeId>,
    /// Present if an assertion is among the nodes.
    behind: Option<BehindId>,
}

/// The characters around a position; `None` is the edge of the input.
#[derive(Clone, Copy)]
struct Neighbours {
    behind: Option<ClassId>,
    ahead: Option<ClassId>,
}

/// An automaton with an entry for each of these sets of patterns, and the ties that it has.
pub(super) fn determinise(
    nfa: &Nfa,
    lexicon: &Lexicon,
    entries: &[Vec<PatternId>],
) -> Result<(Dfa, Vec<Tie>), TooLarge> {
    let (behinds, behind_samples) = behinds(nfa);
    let mut builder = Builder {
        nfa,
        lexicon,
        behinds,
        behind_samples,
        subsets: IdVec::default(),
        origins: IdVec::default(),
        known: FxHashMap::default(),
        ties: Vec::new(),
        visited: IdVec::filled(0, nfa.nodes.len()),
        round: 0,
        steps: 0,
    };
    builder.add(Subset::default(), None);
    let starts = builder.starts(entries);
    let mut transitions = IdVec::default();
    let mut winners = IdVec::default();
    while transitions.len() < builder.subsets.len() {
        let (row, winner) = builder.expand(DfaState::new(transitions.len()))?;
        transitions.push(row);
        winners.push(winner);
    }
    let Builder { behinds, ties, .. } = builder;
    Ok((Dfa { alphabet: nfa.alphabet.clone(), transitions, winners, starts, behinds }, ties))
}

/// Groups the classes, and last the start of the input, by what the assertions make of them when
/// they stand behind. Also returns one member of each group.
fn behinds(nfa: &Nfa) -> (Vec<BehindId>, IdVec<BehindId, Option<ClassId>>) {
    let mut sides = Vec::new();
    for node in nfa.nodes.values() {
        if let Step::Assert(assertion, _) = &node.step {
            sides.extend(assertion.cases.iter().map(|[behind, _]| behind));
        }
    }
    let mut samples = IdVec::default();
    let mut known = FxHashMap::default();
    let behinds = nfa.alphabet.samples.ids().map(Some).chain([None]).map(|class| {
        let verdicts: Vec<bool> = sides.iter().map(|side| nfa.allows(side, class)).collect();
        *known.entry(verdicts).or_insert_with(|| samples.push(class))
    });
    (behinds.collect(), samples)
}

struct Builder<'a> {
    nfa: &'a Nfa,
    lexicon: &'a Lexicon,
    behinds: Vec<BehindId>,
    behind_samples: IdVec<BehindId, Option<ClassId>>,
    subsets: IdVec<DfaState, Subset>,
    /// The step by which each state was first reached.
    origins: IdVec<DfaState, Option<(DfaState, ClassId)>>,
    /// Start states are not here, so that nothing leads back to one.
    known: FxHashMap<Subset, DfaState>,
    ties: Vec<Tie>,
    /// By node: the last round of [`Self::close`] that came by.
    visited: IdVec<NodeId, usize>,
    round: usize,
    steps: usize,
}

impl Builder<'_> {
    fn add(&mut self, subset: Subset, origin: Option<(DfaState, ClassId)>) -> DfaState {
        self.origins.push(origin);
        self.subsets.push(subset)
    }

    fn subset(&mut self, roots: &[NodeId], behind: BehindId) -> Subset {
        let nodes = self.close(roots, None);
        let asserts =
            nodes.iter().any(|&node| matches!(self.nfa.nodes[node].step, Step::Assert(..)));
        Subset { nodes, behind: asserts.then_some(behind) }
    }

    /// The state that a transition to these nodes leads to.
    fn state(
        &mut self,
        roots: &[NodeId],
        behind: BehindId,
        origin: (DfaState, ClassId),
    ) -> DfaState {
        let subset = self.subset(roots, behind);
        if let Some(&known) = self.known.get(&subset) {
            return known;
        }
        let new = self.add(subset.clone(), Some(origin));
        self.known.insert(subset, new);
        new
    }

    fn starts(&mut self, entries: &[Vec<PatternId>]) -> IdVec<EntryId, IdVec<BehindId, DfaState>> {
        let mut known = FxHashMap::default();
        let mut all = IdVec::default();
        for patterns in entries {
            let roots: Vec<_> = patterns.iter().filter_map(|&id| self.nfa.starts[id]).collect();
            let mut starts = IdVec::default();
            for behind in self.behind_samples.ids() {
                let subset = self.subset(&roots, behind);
                starts.push(
                    *known
                        .entry(subset)
                        .or_insert_with_key(|subset| self.add(subset.clone(), None)),
                );
            }
            all.push(starts);
        }
        all
    }

    /// The transitions of a state, and its winner.
    fn expand(&mut self, state: DfaState) -> Result<(IdVec<ClassId, DfaState>, Winner), TooLarge> {
        let nfa = self.nfa;
        let Subset { nodes, behind } = self.subsets[state].clone();
        let mut moves = IdVec::<ClassId, _>::filled(Vec::new(), nfa.alphabet.samples.len());
        self.steps += moves.len();
        if self.subsets.len() > MAX_LEXER_STATES || self.steps > LEXER_STEPS {
            let blamed =
                nodes.get(nodes.len() / 2).map_or(PatternId(0), |&node| nfa.nodes[node].pattern);
            return Err(TooLarge(blamed));
        }
        let winner = match behind {
            None => {
                for &node in &nodes {
                    if let Step::Read(set, next) = nfa.nodes[node].step {
                        nfa.members[set].iter().for_each(|&class| moves[class].push(next));
                    }
                }
                Winner::Fixed(self.winner(state, &nodes))
            }
            Some(behind) => {
                let behind = self.behind_samples[behind];
                let mut winners = Vec::new();
                for ahead in moves.ids().map(Some).chain([None]) {
                    let decided = self.close(&nodes, Some(Neighbours { behind, ahead }));
                    winners.push(self.winner(state, &decided));
                    let Some(class) = ahead else { break };
                    for node in decided {
                        if let Step::Read(set, next) = nfa.nodes[node].step
                            && nfa.members[set].binary_search(&class).is_ok()
                        {
                            moves[class].push(next);
                        }
                    }
                }
                Winner::new(winners)
            }
        };
        let mut row = IdVec::filled(DfaState::DEAD, moves.len());
        let mut previous = None;
        for (class, targets) in moves.iter().filter(|(_, targets)| !targets.is_empty()) {
            let behind = self.behinds[class.index()];
            // Neighbouring classes often lead to the same nodes.
            row[class] = match previous {
                Some((known, to)) if known == (targets, behind) => to,
                _ => self.state(targets, behind, (state, class)),
            };
            previous = Some(((targets, behind), row[class]));
        }
        Ok((row, winner))
    }

    /// The strongest of the patterns that have matched. Notes if it ties with the next.
    fn winner(&mut self, state: DfaState, nodes: &[NodeId]) -> Option<PatternId> {
        let nodes = nodes.iter().map(|&node| &self.nfa.nodes[node]);
        let mut matched: Vec<_> = nodes
            .filter(|node| matches!(node.step, Step::Match))
            .map(|node| node.pattern)
            .collect();
        let strength = |id: PatternId| self.lexicon.patterns[id].strength();
        lalr_core::sort_by_key(&mut matched, |&id| (Reverse(strength(id)), id));
        if let [a, b, ..] = matched[..]
            && strength(a) == strength(b)
            && !self.ties.iter().any(|tie| tie.patterns == [a, b])
        {
            let path = std::iter::successors(self.origins[state], |step| self.origins[step.0]);
            let mut units: Vec<char> = path.map(|step| self.nfa.alphabet.samples[step.1]).collect();
            units.reverse();
            let text = match self.lexicon.options.bytes {
                true => units
                    .iter()
                    .flat_map(|&unit| (unit as u8).escape_ascii())
                    .map(char::from)
                    .collect(),
                false => units.into_iter().collect(),
            };
            self.ties.push(Tie { patterns: [a, b], text });
        }
        matched.first().copied()
    }

    /// The nodes that read or match, reached from `roots` without reading. Assertions are among
    /// them, unless there are `neighbours` to decide them by.
    ///
    /// The longest match would make `.*?` mean `.*`. So the nodes of a pattern with a lazy part
    /// keep their order of preference, and as in the `regex` crate a match cuts off those after it.
    fn close(&mut self, roots: &[NodeId], neighbours: Option<Neighbours>) -> Vec<NodeId> {
        let nfa = self.nfa;
        self.round += 1;
        let mut closed = Vec::new();
        let mut cut = None;
        let mut pending: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            self.steps += 1;
            let node = &nfa.nodes[id];
            if std::mem::replace(&mut self.visited[id], self.round) == self.round
                || cut == Some(node.pattern)
            {
                continue;
            }
            match (&node.step, neighbours) {
                (Step::Fork(next), _) => pending.extend(next.iter().rev()),
                (Step::Read(..), _) | (Step::Assert(..), None) => closed.push(id),
                (Step::Assert(assertion, next), Some(Neighbours { behind, ahead })) => {
                    if assertion
                        .cases
                        .iter()
                        .any(|[left, right]| nfa.allows(left, behind) && nfa.allows(right, ahead))
                    {
                        pending.push(*next);
                    }
                }
                (Step::Match, _) => {
                    closed.push(id);
                    cut = Some(node.pattern).filter(|&pattern| nfa.is_lazy[pattern]);
                }
            }
        }
        if closed.len() > 1 {
            lalr_core::sort_by_key(&mut closed, |&id| {
                let pattern = nfa.nodes[id].pattern;
                (pattern, Some(id).filter(|_| !nfa.is_lazy[pattern]))
            });
        }
        closed
    }
}
