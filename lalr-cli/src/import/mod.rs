//! `lalr import`: a yacc grammar as Rust source.

mod names;
mod portable;

use crate::yacc::{Spelling, Token, TokenId, Yacc};
use crate::{Failure, Message};
use lalr_core::diagnostic::Subject;
use lalr_core::{
    Analysis, ConflictCounts, Grammar, IdVec, LevelId, NonterminalId, Production, Rank, Settings,
    Symbol, TerminalId,
};
use lalr_explain::compile_with;
use names::Names;
use std::collections::BTreeMap;

const WIDTH: usize = 100;

/// The source, and warnings of what could not be carried over.
pub fn import(
    yacc: &Yacc,
    analysis: &Analysis,
    settings: &Settings,
) -> Result<(String, Vec<Message>), Failure> {
    let mut warnings = Vec::new();
    let grammar = Grammar::new(portable::portable(yacc, analysis, &mut warnings));
    // What the macro will find in it decides the counts to accept and the warnings to allow.
    let mut settings = *settings;
    let compiled = compile_with(&grammar, &mut settings, |settings| {
        Analysis::new(&grammar, settings.power)
            .inspect(|analysis| settings.expected = Some(analysis.decisions.counts()))
    });
    if let Some(error) = compiled.diagnostics.iter().find(|found| found.is_error()) {
        return Err(Failure::Unusable(format!(
            "the grammar cannot be carried over: {}",
            error.message
        )));
    }
    let unused = compiled.diagnostics.iter().map(|warning| warning.place).collect();
    Ok((Writer::new(yacc, &grammar, unused).source(&settings), warnings))
}

