//! The least solution of `F(a) = G(a) ∪ ⋃ { F(b) | b ∈ P(a) }`, on demand.
//!
//! This is algorithm A2 of Kristensen and Madsen (*Methods for Computing LALR(k) Lookahead*, 1980,
//! appendix A) with the sharing of their section 6.2, so that every unknown is expanded once over
//! all queries. Their Done set is split into Stack, the calls in progress, and FIN. A call that
//! meets an unknown on the Stack has only a partial result: it keeps a mark `#(L)` for the lowest
//! such unknown `L` \[6.14\], and takes `L`'s result when that is complete \[6.15a\].
//!
//! We depart from the paper in two ways. The recursion runs on an explicit stack, since it is as
//! deep as the grammar is long. And marked unknowns wait in one list, in the order of their calls,
//! so that the sets R of \[6.16\] are its suffixes and no mark needs rewriting.

use crate::{Id, TerminalSet};

crate::ids! {
    /// An argument of `F`. The equations choose the numbering, which should be dense.
    pub Unknown;
}

pub trait Equations {
    /// Adds `G(unknown)` to `direct`, and appends `P(unknown)` to `dependencies`.
    fn expand(
        &mut self,
        unknown: Unknown,
        direct: &mut TerminalSet,
        dependencies: &mut Vec<Unknown>,
    );
}

#[derive(Clone, Copy)]
enum Status {
    Unvisited,
    /// On the Stack, or in FIN with a mark; with this rank in the waiting list.
    Waiting(usize),
    /// In FIN, with the result that this unknown holds.
    Solved(Unknown),
}

struct Call {
    unknown: Unknown,
    result: TerminalSet,
    /// Its position in the waiting list.
    rank: usize,
    /// The lowest rank that it depends on. It is never above its own.
    mark: usize,
    /// Where its dependencies start in the shared list.
    dependencies: usize,
}

pub struct Solver {
    universe: usize,
    status: Vec<Status>,
    results: Vec<TerminalSet>,
    /// How many dependencies were followed so far, for budgets.
    pub steps: usize,
}

impl Solver {
    pub fn new(universe: usize) -> Self {
        Self { universe, status: Vec::new(), results: Vec::new(), steps: 0 }
    }

    pub fn solve(&mut self, equations: &mut impl Equations, query: Unknown) -> &TerminalSet {
        let mut stack: Vec<Call> = Vec::new();
        let mut waiting = Vec::new();
        let mut dependencies = vec![query];
        loop {
            if dependencies.len() == stack.last().map_or(0, |call| call.dependencies) {
                let Some(call) = stack.pop() else { break };
                self.finish(call, stack.last_mut(), &mut waiting);
                continue;
            }
            let unknown = dependencies.pop().expect("the call has dependencies left");
            self.steps += 1;
            if unknown.index() >= self.status.len() {
                self.status.resize(unknown.index() + 1, Status::Unvisited);
                self.results.resize(unknown.index() + 1, TerminalSet::default());
            }
            match (self.status[unknown.index()], stack.last_mut()) {
                (Status::Unvisited, _) => {
                    let rank = waiting.len();
                    let start = dependencies.len();
                    self.status[unknown.index()] = Status::Waiting(rank);
                    waiting.push(unknown);
                    let mut result = TerminalSet::new(self.universe);
                    equations.expand(unknown, &mut result, &mut dependencies);
                    stack.push(Call { unknown, result, rank, mark: rank, dependencies: start });
                }
                (Status::Waiting(rank), Some(call)) => call.mark = call.mark.min(rank),
                (Status::Solved(holder), Some(call)) => {
                    call.result.union_with(&self.results[holder.index()]);
                }
                (_, None) => {}
            }
        }
        let Status::Solved(holder) = self.status[query.index()] else {
            unreachable!("the outermost call can have no mark")
        };
        &self.results[holder.index()]
    }

    fn finish(&mut self, call: Call, caller: Option<&mut Call>, waiting: &mut Vec<Unknown>) {
        debug_assert!(call.mark <= call.rank && waiting[call.rank] == call.unknown);
        if let Some(caller) = caller {
            caller.result.union_with(&call.result);
            caller.mark = caller.mark.min(call.mark);
        }
        if call.mark == call.rank {
            for unknown in waiting.drain(call.rank..) {
                self.status[unknown.index()] = Status::Solved(call.unknown);
            }
            self.results[call.unknown.index()] = call.result;
        }
    }
}
