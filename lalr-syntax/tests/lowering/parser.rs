//! A textbook LR parser over the core's decisions, with values as data.

use lalr_core::{
    Action, Analysis, ConflictCounts, Grammar, Machine, Power, ProductionId, StateId, Symbol,
    TerminalId,
};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    /// The token at this position of the input.
    Token(usize),
    Span(Range<usize>),
    Tuple(Vec<Data>),
    Option(Option<Box<Data>>),
    List(Vec<Data>),
    /// What the action with this position in the log has returned.
    Returned(usize),
    /// A case and its parts, as a hidden rule stores them.
    Stored(usize, Vec<Data>),
}

impl Data {
    /// One value is itself.
    pub fn tuple(mut all: Vec<Self>) -> Self {
        if all.len() == 1 { all.remove(0) } else { Self::Tuple(all) }
    }

    pub fn pushed(self, item: Self) -> Self {
        let Self::List(mut items) = self else { panic!("{self:?} is no list") };
        items.push(item);
        Self::List(items)
    }
}

#[derive(Debug, PartialEq)]
pub struct Call {
    action: String,
    arguments: Vec<Data>,
    error_span: Option<Data>,
    tokens_read: usize,
}

/// The moment of a reduction.
pub struct Reduction<'a> {
    pub values: Vec<Data>,
    /// Symbol `n` has the tokens from `bounds[n]` to `bounds[n + 1]`.
    bounds: Vec<usize>,
    log: &'a mut Vec<Call>,
}

impl Reduction<'_> {
    pub fn span(&self, symbols: &Range<usize>) -> Data {
        Data::Span(self.bounds[symbols.start]..self.bounds[symbols.end])
    }

    pub fn call(&mut self, action: &str, arguments: Vec<Data>, error_span: Option<Data>) -> Data {
        let tokens_read = self.bounds[self.values.len()];
        self.log.push(Call { action: action.into(), arguments, error_span, tokens_read });
        Data::Returned(self.log.len() - 1)
    }
}

pub trait Semantics {
    fn reduce(&self, production: ProductionId, reduction: &mut Reduction) -> Data;

    /// Whether the parser keeps the values of this symbol.
    fn keeps(&self, symbol: Symbol) -> bool;
}

/// The value and all calls, or the position of the token that was refused.
pub type Outcome = Result<(Data, Vec<Call>), usize>;

pub struct Parser<'g> {
    grammar: &'g Grammar,
    analysis: Analysis,
}

struct Frame {
    state: StateId,
    value: Data,
    /// How many tokens had been read at the end of its symbol.
    end: usize,
}

impl<'g> Parser<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, analysis: Analysis::new(grammar, Power::default()).unwrap() }
    }

    pub fn conflicts(&self) -> ConflictCounts {
        self.analysis.decisions.counts()
    }

    pub fn has_conflicts(&self) -> bool {
        self.conflicts() != ConflictCounts::default()
    }

    fn action(&self, state: StateId, token: TerminalId) -> Option<Action> {
        let Analysis { machine, decisions, .. } = &self.analysis;
        let row = decisions.row(machine, state);
        if row.is_empty() {
            return machine.states[state].reductions.first().copied().map(Action::Reduce);
        }
        row.into_iter().find(|cell| cell.0 == token).map(|cell| cell.1)
    }

    pub fn parse(&self, semantics: &impl Semantics, input: &[String]) -> Outcome {
        let grammar = self.grammar;
        let named =
            |name: &str| grammar.terminals.ids().find(|&id| grammar.terminals[id].name == name);
        let tokens: Vec<_> = input.iter().map(|name| named(name.as_str()).unwrap()).collect();
        let nothing = || Data::Tuple(Vec::new());
        let kept = |symbol, value| if semantics.keeps(symbol) { value } else { nothing() };
        let start = Machine::starts(grammar).next().unwrap();
        let mut stack = vec![Frame { state: start, value: nothing(), end: 0 }];
        let mut log = Vec::new();
        loop {
            let Frame { state, end: read, .. } = stack[stack.len() - 1];
            let token = tokens.get(read).copied().unwrap_or(TerminalId::END);
            match self.action(state, token) {
                Some(Action::Shift(_)) if token == TerminalId::END => {
                    return Ok((stack.pop().unwrap().value, log));
                }
                Some(Action::Shift(state)) => {
                    let value = kept(Symbol::Terminal(token), Data::Token(read));
                    stack.push(Frame { state, value, end: read + 1 });
                }
                Some(Action::Reduce(id)) => {
                    let production = &grammar.productions[id];
                    let first = stack.len() - production.rhs.len();
                    let bounds = stack[first - 1..].iter().map(|frame| frame.end).collect();
                    let values = stack.drain(first..).map(|frame| frame.value).collect();
                    let value =
                        semantics.reduce(id, &mut Reduction { values, bounds, log: &mut log });
                    let value = kept(Symbol::Nonterminal(production.lhs), value);
                    let below = &self.analysis.machine.states[stack[first - 1].state];
                    stack.push(Frame { state: below.goto(production.lhs), value, end: read });
                }
                _ => return Err(read),
            }
        }
    }
}
