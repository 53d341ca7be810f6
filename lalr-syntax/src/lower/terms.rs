//! Symbols with their names resolved and their parameters substituted, each made once.

use super::Lowerer;
use super::line_ends::{is_end_of_input, layout_edits};
use super::scope::{Meaning, RuleId};
use crate::ast::{Form, Key, Part, Repetition, Symbol};
use crate::report::{error, misspelt, similar};
use crate::{Extent, Ty};
use lalr_core::diagnostic::counted;
use lalr_core::fix::{Fix, Placing};
use lalr_core::{SpotId, Terminal, TerminalId};
use lalr_tables::lexer::GapId;

const MAX_TERM_DEPTH: usize = 64;
const MAX_TYPE_LENGTH: usize = 20_000;
const MAX_NAME_LENGTH: usize = 60;
/// After this many errors nobody reads on, and looking for similar names takes quadratic time.
const MAX_SUGGESTIONS: usize = 100;

pub(super) const BUILT_IN: [(&str, usize); 6] = [
    ("separated", 2),
    ("separated1", 2),
    ("punctuated", 2),
    ("punctuated1", 2),
    ("spanned", 1),
    ("error", 0),
];

lalr_core::ids! { pub TermId; }

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Terminal(TerminalId),
    /// A token for names, or one of its soft keywords.
    Soft(TerminalId),
    Instance(RuleId, Vec<TermId>),
    /// Sequences and lists have the gaps of the rule in which they are written.
    Sequence(Vec<Element>, GapId),
    Choice(Vec<TermId>),
    Optional(TermId),
    /// One or more, with a separator or without.
    List(TermId, Option<TermId>, GapId),
    /// A list, and perhaps one more separator after it.
    Trailing(TermId, TermId, GapId),
    /// A list or nothing.
    MaybeList(TermId),
    Spanned(TermId),
}

/// A term in a sequence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Element {
    pub term: TermId,
    /// Whether an action binds its value, or it is part of the value of a sequence without one.
    pub used: bool,
    /// `None` inside a [`Shape`], which is the same wherever it is written.
    pub spot: Option<SpotId>,
}

impl Element {
    pub fn used(term: TermId) -> Self {
        Self { term, used: true, spot: None }
    }

    pub fn unused(term: TermId) -> Self {
        Self { term, used: false, spot: None }
    }
}

pub(super) struct Term {
    pub shape: Shape,
    /// In the user's notation.
    pub name: String,
    pub ty: Ty,
    /// Whether it is part of a sequence's value without being bound or alone.
    pub counts: bool,
    /// Its first use.
    pub extent: Extent,
    depth: usize,
}

/// What is in force in a rule: its parameters, their arguments, and its gaps.
#[derive(Clone, Copy)]
pub(super) struct Arguments<'a> {
    pub names: &'a [String],
    pub terms: &'a [TermId],
    pub gap: GapId,
}

impl Arguments<'_> {
    pub fn get(self, name: &str) -> Option<TermId> {
        let position = self.names.iter().position(|parameter| parameter == name)?;
        Some(self.terms[position])
    }
}

