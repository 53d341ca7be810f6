//! The backward pass: which facts about a state's context each inadequacy depends on.

use super::Inadequacy;
use crate::lookahead::{Simulator, Word};
use crate::{
    Budget, Choice, Exhausted, Grammar, IdVec, ItemId, Machine, StateId, Symbol, sorted_set,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// With more choices in doubt than this, their subsets are not tried, and are taken to differ.
const MAX_DOUBTFUL: usize = 4;

crate::ids! { pub(super) InadequacyId; }

/// "The lookahead of this kernel item may begin with this word": true in some contexts of a state.
pub(super) type Fact = (ItemId, Word);

/// In which contexts of a state something holds.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Condition {
    Always,
    /// Sorted. With no facts, never.
    AnyOf(Vec<Fact>),
}

impl Condition {
    pub fn holds(&self, facts: &[Fact]) -> bool {
        match self {
            Self::Always => true,
            Self::AnyOf(any) => any.iter().any(|fact| facts.binary_search(fact).is_ok()),
        }
    }

    pub fn facts(&self) -> &[Fact] {
        match self {
            Self::Always => &[],
            Self::AnyOf(facts) => facts,
        }
    }
}

/// For each choice of an inadequacy further on, the contexts of this state that bring it in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub inadequacy: InadequacyId,
    pub conditions: Vec<Condition>,
}

pub(super) struct Annotated<'a> {
    pub grammar: &'a Grammar,
    pub machine: &'a Machine,
    pub inadequacies: IdVec<InadequacyId, Inadequacy>,
    pub annotations: IdVec<StateId, Vec<Rc<Annotation>>>,
    /// The facts that a state's annotations mention, sorted. Others are taken to be false: no
    /// outcome depends on them.
    pub relevant: IdVec<StateId, Vec<Fact>>,
    simulator: Simulator<'a>,
    after_symbol: FxHashMap<(StateId, Symbol, Word), Condition>,
    /// Work that no budget has paid for yet, besides the simulator's.
    pub steps: usize,
}

pub(super) fn annotate<'a>(
    grammar: &'a Grammar,
    machine: &'a Machine,
    inadequacies: Vec<Inadequacy>,
    budget: &mut Budget,
) -> Result<Annotated<'a>, Exhausted> {
    let mut this = Annotated {
        grammar,
        machine,
        inadequacies: inadequacies.into_iter().collect(),
        annotations: IdVec::filled(Vec::new(), machine.states.len()),
        relevant: IdVec::default(),
        simulator: Simulator::new(grammar, machine),
        after_symbol: FxHashMap::default(),
        steps: 0,
    };
    for inadequacy in this.inadequacies.ids() {
        let mut seen = FxHashSet::default();
        let mut pending = vec![this.at_source(inadequacy)];
        while let Some((state, annotation)) = pending.pop() {
            this.pay(budget)?;
            let annotation = Rc::new(annotation);
            if !this.can_vary(&annotation) || !seen.insert((state, Rc::clone(&annotation))) {
                continue;
            }
            for &before in &machine.states[state].predecessors {
                let conditions = annotation.conditions.iter().map(|c| this.carry_back(before, c));
                pending.push((before, Annotation { inadequacy, conditions: conditions.collect() }));
                this.pay(budget)?;
            }
            this.annotations[state].push(annotation);
        }
    }
    let mentioned = |annotations: &Vec<Rc<Annotation>>| {
        sorted_set(
            annotations.iter().flat_map(|a| &a.conditions).flat_map(Condition::facts).copied(),
        )
    };
    this.relevant = this.annotations.values().map(mentioned).collect();
    Ok(this)
}

