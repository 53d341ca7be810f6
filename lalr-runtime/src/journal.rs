//! The recent past of a parse, for a lexer that cannot be run twice: a copy of the stack, and the
//! kinds of the tokens since.

use crate::stack::{Stack, WorkingStack};
use crate::tables::{Code, Kind};
use alloc::vec::Vec;

/// A stretch has at least this many tokens, and as many as its stack is deep, so that copying
/// stacks takes linear time in all.
const MIN_STRETCH: usize = 4_096;

/// The latest kinds. An index of one byte needs no bounds check, and says when it is full.
pub(crate) type Page = [u16; 256];
pub(crate) const BLANK_PAGE: Page = [0; 256];

pub(crate) struct Journal<'a> {
    /// Borrowed, as a tiny input would notice its being copied here.
    page: &'a mut Page,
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

impl<'a> Journal<'a> {
    #[inline]
    pub fn new(start: Code, page: &'a mut Page) -> Self {
        let newer = Stretch { below: Vec::new(), top: start, kinds: Vec::new() };
        Self { page, count: 0, older: None, newer }
    }

    /// Notes a token that has just become the first lookahead of `stack`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn record(&mut self, kind: Kind, stack: &mut WorkingStack) {
        self.page[usize::from(self.count)] = kind as u16;
        self.count = self.count.wrapping_add(1);
        if self.count == 0 {
            self.turn_page(stack.saved());
        }
    }

    /// The token in hand comes after the stack, so it begins the next page.
    #[cold]
    #[inline(never)]
    fn turn_page(&mut self, stack: &Stack) {
        let [earlier @ .., in_hand] = &*self.page;
        self.newer.kinds.extend(earlier);
        self.page[0] = *in_hand;
        self.count = 1;
        if self.newer.kinds.len() >= MIN_STRETCH.max(stack.below().len()) {
            let kinds = Vec::with_capacity(MIN_STRETCH + self.page.len());
            let fresh = Stretch { below: stack.below().to_vec(), top: stack.top, kinds };
            self.older = Some(core::mem::replace(&mut self.newer, fresh));
        }
    }

    /// Forgets the last token, which the parser has put back. A page is never left empty, so it
    /// is on this one.
    #[inline]
    pub fn retract(&mut self) {
        self.count -= 1;
    }

    /// An earlier stack, as the states under its top and its top, and the kinds since.
    pub fn history(&self) -> (&[Code], Code, impl Iterator<Item = Kind>) {
        let oldest = self.older.as_ref().unwrap_or(&self.newer);
        let stretches = self.older.iter().chain([&self.newer]).flat_map(|stretch| &stretch.kinds);
        let kinds = stretches.chain(&self.page[..usize::from(self.count)]);
        (&oldest.below, oldest.top, kinds.map(|&kind| kind.into()))
    }
}