impl Lowerer<'_> {
    pub(super) fn resolve(&mut self, symbol: &Symbol, arguments: Arguments) -> TermId {
        let extent = symbol.extent;
        let gap = arguments.gap;
        match &symbol.form {
            Form::Broken => self.placeholder("?", extent),
            Form::Mark => self.term(Shape::Terminal(self.scope.mark(symbol)), extent),
            Form::Literal(text) => {
                self.resolve_key(Key::Literal(text.clone()), Vec::new(), gap, extent)
            }
            Form::Name(name, given) => {
                let given: Vec<_> =
                    given.iter().map(|argument| self.resolve(argument, arguments)).collect();
                match arguments.get(name) {
                    Some(argument) if self.takes(name, 0, &given, extent) => argument,
                    Some(_) => self.placeholder(name, extent),
                    None => self.resolve_key(Key::Name(name.clone()), given, gap, extent),
                }
            }
            Form::Repeat(inner, repetition) => {
                let inner = self.resolve(inner, arguments);
                match repetition {
                    Repetition::Optional => self.term(Shape::Optional(inner), extent),
                    Repetition::AtLeastOne => self.term(Shape::List(inner, None, gap), extent),
                    Repetition::Any => {
                        let list = self.term(Shape::List(inner, None, gap), extent);
                        self.term(Shape::MaybeList(list), extent)
                    }
                }
            }
            Form::Group(branches) => self.resolve_group(branches, arguments, extent),
        }
    }

    fn resolve_group(
        &mut self,
        branches: &[Vec<Part>],
        arguments: Arguments,
        extent: Extent,
    ) -> TermId {
        let mut terms = Vec::new();
        // Those of the branches that are one symbol, and so no sequence.
        let mut lone_spots = Vec::new();
        for parts in branches {
            let mut elements = self.resolve_parts(parts, arguments, false);
            if let ([only], [Part { binding: None, .. }]) = (&elements[..], &parts[..]) {
                lone_spots.push((terms.len(), only.spot));
                terms.push(only.term);
                continue;
            }
            let spots: Vec<_> = elements.iter_mut().map(|element| element.spot.take()).collect();
            let sequence = self.term(Shape::Sequence(elements, arguments.gap), extent);
            for (position, spot) in spots.into_iter().enumerate() {
                self.spots.enter(sequence, position, spot);
            }
            terms.push(sequence);
        }
        if let [only] = terms[..] {
            return only;
        }
        let choice = self.term(Shape::Choice(terms), extent);
        lone_spots
            .into_iter()
            .for_each(|(position, spot)| self.spots.enter(choice, position, spot));
        choice
    }

    pub(super) fn resolve_parts(
        &mut self,
        parts: &[Part],
        arguments: Arguments,
        has_action: bool,
    ) -> Vec<Element> {
        let is_alone = parts.iter().filter(|part| !part.is_mark()).count() == 1;
        let resolved = parts.iter().map(|part| {
            let term = self.resolve(&part.symbol, arguments);
            let is_implicit =
                !has_action && !part.is_mark() && (is_alone || self.terms[term].counts);
            Element {
                term,
                used: part.binding.is_some() || is_implicit,
                spot: self.spots.of_part(part),
            }
        });
        resolved.collect()
    }

    fn resolve_key(&mut self, key: Key, given: Vec<TermId>, gap: GapId, extent: Extent) -> TermId {
        let name = key.to_string();
        let built_in = BUILT_IN.iter().find(|built_in| built_in.0 == name);
        let shape = match (self.scope.meaning(&key), built_in) {
            (Some(Meaning::Token(terminal)), _) if self.takes(&name, 0, &given, extent) => {
                match self.scope.soft.iter().any(|soft| soft.name == terminal) {
                    true => Shape::Soft(terminal),
                    false => Shape::Terminal(terminal),
                }
            }
            (Some(Meaning::Rule(rule)), _)
                if self.takes(&name, self.scope.rule(rule).parameters.len(), &given, extent) =>
            {
                Shape::Instance(rule, given)
            }
            (None, Some(&(_, count))) if self.takes(&name, count, &given, extent) => {
                match (&*name, &given[..]) {
                    ("spanned", &[inner]) => Shape::Spanned(inner),
                    (_, &[item, separator]) => {
                        return self.list(&name, item, separator, gap, extent);
                    }
                    _ => Shape::Terminal(TerminalId::ERROR),
                }
            }
            (None, None) => {
                self.report_undefined(&key, extent);
                return self.placeholder(&name, extent);
            }
            _ => return self.placeholder(&name, extent),
        };
        self.term(shape, extent)
    }

    /// One of the built-in lists with a separator.
    fn list(
        &mut self,
        name: &str,
        item: TermId,
        separator: TermId,
        gap: GapId,
        extent: Extent,
    ) -> TermId {
        let mut list = self.term(Shape::List(item, Some(separator), gap), extent);
        if name.starts_with("punctuated") {
            list = self.term(Shape::Trailing(list, separator, gap), extent);
        }
        if name.ends_with('1') { list } else { self.term(Shape::MaybeList(list), extent) }
    }

    fn takes(&mut self, name: &str, count: usize, given: &[TermId], extent: Extent) -> bool {
        if given.len() != count {
            let message =
                format!("`{name}` takes {}, not {}", counted(count, "argument"), given.len());
            let usage = if count == 0 {
                name.into()
            } else {
                format!("{name}<{}>", vec!["symbol"; count].join(", "))
            };
            self.report(error(extent, message).help(format!("write `{usage}`")));
        }
        given.len() == count
    }

    fn report_undefined(&mut self, key: &Key, extent: Extent) {
        let own_lexer = self.scope.tree.token_type.is_some();
        let (message, help) = match key {
            Key::Literal(_) => (
                format!("`{key}` is not in the `tokens` block"),
                format!("add `{key} = YourToken::Variant,` there"),
            ),
            Key::Name(_) if self.scope.level(key).is_some() => (
                format!("`{key}` is a precedence level, not a symbol"),
                format!("write `#[prec({key})]` before the alternative"),
            ),
            Key::Name(name) if is_end_of_input(name) => (
                format!("no rule or token is named `{key}`"),
                match own_lexer || !self.scope.has_line_end_literal() {
                    true => "leave it out: an entry point always reads to the end of the input".into(),
                    false => "declare `layout NEWLINE;` and end each line with `NEWLINE`: the last line has one even if the input just stops".into(),
                },
            ),
            Key::Name(_) if self.scope.tree.pieces.iter().any(|piece| piece.name.key == *key) => (
                format!("`{key}` is a piece of patterns, not a token"),
                format!("declare `token NAME = \"{{{key}}}\";`, and write `NAME` here"),
            ),
            Key::Name(_) if own_lexer => (
                format!("no rule or token is named `{key}`"),
                format!("define `rule {key} {{ … }}`, or add it to the `tokens` block"),
            ),
            Key::Name(name) if matches!(&**name, "NEWLINE" | "INDENT" | "DEDENT") => (
                format!("no rule or token is named `{key}`"),
                "declare `layout NEWLINE;` for the ends of lines, or `layout NEWLINE INDENT DEDENT;` for indented blocks too".into(),
            ),
            Key::Name(_) => (
                format!("no rule or token is named `{key}`"),
                format!("define `rule {key} {{ … }}` or `token {key} = r\"…\";`"),
            ),
        };
        let mut names = if self.reports.len() < MAX_SUGGESTIONS {
            self.scope.symbol_names()
        } else {
            Vec::new()
        };
        names.extend(BUILT_IN.map(|built_in| built_in.0.into()));
        // Any two operators are one edit apart, so only words are compared.
        let is_literal = matches!(key, Key::Literal(_));
        let alike =
            |name: &&String| name.starts_with('"') == is_literal && (!is_literal || name.len() > 4);
        let quoted = format!("\"{key}\"");
        let report = error(extent, message);
        let wants_layout =
            !own_lexer && self.scope.has_line_end_literal() && is_end_of_input(&key.to_string());
        let layout = wants_layout.then(|| layout_edits(self.scope.tree)).flatten();
        let meant = similar(&key.to_string(), names.iter().filter(alike).map(|name| &**name));
        let report = match (layout, meant) {
            _ if names.contains(&quoted) => report.edit(
                format!("did you mean the literal `{quoted}`?"),
                Placing::Instead.edit(extent.first, quoted),
            ),
            (Some(edits), _) => report.fix(Fix::of_edits(help, edits)),
            (None, Some(meant)) => misspelt(report, meant),
            (None, None) => report.help(help),
        };
        self.report(report);
    }

    /// A token that is like no other, so that it brings no conflicts of its own.
    pub(super) fn placeholder(&mut self, name: &str, extent: Extent) -> TermId {
        self.scope.tokens.push(None);
        let terminal = self.rules.terminals.push(Terminal {
            name: name.into(),
            word: name.into(),
            level: None,
        });
        self.term(Shape::Terminal(terminal), extent)
    }

    pub(super) fn term(&mut self, shape: Shape, extent: Extent) -> TermId {
        if let Some(&known) = self.term_ids.get(&shape) {
            return known;
        }
        let depth =
            1 + shape.inner().iter().map(|&inner| self.terms[inner].depth).max().unwrap_or(0);
        let (ty, counts) = self.type_of(&shape);
        if depth > MAX_TERM_DEPTH || ty.key().len() > MAX_TYPE_LENGTH {
            self.give_up(extent, "this symbol expands to something too deeply nested");
            return self.placeholder("?", extent);
        }
        let name = self.name_of(&shape);
        let name = if depth > 1 { shortened(name) } else { name };
        let id = self.terms.push(Term { shape: shape.clone(), name, ty, counts, extent, depth });
        self.term_ids.insert(shape, id);
        id
    }

    /// The `ty` and `counts` of a [`Term`].
    fn type_of(&self, shape: &Shape) -> (Ty, bool) {
        let terms = &self.terms;
        match shape {
            Shape::Terminal(terminal) | Shape::Soft(terminal) => self.scope.token_type(*terminal),
            Shape::Instance(rule, arguments) => {
                let rule = self.scope.rule(*rule);
                let types = arguments.iter().map(|&argument| &terms[argument].ty);
                let ty = rule
                    .ty
                    .as_ref()
                    .map(|ty| ty.substituted(&rule.parameters, &types.collect::<Vec<_>>()));
                (ty.unwrap_or_else(Ty::unit), rule.ty.is_some())
            }
            Shape::Sequence(elements, _) => {
                (self.type_of_used(elements), elements.iter().any(|element| element.used))
            }
            Shape::Choice(branches) => {
                let typed = branches
                    .iter()
                    .find(|&&branch| !terms[branch].ty.is_unit())
                    .unwrap_or(&branches[0]);
                (terms[*typed].ty.clone(), branches.iter().any(|&branch| terms[branch].counts))
            }
            Shape::Optional(inner) => (terms[*inner].ty.option(), terms[*inner].counts),
            Shape::List(item, separator, _) => {
                let Term { ty, counts, .. } = &terms[*item];
                (ty.list(), *counts || separator.is_some() && !ty.is_unit())
            }
            Shape::MaybeList(list) | Shape::Trailing(list, ..) => {
                (terms[*list].ty.clone(), terms[*list].counts)
            }
            Shape::Spanned(inner) => (Ty::tuple(&[&terms[*inner].ty, &Ty::range()]), true),
        }
    }

    pub(super) fn type_of_used(&self, elements: &[Element]) -> Ty {
        Ty::tuple(
            &elements
                .iter()
                .filter(|element| element.used)
                .map(|element| &self.terms[element.term].ty)
                .collect::<Vec<_>>(),
        )
    }

    fn name_of(&self, shape: &Shape) -> String {
        let names: Vec<_> = shape.inner().iter().map(|&inner| &*self.terms[inner].name).collect();
        let repeated = |mark| match names[0].ends_with(['?', '*', '+']) {
            true => format!("({}){mark}", names[0]),
            false => format!("{}{mark}", names[0]),
        };
        match shape {
            Shape::Terminal(terminal) | Shape::Soft(terminal) => {
                self.rules.terminals[*terminal].name.clone()
            }
            Shape::Instance(rule, _) if names.is_empty() => self.scope.rule(*rule).name.clone(),
            Shape::Instance(rule, _) => {
                format!("{}<{}>", self.scope.rule(*rule).name, names.join(", "))
            }
            Shape::Sequence(..) => format!("({})", names.join(" ")),
            Shape::Choice(_) => format!("({})", names.join(" | ")),
            Shape::Optional(_) => repeated('?'),
            Shape::List(_, None, _) => repeated('+'),
            Shape::List(_, Some(_), _) => format!("separated1<{}>", names.join(", ")),
            Shape::Trailing(..) => names[0].replacen("separated", "punctuated", 1),
            Shape::MaybeList(list) => match self.terms[*list].shape {
                Shape::List(_, None, _) => {
                    format!("{}*", names[0].strip_suffix('+').unwrap_or(names[0]))
                }
                _ => names[0].replacen("1<", "<", 1),
            },
            Shape::Spanned(_) => format!("spanned<{}>", names[0]),
        }
    }
}

impl Shape {
    fn inner(&self) -> Vec<TermId> {
        match self {
            Self::Terminal(_) | Self::Soft(_) => Vec::new(),
            Self::Instance(_, terms) | Self::Choice(terms) => terms.clone(),
            Self::Sequence(elements, _) => elements.iter().map(|element| element.term).collect(),
            Self::Optional(term) | Self::Spanned(term) | Self::MaybeList(term) => vec![*term],
            Self::List(item, None, _) => vec![*item],
            Self::List(first, Some(second), _) | Self::Trailing(first, second, _) => {
                vec![*first, *second]
            }
        }
    }
}

/// A made-up name, cut to a length that suits a message.
pub(super) fn shortened(mut name: String) -> String {
    if let Some((cut, _)) = name.char_indices().nth(MAX_NAME_LENGTH) {
        name.replace_range(cut.., "…");
    }
    name
}
