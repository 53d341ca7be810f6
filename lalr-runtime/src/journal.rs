//! The recent past of a parse, for a lexer that cannot be run twice: a copy of the stack, and the
//! kinds of the tokens since.

use crate::probe::Probe;
use crate::stack::Stack;
use crate::tables::{Code, Kind, Tables};
use alloc::vec::Vec;

/// A stretch has at least this many tokens, and as many as its stack is deep, so that copying
/// stacks takes linear time in all.
const MIN_STRETCH: usize = 4_096;

pub(crate) struct Journal {
    /// The latest kinds. An index of one byte needs no bounds check, and says when it is full.
    page: [u16; 256],
    count: u8,
    /// The last decisions before the newer copy may have looked at the very token that turns out
    /// to be wrong, so an older one is kept too.
    older: Option<Stretch>,
    newer: Stretch,
}

struct Stretch {
    below: Vec<Code>,
    top: Code,
    kinds: Vec<u16>,
}

impl Journal {
    #[inline]
    pub fn new(start: Code) -> Self {
        let newer = Stretch { below: Vec::new(), top: start, kinds: Vec::new() };
        Self { page: [0; 256], count: 0, older: None, newer }
    }

    /// Notes a token that has just become the first lookahead of `stack`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn record(&mut self, kind: Kind, stack: &Stack) {
        self.page[usize::from(self.count)] = kind as u16;
        self.count = self.count.wrapping_add(1);
        if self.count == 0 {
            self.turn_page(stack);
        }
    }

    /// The token in hand comes after the stack, so it begins the next page.
    #[cold]
    #[inline(never)]
    fn turn_page(&mut self, stack: &Stack) {
        let [earlier @ .., in_hand] = &self.page;
        self.newer.kinds.extend(earlier);
        (self.page[0], self.count) = (*in_hand, 1);
        if self.newer.kinds.len() >= MIN_STRETCH.max(stack.below().len()) {
            let kinds = Vec::with_capacity(MIN_STRETCH + self.page.len());
            let fresh = Stretch { below: stack.below().to_vec(), top: stack.top, kinds };
            self.older = Some(core::mem::replace(&mut self.newer, fresh));
        }
    }

    /// A probe that has had every token before the one in hand, and its floor.
    pub fn replay(&self, tables: &Tables) -> (&[Code], Probe) {
        let (oldest, mut probe) = (self.older.as_ref().unwrap_or(&self.newer), Probe::default());
        probe.reset(oldest.below.len(), oldest.top, [].into_iter());
        let stretches = self.older.iter().chain([&self.newer]).flat_map(|stretch| &stretch.kinds);
        for &kind in stretches.chain(&self.page[..usize::from(self.count.saturating_sub(1))]) {
            probe.follow(tables, &oldest.below, kind.into());
        }
        (&oldest.below, probe)
    }
}
