//! A hint for the optimiser, which otherwise gives its registers to paths that are seldom taken.

/// Says that the branch which calls this is rare. The call itself is optimised away.
#[cold]
#[inline]
pub(crate) const fn unlikely() {}
