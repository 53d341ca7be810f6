//! Questions about how the rules of a grammar begin and end, which need no machine.

use bit_set::BitSet;
use lalr_core::{Grammar, Id, IdVec, ItemId, NonterminalId, ProductionId, State, Symbol};
use lalr_core::{TerminalId, TerminalSet, graph};

pub(crate) struct Shapes<'a> {
    pub grammar: &'a Grammar,
    /// By rule: the items that have just passed it.
    after: IdVec<NonterminalId, Vec<ItemId>>,
    /// By rule: the tokens with which it can begin.
    first: IdVec<NonterminalId, TerminalSet>,
    /// Those of them before which some empty rule can stand.
    first_after_empty: IdVec<NonterminalId, TerminalSet>,
}

impl<'a> Shapes<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let rules = grammar.nonterminals.len();
        let mut after = IdVec::<NonterminalId, _>::filled(Vec::new(), rules);
        for (id, item) in grammar.items.iter() {
            if let Some(Symbol::Nonterminal(rule)) = item.next {
                after[rule].push(id.advanced());
            }
        }
        let none = IdVec::filled(TerminalSet::new(grammar.terminals.len()), rules);
        let mut shapes = Self { grammar, after, first: none.clone(), first_after_empty: none };
        let mut is_pending = IdVec::filled(true, rules);
        let mut pending: Vec<_> = grammar.nonterminals.ids().collect();
        while let Some(rule) = pending.pop() {
            is_pending[rule] = false;
            if shapes.update_first(rule) {
                for &item in &shapes.after[rule] {
                    let user = grammar.items[item].lhs;
                    if !std::mem::replace(&mut is_pending[user], true) {
                        pending.push(user);
                    }
                }
            }
        }
        shapes
    }

    /// Returns whether the rule's sets have grown.
    fn update_first(&mut self, rule: NonterminalId) -> bool {
        let grammar = self.grammar;
        let mut first = self.first[rule].clone();
        let mut after_empty = self.first_after_empty[rule].clone();
        for &production in &grammar.productions_of[rule] {
            for (position, &symbol) in grammar.productions[production].rhs.iter().enumerate() {
                match symbol {
                    Symbol::Terminal(token) => {
                        first.insert(token);
                        if position > 0 {
                            after_empty.insert(token);
                        }
                        break;
                    }
                    Symbol::Nonterminal(inner) => {
                        first.union_with(&self.first[inner]);
                        let sets = if position > 0 { &self.first } else { &self.first_after_empty };
                        after_empty.union_with(&sets[inner]);
                        if !grammar.nullable[inner] {
                            break;
                        }
                    }
                }
            }
        }
        let has_grown = first != self.first[rule] || after_empty != self.first_after_empty[rule];
        self.first[rule] = first;
        self.first_after_empty[rule] = after_empty;
        has_grown
    }

    /// The items that have just passed `rule`.
    pub fn after(&self, rule: NonterminalId) -> &[ItemId] {
        &self.after[rule]
    }

    /// Whether what follows the dot can begin with `token`.
    pub fn begins_with(&self, mut item: ItemId, token: TerminalId) -> bool {
        loop {
            match self.grammar.items[item].next {
                None => return false,
                Some(Symbol::Terminal(first)) => return first == token,
                Some(Symbol::Nonterminal(rule)) if self.first[rule].contains(token) => return true,
                Some(Symbol::Nonterminal(rule)) if !self.grammar.nullable[rule] => return false,
                Some(_) => item = item.advanced(),
            }
        }
    }

    /// Whether it can begin with an empty rule and then `token`.
    pub fn begins_after_empty(&self, item: ItemId, token: TerminalId) -> bool {
        let Some(Symbol::Nonterminal(rule)) = self.grammar.items[item].next else { return false };
        self.first_after_empty[rule].contains(token)
            || self.grammar.nullable[rule] && self.begins_with(item.advanced(), token)
    }

    /// The productions that `state` has read one operand of, and goes on with at `token`.
    pub fn entered(&self, state: &State, token: TerminalId) -> impl Iterator<Item = ProductionId> {
        let items = &self.grammar.items;
        let enters = move |&&item: &&ItemId| items[item].dot == 1 && self.begins_with(item, token);
        state.kernel.iter().filter(enters).map(|&item| items[item].production)
    }

    /// Whether `part` is `whole`, or is only ever used as an alternative of it: `e = sum | …`.
    pub fn is_merely(&self, part: NonterminalId, whole: NonterminalId) -> bool {
        if part == whole {
            return true;
        }
        let mut is_alone = true;
        graph::reachable([part], |rule, next| {
            for &item in self.after[rule].iter().filter(|_| rule != whole && is_alone) {
                let item = self.grammar.items[item];
                next.push(item.lhs);
                if item.dot != 1 || item.next.is_some() {
                    is_alone = false;
                    return;
                }
            }
        });
        is_alone
    }

    /// Whether the symbol is a rule `L = X | L X`, for one or several `X`.
    pub fn is_list(&self, symbol: Symbol) -> bool {
        let Symbol::Nonterminal(rule) = symbol else { return false };
        let bodies =
            self.grammar.productions_of[rule].iter().map(|&p| &self.grammar.productions[p].rhs[..]);
        let (longer, firsts): (Vec<_>, Vec<_>) =
            bodies.partition(|rhs| rhs.first() == Some(&symbol));
        !firsts.contains(&&[][..])
            && firsts.iter().all(|first| longer.iter().any(|rhs| rhs[1..] == **first))
            && longer.len() == firsts.len()
    }

    /// The rules that can end with `rule`, itself among them.
    pub fn ending_with(&self, rule: NonterminalId) -> impl Iterator<Item = NonterminalId> + use<> {
        let rules = self.users(rule, |item| item.rest_nullable);
        rules.iter().map(NonterminalId::new).collect::<Vec<_>>().into_iter()
    }

    /// The rules whose first symbol is `rule`, or is such a rule. It is among them itself.
    pub fn beginning_with(&self, rule: NonterminalId) -> BitSet {
        self.users(rule, |item| item.dot == 1)
    }

    fn users(&self, rule: NonterminalId, counts: impl Fn(&lalr_core::Item) -> bool) -> BitSet {
        graph::reachable([rule], |rule, next| {
            let items = self.after[rule].iter().map(|&item| &self.grammar.items[item]);
            next.extend(items.filter(|item| counts(item)).map(|item| item.lhs));
        })
    }
}
