//! A grammar's text, made into tables and run by each method that the macro would give it.

use lalr_core::Effort;
use lalr_core::{Analysis, Budget, Grammar, ProductionId, Symbol, TerminalId};
use lalr_runtime::internal::{
    Actions, Classify, Kind, Lexeme, NoFastPath, Scanner, Stop, WorkingStack,
};
use lalr_runtime::internal::{Source, Tables, Text, Tokens, drive, push_parser, recover};
use lalr_runtime::{PushParser, Terminal};
use lalr_syntax::Report;
use lalr_tables::lexer::LexerTables;
use lalr_tables::pack::Packed;
use std::marker::PhantomData;
use std::ops::Range;

const ANALYSIS_STEPS: usize = 30_000;

pub type Error = lalr_runtime::Error<Failed>;
pub type Spanned = (Kind, Range<usize>);

/// The error of an action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failed;

pub struct Product {
    pub grammar: Grammar,
    pub names: Vec<Terminal>,
    /// Dense, then sparse.
    layouts: [Packed; 2],
    lexer: LexerTables,
    insertable: Vec<(Kind, &'static str)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Plain,
    Recover,
    Repair,
    Push,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Setup {
    pub is_sparse: bool,
    pub max_depth: Option<usize>,
    pub max_height: Option<usize>,
    /// Its action fails.
    pub failing: Option<ProductionId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Shift(Spanned),
    Reduce(ProductionId),
}

#[derive(Debug, Default)]
pub struct Run {
    pub events: Vec<Event>,
    pub errors: Vec<Error>,
    /// Those of probes and of the lexer.
    pub steps: usize,
}

impl Product {
    /// Fails with the errors, and with none if it is for conflicts.
    pub fn new(text: &str) -> Result<Self, Vec<Report>> {
        let stop_at_errors = |mut reports: Vec<Report>| {
            reports.retain(Report::is_error);
            if reports.is_empty() { Ok(()) } else { Err(reports) }
        };
        let (plan, reports) = lalr_syntax::read(text.parse().unwrap());
        stop_at_errors(reports)?;
        let grammar = &plan.grammar;
        // Most random grammars are ambiguous, and the search for their lookahead would take long.
        let mut settings = plan.settings(Effort::NO_EXAMPLES);
        let analysis = Analysis::within(grammar, settings.power, &mut Budget::new(ANALYSIS_STEPS));
        if analysis.as_ref().is_ok_and(|analysis| !analysis.decisions.conflicts.is_empty()) {
            return Err(Vec::new());
        }
        let compiled = lalr_explain::compile_with(grammar, &mut settings, |_| analysis);
        stop_at_errors(plan.all_reports(Vec::new(), compiled.diagnostics))?;
        let analysis = compiled.analysis.unwrap();
        let (lexer, reports) = plan.lexer(grammar, Some(&analysis));
        stop_at_errors(reports)?;
        let lexer = lexer.unwrap();
        let name = |(id, terminal): (TerminalId, &lalr_core::Terminal)| match id {
            TerminalId::END => Terminal::End,
            _ => Terminal::Named(format!("{}#{}", terminal.name, id.0).leak()),
        };
        let pack = |cells| Packed::new(grammar, &analysis, Some(&lexer), cells, |_| Some(0));
        Ok(Self {
            names: grammar.terminals.iter().map(name).collect(),
            layouts: [usize::MAX, 0].map(pack),
            lexer: LexerTables::new(&lexer, grammar.terminals.len() as Kind),
            insertable: plan.insertable().map(|(id, _)| (id.0, "")).collect(),
            grammar: grammar.clone(),
        })
    }

    pub fn kind(&self, name: &Terminal) -> Kind {
        self.names.iter().position(|own| own == name).unwrap() as Kind
    }

    pub fn tables(&self, method: Method, setup: Setup) -> Tables<'_> {
        let packed = &self.layouts[usize::from(setup.is_sparse)];
        let mut tables = packed.tables(&self.names);
        tables.spans = true;
        tables.max_depth = setup.max_depth.unwrap_or(tables.max_depth);
        tables.heights = setup.max_height.map(|limit| packed.heights(limit));
        tables.insertable = (method == Method::Repair).then_some(&self.insertable);
        tables
    }

    fn recorder<'a, P>(&'a self, tables: &'a Tables<'a>, setup: Setup) -> Recorder<'a, P> {
        let packed = &self.layouts[usize::from(setup.is_sparse)];
        let (grammar, failing) = (&self.grammar, setup.failing);
        Recorder { grammar, packed, tables, failing, run: Run::default(), payload: PhantomData }
    }

    /// With the built-in lexer.
    pub fn parse_text(&self, method: Method, setup: Setup, text: &str) -> Run {
        let lexer = self.lexer.lexer();
        let mut scanner = None;
        let source = Text::<NoFastPath>::new(&lexer, text, &mut scanner);
        let run = self.pull(method, &self.tables(method, setup), setup, source);
        Run { steps: run.steps + scanner.as_ref().map_or(0, Scanner::steps), ..run }
    }

    /// The tokens that the built-in lexer finds. It must not be contextual.
    pub fn lex(&self, text: &str) -> Vec<Spanned> {
        let lexer = self.lexer.lexer();
        let mut scanner = Scanner::new(&lexer, text);
        let first = scanner.token(0, 0);
        let all = std::iter::successors(Some(first), |last| Some(scanner.token(last.1.end, 0)));
        let real = all.take_while(|token| token.0 != TerminalId::END.0);
        real.map(|(kind, span)| (kind, span.range())).collect()
    }

    /// With the user's own lexer.
    pub fn parse_tokens(&self, method: Method, setup: Setup, tokens: &[Spanned]) -> Run {
        let tables = self.tables(method, setup);
        if method != Method::Push {
            let source = Tokens::<(), Recorder<()>, _, _, _, false>::new(tokens.iter().cloned());
            return self.pull(method, &tables, setup, source);
        }
        let mut recorder = self.recorder(&tables, setup);
        let start = recorder.packed.starts[0];
        let mut parser: PushParser<_> = push_parser(&tables, &mut recorder, start, |_| ());
        let pushed = tokens.iter().try_for_each(|token| parser.push(token.clone()));
        let errors = pushed.and_then(|()| parser.finish()).err().into_iter().collect();
        Run { errors, ..recorder.run }
    }

    /// Pushes each token, whether or not the one before was rejected. Returns what was expected
    /// before each and before the end, and whether it was taken.
    pub fn push_all(&self, tables: &Tables, tokens: &[Kind]) -> Vec<(Vec<Kind>, bool)> {
        let mut recorder = self.recorder(tables, Setup::default());
        let start = recorder.packed.starts[0];
        let mut parser: PushParser<_> = push_parser(tables, &mut recorder, start, |_| ());
        let kinds = |names: Vec<Terminal>| names.iter().map(|name| self.kind(name)).collect();
        let mut log = Vec::new();
        for &token in tokens {
            log.push((kinds(parser.expected()), parser.push(token).is_ok()));
        }
        log.push((kinds(parser.expected()), parser.finish().is_ok()));
        log
    }

    fn pull<S: Source<Failed>>(
        &self,
        method: Method,
        tables: &Tables,
        setup: Setup,
        source: S,
    ) -> Run {
        let mut recorder = self.recorder(tables, setup);
        let start = recorder.packed.starts[0];
        let (value, errors) = if method == Method::Plain {
            match drive(tables, &mut recorder, source, start) {
                Ok(value) => (Some(value), Vec::new()),
                Err(error) => (None, vec![error]),
            }
        } else {
            let recovered = recover(tables, &mut recorder, source, start);
            (recovered.value, recovered.errors)
        };
        match value {
            Some(value) => assert_eq!(value, [Symbol::Nonterminal(self.grammar.entries[0])]),
            None => assert!(!errors.is_empty()),
        }
        Run { errors, ..recorder.run }
    }
}

