//! Spells the changes that the core advises as edits to the grammar's text.

use crate::ast::{Alternative, Outline};
use crate::{Extent, Plan};
use lalr_core::fix::{Binding, Change, Edit, Placing};
use lalr_core::{AlternativeId, IdVec, NonterminalId, Power, Preference, SpotId, TerminalId};
use lalr_tables::lexer::PatternId;
use proc_macro2::Span;
use rustc_hash::FxHashMap;

/// The tokens at which edits are made.
#[derive(Default)]
pub(crate) struct Anchors {
    pub outline: Outline,
    /// The word `rule` of each rule that was written.
    pub rules: FxHashMap<NonterminalId, Span>,
    pub alternatives: FxHashMap<AlternativeId, AlternativeAnchor>,
    pub patterns: FxHashMap<PatternId, PatternAnchor>,
    pub spots: IdVec<SpotId, SpotAnchor>,
}

pub(crate) struct SpotAnchor {
    /// Its first token, which is that of its binding if it has one.
    pub start: Span,
    pub alternative: Extent,
}

pub(crate) struct AlternativeAnchor {
    /// Its first token after the attributes.
    start: Span,
    prefer: Option<Extent>,
    /// What its `#[prec]` names.
    prec: Option<Span>,
}

impl AlternativeAnchor {
    pub fn new(alternative: &Alternative) -> Self {
        let binding = alternative.span_binding.clone().and_then(|tokens| tokens.into_iter().next());
        Self {
            start: binding.map_or(alternative.extent.first, |token| token.span()),
            prefer: alternative.prefer.map(|prefer| prefer.1),
            prec: alternative.prec.as_ref().map(|mention| mention.span),
        }
    }
}

pub(crate) struct PatternAnchor {
    /// `token` or `skip`.
    pub keyword: Span,
    pub priority: Option<Extent>,
}

impl Outline {
    /// Adds an option.
    pub(crate) fn option(&self, text: &str) -> Option<Edit<Extent>> {
        Some(Placing::LineBefore.edit(self.top?, text))
    }

    /// Adds a line among the declarations.
    pub(crate) fn declaration(&self, text: &str) -> Option<Edit<Extent>> {
        Some(Placing::LineAfter.edit(self.before_rules?, text))
    }

    /// Adds a precedence line.
    pub(crate) fn level(&self, binding: Binding, text: &str) -> Option<Edit<Extent>> {
        match (self.levels, binding) {
            (None, _) => self.declaration(text),
            (Some(levels), Binding::Loosest) => Some(Placing::LineBefore.edit(levels.first, text)),
            (Some(levels), Binding::Tightest) => Some(Placing::LineAfter.edit(levels.last, text)),
        }
    }
}

impl Plan {
    pub(crate) fn edits(&self, change: &Change) -> Option<Vec<Edit<Extent>>> {
        let Anchors { outline, rules, alternatives, patterns, spots } = &self.sites.anchors;
        let name = |token: &TerminalId| &*self.grammar.terminals[*token].name;
        let names = |tokens: &[TerminalId]| tokens.iter().map(name).collect::<Vec<_>>().join(" ");
        let edit = match change {
            Change::Options(power) => return self.option_edits(*power),
            Change::Contextual => outline.option("#![contextual]")?,
            Change::Bytes => outline.option("#![bytes]")?,
            Change::Inline(instances) => {
                Placing::LineBefore.edit(*rules.get(&instances[0])?, "#[inline]")
            }
            Change::Mark(spot) => Placing::Before.edit(spots[*spot].start, "#[try] "),
            Change::Prefer(alternative, preference) => {
                let anchor = alternatives.get(alternative)?;
                let text = match preference {
                    Some(Preference::Shift) => "#[prefer(shift)]",
                    Some(Preference::Reduce) => "#[prefer(reduce)]",
                    None => return Some(vec![Placing::Instead.edit(anchor.prefer?, "")]),
                };
                match anchor.prefer {
                    Some(present) => Placing::Instead.edit(present, text),
                    None => Placing::LineBefore.edit(anchor.start, text),
                }
            }
            Change::Prec(alternative, token) => match alternatives.get(alternative)? {
                AlternativeAnchor { prec: Some(present), .. } => {
                    Placing::Instead.edit(*present, name(token))
                }
                anchor => {
                    Placing::LineBefore.edit(anchor.start, format!("#[prec({})]", name(token)))
                }
            },
            Change::Join(level, tokens) => {
                Placing::After.edit(self.sites.levels[*level].extent, format!(" {}", names(tokens)))
            }
            Change::GroupLeft(level) => {
                Placing::Instead.edit(self.sites.levels[*level].extent.first, "left")
            }
            Change::Line(binding, associativity, tokens) => outline
                .level(*binding, &format!("{} {};", associativity.keyword(), names(tokens)))?,
            Change::Priority(pattern, priority) => {
                let text = format!("#[priority({priority})]");
                match patterns.get(pattern)? {
                    PatternAnchor { priority: Some(present), .. } => {
                        Placing::Instead.edit(*present, text)
                    }
                    anchor => Placing::LineBefore.edit(anchor.keyword, text),
                }
            }
            Change::Word(pattern) => {
                Placing::LineBefore.edit(patterns.get(pattern)?.keyword, "#[word]")
            }
        };
        Some(vec![edit])
    }

    fn option_edits(&self, Power { lookahead, split }: Power) -> Option<Vec<Edit<Extent>>> {
        let outline = &self.sites.anchors.outline;
        let mut edits = Vec::new();
        if lookahead != self.options.power.lookahead {
            let text = format!("#![lookahead({lookahead})]");
            edits.push(match self.options.lookahead {
                Some(present) => Placing::Instead.edit(present, text),
                None => outline.option(&text)?,
            });
        }
        if split && !self.options.power.split {
            edits.push(outline.option("#![split]")?);
        }
        Some(edits)
    }
}
