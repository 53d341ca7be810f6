//! Reads yacc and Bison files into plain grammars.

mod lexer;
mod parser;
mod symbols;

pub use parser::Spelling;
pub use symbols::{Token, TokenId};

use crate::Message;
use crate::file::File;
use lalr_core::diagnostic::{Diagnostic, Subject, counted};
use lalr_core::explain::{Effort, Notation};
use lalr_core::{
    AlternativeId, ConflictCounts, Grammar, Id, IdVec, Nonterminal, NonterminalId, Power,
};
use lalr_core::{Production, Rank, Rules, Settings, Symbol, Terminal, TerminalId, checks};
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
    expected: Option<(ConflictCounts, Range<usize>)>,
    split: bool,
}

/// There is no grammar if there is an error.
pub fn read(file: &File) -> (Option<Yacc>, Vec<Message>) {
    let tokens = match lexer::tokens(&file.text) {
        Ok(tokens) => tokens,
        Err(message) => return (None, vec![*message]),
    };
    let mut messages = Vec::new();
    let syntax = parser::parse(&tokens, &mut messages);
    let symbols = Symbols::new(&syntax, &mut messages);
    if syntax.rules.is_empty() && !messages.iter().any(Message::is_error) {
        let place = tokens.last().map_or(0..0, |token| token.place.clone());
        messages.push(
            Message::error(place, "the file has no rules").help("they follow a line with `%%`"),
        );
    }
    let usable = !messages.iter().any(Message::is_error);
    let useful = usable.then(|| useful_rules(&syntax, &symbols, &mut messages)).flatten();
    messages.sort_by_key(|message| message.place.start);
    let name = std::path::Path::new(&file.name).file_stem().unwrap_or_default().to_string_lossy();
    (useful.map(|useful| Yacc::new(name.into(), syntax, symbols, useful)), messages)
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
    let mut rules =
        Rules { levels: syntax.levels.iter().map(|level| level.0).collect(), ..Rules::default() };
    for name in symbols.rules.values().map(|rule| rule.spelling.to_string()) {
        rules.nonterminals.push(Nonterminal { written: !name.starts_with('$'), name });
    }
    for (number, rule) in syntax.rules.iter().enumerate() {
        let rank = match rule.prec.as_ref().map(|prec| symbols.meaning(prec)) {
            Some(Meaning::Token(token)) => Rank::Given(symbols.tokens[token].level),
            _ if syntax.no_default_prec => Rank::Given(None),
            _ => Rank::LastTerminal,
        };
        let (lhs, rhs) = (nonterminal(&rule.lhs), rule.rhs.iter().map(symbol).collect());
        rules.productions.push(Production {
            lhs,
            rhs,
            rank,
            prefer: None,
            origin: AlternativeId::new(number),
        });
    }
    let first = syntax
        .rules
        .iter()
        .map(|rule| nonterminal(&rule.lhs))
        .find(|&lhs| rules.nonterminals[lhs].written);
    for start in
        syntax.starts.iter().map(nonterminal).chain(first.filter(|_| syntax.starts.is_empty()))
    {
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
            let (place, name) = (mention(id).place.clone(), &mention(id).spelling);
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
    fn new(name: String, syntax: Syntax, symbols: Symbols, useful: Rules) -> Self {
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
        let alternatives = syntax.rules.into_iter().map(|rule| rule.place).collect();
        let (grammar, Syntax { expected, split, .. }) =
            (Grammar::new(rules), Syntax { rules: Vec::new(), ..syntax });
        Self {
            name,
            grammar,
            tokens: symbols.tokens,
            token_of,
            alternatives,
            rules: places,
            expected,
            split,
        }
    }

    pub fn settings(&self, effort: Effort) -> Settings {
        let (power, expected) =
            (Power { lookahead: 1, split: self.split }, self.expected.as_ref().map(|e| e.0));
        Settings { power, expected, notation: Notation::Yacc, effort }
    }

    /// Unused precedence is common in yacc files, and Bison keeps quiet about it too.
    pub fn locate(&self, found: Vec<Diagnostic>) -> Vec<Message> {
        let start = || self.rules[self.grammar.entries[0]].clone();
        let place = |subject| match subject {
            Subject::ExpectedConflicts => {
                self.expected.as_ref().map_or_else(start, |expected| expected.1.clone())
            }
            Subject::Rule(rule) => self.rules[rule].clone(),
            Subject::Alternative(alternative) => self.alternatives[alternative].clone(),
            Subject::Grammar | Subject::Level(_) => start(),
        };
        found
            .into_iter()
            .filter(|found| !matches!(found.place, Subject::Level(_)))
            .map(|found| found.locate(place))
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
