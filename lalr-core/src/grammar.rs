//! The plain grammar: terminals, nonterminals and productions, with no trace of Rust.

use crate::Source;
use crate::{AlternativeId, Id, IdVec, ItemId, LevelId, NonterminalId, ProductionId, TerminalId};
use rustc_hash::FxHashMap;
use std::ops::{Deref, Range};
use std::sync::Arc;

impl TerminalId {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// The pseudo-token at which recovery resumes.
    pub const ERROR: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

#[derive(Clone, Debug)]
pub struct Terminal {
    /// As a rule spells it: `"if"` or `NUM`.
    pub name: String,
    /// As a sentence spells it: `if` or `NUM`.
    pub word: String,
    pub level: Option<LevelId>,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// In the user's notation, also when the front end made it up: `expr` or `expr+`.
    pub name: String,
    /// Whether the user wrote it as a rule, and so could put attributes on it.
    pub written: bool,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    pub rank: Rank,
    pub prefer: Option<Preference>,
    pub origin: AlternativeId,
}

/// Where a production's precedence comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    LastTerminal,
    /// yacc allows `%prec` to name a token that has no level.
    Given(Option<LevelId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Preference {
    Shift,
    Reduce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// A level alone: two operators of it stay in conflict.
    Unspecified,
}

impl Associativity {
    /// The word that opens a precedence line.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Unspecified => "precedence",
        }
    }
}

/// A grammar as a front end puts it together.
#[derive(Clone, Debug)]
pub struct Rules {
    pub terminals: IdVec<TerminalId, Terminal>,
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub productions: IdVec<ProductionId, Production>,
    pub levels: IdVec<LevelId, Associativity>,
    pub entries: Vec<NonterminalId>,
    /// The symbols of the alternatives that were written out into other productions than they read.
    pub spellings: FxHashMap<AlternativeId, String>,
    /// The terminals that `#[try]` makes, in order of preference.
    pub marks: Vec<TerminalId>,
    /// The productions that take a soft keyword for a name.
    pub soft: Vec<ProductionId>,
    /// Shared, since every trial of advice copies the rules.
    pub source: Arc<Source>,
    /// At most one begins at each place.
    pub labels: Vec<Label>,
    /// Whether errors are to get hints.
    pub has_hints: bool,
}

/// Some symbols of a production that are a rule with a `#[label]`: all of them, or an inlined part.
#[derive(Clone, Debug)]
pub struct Label {
    pub production: ProductionId,
    pub symbols: Range<usize>,
    pub text: String,
}

impl Default for Rules {
    fn default() -> Self {
        let builtin = |name: &str| Terminal { name: name.into(), word: name.into(), level: None };
        Self {
            terminals: [builtin("$end"), builtin("error")].into_iter().collect(),
            nonterminals: IdVec::default(),
            productions: IdVec::default(),
            levels: IdVec::default(),
            entries: Vec::new(),
            spellings: FxHashMap::default(),
            marks: Vec::new(),
            soft: Vec::new(),
            labels: Vec::new(),
            has_hints: false,
            source: Arc::default(),
        }
    }
}

impl Rules {
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// Whether some production has `error` in it.
    pub fn recovers(&self) -> bool {
        self.productions.values().any(|p| p.rhs.contains(&Symbol::Terminal(TerminalId::ERROR)))
    }

    pub fn is_mark(&self, terminal: TerminalId) -> bool {
        self.marks.contains(&terminal)
    }

    /// The rules with none of these marks in any production.
    pub fn without_marks(&self, marks: &[TerminalId]) -> Self {
        let mut rules = self.clone();
        for production in rules.productions.values_mut() {
            production.rhs.retain(|&s| !matches!(s, Symbol::Terminal(t) if marks.contains(&t)));
        }
        rules
    }

    /// Marks do not count.
    pub fn last_terminal(&self, production: ProductionId) -> Option<TerminalId> {
        self.productions[production].rhs.iter().rev().find_map(|&symbol| match symbol {
            Symbol::Terminal(terminal) if !self.is_mark(terminal) => Some(terminal),
            _ => None,
        })
    }

    pub fn level(&self, production: ProductionId) -> Option<LevelId> {
        match self.productions[production].rank {
            Rank::Given(level) => level,
            Rank::LastTerminal => self.terminals[self.last_terminal(production)?].level,
        }
    }

