//! The LR(0) machine.
//!
//! A state is a set of items, identified by its kernel: the items whose dot is not at the left
//! end. Its transition on `X` leads to the state whose kernel is its items `A = α • X β` with the
//! dot moved over `X` (Aho, Lam, Sethi and Ullman, *Compilers*, 2nd edition, section 4.6.2).

use crate::limits::{MAX_ITEMS, MAX_STATES};
use crate::{
    Budget, Grammar, Id, IdVec, ItemId, NonterminalId, ProductionId, StateId, Symbol, TerminalId,
};
use rustc_hash::FxHashMap;

/// The grammar is past a limit on the size of its machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// All lists are sorted.
#[derive(Clone, Debug)]
pub struct State {
    pub kernel: Vec<ItemId>,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(NonterminalId, StateId)>,
    pub reductions: Vec<ProductionId>,
    pub predecessors: Vec<StateId>,
    /// The LR(0) state of which splitting made this one a copy; without splitting, itself.
    pub core: StateId,
}

impl State {
    fn new(kernel: Vec<ItemId>, core: StateId) -> Self {
        debug_assert!(kernel.is_sorted());
        Self {
            kernel,
            shifts: Vec::new(),
            gotos: Vec::new(),
            reductions: Vec::new(),
            predecessors: Vec::new(),
            core,
        }
    }

    pub fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        let at = self.shifts.binary_search_by_key(&terminal.0, |shift| shift.0.0).ok()?;
        Some(self.shifts[at].1)
    }

    /// The index in `gotos` of the transition on `nonterminal`.
    pub fn goto_index(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal.0, |goto| goto.0.0).ok()
    }

    /// The index in `kernel` of an item that is there.
    pub fn kernel_index(&self, item: ItemId) -> usize {
        self.kernel.binary_search(&item).expect("the item is in the kernel")
    }

    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => Some(self.gotos[self.goto_index(nonterminal)?].1),
        }
    }

    /// The state after a reduction to `nonterminal` has uncovered this one.
    pub fn goto(&self, nonterminal: NonterminalId) -> StateId {
        self.successor(Symbol::Nonterminal(nonterminal)).expect("the state predicted it")
    }

    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(on, to)| (Symbol::Terminal(on), to));
        shifts.chain(self.gotos.iter().map(|&(on, to)| (Symbol::Nonterminal(on), to)))
    }

    /// Whether the state has a choice to make that LR(0) cannot.
    pub fn needs_lookahead(&self) -> bool {
        self.reductions.len() > 1 || !self.reductions.is_empty() && !self.shifts.is_empty()
    }

    /// The symbol on every transition into this state. Start states have none.
    pub fn accessing_symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        let item = self.kernel[0];
        (grammar.items[item].dot > 0).then(|| grammar.items[item.retreated()].next)?
    }

    /// Whether entering this state means that the input is a sentence.
    pub fn accepts(&self, grammar: &Grammar) -> bool {
        self.reductions.last().is_some_and(|&last| grammar.productions[last].lhs == grammar.accept)
    }
}

/// State `i` is the start state of entry point `i`.
#[derive(Clone, Debug)]
pub struct Machine {
    pub states: IdVec<StateId, State>,
}

impl Machine {
    pub fn lr0(grammar: &Grammar) -> Result<Self, TooLarge> {
        Self::lr0_within(grammar, &mut Budget::unlimited())
    }

    /// A machine that `budget` cannot pay for is too large as well.
    pub(crate) fn lr0_within(grammar: &Grammar, budget: &mut Budget) -> Result<Self, TooLarge> {
        let mut builder = Builder::new(grammar);
        for &production in &grammar.productions_of[grammar.accept] {
            builder.state_with(&[grammar.first_item[production]]);
        }
        let mut next = 0;
        let mut all_items = 0;
        while next < builder.states.len() {
            let items = builder.expand(StateId::new(next));
            all_items += items;
            budget.spend(4 + items).map_err(|_| TooLarge)?;
            if builder.states.len() > MAX_STATES || all_items > MAX_ITEMS {
                return Err(TooLarge);
            }
            next += 1;
        }
        Ok(Self::linked(builder.states))
    }

    /// Fills in the predecessors.
    pub(crate) fn linked(mut states: IdVec<StateId, State>) -> Self {
        let mut predecessors = IdVec::<StateId, _>::filled(Vec::new(), states.len());
        for (id, state) in states.iter() {
            for shift in &state.shifts {
                predecessors[shift.1].push(id);
            }
            for goto in &state.gotos {
                predecessors[goto.1].push(id);
            }
        }
        for id in states.ids() {
            states[id].predecessors = std::mem::take(&mut predecessors[id]);
        }
        Self { states }
    }

