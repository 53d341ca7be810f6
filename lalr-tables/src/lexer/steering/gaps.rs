//! Which setting of `#[skip(…)]` holds before each token that a state shifts.
//!
//! A gap belongs to the innermost alternative that holds the tokens on both of its sides. When a
//! token is shifted, all that ended before it has been reduced. So that alternative is a kernel item
//! `A = α • X β` of the state, where `X` begins with the token:
//!
//! ```text
//! string = "\"" • part+ "\""      TEXT begins `part+`, so the gap before it is that of `string`
//! ```
//!
//! Only if `α` has no text does the gap lie further out, where `A` itself begins.

use super::{GapSet, Survey, Wanted};
use crate::lexer::{GapId, Gaps, Joint};
use lalr_core::limits::CANDIDATE_STEPS;
use lalr_core::{Action, Budget, sorted_set};
use lalr_core::{Id, IdVec, NonterminalId, StateId, Symbol, TerminalId, graph, marks};
use rustc_hash::{FxHashMap, FxHashSet};

/// A token before which the parser cannot tell what may be skipped.
pub(in crate::lexer) struct Unclear {
    /// What leads there.
    pub symbols: Vec<Symbol>,
    pub token: TerminalId,
    /// Two of the gaps that it could be.
    pub gaps: [GapId; 2],
}

impl Unclear {
    fn of(gaps: GapSet, token: TerminalId, symbols: impl FnOnce() -> Vec<Symbol>) -> Option<Self> {
        let mut gaps = gaps.iter();
        Some(Self { gaps: [gaps.next()?, gaps.next()?], token, symbols: symbols() })
    }
}

struct Finder<'s, 'a> {
    survey: &'s Survey<'a>,
    gaps: &'s Gaps,
    textless: IdVec<NonterminalId, bool>,
    /// The nonterminals that can have a token.
    solid: bit_set::BitSet,
    /// The symbols that a nonterminal predicts, by the first symbols of productions.
    predicted: FxHashMap<NonterminalId, FxHashSet<Symbol>>,
}

impl Survey<'_> {
    /// Fills in `gaps`. Returns a few of the tokens for which that cannot be done.
    pub(super) fn find_gaps(&mut self, gaps: &Gaps) -> Vec<Unclear> {
        let mut finder = Finder {
            survey: self,
            gaps,
            textless: marks::textless(self.grammar),
            solid: self.solid(),
            predicted: FxHashMap::default(),
        };
        let mut found = IdVec::filled(Vec::new(), self.rows.len());
        let mut unclear: Vec<Unclear> = Vec::new();
        for &id in &self.reachable {
            let shifts = self.machine().states[id].shifts.iter();
            for &(token, target) in shifts.filter(|shift| self.is_lexed(shift.0)) {
                if !self.predecessors[target].contains(&id) {
                    continue;
                }
                let possible = finder.gaps_before(id, Symbol::Terminal(token));
                match Unclear::of(possible, token, || self.path_to(id)) {
                    Some(new) if unclear.iter().all(|old| old.gaps != new.gaps) => {
                        unclear.push(new)
                    }
                    Some(_) => {}
                    None => found[id].extend(
                        possible.iter().filter(|&gap| gap != GapId::USUAL).map(|gap| (token, gap)),
                    ),
                }
            }
        }
        self.gaps = found;
        unclear
    }

    /// A token that readings which are open together would lex with different gaps.
    pub(super) fn unclear_while_undecided(&self) -> Option<Unclear> {
        // By merged lookahead: the tokens that decisions look at, and the gaps that they may have.
        let mut suspects = Vec::new();
        for &id in &self.reachable {
            let cells = self.rows[id].iter().filter(|cell| matches!(cell.1, Action::Peek(_)));
            suspects.extend(cells.map(|&(token, _)| (token, self.gaps_of(id, token).0)));
        }
        self.for_each_undecided(|_, offers| {
            suspects.extend(offers.iter().map(|&(token, gaps)| (token, gaps.0)));
        });
        let budget = &mut Budget::new(CANDIDATE_STEPS);
        for (token, gaps) in sorted_set(suspects) {
            for first in GapSet(gaps).iter().filter(|_| self.is_lexed(token)) {
                for second in GapSet(gaps).iter().filter(|&second| second > first) {
                    let gaps = [first, second];
                    let wanted =
                        gaps.map(|gap| Wanted { token: Some(token), gaps: GapSet::of(gap) });
                    if let Ok(Some(symbols)) = self.together(wanted, budget) {
                        return Some(Unclear { symbols, token, gaps });
                    }
                }
            }
        }
        None
    }

    fn solid(&self) -> bit_set::BitSet {
        let grammar = self.grammar;
        let mut users = IdVec::<NonterminalId, _>::filled(Vec::new(), grammar.nonterminals.len());
        let mut roots = Vec::new();
        for item in grammar.items.values() {
            match item.next {
                Some(Symbol::Terminal(token)) if !grammar.is_mark(token) => roots.push(item.lhs),
                Some(Symbol::Nonterminal(used)) => users[used].push(item.lhs),
                _ => {}
            }
        }
        graph::reachable(roots, |rule, next| next.extend(&users[rule]))
    }
}

