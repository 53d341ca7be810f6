//! What the front end hands on: a plain grammar, and how to compute the value of each production.

use crate::ast::{Definition, Header, Insert, Key};
use crate::{Extent, Report, Ty};
use lalr_core::diagnostic::{Diagnostic, Subject};
use lalr_core::explain::{Effort, Notation};
use lalr_core::lexer::{Lexer, PatternId};
use lalr_core::{
    AlternativeId, Grammar, IdVec, LevelId, NonterminalId, ProductionId, Settings, Symbol,
    TerminalId,
};
use proc_macro2::{Ident, TokenStream};
use std::ops::Range;

lalr_core::ids! {
    pub ActionId;
    /// One of the parser's stacks of values.
    pub StackId;
}

pub struct Plan {
    /// Missing only in a broken grammar.
    pub header: Option<Header>,
    pub options: crate::ast::Options,
    pub error_type: Option<Ty>,
    pub input: Input,
    /// In the order of the grammar's entries.
    pub entries: Vec<Entry>,
    pub grammar: Grammar,
    /// False if lowering was cut short, so that the grammar is not worth analysing.
    pub whole: bool,
    /// `None` for the end, `error` and placeholders.
    pub tokens: IdVec<TerminalId, Option<Token>>,
    pub actions: IdVec<ActionId, Action>,
    /// Only what is needed is left in these.
    pub values: IdVec<ProductionId, Value>,
    pub stacks: IdVec<StackId, Ty>,
    pub(crate) terminal_stacks: IdVec<TerminalId, Option<StackId>>,
    pub(crate) nonterminal_stacks: IdVec<NonterminalId, Option<StackId>>,
    pub(crate) places: Places,
}

pub enum Input {
    /// The lexer is missing if a pattern is in error.
    Text {
        lexer: Option<Box<Lexer>>,
        scans: Vec<(PatternId, TokenStream)>,
    },
    Tokens(Ty),
}

pub struct Entry {
    pub visibility: TokenStream,
    pub docs: TokenStream,
    pub ident: Ident,
    pub name: String,
    pub ty: Ty,
}

pub struct Token {
    pub key: Key,
    pub label: Option<String>,
    pub insert: Option<Insert>,
    /// `None` for a literal of the built-in lexer.
    pub definition: Option<Definition>,
    pub lints: TokenStream,
}

impl Token {
    /// How syntax errors name it.
    pub fn shown(&self) -> Key {
        self.label.clone().map_or_else(|| self.key.clone(), Key::Name)
    }
}

/// The user's code of an alternative, as a function of its bindings.
pub struct Action {
    pub parameters: Vec<(TokenStream, Ty)>,
    pub body: TokenStream,
    pub ty: Ty,
    pub lints: TokenStream,
}

/// An expression over the symbols of a production, which are counted from 0.
#[derive(Clone)]
pub enum Value {
    Symbol(usize),
    /// A field of a symbol's tuple.
    Field(usize, usize),
    Span(Range<usize>),
    /// The used operands: one as itself, several as a tuple.
    Tuple(Vec<Operand>),
    /// An action applied to the used operands. It is the alternative of these symbols.
    Call(ActionId, Vec<Operand>, Range<usize>),
    Some(Box<Value>),
    None,
    EmptyList,
    /// The list and the item.
    Push(Box<Value>, Box<Value>),
    /// A value that the user's alternative says is of this type, for rustc to check.
    Declared(Box<Value>, Ty, Extent),
}

/// An operand that is not used is evaluated only for the sake of the actions in it.
#[derive(Clone)]
pub struct Operand {
    pub value: Value,
    pub used: bool,
}

/// Where a subject is, and whether its warnings are silenced.
pub(crate) type Place = (Extent, bool);

#[derive(Default)]
pub(crate) struct Places {
    pub rules: IdVec<NonterminalId, Place>,
    pub alternatives: IdVec<AlternativeId, Place>,
    pub levels: IdVec<LevelId, Place>,
}

impl Plan {
    pub fn settings(&self, effort: Effort) -> Settings {
        let expected = self.options.conflicts.map(|conflicts| conflicts.0);
        Settings { power: self.options.power, expected, notation: Notation::Macro, effort }
    }

