//! From the syntax tree to a plain grammar.
//!
//! Names get their meanings ([`scope`]) and symbols become [`terms`]. A term that is a rule or a
//! list becomes a nonterminal when it is first used; the others are written out ([`expand`]).
//! Each [`case`] of a rule is then made one of its [`productions`].

mod case;
mod expand;
mod gaps;
mod growth;
mod input;
mod line_ends;
mod pieces;
mod productions;
pub(crate) mod scope;
mod sequence;
mod slots;
mod soft;
mod spots;
mod stacks;
mod terms;

use crate::ast::{Key, Level, Tree};
use crate::edits::AlternativeAnchor;
use crate::plan::{Site, Sites};
use crate::report::error;
use crate::{ActionCode, ActionId, Entry, Extent, Input, Plan, Report, Ty, Value, usage};
use case::{Case, FoldId};
use lalr_core::{
    AlternativeId, Grammar, Id, IdVec, Nonterminal, NonterminalId, ProductionId, Rules, Source,
    Symbol,
};
use lalr_tables::lexer::{GapId, Joint};
use proc_macro2::Ident;
use productions::Tiebreak;
use quote::ToTokens;
use rustc_hash::{FxHashMap, FxHashSet};
use scope::{Meaning, RuleId, Scope};
use sequence::Fold;
use spots::Spots;
use std::collections::VecDeque;
use std::rc::Rc;
use terms::{Arguments, Shape, Term, TermId};

const MAX_INSTANCES: usize = 5_000;

pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
    terms::BUILT_IN.into_iter().map(|built_in| built_in.0)
}

struct Lowerer<'s> {
    scope: Scope<'s>,
    reports: Vec<Report>,
    rules: Rules,
    sites: Sites,
    spots: Spots,
    actions: IdVec<ActionId, ActionCode>,
    values: IdVec<ProductionId, Value>,
    joints: IdVec<ProductionId, Vec<Joint>>,
    rule_gaps: IdVec<NonterminalId, GapId>,
    types: IdVec<NonterminalId, Ty>,
    terms: IdVec<TermId, Term>,
    term_ids: FxHashMap<Shape, TermId>,
    nonterminals: FxHashMap<TermId, NonterminalId>,
    /// Nonterminals that have no productions yet.
    pending: VecDeque<(TermId, NonterminalId)>,
    known_cases: FxHashMap<TermId, Rc<[Case]>>,
    known_alternatives: FxHashMap<TermId, Rc<[Vec<Case>]>>,
    /// The terms that are being written out, outermost first.
    expanding: Vec<TermId>,
    folds: IdVec<FoldId, Fold>,
    hidden_rules: FxHashMap<(FoldId, Tiebreak), NonterminalId>,
    /// The instances of an alternative share its number.
    origins: FxHashMap<(RuleId, usize), AlternativeId>,
    /// And its errors, which are reported once.
    reported: FxHashSet<(String, String)>,
    /// Of all cases so far.
    size: usize,
    /// False once a limit is passed.
    whole: bool,
}

pub(crate) fn lower(tree: Tree, reports: &mut Vec<Report>) -> Plan {
    let mut rules = Rules { has_hints: tree.options.hints, ..Rules::default() };
    let mut sites = Sites::default();
    let scope = Scope::new(&tree, &mut rules, &mut sites, reports);
    let mut actions = IdVec::default();
    let mut input = input::input(&scope, &mut actions, &mut sites, reports);
    let runaway = growth::runaway_uses(&scope);
    let mut lowerer = Lowerer {
        whole: runaway.is_empty(),
        reports: runaway,
        scope,
        rules,
        sites,
        spots: Spots::new(&tree),
        actions,
        joints: IdVec::default(),
        rule_gaps: IdVec::default(),
        values: IdVec::default(),
        types: IdVec::default(),
        terms: IdVec::default(),
        term_ids: FxHashMap::default(),
        nonterminals: FxHashMap::default(),
        pending: VecDeque::new(),
        known_cases: FxHashMap::default(),
        known_alternatives: FxHashMap::default(),
        expanding: Vec::new(),
        folds: IdVec::default(),
        hidden_rules: FxHashMap::default(),
        origins: FxHashMap::default(),
        reported: FxHashSet::default(),
        size: 0,
    };
    let entries = lowerer.lower_rules();
    if let Input::Text(text) = &mut input {
        text.lexicon.gaps.joints = std::mem::take(&mut lowerer.joints);
        text.lexicon.gaps.of_rules = std::mem::take(&mut lowerer.rule_gaps);
    }
    let Lowerer {
        scope,
        mut rules,
        mut sites,
        spots,
        actions,
        values,
        types,
        whole,
        reports: found,
        ..
    } = lowerer;
    reports.extend(found);
    rules.source = describe_source(&tree, spots, &mut sites).into();
    if entries.is_empty() && !reports.iter().any(Report::is_error) {
        let span = tree
            .rules
            .first()
            .map(|rule| rule.ident.span())
            .or(tree.header.as_ref().map(|h| h.impl_token));
        let help = "write `pub rule name { … }`, which gives the type a method `name`";
        if let Some(span) = span {
            reports.push(error(span, "the grammar has no entry point").help(help));
        }
    }
    usage::report_unused(&scope, &mut sites, reports);
    let terminal_types = scope.tokens.ids().map(|terminal| scope.token_type(terminal).0).collect();
    for token in scope.tokens.ids().skip(sites.tokens.len()) {
        debug_assert!(scope.tokens[token].is_none(), "only placeholders come late");
        sites.tokens.push(Site::heard(proc_macro2::Span::call_site().into()));
    }
    let tokens = scope.tokens;
    let mut plan = Plan {
        header: tree.header,
        options: tree.options,
        error_type: tree.error_type,
        whole: whole && !entries.is_empty(),
        grammar: Grammar::new(rules),
        stacks: IdVec::default(),
        terminal_stacks: IdVec::default(),
        nonterminal_stacks: IdVec::default(),
        input,
        entries,
        tokens,
        actions,
        values,
        sites,
    };
    report_method_clashes(&plan, reports);
    stacks::assign(&mut plan, &terminal_types, &types);
    plan
}

