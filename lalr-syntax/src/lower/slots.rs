//! How a hidden rule hands the value of an element to the production that it was folded out of.
//!
//! An inlined action must run when the alternative around it ends, after those to its left. A hidden
//! rule ends sooner. So it runs no action, but stores which case it has matched, and the *parts*
//! that the actions of that case need. For `size?` with
//!
//! ```text
//! #[inline] rule size -> u32 { w:NUM "x" h:NUM => area(w, h) }
//! ```
//!
//! it stores `Ok(())` or `Err((w, h))`, and the outer production computes
//! `match stored { Ok(_) => None, Err(parts) => Some(area(parts.0, parts.1)) }`. `Result` serves as
//! a sum of two types, and nests for more.

use super::case::{Case, Piece};
use crate::{Ty, Value, Variant};
use std::rc::Rc;

/// What a hidden rule keeps of one element.
pub(super) enum Slot {
    /// Its value is not used, and it has no action.
    Nothing,
    /// It has no action, so its value can be computed at once.
    Value(Ty),
    Deferred {
        ty: Ty,
        /// For each case, what is stored.
        parts: Vec<Vec<Value>>,
        /// For each case, the element's value in terms of its parts.
        branches: Rc<[Value]>,
    },
}

impl Slot {
    /// `type_of` gives the type of a symbol, or of a field of a hidden rule.
    pub fn new(cases: &[Case], ty: &Ty, used: bool, type_of: impl Fn(Piece, usize) -> Ty) -> Self {
        if !cases.iter().any(|case| case.value.has_action()) {
            return if used { Self::Value(ty.clone()) } else { Self::Nothing };
        }
        let mut all_parts = Vec::new();
        let mut branches = Vec::new();
        let mut variants = Vec::new();
        for case in cases {
            let mut parts = Vec::new();
            branches.push(case.value.pruned(used).with_leaves(&mut |leaf| {
                parts.push(leaf.clone());
                Value::Part(parts.len() - 1)
            }));
            let types = parts.iter().map(|part| match *part {
                Value::Symbol(position) => type_of(case.pieces[position], 0),
                Value::Field(position, field) => type_of(case.pieces[position], field),
                Value::Span(_) => Ty::range(),
                Value::ErrorSpan(_) => Ty::error_span(),
                _ => unreachable!("nothing else is a leaf"),
            });
            variants.push(Ty::record(&types.collect::<Vec<_>>()));
            all_parts.push(parts);
        }
        Self::Deferred { ty: Ty::sum(&variants), parts: all_parts, branches: branches.into() }
    }

    /// The type of its field in the hidden rule's value, if it has one.
    pub fn ty(&self) -> Option<&Ty> {
        match self {
            Self::Nothing => None,
            Self::Value(ty) | Self::Deferred { ty, .. } => Some(ty),
        }
    }

    /// The value of that field where the element takes the `case` with the number `pick`.
    pub fn filled(&self, pick: usize, case: &Case) -> Option<Value> {
        match self {
            Self::Nothing => None,
            Self::Value(_) => Some(case.value.clone()),
            Self::Deferred { parts, .. } => {
                let variant = Variant { index: pick, count: parts.len() };
                Some(Value::Store(variant, parts[pick].clone()))
            }
        }
    }

    /// The element's value, given that of its field.
    pub fn emptied(&self, field: Value) -> Value {
        match self {
            Self::Nothing | Self::Value(_) => field,
            Self::Deferred { branches, .. } => Value::Resume(Box::new(field), Rc::clone(branches)),
        }
    }
}
