//! A sentence with its parse tree.

use crate::contexts::Contexts;
use crate::search::{Event, Run};
use lalr_core::evidence::{Reading, TreeNode};
use lalr_core::limits::{MAX_EXAMPLE_NODES, MAX_EXAMPLE_TOKENS};
use lalr_core::{Budget, Choice, Grammar, ItemId, ProductionId, Symbol, TerminalId};

struct Builder<'c, 'a> {
    contexts: &'c Contexts<'a>,
    grammar: &'a Grammar,
    budget: &'c mut Budget,
    tokens: Vec<TerminalId>,
    nodes: Vec<TreeNode>,
    /// The first token of each symbol on the stack.
    starts: Vec<usize>,
    /// The height on the stack of the symbol that has the decisive node.
    decisive_at: Option<usize>,
}

/// The sentence and the tree of a run, unless they are too large to show.
pub(crate) fn reading(
    contexts: &Contexts,
    choice: Choice,
    run: &Run,
    budget: &mut Budget,
) -> Option<Reading> {
    let grammar = contexts.grammar;
    let states = &contexts.machine.states;
    let mut builder = Builder {
        contexts,
        grammar,
        budget,
        tokens: Vec::new(),
        nodes: Vec::new(),
        starts: Vec::new(),
        decisive_at: None,
    };
    for &state in &run.stack[1..] {
        builder.read(states[state].accessing_symbol(grammar)?)?;
    }
    let point = builder.tokens.len();
    let height = builder.starts.len();
    let mut events = run.events.clone();
    for item in contexts.completion(&run.final_stack) {
        let lalr_core::Item { production, dot, .. } = grammar.items[item];
        events.extend(grammar.productions[production].rhs[dot..].iter().map(|&s| Event::Read(s)));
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
                    item = Some(ItemId(grammar.first_item[production].0 + (height - base) as u32));
                }
                builder.reduce(production, decisive);
            }
        }
    }
    // The last is the added production of the entry point.
    builder.nodes.pop();
    Some(Reading {
        choice,
        item: item?,
        stack: run.stack.clone(),
        tokens: builder.tokens,
        point,
        nodes: builder.nodes,
    })
}

/// For each node of a reading: the tokens at which its symbols begin, and last where it ends.
pub(crate) fn edges(grammar: &Grammar, reading: &Reading) -> Vec<Vec<usize>> {
    let mut child_starts = Vec::new();
    let of_node = |node: &TreeNode| {
        let mut at = node.tokens.end;
        let mut edges = vec![at];
        for &symbol in grammar.productions[node.production].rhs.iter().rev() {
            at = match symbol {
                Symbol::Terminal(token) if token == TerminalId::END || grammar.is_mark(token) => at,
                Symbol::Terminal(_) => at - 1,
                Symbol::Nonterminal(_) => child_starts.pop().expect("children come first"),
            };
            edges.push(at);
        }
        edges.reverse();
        child_starts.push(node.tokens.start);
        edges
    };
    reading.nodes.iter().map(of_node).collect()
}

impl Builder<'_, '_> {
    /// Pushes a symbol with its shortest derivation.
    fn read(&mut self, symbol: Symbol) -> Option<()> {
        let mut pending = vec![Event::Read(symbol)];
        while let Some(event) = pending.pop() {
            self.budget.charge(1);
            match event {
                Event::Read(Symbol::Terminal(terminal)) => {
                    self.starts.push(self.tokens.len());
                    if terminal != TerminalId::END && !self.grammar.is_mark(terminal) {
                        self.tokens.push(terminal);
                    }
                }
                Event::Read(Symbol::Nonterminal(rule)) => {
                    let production = self.contexts.shortest.production(rule);
                    pending.push(Event::Reduce(production));
                    let symbols = self.grammar.productions[production].rhs.iter().rev();
                    pending.extend(symbols.map(|&symbol| Event::Read(symbol)));
                }
                Event::Reduce(production) => self.reduce(production, false),
            }
            if self.tokens.len() > MAX_EXAMPLE_TOKENS || self.nodes.len() > MAX_EXAMPLE_NODES {
                return None;
            }
        }
        Some(())
    }

    fn reduce(&mut self, production: ProductionId, decisive: bool) {
        let base = self.starts.len() - self.grammar.productions[production].rhs.len();
        let start = self.starts.get(base).copied().unwrap_or(self.tokens.len());
        let has_decisive = decisive
            || self.decisive_at.is_some_and(|height| (base..self.starts.len()).contains(&height));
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
