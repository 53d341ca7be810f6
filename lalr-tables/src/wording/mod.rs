//! What a grammar says about how to word a syntax error: which tokens close, separate or operate,
//! and which a rule's label stands for. None of it changes what is parsed.

mod first;
mod groups;
mod pairs;
mod spelling;

pub(crate) use groups::{Group, Groups};
pub(crate) use pairs::{Pair, Pairs};

use lalr_core::{Grammar, Symbol, TerminalId};

/// The tokens that stand between the items of a list, or end one.
pub(crate) fn separators(grammar: &Grammar) -> Vec<TerminalId> {
    let by_text = grammar.terminals.ids().filter(|&token| spelling::separates(grammar, token));
    let of_lists = grammar.productions.values().filter_map(|production| {
        let lhs = production.lhs;
        let [Symbol::Nonterminal(list), Symbol::Terminal(token), item @ ..] = &production.rhs[..]
        else {
            return None;
        };
        // The token is no part of the item if the item alone begins a list.
        let is_item = |&other: &_| grammar.productions[other].rhs == item;
        let is_list = *list == lhs && !grammar.nonterminals[lhs].written;
        (is_list && grammar.productions_of[lhs].iter().any(is_item)).then_some(*token)
    });
    lalr_core::sorted_set(by_text.chain(of_lists))
}
