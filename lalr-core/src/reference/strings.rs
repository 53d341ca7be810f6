//! Sets of strings of up to k terminals: their concatenation ⊕, and FIRST_k as a fixed point.

use crate::limits::REFERENCE_STEPS;
use crate::{Budget, Grammar, IdVec, ItemId, NonterminalId, Symbol, TooLarge, Word};
use std::cell::RefCell;
use std::collections::BTreeSet;

pub type Strings = BTreeSet<Word>;

pub struct Algebra<'a> {
    pub grammar: &'a Grammar,
    pub k: usize,
    /// Of what follows the dot.
    first: IdVec<ItemId, Strings>,
    budget: RefCell<Budget>,
}

impl<'a> Algebra<'a> {
    pub fn new(grammar: &'a Grammar, k: usize) -> Result<Self, TooLarge> {
        let mut this = Self {
            grammar,
            k,
            first: IdVec::filled(Strings::new(), grammar.items.len()),
            budget: RefCell::new(Budget::new(REFERENCE_STEPS)),
        };
        let mut of_rule =
            IdVec::<NonterminalId, _>::filled(Strings::new(), grammar.nonterminals.len());
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, item) in grammar.items.iter().rev() {
                this.first[id] = match item.next {
                    None => [Word::EMPTY].into(),
                    Some(Symbol::Terminal(t)) => {
                        this.concat(&[Word::EMPTY.then(t)].into(), this.first(id.advanced()))?
                    }
                    Some(Symbol::Nonterminal(rule)) => {
                        this.concat(&of_rule[rule], this.first(id.advanced()))?
                    }
                };
                changed |= item.dot == 0 && grow(&mut of_rule[item.lhs], this.first(id));
            }
        }
        Ok(this)
    }

    pub fn first(&self, item: ItemId) -> &Strings {
        &self.first[item]
    }

    /// The first k terminals of each string of `left` followed by each of `right`.
    pub fn concat(&self, left: &Strings, right: &Strings) -> Result<Strings, TooLarge> {
        let mut all = Vec::new();
        self.spend(1)?;
        for &start in left {
            let ends = if start.len() < self.k { right.len() } else { 1 };
            self.spend(ends)?;
            all.extend(right.iter().take(ends).map(|&end| start.concat(end, self.k)));
        }
        Ok(all.into_iter().collect())
    }

    /// Fails from the moment that the limit is passed.
    pub fn spend(&self, steps: usize) -> Result<(), TooLarge> {
        self.budget.borrow_mut().spend(steps).map_err(|_| TooLarge)
    }
}

/// Returns whether anything was new.
pub fn grow(set: &mut Strings, more: &Strings) -> bool {
    let before = set.len();
    set.extend(more);
    set.len() > before
}