    /// Whether entry points have `_recover` methods.
    pub fn recovers(&self) -> bool {
        self.options.repair || self.grammar.recovers()
    }

    /// Where the symbol's value is kept, if it has one that is ever wanted.
    pub fn stack(&self, symbol: Symbol) -> Option<StackId> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_stacks[terminal],
            Symbol::Nonterminal(nonterminal) => self.nonterminal_stacks[nonterminal],
        }
    }

    /// The front end's reports and the core's as one list. Errors make warnings unreliable, so
    /// there are either the one or the other.
    pub fn all_reports(&self, mut reports: Vec<Report>, core: Vec<Diagnostic>) -> Vec<Report> {
        let heard = core.into_iter().filter(|found| found.is_error() || !self.place(found.place).1);
        reports.extend(heard.map(|found| found.locate(|subject| self.place(subject).0)));
        if self.options.lints.quiet || reports.iter().any(Report::is_error) {
            reports.retain(Report::is_error);
        }
        reports
    }

    fn place(&self, subject: Subject) -> Place {
        let header =
            self.header.as_ref().map_or_else(proc_macro2::Span::call_site, |h| h.impl_token);
        match subject {
            Subject::Grammar => (header.into(), false),
            Subject::ExpectedConflicts => {
                (self.options.conflicts.map_or(header.into(), |c| c.1), false)
            }
            Subject::Rule(rule) => self.places.rules[rule],
            Subject::Alternative(alternative) => self.places.alternatives[alternative],
            Subject::Level(level) => self.places.levels[level],
        }
    }
}

impl Value {
    pub(crate) const NOTHING: Self = Self::Tuple(Vec::new());

    /// Visits this value and those inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Symbol(_) | Self::Field(..) | Self::Span(_) | Self::None | Self::EmptyList => {}
            Self::Tuple(operands) | Self::Call(_, operands, _) => {
                operands.iter().for_each(|operand| operand.value.walk(visit));
            }
            Self::Some(inner) | Self::Declared(inner, ..) => inner.walk(visit),
            Self::Push(list, item) => [list, item].into_iter().for_each(|value| value.walk(visit)),
        }
    }

    /// The same value in a production that has `by` more symbols in front.
    pub(crate) fn shifted(&self, by: usize) -> Self {
        let range = |range: &Range<usize>| range.start + by..range.end + by;
        let boxed = |value: &Self| Box::new(value.shifted(by));
        let all =
            |operands: &[Operand]| operands.iter().map(|operand| operand.shifted(by)).collect();
        match self {
            Self::Symbol(place) => Self::Symbol(place + by),
            Self::Field(place, field) => Self::Field(place + by, *field),
            Self::Span(symbols) => Self::Span(range(symbols)),
            Self::Tuple(operands) => Self::Tuple(all(operands)),
            Self::Call(action, operands, symbols) => {
                Self::Call(*action, all(operands), range(symbols))
            }
            Self::Some(inner) => Self::Some(boxed(inner)),
            Self::None | Self::EmptyList => self.clone(),
            Self::Push(list, item) => Self::Push(boxed(list), boxed(item)),
            Self::Declared(inner, ty, extent) => Self::Declared(boxed(inner), ty.clone(), *extent),
        }
    }

    /// Without what nobody looks at. If the value itself is not `wanted`, only its actions stay.
    pub(crate) fn pruned(&self, wanted: bool) -> Self {
        let prune = |operands: &[Operand], wanted: bool| -> Vec<Operand> {
            let pruned = operands.iter().map(|Operand { value, used }| Operand {
                value: value.pruned(wanted && *used),
                used: wanted && *used,
            });
            pruned
                .filter(|o| o.used || !matches!(&o.value, Self::Tuple(none) if none.is_empty()))
                .collect()
        };
        let boxed = |value: &Self| Box::new(value.pruned(true));
        match (self, wanted) {
            (Self::Call(action, operands, symbols), _) => {
                Self::Call(*action, prune(operands, true), symbols.clone())
            }
            (Self::Tuple(operands), _) => match &prune(operands, wanted)[..] {
                [Operand { value, used: true }] => value.clone(),
                operands => Self::Tuple(operands.to_vec()),
            },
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

impl Operand {
    pub(crate) fn shifted(&self, by: usize) -> Self {
        Self { value: self.value.shifted(by), used: self.used }
    }
}
