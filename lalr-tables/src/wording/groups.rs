//! The groups of tokens that a message may name as one, state by state.
//!
//! A token's group depends on where it stands. In `e = e "-" e | "-" e | e "(" e ")" | "(" e ")"`,
//! `-` is an operator and `(` a suffix after an `e`; before one, both belong to the label of `e`.

use super::first::First;
use super::spelling::{literal, separates};
use lalr_core::{Grammar, Id, IdVec, ItemId, NonterminalId, Production, State, Symbol, graph};
use lalr_core::{TerminalId, TerminalSet};
use lalr_runtime::internal::Hollowness;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Group {
    /// It stands between two operands.
    Operator,
    /// It adds to an operand in another way, as a call or an index does.
    Suffix,
    /// It begins a rule with the label of this number.
    Label(usize),
}

pub(crate) struct Groups<'a> {
    grammar: &'a Grammar,
    first: First<'a>,
    /// The texts of the labels, each once.
    pub labels: Vec<&'a str>,
    /// The tokens that may follow the dot as operators or suffixes.
    continuing: IdVec<ItemId, Option<(Group, TerminalSet)>>,
    /// The tokens that begin a labelled rule after the dot.
    labelled: IdVec<ItemId, Option<(Group, TerminalSet)>>,
}

impl<'a> Groups<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut groups = Self {
            grammar,
            first: First::new(grammar),
            labels: Vec::new(),
            continuing: IdVec::filled(None, grammar.items.len()),
            labelled: IdVec::filled(None, grammar.items.len()),
        };
        groups.find_operators();
        groups.place_labels();
        groups
    }

    fn place_labels(&mut self) {
        for label in &self.grammar.labels {
            let known = self.labels.iter().position(|&text| text == label.text);
            let number = known.unwrap_or_else(|| {
                self.labels.push(&label.text);
                self.labels.len() - 1
            });
            let rhs = &self.grammar.productions[label.production].rhs;
            let item = self.grammar.first_item[label.production].index() + label.symbols.start;
            let tokens = self.first.of(&rhs[label.symbols.clone()]);
            self.labelled[ItemId::new(item)] = Some((Group::Label(number), tokens));
        }
    }

    /// The operands are the rules that have an operator, and all that those can begin with.
    fn find_operators(&mut self) {
        let grammar = self.grammar;
        let with_operator = grammar.productions.values().filter(|p| has_operator(grammar, p));
        let operands = graph::reachable(with_operator.map(|p| p.lhs), |rule, next| {
            let own = grammar.productions_of[rule].iter();
            next.extend(own.filter_map(|&id| left_operand(&grammar.productions[id])));
        });
        for (id, production) in grammar.productions.iter() {
            if !operands.contains(production.lhs.index()) || left_operand(production).is_none() {
                continue;
            }
            let (operand, rest) = production.rhs.split_at(1);
            let tokens = self.first.of(rest);
            let group = if has_operator(grammar, production) {
                Group::Operator
            } else if self.is_suffix(operand, &tokens) {
                Group::Suffix
            } else {
                continue;
            };
            // After a mark, the token is shifted by the next item.
            let mut item = grammar.first_item[id].advanced();
            if matches!(rest.first(), Some(&Symbol::Terminal(mark)) if grammar.is_mark(mark)) {
                item = item.advanced();
            }
            self.continuing[item] = Some((group, tokens));
        }
    }

    /// A separator is no suffix, and nor is a second operand, as in the application `f x`.
    fn is_suffix(&mut self, operand: &[Symbol], tokens: &TerminalSet) -> bool {
        let grammar = self.grammar;
        let beginnings = self.first.of(operand);
        let is_operand = |token| beginnings.contains(token) && literal(grammar, token).is_none();
        !tokens.iter().any(|token| is_operand(token) || separates(grammar, token))
    }

    /// The groups of a state, sorted, each with its tokens.
    pub fn of_state(&self, state: &State) -> Vec<(Group, Vec<TerminalId>)> {
        let mut found: Vec<_> =
            state.kernel.iter().filter_map(|&item| self.continuing[item].as_ref()).collect();
        if !self.labels.is_empty() {
            // The closure of the kernel, which does not go into a labelled rule: the outermost wins.
            graph::reachable(state.kernel.iter().copied(), |item, next| {
                match (&self.labelled[item], self.grammar.items[item].next) {
                    (Some(labelled), _) => found.push(labelled),
                    (None, Some(Symbol::Nonterminal(rule))) => {
                        let own = self.grammar.productions_of[rule].iter();
                        next.extend(own.map(|&production| self.grammar.first_item[production]));
                    }
                    (None, _) => {}
                }
            });
        }
        lalr_core::sort_by_key(&mut found, |found| found.0);
        let merged = |same: &[&(Group, TerminalSet)]| {
            let mut tokens = same[0].1.clone();
            same[1..].iter().for_each(|other| tokens.union_with(&other.1));
            (same[0].0, tokens.iter().collect())
        };
        found.chunk_by(|a, b| a.0 == b.0).map(merged).collect()
    }

    /// Whether the symbol that leads into a state can be without text. A labelled rule may then
    /// have begun in the state before.
    pub fn hollowness(&mut self, state: &State) -> Hollowness {
        match state.accessing_symbol(self.grammar).filter(|_| !self.labels.is_empty()) {
            Some(Symbol::Terminal(mark)) if self.grammar.is_mark(mark) => Hollowness::Always,
            Some(symbol @ Symbol::Nonterminal(rule)) if self.grammar.nullable[rule] => {
                match self.first.of(&[symbol]).iter().next() {
                    Some(_) => Hollowness::Sometimes,
                    None => Hollowness::Always,
                }
            }
            _ => Hollowness::Never,
        }
    }
}

fn left_operand(production: &Production) -> Option<NonterminalId> {
    match production.rhs.first()? {
        Symbol::Nonterminal(rule) => Some(*rule),
        Symbol::Terminal(_) => None,
    }
}

/// Whether the token after a first operand has a precedence level, or the production has the form
/// `sum = sum "+" term` of a grammar with a rule for each level.
fn has_operator(grammar: &Grammar, production: &Production) -> bool {
    let [Symbol::Nonterminal(left), Symbol::Terminal(token), ref rest @ ..] = production.rhs[..]
    else {
        return false;
    };
    if !grammar.nonterminals[production.lhs].written || separates(grammar, token) {
        return false;
    }
    let is_stratum = left == production.lhs
        && literal(grammar, token).is_some()
        && matches!(rest, [Symbol::Nonterminal(right)] if grammar.nonterminals[*right].written);
    is_stratum || grammar.terminals[token].level.is_some() && !grammar.is_mark(token)
}
