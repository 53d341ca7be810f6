//! The cases of a sequence: every combination of its elements' cases.
//!
//! Twenty optional parts would make a million. So the combinations are built from the right, and
//! whenever there are many, they are *folded* into a hidden rule. With a limit of four,
//! `a? b? c? d?` would become
//!
//! ```text
//! rule   = ε | hidden | b | b hidden | …
//! hidden = d | c | c d
//! ```
//!
//! Nobody must be able to tell, and each way in which they might has its answer:
//!
//! - **Decisions.** A hidden rule is never empty and is the end of its sequence. So the parser enters
//!   it without deciding anything, and leaves it only where the sequence ends too.
//! - **Precedence.** Only cases with equal [`Precedence`] share a hidden rule. So a production's level
//!   does not depend on what its hidden rule has matched, and can be handed down to that rule.
//! - **Actions.** A hidden rule runs none. It only stores their operands; see [`super::slots`].

use super::Lowerer;
use super::case::{Case, FoldId, Piece, Precedence};
use super::slots::Slot;
use super::terms::shortened;
use crate::{Extent, Operand, Ty, Value};
use lalr_core::SpotId;
use lalr_tables::lexer::GapId;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Past this many cases, a sequence that folding does not shrink is refused.
const MAX_UNFOLDED: usize = 4_096;
/// For all cases of a grammar together, in symbols, operands and the text of hidden rules' types.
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
    const fn most_cases(self) -> usize {
        match self {
            Self::Reduces => 64,
            Self::ReadsOn => 512,
        }
    }
}

/// An element of a sequence, written out.
pub(super) struct Factor {
    pub cases: Rc<[Case]>,
    pub name: String,
    pub ty: Ty,
    /// Whether it is part of the sequence's value.
    pub used: bool,
    pub spot: Option<SpotId>,
}

/// Some cases of a sequence's end, as the productions of a hidden rule.
pub(super) struct Fold {
    pub name: String,
    /// The rule's value is a tuple of these, or the only one.
    pub fields: Vec<Ty>,
    /// None is empty or runs an action, and all have the same precedence.
    pub cases: Rc<[Case]>,
}

/// A case of a sequence's end.
#[derive(Clone, Default)]
struct Tail {
    /// Which case each factor takes, from the last that is not folded back to the first.
    picks: Vec<usize>,
    /// What stands for the factors after those.
    rest: Option<FoldId>,
    has_pieces: bool,
    precedence: Precedence,
}

impl Tail {
    fn prepend(&mut self, pick: usize, head: &Case) {
        self.picks.push(pick);
        self.has_pieces |= !head.pieces.is_empty();
        self.precedence = head.precedence.then(self.precedence);
    }
}

/// The grammar has outgrown one of the limits above.
struct TooManyCases;

