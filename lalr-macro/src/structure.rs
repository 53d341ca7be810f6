//! Finds loops and blocks in a graph, so that it can be written without `goto`.
//!
//! This is the analysis of Ramsey (*Beyond Relooper*, ICFP 2022). A node's code goes inside that of
//! its immediate dominator. An edge back to a dominator is a `continue`. An edge forward is the
//! target's code itself if it is the only one, and else a `break` out of a block that the target
//! follows. Any other edge makes the graph irreducible; a lexer's fast path then copies the
//! target, or gives up.

use lalr_core::{Id, IdVec};

pub(crate) enum Jump {
    Continue,
    Break,
    Inline,
    Irreducible,
}

pub(crate) struct Structure<I> {
    /// Positions in reverse postorder.
    order: IdVec<I, usize>,
    dominators: IdVec<I, Option<I>>,
    forward_edges: IdVec<I, usize>,
}

impl<I: Id + PartialEq> Structure<I> {
    /// Each node's successors are distinct. The graph must be small: the search recurses.
    pub fn new(successors: &IdVec<I, Vec<I>>, root: I) -> Self {
        let count = successors.len();
        let mut postorder = Vec::new();
        visit(successors, root, &mut IdVec::filled(false, count), &mut postorder);
        let mut this = Self {
            order: IdVec::filled(usize::MAX, count),
            dominators: IdVec::filled(None, count),
            forward_edges: IdVec::filled(0, count),
        };
        for (position, &node) in postorder.iter().rev().enumerate() {
            this.order[node] = position;
        }
        // The forward edges form a DAG, whose dominators one pass finds.
        for &from in postorder.iter().rev() {
            for &to in successors[from].iter() {
                if this.order[from] < this.order[to] {
                    this.forward_edges[to] += 1;
                    let so_far = this.dominators[to];
                    let common =
                        this.ancestors(from).find(|&a| so_far.is_none_or(|d| this.dominates(a, d)));
                    this.dominators[to] = common;
                }
            }
        }
        this
    }

    fn ancestors(&self, node: I) -> impl Iterator<Item = I> {
        std::iter::successors(Some(node), |&node| self.dominators[node])
    }

    fn dominates(&self, above: I, node: I) -> bool {
        self.ancestors(node).any(|ancestor| ancestor == above)
    }

    pub fn jump(&self, from: I, to: I) -> Jump {
        match self.order[from] < self.order[to] {
            true if self.forward_edges[to] == 1 => Jump::Inline,
            true => Jump::Break,
            false if self.dominates(to, from) => Jump::Continue,
            false => Jump::Irreducible,
        }
    }

    /// The nodes whose blocks wrap the code of `node`, innermost first.
    pub fn followers(&self, node: I) -> Vec<I> {
        let is_follower =
            |&other: &I| self.dominators[other] == Some(node) && self.forward_edges[other] > 1;
        let mut followers: Vec<_> = self.order.ids().filter(is_follower).collect();
        lalr_core::sort_by_key(&mut followers, |&follower| self.order[follower]);
        followers
    }
}

fn visit<I: Id>(
    successors: &IdVec<I, Vec<I>>,
    node: I,
    seen: &mut IdVec<I, bool>,
    postorder: &mut Vec<I>,
) {
    if !std::mem::replace(&mut seen[node], true) {
        successors[node].iter().for_each(|&next| visit(successors, next, seen, postorder));
        postorder.push(node);
    }
}
