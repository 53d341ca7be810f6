//! Finds the tokens that open and close something.
//!
//! | in one production                                    | example                        |
//! |------------------------------------------------------|--------------------------------|
//! | two brackets that mirror each other                  | `"${" e "}"`, `LPAREN e RPAREN` |
//! | the same quote twice                                 | `"\"" part* "\""`              |
//! | its first keyword, and a last one that ends a rule   | `"if" e "then" block "fi"`     |
//! | the same, where the last one follows a block         | `"repeat" block "until" e`     |
//! | its first keyword, and a last rule that brings `end` | `"function" NAME body`         |
//!
//! A keyword that may be left out, as `else` often may, closes nothing.

use super::spelling::{Spelling, literal};
use lalr_core::{Grammar, IdVec, NonterminalId, Production, ProductionId, Symbol, TerminalId};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub opener: TerminalId,
    pub closer: TerminalId,
    /// The positions in the production of the opener, and of the symbol that ends with the closer.
    pub from: usize,
    pub to: usize,
}

pub(crate) struct Pairs {
    pub of_production: IdVec<ProductionId, Vec<Pair>>,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    spellings: IdVec<TerminalId, Spelling>,
    productions: FxHashSet<(NonterminalId, &'a [Symbol])>,
}

impl Pairs {
    pub fn new(grammar: &Grammar) -> Self {
        let finder = Finder {
            grammar,
            spellings: grammar.terminals.ids().map(|id| Spelling::of(grammar, id)).collect(),
            productions: grammar.productions.values().map(|p| (p.lhs, &p.rhs[..])).collect(),
        };
        let productions = || grammar.productions.values();
        // `"do" statement* "od"` is also written out as `"do" "od"`, which shows nothing itself.
        let evident: FxHashSet<_> = productions()
            .filter_map(|production| {
                let pair = finder.outer_words(&production.rhs)?;
                finder.closes(production, pair.to).then_some((pair.opener, pair.closer))
            })
            .collect();
        let endings: IdVec<NonterminalId, _> =
            grammar.nonterminals.ids().map(|rule| finder.ending(rule)).collect();
        let pairs_of = |Production { rhs, .. }: &Production| {
            let mut pairs = finder.brackets(rhs);
            let own = finder.outer_words(rhs).filter(|p| evident.contains(&(p.opener, p.closer)));
            pairs.extend(own.or_else(|| {
                let &Symbol::Nonterminal(last) = rhs.last()? else { return None };
                let (from, opener) = finder.first_word(rhs)?;
                Some(Pair { opener, closer: endings[last]?, from, to: rhs.len() - 1 })
            }));
            pairs
        };
        Self { of_production: productions().map(pairs_of).collect() }
    }

    /// Without quotes, which open as well.
    pub fn closers(&self) -> impl Iterator<Item = TerminalId> {
        let all = self.of_production.values().flatten();
        all.filter(|pair| pair.opener != pair.closer).map(|pair| pair.closer)
    }
}

fn tokens(rhs: &[Symbol]) -> impl DoubleEndedIterator<Item = (usize, TerminalId)> {
    rhs.iter().enumerate().filter_map(|(position, symbol)| match symbol {
        Symbol::Terminal(token) => Some((position, *token)),
        Symbol::Nonterminal(_) => None,
    })
}

impl Finder<'_> {
    fn brackets(&self, rhs: &[Symbol]) -> Vec<Pair> {
        let mut pairs = Vec::new();
        let mut open: Vec<(usize, TerminalId)> = Vec::new();
        for (position, token) in tokens(rhs) {
            let own = &self.spellings[token];
            let is_mate = |&mut (_, opener): &mut _| match (&self.spellings[opener], own) {
                (Spelling::Opening(sort), Spelling::Closing(other)) => sort == other,
                (Spelling::Quote, Spelling::Quote) => true,
                _ => false,
            };
            if let Some((from, opener)) = open.pop_if(is_mate) {
                pairs.push(Pair { opener, closer: token, from, to: position });
            } else if matches!(own, Spelling::Opening(_) | Spelling::Quote) {
                open.push((position, token));
            }
        }
        pairs
    }

    /// A named token is taken for a keyword only where it stands first, or is named like `END`.
    fn is_keyword(&self, position: usize, token: TerminalId) -> bool {
        match self.spellings[token] {
            Spelling::Word => position == 0 || literal(self.grammar, token).is_some(),
            ref other => other.is_word(),
        }
    }

    /// Of several in a row, as in `local function`, the last says the most.
    fn first_word(&self, rhs: &[Symbol]) -> Option<(usize, TerminalId)> {
        let mut words = tokens(rhs).filter(|&(position, token)| {
            self.is_keyword(position, token) && self.spellings[token] != Spelling::EndWord
        });
        let mut first = words.next()?;
        for next in words {
            if next.0 == first.0 + 1 && next.0 + 1 < rhs.len() {
                first = next;
            }
        }
        Some(first)
    }

    fn outer_words(&self, rhs: &[Symbol]) -> Option<Pair> {
        let (from, opener) = self.first_word(rhs)?;
        let later = || tokens(rhs).rev().filter(|&(position, _)| position > from);
        let (to, closer) =
            later()
                .find(|&(_, token)| self.spellings[token] == Spelling::EndWord)
                .or_else(|| later().find(|&(position, token)| self.is_keyword(position, token)))?;
        Some(Pair { opener, closer, from, to })
    }

    /// Whether the keyword at this position, which is not the first, closes something.
    fn closes(&self, production: &Production, position: usize) -> bool {
        let Production { lhs, rhs, .. } = production;
        let is_last = position + 1 == rhs.len();
        let has_body = match (rhs[position - 1], rhs[position]) {
            (_, Symbol::Terminal(token)) if self.spellings[token] == Spelling::EndWord => true,
            (Symbol::Nonterminal(body), _) => is_last || self.is_block(body),
            (Symbol::Terminal(_), _) => false,
        };
        has_body && !self.productions.contains(&(*lhs, &rhs[..position]))
    }

    /// The `end` with which all productions of a rule end, if they leave it to others to open.
    fn ending(&self, rule: NonterminalId) -> Option<TerminalId> {
        let own = || self.own_productions(rule);
        let &Symbol::Terminal(last) = own().next()?.last()? else { return None };
        let is_ending = self.spellings[last] == Spelling::EndWord
            && own().all(|rhs| rhs.last() == Some(&Symbol::Terminal(last)))
            && own().any(|rhs| self.first_word(rhs).is_none());
        is_ending.then_some(last)
    }

    /// Whether a rule is a list of things like statements, or may begin with one.
    fn is_block(&self, rule: NonterminalId) -> bool {
        let begins_with_list = |rhs: &[Symbol]| match rhs.first() {
            Some(&Symbol::Nonterminal(first)) => self.is_list(first),
            _ => false,
        };
        self.is_list(rule) || self.own_productions(rule).any(begins_with_list)
    }

    fn is_list(&self, rule: NonterminalId) -> bool {
        let itself = Symbol::Nonterminal(rule);
        self.own_productions(rule).any(|rhs| match *rhs {
            [first, Symbol::Nonterminal(_)] if first == itself => true,
            [Symbol::Nonterminal(_), last] => last == itself,
            [first, Symbol::Terminal(between), _] | [first, _, Symbol::Terminal(between)] => {
                first == itself && literal(self.grammar, between) == Some(";")
            }
            _ => false,
        })
    }

    fn own_productions(&self, rule: NonterminalId) -> impl Iterator<Item = &[Symbol]> {
        self.grammar.productions_of[rule].iter().map(|&id| &self.grammar.productions[id].rhs[..])
    }
}
