//! The places where advice could put a mark, and what becomes of each in the productions.
//!
//! Every symbol of an alternative or a group is a spot. Groups that are written alike are one term,
//! which a mark in one of them would make two. So the spots of such groups are not offered.

use super::terms::{TermId, shortened};
use crate::ast::{Alternative, Form, Part, Repetition, Rule, Symbol, Tree};
use crate::edits::SpotAnchor;
use lalr_core::{Id, IdVec, LevelId, ProductionId, Spot, SpotId};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Spots {
    spots: IdVec<SpotId, Spot>,
    anchors: IdVec<SpotId, SpotAnchor>,
    of_parts: FxHashMap<*const Part, SpotId>,
    of_alternatives: FxHashMap<*const Alternative, Range<usize>>,
    /// By a sequence and one of its elements, or by a choice and one of its branches.
    in_terms: FxHashMap<(TermId, usize), SpotId>,
    shared: Vec<SpotId>,
}

impl Spots {
    pub fn new(tree: &Tree) -> Self {
        let mut spots = Self::default();
        for rule in &tree.rules {
            rule.alternatives.iter().for_each(|alternative| spots.add(rule, alternative));
        }
        spots
    }

    fn add(&mut self, rule: &Rule, alternative: &Alternative) {
        let mut sequences = vec![&alternative.parts];
        for part in &alternative.parts {
            part.symbol.walk(&mut |symbol| {
                if let Form::Group(branches) = &symbol.form {
                    sequences.extend(branches);
                }
            });
        }
        let mut parts = Vec::new();
        for sequence in sequences {
            let is_marked =
                |at: usize| sequence[at].is_mark() || at > 0 && sequence[at - 1].is_mark();
            parts.extend((0..sequence.len()).filter(|&at| !is_marked(at)).map(|at| &sequence[at]));
        }
        let names: Vec<_> = parts.iter().map(|part| shortened(spelt(&part.symbol))).collect();
        let text = format!("{} = {}", rule.name, shortened(spelt_parts(&alternative.parts)));
        let first = self.spots.len();
        let own = parts.iter().take_while(|&&part| {
            alternative.parts.as_ptr_range().contains(&std::ptr::from_ref(part))
        });
        for (part, phrase) in parts.iter().zip(phrases(&names, own.count())) {
            let is_first = std::ptr::eq(*part, &alternative.parts[0]);
            let spot =
                Spot { phrase, alternative: text.clone(), is_first, level: None, uses: Vec::new() };
            self.of_parts.insert(*part, self.spots.push(spot));
            self.anchors.push(SpotAnchor { start: part.start(), alternative: alternative.extent });
        }
        self.of_alternatives.insert(alternative, first..self.spots.len());
    }

    pub fn of_part(&self, part: &Part) -> Option<SpotId> {
        self.of_parts.get(&std::ptr::from_ref(part)).copied()
    }

    /// Notes that `spot` is written at this position of a term.
    pub fn enter(&mut self, term: TermId, position: usize, spot: Option<SpotId>) {
        let Some(spot) = spot else { return };
        let earlier = *self.in_terms.entry((term, position)).or_insert(spot);
        if earlier != spot {
            self.shared.push(earlier);
        }
    }

    pub fn in_term(&self, term: TermId, position: usize) -> Option<SpotId> {
        self.in_terms.get(&(term, position)).copied()
    }

    /// Gives the spots of an alternative the level that its marks have.
    pub fn rank(&mut self, alternative: &Alternative, level: Option<LevelId>) {
        for id in self.of_alternatives[&std::ptr::from_ref(alternative)].clone() {
            let own = &mut self.spots[SpotId::new(id)].level;
            *own = own.or(level);
        }
    }

    pub fn add_uses(&mut self, production: ProductionId, uses: &[(SpotId, Range<usize>)]) {
        for (spot, symbols) in uses {
            self.spots[*spot].uses.push((production, symbols.clone()));
        }
    }

    pub fn finish(mut self) -> (IdVec<SpotId, Spot>, IdVec<SpotId, SpotAnchor>) {
        self.shared.iter().for_each(|&spot| self.spots[spot].uses.clear());
        (self.spots, self.anchors)
    }
}

/// A phrase for each symbol that tells it from the others. The first `own` are outside all groups.
fn phrases(names: &[String], own: usize) -> Vec<String> {
    const ORDINALS: [&str; 4] = ["first", "second", "third", "fourth"];
    let mut totals = FxHashMap::<(&str, bool), usize>::default();
    let keys = || names.iter().enumerate().map(|(at, name)| (&**name, at >= own));
    keys().for_each(|key| *totals.entry(key).or_default() += 1);
    let mut passed = FxHashMap::<(&str, bool), usize>::default();
    let phrase = |key @ (name, is_grouped)| {
        let before = passed.entry(key).or_default();
        let ordinal = match ORDINALS.get(*before) {
            _ if totals[&key] == 1 => String::new(),
            Some(ordinal) => format!("the {ordinal} "),
            None => "a later ".into(),
        };
        *before += 1;
        format!("{ordinal}`{name}`{}", if is_grouped { " in the parentheses" } else { "" })
    };
    keys().map(phrase).collect()
}

fn spelt_parts(parts: &[Part]) -> String {
    parts.iter().map(|part| spelt(&part.symbol)).collect::<Vec<_>>().join(" ")
}

fn spelt(symbol: &Symbol) -> String {
    match &symbol.form {
        Form::Literal(text) => format!("{text:?}"),
        Form::Name(name, arguments) if arguments.is_empty() => name.clone(),
        Form::Name(name, arguments) => {
            format!("{name}<{}>", arguments.iter().map(spelt).collect::<Vec<_>>().join(", "))
        }
        Form::Repeat(inner, Repetition::Optional) => spelt(inner) + "?",
        Form::Repeat(inner, Repetition::Any) => spelt(inner) + "*",
        Form::Repeat(inner, Repetition::AtLeastOne) => spelt(inner) + "+",
        Form::Group(branches) => {
            format!(
                "({})",
                branches.iter().map(|parts| spelt_parts(parts)).collect::<Vec<_>>().join(" | ")
            )
        }
        Form::Mark => "#[try]".into(),
        Form::Broken => "…".into(),
    }
}
