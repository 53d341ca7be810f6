//! Reads yacc and Bison files into plain grammars.

mod code;
mod cursor;
mod edits;
mod expect;
mod foreign;
mod lexer;
mod parser;
mod symbols;

pub use foreign::foreign_notation;
pub use parser::Spelling;
pub use symbols::{Token, TokenId};

use crate::Message;
use crate::file::File;
use edits::Anchors;
use expect::Expected;
use lalr_core::diagnostic::{Diagnostic, Subject, counted};
use lalr_core::{
    AlternativeId, ConflictCounts, Grammar, Id, IdVec, Nonterminal, NonterminalId, Power,
};
use lalr_core::{Effort, Notation};
use lalr_core::{Production, Rank, Rules, Settings, Source, Symbol, Terminal, TerminalId, checks};
use lexer::Dialect;
use parser::Syntax;
use std::ops::Range;
use symbols::{Meaning, RuleId, Symbols};

pub struct Yacc {
    pub name: String,
    /// Without useless rules, and without the tokens that no rule has.
    pub grammar: Grammar,
    pub tokens: IdVec<TokenId, Token>,
    pub token_of: IdVec<TerminalId, TokenId>,
    pub alternatives: IdVec<AlternativeId, Range<usize>>,
    rules: IdVec<NonterminalId, Range<usize>>,
    expected: Expected,
    expected_by_rule: IdVec<AlternativeId, Expected>,
    dialect: Dialect,
    split: bool,
    anchors: Anchors,
}

/// There is no grammar if there is an error.
pub fn read(file: &File) -> (Option<Yacc>, Vec<Message>) {
    let (yacc, messages) = read_as(file, Dialect::of(&file.text));
    if yacc.is_none()
        && let Some(error) = foreign_notation(file)
    {
        return (None, vec![error]);
    }
    (yacc, messages)
}

fn read_as(file: &File, dialect: Dialect) -> (Option<Yacc>, Vec<Message>) {
    let tokens = match lexer::tokens(&file.text, dialect) {
        Ok(tokens) => tokens,
        Err(message) => return (None, vec![*message]),
    };
    let mut messages = Vec::new();
    let syntax = parser::parse(&file.text, dialect, &tokens, &mut messages);
    let symbols = Symbols::new(&syntax, &mut messages);
    if syntax.rules.is_empty() && !messages.iter().any(Message::is_error) {
        let place = tokens.last().map_or(0..0, |token| token.place.clone());
        messages.push(
            Message::error(place, "the file has no rules").help("they follow a line with `%%`"),
        );
    }
    let has_errors = messages.iter().any(Message::is_error);
    let useful = if has_errors { None } else { useful_rules(&syntax, &symbols, &mut messages) };
    messages.sort_by_key(|message| message.place.start);
    let name = std::path::Path::new(&file.name).file_stem().unwrap_or_default().to_string_lossy();
    (useful.map(|useful| Yacc::new(name.into(), dialect, syntax, symbols, useful)), messages)
}

/// The file's rules with every symbol that it has, numbered as in [`Symbols`].
fn all_rules(syntax: &Syntax, symbols: &Symbols) -> Rules {
    let symbol = |mention| match symbols.meaning(mention) {
        Meaning::Token(token) => Symbol::Terminal(TerminalId(token.0)),
        Meaning::Rule(rule) => Symbol::Nonterminal(NonterminalId(rule.0)),
    };
    let nonterminal = |mention| match symbol(mention) {
        Symbol::Nonterminal(nonterminal) => nonterminal,
        Symbol::Terminal(_) => unreachable!("that was an error"),
    };
    let mut rules = Rules {
        levels: syntax.levels.iter().map(|level| level.associativity).collect(),
        ..Rules::default()
    };
    for name in symbols.rules.values().map(|rule| rule.spelling.to_string()) {
        rules.nonterminals.push(Nonterminal { written: !name.starts_with('$'), name });
    }
    for (number, rule) in syntax.rules.iter().enumerate() {
        let rank = match rule.prec.as_ref().map(|prec| symbols.meaning(prec)) {
            Some(Meaning::Token(token)) => Rank::Given(symbols.tokens[token].level),
            _ if syntax.no_default_prec => Rank::Given(None),
            _ => Rank::LastTerminal,
        };
        rules.productions.push(Production {
            lhs: nonterminal(&rule.lhs),
            rhs: rule.rhs.iter().map(symbol).collect(),
            rank,
            prefer: None,
            origin: AlternativeId::new(number),
        });
    }
    let mut starts: Vec<_> = syntax.starts.iter().map(nonterminal).collect();
    if starts.is_empty() {
        let mut defined = syntax.rules.iter().map(|rule| nonterminal(&rule.lhs));
        starts.extend(defined.find(|&lhs| rules.nonterminals[lhs].written));
    }
    for start in starts {
        if !rules.entries.contains(&start) {
            rules.entries.push(start);
        }
    }
    rules
}

