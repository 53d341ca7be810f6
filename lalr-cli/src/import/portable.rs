//! Bends a yacc grammar to what `grammar!` can say, and warns where that changes the parser.

use crate::Message;
use crate::yacc::Yacc;
use lalr_core::{
    Analysis, Choice, Grammar, IdVec, NonterminalId, ProductionId, Rank, Rules, Symbol, Terminal,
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
    let rivalries = rivalries(analysis);
    let order = rule_order(grammar, &rivalries);
    let position = |id: ProductionId| order[grammar.productions[id].lhs];
    for rivalry in &rivalries {
        if position(rivalry.winner) > position(rivalry.loser) {
            warn(
                rivalry.winner,
                "this no longer wins its reduce/reduce conflict, now that each rule is in one piece",
            );
        }
    }
    let mut productions: Vec<_> = rules.productions.values().cloned().collect();
    productions.sort_by_key(|production| order[production.lhs]);
    rules.productions = productions.into_iter().collect();
    rules
}

/// Two productions in a reduce/reduce conflict, of which yacc takes the one written first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rivalry {
    winner: ProductionId,
    loser: ProductionId,
}

fn rivalries(analysis: &Analysis) -> Vec<Rivalry> {
    let mut rivalries = Vec::new();
    for conflict in analysis.decisions.conflicts.iter().filter(|conflict| !conflict.has_shift()) {
        let all: Vec<_> = conflict.reductions().collect();
        rivalries.extend(all[1..].iter().map(|&loser| Rivalry { winner: all[0], loser }));
    }
    lalr_core::sorted_set(rivalries)
}

/// Where a rule is written out. The fields are in the order in which they count.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    /// The rule at whose original position it stands.
    anchor: NonterminalId,
    /// Negative for a rule that was moved ahead of the anchor.
    offset: isize,
    rule: NonterminalId,
}

/// The rules' own order, except that a winner's rule moves to just ahead of its loser's.
fn rule_order(grammar: &Grammar, rivalries: &[Rivalry]) -> IdVec<NonterminalId, Position> {
    // One move can undo another, and no order suits rules that each beat the other.
    const ROUNDS: usize = 8;
    let original = |rule| Position { anchor: rule, offset: 0, rule };
    let mut order: IdVec<NonterminalId, _> = grammar.nonterminals.ids().map(original).collect();
    for _ in 0..ROUNDS {
        for rivalry in rivalries {
            let winner = grammar.productions[rivalry.winner].lhs;
            let loser = order[grammar.productions[rivalry.loser].lhs];
            if order[winner] > loser {
                order[winner] =
                    Position { anchor: loser.anchor, offset: loser.offset - 1, rule: winner };
            }
        }
    }
    order
}