impl Lowerer<'_> {
    /// The value of each case has an operand for each factor that is used or has an action.
    pub(super) fn product(
        &mut self,
        factors: &[Factor],
        ending: Ending,
        gap: GapId,
        extent: Extent,
    ) -> Vec<Case<Vec<Operand>>> {
        self.try_product(factors, ending, gap).unwrap_or_else(|TooManyCases| {
            self.give_up(extent, "this expands to too many cases");
            Vec::new()
        })
    }

    fn try_product(
        &mut self,
        factors: &[Factor],
        ending: Ending,
        gap: GapId,
    ) -> Result<Vec<Case<Vec<Operand>>>, TooManyCases> {
        // Those of the last factors, as far as any are folded.
        let mut slots = Vec::new();
        let mut tails = vec![Tail::default()];
        for (position, factor) in factors.iter().enumerate().rev() {
            let heads = &factor.cases;
            if heads.len() > 1 && tails.len() > 2 && heads.len() * tails.len() > ending.most_cases()
            {
                let end = &factors[position + 1..];
                let without_slot = &end[..end.len() - slots.len()];
                slots.splice(..0, without_slot.iter().map(|factor| self.slot(factor)));
                tails = self.fold(tails, end, &slots, gap)?;
                let has_shrunk = tails.len() <= Ending::Reduces.most_cases();
                if !has_shrunk && heads.len() * tails.len() > MAX_UNFOLDED {
                    return Err(TooManyCases);
                }
            }
            tails = self.prepend(heads, tails)?;
        }
        tails.iter().map(|tail| self.finished_case(tail, factors, &slots, gap)).collect()
    }

    fn prepend(&mut self, heads: &[Case], mut tails: Vec<Tail>) -> Result<Vec<Tail>, TooManyCases> {
        // Copying nothing here keeps a long plain alternative linear.
        if let [only] = heads {
            self.grow(tails.len())?;
            tails.iter_mut().for_each(|tail| tail.prepend(0, only));
            return Ok(tails);
        }
        let mut longer = Vec::new();
        for (pick, head) in heads.iter().enumerate() {
            for tail in &tails {
                self.grow(1 + tail.picks.len())?;
                let mut tail = tail.clone();
                tail.prepend(pick, head);
                longer.push(tail);
            }
        }
        Ok(longer)
    }

    /// Replaces the `tails` that are not empty by one for each precedence among them.
    fn fold(
        &mut self,
        tails: Vec<Tail>,
        factors: &[Factor],
        slots: &[Slot],
        gap: GapId,
    ) -> Result<Vec<Tail>, TooManyCases> {
        debug_assert_eq!(factors.len(), slots.len());
        let mut kept = Vec::new();
        let mut classes: Vec<Vec<Tail>> = Vec::new();
        let mut class_of = FxHashMap::default();
        for tail in tails {
            if !tail.has_pieces {
                kept.push(tail);
                continue;
            }
            let class = *class_of.entry(tail.precedence).or_insert(classes.len());
            if class == classes.len() {
                classes.push(Vec::new());
            }
            classes[class].push(tail);
        }
        let names: Vec<_> = factors.iter().map(|factor| &*factor.name).collect();
        let name = shortened(format!("({})", names.join(" ")));
        let fields: Vec<_> = slots.iter().filter_map(Slot::ty).cloned().collect();
        for class in classes {
            if class.len() == 1 {
                kept.extend(class);
                continue;
            }
            self.grow(fields.iter().map(|ty| ty.key().len()).sum())?;
            let cases = class.iter().map(|tail| self.hidden_case(tail, factors, slots, gap));
            let cases = cases.collect::<Result<_, _>>()?;
            let fold = self.folds.push(Fold { name: name.clone(), fields: fields.clone(), cases });
            let precedence = class[0].precedence;
            kept.push(Tail { picks: Vec::new(), rest: Some(fold), has_pieces: true, precedence });
        }
        Ok(kept)
    }

    /// A tail as a production of a hidden rule, which fills the `slots` of its `factors`.
    fn hidden_case(
        &mut self,
        tail: &Tail,
        factors: &[Factor],
        slots: &[Slot],
        gap: GapId,
    ) -> Result<Case, TooManyCases> {
        let mut run = Case { precedence: tail.precedence, ..Case::empty(()) };
        let mut fields = Vec::new();
        for ((&pick, factor), slot) in tail.picks.iter().rev().zip(factors).zip(slots) {
            let case = &factor.cases[pick];
            fields.extend(slot.filled(pick, case).map(|value| value.shifted(run.pieces.len())));
            run.append_case(case, factor.spot, gap);
        }
        if let Some(rest) = tail.rest {
            fields.extend(self.folds[rest].field_values(run.pieces.len()));
            run.append(&[Piece::Fold(rest)], &[], gap);
        }
        let value = Value::Tuple(fields.into_iter().map(Operand::used).collect());
        debug_assert!(!run.pieces.is_empty() && !value.has_action());
        self.grow(run.pieces.len() + value.size())?;
        Ok(run.map(|(), _| value))
    }

    /// A tail that covers all `factors` as a case of their sequence.
    fn finished_case(
        &mut self,
        tail: &Tail,
        factors: &[Factor],
        slots: &[Slot],
        gap: GapId,
    ) -> Result<Case<Vec<Operand>>, TooManyCases> {
        let mut run = Case { precedence: tail.precedence, ..Case::empty(()) };
        let mut operands = Vec::new();
        for (&pick, factor) in tail.picks.iter().rev().zip(factors) {
            let case = &factor.cases[pick];
            operands
                .push(Operand { value: case.value.shifted(run.pieces.len()), used: factor.used });
            run.append_case(case, factor.spot, gap);
        }
        if let Some(rest) = tail.rest {
            let folded = &factors[tail.picks.len()..];
            let slots = &slots[slots.len() - folded.len()..];
            let filled = folded.iter().zip(slots).filter(|(_, slot)| slot.ty().is_some());
            for ((factor, slot), field) in
                filled.zip(self.folds[rest].field_values(run.pieces.len()))
            {
                operands.push(Operand { value: slot.emptied(field), used: factor.used });
            }
            run.append(&[Piece::Fold(rest)], &[], gap);
        }
        let value_size: usize = operands.iter().map(|operand| operand.value.size()).sum();
        self.grow(run.pieces.len() + value_size)?;
        Ok(run.map(|(), _| operands))
    }

    fn slot(&self, factor: &Factor) -> Slot {
        Slot::new(&factor.cases, &factor.ty, factor.used, |piece, field| match (piece, field) {
            (Piece::Symbol(symbol), _) => self.type_of_symbol(symbol),
            (Piece::Fold(fold), field) => self.folds[fold].fields[field].clone(),
        })
    }

    fn grow(&mut self, by: usize) -> Result<(), TooManyCases> {
        self.size += by;
        if self.size > MAX_SIZE { Err(TooManyCases) } else { Ok(()) }
    }
}

impl Fold {
    /// How a production that has this rule at `position` gets at each of its fields.
    fn field_values(&self, position: usize) -> Vec<Value> {
        match &self.fields[..] {
            [only] if only.is_unit() => vec![Value::NOTHING],
            [_] => vec![Value::Symbol(position)],
            fields => (0..fields.len()).map(|field| Value::Field(position, field)).collect(),
        }
    }
}
