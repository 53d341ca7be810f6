//! All patterns as one nondeterministic automaton, by Thompson's construction.

use super::alphabet::{Alphabet, CharSet, ClassId, SetId};
use super::assertion::{Assertion, Side};
use super::expression::can_be_empty;
use super::extensions::look_around;
use super::{Lexicon, PatternId};
use lalr_core::IdVec;
use lalr_core::limits::MAX_LEXER_NODES;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};
use rustc_hash::FxHashMap;

lalr_core::ids! { pub(super) NodeId; }

pub(super) enum Step {
    Read(SetId, NodeId),
    /// In order of preference.
    Fork(Vec<NodeId>),
    Assert(Assertion<SetId>, NodeId),
    Match,
}

pub(super) struct Node {
    pub pattern: PatternId,
    pub step: Step,
}

pub(super) struct Nfa {
    pub nodes: IdVec<NodeId, Node>,
    /// `None` for a pattern that was left out.
    pub starts: IdVec<PatternId, Option<NodeId>>,
    /// Whether a pattern has a lazy repetition, such as `.*?`.
    pub is_lazy: IdVec<PatternId, bool>,
    pub alphabet: Alphabet,
    /// The classes that make up each set, sorted.
    pub members: IdVec<SetId, Vec<ClassId>>,
}

/// The automaton is past its limit, at this pattern.
pub(super) struct TooLarge(pub PatternId);

impl Nfa {
    pub fn new(lexicon: &Lexicon, patterns: &[PatternId]) -> Result<Self, TooLarge> {
        let count = lexicon.patterns.len();
        let bytes = lexicon.options.bytes;
        let mut builder = Builder {
            nodes: IdVec::default(),
            sets: IdVec::default(),
            set_ids: FxHashMap::default(),
            is_lazy: IdVec::filled(false, count),
            pattern: PatternId(0),
            bytes,
        };
        let mut starts = IdVec::filled(None, count);
        for &id in patterns {
            builder.pattern = id;
            let end = builder.add(Step::Match)?;
            starts[id] = Some(builder.build(&lexicon.expressions[id].0, end)?);
        }
        let (alphabet, members) = Alphabet::new(&builder.sets, bytes);
        Ok(Self { nodes: builder.nodes, starts, is_lazy: builder.is_lazy, alphabet, members })
    }

    /// Whether a character of this class may stand on that side; `None` is the edge of the input.
    pub fn allows(&self, side: &Side<SetId>, class: Option<ClassId>) -> bool {
        match class {
            None => side.allows_edge,
            Some(class) => self.members[side.set].binary_search(&class).is_ok() != side.is_negated,
        }
    }
}

struct Builder {
    nodes: IdVec<NodeId, Node>,
    sets: IdVec<SetId, CharSet>,
    set_ids: FxHashMap<CharSet, SetId>,
    is_lazy: IdVec<PatternId, bool>,
    /// The one that is being built.
    pattern: PatternId,
    bytes: bool,
}

impl Builder {
    fn add(&mut self, step: Step) -> Result<NodeId, TooLarge> {
        if self.nodes.len() >= MAX_LEXER_NODES {
            return Err(TooLarge(self.pattern));
        }
        Ok(self.nodes.push(Node { pattern: self.pattern, step }))
    }

    fn set(&mut self, set: CharSet) -> SetId {
        *self.set_ids.entry(set).or_insert_with_key(|set| self.sets.push(set.clone()))
    }

    fn read(&mut self, set: CharSet, next: NodeId) -> Result<NodeId, TooLarge> {
        let set = self.set(set);
        self.add(Step::Read(set, next))
    }

    fn assert(&mut self, assertion: Assertion, next: NodeId) -> Result<NodeId, TooLarge> {
        let mut numbered = |Side { set, is_negated, allows_edge }| Side {
            set: self.set(set),
            is_negated,
            allows_edge,
        };
        let cases = assertion.cases.into_iter().map(|case| case.map(&mut numbered)).collect();
        self.add(Step::Assert(Assertion { cases }, next))
    }

