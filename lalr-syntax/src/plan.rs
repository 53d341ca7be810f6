//! What the front end hands on: a plain grammar, and how to compute the value of each production.

use crate::ast::{Definition, Header, Insert, Key};
use crate::edits::Anchors;
use crate::{Extent, Report, Ty, Value};
use lalr_core::diagnostic::{Diagnostic, Subject};
use lalr_core::fix::{Change, Loss};
use lalr_core::{
    AlternativeId, Analysis, Grammar, IdVec, LevelId, NonterminalId, ProductionId, Settings,
    Symbol, TerminalId,
};
use lalr_core::{Effort, Notation};
use lalr_tables::lexer::{GapId, Lexer, Lexicon, Parser, PatternId, Place};
use proc_macro2::{Ident, TokenStream};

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
    /// `None` for the end, `error`, marks and placeholders.
    pub tokens: IdVec<TerminalId, Option<Token>>,
    pub actions: IdVec<ActionId, ActionCode>,
    /// Only what is needed is left in these.
    pub values: IdVec<ProductionId, Value>,
    pub stacks: IdVec<StackId, Ty>,
    pub(crate) terminal_stacks: IdVec<TerminalId, Option<StackId>>,
    pub(crate) nonterminal_stacks: IdVec<NonterminalId, Option<StackId>>,
    pub(crate) sites: Sites,
}

pub enum Input {
    Text(Box<TextInput>),
    Tokens(Ty),
}

/// For the built-in lexer.
pub struct TextInput {
    pub lexicon: Lexicon,
    pub scans: Vec<(PatternId, TokenStream)>,
    /// By the number that a skip's pattern has for its action.
    pub skip_actions: Vec<SkipAction>,
}

/// Its parameters are the span and then the text, as far as it takes them.
pub struct SkipAction {
    pub action: ActionId,
    pub takes_span: bool,
    pub takes_text: bool,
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
pub struct ActionCode {
    pub parameters: Vec<(TokenStream, Ty)>,
    pub body: TokenStream,
    pub ty: Ty,
    pub lints: TokenStream,
    /// Whether it may leave with an error.
    pub can_fail: bool,
}

impl ActionCode {
    /// False if it binds or yields the value of something broken.
    pub fn has_known_types(&self) -> bool {
        self.ty.is_known() && self.parameters.iter().all(|(_, ty)| ty.is_known())
    }
}

/// Where the subject of a diagnostic stands.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub extent: Extent,
    /// Whether its warnings are silenced.
    pub quiet: bool,
}

impl Site {
    pub fn heard(extent: Extent) -> Self {
        Self { extent, quiet: false }
    }
}

#[derive(Default)]
pub(crate) struct Sites {
    pub rules: IdVec<NonterminalId, Site>,
    pub alternatives: IdVec<AlternativeId, Site>,
    pub levels: IdVec<LevelId, Site>,
    pub tokens: IdVec<TerminalId, Site>,
    pub patterns: IdVec<PatternId, Site>,
    pub gaps: IdVec<GapId, Site>,
    pub anchors: Anchors,
}

impl Plan {
    pub fn settings(&self, effort: Effort) -> Settings {
        let expected = self.options.conflicts.map(|conflicts| conflicts.0);
        let is_contextual = self.options.contextual.is_some();
        Settings {
            power: self.options.power,
            expected,
            notation: Notation::Macro,
            effort,
            is_contextual,
        }
    }

    /// The built-in lexer, unless there is none or it is in error, and what there is to say about
    /// it. `grammar` is the plan's own, or the same with other entry points.
    pub fn lexer(
        &self,
        grammar: &Grammar,
        analysis: Option<&Analysis>,
    ) -> (Option<Lexer>, Vec<Report>) {
        let Input::Text(text) = &self.input else { return (None, Vec::new()) };
        // Conflicts are settled as yacc would, and what could then come next is not what was meant.
        let expected = self.options.conflicts.map(|conflicts| conflicts.0).unwrap_or_default();
        let is_own = grammar.entries == self.grammar.entries;
        let settled =
            analysis.filter(|analysis| !is_own || analysis.decisions.counts() == expected);
        let (lexer, found) =
            Lexer::new(&text.lexicon, settled.map(|analysis| Parser { grammar, analysis }));
        let site = |place| match place {
            Place::Pattern(pattern) => self.sites.patterns[pattern],
            Place::Gap(gap) => self.sites.gaps[gap],
            Place::Grammar(subject) => self.site(subject),
        };
        let heard = found.into_iter().filter(|found| found.is_error() || !site(found.place).quiet);
        (lexer, heard.map(|found| found.locate(|place| site(place).extent)).collect())
    }

    /// The tokens that repair may insert, with their text.
    pub fn insertable(&self) -> impl Iterator<Item = (TerminalId, &str)> {
        self.tokens.iter().filter_map(|(terminal, token)| {
            let text = match token.as_ref()? {
                Token { key: Key::Literal(text), .. }
                | Token { insert: Some(Insert::Text(text)), .. } => text,
                token => token.insert.as_ref().map(|_| "")?,
            };
            Some((terminal, text))
        })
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
        let heard =
            core.into_iter().filter(|found| found.is_error() || !self.site(found.place).quiet);
        reports.extend(heard.map(|found| found.locate(|subject| self.site(subject).extent)));
        // One option is one cause. It comes first, and fixes that may lose something last.
        let needs_context = |report: &Report| {
            report.fixes.first().is_some_and(|fix| fix.changes == [Change::Contextual])
        };
        let first = reports
            .extract_if(.., |report| needs_context(report))
            .collect::<Vec<_>>()
            .into_iter()
            .next();
        reports.splice(..0, first);
        lalr_core::sort_by_key(&mut reports, |report| {
            report.fixes.first().is_some_and(|fix| fix.loss != Loss::Nothing)
        });
        let spell = |report: Report| report.spell(|change| self.edits(change));
        reports = reports.into_iter().map(spell).collect();
        if self.options.lints.quiet || reports.iter().any(Report::is_error) {
            reports.retain(Report::is_error);
        }
        reports
    }

    fn site(&self, subject: Subject) -> Site {
        let header =
            self.header.as_ref().map_or_else(proc_macro2::Span::call_site, |h| h.impl_token);
        match subject {
            Subject::Grammar => Site::heard(header.into()),
            Subject::ExpectedConflicts => {
                Site::heard(self.options.conflicts.map_or(header.into(), |(_, extent)| extent))
            }
            Subject::Rule(rule) => self.sites.rules[rule],
            Subject::Alternative(alternative) => self.sites.alternatives[alternative],
            Subject::AlternativeOf(spot) => Site::heard(self.sites.anchors.spots[spot].alternative),
            Subject::Level(level) => self.sites.levels[level],
            Subject::Token(token) => self.sites.tokens[token],
        }
    }
}
