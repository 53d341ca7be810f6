//! Random sentences of a grammar, and random text for its tokens.

use fastrand::Rng;
use lalr_core::shortest::Shortest;
use lalr_core::{Grammar, IdVec, ProductionId, Symbol, TerminalId};
use lalr_tables::lexer::{DfaState, Lexer};
use std::collections::VecDeque;

/// How many tokens a sentence may have beyond those of the shortest.
const MAX_EXTRA_TOKENS: u32 = 40;
/// After this many choices a derivation takes the shortest way out, and past the limit it fails.
const FREE_STEPS: usize = 2_000;
const MAX_STEPS: usize = 1_000_000;

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, shortest: Shortest::new(grammar) }
    }

    /// A sentence of the first entry point. Precedence may yet make the parser refuse it.
    pub fn random(&self, rng: &mut Rng) -> Option<Vec<TerminalId>> {
        let Self { grammar, shortest } = self;
        let mut sentence = Vec::new();
        let mut spare = rng.u32(..=MAX_EXTRA_TOKENS);
        let mut pending = vec![Symbol::Nonterminal(grammar.entries[0])];
        for step in 0..MAX_STEPS {
            match pending.pop() {
                None => return Some(sentence),
                Some(Symbol::Terminal(TerminalId::ERROR)) => return None,
                Some(Symbol::Terminal(TerminalId::END)) => {}
                Some(Symbol::Terminal(token)) if grammar.is_mark(token) => {}
                Some(Symbol::Terminal(token)) => sentence.push(token),
                Some(symbol @ Symbol::Nonterminal(rule)) => {
                    let extra = |&id: &ProductionId| {
                        shortest.rest[grammar.first_item[id]].saturating_sub(shortest.cost(symbol))
                    };
                    let affordable: Vec<_> = grammar.productions_of[rule]
                        .iter()
                        .filter(|id| extra(id) <= spare && step < FREE_STEPS)
                        .collect();
                    // The first choices lean to the longer side, or most sentences would be tiny.
                    let draws = if sentence.is_empty() && pending.len() < 2 { 2 } else { 1 };
                    let drawn = (0..draws)
                        .filter_map(|_| rng.choice(&affordable))
                        .max_by_key(|id| extra(id).min(1));
                    let production = drawn.map_or(shortest.production(rule), |&&id| id);
                    spare -= extra(&production);
                    pending.extend(grammar.productions[production].rhs.iter().rev());
                }
            }
        }
        None
    }
}

/// A token as it is written.
#[derive(PartialEq)]
pub enum Word {
    Text(String),
    /// The three tokens of `layout`.
    LineEnd,
    Indent,
    Dedent,
}

/// Lays words out. Between two on one line, `wants_space` gets the text so far and the next word.
pub fn join(words: &[Word], mut wants_space: impl FnMut(&str, &str) -> bool) -> String {
    let mut text = String::new();
    let mut depth = 0_usize;
    let mut begins_line = true;
    for word in words {
        match word {
            Word::Indent => depth += 1,
            Word::Dedent => depth = depth.saturating_sub(1),
            Word::LineEnd => {
                text.push('\n');
                begins_line = true;
            }
            Word::Text(word) => {
                let is_at_line_end = text.ends_with('\n') || word.starts_with(['\r', '\n']);
                if begins_line {
                    text += &"    ".repeat(depth);
                } else if !is_at_line_end && wants_space(&text, word) {
                    text.push(' ');
                }
                text += word;
                begins_line = false;
            }
        }
    }
    text
}

/// Spells tokens by walking the lexer's automaton.
pub struct Speller<'a> {
    lexer: &'a Lexer,
    predecessors: IdVec<DfaState, Vec<DfaState>>,
}

impl<'a> Speller<'a> {
    pub fn new(lexer: &'a Lexer) -> Self {
        let mut predecessors = IdVec::filled(Vec::new(), lexer.dfa.winners.len());
        for from in lexer.dfa.winners.ids() {
            lexer.dfa.successors(from).for_each(|(_, to)| predecessors[to].push(from));
        }
        Self { lexer, predecessors }
    }

    pub fn words(&self, sentence: &[TerminalId], rng: &mut Rng) -> Option<Vec<Word>> {
        let layout = self.lexer.lexicon.options.layout.as_ref();
        let newline = layout.map(|layout| layout.newline);
        let (indent, dedent) = layout.and_then(|layout| layout.blocks).unzip();
        let word = |&token: &TerminalId| match Some(token) {
            given if given == newline => Some(Word::LineEnd),
            given if given == indent => Some(Word::Indent),
            given if given == dedent => Some(Word::Dedent),
            _ => self.spell(token, rng).map(Word::Text),
        };
        sentence.iter().map(word).collect()
    }

    /// Text that the token's pattern wins on. It may be a keyword's too.
    fn spell(&self, terminal: TerminalId, rng: &mut Rng) -> Option<String> {
        let Lexer { dfa, lexicon, .. } = self.lexer;
        let (id, pattern) =
            lexicon.patterns.iter().find(|(_, own)| own.terminal() == Some(terminal))?;
        if pattern.literal {
            return Some(pattern.text.clone());
        }
        let wins = |state: &DfaState| dfa.winners[*state].cases().contains(&Some(id));
        let mut distances = IdVec::<DfaState, Option<usize>>::filled(None, dfa.winners.len());
        let mut queue: VecDeque<_> =
            dfa.winners.ids().filter(wins).map(|state| (state, 0)).collect();
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                queue.extend(self.predecessors[state].iter().map(|&before| (before, distance + 1)));
            }
        }
        let mut text = String::new();
        let starts = dfa.starts[self.lexer.entry_for(id)].values();
        let mut state = starts.copied().find(|&start| distances[start].is_some())?;
        let mut left = distances[state]? + rng.usize(..4);
        while left > 0 {
            left -= 1;
            let fits = |&(_, next): &(char, DfaState)| {
                distances[next].is_some_and(|distance| distance <= left)
            };
            let printable = (' '..='~').map(|c| (c, dfa.step(state, c))).filter(fits);
            let mut steps: Vec<_> = printable.collect();
            if steps.iter().any(|(c, _)| c.is_alphanumeric()) {
                steps.retain(|(c, _)| c.is_alphanumeric());
            }
            let line_feed = [('\n', dfa.step(state, '\n'))];
            let mut others = line_feed.into_iter().chain(dfa.successors(state));
            let unprintable = || others.find(fits).filter(|_| !wins(&state));
            let Some((c, next)) = rng.choice(steps).or_else(unprintable) else { break };
            // With `#![bytes]` it stands for a byte, which could not be printed alone.
            if lexicon.options.bytes && !c.is_ascii() {
                return None;
            }
            text.push(c);
            state = next;
        }
        Some(text)
    }
}
