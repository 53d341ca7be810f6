//! How the value of a production is computed from those of its symbols.

use crate::{ActionId, Extent, Ty};
use std::ops::Range;
use std::rc::Rc;

/// An expression over the symbols of a production, whose positions count from 0.
#[derive(Clone)]
pub enum Value {
    Symbol(usize),
    /// A field of a symbol's tuple.
    Field(usize, usize),
    /// The span of these symbols, as the user sees it.
    Span(Range<usize>),
    /// The same, as an error holds it.
    ErrorSpan(Range<usize>),
    /// The used operands: one as itself, several as a tuple.
    Tuple(Vec<Operand>),
    /// An action applied to the used operands, and the span of its error if it can fail.
    Call(ActionId, Vec<Operand>, Option<Box<Value>>),
    Some(Box<Value>),
    None,
    EmptyList,
    /// The list and the item.
    Push(Box<Value>, Box<Value>),
    /// A value that the user's alternative says is of this type, for rustc to check.
    Declared(Box<Value>, Ty, Extent),
    /// Parts that are kept for a later [`Value::Resume`].
    Store(Variant, Vec<Value>),
    /// What was stored, and a branch for each variant. The branches mention no symbols, only parts.
    Resume(Box<Value>, Rc<[Value]>),
    /// A part of what the innermost [`Value::Resume`] has found.
    Part(usize),
}

/// An operand that is not used is evaluated only for the sake of the actions in it.
#[derive(Clone)]
pub struct Operand {
    pub value: Value,
    pub used: bool,
}

/// One of the variants of a sum type, which is a balanced tree of `Result`s.
#[derive(Clone, Copy)]
pub struct Variant {
    pub index: usize,
    pub count: usize,
}

/// The way from a sum type to one of its variants.
pub enum Step {
    /// The type has one variant, and is that variant.
    Here,
    Ok(Variant),
    Err(Variant),
}

impl Variant {
    pub fn step(self) -> Step {
        let Self { index, count } = self;
        debug_assert!(index < count);
        let half = count / 2;
        if count == 1 {
            Step::Here
        } else if index < half {
            Step::Ok(Self { index, count: half })
        } else {
            Step::Err(Self { index: index - half, count: count - half })
        }
    }
}

impl Operand {
    pub(crate) fn used(value: Value) -> Self {
        Self { value, used: true }
    }
}

impl Value {
    pub(crate) const NOTHING: Self = Self::Tuple(Vec::new());

    /// Visits this value and those inside it, except the span of a call's error.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Symbol(_) | Self::Field(..) | Self::Span(_) | Self::ErrorSpan(_) => {}
            Self::None | Self::EmptyList | Self::Part(_) => {}
            Self::Tuple(operands) | Self::Call(_, operands, _) => {
                operands.iter().for_each(|operand| operand.value.walk(visit));
            }
            Self::Some(inner) | Self::Declared(inner, ..) => inner.walk(visit),
            Self::Push(list, item) => {
                list.walk(visit);
                item.walk(visit);
            }
            Self::Store(_, parts) => parts.iter().for_each(|part| part.walk(visit)),
            Self::Resume(stored, branches) => {
                stored.walk(visit);
                branches.iter().for_each(|branch| branch.walk(visit));
            }
        }
    }

    pub fn has_action(&self) -> bool {
        let mut found = false;
        self.walk(&mut |value| found |= matches!(value, Self::Call(..)));
        found
    }

    pub(crate) fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// With something else for each *leaf*: each value that mentions the position of a symbol.
    pub(crate) fn with_leaves(&self, replace: &mut dyn FnMut(&Self) -> Self) -> Self {
        let mut inside = |value: &Self| value.with_leaves(replace);
        let mut operand = |old: &Operand| Operand { value: inside(&old.value), used: old.used };
        match self {
            Self::Symbol(_) | Self::Field(..) | Self::Span(_) | Self::ErrorSpan(_) => replace(self),
            Self::None | Self::EmptyList | Self::Part(_) => self.clone(),
            Self::Tuple(operands) => Self::Tuple(operands.iter().map(operand).collect()),
            Self::Call(action, operands, span) => {
                let operands = operands.iter().map(&mut operand).collect();
                Self::Call(*action, operands, span.as_deref().map(inside).map(Box::new))
            }
            Self::Some(inner) => Self::Some(Box::new(inside(inner))),
            Self::Push(list, item) => Self::Push(Box::new(inside(list)), Box::new(inside(item))),
            Self::Declared(inner, ty, extent) => {
                Self::Declared(Box::new(inside(inner)), ty.clone(), *extent)
            }
            Self::Store(variant, parts) => {
                Self::Store(*variant, parts.iter().map(inside).collect())
            }
            Self::Resume(stored, branches) => {
                Self::Resume(Box::new(inside(stored)), Rc::clone(branches))
            }
        }
    }

    /// The same value in a production that has `by` more symbols in front.
    pub(crate) fn shifted(&self, by: usize) -> Self {
        let range = |range: &Range<usize>| range.start + by..range.end + by;
        self.with_leaves(&mut |leaf| match leaf {
            Self::Symbol(position) => Self::Symbol(position + by),
            Self::Field(position, field) => Self::Field(position + by, *field),
            Self::Span(symbols) => Self::Span(range(symbols)),
            Self::ErrorSpan(symbols) => Self::ErrorSpan(range(symbols)),
            _ => unreachable!("nothing else is a leaf"),
        })
    }

    /// Without what nobody looks at. If the value itself is not `wanted`, only its actions stay.
    pub(crate) fn pruned(&self, wanted: bool) -> Self {
        let boxed = |value: &Self| Box::new(value.pruned(true));
        match (self, wanted) {
            (Self::Call(action, operands, span), _) => {
                Self::Call(*action, pruned_operands(operands, true), span.clone())
            }
            (Self::Tuple(operands), _) => match &pruned_operands(operands, wanted)[..] {
                [Operand { value, used: true }] => value.clone(),
                operands => Self::Tuple(operands.to_vec()),
            },
            (Self::Resume(stored, branches), _) => {
                // An unwanted branch yields `()`, so that all have one type.
                let prune =
                    |branch: &Self| Self::Tuple(vec![Operand::used(branch.clone())]).pruned(wanted);
                Self::Resume(stored.clone(), branches.iter().map(prune).collect())
            }
            (Self::Some(inner), true) => Self::Some(boxed(inner)),
            (Self::Push(list, item), true) => Self::Push(boxed(list), boxed(item)),
            (Self::Declared(inner, ty, extent), true) => {
                Self::Declared(boxed(inner), ty.clone(), *extent)
            }
            (_, true) => self.clone(),
            (Self::Some(inner) | Self::Declared(inner, ..) | Self::Push(_, inner), false) => {
                inner.pruned(false)
            }
            (_, false) => Self::NOTHING,
        }
    }
}

fn pruned_operands(operands: &[Operand], wanted: bool) -> Vec<Operand> {
    let mut kept = Vec::new();
    for operand in operands {
        let used = wanted && operand.used;
        let value = operand.value.pruned(used);
        let is_nothing = matches!(&value, Value::Tuple(operands) if operands.is_empty());
        if used || !is_nothing {
            kept.push(Operand { value, used });
        }
    }
    kept
}
