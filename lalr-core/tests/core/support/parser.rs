//! Packed tables on the real drivers, with actions that list the reductions.

use lalr_core::{Analysis, Grammar, ProductionId, TerminalId};
use lalr_runtime::internal::*;
use lalr_runtime::{Error, Recovered, Terminal};
use lalr_tables::pack::Packed;

pub struct Parser {
    packed: Packed,
    names: Vec<Terminal>,
    insertable: Vec<(Kind, &'static str)>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Trace {
    pub reductions: Vec<ProductionId>,
    pub shifted: Vec<TerminalId>,
}

struct Tracer<'a>(&'a Parser, Tables<'a>);

impl Parser {
    pub fn new(grammar: &Grammar, analysis: &Analysis, dense: bool) -> Self {
        let packed =
            Packed::new(grammar, analysis, None, if dense { usize::MAX } else { 0 }, |_| None);
        let name = |(id, token): (TerminalId, &lalr_core::Terminal)| match id {
            TerminalId::END => Terminal::End,
            _ => Terminal::Literal(token.word.clone().leak()),
        };
        let insertable = super::alphabet(grammar).iter().map(|token| (token.0, "")).collect();
        Self { packed, names: grammar.terminals.iter().map(name).collect(), insertable }
    }

    pub fn ids(&self, names: &[Terminal]) -> std::collections::BTreeSet<TerminalId> {
        names
            .iter()
            .map(|name| TerminalId(self.names.iter().position(|own| own == name).unwrap() as u32))
            .collect()
    }

    fn source(input: &[TerminalId]) -> impl Source<(), Payload = Option<TerminalId>> {
        Tokens::<(), Tracer<'static>, _, (), _, true>::new(input.iter().copied())
    }

    pub fn parse(&self, input: &[TerminalId]) -> Result<Trace, Error<()>> {
        let tables = self.packed.tables(&self.names);
        drive(&tables, &mut Tracer(self, tables), Self::source(input), self.packed.starts[0])
    }

    pub fn recover(&self, input: &[TerminalId], repair: bool) -> Recovered<Trace, ()> {
        let tables = Tables {
            insertable: repair.then_some(&self.insertable),
            spans: true,
            ..self.packed.tables(&self.names)
        };
        recover(&tables, &mut Tracer(self, tables), Self::source(input), self.packed.starts[0])
    }

    /// Pushes every token, rejected or not. Returns the errors, the last from `finish`.
    pub fn push(&self, input: &[TerminalId]) -> Recovered<Trace, ()> {
        let tables = self.packed.tables(&self.names);
        let mut tracer = Tracer(self, tables);
        let mut parser = push_parser::<(), _, _, true>(
            &tables,
            &mut tracer,
            self.packed.starts[0],
            std::mem::take,
        );
        let mut errors = Vec::new();
        for &token in input {
            let expected = parser.expected();
            let error = parser.push(token).err();
            assert_eq!(error.is_none(), self.ids(&expected).contains(&token));
            errors.extend(error);
        }
        Recovered { value: parser.finish().map_err(|error| errors.push(error)).ok(), errors }
    }
}

impl Classify<()> for Tracer<'_> {
    type Token = TerminalId;
    const FOREIGN: Kind = Kind::MAX;

    fn kind(token: &TerminalId) -> Kind {
        token.0
    }
}

impl Actions<()> for Tracer<'_> {
    type Payload = Option<TerminalId>;
    type ValueStacks = Trace;
    type Error = ();

    fn new_values() -> Trace {
        Trace::default()
    }

    fn shift(&mut self, trace: &mut Trace, token: &mut Lexeme<Self::Payload>) {
        trace.shifted.push(TerminalId(token.kind));
    }

    fn reduce<const FUSED: bool>(
        &mut self,
        arm: usize,
        trace: &mut Trace,
        stack: &mut WorkingStack,
        token: &mut Lexeme<Self::Payload>,
    ) -> Result<(), Stop<()>> {
        if FUSED {
            self.shift(trace, token);
        }
        trace.reductions.push(self.0.packed.arms[arm].production);
        stack.reduce(&self.1, arm)
    }
}
