//! `lalr why`: the walk that Cockett makes by hand (*Notes for CPSC411*, 2007).
//!
//! Follow(A, S) is what may come after a rule A that begins in state S. It holds IFollow(A, S), the
//! tokens that can be read right after the goto on A; and it holds Follow(B, R) if A can end a rule
//! B that begins in R, which is a backward step. A breadth-first search finds a shortest walk.

use crate::Failure;
use crate::interpret::vocabulary;
use crate::load::Checked;
use lalr_core::diagnostic::listed;
use lalr_core::{
    Grammar, Id, ItemId, Machine, NonterminalId, OneToken, StateId, Symbol, TerminalId,
};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io::{self, Write};

type Follow = (NonterminalId, StateId);

struct Walker<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    lookahead: OneToken<'a>,
    token: TerminalId,
}

pub(super) fn write(
    checked: &Checked,
    state: usize,
    word: &str,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let grammar = checked.definition.grammar();
    let machine = &super::analysis(checked)?.machine;
    if state >= machine.states.len() {
        return Err(Failure::Unusable(format!(
            "there is no state {state}: they are 0 to {}",
            machine.states.len() - 1
        )));
    }
    let token = match (vocabulary(&checked.definition).get(word), word) {
        (Some(&token), _) => token,
        (None, "$" | "$end") => TerminalId::END,
        (None, "error") => TerminalId::ERROR,
        (None, _) => {
            return Err(Failure::Unusable(format!(
                "the grammar has no token `{word}`; the end of the input is `$end`"
            )));
        }
    };
    Ok(Walker { grammar, machine, lookahead: OneToken::new(grammar, machine), token }
        .explain(StateId::new(state), out)?)
}

impl Walker<'_> {
    fn explain(&mut self, id: StateId, out: &mut impl Write) -> io::Result<()> {
        let grammar = self.grammar;
        let state = &self.machine.states[id];
        let word = &grammar.terminals[self.token].word;
        writeln!(out, "state {}", id.0)?;
        state.kernel.iter().try_for_each(|&item| writeln!(out, "  {}", grammar.show_item(item)))?;
        if let Some(target) = state.shift(self.token) {
            writeln!(out, "\nIt can shift {word}, to state {}.", target.0)?;
        }
        if state.reductions.is_empty() || state.accepts(grammar) {
            return writeln!(out, "\nIt reduces nothing, so it has no lookahead sets.");
        }
        for item in state.reductions.iter().map(|&production| grammar.last_item(production)) {
            let set = self.lookahead.of_item(id, item);
            if set.contains(self.token) {
                writeln!(out, "\n{word} is in the lookahead of  {}", grammar.show_item(item))?;
                self.write_walk(item, id, out)?;
            } else {
                let members =
                    listed(set.iter().map(|token| grammar.terminals[token].word.clone()), "and");
                writeln!(
                    out,
                    "\n{word} is not in the lookahead of  {}\n  which has {members}",
                    grammar.show_item(item)
                )?;
            }
        }
        Ok(())
    }

    fn write_walk(&mut self, item: ItemId, state: StateId, out: &mut impl Write) -> io::Result<()> {
        let grammar = self.grammar;
        let word = &grammar.terminals[self.token].word;
        let show =
            |(rule, state): Follow| format!("({}, {})", grammar.nonterminals[rule].name, state.0);
        let walk = self.walk(item, state);
        for (step, &(item, follow)) in walk.iter().enumerate() {
            let lalr_core::Item { production, dot, .. } = grammar.items[item];
            if let Some(before) = step.checked_sub(1) {
                writeln!(
                    out,
                    "  {} ~> {}  by  {}",
                    show(walk[before].1),
                    show(follow),
                    grammar.show_item(item)
                )?;
            }
            let way = match &grammar.productions[production].rhs[..dot] {
                [] => "stay in".into(),
                symbols => format!("back over  {}  to", grammar.show_symbols(symbols)),
            };
            writeln!(out, "    {way} state {}: it takes Follow{}", follow.1.0, show(follow))?;
        }
        let last @ (rule, from) = walk[walk.len() - 1].1;
        writeln!(out, "  IFollow{} has {word}:", show(last))?;
        let mut at = from;
        for (symbol, to) in [(rule, self.machine.states[from].goto(rule))]
            .into_iter()
            .chain(self.reading_path(last))
        {
            let empty = if at == from && symbol == rule { "" } else { ", which can be empty," };
            writeln!(
                out,
                "    state {} goes on {}{empty} to state {}",
                at.0, grammar.nonterminals[symbol].name, to.0
            )?;
            at = to;
        }
        let reads = |item: &ItemId| grammar.items[*item].next == Some(Symbol::Terminal(self.token));
        let reader = self
            .machine
            .items(grammar, at)
            .into_iter()
            .find(reads)
            .expect("the state shifts the token");
        writeln!(out, "    state {} reads {word} in  {}", at.0, grammar.show_item(reader))
    }

    /// Each Follow set on the way, with the item that leads to it. The token must be there.
    fn walk(&mut self, item: ItemId, state: StateId) -> Vec<(ItemId, Follow)> {
        let Self { grammar, machine, .. } = *self;
        let mut came_by = BTreeMap::<Follow, (ItemId, Option<Follow>)>::new();
        let mut queue = VecDeque::from([(item, state, None)]);
        while let Some((item, state, previous)) = queue.pop_front() {
            let lalr_core::Item { lhs, dot, .. } = grammar.items[item];
            for from in
                machine.states_before(state, dot).into_iter().filter(|_| lhs != grammar.accept)
            {
                if came_by.contains_key(&(lhs, from)) {
                    continue;
                }
                came_by.insert((lhs, from), (item, previous));
                let target = machine.states[from].goto(lhs);
                if self.lookahead.readable(target).contains(self.token) {
                    let follows =
                        std::iter::successors(Some((lhs, from)), |follow| came_by[follow].1);
                    let mut walk: Vec<_> =
                        follows.map(|follow| (came_by[&follow].0, follow)).collect();
                    walk.reverse();
                    return walk;
                }
                let ending = machine.states[target]
                    .kernel
                    .iter()
                    .filter(|&&item| grammar.items[item].rest_nullable);
                queue.extend(ending.map(|item| (item.retreated(), from, Some((lhs, from)))));
            }
        }
        unreachable!("a token in a lookahead set comes from some IFollow")
    }

    /// The gotos on nullable rules from the one that `follow` names to a state that shifts the token.
    fn reading_path(&self, (rule, from): Follow) -> Vec<(NonterminalId, StateId)> {
        let states = &self.machine.states;
        let mut queue = VecDeque::from([(states[from].goto(rule), Vec::new())]);
        let mut seen = BTreeSet::new();
        while let Some((state, path)) = queue.pop_front() {
            if states[state].shift(self.token).is_some() {
                return path;
            }
            for &goto in states[state]
                .gotos
                .iter()
                .filter(|goto| self.grammar.nullable[goto.0] && seen.insert(goto.1))
            {
                queue.push_back((goto.1, [&path[..], &[goto]].concat()));
            }
        }
        unreachable!("the token is readable from there")
    }
}
