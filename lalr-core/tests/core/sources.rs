//! The examples of the Dragon book, of Kristensen and Madsen, and of Cockett's notes.

use crate::support::parser::Parser;
use crate::support::{analyse, grammar, tokens};
use lalr_core::*;
use lalr_runtime::ErrorKind;

const DRAGON_4_55: &str = "S = C C; C = c C | d";

fn state_after(grammar: &Grammar, machine: &Machine, path: &str) -> StateId {
    path.split_whitespace().fold(StateId(0), |state, name| {
        machine.states[state]
            .transitions()
            .find(|&(symbol, _)| grammar.name(symbol) == name)
            .unwrap()
            .1
    })
}

fn lookahead(grammar: &Grammar, path: &str, production: &str) -> String {
    let machine = Machine::lr0(grammar).unwrap();
    let production =
        grammar.productions.ids().find(|&id| grammar.show_production(id) == production).unwrap();
    let set = DoneSet::new(grammar, &machine).after(
        state_after(grammar, &machine, path),
        Choice::Reduce(production),
        Word::EMPTY,
    );
    sorted_set(set.iter().map(|token| grammar.terminals[token].word.clone())).join(" ")
}

#[test]
fn dragon_4_55_gives_figure_4_43() {
    let grammar = grammar(DRAGON_4_55);
    let machine = analyse(&grammar, 1, false).machine;
    let paths = [
        ("0", ""),
        ("1", "S"),
        ("2", "C"),
        ("36", "c"),
        ("47", "d"),
        ("5", "C C"),
        ("89", "c C"),
        ("acc", "S $end"),
    ];
    let name = |state| {
        paths.iter().find(|path| state_after(&grammar, &machine, path.1) == state).unwrap().0
    };
    assert_eq!(machine.states.len(), paths.len());
    let rows = paths[..7].iter().map(|&(own, path)| {
        let state = &machine.states[state_after(&grammar, &machine, path)];
        let moves = state
            .transitions()
            .map(|(symbol, target)| format!("{}>{}", grammar.name(symbol), name(target)));
        let reductions = state.reductions.iter().map(|&p| {
            format!("r{} on {}", p.0 + 1, lookahead(&grammar, path, &grammar.show_production(p)))
        });
        format!("{own}: {}", moves.chain(reductions).collect::<Vec<_>>().join(" "))
    });
    let figure = [
        "0: c>36 d>47 S>1 C>2",
        "1: $end>acc",
        "2: c>36 d>47 C>5",
        "36: c>36 d>47 C>89",
        "47: r3 on $end c d",
        "5: r1 on $end",
        "89: r2 on $end c d",
    ];
    assert_eq!(rows.collect::<Vec<_>>(), figure);
}

#[test]
fn dragon_ccd_fails_at_the_end_expecting_c_or_d() {
    let grammar = grammar(DRAGON_4_55);
    let parser = Parser::new(&grammar, &analyse(&grammar, 1, false), true);
    let error = parser.parse(&tokens(&grammar, "c c d")).unwrap_err();
    assert_eq!((error.kind(), error.span()), (&ErrorKind::UnexpectedEnd, 3..3));
    assert_eq!(Vec::from_iter(parser.ids(error.expected())), tokens(&grammar, "c d"));
}

#[test]
fn dragon_4_58_is_lr_but_not_lalr() {
    let grammar = grammar("S = a A d | b B d | a B e | b A e; A = c; B = c");
    let decisions = analyse(&grammar, 1, false).decisions;
    assert_eq!(decisions.counts(), ConflictCounts { shift_reduce: 0, reduce_reduce: 2 });
    assert_eq!(
        decisions.conflicts.iter().map(|conflict| conflict.token).collect::<Vec<_>>(),
        tokens(&grammar, "d e")
    );
    let split = analyse(&grammar, 1, true);
    assert_eq!((split.decisions.conflicts.len(), split.split_states()), (0, 1));
}

#[test]
fn kristensen_and_madsen_appendix_b() {
    let grammar = grammar(
        "S = a b A E | a b B x | a D | A z | B x; A = d; B = d; D = f A | f B x | f a D; E = z |",
    );
    assert_eq!(lookahead(&grammar, "d", "A = d"), "$end z");
    assert_eq!(lookahead(&grammar, "d", "B = d"), "x");
    assert!(analyse(&grammar, 1, false).decisions.conflicts.is_empty());
}

#[test]
fn cockett() {
    let conflicts = |text| analyse(&grammar(text), 1, false).decisions.conflicts.len();
    assert_eq!(conflicts("S = s | c S C; C = e S |"), 1);
    assert_ne!(conflicts("A = B ( A B ) | ; B = A *( B A )* |"), 0);
    let second = "A = A ( B A ) | ; B = B *( A B )* |";
    assert_eq!(conflicts(second), 0);
    // The notes leave out `*(` and `)*`, which follow an empty B.
    assert_eq!(lookahead(&grammar(second), "A ( B A )", "A = A ( B A )"), "$end ( ) )* *(");
}
