//! Runs tables that were built a moment ago, on the driver that the macro's output runs on. In
//! place of the grammar's actions there is one that notes each step.

use crate::load::Definition;
use lalr_core::{Grammar, ProductionId, TerminalId};
use lalr_runtime::internal::{
    Actions, Classify, Kind, Lexeme, NoFastPath, Scanner, Source, Span, Stop, Tables, Text, Tokens,
    WorkingStack, drive,
};
use lalr_runtime::{Error, Terminal};
use lalr_syntax::ast::Key;
use lalr_tables::lexer::{Lexer, LexerTables};
use lalr_tables::pack::Packed;
use std::marker::PhantomData;
use std::ops::Range;

/// A yacc rule can shift the end of the input, which is then there again, without end.
const MAX_ENDS: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Shift(TerminalId, Range<usize>),
    Reduce(ProductionId),
    /// The parser has read this stretch to find out about marks.
    LookAhead(Range<usize>),
}

/// The steps that were made, and the error that ended them, if any.
pub type Run = (Vec<Step>, Option<Error>);

pub struct Interpreter {
    packed: Packed,
    names: Vec<Terminal>,
    lexer: Option<LexerTables>,
    reads_bytes: bool,
    max_depth: Option<usize>,
    max_height: Option<usize>,
}

impl Interpreter {
    /// `packed` is for the definition's grammar, or for the same with other entry points.
    pub fn new(definition: &Definition, packed: Packed, lexer: Option<&Lexer>) -> Self {
        let name = |(id, terminal): (TerminalId, &lalr_core::Terminal)| {
            let shown = match definition {
                _ if id == TerminalId::END => return Terminal::End,
                Definition::Macro(plan, _) => {
                    plan.tokens[id].as_ref().map(lalr_syntax::Token::shown)
                }
                Definition::Yacc(_) => None,
            };
            // Errors borrow nothing, so their names are static.
            match shown.unwrap_or_else(|| Key::Name(terminal.name.clone())) {
                Key::Literal(text) => Terminal::Literal(text.leak()),
                Key::Name(name) => Terminal::Named(name.leak()),
            }
        };
        let (max_depth, max_height) = match definition {
            Definition::Macro(plan, _) => (plan.options.max_depth, plan.options.max_height),
            Definition::Yacc(_) => (None, None),
        };
        let names: Vec<_> = definition.grammar().terminals.iter().map(name).collect();
        Self {
            lexer: lexer.map(|lexer| LexerTables::new(lexer, names.len() as Kind)),
            reads_bytes: lexer.is_some_and(|lexer| lexer.lexicon.options.bytes),
            packed,
            names,
            max_depth,
            max_height,
        }
    }

    /// `None` is a word that names no token.
    pub fn parse_tokens(
        &self,
        tokens: impl IntoIterator<Item = (Option<TerminalId>, Range<usize>)>,
    ) -> Run {
        let foreign = self.names.len() as Kind;
        let items =
            tokens.into_iter().map(|(token, span)| (token.map_or(foreign, |token| token.0), span));
        // There is no text for the states to steer the lexer through.
        let tables = Tables { contexts: None, ..self.tables() };
        // Tokens are not read twice, so their hints come from spans on the stack.
        let tables = Tables { spans: tables.wording.pairs.is_some(), ..tables };
        self.run(tables, Tokens::<(), Kinds, _, _, _, false>::new(items))
    }

    pub fn reads_bytes(&self) -> bool {
        self.reads_bytes
    }

    /// `None` without the built-in lexer, and for text that is not UTF-8 unless that reads bytes.
    pub fn parse_text(&self, text: &[u8]) -> Option<Run> {
        let lexer = self.lexer.as_ref()?.lexer();
        if self.reads_bytes {
            return Some(
                self.run(self.tables(), Text::<NoFastPath, _>::new(&lexer, text, &mut None)),
            );
        }
        let text = std::str::from_utf8(text).ok()?;
        Some(self.run(self.tables(), Text::<NoFastPath>::new(&lexer, text, &mut None)))
    }

