//! The expansion that the manual describes: every case is written out, and nothing is folded.

use crate::model::{Action, Model, Term};
use crate::parser::{Data, Reduction, Semantics};
use lalr_core::{
    AlternativeId, Grammar, Id, IdVec, LevelId, Nonterminal, NonterminalId, Preference, Production,
    ProductionId, Rank, Rules, Symbol, Terminal, TerminalId,
};
use std::collections::HashMap;
use std::rc::Rc;

/// A term with more cases than this makes the test too slow.
const MAX_CASES: usize = 1_100;

/// A case, as a program for a stack of values.
type Case = Vec<Step>;

#[derive(Clone)]
enum Step {
    /// Pushes the value of the production's next symbol.
    Read(Symbol),
    /// Opens a sequence, which one of the next three closes.
    Open,
    Tuple,
    Spanned,
    Call(Rc<Action>),
    None,
    Some,
    EmptyList,
    Push,
    Drop,
    /// The attributes of an alternative, at its end.
    Prec(usize),
    Prefer(Preference),
}

pub struct Plain {
    pub grammar: Grammar,
    /// The productions of each alternative of each rule.
    pub alternatives: IdVec<NonterminalId, Vec<Vec<ProductionId>>>,
    cases: IdVec<ProductionId, Case>,
}

struct Expander<'m> {
    model: &'m Model,
    terminals: Vec<TerminalId>,
    numbers: HashMap<Term, NonterminalId>,
    /// The rule or list that each nonterminal stands for.
    terms: IdVec<NonterminalId, Term>,
}

impl Plain {
    /// `None` if it is too large.
    pub fn new(model: &Model) -> Option<Self> {
        let mut rules =
            Rules { levels: model.levels.iter().copied().collect(), ..Rules::default() };
        let mut terminals = Vec::new();
        for (token, level) in model.tokens.iter().enumerate() {
            let name = format!("T{token}");
            let level = level.map(LevelId::new);
            terminals.push(rules.terminals.push(Terminal { word: name.clone(), name, level }));
        }
        let mut expander =
            Expander { model, terminals, numbers: HashMap::new(), terms: IdVec::default() };
        rules.entries.push(expander.nonterminal(Term::Rule(0, None)));
        let mut alternatives = IdVec::default();
        let mut cases = IdVec::default();
        while rules.nonterminals.len() < expander.terms.len() {
            let lhs = NonterminalId::new(rules.nonterminals.len());
            let term = expander.terms[lhs].clone();
            rules.nonterminals.push(Nonterminal { name: term.to_string(), written: true });
            let mut add = |case: Case| {
                rules.productions.push(production(&rules, lhs, &case));
                cases.push(case)
            };
            let own = expander.alternatives(&term)?.into_iter();
            alternatives.push(own.map(|all| all.into_iter().map(&mut add).collect()).collect());
        }
        Some(Self { grammar: Grammar::new(rules), alternatives, cases })
    }
}

fn production(rules: &Rules, lhs: NonterminalId, case: &Case) -> Production {
    let mut rhs = Vec::new();
    let mut rank = Rank::LastTerminal;
    let mut prefer = None;
    for step in case {
        match *step {
            Step::Read(symbol) => rhs.push(symbol),
            Step::Prec(level) => rank = Rank::Given(Some(LevelId::new(level))),
            Step::Prefer(preference) => prefer = Some(preference),
            _ => {}
        }
        if let (Step::Read(Symbol::Terminal(token)), Rank::Given(given)) = (step, rank) {
            rank = Rank::Given(rules.terminals[*token].level.or(given));
        }
    }
    Production { lhs, rhs, rank, prefer, origin: AlternativeId(0) }
}

/// Each case of `first` followed by each of `second`.
fn product(first: &[Case], second: &[Case]) -> Option<Vec<Case>> {
    let joined = first.iter().flat_map(|a| second.iter().map(move |b| [&a[..], b].concat()));
    (first.len() * second.len() <= MAX_CASES).then(|| joined.collect())
}

fn between(before: &[Step], cases: &[Case], after: &[Step]) -> Vec<Case> {
    cases.iter().map(|case| [before, case, after].concat()).collect()
}

fn substituted(term: &Term, argument: Option<&Term>) -> Term {
    let boxed = |term: &Term| Box::new(substituted(term, argument));
    let all = |terms: &[Term]| terms.iter().map(|term| substituted(term, argument)).collect();
    match *term {
        Term::Token(_) => term.clone(),
        Term::Parameter => argument.unwrap().clone(),
        Term::Rule(rule, ref inner) => Term::Rule(rule, inner.as_deref().map(boxed)),
        Term::Group(ref terms) => Term::Group(all(terms)),
        Term::Choice(ref terms) => Term::Choice(all(terms)),
        Term::Optional(ref inner) => Term::Optional(boxed(inner)),
        Term::Spanned(ref inner) => Term::Spanned(boxed(inner)),
        Term::List { ref item, separator, may_be_empty, may_trail } => {
            Term::List { item: boxed(item), separator, may_be_empty, may_trail }
        }
    }
}

