//! The cases of a sequence: every combination of its elements' cases.
//!
//! Twenty optional parts would make a million. So where there are many, those of the sequence's end
//! are *folded* into a hidden rule, if that changes nothing that the user can see.

use super::Lowerer;
use super::expand::{Case, Marks};
use super::terms::{Shape, TermId};
use crate::{Extent, Operand, Value, visit_tokens};
use lalr_core::Symbol;
use proc_macro2::TokenTree;
use std::rc::Rc;

/// Past this many cases, a sequence that cannot be folded is refused.
const MAX_UNFOLDED: usize = 4_096;
/// For all cases of a grammar together, in symbols and operands.
const MAX_SIZE: usize = 3_000_000;

/// What the parser does at the end of a sequence.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// It reduces, so reducing a hidden rule first forces no decision.
    Reduces,
    /// It may read on, as after a group. A hidden rule is a last resort.
    ReadsOn,
}

impl Ending {
    fn most_cases(self) -> usize {
        match self {
            Self::Reduces => 64,
            Self::ReadsOn => 512,
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn tuples(
        &mut self,
        elements: &[(TermId, bool)],
        marks: Marks,
        ending: Ending,
        extent: Extent,
    ) -> Vec<Case> {
        let cases = self.sequence(elements, marks, ending, extent).into_iter();
        cases.map(|case| case.map(|operands, _| Value::Tuple(operands))).collect()
    }

    /// Built from the right.
    pub(super) fn sequence(
        &mut self,
        elements: &[(TermId, bool)],
        marks: Marks,
        ending: Ending,
        extent: Extent,
    ) -> Vec<Case<Vec<Operand>>> {
        let all: Vec<_> = elements.iter().map(|element| self.cases(element.0)).collect();
        let mut tails = vec![Case::new(Vec::new(), Vec::new())];
        for (place, heads) in all.iter().enumerate().rev() {
            let count = heads.len() * tails.len();
            if count > ending.most_cases() && heads.len() > 1 && tails.len() > 2 {
                if self.may_fold(&all[..=place], &tails, marks) {
                    tails = self.fold(tails, &elements[place + 1..], marks, extent);
                } else if count > MAX_UNFOLDED {
                    self.give_up(extent, "this expands to too many cases");
                    return Vec::new();
                }
            }
            let mut longer = Vec::new();
            for (head, tail) in
                heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)))
            {
                let mut operands =
                    vec![Operand { value: head.value.clone(), used: elements[place].1 }];
                operands
                    .extend(tail.value.iter().map(|operand| operand.shifted(head.symbols.len())));
                let symbols = [&head.symbols[..], &tail.symbols].concat();
                self.size += symbols.len();
                operands.iter().for_each(|operand| operand.value.walk(&mut |_| self.size += 1));
                longer.push(Case { symbols, value: operands, marks: tail.marks.or(head.marks) });
                if self.size > MAX_SIZE {
                    self.give_up(extent, "this expands to too many cases");
                    return Vec::new();
                }
            }
            tails = longer;
        }
        tails.iter_mut().for_each(|case| case.marks = marks.or(case.marks));
        tails
    }

    /// A hidden rule would run its actions before those of the `heads`, and not get their precedence.
    fn may_fold(&self, heads: &[Rc<[Case]>], tails: &[Case<Vec<Operand>>], marks: Marks) -> bool {
        let heads = || heads.iter().flat_map(|cases| cases.iter());
        let reorders = heads().any(|head| self.uses_self(&head.value))
            && tails
                .iter()
                .flat_map(|tail| &tail.value)
                .any(|operand| self.uses_self(&operand.value));
        let terminal = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        };
        let has_level = |head: &Case| {
            head.symbols
                .iter()
                .filter_map(terminal)
                .any(|t| self.rules.terminals[t].level.is_some())
        };
        let needs_level = |tail: &Case<_>| {
            let is_ranked = marks.or(tail.marks).rank.is_some();
            !is_ranked
                && !tail.symbols.is_empty()
                && tail.symbols.iter().all(|s| terminal(s).is_none())
        };
        let is_marked = |head: &Case| head.marks.rank.is_some() || head.marks.prefer.is_some();
        !(reorders
            || heads().any(is_marked)
            || heads().any(has_level) && tails.iter().any(needs_level))
    }

    fn uses_self(&self, value: &Value) -> bool {
        let mut found = false;
        value.walk(&mut |value| {
            let Value::Call(action, ..) = value else { return };
            visit_tokens(&self.actions[*action].body, |token, _| {
                found |= matches!(token, TokenTree::Ident(name) if name == "self")
            });
        });
        found
    }

    /// Makes one rule of the cases of a sequence's end that are not empty. The parser enters it
    /// without deciding anything, and leaves it only where the sequence ends too.
    fn fold(
        &mut self,
        tails: Vec<Case<Vec<Operand>>>,
        elements: &[(TermId, bool)],
        marks: Marks,
        extent: Extent,
    ) -> Vec<Case<Vec<Operand>>> {
        let (mut kept, folded): (Vec<_>, Vec<_>) =
            tails.into_iter().partition(|case| case.symbols.is_empty());
        let term = self.term(Shape::Sequence(elements.to_vec()), extent);
        let (helper, origin) = (self.new_nonterminal(term, false), self.origin(extent, false));
        for mut case in folded {
            case.marks = marks.or(case.marks);
            self.add_production(helper, origin, case.map(|operands, _| Value::Tuple(operands)));
        }
        let fields = elements.iter().filter(|element| element.1).count();
        let field = |number| match fields {
            1 if self.terms[term].ty.is_unit() => Value::NOTHING,
            1 => Value::Symbol(0),
            _ => Value::Field(0, number),
        };
        let operands = (0..fields).map(|number| Operand { value: field(number), used: true });
        kept.push(Case::new(vec![Symbol::Nonterminal(helper)], operands.collect()));
        kept
    }
}