    /// Which nonterminals derive a string of terminals (if `terminals` count) or the empty one.
    /// Linear time: each production counts down its symbols that are not yet known to.
    pub(crate) fn deriving(&self, terminals: bool) -> IdVec<NonterminalId, bool> {
        let count = self.nonterminals.len();
        let mut uses = IdVec::<NonterminalId, Vec<ProductionId>>::filled(Vec::new(), count);
        let mut missing = IdVec::<ProductionId, usize>::filled(0, self.productions.len());
        let mut ready = Vec::new();
        for (id, production) in self.productions.iter() {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(_) if terminals => continue,
                    Symbol::Terminal(_) => {}
                    Symbol::Nonterminal(used) => uses[used].push(id),
                }
                missing[id] += 1;
            }
            if missing[id] == 0 {
                ready.push(production.lhs);
            }
        }
        let mut derives = IdVec::filled(false, count);
        while let Some(nonterminal) = ready.pop() {
            if std::mem::replace(&mut derives[nonterminal], true) {
                continue;
            }
            for &user in &uses[nonterminal] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(self.productions[user].lhs);
                }
            }
        }
        derives
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub production: ProductionId,
    pub lhs: NonterminalId,
    pub dot: usize,
    /// The symbol after the dot.
    pub next: Option<Symbol>,
    /// Whether all that follows the dot can be empty.
    pub rest_nullable: bool,
}

impl ItemId {
    /// The item with the dot one symbol further.
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    /// The item with the dot one symbol back.
    #[inline(always)]
    pub fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

/// [`Rules`] with a production `$accept = entry $end` added for each entry point, and indexed.
#[derive(Clone, Debug)]
pub struct Grammar {
    rules: Rules,
    pub accept: NonterminalId,
    pub productions_of: IdVec<NonterminalId, Vec<ProductionId>>,
    pub nullable: IdVec<NonterminalId, bool>,
    pub items: IdVec<ItemId, Item>,
    pub first_item: IdVec<ProductionId, ItemId>,
}

impl Grammar {
    pub fn new(mut rules: Rules) -> Self {
        let accept =
            rules.nonterminals.push(Nonterminal { name: "$accept".into(), written: false });
        for &entry in &rules.entries {
            // A message about an added production points at the rule that it stands for.
            let own = rules.productions.values().find(|production| production.lhs == entry);
            rules.productions.push(Production {
                lhs: accept,
                rhs: vec![Symbol::Nonterminal(entry), Symbol::Terminal(TerminalId::END)],
                rank: Rank::LastTerminal,
                prefer: None,
                origin: own.map_or(AlternativeId(0), |production| production.origin),
            });
        }
        let nullable = rules.deriving(false);
        let mut productions_of = IdVec::filled(Vec::new(), rules.nonterminals.len());
        let mut items = IdVec::default();
        let mut first_item = IdVec::default();
        for (id, Production { lhs, rhs, .. }) in rules.productions.iter() {
            productions_of[*lhs].push(id);
            first_item.push(ItemId::new(items.len()));
            let last_solid =
                rhs.iter().rposition(|&s| !matches!(s, Symbol::Nonterminal(n) if nullable[n]));
            for dot in 0..=rhs.len() {
                let rest_nullable = last_solid.is_none_or(|solid| dot > solid);
                let next = rhs.get(dot).copied();
                items.push(Item { production: id, lhs: *lhs, dot, next, rest_nullable });
            }
        }
        Self { rules, accept, productions_of, nullable, items, first_item }
    }

    /// The rules as the front end gave them.
    pub fn to_rules(&self) -> Rules {
        let mut rules = self.rules.clone();
        rules.nonterminals.truncate(self.accept.index());
        rules.productions.truncate(self.own_productions());
        rules
    }

    /// How many productions there are, less the added ones, which come last.
    pub fn own_productions(&self) -> usize {
        self.productions.len() - self.entries.len()
    }

    pub fn last_item(&self, production: ProductionId) -> ItemId {
        ItemId::new(self.first_item[production].index() + self.productions[production].rhs.len())
    }

    /// `lhs = a b c`, or `lhs = ε`.
    pub fn show_production(&self, production: ProductionId) -> String {
        let Production { lhs, rhs, .. } = &self.productions[production];
        let body = if rhs.is_empty() { "ε".into() } else { self.show_symbols(rhs) };
        format!("{} = {body}", self.nonterminals[*lhs].name)
    }

    /// The alternative that a production comes from, as the user wrote it.
    pub fn show_alternative(&self, production: ProductionId) -> String {
        let own = &self.productions[production];
        let Some(symbols) = self.spellings.get(&own.origin) else {
            return self.show_production(production);
        };
        // A hidden rule shares its origin with the rule that it was folded out of.
        let is_written = |other: &&Production| self.nonterminals[other.lhs].written;
        let kin = self.productions.values().filter(|other| other.origin == own.origin);
        let outer = std::iter::once(own).chain(kin).find(is_written).unwrap_or(own);
        format!("{} = {symbols}", self.nonterminals[outer.lhs].name)
    }

    /// `lhs = a • b c`.
    pub fn show_item(&self, item: ItemId) -> String {
        let Item { production, lhs, dot, .. } = self.items[item];
        let mut words: Vec<_> =
            self.productions[production].rhs.iter().map(|&symbol| self.name(symbol)).collect();
        words.insert(dot, "•");
        format!("{} = {}", self.nonterminals[lhs].name, words.join(" "))
    }

    pub fn show_symbols(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }
}

impl Deref for Grammar {
    type Target = Rules;

    #[inline(always)]
    fn deref(&self) -> &Rules {
        &self.rules
    }
}