    /// The node that matches `hir` and goes on at `next`. The parser's nest limit bounds the depth.
    fn build(&mut self, hir: &Hir, next: NodeId) -> Result<NodeId, TooLarge> {
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Look(look) => self.assert(Assertion::of_look(*look), next),
            HirKind::Literal(literal) => {
                let units: Vec<char> = match self.bytes {
                    true => literal.0.iter().map(|&byte| byte.into()).collect(),
                    false => String::from_utf8_lossy(&literal.0).chars().collect(),
                };
                units.into_iter().try_rfold(next, |next, c| self.read(vec![(c, c)], next))
            }
            HirKind::Class(Class::Unicode(class)) if self.bytes && !class.is_ascii() => {
                self.encoded(class, next)
            }
            HirKind::Class(Class::Unicode(class)) => {
                self.read(class.iter().map(|range| (range.start(), range.end())).collect(), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                let bytes = class.iter().map(|range| (range.start().into(), range.end().into()));
                self.read(bytes.collect(), next)
            }
            HirKind::Capture(group) => {
                let look = look_around(group.name.as_deref());
                match look
                    .and_then(|look| Assertion::of_look_around(look, &group.sub, self.bytes).ok())
                {
                    Some(assertion) => self.assert(assertion, next),
                    None => self.build(&group.sub, next),
                }
            }
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.build(part, next))
            }
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.build(part, next));
                let fork = Step::Fork(starts.collect::<Result<_, _>>()?);
                self.add(fork)
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
        }
    }

    /// The order of preference must be that of the `regex` crate, so the shapes are its own: `x{2,}`
    /// is `xx+`, and `x*` is `(x+)?` if `x` can be empty.
    fn repeat(&mut self, repetition: &Repetition, next: NodeId) -> Result<NodeId, TooLarge> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        self.is_lazy[self.pattern] |= !greedy;
        let fork = |again| Step::Fork(if greedy { vec![again, next] } else { vec![next, again] });
        let mut rest = next;
        let mut copies = min;
        match max {
            Some(max) => {
                for _ in min..max {
                    let again = self.build(sub, rest)?;
                    rest = self.add(fork(again))?;
                }
            }
            None => {
                let after_one = self.add(Step::Match)?;
                let one = self.build(sub, after_one)?;
                self.nodes[after_one].step = fork(one);
                copies = min.saturating_sub(1);
                rest = match min {
                    0 if can_be_empty(sub) => self.add(fork(one))?,
                    0 => after_one,
                    _ => one,
                };
            }
        }
        (0..copies).try_fold(rest, |rest, _| self.build(sub, rest))
    }

    /// Reads the UTF-8 of one character of the class.
    fn encoded(&mut self, class: &ClassUnicode, next: NodeId) -> Result<NodeId, TooLarge> {
        let sequences =
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
        let sequences: Vec<_> = sequences.collect();
        let rests: Vec<_> = sequences.iter().map(|sequence| sequence.as_slice()).collect();
        self.trie(&rests, next, &mut FxHashMap::default())
    }

    /// Reads one of these sorted sequences of bytes. They share their beginnings, and through
    /// `known` their ends, so that `\w` takes hundreds of nodes and not thousands.
    fn trie(
        &mut self,
        rests: &[&[Utf8Range]],
        next: NodeId,
        known: &mut FxHashMap<Vec<(u8, u8, NodeId)>, NodeId>,
    ) -> Result<NodeId, TooLarge> {
        if rests.iter().any(|rest| rest.is_empty()) {
            return Ok(next);
        }
        let mut edges = Vec::new();
        for alike in rests.chunk_by(|a, b| a[0] == b[0]) {
            let further: Vec<_> = alike.iter().map(|rest| &rest[1..]).collect();
            edges.push((alike[0][0].start, alike[0][0].end, self.trie(&further, next, known)?));
        }
        if let Some(&node) = known.get(&edges) {
            return Ok(node);
        }
        let mut reads = Vec::new();
        for target in lalr_core::sorted_set(edges.iter().map(|edge| edge.2)) {
            let ranges = edges.iter().filter(|edge| edge.2 == target);
            reads.push(
                self.read(ranges.map(|edge| (edge.0.into(), edge.1.into())).collect(), target)?,
            );
        }
        let node = self.add(Step::Fork(reads))?;
        known.insert(edges, node);
        Ok(node)
    }
}