/// What the core needs to give advice. What is needed to spell that goes into `sites`.
fn describe_source(tree: &Tree, spots: Spots, sites: &mut Sites) -> Source {
    let (spots, anchors) = spots.finish();
    sites.anchors.spots = anchors;
    sites.anchors.outline = tree.outline.clone();
    let spelt = |line: &Level| line.members.iter().map(|member| member.key.to_string()).collect();
    let is_quiet = |&id: &AlternativeId| tree.options.lints.quiet || sites.alternatives[id].quiet;
    Source {
        spots,
        levels: tree.levels.iter().map(spelt).collect(),
        quiet: sites.alternatives.ids().filter(is_quiet).collect(),
    }
}

fn report_method_clashes(plan: &Plan, reports: &mut Vec<Report>) {
    let entries = &plan.entries;
    let recovers = plan.recovers();
    let pushes = matches!(plan.input, Input::Tokens(_));
    let names: FxHashSet<_> = entries.iter().map(|entry| &*entry.name).collect();
    for Entry { name, ident, .. } in entries {
        let bases = [
            name.strip_suffix("_recover").filter(|_| recovers),
            name.strip_suffix("_push").filter(|_| pushes),
        ];
        for base in bases.into_iter().flatten().filter(|base| names.contains(base)) {
            let message = format!("rule `{base}` has a method `{name}` already");
            reports.push(error(ident.span(), message).help("rename one of the two rules"));
        }
    }
}

/// A rule may be named like a keyword, which as a method needs `r#`. A few words cannot have that.
fn method_name(rule: &Ident) -> Option<Ident> {
    match &*rule.to_string() {
        "self" | "Self" | "super" | "crate" | "_" | "$crate" => None,
        name if name == "gen" || syn::parse2::<Ident>(rule.to_token_stream()).is_err() => {
            Some(Ident::new_raw(name, rule.span()))
        }
        _ => Some(rule.clone()),
    }
}

