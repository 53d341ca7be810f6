//! Whether two tokens can be candidates at once.
//!
//! A state's lookahead cannot say, because it merges contexts. With `s = "(" e ")" | "[" e "]"`, both
//! closers are in that of the state after `e`'s last token, yet no input allows both.
//!
//! So both tokens are run on one stack, of which at first only the top is known. Each reduces until
//! it is shifted, is rejected, or pops what is known. The stack is then grown downwards, by each
//! predecessor of its lowest state in turn. All that matters of the part above is what each token
//! still has to do, and so the search is finite.
//!
//! While a decision waits for further tokens, those before the pair are on no stack yet. Each of the
//! two runs then takes them first, by whichever outcomes it needs.

use super::{GapSet, Survey};
use lalr_core::{Action, Budget, Choice, Exhausted, NonterminalId, StateId, Symbol, TerminalId};
use rustc_hash::FxHashSet;

/// Some candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lexer) struct Wanted {
    /// `None` for any token, the end included.
    pub token: Option<TerminalId>,
    /// Its gap must be one of these.
    pub gaps: GapSet,
}

impl Wanted {
    fn admits(self, token: TerminalId, gaps: GapSet) -> bool {
        self.token.is_none_or(|wanted| wanted == token) && self.gaps.meets(gaps)
    }
}

/// What one token has yet to do on the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Done,
    /// To pop this many more states, and go on from the one then uncovered by this nonterminal.
    Goto {
        pops: usize,
        rule: NonterminalId,
        /// How many of the waiting tokens are behind.
        taken: usize,
    },
}

/// Whether both `tokens` can follow the `waiting` ones, on some stack with this top.
#[derive(Clone, Copy)]
struct Question<'a> {
    top: StateId,
    waiting: &'a [TerminalId],
    tokens: [TerminalId; 2],
    wanted: [Wanted; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    /// The lowest state that is known.
    lowest: StateId,
    tokens: [TerminalId; 2],
    tasks: [Task; 2],
}

