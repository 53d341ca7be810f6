//! Stacks of states that share their lower parts, so that a copy of one is a number.
//!
//! At the bottom of each is some part of the *floor*, the parser's real stack, which is borrowed and
//! never changed. Above it are nodes, each with a state and a link to the rest. A node is made only
//! if no equal one exists, so stacks are equal exactly if their links are.
//!
//! A link may also lead to a *union*: one of several stacks. That is Tomita's graph-structured stack
//! (*Efficient Parsing for Natural Language*, 1985), and only readings of marks need it.
//!
//! ```text
//! floor:  0 ← 4 ← 7
//!             ↑   ↑── 9 ←─┐
//!             └────── 3 ←─┴─ union ← 5     the stacks 0 4 7 9 5 and 0 4 3 5
//! ```

use crate::tables::Code;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeId(u32);

/// A later union has a greater id, and is beneath none of the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct UnionId(pub u32);

/// A stack. Links into the floor sort first, by their depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Link {
    /// The first so many states of the floor.
    Floor(u32),
    Node(NodeId),
    Union(UnionId),
}

struct Node {
    state: Code,
    below: Link,
    /// Of the shallowest stack, if there is a union below.
    depth: u32,
    has_union: bool,
    /// The nodes that stand on one link are a list.
    first_above: Option<NodeId>,
    beside: Option<NodeId>,
}

struct Union {
    branches: Vec<Link>,
    depth: u32,
    first_above: Option<NodeId>,
}

#[derive(Default)]
pub(crate) struct Stacks {
    nodes: Vec<Node>,
    unions: Vec<Union>,
    /// By depth: the first node that stands on so much of the floor.
    above_floor: Vec<Option<NodeId>>,
}

impl Stacks {
    /// Forgets all but the floor, which may have changed.
    pub fn clear(&mut self) {
        for node in self.nodes.drain(..) {
            if let Link::Floor(depth) = node.below {
                self.above_floor[depth as usize] = None;
            }
        }
        self.unions.clear();
    }

    /// The same stacks, to try things on.
    pub fn duplicate(&self) -> Self {
        let nodes = self.nodes.iter().map(|node| Node { ..*node });
        let unions =
            self.unions.iter().map(|union| Union { branches: union.branches.clone(), ..*union });
        Self {
            nodes: nodes.collect(),
            unions: unions.collect(),
            above_floor: self.above_floor.clone(),
        }
    }

    #[inline]
    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// The number of states; of the shallowest stack, if it is several.
    #[inline]
    pub fn depth(&self, link: Link) -> usize {
        (match link {
            Link::Floor(depth) => depth,
            Link::Node(id) => self.node(id).depth,
            Link::Union(id) => self.unions[id.0 as usize].depth,
        }) as usize
    }

    /// Whether the link stands for several stacks.
    #[inline]
    pub fn has_union(&self, link: Link) -> bool {
        match link {
            Link::Floor(_) => false,
            Link::Node(id) => self.node(id).has_union,
            Link::Union(_) => true,
        }
    }

    /// The top state and the rest of a stack that is not empty. A union has no one top.
    #[inline]
    pub fn pop(&self, floor: &[Code], link: Link) -> Result<(Code, Link), UnionId> {
        match link {
            Link::Floor(depth) => Ok((floor[depth as usize - 1], Link::Floor(depth - 1))),
            Link::Node(id) => Ok((self.node(id).state, self.node(id).below)),
            Link::Union(id) => Err(id),
        }
    }

    fn first_above(&mut self, link: Link) -> &mut Option<NodeId> {
        match link {
            Link::Floor(depth) => {
                let depth = depth as usize;
                if self.above_floor.len() <= depth {
                    self.above_floor.resize(depth + 1, None);
                }
                &mut self.above_floor[depth]
            }
            Link::Node(id) => &mut self.nodes[id.0 as usize].first_above,
            Link::Union(id) => &mut self.unions[id.0 as usize].first_above,
        }
    }

    pub fn push(&mut self, floor: &[Code], below: Link, state: Code) -> Link {
        if let Link::Floor(depth) = below
            && floor.get(depth as usize) == Some(&state)
        {
            return Link::Floor(depth + 1);
        }
        let first = *self.first_above(below);
        let mut candidate = first;
        while let Some(id) = candidate {
            if self.node(id).state == state {
                return Link::Node(id);
            }
            candidate = self.node(id).beside;
        }
        let id = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node {
            state,
            below,
            depth: self.depth(below) as u32 + 1,
            has_union: self.has_union(below),
            first_above: None,
            beside: first,
        });
        *self.first_above(below) = Some(id);
        Link::Node(id)
    }

    pub fn unite(&mut self, branches: Vec<Link>) -> UnionId {
        debug_assert!(branches.len() > 1);
        let depth = branches.iter().map(|&branch| self.depth(branch)).min().unwrap_or(0) as u32;
        self.unions.push(Union { branches, depth, first_above: None });
        UnionId(self.unions.len() as u32 - 1)
    }

    pub fn branches(&self, id: UnionId) -> &[Link] {
        &self.unions[id.0 as usize].branches
    }

    /// The topmost union of a stack, and the states above it from the top down. Without a union it
    /// gives those above the floor, and that part of the floor.
    pub fn unstack(&self, mut link: Link, states: &mut Vec<Code>) -> Link {
        while let Link::Node(id) = link {
            states.push(self.node(id).state);
            link = self.node(id).below;
        }
        link
    }

    /// Puts states back on, which go from the top down.
    pub fn restack(&mut self, floor: &[Code], below: Link, states: &[Code]) -> Link {
        states.iter().rev().fold(below, |below, &state| self.push(floor, below, state))
    }
}
