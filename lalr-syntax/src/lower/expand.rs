//! Writes out the cases of a term: groups, options and inline rules leave no trace in the grammar,
//! so they force no decision.

use super::Lowerer;
use super::sequence::Ending;
use super::terms::{Shape, TermId};
use crate::ast::{Alternative, Key, Rule};
use crate::report::{error, suggest};
use crate::{Action, Extent, Operand, Ty, Value};
use lalr_core::{Preference, Rank, Symbol, TerminalId};
use std::rc::Rc;

const MAX_INLINE_DEPTH: usize = 100;

/// One way to write a term out.
#[derive(Clone)]
pub(super) struct Case<V = Value> {
    pub symbols: Vec<Symbol>,
    pub value: V,
    pub marks: Marks,
}

/// `#[prec]` and `#[prefer]`.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub rank: Option<Rank>,
    pub prefer: Option<Preference>,
}

impl Marks {
    pub fn or(self, weaker: Self) -> Self {
        Self { rank: self.rank.or(weaker.rank), prefer: self.prefer.or(weaker.prefer) }
    }
}

impl<V> Case<V> {
    pub fn new(symbols: Vec<Symbol>, value: V) -> Self {
        Self { symbols, value, marks: Marks::default() }
    }

    pub fn map<W>(self, change: impl FnOnce(V, usize) -> W) -> Case<W> {
        Case {
            value: change(self.value, self.symbols.len()),
            symbols: self.symbols,
            marks: self.marks,
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn cases(&mut self, term: TermId) -> Rc<[Case]> {
        if let Some(known) = self.known_cases.get(&term) {
            return Rc::clone(known);
        }
        if self.expanding.len() > MAX_INLINE_DEPTH {
            self.give_up(self.terms[term].extent, "inlining goes too deep here");
        }
        if self.expanding.contains(&term) || !self.whole {
            self.report_recursion(term);
            return self.as_nonterminal(term).into();
        }
        self.expanding.push(term);
        let cases: Rc<[Case]> = self.expand(term).into();
        self.expanding.pop();
        self.known_cases.insert(term, Rc::clone(&cases));
        cases
    }

    fn report_recursion(&mut self, term: TermId) {
        let cycle = self.expanding.iter().skip_while(|&&outer| outer != term);
        let rule = cycle.filter_map(|&term| match self.terms[term].shape {
            Shape::Instance(rule, _) => Some(self.scope.rule(rule)),
            _ => None,
        });
        if let Some(rule) = rule.last() {
            let message = format!("rule `{}` cannot be inlined: it contains itself", rule.name);
            self.report(error(rule.ident.span(), message).help("remove its `#[inline]`"));
        }
    }

    fn as_nonterminal(&mut self, term: TermId) -> Vec<Case> {
        let value = if self.terms[term].ty.is_unit() { Value::NOTHING } else { Value::Symbol(0) };
        vec![Case::new(vec![Symbol::Nonterminal(self.nonterminal(term))], value)]
    }

    fn expand(&mut self, term: TermId) -> Vec<Case> {
        let extent = self.terms[term].extent;
        let empty = |value| Case::new(Vec::new(), value);
        match self.terms[term].shape.clone() {
            Shape::Terminal(terminal) => {
                let value = match terminal {
                    TerminalId::ERROR => Value::Span(0..1),
                    _ if self.terms[term].ty.is_unit() => Value::NOTHING,
                    _ => Value::Symbol(0),
                };
                vec![Case::new(vec![Symbol::Terminal(terminal)], value)]
            }
            Shape::Instance(rule, _) if self.scope.rule(rule).inline => {
                self.alternatives(term).iter().flatten().cloned().collect()
            }
            Shape::Instance(..) | Shape::List(..) => self.as_nonterminal(term),
            Shape::Sequence(elements) => {
                self.tuples(&elements, Marks::default(), Ending::ReadsOn, extent)
            }
            Shape::Choice(branches) => {
                let (ty, mut all) = (self.terms[term].ty.clone(), Vec::new());
                for branch in branches {
                    let (cases, found) = (self.cases(branch), self.terms[branch].ty.clone());
                    all.extend(
                        cases.iter().map(|case| declared(case.clone(), &found, &ty, extent)),
                    );
                }
                all
            }
            Shape::Optional(inner) => {
                let cases = self.cases(inner);
                let present = cases
                    .iter()
                    .map(|case| case.clone().map(|value, _| Value::Some(Box::new(value))));
                [empty(Value::None)].into_iter().chain(present).collect()
            }
            Shape::MaybeList(list, trailing) => {
                let mut all = vec![empty(Value::EmptyList)];
                all.extend(self.cases(list).iter().cloned());
                if let Some(separator) = trailing {
                    all.extend(self.tuples(
                        &[(list, true), (separator, false)],
                        Marks::default(),
                        Ending::ReadsOn,
                        extent,
                    ));
                }
                all
            }
            Shape::Spanned(inner) => {
                let used = |value| Operand { value, used: true };
                let pair =
                    |value, length| Value::Tuple(vec![used(value), used(Value::Span(0..length))]);
                self.cases(inner).iter().map(|case| case.clone().map(pair)).collect()
            }
        }
    }

    /// The productions of a list: `L = X | L S X`.
    pub(super) fn list_cases(
        &mut self,
        list: TermId,
        item: TermId,
        separator: Option<TermId>,
    ) -> Vec<Case> {
        let extent = self.terms[list].extent;
        let push = |list, item| Value::Push(Box::new(list), Box::new(item));
        let mut all: Vec<_> = self
            .cases(item)
            .iter()
            .map(|case| case.clone().map(|value, _| push(Value::EmptyList, value)))
            .collect();
        let elements: Vec<_> =
            separator.map(|s| (s, false)).into_iter().chain([(item, true)]).collect();
        for mut case in self.tuples(&elements, Marks::default(), Ending::Reduces, extent) {
            case.symbols.insert(0, Symbol::Nonterminal(self.nonterminal(list)));
            all.push(case.map(|value, _| push(Value::Symbol(0), value.shifted(1))));
        }
        all
    }

    /// The cases of each alternative of an instance of a rule.
    pub(super) fn alternatives(&mut self, instance: TermId) -> Rc<[Vec<Case>]> {
        if let Some(known) = self.known_alternatives.get(&instance) {
            return Rc::clone(known);
        }
        let Shape::Instance(rule, arguments) = self.terms[instance].shape.clone() else {
            unreachable!("only rules have alternatives")
        };
        let (rule, ty) = (self.scope.rule(rule), self.terms[instance].ty.clone());
        let all: Rc<[_]> =
            rule.alternatives.iter().map(|a| self.alternative(rule, a, &arguments, &ty)).collect();
        self.known_alternatives.insert(instance, Rc::clone(&all));
        all
    }

    fn alternative(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        arguments: &[TermId],
        ty: &Ty,
    ) -> Vec<Case> {
        let Alternative { parts, action, span_binding, extent, .. } = alternative;
        let mut elements =
            self.resolve_parts(parts, (&rule.parameters, arguments), action.is_some());
        let marks =
            Marks { rank: self.rank(rule, alternative, arguments), prefer: alternative.prefer };
        let ending = if rule.inline { Ending::ReadsOn } else { Ending::Reduces };
        let Some(body) = action else {
            elements.iter_mut().for_each(|element| element.1 &= rule.ty.is_some());
            let found = self.type_of_used(&elements);
            if found.is_unit() && !ty.is_unit() && ty.is_known() {
                let message =
                    format!("this alternative yields nothing, but rule `{}` has a type", rule.name);
                self.report(error(*extent, message).help("add an action: `=> value`"));
                return self.tuples(&elements, marks, ending, *extent);
            }
            return self
                .tuples(&elements, marks, ending, *extent)
                .into_iter()
                .map(|case| declared(case, &found, ty, *extent))
                .collect();
        };
        let bound = parts.iter().zip(&elements).filter_map(|(part, element)| {
            Some((part.binding.clone()?, self.terms[element.0].ty.clone()))
        });
        let parameters = span_binding
            .iter()
            .map(|pattern| (pattern.clone(), Ty::range()))
            .chain(bound)
            .collect();
        let lints = [&self.scope.source.options.lints, &rule.lints, &alternative.lints];
        let lints = lints.into_iter().map(|lints| lints.attributes.clone()).collect();
        let ty = if rule.ty.is_some() { ty.clone() } else { Ty::unit_at(rule.ident.span()) };
        let action = self.actions.push(Action { parameters, body: body.clone(), ty, lints });
        let call = |mut operands: Vec<Operand>, length| {
            if span_binding.is_some() {
                operands.insert(0, Operand { value: Value::Span(0..length), used: true });
            }
            Value::Call(action, operands, 0..length)
        };
        self.sequence(&elements, marks, ending, *extent)
            .into_iter()
            .map(|case| case.map(call))
            .collect()
    }

    fn rank(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        arguments: &[TermId],
    ) -> Option<Rank> {
        let mention = alternative.prec.as_ref()?;
        let parameter =
            rule.parameters.iter().position(|name| mention.key == Key::Name(name.clone()));
        let level = match parameter.map(|place| &self.terms[arguments[place]].shape) {
            Some(&Shape::Terminal(terminal)) => self.rules.terminals[terminal].level,
            Some(_) => None,
            None => self.scope.level(&mention.key),
        };
        if level.is_none() {
            let (key, names) = (mention.key.to_string(), self.scope.level_names());
            let names = names.iter().filter(|name| !name.starts_with('"')).map(|name| &**name);
            let report = error(mention.span, format!("`{key}` has no precedence"));
            self.report(suggest(
                report,
                &key,
                names,
                format!("put it in a precedence line, such as `right {key};`"),
            ));
        }
        Some(Rank::Given(level))
    }
}

/// Leaves it to rustc to say whether types that are spelt differently are the same.
fn declared(case: Case, found: &Ty, wanted: &Ty, extent: Extent) -> Case {
    if found == wanted {
        return case;
    }
    case.map(|value, _| Value::Declared(Box::new(value), wanted.clone(), extent))
}
