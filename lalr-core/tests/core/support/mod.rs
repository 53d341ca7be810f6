pub mod definition;
pub mod earley;
pub mod parser;
pub mod random;

use lalr_core::*;
use lalr_core::{Effort, Notation};
use lalr_explain::compile_with;

/// Reads `S = a S | ; T = b`. The names on the left are nonterminals, and the first starts.
pub fn grammar(text: &str) -> Grammar {
    let mut rules = Rules::default();
    let written: Vec<_> = text.split(';').map(|rule| rule.split_once('=').unwrap()).collect();
    for (name, _) in &written {
        rules.nonterminals.push(Nonterminal { name: name.trim().into(), written: true });
    }
    for (number, (_, alternatives)) in written.iter().enumerate() {
        for alternative in alternatives.split('|') {
            let rhs = alternative.split_whitespace().map(|name| symbol(&mut rules, name)).collect();
            add(&mut rules, NonterminalId::new(number), rhs);
        }
    }
    rules.entries.push(NonterminalId(0));
    Grammar::new(rules)
}

fn symbol(rules: &mut Rules, name: &str) -> Symbol {
    if let Some((id, _)) = rules.nonterminals.iter().find(|(_, rule)| rule.name == name) {
        return Symbol::Nonterminal(id);
    }
    let known = rules.terminals.iter().find(|(_, token)| token.name == name).map(|found| found.0);
    Symbol::Terminal(known.unwrap_or_else(|| {
        rules.terminals.push(Terminal { name: name.into(), word: name.into(), level: None })
    }))
}

pub fn add(rules: &mut Rules, lhs: NonterminalId, rhs: Vec<Symbol>) {
    let origin = AlternativeId::new(rules.productions.len());
    rules.productions.push(Production { lhs, rhs, rank: Rank::LastTerminal, prefer: None, origin });
}

/// `pattern` for each number below `count`, which takes the place of `#`.
pub fn numbered(pattern: &str, count: usize, separator: &str) -> String {
    let parts: Vec<_> = (0..count).map(|n| pattern.replace('#', &n.to_string())).collect();
    parts.join(separator)
}

pub fn show(grammar: &Grammar) -> String {
    grammar.productions.ids().map(|id| grammar.show_production(id)).collect::<Vec<_>>().join("; ")
}

pub fn tokens(grammar: &Grammar, text: &str) -> Vec<TerminalId> {
    text.split_whitespace()
        .map(|word| grammar.terminals.iter().find(|(_, t)| t.word == word).unwrap().0)
        .collect()
}

/// Without the end and `error`.
pub fn alphabet(grammar: &Grammar) -> Vec<TerminalId> {
    grammar.terminals.ids().skip(2).collect()
}

pub fn analyse(grammar: &Grammar, lookahead: usize, split: bool) -> Analysis {
    Analysis::new(grammar, Power { lookahead, split }).unwrap()
}

pub fn settings(lookahead: usize, split: bool) -> Settings {
    Settings {
        power: Power { lookahead, split },
        expected: None,
        notation: Notation::Macro,
        effort: Effort::QUICK,
        is_contextual: false,
    }
}

/// Whether the macro would build a parser, with `#![conflicts]` to accept what conflicts there are.
pub fn has_parser(grammar: &Grammar, analysis: &Analysis) -> bool {
    let mut settings =
        Settings { expected: Some(analysis.decisions.counts()), ..settings(1, false) };
    !compile_with(grammar, &mut settings, |_| Ok(analysis.clone()))
        .diagnostics
        .iter()
        .any(|found| found.is_error())
}
