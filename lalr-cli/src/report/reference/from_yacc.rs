//! The reference of a yacc grammar. Yacc writes a list as recursion, which is drawn as a loop.

use super::{Level, Reference, Rule, Token};
use crate::report::diagram::Track;
use crate::yacc::{Spelling, Yacc};
use lalr_core::{Grammar, IdVec, LevelId, NonterminalId, Symbol};

pub(super) fn reference(yacc: &Yacc) -> Reference {
    let grammar = &yacc.grammar;
    let written = grammar.nonterminals.ids().filter(|&id| grammar.nonterminals[id].written);
    let tokens = yacc.token_of.values().filter_map(|&id| {
        let token = &yacc.tokens[id];
        let Spelling::Name(name) = &token.spelling else { return None };
        // Without an alias, the file has nothing to say about a token.
        let label = Some(token.alias.clone()?);
        Some(Token { name: name.clone(), label, ..Token::default() })
    });
    let no_members = |&associativity| Level { associativity, members: Vec::new() };
    let mut levels: IdVec<LevelId, _> = grammar.levels.values().map(no_members).collect();
    for token in yacc.tokens.values() {
        if let Some(level) = token.level {
            levels[level].members.push(token.spelling.to_string());
        }
    }
    Reference {
        rules: written.map(|id| rule(grammar, id)).collect(),
        tokens: tokens.collect(),
        pieces: Vec::new(),
        skips: Vec::new(),
        levels: levels.values().cloned().collect(),
    }
}

fn rule(grammar: &Grammar, id: NonterminalId) -> Rule {
    let is_action = |symbol: &Symbol| matches!(symbol, &Symbol::Nonterminal(id) if !grammar.nonterminals[id].written);
    let mut bodies: Vec<Vec<Symbol>> = Vec::new();
    for &production in &grammar.productions_of[id] {
        let symbols = grammar.productions[production].rhs.iter().copied();
        bodies.push(symbols.filter(|symbol| !is_action(symbol)).collect());
    }
    let uses = lalr_core::sorted_set(bodies.iter().flatten().copied());
    let bodies: Vec<_> = bodies.iter().map(Vec::as_slice).collect();
    Rule {
        name: grammar.nonterminals[id].name.clone(),
        parameters: Vec::new(),
        is_entry: grammar.entries.contains(&id),
        docs: String::new(),
        track: track(grammar, Symbol::Nonterminal(id), &bodies),
        uses: uses.into_iter().map(|symbol| grammar.name(symbol).into()).collect(),
        skips: None,
    }
}

/// `A: head | A tail` is a head and any number of tails. `A: x | A ',' x` is one loop.
fn track(grammar: &Grammar, own: Symbol, bodies: &[&[Symbol]]) -> Track {
    let sequence = |symbols: &[Symbol]| {
        let parts = symbols.iter().map(|&symbol| match symbol {
            Symbol::Terminal(_) => Track::Token(grammar.name(symbol).into()),
            Symbol::Nonterminal(_) => Track::Rule(grammar.name(symbol).into()),
        });
        Track::Sequence(parts.collect())
    };
    let choice =
        |bodies: &[&[Symbol]]| Track::Choice(bodies.iter().map(|body| sequence(body)).collect());
    let mut heads = Vec::new();
    let mut tails = Vec::new();
    for &body in bodies {
        match body.strip_prefix(&[own]) {
            Some(tail) if !tail.is_empty() && !tail.contains(&own) => tails.push(tail),
            _ => heads.push(body),
        }
    }
    if tails.is_empty() || heads.iter().any(|head| head.contains(&own)) {
        return choice(bodies);
    }
    if let ([head], [tail]) = (&heads[..], &tails[..])
        && !head.is_empty()
        && let Some(separator @ ([] | [_])) = tail.strip_suffix(*head)
    {
        return sequence(head).repeated(sequence(separator));
    }
    Track::Sequence(vec![choice(&heads), choice(&tails).repeated(Track::EMPTY).optional()])
}