/// Drops, as Bison does, the productions that derive no sentence and then those out of reach.
fn useful_rules(syntax: &Syntax, symbols: &Symbols, messages: &mut Vec<Message>) -> Option<Rules> {
    let mut rules = all_rules(syntax, symbols);
    let mention = |id: NonterminalId| &symbols.rules[RuleId(id.0)];
    let mut useless = IdVec::filled(false, rules.nonterminals.len());
    for (find, reason) in [
        (checks::unproductive as fn(&Rules) -> _, "it derives no sentence"),
        (checks::unreachable, "nothing leads to it"),
    ] {
        for id in find(&rules) {
            let place = mention(id).place.clone();
            let name = &mention(id).spelling;
            if rules.entries.contains(&id) {
                messages.push(Message::error(
                    place,
                    format!("the start symbol {name} derives no sentence"),
                ));
                return None;
            } else if !std::mem::replace(&mut useless[id], true) && rules.nonterminals[id].written {
                messages.push(Message::warning(
                    place,
                    format!("rule {name} is useless, and is dropped with its uses: {reason}"),
                ));
            }
        }
        let is_useless =
            |&symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(id) if useless[id]);
        rules.productions = rules
            .productions
            .values()
            .filter(|p| !useless[p.lhs] && !p.rhs.iter().any(is_useless))
            .cloned()
            .collect();
    }
    Some(rules)
}

impl Yacc {
    /// Numbers the symbols that `useful` has afresh.
    fn new(
        name: String,
        dialect: Dialect,
        syntax: Syntax,
        symbols: Symbols,
        useful: Rules,
    ) -> Self {
        let mut rules = Rules { levels: useful.levels, ..Rules::default() };
        let mut terminals = IdVec::<TerminalId, _>::filled(None, symbols.tokens.len());
        let mut nonterminals = IdVec::<NonterminalId, _>::filled(None, useful.nonterminals.len());
        let mut places = IdVec::default();
        for Production { lhs, rhs, .. } in useful.productions.values() {
            nonterminals[*lhs].get_or_insert_with(|| {
                places.push(symbols.rules[RuleId(lhs.0)].place.clone());
                rules.nonterminals.push(useful.nonterminals[*lhs].clone())
            });
            for &symbol in rhs {
                if let Symbol::Terminal(terminal) = symbol {
                    terminals[terminal] = Some(terminal);
                }
            }
        }
        let mut token_of: IdVec<TerminalId, _> =
            [TokenId::END, TokenId::ERROR].into_iter().collect();
        for (id, token) in symbols.tokens.iter() {
            if id <= TokenId::ERROR {
                rules.terminals[TerminalId(id.0)].level = token.level;
            } else if let Some(terminal) = &mut terminals[TerminalId(id.0)] {
                let name = token.spelling.to_string();
                *terminal = rules.terminals.push(Terminal {
                    word: name.replace(' ', "\\x20"),
                    name,
                    level: token.level,
                });
                token_of.push(id);
            }
        }
        let renumber = |id: NonterminalId| nonterminals[id].expect("a useful rule has productions");
        for production in useful.productions.values() {
            let rhs = production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Terminal(id) => Symbol::Terminal(terminals[id].expect("it is used here")),
                Symbol::Nonterminal(id) => Symbol::Nonterminal(renumber(id)),
            });
            rules.productions.push(Production {
                lhs: renumber(production.lhs),
                rhs: rhs.collect(),
                ..*production
            });
        }
        rules.entries = useful.entries.into_iter().map(renumber).collect();
        let spelt =
            |level: &parser::Level| level.members.iter().map(|m| m.spelling.to_string()).collect();
        rules.source =
            Source { levels: syntax.levels.iter().map(spelt).collect(), ..Source::default() }
                .into();
        Self {
            name,
            anchors: Anchors::new(&syntax),
            grammar: Grammar::new(rules),
            tokens: symbols.tokens,
            token_of,
            alternatives: syntax.rules.iter().map(|rule| rule.place.clone()).collect(),
            rules: places,
            expected: syntax.expected,
            expected_by_rule: syntax.rules.into_iter().map(|rule| rule.expected).collect(),
            dialect,
            split: syntax.split,
        }
    }

    /// What is expected of conflicts is left open: see [`Self::accepted_conflicts`].
    pub fn settings(&self, effort: Effort) -> Settings {
        let power = Power { lookahead: 1, split: self.split };
        Settings { power, expected: None, notation: Notation::Yacc, effort, is_contextual: false }
    }

    /// Unused precedence is common in yacc files, and Bison keeps quiet about it too.
    pub fn locate(&self, found: Vec<Diagnostic>) -> Vec<Message> {
        let start = || self.rules[self.grammar.entries[0]].clone();
        let place = |subject| match subject {
            Subject::ExpectedConflicts => {
                let in_a_rule = || self.expected_by_rule.values().find_map(Expected::place);
                self.expected.place().or_else(in_a_rule).unwrap_or_else(start)
            }
            Subject::Rule(rule) => self.rules[rule].clone(),
            Subject::Alternative(alternative) => self.alternatives[alternative].clone(),
            Subject::Grammar
            | Subject::AlternativeOf(_)
            | Subject::Token(_)
            | Subject::Level(_) => start(),
        };
        found
            .into_iter()
            .filter(|found| !matches!(found.place, Subject::Level(_)))
            .map(|found| found.locate(place).spell(|change| self.edits(change)))
            .collect()
    }
}

pub fn settled_warning(counts: ConflictCounts) -> Diagnostic {
    let message = format!(
        "the grammar has {} shift/reduce and {}, which it does not expect",
        counts.shift_reduce,
        counted(counts.reduce_reduce, "reduce/reduce conflict")
    );
    Diagnostic::warning(Subject::ExpectedConflicts, message)
        .note("conflicts are settled as yacc does; `lalr check` explains them")
}
