//! Patterns, checked and turned into one nondeterministic automaton by Thompson's construction.

use super::{Pattern, PatternId, Report};
use crate::IdVec;
use crate::diagnostic::Diagnostic;
use lalr_runtime::internal::Escaped;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::FxHashMap;

const MAX_NODES: usize = 50_000;

crate::ids! {
    pub(super) NodeId;
    pub(super) SetId;
}

/// Sorted, disjoint and inclusive ranges.
pub(super) type CharSet = Vec<(char, char)>;

pub(super) struct Expression {
    pub id: PatternId,
    hir: Hir,
}

impl Expression {
    pub fn parse(id: PatternId, pattern: &Pattern) -> Result<Self, Report> {
        let fail = |problem: &str| Diagnostic::error(id, format!("{} {problem}", pattern.name));
        let hir = regex_syntax::ParserBuilder::new().nest_limit(50).build().parse(&pattern.text);
        let hir = hir.map_err(|error| {
            let (kind, span) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
                regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
                _ => return fail("is not a valid regular expression"),
            };
            let rest: String = pattern.text[span.start.offset..].chars().take(20).collect();
            fail(&format!("is not a valid regular expression: {kind}"))
                .note(format!(
                    "the fault is at character {}: `{}`",
                    span.start.column,
                    Escaped(&rest)
                ))
                .help("to match one of `\\.+*?()|[]{}^$` itself, put a backslash before it")
        })?;
        if !hir.properties().look_set().is_empty() {
            return Err(fail("looks at the text around it, with `^`, `$`, `\\b` or the like")
                .help(
                    "remove that: the longest match wins, and `#[scan(function)]` can do the rest",
                ));
        }
        if hir.properties().minimum_len() == Some(0) {
            return Err(
                fail("matches the empty string").help("write `+` in place of `*`, for example")
            );
        }
        Ok(Self { id, hir })
    }

    pub fn literal(id: PatternId, text: &str, ignore_case: bool) -> Self {
        let letters = text.chars().map(|c| {
            let cases = super::dfa::cases(c, ignore_case).map(|c| ClassUnicodeRange::new(c, c));
            Hir::class(Class::Unicode(ClassUnicode::new(cases)))
        });
        Self { id, hir: Hir::concat(letters.collect()) }
    }
}

pub(super) enum Step {
    Read(SetId, NodeId),
    /// In order of preference.
    Fork(Vec<NodeId>),
    Match,
}

pub(super) struct Node {
    pub pattern: PatternId,
    pub step: Step,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: IdVec<NodeId, Node>,
    pub starts: Vec<NodeId>,
    pub sets: IdVec<SetId, CharSet>,
    /// The patterns with a lazy repetition, such as `.*?`.
    pub lazy: Vec<PatternId>,
    set_ids: FxHashMap<CharSet, SetId>,
}

impl Nfa {
    /// Fails with the pattern that made it too large.
    pub fn new(expressions: &[Expression]) -> Result<Self, PatternId> {
        let mut nfa = Self::default();
        for Expression { id, hir } in expressions {
            let end = nfa.add(*id, Step::Match)?;
            let start = nfa.build(*id, hir, end)?;
            nfa.starts.push(start);
        }
        Ok(nfa)
    }

    fn add(&mut self, pattern: PatternId, step: Step) -> Result<NodeId, PatternId> {
        if self.nodes.len() >= MAX_NODES {
            return Err(pattern);
        }
        Ok(self.nodes.push(Node { pattern, step }))
    }

    fn read(
        &mut self,
        pattern: PatternId,
        set: CharSet,
        next: NodeId,
    ) -> Result<NodeId, PatternId> {
        let set = *self.set_ids.entry(set).or_insert_with_key(|set| self.sets.push(set.clone()));
        self.add(pattern, Step::Read(set, next))
    }

    /// The node that matches `hir` and goes on at `next`. The parser's nest limit bounds the depth.
    fn build(&mut self, id: PatternId, hir: &Hir, next: NodeId) -> Result<NodeId, PatternId> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
                .chars()
                .try_rfold(next, |next, c| self.read(id, vec![(c, c)], next)),
            HirKind::Class(Class::Unicode(class)) => self.read(
                id,
                class.iter().map(|range| (range.start(), range.end())).collect(),
                next,
            ),
            HirKind::Class(Class::Bytes(class)) => {
                let ascii = class.iter().map(|range| (range.start().into(), range.end().into()));
                self.read(id, ascii.collect(), next)
            }
            HirKind::Capture(capture) => self.build(id, &capture.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, p| self.build(id, p, next))
            }
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.build(id, part, next));
                let fork = Step::Fork(starts.collect::<Result<_, _>>()?);
                self.add(id, fork)
            }
            HirKind::Repetition(repetition) => {
                let (min, max, sub) = (repetition.min, repetition.max, &repetition.sub);
                if !repetition.greedy && !self.lazy.contains(&id) {
                    self.lazy.push(id);
                }
                let fork = |again| {
                    Step::Fork(if repetition.greedy {
                        vec![again, next]
                    } else {
                        vec![next, again]
                    })
                };
                let mut rest = next;
                if max.is_none() {
                    rest = self.add(id, Step::Match)?;
                    self.nodes[rest].step = fork(self.build(id, sub, rest)?);
                }
                for _ in min..max.unwrap_or(min) {
                    let again = self.build(id, sub, rest)?;
                    rest = self.add(id, fork(again))?;
                }
                (0..min).try_fold(rest, |rest, _| self.build(id, sub, rest))
            }
        }
    }
}
