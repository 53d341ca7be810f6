//! What the parser's machine says about the tokens that can come next, for a contextual lexer.

mod gaps;
mod together;

pub(super) use gaps::Unclear;
pub(super) use together::Wanted;

use super::{GapId, Lexicon, Parser};
use lalr_core::shortest::Shortest;
use lalr_core::{Action, Choice, Grammar, Id, IdVec, Machine, ProductionId, StateId, Symbol};
use lalr_core::{TerminalId, TerminalSet, marks, sorted_set};
use std::collections::VecDeque;

/// How many tokens of an example are shown: the last so many.
const MOST_SHOWN: usize = 30;

/// A set of gaps, as bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct GapSet(pub u64);

impl GapSet {
    pub const ALL: Self = Self(u64::MAX);

    pub fn of(gap: GapId) -> Self {
        Self(1 << gap.0)
    }

    pub fn contains(self, gap: GapId) -> bool {
        self.meets(Self::of(gap))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = GapId> {
        (0..u64::BITS).map(GapId).filter(move |&gap| self.contains(gap))
    }
}

/// The machine as the parser runs it, now that precedence has had its say.
pub(super) struct Survey<'a> {
    pub grammar: &'a Grammar,
    parser: Parser<'a>,
    /// The states that the parser can enter, in the order of a breadth-first search.
    pub reachable: Vec<StateId>,
    /// The transition by which that search came to each.
    entered_from: IdVec<StateId, Option<StateId>>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// The actions of each state, sorted by token. Empty if it reduces whatever comes.
    pub rows: IdVec<StateId, Vec<(TerminalId, Action)>>,
    /// The gap before each token that a state shifts, where that is not the usual one.
    pub gaps: IdVec<StateId, Vec<(TerminalId, GapId)>>,
    /// By state and gap: the tokens that may come next with that gap, as far as the state can tell.
    coming: IdVec<StateId, IdVec<GapId, TerminalSet>>,
    /// The tokens that may come after each mark.
    after_marks: Vec<(TerminalId, TerminalSet)>,
}

impl<'a> Survey<'a> {
    /// Also returns the tokens whose gap the parser cannot tell.
    pub fn new(lexicon: &Lexicon, parser: Parser<'a>) -> (Self, Vec<Unclear>) {
        let Parser { grammar, analysis } = parser;
        let machine = &analysis.machine;
        let count = machine.states.len();
        let mut survey = Self {
            grammar,
            parser,
            reachable: Vec::new(),
            entered_from: IdVec::filled(None, count),
            predecessors: IdVec::filled(Vec::new(), count),
            rows: IdVec::filled(Vec::new(), count),
            gaps: IdVec::filled(Vec::new(), count),
            coming: IdVec::default(),
            after_marks: grammar
                .marks
                .iter()
                .map(|&mark| (mark, marks::tokens_after(grammar, mark)))
                .collect(),
        };
        survey.explore();
        let gap_count = lexicon.gaps.skips.len().max(1);
        let mut unclear = Vec::new();
        if gap_count > 1 {
            unclear = survey.find_gaps(&lexicon.gaps);
        }
        survey.find_coming(gap_count);
        if gap_count > 1 && unclear.is_empty() {
            unclear.extend(survey.unclear_while_undecided());
        }
        (survey, unclear)
    }

