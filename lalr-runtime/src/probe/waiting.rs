//! The tokens that a probe has been fed and has not shifted, since a decision needs more.

use crate::tables::Kind;

/// The most tokens that a decision can look at.
const CAPACITY: usize = 8;

/// A short queue that is `Copy`. Unused entries are 0, so that equal queues compare equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Waiting {
    len: u8,
    kinds: [u16; CAPACITY],
}

impl Waiting {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn push(&mut self, kind: Kind) {
        self.kinds[usize::from(self.len)] = kind as u16;
        self.len += 1;
    }

    #[inline]
    pub fn drop_first(&mut self) {
        self.kinds.copy_within(1.., 0);
        self.kinds[CAPACITY - 1] = 0;
        self.len -= 1;
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Kind> {
        self.kinds[..usize::from(self.len)].iter().map(|&kind| kind.into())
    }
}

impl FromIterator<Kind> for Waiting {
    fn from_iter<I: IntoIterator<Item = Kind>>(kinds: I) -> Self {
        let mut waiting = Self::default();
        kinds.into_iter().for_each(|kind| waiting.push(kind));
        waiting
    }
}
