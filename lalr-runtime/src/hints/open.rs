//! The innermost pair that is open where the parser is stuck.

use crate::probe::{Probe, Prober};
use crate::source::Token;
use crate::span::Span;
use crate::stack::Stack;
use crate::tables::{Code, Kind, Tables};
use crate::wording::{Enclosure, Pair};
use alloc::vec::Vec;

/// The search goes down through at most so many unfinished rules.
const MOST_RULES: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenPair {
    pub pair: Pair,
    /// The opener's entry on the stack.
    depth: usize,
    state: Code,
    /// The opener's, if it is known yet.
    pub span: Option<Span>,
}

impl OpenPair {
    /// The opener's span, from a stack of the same parse that keeps spans.
    pub fn span_in(&self, stack: &Stack) -> Option<Span> {
        let state = stack.below().iter().chain([&stack.top]).nth(self.depth)?;
        let span = (*state == self.state).then(|| stack.span_at(self.depth))?;
        span.solid_start().map(|_| span)
    }

    /// Looks for the span on this stack, if it is not known and the tables keep spans.
    pub fn located(self, tables: &Tables, stack: &Stack) -> Self {
        Self { span: self.span.or_else(|| tables.spans.then(|| self.span_in(stack))?), ..self }
    }
}

/// `pending` are the tokens between the stack and the mistake. The pair is only worth a hint if its
/// closer is `expected`, or another closer was `found`.
pub(crate) fn innermost_open(
    prober: &mut Prober,
    stack: &Stack,
    pending: &[Token],
    expected: &[Kind],
    found: Kind,
) -> Option<OpenPair> {
    let tables = prober.tables;
    let pairs = tables.wording.pairs?;
    let (probe, spans) = take_all(prober, Probe::of(stack, [].into_iter()), pending)?;
    // What an expected closer would close is found sooner, and for certain, once its way is gone.
    let mut closers = expected.iter().filter(|&&kind| tables.wording.is_closer(kind));
    let way = closers.find_map(|&closer| prober.find_way(probe, closer, |_| true));
    let mut probe = way.map_or(probe, |way| way.before);
    if way.is_none() {
        prober.advance(&mut probe);
    }
    let (mut state, mut below) = (probe.top, probe.below);
    let stacks = &prober.memory.stacks;
    for _ in 0..MOST_RULES {
        if stacks.depth(below) == 0 {
            break;
        }
        let Enclosure { distance, pair } = pairs.enclosure(tables.state_number(state));
        for _ in 0..distance - usize::from(pair.is_some()) {
            (state, below) = stacks.pop(prober.floor, below).ok()?;
        }
        if let Some(pair) = pair {
            let depth = stacks.depth(below);
            let last_there = spans.iter().rfind(|put| put.0 == depth);
            let span = last_there.map(|put| put.1).filter(|span| span.start < span.end);
            let open = OpenPair { pair, depth, state, span }.located(tables, stack);
            let is_relevant = expected.contains(&pair.closer) || tables.wording.is_closer(found);
            return is_relevant.then_some(open);
        }
    }
    None
}

/// The probe after the tokens, and for each of them the depth at which it was put, and its span.
fn take_all(
    prober: &mut Prober,
    mut probe: Probe,
    tokens: &[Token],
) -> Option<(Probe, Vec<(usize, Span)>)> {
    let mut spans = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let later = || tokens[index + 1..].iter().take(prober.tables.lookahead - 1);
        let waiting = later().map(|token| token.kind).collect();
        let way = prober.all_ways(probe, token.kind).into_iter().find(|way| {
            let next = Probe { waiting, ..way.after };
            next.waiting.is_empty() || prober.is_viable(next)
        })?;
        spans.push((prober.depth(&way.before) + 1, token.span));
        probe = way.after;
    }
    Some((probe, spans))
}
