//! From token patterns to a lexer.
//!
//! Patterns are parsed by `regex-syntax`. The automaton is our own and reads classes of characters,
//! not bytes: in UTF-8 one Unicode identifier takes hundreds of states, which would be slow to
//! determinise in the unoptimised macro and too many to emit as code. Here it takes two.

mod alphabet;
mod dfa;
mod nfa;
mod tables;

pub use dfa::{Dfa, DfaState};
pub use tables::LexerTables;

use crate::diagnostic::Diagnostic;
use crate::{Id, IdVec, TerminalId};
use nfa::Expression;

crate::ids! { pub PatternId; }

#[derive(Clone, Debug)]
pub struct Pattern {
    /// How messages call it.
    pub name: String,
    /// `None` for text to skip.
    pub terminal: Option<TerminalId>,
    pub text: String,
    /// Whether `text` stands for itself, or is a regular expression.
    pub literal: bool,
    pub priority: i64,
}

#[derive(Clone, Debug)]
pub struct Lexer {
    pub patterns: IdVec<PatternId, Pattern>,
    pub dfa: Dfa,
    /// The literals that are not in the automaton, since a pattern matches them too.
    pub keywords: Vec<PatternId>,
    /// The patterns that win on the text of some keyword.
    pub keyword_hosts: Vec<PatternId>,
    pub ignore_case: bool,
}

type Report = Diagnostic<PatternId>;

impl Lexer {
    /// There is no lexer if there is an error. `ignore_case` applies to literals.
    pub fn new(
        patterns: IdVec<PatternId, Pattern>,
        ignore_case: bool,
    ) -> (Option<Self>, Vec<Report>) {
        let (mut expressions, mut errors) = (Vec::new(), Vec::new());
        for (id, pattern) in patterns.iter().filter(|(_, pattern)| !pattern.literal) {
            match Expression::parse(id, pattern) {
                Ok(expression) => expressions.push(expression),
                Err(error) => errors.push(error),
            }
        }
        match Self::build(patterns, expressions, ignore_case) {
            Ok(lexer) if errors.is_empty() => {
                let warnings = lexer.report_hidden();
                (Some(lexer), warnings)
            }
            Ok(_) => (None, errors),
            Err(more) => (None, errors.into_iter().chain(more).collect()),
        }
    }

    fn build(
        patterns: IdVec<PatternId, Pattern>,
        mut expressions: Vec<Expression>,
        ignore_case: bool,
    ) -> Result<Self, Vec<Report>> {
        let (without_literals, ties) = Dfa::new(&expressions, &patterns).map_err(|e| vec![e])?;
        let (mut keywords, mut hosts) = (Vec::new(), Vec::new());
        for (id, pattern) in patterns.iter().filter(|(_, pattern)| pattern.literal) {
            // A tie may be on a literal's text alone, which only the whole automaton can tell.
            match without_literals
                .winners_on(&pattern.text, ignore_case)
                .filter(|_| ties.is_empty())
            {
                Some(winners) => {
                    keywords.push(id);
                    hosts.extend(winners);
                }
                None => expressions.push(Expression::literal(id, &pattern.text, ignore_case)),
            }
        }
        let (dfa, ties) = Dfa::new(&expressions, &patterns).map_err(|e| vec![e])?;
        if !ties.is_empty() {
            return Err(ties.iter().map(|tie| report_tie(&patterns, tie)).collect());
        }
        let keyword_hosts = crate::sorted_set(hosts);
        Ok(Self { patterns, dfa: dfa.minimised(), keywords, keyword_hosts, ignore_case })
    }

    fn report_hidden(&self) -> Vec<Report> {
        let winners: bit_set::BitSet =
            self.dfa.winners.values().flatten().map(|id| id.index()).collect();
        let hidden =
            self.patterns.iter().filter(|(id, p)| !p.literal && !winners.contains(id.index()));
        let warn = |(id, pattern): (PatternId, &Pattern)| {
            let message =
                format!("{} can never match: other tokens win on all its text", pattern.name);
            Diagnostic::warning(id, message)
        };
        hidden.map(warn).collect()
    }
}

fn report_tie(patterns: &IdVec<PatternId, Pattern>, tie: &dfa::Tie) -> Report {
    let [first, second] = tie.patterns;
    let text = lalr_runtime::internal::Escaped(&tie.text);
    let message =
        format!("{} and {} both match `{text}`", patterns[first].name, patterns[second].name);
    let priority = patterns[first].priority.saturating_add(1);
    Diagnostic::error(second, message)
        .related(first, "the other pattern")
        .help(format!("put `#[priority({priority})]` on the one that should win"))
}
