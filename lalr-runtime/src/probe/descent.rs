//! How far down the reductions go that come before a token.

use super::{Probe, Prober, Way};
use crate::tables::{Kind, Move};
use alloc::vec::Vec;

/// The answer only words a message, so it is not worth more reductions than this.
const MOST_REDUCTIONS: usize = 256;

impl Prober<'_> {
    /// The least depth of `origin` on its `way` to `kind`. The entries above that depth were made
    /// of nothing. If it is not known, it is the depth at the end of the way.
    pub fn least_depth(&mut self, origin: Probe, way: &Way, kind: Kind) -> usize {
        let tables = self.tables;
        let mut start = origin;
        start.waiting.push(kind);
        let mut pending = alloc::vec![(start, self.depth(&start))];
        for _ in 0..MOST_REDUCTIONS {
            let Some((probe, least)) = pending.pop() else { break };
            if probe == way.before {
                return least;
            }
            let Some(code) = self.action(&probe) else { continue };
            let codes: Vec<_> = match tables.decode(code) {
                Move::Peek => tables.outcomes(code).collect(),
                _ => alloc::vec![code],
            };
            for code in codes.into_iter().filter(|&code| !tables.is_special(code)) {
                let mut next = probe;
                if self.perform(&mut next, code).is_ok() && !next.waiting.is_empty() {
                    // A token that had been waiting is text, wherever it is put.
                    let depth = self.depth(&next);
                    let takes_token = tables.takes_token(code);
                    pending.push((next, if takes_token { depth } else { least.min(depth) }));
                }
            }
        }
        self.depth(&way.before)
    }
}