impl Annotated<'_> {
    pub fn pay(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        budget.spend(std::mem::take(&mut self.steps) + std::mem::take(&mut self.simulator.steps))
    }

    fn at_source(&mut self, inadequacy: InadequacyId) -> (StateId, Annotation) {
        let Inadequacy { state, word, ref choices } = self.inadequacies[inadequacy];
        let conditions = choices.clone().into_iter().map(|choice| match choice {
            Choice::Shift => self.follows_symbol(state, Symbol::Terminal(word.at(0)), word.skip(1)),
            Choice::Reduce(production) => {
                self.follows_item(state, self.grammar.last_item(production), word)
            }
        });
        (state, Annotation { inadequacy, conditions: conditions.collect() })
    }

    /// Whether the outcome could differ between contexts: the negation of IELR's "split-stable".
    fn can_vary(&mut self, annotation: &Annotation) -> bool {
        let conditions = &annotation.conditions;
        self.steps += 1 + conditions.len();
        // The choices that some contexts bring in and others do not.
        let doubtful: Vec<_> = (0..conditions.len())
            .filter(|&choice| !conditions[choice].facts().is_empty())
            .collect();
        if doubtful.is_empty() || doubtful.len() > MAX_DOUBTFUL {
            return !doubtful.is_empty();
        }
        self.steps += 3 * conditions.len();
        let outcome = |subset: usize| {
            self.inadequacies[annotation.inadequacy].outcome(self.grammar, |choice| match doubtful
                .iter()
                .position(|&other| other == choice)
            {
                Some(bit) => subset >> bit & 1 != 0,
                None => conditions[choice] == Condition::Always,
            })
        };
        let without_any = outcome(0);
        (1..1 << doubtful.len()).any(|subset| outcome(subset) != without_any)
    }

    /// A condition on a successor of `state`, as one on `state`.
    fn carry_back(&mut self, state: StateId, condition: &Condition) -> Condition {
        let Condition::AnyOf(facts) = condition else { return Condition::Always };
        let mut earlier = Vec::new();
        for &(item, word) in facts {
            match self.follows_item(state, item.retreated(), word) {
                Condition::Always => return Condition::Always,
                Condition::AnyOf(facts) => earlier.extend(facts),
            }
        }
        self.steps += 2 * earlier.len();
        Condition::AnyOf(sorted_set(earlier))
    }

    /// When the lookahead of `item` in `state` may begin with `word`.
    pub fn follows_item(&mut self, state: StateId, item: ItemId, word: Word) -> Condition {
        self.steps += 1;
        match self.predicted_by(item) {
            Some(symbol) => self.follows_symbol(state, symbol, word),
            None => Condition::AnyOf(vec![(item, word)]),
        }
    }

    fn predicted_by(&self, item: ItemId) -> Option<Symbol> {
        let crate::Item { dot, lhs, .. } = self.grammar.items[item];
        (dot == 0 && lhs != self.grammar.accept).then_some(Symbol::Nonterminal(lhs))
    }

    /// When `word` may follow the transition on `symbol` from `state`.
    fn follows_symbol(&mut self, state: StateId, symbol: Symbol, word: Word) -> Condition {
        if word.is_empty() {
            return Condition::Always;
        }
        if let Some(known) = self.after_symbol.get(&(state, symbol, word)) {
            return known.clone();
        }
        let condition = self.search_state(state, symbol, word);
        self.after_symbol.insert((state, symbol, word), condition.clone());
        condition
    }

    /// The equation for `LA` of the lookahead computation, stopped at the kernel of `state`.
    fn search_state(&mut self, state: StateId, symbol: Symbol, word: Word) -> Condition {
        let mut facts = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(symbol, word)];
        while let Some((symbol, word)) = pending.pop() {
            let target = self.machine.states[state].successor(symbol).expect("a transition");
            self.steps += 3;
            let last = word.len() - 1;
            let prefixes = self.simulator.read_prefixes(target, word.take(last));
            if prefixes.get(last).is_some_and(|progress| progress.next.contains(word.at(last))) {
                return Condition::Always;
            }
            for (read, progress) in prefixes.iter().enumerate() {
                for item in progress.finished.iter().map(|item| item.retreated()) {
                    let rest = word.skip(read);
                    match self.predicted_by(item) {
                        Some(outer) if seen.insert((outer, rest)) => pending.push((outer, rest)),
                        Some(_) => {}
                        None => facts.push((item, rest)),
                    }
                }
            }
        }
        Condition::AnyOf(sorted_set(facts))
    }
}