    /// The token whose text is all of `word`, wherever it stands.
    pub fn token_of(&self, word: &str) -> Option<TerminalId> {
        let lexer = self.lexer.as_ref()?.lexer();
        let mut scanner = if self.reads_bytes {
            Scanner::new(&lexer, word.as_bytes())
        } else {
            Scanner::new(&lexer, word)
        };
        let token = scanner.any_token_at(0);
        token
            .filter(|(kind, span)| span.range() == (0..word.len()) && *kind < lexer.invalid)
            .map(|(kind, _)| TerminalId(kind))
    }

    fn tables(&self) -> Tables<'_> {
        let mut tables = self.packed.tables(&self.names);
        tables.max_depth = self.max_depth.unwrap_or(tables.max_depth);
        tables.heights = self.max_height.map(|limit| self.packed.heights(limit));
        tables
    }

    fn run<S: Source<lalr_runtime::internal::BoxError>>(&self, tables: Tables, source: S) -> Run {
        let mut recorder = Recorder {
            packed: &self.packed,
            tables: &tables,
            steps: Vec::new(),
            ends: 0,
            payload: PhantomData,
        };
        let error = drive(&tables, &mut recorder, source, self.packed.starts[0]).err();
        (recorder.steps, error)
    }
}

/// The token that a word of `--tokens` input names: as a rule or a sentence spells it, or by its
/// bare text or its alias.
pub fn vocabulary(definition: &Definition) -> std::collections::BTreeMap<String, TerminalId> {
    let grammar: &Grammar = definition.grammar();
    let own = || {
        grammar.terminals.iter().filter(|(id, _)| *id > TerminalId::ERROR && !grammar.is_mark(*id))
    };
    let mut words = Vec::new();
    for (id, terminal) in own() {
        if terminal.name.starts_with(['"', '\'']) {
            words.push((terminal.name[1..terminal.name.len() - 1].to_owned(), id));
        }
        if let Definition::Yacc(yacc) = definition
            && let Some(alias) = &yacc.tokens[yacc.token_of[id]].alias
        {
            words.extend([(alias.clone(), id), (format!("{alias:?}"), id)]);
        }
    }
    // Later entries win.
    words.extend(
        own().flat_map(|(id, terminal)| [(terminal.word.clone(), id), (terminal.name.clone(), id)]),
    );
    words.into_iter().collect()
}

/// Tokens that are their own kinds.
struct Kinds;

impl Classify<()> for Kinds {
    type Token = Kind;
    const FOREIGN: Kind = Kind::MAX;

    fn kind(token: &Kind) -> Kind {
        *token
    }
}

struct Recorder<'a, P> {
    packed: &'a Packed,
    tables: &'a Tables<'a>,
    steps: Vec<Step>,
    ends: usize,
    payload: PhantomData<P>,
}

impl<P: Default> Actions<()> for Recorder<'_, P> {
    type Payload = P;
    type ValueStacks = ();
    type Error = lalr_runtime::internal::BoxError;

    fn new_values() {}

    fn shift(&mut self, (): &mut (), token: &mut Lexeme<P>) {
        self.ends += usize::from(token.kind == TerminalId::END.0);
        let Span { start, end } = token.span;
        // A mark has no start.
        self.steps.push(Step::Shift(TerminalId(token.kind), start.min(end)..end));
    }

    fn looked_ahead(&mut self, stretch: Span) {
        self.steps.push(Step::LookAhead(stretch.range()));
    }

    fn reduce<const FUSED: bool>(
        &mut self,
        arm: usize,
        (): &mut (),
        stack: &mut WorkingStack,
        token: &mut Lexeme<P>,
    ) -> Result<(), Stop<Self::Error>> {
        if FUSED {
            self.shift(&mut (), token);
        }
        if self.ends > MAX_ENDS {
            return Err(Stop::User(
                "the grammar reads the end of the input again and again".into(),
                token.span,
            ));
        }
        self.steps.push(Step::Reduce(self.packed.arms[arm].production));
        stack.reduce(self.tables, arm)
    }
}
