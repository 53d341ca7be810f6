//! The warning for a mark that the grammar does not need.
//!
//! To be sure of that takes an analysis of the grammar without the mark. But most marks are needed,
//! and the machine at hand shows it after a few steps, so only the others cost an analysis.

use lalr_core::diagnostic::{Diagnostic, Subject};
use lalr_core::fix::Placing;
use lalr_core::limits::{NEEDLESS_MARK_STEPS, SMALL_MACHINE};
use lalr_core::{Action, Analysis, Budget, Choice, Grammar, OneToken, Power, Settings, StateId};
use lalr_core::{Symbol, TerminalId, TerminalSet, marks, precedence};
use rustc_hash::FxHashSet;

/// Warns of each mark without which the parser would settle no more, and nothing otherwise.
pub(crate) fn report(
    grammar: &Grammar,
    analysis: &Analysis,
    settings: &Settings,
) -> Vec<Diagnostic> {
    if grammar.marks.is_empty() {
        return Vec::new();
    }
    let power = settings.power;
    // Stronger options may settle what one token does not. That is tried where it costs little.
    let trusts_one_token =
        power == Power::default() || analysis.machine.states.len() > SMALL_MACHINE;
    let mut lookahead = OneToken::new(grammar, &analysis.machine);
    let budget = &mut Budget::new(NEEDLESS_MARK_STEPS);
    let mut needless = Vec::new();
    for &mark in &grammar.marks {
        let is_used = analysis.machine.states.values().any(|state| state.shift(mark).is_some());
        if !is_used
            || budget.left() == 0
            || settings.is_contextual && forks(analysis, mark)
            || trusts_one_token && prevents_contest(grammar, analysis, &mut lookahead, mark, budget)
        {
            continue;
        }
        // Of two marks that would each do alone, only one is needless.
        needless.push(mark);
        let without = Grammar::new(grammar.to_rules().without_marks(&needless));
        let is_as_good = Analysis::within(&without, power, budget).is_ok_and(|tried| {
            tried.decisions.conflicts.len() <= analysis.decisions.conflicts.len()
                && !tried.is_exhausted()
                && rulings(&without, &tried) == rulings(grammar, analysis)
        });
        if !is_as_good {
            needless.pop();
        }
    }
    let warn = |mark| {
        let message = "this `#[try]` is not needed: the grammar has no conflict without it";
        let place = Subject::Token(mark);
        Diagnostic::warning(place, message).edit("remove it", Placing::Instead.edit(place, ""))
    };
    needless.into_iter().map(warn).collect()
}

/// Whether there is ever another reading beside the mark's. A contextual lexer then lexes each for
/// itself, so the mark can change a token even if it settles no conflict.
fn forks(Analysis { machine, decisions, .. }: &Analysis, mark: TerminalId) -> bool {
    machine.states.ids().any(|state| {
        let row = decisions.row(machine, state);
        let own = row.iter().find(|cell| cell.0 == mark);
        own.is_some_and(|own| row.iter().any(|cell| cell.1 != own.1))
    })
}

/// Whether choices would compete without the mark. The state before it and the one after it would
/// then be one, and so would their successors on each symbol that both can read.
fn prevents_contest(
    grammar: &Grammar,
    analysis: &Analysis,
    lookahead: &mut OneToken,
    mark: TerminalId,
    budget: &mut Budget,
) -> bool {
    let states = &analysis.machine.states;
    let mut compete = |ours: StateId, theirs: StateId| {
        let mut taken = TerminalSet::new(grammar.terminals.len());
        states[theirs].shifts.iter().for_each(|shift| taken.insert(shift.0));
        for &production in &states[theirs].reductions {
            taken.union_with(lookahead.of_item(theirs, grammar.last_item(production)));
        }
        let mut own =
            states[ours].reductions.iter().filter(|p| !states[theirs].reductions.contains(p));
        own.any(|&production| {
            let mut tokens = lookahead.of_item(ours, grammar.last_item(production)).iter();
            tokens.any(|token| token != mark && taken.contains(token))
        })
    };
    let mut pairs: Vec<_> =
        states.iter().filter_map(|(id, state)| Some((id, state.shift(mark)?))).collect();
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&(plain, marked)) = pairs.get(next) {
        next += 1;
        if compete(plain, marked) || compete(marked, plain) {
            return true;
        }
        if budget.spend(8 + states[marked].shifts.len() + states[marked].gotos.len()).is_err() {
            return true;
        }
        for (symbol, target) in
            states[marked].transitions().filter(|t| t.0 != Symbol::Terminal(mark))
        {
            let pair = states[plain].successor(symbol).map(|other| (other, target));
            pairs.extend(pair.filter(|&pair| pair.0 != pair.1 && seen.insert(pair)));
        }
    }
    false
}

/// The choices that compete, their token, and the winner.
type Ruling = (Vec<Choice>, TerminalId, Option<Choice>);

/// What precedence and preferences settle. A ruling on a mark is one on the tokens after it.
fn rulings(grammar: &Grammar, analysis: &Analysis) -> FxHashSet<Ruling> {
    let after_marks: Vec<_> =
        grammar.marks.iter().map(|&mark| marks::tokens_after(grammar, mark)).collect();
    let mut rulings = FxHashSet::default();
    let contests = analysis.decisions.contests.values().flatten();
    for contest in contests.filter(|contest| !matches!(contest.action, Action::Peek(_))) {
        let winner = precedence::apply(grammar, contest.token, &contest.choices).winner();
        let tokens = match grammar.marks.iter().position(|&mark| mark == contest.token) {
            Some(mark) => {
                after_marks[mark].iter().filter(|&token| !grammar.is_mark(token)).collect()
            }
            None => vec![contest.token],
        };
        rulings.extend(tokens.into_iter().map(|token| (contest.choices.clone(), token, winner)));
    }
    rulings
}
