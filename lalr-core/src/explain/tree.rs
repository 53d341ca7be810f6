//! A sentence with its parse tree.

use super::contexts::Contexts;
use super::search::{Event, Run};
use crate::{Choice, Grammar, ItemId, ProductionId, StateId, Symbol, TerminalId};
use std::ops::Range;

/// Longer examples would explain nothing.
const MAX_TOKENS: usize = 1_000;
const MAX_NODES: usize = 100_000;

/// One way to read a sentence, in which one of a conflict's choices is right.
#[derive(Clone, Debug)]
pub struct Reading {
    pub choice: Choice,
    /// The item by which the choice is made.
    pub item: ItemId,
    /// The parser's stack when it is made.
    pub stack: Vec<StateId>,
    pub tokens: Vec<TerminalId>,
    /// How many tokens come before the decision.
    pub point: usize,
    /// In the order of their reductions, so children come first.
    pub nodes: Vec<TreeNode>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TreeNode {
    pub production: ProductionId,
    pub tokens: Range<usize>,
    /// Whether it is the one that the choice reduces, or shifts a token of.
    pub decisive: bool,
    /// Whether it is that one, or above it.
    pub has_decisive: bool,
}

struct Builder<'c, 'a> {
    contexts: &'c Contexts<'a>,
    grammar: &'a Grammar,
    tokens: Vec<TerminalId>,
    nodes: Vec<TreeNode>,
    /// The first token of each symbol on the stack.
    starts: Vec<usize>,
    /// The place on the stack of the symbol that has the decisive node.
    decisive_at: Option<usize>,
}

impl Reading {
    pub(super) fn new(contexts: &Contexts, choice: Choice, run: &Run) -> Option<Self> {
        let (grammar, states) = (contexts.grammar, &contexts.machine.states);
        let (tokens, nodes, starts) = Default::default();
        let mut builder = Builder { contexts, grammar, tokens, nodes, starts, decisive_at: None };
        for &state in &run.stack[1..] {
            builder.read(states[state].accessing_symbol(grammar)?)?;
        }
        let (point, height) = (builder.tokens.len(), builder.starts.len());
        let mut events = run.events.clone();
        for item in contexts.completion(&run.final_stack) {
            let crate::Item { production, dot, .. } = grammar.items[item];
            events
                .extend(grammar.productions[production].rhs[dot..].iter().map(|&s| Event::Read(s)));
            events.push(Event::Reduce(production));
        }
        let mut item = None;
        for event in events {
            match event {
                Event::Read(symbol) => builder.read(symbol)?,
                Event::Reduce(production) => {
                    let base = builder.starts.len() - grammar.productions[production].rhs.len();
                    let decisive = item.is_none() && base <= height;
                    if decisive {
                        item =
                            Some(ItemId(grammar.first_item[production].0 + (height - base) as u32));
                    }
                    builder.reduce(production, decisive);
                }
            }
        }
        // The last is the added production of the entry point.
        builder.nodes.pop();
        Some(Self {
            choice,
            item: item?,
            stack: run.stack.clone(),
            tokens: builder.tokens,
            point,
            nodes: builder.nodes,
        })
    }
}

impl Builder<'_, '_> {
    /// Pushes a symbol with its shortest derivation.
    fn read(&mut self, symbol: Symbol) -> Option<()> {
        let mut pending = vec![Event::Read(symbol)];
        while let Some(event) = pending.pop() {
            match event {
                Event::Read(Symbol::Terminal(terminal)) => {
                    self.starts.push(self.tokens.len());
                    self.tokens.extend(Some(terminal).filter(|&t| t != TerminalId::END));
                }
                Event::Read(Symbol::Nonterminal(rule)) => {
                    let production = self.contexts.shortest.production(rule);
                    pending.push(Event::Reduce(production));
                    let symbols = self.grammar.productions[production].rhs.iter().rev();
                    pending.extend(symbols.map(|&symbol| Event::Read(symbol)));
                }
                Event::Reduce(production) => self.reduce(production, false),
            }
            if self.tokens.len() > MAX_TOKENS || self.nodes.len() > MAX_NODES {
                return None;
            }
        }
        Some(())
    }

    fn reduce(&mut self, production: ProductionId, decisive: bool) {
        let base = self.starts.len() - self.grammar.productions[production].rhs.len();
        let start = self.starts.get(base).copied().unwrap_or(self.tokens.len());
        let has_decisive = decisive
            || self.decisive_at.is_some_and(|place| base <= place && place < self.starts.len());
        self.decisive_at = if has_decisive { Some(base) } else { self.decisive_at };
        self.starts.truncate(base);
        self.starts.push(start);
        self.nodes.push(TreeNode {
            production,
            tokens: start..self.tokens.len(),
            decisive,
            has_decisive,
        });
    }
}
