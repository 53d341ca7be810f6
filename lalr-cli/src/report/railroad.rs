//! A railroad diagram of a rule.

use lalr_core::{Grammar, NonterminalId, Symbol};
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

/// A longer sequence goes on in the next row.
const SYMBOLS_PER_ROW: usize = 7;

type Part = Box<dyn Node>;

/// SVG. A rule `A = x | A y` is drawn as the loop that it is.
pub(super) fn diagram(grammar: &Grammar, rule: NonterminalId) -> String {
    let own = Symbol::Nonterminal(rule);
    let bodies = grammar.productions_of[rule]
        .iter()
        .map(|&production| &grammar.productions[production].rhs[..]);
    let (tails, heads): (Vec<_>, Vec<_>) = bodies.partition(|body| {
        body.first() == Some(&own) && body.len() > 1 && !body[1..].contains(&own)
    });
    let choice = |bodies: &[&[Symbol]]| -> Part {
        Box::new(Choice::new(bodies.iter().map(|body| sequence(grammar, body)).collect()))
    };
    let tails: Vec<_> = tails.iter().map(|body| &body[1..]).collect();
    let body: Part = match (&heads[..], &tails[..]) {
        (_, []) => choice(&heads),
        ([head], [tail])
            if !head.is_empty() && tail.ends_with(head) && tail.len() <= head.len() + 1 =>
        {
            Box::new(Repeat::new(
                sequence(grammar, head),
                sequence(grammar, &tail[..tail.len() - head.len()]),
            ))
        }
        _ if heads.iter().any(|head| head.contains(&own)) => choice(
            &grammar.productions_of[rule]
                .iter()
                .map(|&production| &grammar.productions[production].rhs[..])
                .collect::<Vec<_>>(),
        ),
        _ => Box::new(Sequence::new(vec![
            choice(&heads),
            Box::new(railroad::Optional::new(Repeat::new(choice(&tails), Empty))),
        ])),
    };
    Diagram::new(Sequence::<Part>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]))
        .to_string()
}

fn sequence(grammar: &Grammar, symbols: &[Symbol]) -> Part {
    let part = |&symbol: &Symbol| -> Part {
        let name = grammar.name(symbol).to_owned();
        match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(name)),
            Symbol::Nonterminal(_) => Box::new(Link::new(
                NonTerminal::new(name),
                format!("#rule/{}", super::number(grammar, symbol)),
            )),
        }
    };
    let mut rows: Vec<Part> = symbols
        .chunks(SYMBOLS_PER_ROW)
        .map(|row| Box::new(Sequence::new(row.iter().map(part).collect())) as Part)
        .collect();
    match rows.len() {
        0 => Box::new(Empty),
        1 => rows.remove(0),
        _ => Box::new(Stack::new(rows)),
    }
}
