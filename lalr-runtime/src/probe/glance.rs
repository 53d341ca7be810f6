//! The common case of a probe, with no memory but its own few variables.

use crate::tables::{Code, Kind, Tables};

/// A glance gives up past so many pops of the stack, and so many pushes of its own.
const MOST_POPS: usize = 64;
const MOST_PUSHES: usize = 8;

/// Whether a parser with these states is sure to take `kind`. If not, that is for a real probe to say.
/// `code` is its action on that kind.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn glance(
    tables: &Tables,
    floor: &[Code],
    mut top: Code,
    kind: Kind,
    mut code: Code,
) -> bool {
    if tables.takes_token(code) {
        return true;
    }
    let least_depth = floor.len().saturating_sub(MOST_POPS);
    let mut depth = floor.len();
    let mut pushed = [0; MOST_PUSHES];
    let mut push_count = 0;
    while !tables.is_special(code) {
        let arm = tables.arm(code);
        match tables.pops(arm) {
            1 => {}
            0 if push_count == MOST_PUSHES => return false,
            0 => {
                pushed[push_count] = top;
                push_count += 1;
            }
            pops => {
                let own = push_count.min(pops - 1);
                push_count -= own;
                depth -= pops - 1 - own;
                if depth < least_depth {
                    return false;
                }
            }
        }
        let uncovered = if push_count > 0 { pushed[push_count - 1] } else { floor[depth - 1] };
        top = tables.goto(arm, || uncovered);
        code = tables.action(top, kind);
        if tables.takes_token(code) {
            return true;
        }
    }
    code == tables.accept
}