    fn machine(&self) -> &'a Machine {
        &self.parser.analysis.machine
    }

    fn explore(&mut self) {
        let machine = self.machine();
        let decisions = &self.parser.analysis.decisions;
        let mut is_seen = IdVec::filled(false, machine.states.len());
        let mut queue: VecDeque<StateId> = Machine::starts(self.grammar).collect();
        while let Some(id) = queue.pop_front() {
            self.reachable.push(id);
            self.rows[id] = decisions.row(machine, id);
            self.rows[id].retain(|cell| cell.1 != Action::Forbid);
            for (symbol, target) in machine.states[id].transitions() {
                if let Symbol::Terminal(token) = symbol
                    && decisions
                        .contest(id, token)
                        .is_some_and(|contest| !contest.makes(Choice::Shift))
                {
                    continue;
                }
                self.predecessors[target].push(id);
                if !std::mem::replace(&mut is_seen[target], true) {
                    self.entered_from[target] = Some(id);
                    queue.push_back(target);
                }
            }
        }
    }

    /// The choices that a state makes on a token, on some tokens to come.
    fn choices(&self, id: StateId, token: TerminalId) -> Vec<Choice> {
        let state = &self.machine().states[id];
        let row = &self.rows[id];
        if state.accepts(self.grammar) {
            return Vec::new();
        }
        if !state.needs_lookahead() && state.shifts.is_empty() {
            return state.reductions.iter().map(|&production| Choice::Reduce(production)).collect();
        }
        match row.binary_search_by_key(&token, |cell| cell.0).map(|index| row[index].1) {
            Ok(Action::Shift(_)) => vec![Choice::Shift],
            Ok(Action::Reduce(production)) => vec![Choice::Reduce(production)],
            Ok(Action::Peek(_)) => {
                let contest = self
                    .parser
                    .analysis
                    .decisions
                    .contest(id, token)
                    .expect("a decision settles a contest");
                contest.choices.iter().copied().filter(|&choice| contest.makes(choice)).collect()
            }
            Ok(Action::Forbid) | Err(_) => Vec::new(),
        }
    }

    /// The states in which a reduction can leave the parser.
    fn landings(&self, id: StateId, production: ProductionId) -> Vec<StateId> {
        let production = &self.grammar.productions[production];
        let mut states = vec![id];
        for _ in &production.rhs {
            states =
                sorted_set(states.iter().flat_map(|&state| &self.predecessors[state]).copied());
        }
        let landing = |state: StateId| {
            self.machine().states[state].successor(Symbol::Nonterminal(production.lhs))
        };
        sorted_set(states.into_iter().filter_map(landing))
    }

    /// Fills in `coming`, as the least sets that hold what a state shifts, and what may come where
    /// its reductions land.
    fn find_coming(&mut self, gap_count: usize) {
        let empty = TerminalSet::new(self.grammar.terminals.len());
        let machine = self.machine();
        let mut coming = IdVec::filled(
            IdVec::<GapId, _>::filled(empty.clone(), gap_count),
            machine.states.len(),
        );
        // A state, the tokens on which it makes some reduction, and where that lands.
        let mut reductions = Vec::new();
        for &id in &self.reachable {
            let state = &machine.states[id];
            let mut reducing = vec![empty.clone(); state.reductions.len()];
            let all = || self.grammar.terminals.ids().collect();
            let listed = || self.rows[id].iter().map(|cell| cell.0).collect::<Vec<_>>();
            for token in if self.rows[id].is_empty() { all() } else { listed() } {
                for choice in self.choices(id, token) {
                    match state.reductions.iter().position(|&own| choice == Choice::Reduce(own)) {
                        Some(index) => reducing[index].insert(token),
                        None => coming[id][self.gap(id, token)].insert(token),
                    }
                }
            }
            if !state.accepts(self.grammar) {
                let each = state.reductions.iter().zip(reducing);
                reductions.extend(
                    each.map(|(&production, tokens)| (id, tokens, self.landings(id, production))),
                );
            }
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (id, tokens, landings) in &reductions {
                let mut sets = coming[*id].clone();
                for &landing in landings {
                    sets.values_mut()
                        .zip(coming[landing].values())
                        .for_each(|(set, more)| set.add_common(tokens, more));
                }
                has_grown |= sets != coming[*id];
                coming[*id] = sets;
            }
        }
        self.coming = coming;
    }

    /// The gap before a token that the state shifts.
    fn gap(&self, id: StateId, token: TerminalId) -> GapId {
        let unusual = &self.gaps[id];
        unusual
            .binary_search_by_key(&token, |cell| cell.0)
            .map_or(GapId::USUAL, |index| unusual[index].1)
    }

    /// The gaps with which a token may come next.
    pub fn gaps_of(&self, id: StateId, token: TerminalId) -> GapSet {
        let with_token = self.coming[id].iter().filter(|(_, tokens)| tokens.contains(token));
        GapSet(with_token.fold(0, |bits, (gap, _)| bits | GapSet::of(gap).0))
    }

    pub fn shifted_to(&self, id: StateId, token: TerminalId) -> Option<StateId> {
        self.machine().states[id]
            .shift(token)
            .filter(|&target| self.predecessors[target].contains(&id))
    }

    pub fn is_decided_by_one_token(&self) -> bool {
        self.parser.analysis.decisions.depth == 1
    }

    /// Whether a lexer gives it.
    pub fn is_lexed(&self, token: TerminalId) -> bool {
        token != TerminalId::ERROR && !self.grammar.is_mark(token)
    }

    /// At least the tokens that can come next in a state, past any marks, and their gaps.
    pub fn next_tokens(&self, id: StateId) -> (Vec<TerminalId>, GapSet) {
        let mut tokens = TerminalSet::new(self.grammar.terminals.len());
        let mut gaps = GapSet::default();
        for (gap, coming) in self.coming[id].iter() {
            tokens.union_with(coming);
            if coming.iter().any(|token| self.is_lexed(token)) {
                gaps.0 |= GapSet::of(gap).0;
            }
        }
        for (mark, after) in &self.after_marks {
            if self.gaps_of(id, *mark) != GapSet::default() {
                tokens.union_with(after);
                gaps.0 |= self.coming[id].ids().fold(0, |bits, gap| bits | GapSet::of(gap).0);
            }
        }
        (tokens.iter().filter(|&token| self.is_lexed(token)).collect(), gaps)
    }

    /// The symbols on a shortest way to a state.
    fn path_to(&self, id: StateId) -> Vec<Symbol> {
        let states = std::iter::successors(Some(id), |&state| self.entered_from[state]);
        let symbols =
            states.filter_map(|state| self.machine().states[state].accessing_symbol(self.grammar));
        let mut symbols: Vec<_> = symbols.collect();
        symbols.reverse();
        symbols
    }

    /// "after `a b`", with the shortest tokens that the symbols stand for.
    pub fn after(&self, symbols: &[Symbol]) -> String {
        let shortest = Shortest::new(self.grammar);
        let mut words = Vec::new();
        let mut pending = symbols.to_vec();
        // Empty rules can give few tokens a huge tree.
        for _ in 0..lalr_core::limits::MAX_EXAMPLE_NODES {
            match pending.pop() {
                None => break,
                Some(_) if words.len() == MOST_SHOWN => {
                    words.push("…");
                    break;
                }
                Some(Symbol::Terminal(token)) if self.grammar.is_mark(token) => {}
                Some(Symbol::Terminal(token)) => words.push(&self.grammar.terminals[token].word),
                Some(Symbol::Nonterminal(rule)) => {
                    pending.extend(&self.grammar.productions[shortest.production(rule)].rhs)
                }
            }
        }
        words.reverse();
        if words.is_empty() {
            "at the start of the input".into()
        } else {
            format!("after `{}`", words.join(" "))
        }
    }

    /// The states that can be the one that shifts `token`, if the parser is in one of `states`.
    fn shifters(&self, states: &[StateId], token: TerminalId) -> Vec<StateId> {
        let mut shifters = Vec::new();
        lalr_core::graph::reachable(states.iter().copied(), |id, next| {
            for choice in self.choices(id, token) {
                match choice {
                    Choice::Shift => shifters.push(id),
                    Choice::Reduce(production) => next.extend(self.landings(id, production)),
                }
            }
        });
        shifters
    }

    /// Calls `visit` for each point at which the parser waits for a further token to decide, with
    /// the symbols so far, and the tokens that may come with their gaps. These are of all the
    /// readings that are open, and of some that are not.
    fn for_each_undecided(
        &self,
        mut visit: impl FnMut(&dyn Fn() -> Vec<Symbol>, &[(TerminalId, GapSet)]),
    ) {
        let decisions = &self.parser.analysis.decisions;
        let has_gaps = self.gaps.values().any(|gaps| !gaps.is_empty());
        let after = |states: &[StateId], token| match has_gaps {
            true => sorted_set(
                self.shifters(states, token)
                    .into_iter()
                    .filter_map(|id| self.machine().states[id].shift(token)),
            ),
            false => Vec::new(),
        };
        let mut seen = bit_set::BitSet::new();
        for &id in &self.reachable {
            let mut pending = Vec::new();
            for &(token, action) in &self.rows[id] {
                if let Action::Peek(node) = action {
                    pending.push((node, vec![token], after(&[id], token)));
                }
            }
            while let Some((node, tokens, states)) = pending.pop() {
                if !seen.insert(node.index()) {
                    continue;
                }
                let mut offers = Vec::new();
                for &(token, action) in &decisions.trees[node] {
                    let gaps =
                        states.iter().fold(0, |bits, &state| bits | self.gaps_of(state, token).0);
                    offers.push((
                        token,
                        if has_gaps { GapSet(gaps) } else { GapSet::of(GapId::USUAL) },
                    ));
                    if let Action::Peek(deeper) = action {
                        pending.push((
                            deeper,
                            [&tokens[..], &[token]].concat(),
                            after(&states, token),
                        ));
                    }
                }
                offers.retain(|offer| self.is_lexed(offer.0));
                visit(
                    &|| {
                        [self.path_to(id), tokens.iter().copied().map(Symbol::Terminal).collect()]
                            .concat()
                    },
                    &offers,
                );
            }
        }
    }
}
