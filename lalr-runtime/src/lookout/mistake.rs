//! What the lookout can tell about the tokens that may come, and about one that may not.

use super::{Failure, Head, Lookout, MOST_CUTS};
use crate::Terminal;
use crate::error::Expected;
use crate::hints::{OpenPair, innermost_open};
use crate::listing::list_expected;
use crate::probe::{Memory, Probe, Prober};
use crate::source::{Cursor, Gaps, Token};
use crate::stack::Stack;
use crate::tables::{Code, END, Kind, Tables};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// How many readings a repair may start from.
const MOST_READINGS: usize = 8;

/// A token that cannot come next.
pub(crate) struct Mistake {
    pub token: Token,
    pub expected: Expected,
    /// Whether more input could mend it.
    pub is_incomplete: bool,
    /// For hints: the pair whose closer may be missing, and the state in which the parse began.
    pub open: Option<OpenPair>,
    pub start: Code,
}

impl Mistake {
    /// Where nothing at all can come next.
    pub fn hopeless(token: Token) -> Self {
        Self { token, expected: Expected::default(), is_incomplete: false, open: None, start: 0 }
    }
}

impl Lookout {
    /// What is wrong, after a look that got stuck.
    pub fn mistake(
        &mut self,
        tables: &Tables,
        stack: &Stack,
        window: &VecDeque<Token>,
        cursor: &mut dyn Cursor,
    ) -> Mistake {
        let mut prober = Prober { tables, floor: stack.below(), memory: &mut self.memory };
        let token = self.failures[0].found.token;
        let mut expected = alloc::vec![false; tables.names.len()];
        for failure in &self.failures {
            prober.add_expected(failure.probe, failure.found.gaps, &mut expected);
        }
        let mut candidates = |kind| {
            let gap_of = |failure: &Failure| {
                prober.gap(failure.probe, kind).filter(|&gap| failure.found.gaps.contains(gap))
            };
            self.failures.iter().find_map(gap_of)
        };
        let could_grow = core::mem::take(&mut self.could_grow);
        // A scan function may read all the rest of the text, so only the first few mistakes ask.
        self.cuts += 1;
        let is_incomplete = could_grow
            || token.kind != END
                && self.cuts <= 2 * MOST_CUTS
                && cursor.could_become(token.span.start, &mut candidates);

        let kinds = in_order(&expected);
        let probes: Vec<_> = self.failures.iter().map(|failure| failure.probe).collect();
        let words = list_expected(&mut prober, &probes, &kinds);
        let open = tables.wording.pairs.and_then(|_| {
            let reading = self.lineage.first_reading(&mut prober, self.failures[0].origin);
            let mut pending = Vec::from_iter(window.iter().copied());
            self.lineage.histories.for_each(reading.history, |token| pending.push(token));
            innermost_open(&mut prober, stack, &pending, &kinds, token.kind)
        });
        let expected = Expected { tokens: names(tables, &kinds), words };
        let start = stack.below().first().copied().unwrap_or(stack.top);
        Mistake { token, expected, is_incomplete, open, start }
    }

    /// Some of the readings that got furthest, after a look that got stuck. There is at least one.
    pub fn furthest_readings(&mut self, tables: &Tables, stack: &Stack) -> Vec<Head> {
        let mut prober = Prober { tables, floor: stack.below(), memory: &mut self.memory };
        let mut readings: Vec<Head> = Vec::new();
        for failure in &self.failures {
            let reading = self.lineage.first_reading(&mut prober, failure.origin);
            let is_new = readings.iter().all(|known| known.probe != reading.probe);
            if is_new && readings.len() < MOST_READINGS {
                readings.push(reading);
            }
        }
        readings
    }

    /// The tokens that may come next, where the parser has had all that there are so far.
    pub fn expected(
        &self,
        tables: &Tables,
        stack: &Stack,
        window: &VecDeque<Token>,
    ) -> Vec<Terminal> {
        let (mut memory, probes) = match self.is_active() {
            true => (self.memory.duplicate(), self.heads.iter().map(|head| head.probe).collect()),
            false => (
                Memory::default(),
                alloc::vec![Probe::of(stack, window.iter().map(|token| token.kind))],
            ),
        };
        let mut prober = Prober { tables, floor: stack.below(), memory: &mut memory };
        let mut expected = alloc::vec![false; tables.names.len()];
        for probe in probes {
            for (probe, _) in prober.with_marks(probe) {
                prober.add_expected(probe, Gaps::ALL, &mut expected);
            }
        }
        names(tables, &in_order(&expected))
    }
}

/// The kinds that are set, in the order of the grammar, with the end last.
fn in_order(is_set: &[bool]) -> Vec<Kind> {
    let all = (END + 1..is_set.len() as Kind).chain([END]);
    all.filter(|&kind| is_set[kind as usize]).collect()
}

fn names(tables: &Tables, kinds: &[Kind]) -> Vec<Terminal> {
    let mut names = Vec::new();
    for &kind in kinds {
        let name = tables.names[kind as usize];
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