struct Writer<'a> {
    yacc: &'a Yacc,
    grammar: &'a Grammar,
    unused: Vec<Subject>,
    terminals: IdVec<TerminalId, String>,
    nonterminals: IdVec<NonterminalId, String>,
    /// The members of each level. `#[prec]` names the first.
    levels: BTreeMap<LevelId, Vec<String>>,
    lines: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(yacc: &'a Yacc, grammar: &'a Grammar, unused: Vec<Subject>) -> Self {
        let mut names = Names::default();
        let entries: BTreeMap<_, _> = grammar
            .entries
            .iter()
            .map(|&id| (id, names.entry(&grammar.nonterminals[id].name)))
            .collect();
        let terminals: IdVec<TerminalId, _> = grammar
            .terminals
            .ids()
            .map(|id| match id {
                TerminalId::END => String::new(),
                TerminalId::ERROR => "error".into(),
                _ => names.symbol(&yacc.tokens[token_of(yacc, id)]),
            })
            .collect();
        let nonterminals = grammar
            .nonterminals
            .iter()
            .map(|(id, rule)| {
                entries
                    .get(&id)
                    .cloned()
                    .unwrap_or_else(|| names.fresh(&rule.name.replace("$@", "action_")))
            })
            .collect();
        let mut levels = BTreeMap::<LevelId, Vec<String>>::new();
        for level in lalr_core::sorted_set(grammar.productions.values().filter_map(given_level)) {
            let is_free = |(id, token): &(TokenId, &Token)| {
                token.level == Some(level) && !yacc.token_of.values().skip(1).any(|used| used == id)
            };
            let has_used_member =
                grammar.terminals.values().skip(1).any(|terminal| terminal.level == Some(level));
            let free = yacc.tokens.iter().find(is_free).filter(|_| !has_used_member);
            levels.entry(level).or_default().extend(free.map(|(_, token)| names.symbol(token)));
        }
        for (id, terminal) in grammar.terminals.iter().skip(1) {
            if let Some(level) = terminal.level {
                levels.entry(level).or_default().push(terminals[id].clone());
            }
        }
        Self { yacc, grammar, unused, terminals, nonterminals, levels, lines: Vec::new() }
    }

    fn source(mut self, settings: &Settings) -> String {
        let mut names = Names::default();
        let used: Vec<_> =
            self.grammar.terminals.ids().skip(2).map(|id| token_of(self.yacc, id)).collect();
        // A name that only ever gives a precedence is no token that a lexer could yield.
        let is_token = |(id, token): &(TokenId, &Token)| {
            used.contains(id) || *id > TokenId::ERROR && token.level.is_none()
        };
        let variants: BTreeMap<_, _> = self
            .yacc
            .tokens
            .iter()
            .filter(is_token)
            .map(|(id, token)| (id, names.variant(token)))
            .collect();
        self.line(0, format!("// The grammar of {:?}, without its actions.\n", self.yacc.name));
        self.line(0, "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum Token {");
        variants.values().for_each(|variant| self.line(1, format!("{variant},")));
        self.line(0, "}\n\npub struct Parser;\n\nlalr::grammar! {");
        self.options(settings);
        self.line(1, "impl Parser;\n");
        self.line(1, "tokens Token {");
        for (terminal, id) in self.grammar.terminals.ids().skip(2).zip(&used) {
            if let Token { spelling: Spelling::Name(_), alias: Some(alias), .. } =
                &self.yacc.tokens[*id]
            {
                self.line(2, format!("#[label({alias:?})]"));
            }
            self.line(2, format!("{} = Token::{},", self.terminals[terminal], variants[id]));
        }
        self.line(1, "}");
        self.precedence();
        self.rules();
        self.line(0, "}\n");
        self.lines.join("\n")
    }

    fn line(&mut self, depth: usize, text: impl std::fmt::Display) {
        self.lines.push(format!("{:1$}{text}", "", 4 * depth));
    }

    /// `words` and then `end`, on as many lines as they need.
    fn filled(&mut self, depth: usize, words: &[String], end: char) {
        self.line(depth, &words[0]);
        for word in &words[1..] {
            match self.lines.last_mut().filter(|line| line.len() + word.len() + 2 <= WIDTH) {
                Some(line) => *line += &format!(" {word}"),
                None => self.line(depth + 1, word),
            }
        }
        self.lines.last_mut().into_iter().for_each(|line| line.push(end));
    }

    fn allow_if_unused(&mut self, depth: usize, subject: Subject) {
        if self.unused.contains(&subject) {
            self.line(depth, "#[allow(unused)]");
        }
    }

    fn options(&mut self, Settings { power, expected, .. }: &Settings) {
        if power.lookahead > 1 {
            self.line(1, format!("#![lookahead({})]", power.lookahead));
        }
        if power.split {
            self.line(1, "#![split]");
        }
        if let Some(ConflictCounts { shift_reduce, reduce_reduce }) =
            expected.filter(|&counts| counts != ConflictCounts::default())
        {
            self.line(
                1,
                format!(
                    "#![conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
                ),
            );
        }
    }

    fn precedence(&mut self) {
        if !self.levels.is_empty() {
            self.line(0, "");
        }
        for (level, mut words) in self.levels.clone() {
            self.allow_if_unused(1, Subject::Level(level));
            words.insert(0, self.grammar.levels[level].keyword().into());
            self.filled(1, &words, ';');
        }
    }

    fn rules(&mut self) {
        let grammar = self.grammar;
        let productions: Vec<_> =
            grammar.productions.values().take(grammar.own_productions()).collect();
        for rule in productions.chunk_by(|a, b| a.lhs == b.lhs) {
            let visibility = if grammar.entries.contains(&rule[0].lhs) { "pub " } else { "" };
            self.line(0, "");
            self.line(1, format!("{visibility}rule {} {{", self.nonterminals[rule[0].lhs]));
            for production in rule {
                self.allow_if_unused(2, Subject::Alternative(production.origin));
                let mut words = Vec::new();
                if let Some(level) = given_level(production) {
                    words.push(format!("#[prec({})]", self.levels[&level][0]));
                }
                words.extend(production.rhs.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(id) => self.terminals[id].clone(),
                    Symbol::Nonterminal(id) => self.nonterminals[id].clone(),
                }));
                if production.rhs.is_empty() {
                    words.push("=> ()".into());
                }
                self.filled(2, &words, ',');
            }
            self.line(1, "}");
        }
    }
}

/// The terminal that the yacc grammar does not have stands in for the end of the input.
fn token_of(yacc: &Yacc, terminal: TerminalId) -> TokenId {
    let is_stand_in = terminal.0 as usize >= yacc.token_of.len();
    if is_stand_in { TokenId::END } else { yacc.token_of[terminal] }
}

fn given_level(production: &Production) -> Option<LevelId> {
    match production.rank {
        Rank::Given(level) => level,
        Rank::LastTerminal => None,
    }
}