impl Lowerer<'_> {
    /// Unused rules are lowered too, so that their errors show and an editor knows their actions.
    fn lower_rules(&mut self) -> Vec<Entry> {
        let mut entries = Vec::new();
        let mut inlined = Vec::new();
        for (number, rule) in self.scope.tree.rules.iter().enumerate() {
            let id = RuleId::new(number);
            let span = rule.ident.span();
            if self.scope.meaning(&Key::Name(rule.name.clone())) != Some(Meaning::Rule(id)) {
                continue;
            }
            if !rule.parameters.is_empty() {
                if rule.visibility.is_some() {
                    let help = format!(
                        "make the entry point a rule of its own that uses `{}<…>`",
                        rule.name
                    );
                    self.report(error(span, "an entry point cannot have parameters").help(help));
                }
                continue;
            }
            let term = self.term(Shape::Instance(id, Vec::new()), span.into());
            match &rule.visibility {
                Some(visibility) => {
                    let entry = self.nonterminal(term);
                    let Some(ident) = method_name(&rule.ident) else {
                        self.report(
                            error(span, format!("a method cannot be named `{}`", rule.name))
                                .help("rename the rule"),
                        );
                        continue;
                    };
                    self.rules.entries.push(entry);
                    entries.push(Entry {
                        visibility: visibility.clone(),
                        docs: rule.docs.clone(),
                        ty: self.terms[term].ty.clone(),
                        ident,
                        name: rule.name.clone(),
                    });
                }
                None if rule.inline && !rule.alternatives.is_empty() => inlined.push(term),
                None => drop(self.nonterminal(term)),
            }
        }
        inlined.into_iter().for_each(|term| drop(self.cases(term)));
        while let Some((term, nonterminal)) = self.pending.pop_front().filter(|_| self.whole) {
            if self.known_alternatives.len() > self.scope.tree.rules.len() + MAX_INSTANCES {
                self.give_up(
                    self.terms[term].extent,
                    "parameterised rules have too many instances",
                );
            }
            self.define(term, nonterminal);
        }
        entries
    }

    fn define(&mut self, term: TermId, nonterminal: NonterminalId) {
        match self.terms[term].shape {
            Shape::Soft(name) => self.define_soft(name, nonterminal),
            Shape::List(item, separator, gap) => {
                let origin = self.sites.alternatives.push(Site::heard(self.terms[term].extent));
                for case in self.list_cases(term, item, separator, gap) {
                    self.add_case(nonterminal, origin, &case);
                }
            }
            Shape::Instance(id, _) => {
                let rule = self.scope.rule(id);
                self.sites.anchors.rules.insert(nonterminal, rule.keyword);
                for (position, cases) in self.alternatives(term).iter().enumerate() {
                    let written = &rule.alternatives[position];
                    let quiet = rule.lints.quiet || written.lints.quiet;
                    let site = Site { extent: written.extent, quiet };
                    let origin = self.origins.entry((id, position));
                    let origin = *origin.or_insert_with(|| self.sites.alternatives.push(site));
                    self.sites.anchors.alternatives.insert(origin, AlternativeAnchor::new(written));
                    if !matches!(&cases[..], [only] if only.pieces.len() == written.parts.len()) {
                        self.spell(origin, term, position);
                    }
                    cases.iter().for_each(|case| self.add_case(nonterminal, origin, case));
                }
            }
            _ => unreachable!("the other terms are written out"),
        }
    }

    fn spell(&mut self, origin: AlternativeId, instance: TermId, alternative: usize) {
        let Shape::Instance(rule, arguments) = self.terms[instance].shape.clone() else { return };
        let gap = self.scope.gaps.of_rules[rule.index()];
        let rule = self.scope.rule(rule);
        let parts = self.resolve_parts(
            &rule.alternatives[alternative].parts,
            Arguments { names: &rule.parameters, terms: &arguments, gap },
            true,
        );
        let names: Vec<_> = parts.iter().map(|part| &*self.terms[part.term].name).collect();
        self.rules.spellings.entry(origin).or_insert_with(|| names.join(" "));
    }

    fn nonterminal(&mut self, term: TermId) -> NonterminalId {
        if let Some(&known) = self.nonterminals.get(&term) {
            return known;
        }
        let Term { name, ty, extent, shape, .. } = &self.terms[term];
        let written = matches!(shape, Shape::Instance(..));
        let gap = if let Shape::Instance(rule, _) = shape {
            self.scope.gaps.of_rules[rule.index()]
        } else {
            GapId::USUAL
        };
        let nonterminal = Nonterminal { name: name.clone(), written };
        let nonterminal = self.new_nonterminal(nonterminal, ty.clone(), *extent);
        self.rule_gaps[nonterminal] = gap;
        self.nonterminals.insert(term, nonterminal);
        self.pending.push_back((term, nonterminal));
        nonterminal
    }

    fn new_nonterminal(&mut self, new: Nonterminal, ty: Ty, extent: Extent) -> NonterminalId {
        self.types.push(ty);
        self.rule_gaps.push(GapId::USUAL);
        self.sites.rules.push(Site::heard(extent));
        self.rules.nonterminals.push(new)
    }

    fn type_of_symbol(&self, symbol: Symbol) -> Ty {
        match symbol {
            Symbol::Terminal(terminal) => self.scope.token_type(terminal).0,
            Symbol::Nonterminal(nonterminal) => self.types[nonterminal].clone(),
        }
    }

    fn report(&mut self, report: Report) {
        // Spans cannot be compared, but their descriptions can.
        if self.reported.insert((format!("{:?}", report.place), report.message.clone())) {
            self.reports.push(report);
        }
    }

    fn give_up(&mut self, extent: Extent, message: &str) {
        if std::mem::replace(&mut self.whole, false) {
            self.reports
                .push(error(extent, message).help(
                    "move a part of it into a plain rule, without `#[inline]` or parameters",
                ));
        }
    }
}
