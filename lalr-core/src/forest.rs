//! Decision trees: which choice of a conflict is right, by the tokens after its own.
//!
//! A node stands for a word on which several choices collide. It has a branch for each token that
//! can come next, with the choices that the longer word still allows. A branch with one choice is a
//! leaf. One with several at the greatest depth is a *witness* that the depth is not enough.
//!
//! With 200 keywords there are 40,000 words of two tokens, so the trees share their nodes. Before a
//! node is grown, it is looked up by the [outlooks](crate::lookahead::OutlookId) of its choices.
//! After it is grown, it is looked up by its branches.

use crate::lookahead::{Choice, Lookahead, OutlookId, Word};
use crate::{Budget, Exhausted, Grammar, IdVec, StateId, TerminalId, TerminalSet};
use rustc_hash::{FxHashMap, FxHashSet};

crate::ids! { pub ForkId; }

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tree {
    Leaf(Choice),
    Fork(ForkId),
}

/// A node that looks at one more token.
pub struct Fork {
    /// Sorted by token.
    pub branches: Vec<(TerminalId, Tree)>,
    /// The most tokens that it and the nodes under it look at.
    height: usize,
    /// Whether some leaf under it is the shift.
    pub shifts: bool,
}

/// How far a search for a tree goes.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The most tokens to look at, with the conflict's own.
    pub tokens: usize,
    /// The search ends when it has this many witnesses.
    pub witnesses: usize,
}

pub enum Growth {
    Settled(Tree),
    /// Words on which choices still collide. There is at least one.
    Collides(Vec<Word>),
}

/// The trees of one machine.
#[derive(Default)]
pub struct Forest {
    pub forks: IdVec<ForkId, Fork>,
    by_branches: FxHashMap<Vec<(TerminalId, Tree)>, ForkId>,
    by_outlooks: FxHashMap<Vec<(Choice, OutlookId)>, Tree>,
    /// The states in which some node was grown. Elsewhere outlooks are not worth computing: most
    /// conflicts that no tree settles fail on their first path.
    fruitful: FxHashSet<StateId>,
}

/// A conflict to grow a tree for.
#[derive(Clone, Copy)]
pub struct Root<'c> {
    pub state: StateId,
    pub token: TerminalId,
    pub choices: &'c [Choice],
}

impl Forest {
    pub fn grow(
        &mut self,
        grammar: &Grammar,
        method: &mut dyn Lookahead,
        root: Root,
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Growth, Exhausted> {
        let mut grower = Grower {
            grammar,
            paid: method.steps(),
            method,
            forest: self,
            state: root.state,
            reach,
            budget,
            witnesses: Vec::new(),
        };
        let tree = grower.grow(Word::EMPTY.then(root.token), root.choices);
        grower.pay_method();
        match tree {
            Ok(Some(tree)) => Ok(Growth::Settled(tree)),
            Err(Exhausted) if grower.witnesses.is_empty() => Err(Exhausted),
            _ => Ok(Growth::Collides(grower.witnesses)),
        }
    }

    /// The most tokens that a tree looks at, after the conflict's own.
    pub fn height(&self, tree: Tree) -> usize {
        match tree {
            Tree::Leaf(_) => 0,
            Tree::Fork(fork) => self.forks[fork].height,
        }
    }

    fn fork(&mut self, branches: Vec<(TerminalId, Tree)>) -> Tree {
        if let Some(&known) = self.by_branches.get(&branches) {
            return Tree::Fork(known);
        }
        let height = 1 + branches.iter().map(|branch| self.height(branch.1)).max().unwrap_or(0);
        let shifts = branches.iter().any(|branch| match branch.1 {
            Tree::Leaf(choice) => choice == Choice::Shift,
            Tree::Fork(fork) => self.forks[fork].shifts,
        });
        let id = self.forks.push(Fork { branches: branches.clone(), height, shifts });
        self.by_branches.insert(branches, id);
        Tree::Fork(id)
    }
}

struct Grower<'a> {
    grammar: &'a Grammar,
    method: &'a mut dyn Lookahead,
    /// The method's steps that the budget has been charged for.
    paid: usize,
    forest: &'a mut Forest,
    state: StateId,
    reach: Reach,
    budget: &'a mut Budget,
    witnesses: Vec<Word>,
}

impl Grower<'_> {
    fn pay_method(&mut self) {
        self.budget.charge(self.method.steps() - self.paid);
        self.paid = self.method.steps();
    }

    /// The tree for `choices` after `seen`, or nothing if a witness was found under it.
    fn grow(&mut self, seen: Word, choices: &[Choice]) -> Result<Option<Tree>, Exhausted> {
        if let [only] = choices {
            return Ok(Some(Tree::Leaf(*only)));
        }
        if seen.len() == self.reach.tokens || seen.at(seen.len() - 1) == TerminalId::END {
            self.witnesses.push(seen);
            return Ok(None);
        }
        self.pay_method();
        self.budget.spend(2 * choices.len())?;
        if self.forest.fruitful.contains(&self.state)
            && let Some(outlooks) = self.outlooks(seen, choices)
            && let Some(&known) = self.forest.by_outlooks.get(&outlooks)
            && seen.len() + self.forest.height(known) <= self.reach.tokens
        {
            return Ok(Some(known));
        }
        let Some(tree) = self.branch_out(seen, choices)? else { return Ok(None) };
        // A state's first node is often its only one, so sharing starts with the second.
        if !self.forest.fruitful.insert(self.state)
            && let Some(outlooks) = self.outlooks(seen, choices)
        {
            self.forest.by_outlooks.insert(outlooks, tree);
        }
        Ok(Some(tree))
    }

    fn outlooks(&mut self, seen: Word, choices: &[Choice]) -> Option<Vec<(Choice, OutlookId)>> {
        let outlook = |&choice| Some((choice, self.method.outlook(self.state, choice, seen)?));
        choices.iter().map(outlook).collect()
    }

    /// Depth first, so that a conflict that no tree settles shows after few steps.
    fn branch_out(&mut self, seen: Word, choices: &[Choice]) -> Result<Option<Tree>, Exhausted> {
        let mut tokens = TerminalSet::new(self.grammar.terminals.len());
        let mut sets = Vec::new();
        for &choice in choices {
            let set = self.method.after(self.state, choice, seen);
            tokens.union_with(&set);
            sets.push((choice, set));
            self.pay_method();
            self.budget.spend(1)?;
        }
        let witnesses_before = self.witnesses.len();
        let mut branches = Vec::new();
        for token in tokens.iter() {
            self.budget.spend(1 + choices.len() / 4)?;
            let wanting = sets.iter().filter(|(_, set)| set.contains(token));
            let wanting: Vec<_> = wanting.map(|&(choice, _)| choice).collect();
            match self.grow(seen.then(token), &wanting)? {
                Some(tree) => branches.push((token, tree)),
                None if self.witnesses.len() >= self.reach.witnesses => break,
                None => {}
            }
        }
        Ok((self.witnesses.len() == witnesses_before).then(|| self.forest.fork(branches)))
    }
}