impl Survey<'_> {
    /// The symbols after which there is a candidate for both, if there are any.
    pub fn together(
        &self,
        wanted: [Wanted; 2],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Symbol>>, Exhausted> {
        let mut seen = FxHashSet::default();
        for &state in &self.reachable {
            let symbol = self.machine().states[state].accessing_symbol(self.grammar);
            if matches!(symbol, Some(Symbol::Nonterminal(_))) {
                continue;
            }
            let [firsts, seconds] = wanted.map(|wanted| {
                let tokens = wanted
                    .token
                    .map_or_else(|| self.grammar.terminals.ids().collect(), |token| vec![token]);
                let may_come = |&token: &TerminalId| {
                    self.is_lexed(token) && wanted.admits(token, self.gaps_of(state, token))
                };
                tokens.into_iter().filter(may_come).collect::<Vec<_>>()
            });
            for tokens in
                firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| [first, second]))
            {
                let question = Question { top: state, waiting: &[], tokens, wanted };
                if let Some(symbols) = self.search(question, &mut seen, budget)? {
                    return Ok(Some(symbols));
                }
            }
        }
        let mut found = None;
        self.for_each_undecided(|symbols, offers| {
            if found.is_none()
                && wanted
                    .iter()
                    .all(|wanted| offers.iter().any(|&(token, gaps)| wanted.admits(token, gaps)))
            {
                found = Some(symbols());
            }
        });
        // That was quick, but goes by merged lookahead. It stands if the steps run out.
        Ok(found
            .and_then(|rough| self.together_while_undecided(wanted, budget).unwrap_or(Some(rough))))
    }

    fn together_while_undecided(
        &self,
        wanted: [Wanted; 2],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Symbol>>, Exhausted> {
        let trees = &self.parser.analysis.decisions.trees;
        for &top in &self.reachable {
            let mut pending = vec![(&self.rows[top][..], Vec::new())];
            while let Some((cells, waiting)) = pending.pop() {
                budget.spend(cells.len())?;
                for &(token, action) in cells {
                    if let Action::Peek(node) = action {
                        pending.push((&trees[node][..], [&waiting[..], &[token]].concat()));
                    }
                }
                if waiting.is_empty() {
                    continue;
                }
                let offered = |wanted: Wanted| {
                    let tokens = cells.iter().map(|cell| cell.0);
                    tokens.filter(move |&token| {
                        self.is_lexed(token) && wanted.admits(token, GapSet::ALL)
                    })
                };
                for first in offered(wanted[0]) {
                    for second in offered(wanted[1]) {
                        let question =
                            Question { top, waiting: &waiting, tokens: [first, second], wanted };
                        if let Some(mut symbols) =
                            self.search(question, &mut FxHashSet::default(), budget)?
                        {
                            symbols.extend(waiting.iter().copied().map(Symbol::Terminal));
                            return Ok(Some(symbols));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// Whether `other` is sure to be a candidate wherever all of `tokens` are, and to stay one as
    /// long as they do. If that is not plain to see, the answer is no.
    pub fn accompanies(&self, other: TerminalId, tokens: &[TerminalId]) -> bool {
        if !self.is_decided_by_one_token() {
            // The tokens may then come from different states at once.
            return tokens.iter().any(|&token| self.follows(&self.reachable, token, other));
        }
        self.reachable.iter().all(|&state| {
            let is_absent = |&token: &TerminalId| self.gaps_of(state, token) == GapSet::default();
            let choices = self.choices(state, other);
            // The states that a reduction leads to have their own turn.
            let all_reduce = matches!(choices[..], [Choice::Reduce(_)])
                && tokens.iter().all(|&token| self.choices(state, token) == choices);
            tokens.iter().any(is_absent)
                || all_reduce
                || tokens.iter().any(|&token| self.follows(&[state], token, other))
        }) && !tokens.is_empty()
    }

    /// Whether `other` makes the reductions that `token` does from these states, until it is shifted
    /// with the same gap.
    fn follows(&self, states: &[StateId], token: TerminalId, other: TerminalId) -> bool {
        let mut follows = true;
        lalr_core::graph::reachable(states.iter().copied(), |state, next| {
            let gaps = self.gaps_of(state, token);
            match self.choices(state, other)[..] {
                _ if gaps == GapSet::default() => {}
                [Choice::Shift] => follows &= gaps == GapSet::of(self.gap(state, other)),
                [Choice::Reduce(production)]
                    if self.choices(state, token) == [Choice::Reduce(production)] =>
                {
                    next.extend(self.landings(state, production));
                }
                _ => follows = false,
            }
        });
        follows
    }

    fn search(
        &self,
        question: Question,
        seen: &mut FxHashSet<Configuration>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Symbol>>, Exhausted> {
        let Question { top, waiting, tokens, wanted } = question;
        let inputs = tokens.map(|token| [waiting, &[token]].concat());
        // Each configuration that was reached, with the index of the one above it.
        let mut reached: Vec<(Configuration, Option<usize>)> = Vec::new();
        let mut add = |reached: &mut Vec<_>, lowest, [firsts, seconds]: [Vec<Task>; 2], above| {
            for tasks in
                firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| [first, second]))
            {
                let configuration = Configuration { lowest, tokens, tasks };
                if seen.insert(configuration) {
                    reached.push((configuration, above));
                }
            }
        };
        add(
            &mut reached,
            top,
            [0, 1].map(|which| self.run(vec![top], &inputs[which], 0, wanted[which], budget)),
            None,
        );
        let mut next = 0;
        while let Some(&(Configuration { lowest, tasks, .. }, above)) = reached.get(next) {
            if tasks == [Task::Done; 2] {
                let upper = std::iter::successors(above, |&index| reached[index].1);
                let symbol = |index: usize| {
                    self.machine().states[reached[index].0.lowest].accessing_symbol(self.grammar)
                };
                return Ok(Some(
                    self.path_to(lowest).into_iter().chain(upper.filter_map(symbol)).collect(),
                ));
            }
            for &below in &self.predecessors[lowest] {
                budget.spend(1)?;
                let tasks = [0, 1].map(|which| match tasks[which] {
                    Task::Done => vec![Task::Done],
                    Task::Goto { pops: 1, rule, taken } => {
                        let stack = vec![below, self.machine().states[below].goto(rule)];
                        self.run(stack, &inputs[which], taken, wanted[which], budget)
                    }
                    Task::Goto { pops, rule, taken } => {
                        vec![Task::Goto { pops: pops - 1, rule, taken }]
                    }
                });
                add(&mut reached, below, tasks, Some(next));
            }
            next += 1;
        }
        Ok(None)
    }

    /// What the last token of `input` can be left to do, once all is done that can be on these states.
    fn run(
        &self,
        stack: Vec<StateId>,
        input: &[TerminalId],
        taken: usize,
        wanted: Wanted,
        budget: &mut Budget,
    ) -> Vec<Task> {
        let mut tasks = Vec::new();
        let mut pending = vec![(stack, taken)];
        // A grammar with endless reductions is refused elsewhere.
        for _ in 0..lalr_core::limits::SILENT_REDUCTIONS {
            let Some((stack, taken)) = pending.pop() else { break };
            let token = input[taken];
            let top = stack[stack.len() - 1];
            budget.charge(4);
            for choice in self.choices(top, token) {
                let Choice::Reduce(production) = choice else {
                    if taken + 1 < input.len() {
                        let target = self.machine().states[top].shift(token);
                        pending.extend(
                            target.map(|target| ([&stack[..], &[target]].concat(), taken + 1)),
                        );
                    } else if wanted.gaps.contains(self.gap(top, token)) {
                        tasks.push(Task::Done);
                    }
                    continue;
                };
                let production = &self.grammar.productions[production];
                let rule = production.lhs;
                match stack.len().checked_sub(production.rhs.len()).filter(|&kept| kept > 0) {
                    Some(kept) => {
                        let landing = self.machine().states[stack[kept - 1]].goto(rule);
                        pending.push(([&stack[..kept], &[landing]].concat(), taken));
                    }
                    None => tasks.push(Task::Goto {
                        pops: production.rhs.len() + 1 - stack.len(),
                        rule,
                        taken,
                    }),
                }
            }
        }
        tasks
    }
}