impl Finder<'_, '_> {
    /// Whether `inner` can be the first symbol of `outer`, or is `outer`.
    fn begins(&mut self, outer: Symbol, inner: Symbol) -> bool {
        let grammar = self.survey.grammar;
        let Symbol::Nonterminal(rule) = outer else { return outer == inner };
        let predicted = self.predicted.entry(rule).or_insert_with(|| {
            let mut symbols = FxHashSet::from_iter([outer]);
            graph::reachable([rule], |rule, next| {
                for &production in &grammar.productions_of[rule] {
                    let Some(&first) = grammar.productions[production].rhs.first() else {
                        continue;
                    };
                    symbols.insert(first);
                    if let Symbol::Nonterminal(first) = first {
                        next.push(first);
                    }
                }
            });
            symbols
        });
        predicted.contains(&inner)
    }

    /// The gaps that can lie before a symbol that begins in this state.
    fn gaps_before(&mut self, state: StateId, symbol: Symbol) -> GapSet {
        let grammar = self.survey.grammar;
        let machine = self.survey.machine();
        let mut found = GapSet::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(state, symbol)];
        while let Some((state, symbol)) = pending.pop() {
            for &item in &machine.states[state].kernel {
                let item = grammar.items[item];
                if !item.next.is_some_and(|next| self.begins(next, symbol)) {
                    continue;
                }
                let rhs = &grammar.productions[item.production].rhs;
                if let (true, Symbol::Nonterminal(entry)) = (item.lhs == grammar.accept, rhs[0]) {
                    found.0 |= GapSet::of(self.gaps.of_rules[entry]).0;
                    continue;
                }
                let (gaps, is_open) =
                    self.gaps_within(&rhs[..item.dot], &self.gaps.joints[item.production]);
                found.0 |= gaps.0;
                if is_open {
                    let outer = machine
                        .states_before(state, item.dot)
                        .into_iter()
                        .map(|before| (before, Symbol::Nonterminal(item.lhs)));
                    pending.extend(outer.filter(|&question| seen.insert(question)));
                }
            }
        }
        found
    }

    /// The gaps that can lie after the last token of `before`, and whether it can have none.
    fn gaps_within(&self, before: &[Symbol], joints: &[Joint]) -> (GapSet, bool) {
        let grammar = self.survey.grammar;
        let mut gaps = GapSet::default();
        let mut outermost: Option<Joint> = None;
        for (&symbol, &joint) in before.iter().zip(joints).rev() {
            let joint =
                outermost.filter(|outermost| outermost.nesting <= joint.nesting).unwrap_or(joint);
            outermost = Some(joint);
            let can_have_text = match symbol {
                Symbol::Terminal(token) => !grammar.is_mark(token),
                Symbol::Nonterminal(rule) => self.solid.contains(rule.index()),
            };
            if can_have_text {
                gaps.0 |= GapSet::of(joint.gap).0;
            }
            if !marks::is_textless(grammar, &self.textless, symbol) {
                return (gaps, false);
            }
        }
        (gaps, true)
    }
}
