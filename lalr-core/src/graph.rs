//! Searches in directed graphs, none of them recursive.

use crate::{Id, IdVec};
use bit_set::BitSet;

/// The nodes that can be reached from `roots`, which are among them.
pub fn reachable<I: Id>(
    roots: impl IntoIterator<Item = I>,
    mut successors: impl FnMut(I, &mut Vec<I>),
) -> BitSet {
    let mut pending: Vec<I> = roots.into_iter().collect();
    let mut seen = BitSet::new();
    while let Some(node) = pending.pop() {
        if seen.insert(node.index()) {
            successors(node, &mut pending);
        }
    }
    seen
}

/// Cycles that share no node, at least one if the graph has any. Each lists its edges' labels.
pub fn disjoint_cycles<I: Id, L: Copy>(edges: &IdVec<I, Vec<(L, I)>>) -> Vec<Vec<L>> {
    let mut cycles = Vec::new();
    let mut seen = BitSet::new();
    let mut depth_on_path = IdVec::<I, Option<usize>>::filled(None, edges.len());
    for root in edges.ids() {
        if !seen.insert(root.index()) {
            continue;
        }
        // Each node of the path, with how many of its edges were taken.
        let mut path = vec![(root, 0)];
        depth_on_path[root] = Some(0);
        while let Some((node, taken)) = path.last_mut() {
            let Some(&(_, target)) = edges[*node].get(*taken) else {
                depth_on_path[*node] = None;
                path.pop();
                continue;
            };
            *taken += 1;
            if let Some(depth) = depth_on_path[target] {
                let cycle = path.split_off(depth);
                cycles.push(cycle.iter().map(|&(node, taken)| edges[node][taken - 1].0).collect());
                cycle.iter().for_each(|&(node, _)| depth_on_path[node] = None);
            } else if seen.insert(target.index()) {
                depth_on_path[target] = Some(path.len());
                path.push((target, 0));
            }
        }
    }
    cycles
}
