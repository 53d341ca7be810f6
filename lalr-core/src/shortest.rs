//! The shortest string of each symbol, by Knuth's generalisation of Dijkstra's algorithm to
//! grammars (1977): a production is ready when all its nonterminals are settled.

use crate::limits::MAX_EXAMPLE_TOKENS;
use crate::{Grammar, IdVec, ItemId, NonterminalId, ProductionId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A number of tokens. Sums saturate: a shortest string can be exponentially long.
pub type Cost = u32;

/// `error` is no real token, so it is used only where nothing else will do.
const ERROR_COST: Cost = 50;

pub struct Shortest {
    /// By nonterminal, unless it is unproductive.
    best: IdVec<NonterminalId, Option<(Cost, ProductionId)>>,
    /// The cost of what follows the dot.
    pub rest: IdVec<ItemId, Cost>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let best = IdVec::filled(None, grammar.nonterminals.len());
        let mut this = Self { best, rest: IdVec::filled(0, grammar.items.len()) };
        let mut users = IdVec::<NonterminalId, _>::filled(Vec::new(), grammar.nonterminals.len());
        let mut missing = IdVec::<ProductionId, usize>::filled(0, grammar.productions.len());
        for item in grammar.items.values() {
            if let Some(Symbol::Nonterminal(used)) = item.next {
                users[used].push(item.production);
                missing[item.production] += 1;
            }
        }
        let entry = |this: &Self, id: ProductionId| {
            let costs = grammar.productions[id].rhs.iter().map(|&symbol| this.cost(symbol));
            Reverse((costs.fold(0, Cost::saturating_add), id))
        };
        let ready = grammar.productions.ids().filter(|&id| missing[id] == 0);
        let mut ready: BinaryHeap<_> = ready.map(|id| entry(&this, id)).collect();
        while let Some(Reverse((cost, id))) = ready.pop() {
            let lhs = grammar.productions[id].lhs;
            if this.best[lhs].is_none() {
                this.best[lhs] = Some((cost, id));
                for &user in &users[lhs] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push(entry(&this, user));
                    }
                }
            }
        }
        for (id, item) in grammar.items.iter().rev() {
            if let Some(symbol) = item.next {
                this.rest[id] = this.cost(symbol).saturating_add(this.rest[id.advanced()]);
            }
        }
        this
    }

    pub fn cost(&self, symbol: Symbol) -> Cost {
        match symbol {
            Symbol::Terminal(TerminalId::END) => 0,
            Symbol::Terminal(TerminalId::ERROR) => ERROR_COST,
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(id) => self.best[id].map_or(Cost::MAX, |best| best.0),
        }
    }

    /// Appends a shortest string of the symbols, without marks. Fails if `tokens` gets too long.
    pub fn write(
        &self,
        grammar: &Grammar,
        symbols: &[Symbol],
        tokens: &mut Vec<TerminalId>,
    ) -> Option<()> {
        let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol {
                _ if self.cost(symbol) == 0 => {}
                _ if tokens.len() + self.cost(symbol) as usize > MAX_EXAMPLE_TOKENS => return None,
                Symbol::Terminal(token) if grammar.is_mark(token) => {}
                Symbol::Terminal(token) => tokens.push(token),
                Symbol::Nonterminal(rule) => {
                    pending.extend(grammar.productions[self.production(rule)].rhs.iter().rev());
                }
            }
        }
        Some(())
    }

    /// The first step of a shortest derivation. Following these always ends.
    pub fn production(&self, nonterminal: NonterminalId) -> ProductionId {
        self.best[nonterminal].expect("the nonterminal is productive").1
    }
}
