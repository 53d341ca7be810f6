//! Random grammars of operators, and random inputs for them.
//!
//! Most tokens are used once, so that most conflicts are those that precedence can settle.

use crate::model::{Action, Alternative, Model, Rule, Term};
use crate::plain::Plain;
use fastrand::Rng;
use lalr_core::{Associativity, NonterminalId, Preference, Symbol};

const LEVELS: usize = 3;
const EXPRESSION: Term = Term::Rule(0, None);

struct Maker<'r> {
    rng: &'r mut Rng,
    model: Model,
    actions: usize,
}

pub fn model(rng: &mut Rng, row: &[usize]) -> Model {
    use Associativity::{Left, Nonassoc, Right, Unspecified};
    let choices = [Left, Left, Left, Right, Right, Nonassoc, Unspecified];
    let levels = (0..LEVELS).map(|_| rng.choice(choices).unwrap()).collect();
    let model = Model { tokens: Vec::new(), levels, rules: vec![Rule::default()] };
    let mut maker = Maker { rng, model, actions: 0 };
    let mut sequences = vec![vec![maker.token()], vec![EXPRESSION, maker.token(), EXPRESSION]];
    sequences.push(maker.operator(&[]));
    sequences.push(maker.operator(row));
    maker.model.rules[0].alternatives =
        sequences.into_iter().map(|terms| maker.alternative(terms)).collect();
    maker.model
}

impl Maker<'_> {
    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    fn token_number(&mut self) -> usize {
        if !self.model.tokens.is_empty() && self.one_in(25) {
            return self.rng.usize(..self.model.tokens.len());
        }
        let level = (!self.one_in(5)).then(|| self.rng.usize(..LEVELS));
        self.model.tokens.push(level);
        self.model.tokens.len() - 1
    }

    fn token(&mut self) -> Term {
        Term::Token(self.token_number())
    }

    /// A prefix, infix or postfix operator with a `row` of simple optional parts, which have these
    /// numbers of cases. Without a row it has one optional part of any form.
    fn operator(&mut self, row: &[usize]) -> Vec<Term> {
        let mut parts = if row.is_empty() { vec![self.term(2)] } else { Vec::new() };
        for &cases in row {
            let mut branches: Vec<_> = (1..cases).map(|_| self.term_of_one_case()).collect();
            parts.push(if cases == 2 { branches.remove(0) } else { Term::Choice(branches) });
        }
        let mut terms: Vec<_> = parts.into_iter().map(Box::new).map(Term::Optional).collect();
        let position = if self.rng.bool() { 0 } else { self.rng.usize(..=terms.len()) };
        terms.insert(position, self.term_of_one_case());
        if self.rng.bool() {
            terms.insert(0, EXPRESSION);
        }
        if !self.one_in(4) {
            terms.push(EXPRESSION);
        }
        for _ in 0..self.rng.usize(..3) {
            if terms.len() < 3 {
                break;
            }
            let start = self.rng.usize(..2);
            let end = terms.len() - usize::from(self.one_in(3));
            let inside = terms.drain(start..end).collect();
            let wrapped = self.wrap(inside);
            terms.insert(start, wrapped);
        }
        terms
    }

    /// The same sequence as one term.
    fn wrap(&mut self, mut terms: Vec<Term>) -> Term {
        match self.rng.usize(..4) {
            0 if terms.len() > 1 => Term::Group(terms),
            1 if terms.len() > 1 => Term::Spanned(Box::new(Term::Group(terms))),
            2 => {
                let position = self.rng.usize(..terms.len());
                let argument = std::mem::replace(&mut terms[position], Term::Parameter);
                self.rule(true, vec![terms], Some(argument))
            }
            _ => self.rule(true, vec![terms], None),
        }
    }

    fn term_of_one_case(&mut self) -> Term {
        let token = self.token();
        match self.rng.usize(..8) {
            0..3 => self.wrap(vec![token]),
            3 => self.rule(false, vec![vec![token]], None),
            4 => {
                let item = Box::new(self.wrap(vec![token]));
                Term::List { item, separator: None, may_be_empty: false, may_trail: false }
            }
            _ => token,
        }
    }

    /// One that is never empty.
    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 {
            return self.token();
        }
        let first = self.term(depth - 1);
        match self.rng.usize(..7) {
            0 => Term::Choice(vec![first, self.term(depth - 1)]),
            1 => {
                let item = Box::new(self.term(depth - 1));
                let separator = self.rng.bool().then(|| self.token_number());
                let may_trail = separator.is_some() && self.rng.bool();
                let list = Term::List { item, separator, may_be_empty: self.rng.bool(), may_trail };
                self.wrap(vec![first, list])
            }
            2 | 3 => {
                let sequences = vec![vec![first], vec![self.token(), Term::Parameter]];
                let argument = if self.one_in(3) { EXPRESSION } else { self.term(depth - 1) };
                let inline = !self.one_in(3);
                self.rule(inline, sequences, Some(argument))
            }
            4 => {
                let sequences = vec![Vec::new(), vec![self.token()]];
                Term::Group(vec![first, self.rule(true, sequences, None)])
            }
            _ => first,
        }
    }

    fn rule(&mut self, inline: bool, sequences: Vec<Vec<Term>>, argument: Option<Term>) -> Term {
        let alternatives = sequences.into_iter().map(|terms| self.alternative(terms)).collect();
        self.model.rules.push(Rule { inline, has_parameter: argument.is_some(), alternatives });
        Term::Rule(self.model.rules.len() - 1, argument.map(Box::new))
    }

    fn alternative(&mut self, terms: Vec<Term>) -> Alternative {
        self.actions += 1;
        let action = Action {
            name: format!("a{}", self.actions),
            can_fail: self.one_in(3),
            binds_span: self.one_in(3),
            binds: terms.iter().map(|_| !self.one_in(5)).collect(),
        };
        let preferences = [Preference::Shift, Preference::Reduce];
        Alternative {
            prec: self.one_in(4).then(|| self.rng.usize(..LEVELS)),
            prefer: self.rng.choice(preferences).filter(|_| self.one_in(3)),
            action: (terms.is_empty() || !self.one_in(5)).then_some(action),
            terms,
        }
    }
}

/// The names of the tokens of a sentence, which is sometimes damaged.
pub fn input(plain: &Plain, rng: &mut Rng) -> Vec<String> {
    let mut tokens = Vec::new();
    derive(plain, plain.grammar.entries[0], 4, rng, &mut tokens);
    if rng.usize(..4) == 0 {
        let moved = tokens.remove(rng.usize(..tokens.len()));
        if rng.bool() {
            tokens.insert(rng.usize(..=tokens.len()), moved);
        }
    }
    tokens
}

fn derive(plain: &Plain, rule: NonterminalId, depth: usize, rng: &mut Rng, out: &mut Vec<String>) {
    let alternatives = &plain.alternatives[rule];
    // The first alternative of a rule leads to an end.
    let alternative = if depth == 0 { 0 } else { rng.usize(..alternatives.len()) };
    let cases = &alternatives[alternative];
    let production = cases[if depth == 0 { 0 } else { rng.usize(..cases.len()) }];
    for &symbol in &plain.grammar.productions[production].rhs {
        match symbol {
            Symbol::Terminal(_) => out.push(plain.grammar.name(symbol).into()),
            Symbol::Nonterminal(inner) => derive(plain, inner, depth.saturating_sub(1), rng, out),
        }
    }
}