    /// The number of states and transitions: a measure of what one pass over the machine costs.
    pub fn size(&self) -> usize {
        self.states.values().map(|state| 1 + state.shifts.len() + state.gotos.len()).sum()
    }

    pub fn starts(grammar: &Grammar) -> impl Iterator<Item = StateId> + use<> {
        (0..grammar.entries.len()).map(StateId::new)
    }

    /// The states from which `length` transitions lead to `state`: Kristensen and Madsen's PRED.
    pub fn states_before(&self, state: StateId, length: usize) -> Vec<StateId> {
        (0..length).fold(vec![state], |states, _| {
            crate::sorted_set(states.iter().flat_map(|&s| &self.states[s].predecessors).copied())
        })
    }

    /// The kernel of `state`, then the items that it predicts.
    pub fn items(&self, grammar: &Grammar, state: StateId) -> Vec<ItemId> {
        let state = &self.states[state];
        let predicted = state.gotos.iter().flat_map(|goto| &grammar.productions_of[goto.0]);
        state.kernel.iter().copied().chain(predicted.map(|&p| grammar.first_item[p])).collect()
    }
}

struct Builder<'g> {
    grammar: &'g Grammar,
    states: IdVec<StateId, State>,
    /// Most kernels are one item, and are found without hashing.
    by_sole_item: IdVec<ItemId, Option<StateId>>,
    by_kernel: FxHashMap<Vec<ItemId>, StateId>,
    /// The kernels of the successors of the state in hand: terminals, then nonterminals.
    kernels: Vec<Vec<ItemId>>,
}

impl<'g> Builder<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            states: IdVec::default(),
            by_sole_item: IdVec::filled(None, grammar.items.len()),
            by_kernel: FxHashMap::default(),
            kernels: vec![Vec::new(); grammar.terminals.len() + grammar.nonterminals.len()],
        }
    }

    fn state_with(&mut self, kernel: &[ItemId]) -> StateId {
        let known = match kernel {
            [item] => self.by_sole_item[*item],
            _ => self.by_kernel.get(kernel).copied(),
        };
        if let Some(state) = known {
            return state;
        }
        let id = StateId::new(self.states.len());
        match kernel {
            [item] => self.by_sole_item[*item] = Some(id),
            _ => drop(self.by_kernel.insert(kernel.to_vec(), id)),
        }
        self.states.push(State::new(kernel.to_vec(), id))
    }

    /// Gives a state its transitions and reductions. Returns the number of its items.
    fn expand(&mut self, id: StateId) -> usize {
        let grammar = self.grammar;
        let terminals = grammar.terminals.len();
        let mut pending = self.states[id].kernel.clone();
        let mut symbols = Vec::new();
        let mut reductions = Vec::new();
        let mut size = 0;
        while let Some(item) = pending.pop() {
            size += 1;
            let symbol = match grammar.items[item].next {
                None => {
                    reductions.push(grammar.items[item].production);
                    continue;
                }
                Some(Symbol::Terminal(terminal)) => terminal.index(),
                Some(Symbol::Nonterminal(nonterminal)) => {
                    if self.kernels[terminals + nonterminal.index()].is_empty() {
                        for &production in grammar.productions_of[nonterminal].iter().rev() {
                            pending.push(grammar.first_item[production]);
                        }
                    }
                    terminals + nonterminal.index()
                }
            };
            let kernel = &mut self.kernels[symbol];
            if kernel.is_empty() {
                symbols.push(symbol as u32);
            }
            kernel.push(item.advanced());
        }
        // The stable sort is the faster one here: keyword lists arrive as sorted runs.
        symbols.sort();
        crate::sort_by_key(&mut reductions, |production| production.0);
        let mut shifts = Vec::with_capacity(symbols.len());
        let mut gotos = Vec::new();
        for symbol in symbols.into_iter().map(|symbol| symbol as usize) {
            let mut kernel = std::mem::take(&mut self.kernels[symbol]);
            crate::sort_by_key(&mut kernel, |item| item.0);
            let target = self.state_with(&kernel);
            kernel.clear();
            self.kernels[symbol] = kernel;
            if symbol < terminals {
                shifts.push((TerminalId::new(symbol), target));
            } else {
                gotos.push((NonterminalId::new(symbol - terminals), target));
            }
        }
        let state = &mut self.states[id];
        state.shifts = shifts;
        state.gotos = gotos;
        state.reductions = reductions;
        size
    }
}