/// Its values are the symbols themselves. Each reduction must find its own on top, so the events of
/// a parse that ends well are one tree, with each action in it once.
struct Recorder<'a, P> {
    grammar: &'a Grammar,
    packed: &'a Packed,
    tables: &'a Tables<'a>,
    failing: Option<ProductionId>,
    run: Run,
    payload: PhantomData<P>,
}

impl<P> Classify<()> for Recorder<'_, P> {
    type Token = Kind;
    const FOREIGN: Kind = Kind::MAX;

    fn kind(token: &Kind) -> Kind {
        *token
    }
}

impl<P: Default> Actions<()> for Recorder<'_, P> {
    type Payload = P;
    type ValueStacks = Vec<Symbol>;
    type Error = Failed;

    fn new_values() -> Vec<Symbol> {
        Vec::new()
    }

    fn shift(&mut self, values: &mut Vec<Symbol>, token: &mut Lexeme<P>) {
        values.push(Symbol::Terminal(TerminalId(token.kind)));
        let is_invented = token.span.start > token.span.end;
        let span = if is_invented { 0..0 } else { token.span.range() };
        self.run.events.push(Event::Shift((token.kind, span)));
    }

    fn reduce<const FUSED: bool>(
        &mut self,
        arm: usize,
        values: &mut Vec<Symbol>,
        stack: &mut WorkingStack,
        token: &mut Lexeme<P>,
    ) -> Result<(), Stop<Failed>> {
        if FUSED {
            self.shift(values, token);
        }
        let id = self.packed.arms[arm].production;
        let production = &self.grammar.productions[id];
        if self.failing == Some(id) {
            return Err(Stop::User(Failed, stack.span(self.tables, arm, 0, production.rhs.len())));
        }
        assert!(values.ends_with(&production.rhs));
        values.truncate(values.len() - production.rhs.len());
        values.push(Symbol::Nonterminal(production.lhs));
        self.run.events.push(Event::Reduce(id));
        stack.reduce(self.tables, arm)
    }

    fn discard(values: &mut Vec<Symbol>, _: usize) {
        values.pop().unwrap();
    }

    fn probed(&mut self, steps: usize) {
        self.run.steps += steps;
    }
}