impl Expander<'_> {
    fn nonterminal(&mut self, term: Term) -> NonterminalId {
        *self.numbers.entry(term.clone()).or_insert_with(|| self.terms.push(term))
    }

    fn read(&mut self, term: Term) -> Step {
        Step::Read(match term {
            Term::Token(token) => Symbol::Terminal(self.terminals[token]),
            _ => Symbol::Nonterminal(self.nonterminal(term)),
        })
    }

    fn alternatives(&mut self, term: &Term) -> Option<Vec<Vec<Case>>> {
        if let Term::List { item, separator, .. } = term {
            let items = self.cases(item)?;
            let mut list = vec![self.read(term.clone())];
            if let Some(separator) = separator {
                list.extend([self.read(Term::Token(*separator)), Step::Drop]);
            }
            let first = between(&[Step::EmptyList], &items, &[Step::Push]);
            return Some(vec![first, between(&list, &items, &[Step::Push])]);
        }
        let Term::Rule(rule, argument) = term else { panic!("{term} has no alternatives") };
        let mut all = Vec::new();
        for alternative in &self.model.rules[*rule].alternatives {
            let terms = alternative.terms.iter().map(|term| substituted(term, argument.as_deref()));
            let mut end =
                vec![alternative.action.clone().map(Rc::new).map_or(Step::Tuple, Step::Call)];
            end.extend(alternative.prec.map(Step::Prec));
            end.extend(alternative.prefer.map(Step::Prefer));
            all.push(self.sequence(&terms.collect::<Vec<_>>(), &end)?);
        }
        Some(all)
    }

    fn sequence(&mut self, terms: &[Term], end: &[Step]) -> Option<Vec<Case>> {
        let mut cases = vec![Vec::new()];
        for term in terms {
            cases = product(&cases, &self.cases(term)?)?;
        }
        Some(between(&[Step::Open], &cases, end))
    }

    fn cases(&mut self, term: &Term) -> Option<Vec<Case>> {
        Some(match term {
            Term::Rule(rule, _) if self.model.rules[*rule].inline => {
                self.alternatives(term)?.concat()
            }
            Term::Token(_) | Term::Rule(..) => vec![vec![self.read(term.clone())]],
            Term::Parameter => unreachable!("it has been substituted"),
            Term::Group(terms) => self.sequence(terms, &[Step::Tuple])?,
            Term::Choice(terms) => {
                terms.iter().map(|term| self.cases(term)).collect::<Option<Vec<_>>>()?.concat()
            }
            Term::Optional(inner) => {
                [vec![vec![Step::None]], between(&[], &self.cases(inner)?, &[Step::Some])].concat()
            }
            Term::Spanned(inner) => between(&[Step::Open], &self.cases(inner)?, &[Step::Spanned]),
            &Term::List { ref item, separator, may_be_empty, may_trail } => {
                let item = item.clone();
                let list = Term::List { item, separator, may_be_empty: false, may_trail: false };
                let list = self.read(list);
                let mut cases = vec![vec![list.clone()]];
                if may_be_empty {
                    cases.push(vec![Step::EmptyList]);
                }
                if may_trail {
                    cases.push(vec![list, self.read(Term::Token(separator.unwrap())), Step::Drop]);
                }
                cases
            }
        })
    }
}

impl Semantics for Plain {
    fn reduce(&self, production: ProductionId, reduction: &mut Reduction) -> Data {
        let mut stack = Vec::new();
        let mut read = 0;
        // For each open sequence, the height of the stack and the symbols read at its start.
        let mut open = Vec::new();
        for step in &self.cases[production] {
            let value = match step {
                Step::Read(_) => {
                    read += 1;
                    reduction.values[read - 1].clone()
                }
                Step::Tuple | Step::Spanned | Step::Call(_) => {
                    let (height, first) = open.pop().unwrap();
                    let span = reduction.span(&(first..read));
                    close(step, stack.split_off(height), span, reduction)
                }
                Step::None => Data::Option(None),
                Step::Some => Data::Option(stack.pop().map(Box::new)),
                Step::EmptyList => Data::List(Vec::new()),
                Step::Push => {
                    let item = stack.pop().unwrap();
                    stack.pop().unwrap().pushed(item)
                }
                Step::Open => {
                    open.push((stack.len(), read));
                    continue;
                }
                Step::Drop => {
                    stack.pop();
                    continue;
                }
                Step::Prec(_) | Step::Prefer(_) => continue,
            };
            stack.push(value);
        }
        stack.pop().unwrap()
    }

    fn keeps(&self, _: Symbol) -> bool {
        true
    }
}

/// The value of a sequence that `step` closes.
fn close(step: &Step, mut values: Vec<Data>, span: Data, reduction: &mut Reduction) -> Data {
    let Step::Call(action) = step else {
        if matches!(step, Step::Spanned) {
            values.push(span);
        }
        return Data::tuple(values);
    };
    let mut arguments = if action.binds_span { vec![span.clone()] } else { Vec::new() };
    let bound = values.into_iter().zip(&action.binds).filter(|(_, is_bound)| **is_bound);
    arguments.extend(bound.map(|(value, _)| value));
    reduction.call(&action.name, arguments, action.can_fail.then_some(span))
}
