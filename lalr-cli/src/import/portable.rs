//! Bends a yacc grammar to what `grammar!` can say, and warns where that changes the parser.

use crate::Message;
use crate::yacc::Yacc;
use lalr_core::{
    Analysis, Choice, Id, IdVec, NonterminalId, ProductionId, Rank, Rules, Symbol, Terminal,
    TerminalId,
};

/// The same symbols, with each rule's productions together. If a rule mentions the end of the
/// input, there is one more terminal, which takes its place.
pub(super) fn portable(yacc: &Yacc, analysis: &Analysis, warnings: &mut Vec<Message>) -> Rules {
    let grammar = &yacc.grammar;
    let mut rules = grammar.to_rules();
    let mut warn = |id: ProductionId, message: &str| {
        warnings.push(Message::warning(
            yacc.alternatives[grammar.productions[id].origin].clone(),
            message,
        ));
    };
    let mut stand_in = None;
    for id in rules.productions.ids() {
        let contests = || analysis.decisions.contests.values().flatten();
        if rules.productions[id].rank == Rank::Given(None) {
            rules.productions[id].rank = Rank::LastTerminal;
            if rules.level(id).is_some()
                && contests().any(|contest| contest.choices.contains(&Choice::Reduce(id)))
            {
                warn(
                    id,
                    "having no precedence cannot be carried over: this takes that of its last token",
                );
            }
        }
        let end = Symbol::Terminal(TerminalId::END);
        if rules.productions[id].rhs.contains(&end) {
            warn(
                id,
                "the end of the input in a rule cannot be carried over: the lexer must yield a token for it",
            );
            let token = *stand_in.get_or_insert_with(|| {
                rules.terminals.push(Terminal { ..grammar.terminals[TerminalId::END].clone() })
            });
            rules.productions[id]
                .rhs
                .iter_mut()
                .filter(|symbol| **symbol == end)
                .for_each(|symbol| *symbol = Symbol::Terminal(token));
        }
    }
    // Of two reductions yacc takes the one written first, so the winner's rule must stay ahead.
    let mut rivals = Vec::new();
    for conflict in analysis.decisions.conflicts.iter().filter(|conflict| !conflict.has_shift()) {
        let all: Vec<_> = conflict.reductions().collect();
        rivals.extend(all[1..].iter().map(|&loser| (all[0], loser)));
    }
    let rivals = lalr_core::sorted_set(rivals);
    let mut places: IdVec<NonterminalId, (usize, isize)> =
        rules.nonterminals.ids().map(|id| (id.index(), 0)).collect();
    let sides = |&(winner, loser): &(ProductionId, ProductionId)| {
        [winner, loser].map(|id| grammar.productions[id].lhs)
    };
    for [winner, loser] in rivals.iter().map(sides).cycle().take(8 * rivals.len()) {
        if winner != loser && (places[winner], winner) > (places[loser], loser) {
            places[winner] = (places[loser].0, places[loser].1 - 1);
        }
    }
    for pair in &rivals {
        let [winner, loser] = sides(pair);
        if (places[winner], winner) > (places[loser], loser) {
            warn(
                pair.0,
                "this no longer wins its reduce/reduce conflict, now that each rule is in one piece",
            );
        }
    }
    let mut productions: Vec<_> = rules.productions.values().cloned().collect();
    productions.sort_by_key(|production| (places[production.lhs], production.lhs));
    rules.productions = productions.into_iter().collect();
    rules
}
