//! Writes out the cases of a term: groups, options and inline rules leave no trace in the grammar,
//! so they force no decision.

use super::Lowerer;
use super::case::{Case, Piece, Precedence};
use super::sequence::{Ending, Factor};
use super::terms::{Arguments, Element, Shape, Term, TermId};
use crate::ast::{Alternative, Form, Key, Rule};
use crate::report::{error, misspelt, similar};
use crate::{ActionCode, ActionId, Extent, Operand, Ty, Value};
use lalr_core::fix::{Binding, Fix};
use lalr_core::{Id, LevelId, Symbol, TerminalId};
use lalr_tables::lexer::{GapId, Joint};
use proc_macro2::TokenStream;
use std::rc::Rc;

const MAX_INLINE_DEPTH: usize = 100;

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
        let piece = Piece::Symbol(Symbol::Nonterminal(self.nonterminal(term)));
        vec![Case::single(piece, value, Precedence::default())]
    }

    fn expand(&mut self, term: TermId) -> Vec<Case> {
        let extent = self.terms[term].extent;
        match self.terms[term].shape.clone() {
            Shape::Terminal(terminal) => {
                let value = match terminal {
                    TerminalId::ERROR => Value::Span(0..1),
                    _ if self.terms[term].ty.is_unit() => Value::NOTHING,
                    _ => Value::Symbol(0),
                };
                vec![self.token_case(terminal, value)]
            }
            Shape::Instance(rule, _) if self.scope.rule(rule).inline => {
                self.alternatives(term).iter().flatten().cloned().collect()
            }
            Shape::Instance(..) | Shape::List(..) | Shape::Soft(_) => self.as_nonterminal(term),
            Shape::Sequence(mut elements, gap) => {
                for (position, element) in elements.iter_mut().enumerate() {
                    element.spot = self.spots.in_term(term, position);
                }
                self.tuples(&elements, Ending::ReadsOn, gap, extent)
            }
            Shape::Choice(branches) => {
                let wanted = self.terms[term].ty.clone();
                let mut all = Vec::new();
                for (position, branch) in branches.into_iter().enumerate() {
                    let spot = self.spots.in_term(term, position);
                    for mut case in self.cases(branch).iter().cloned() {
                        case.spots.extend(spot.map(|spot| (spot, 0..case.pieces.len())));
                        all.push(declared(case, &self.terms[branch].ty, &wanted, extent));
                    }
                }
                all
            }
            Shape::Optional(inner) => {
                let mut all = vec![Case::empty(Value::None)];
                for case in self.cases(inner).iter() {
                    all.push(case.clone().map(|value, _| Value::Some(Box::new(value))));
                }
                all
            }
            Shape::MaybeList(list) => {
                let mut all = vec![Case::empty(Value::EmptyList)];
                all.extend(self.cases(list).iter().cloned());
                all
            }
            Shape::Trailing(list, separator, gap) => {
                let mut all = self.cases(list).to_vec();
                let elements = [Element::used(list), Element::unused(separator)];
                all.extend(self.tuples(&elements, Ending::ReadsOn, gap, extent));
                all
            }
            Shape::Spanned(inner) => {
                let pair = |value, length| {
                    Value::Tuple(vec![Operand::used(value), Operand::used(Value::Span(0..length))])
                };
                self.cases(inner).iter().map(|case| case.clone().map(pair)).collect()
            }
        }
    }

    pub(super) fn token_case(&self, terminal: TerminalId, value: Value) -> Case {
        // A mark takes its level from its alternative, not the other way round.
        let precedence = match self.rules.is_mark(terminal) {
            true => Precedence::default(),
            false => Precedence::of_token(self.rules.terminals[terminal].level),
        };
        Case::single(Piece::Symbol(Symbol::Terminal(terminal)), value, precedence)
    }

    fn sequence(
        &mut self,
        elements: &[Element],
        ending: Ending,
        gap: GapId,
        extent: Extent,
    ) -> Vec<Case<Vec<Operand>>> {
        let mut factors = Vec::new();
        for &Element { term, used, spot } in elements {
            let cases = self.cases(term);
            let Term { name, ty, .. } = &self.terms[term];
            factors.push(Factor { cases, name: name.clone(), ty: ty.clone(), used, spot });
        }
        self.product(&factors, ending, gap, extent)
    }

    /// The cases of a sequence without an action.
    fn tuples(
        &mut self,
        elements: &[Element],
        ending: Ending,
        gap: GapId,
        extent: Extent,
    ) -> Vec<Case> {
        let cases = self.sequence(elements, ending, gap, extent).into_iter();
        cases.map(|case| case.map(|operands, _| Value::Tuple(operands))).collect()
    }

    /// The productions of a list: `L = X | L S X`.
    pub(super) fn list_cases(
        &mut self,
        list: TermId,
        item: TermId,
        separator: Option<TermId>,
        gap: GapId,
    ) -> Vec<Case> {
        let push = |list, item| Value::Push(Box::new(list), Box::new(item));
        let mut all = Vec::new();
        for case in self.cases(item).iter() {
            all.push(case.clone().map(|value, _| push(Value::EmptyList, value)));
        }
        let mut elements = Vec::from_iter(separator.map(Element::unused));
        elements.push(Element::used(item));
        let itself = Piece::Symbol(Symbol::Nonterminal(self.nonterminal(list)));
        for mut case in self.tuples(&elements, Ending::Reduces, gap, self.terms[list].extent) {
            if !case.pieces.is_empty() {
                case.joints.insert(0, Joint { gap, nesting: 0 });
            }
            case.pieces.insert(0, itself);
            case.labels.iter_mut().for_each(|(run, _)| *run = run.start + 1..run.end + 1);
            case.spots.iter_mut().for_each(|(_, at)| *at = at.start + 1..at.end + 1);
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
        let gap = self.scope.gaps.of_rules[rule.index()];
        let rule = self.scope.rule(rule);
        let arguments = Arguments { names: &rule.parameters, terms: &arguments, gap };
        let ty = self.terms[instance].ty.clone();
        let all: Rc<[_]> =
            rule.alternatives.iter().map(|a| self.alternative(rule, a, arguments, &ty)).collect();
        self.known_alternatives.insert(instance, Rc::clone(&all));
        all
    }

    fn alternative(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        arguments: Arguments,
        ty: &Ty,
    ) -> Vec<Case> {
        let Alternative { parts, action, span_binding, extent, .. } = alternative;
        let elements = self.resolve_parts(parts, arguments, action.is_some());
        let prec = self.prec(alternative, arguments);
        let mut cases = match action {
            None => self.implicit_cases(rule, elements, ty, arguments.gap, *extent),
            Some(body) => {
                let action = self.add_action(rule, alternative, &elements, body, ty);
                let can_fail = self.actions[action].can_fail;
                let call = |mut operands: Vec<Operand>, length| {
                    if span_binding.is_some() {
                        operands.insert(0, Operand::used(Value::Span(0..length)));
                    }
                    let span = can_fail.then(|| Box::new(Value::ErrorSpan(0..length)));
                    Value::Call(action, operands, span)
                };
                let cases = self.sequence(&elements, ending(rule), arguments.gap, *extent);
                cases.into_iter().map(|case| case.map(call)).collect()
            }
        };
        let attributes = Precedence::of_attributes(prec, alternative.prefer.map(|prefer| prefer.0));
        for case in &mut cases {
            case.precedence = case.precedence.then(attributes);
        }
        if let Some(label) = rule.label.as_deref().map(Rc::from) {
            cases.iter_mut().for_each(|case| case.label(&label));
        }
        self.rank_marks(alternative, &cases);
        cases
    }

    /// Gives the marks of an alternative its level: that of its first case that has one.
    fn rank_marks(&mut self, alternative: &Alternative, cases: &[Case]) {
        let level = cases.iter().find_map(|case| case.precedence.level());
        self.spots.rank(alternative, level);
        for part in &alternative.parts {
            part.symbol.walk(&mut |symbol| {
                if matches!(symbol.form, Form::Mark) {
                    let own = &mut self.rules.terminals[self.scope.mark(symbol)].level;
                    *own = own.or(level);
                }
            });
        }
    }

    /// The cases of an alternative without an action.
    fn implicit_cases(
        &mut self,
        rule: &Rule,
        mut elements: Vec<Element>,
        ty: &Ty,
        gap: GapId,
        extent: Extent,
    ) -> Vec<Case> {
        if rule.ty.is_none() {
            elements.iter_mut().for_each(|element| element.used = false);
        }
        let found = self.type_of_used(&elements);
        let lacks_value = found.is_unit() && !ty.is_unit() && ty.is_known();
        if lacks_value {
            let message =
                format!("this alternative yields nothing, but rule `{}` has a type", rule.name);
            self.report(error(extent, message).help("add an action: `=> value`"));
        }
        let cases = self.tuples(&elements, ending(rule), gap, extent);
        if lacks_value {
            return cases;
        }
        cases.into_iter().map(|case| declared(case, &found, ty, extent)).collect()
    }

    fn add_action(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        elements: &[Element],
        body: &TokenStream,
        ty: &Ty,
    ) -> ActionId {
        let mut parameters = Vec::new();
        if let Some(pattern) = &alternative.span_binding {
            parameters.push((pattern.clone(), Ty::range()));
        }
        for (part, element) in alternative.parts.iter().zip(elements) {
            if let Some(pattern) = &part.binding {
                parameters.push((pattern.clone(), self.terms[element.term].ty.clone()));
            }
        }
        let lints = [&self.scope.tree.options.lints, &rule.lints, &alternative.lints];
        let lints = lints.into_iter().map(|lints| lints.attributes.clone()).collect();
        let ty = if rule.ty.is_some() { ty.clone() } else { Ty::unit_at(rule.ident.span()) };
        let can_fail = crate::parse::can_fail(body);
        self.actions.push(ActionCode { parameters, body: body.clone(), ty, lints, can_fail })
    }

    /// The level that the alternative's `#[prec]` names.
    fn prec(&mut self, alternative: &Alternative, arguments: Arguments) -> Option<LevelId> {
        let mention = alternative.prec.as_ref()?;
        let argument = match &mention.key {
            Key::Name(name) => arguments.get(name),
            Key::Literal(_) => None,
        };
        let level = match argument.map(|term| &self.terms[term].shape) {
            Some(&(Shape::Terminal(terminal) | Shape::Soft(terminal))) => {
                self.rules.terminals[terminal].level
            }
            Some(_) => None,
            None => self.scope.level(&mention.key),
        };
        if level.is_none() {
            let key = mention.key.to_string();
            let names = self.scope.level_names();
            let names = names.iter().filter(|name| !name.starts_with('"')).map(|name| &**name);
            let report = error(mention.span, format!("`{key}` has no precedence"));
            let help = format!("put it in a precedence line, such as `right {key};`");
            let line = self.scope.tree.outline.level(Binding::Tightest, &format!("right {key};"));
            self.report(match (similar(&key, names), line) {
                (Some(meant), _) => misspelt(report, meant),
                (None, Some(line)) => report.fix(Fix::of_edits(help, vec![line])),
                (None, None) => report.help(help),
            });
        }
        level
    }
}

fn ending(rule: &Rule) -> Ending {
    if rule.inline { Ending::ReadsOn } else { Ending::Reduces }
}

/// Leaves it to rustc to say whether types that are spelt differently are the same.
fn declared(case: Case, found: &Ty, wanted: &Ty, extent: Extent) -> Case {
    if found == wanted {
        return case;
    }
    case.map(|value, _| Value::Declared(Box::new(value), wanted.clone(), extent))
}
