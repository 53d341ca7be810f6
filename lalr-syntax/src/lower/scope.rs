//! What the names of a grammar mean: its tokens, its precedence levels and its rules.

use super::gaps::RuleGaps;
use crate::ast::{self, Definition, Form, Key, Mention, Tree};
use crate::plan::{Site, Sites, Token};
use crate::report::error;
use crate::{Extent, Report, Ty};
use lalr_core::{Id, IdVec, LevelId, Rules, Terminal, TerminalId};
use rustc_hash::FxHashMap;

lalr_core::ids! {
    /// A position in [`Tree::rules`].
    pub RuleId;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Token(TerminalId),
    Rule(RuleId),
}

/// A literal that may stand for a name.
#[derive(Clone, Copy)]
pub(crate) struct SoftKeyword<'s> {
    pub keyword: TerminalId,
    pub name: TerminalId,
    pub line: &'s ast::Soft,
}

pub(crate) struct Scope<'s> {
    pub tree: &'s Tree,
    meanings: FxHashMap<Key, (Meaning, Extent)>,
    levels: FxHashMap<Key, (LevelId, Extent)>,
    pub tokens: IdVec<TerminalId, Option<Token>>,
    /// By the address of its symbol in the tree: all uses of one alternative have the same mark.
    marks: FxHashMap<*const ast::Symbol, TerminalId>,
    pub gaps: RuleGaps,
    pub soft: Vec<SoftKeyword<'s>>,
}

impl<'s> Scope<'s> {
    /// Also enters the terminals and the levels in `rules`.
    pub fn new(
        tree: &'s Tree,
        rules: &mut Rules,
        sites: &mut Sites,
        reports: &mut Vec<Report>,
    ) -> Self {
        let tokens = rules.terminals.ids().map(|_| None).collect();
        let mut scope = Self {
            tree,
            meanings: FxHashMap::default(),
            levels: FxHashMap::default(),
            tokens,
            marks: FxHashMap::default(),
            gaps: RuleGaps::default(),
            soft: Vec::new(),
        };
        for declaration in &tree.tokens {
            let Some(Mention { key, span }) = &declaration.name else { continue };
            if scope.declare(
                key,
                Meaning::Token(TerminalId::new(scope.tokens.len())),
                (*span).into(),
                reports,
            ) {
                scope.add_token(rules, key, Some(declaration));
            }
        }
        for (number, rule) in tree.rules.iter().enumerate() {
            let meaning = Meaning::Rule(RuleId::new(number));
            scope.declare(
                &Key::Name(rule.name.clone()),
                meaning,
                rule.ident.span().into(),
                reports,
            );
        }
        for rule in tree.rules.iter().filter(|_| tree.token_type.is_none()) {
            rule.walk(&mut |symbol| {
                let Form::Literal(text) = &symbol.form else { return };
                let key = Key::Literal(text.clone());
                if scope.meaning(&key).is_none() {
                    let id = scope.add_token(rules, &key, None);
                    scope.meanings.insert(scope.normal(&key), (Meaning::Token(id), symbol.extent));
                }
            });
        }
        // A literal that is only skipped is a token too.
        let skipped =
            tree.rules.iter().flat_map(|rule| &rule.skips).flat_map(|skips| &skips.tokens);
        for Mention { key, span } in skipped.filter(|_| tree.token_type.is_none()) {
            if matches!(key, Key::Literal(text) if !text.is_empty()) && scope.meaning(key).is_none()
            {
                let id = scope.add_token(rules, key, None);
                scope.meanings.insert(scope.normal(key), (Meaning::Token(id), (*span).into()));
            }
        }
        for token in scope.tokens.values() {
            let extent = token
                .as_ref()
                .map_or(proc_macro2::Span::call_site().into(), |token| scope.extent(&token.key));
            sites.tokens.push(Site::heard(extent));
        }
        scope.add_marks(rules, sites);
        scope.gaps = RuleGaps::new(tree, |key| scope.token(key), reports);
        scope.soft = tree.soft.iter().flat_map(|line| scope.soft_keywords(line, reports)).collect();
        for line in &tree.levels {
            let level = rules.levels.push(line.associativity);
            sites.levels.push(Site { extent: line.extent, quiet: line.lints.quiet });
            line.members.iter().for_each(|member| scope.rank(member, level, rules, reports));
        }
        scope
    }

    fn add_marks(&mut self, rules: &mut Rules, sites: &mut Sites) {
        for rule in &self.tree.rules {
            for alternative in &rule.alternatives {
                let quiet = rule.lints.quiet || alternative.lints.quiet;
                for part in &alternative.parts {
                    part.symbol.walk(&mut |symbol| {
                        if matches!(symbol.form, Form::Mark) {
                            let mark = rules.terminals.push(Terminal {
                                name: "#[try]".into(),
                                word: "#[try]".into(),
                                level: None,
                            });
                            rules.marks.push(mark);
                            sites.tokens.push(Site { extent: symbol.extent, quiet });
                            self.tokens.push(None);
                            self.marks.insert(symbol, mark);
                        }
                    });
                }
            }
        }
    }

    /// The terminal of a `#[try]`.
    pub fn mark(&self, symbol: &ast::Symbol) -> TerminalId {
        self.marks[&std::ptr::from_ref(symbol)]
    }

    /// The token that a name or literal stands for.
    pub fn token(&self, key: &Key) -> Option<TerminalId> {
        match self.meaning(key)? {
            Meaning::Token(terminal) => Some(terminal),
            Meaning::Rule(_) => None,
        }
    }

    /// Whether some rule spells out a line end.
    pub fn has_line_end_literal(&self) -> bool {
        ["\n", "\r\n"].iter().any(|text| self.token(&Key::Literal((*text).into())).is_some())
    }

    /// The form under which a key is looked up.
    pub fn normal(&self, key: &Key) -> Key {
        match key {
            Key::Literal(text) if self.tree.options.ignore_case.is_some() => {
                Key::Literal(text.to_ascii_lowercase())
            }
            _ => key.clone(),
        }
    }

    pub fn meaning(&self, key: &Key) -> Option<Meaning> {
        self.meanings.get(&self.normal(key)).map(|found| found.0)
    }

    pub fn extent(&self, key: &Key) -> Extent {
        self.meanings[&self.normal(key)].1
    }

    pub fn level(&self, key: &Key) -> Option<LevelId> {
        self.levels.get(&self.normal(key)).map(|found| found.0)
    }

    /// As rules spell them, in no order.
    pub fn symbol_names(&self) -> Vec<String> {
        self.meanings.keys().map(Key::to_string).collect()
    }

    pub fn level_names(&self) -> Vec<String> {
        self.levels.keys().map(Key::to_string).collect()
    }

    pub fn rule(&self, id: RuleId) -> &'s ast::Rule {
        &self.tree.rules[id.index()]
    }

    /// A token's type, and whether it counts in a sequence without an action.
    pub fn token_type(&self, terminal: TerminalId) -> (Ty, bool) {
        let text = || Ty::text(self.tree.options.bytes.is_some());
        match self.tokens[terminal].as_ref().map(|token| &token.definition) {
            Some(None) => (text(), false),
            Some(Some(Definition::Regex(regex))) if regex.has_value => (text(), true),
            Some(Some(Definition::Regex(_) | Definition::Layout)) => (Ty::unit(), false),
            None if self.marks.values().any(|&mark| mark == terminal) => (Ty::unit(), false),
            Some(Some(Definition::Variant { value: Some((ty, _)), .. })) => (ty.clone(), true),
            Some(Some(Definition::Variant { value: None, .. })) => (Ty::unit(), false),
            None if terminal == TerminalId::ERROR => (Ty::range(), false),
            None | Some(Some(Definition::Broken)) => (Ty::unknown(), true),
        }
    }

    /// Returns whether the name was free.
    fn declare(
        &mut self,
        key: &Key,
        meaning: Meaning,
        extent: Extent,
        reports: &mut Vec<Report>,
    ) -> bool {
        if *key == Key::Name("error".into()) {
            reports.push(
                error(extent, "the name `error` is reserved for recovery")
                    .help("choose another name"),
            );
            return false;
        }
        let Some(&(earlier, first)) = self.meanings.get(&self.normal(key)) else {
            self.meanings.insert(self.normal(key), (meaning, extent));
            return true;
        };
        let help = match (earlier, meaning) {
            (Meaning::Rule(_), Meaning::Rule(_)) => {
                "put all the alternatives in one rule, or rename one"
            }
            (Meaning::Token(_), Meaning::Token(_)) => {
                "join the two patterns with `|`, or rename one"
            }
            _ => "tokens and rules share their names: rename one",
        };
        reports.push(
            error(extent, format!("`{key}` is defined twice"))
                .related(first, "the first definition")
                .help(help),
        );
        false
    }

    fn add_token(
        &mut self,
        rules: &mut Rules,
        key: &Key,
        declaration: Option<&ast::Token>,
    ) -> TerminalId {
        let name = key.to_string();
        let word = match key {
            // A bare word must be one word, and no other token's.
            Key::Literal(text)
                if name[1..name.len() - 1] == **text
                    && !text.contains(char::is_whitespace)
                    && !self
                        .tree
                        .tokens
                        .iter()
                        .flat_map(|t| &t.name)
                        .any(|n| matches!(&n.key, Key::Name(n) if n == text)) =>
            {
                text.clone()
            }
            _ => name.clone(),
        };
        self.tokens.push(Some(Token {
            key: key.clone(),
            label: declaration.and_then(|token| token.label.clone()),
            insert: declaration.and_then(|token| token.insert.clone()),
            definition: declaration.map(|token| token.definition.clone()),
            lints: declaration.map(|token| token.lints.attributes.clone()).unwrap_or_default(),
        }));
        rules.terminals.push(Terminal { name, word, level: None })
    }

    fn rank(
        &mut self,
        Mention { key, span }: &Mention,
        level: LevelId,
        rules: &mut Rules,
        reports: &mut Vec<Report>,
    ) {
        if let Some(&(_, first)) = self.levels.get(&self.normal(key)) {
            let help = "keep one; for a second use of an operator, give a free name a level and write `#[prec(NAME)]`";
            let report = error(*span, format!("`{key}` has a precedence already"));
            return reports.push(report.related(first, "its first precedence").help(help));
        }
        self.levels.insert(self.normal(key), (level, (*span).into()));
        match self.meaning(key) {
            Some(Meaning::Token(terminal)) => rules.terminals[terminal].level = Some(level),
            None if *key == Key::Name("error".into()) => {
                rules.terminals[TerminalId::ERROR].level = Some(level)
            }
            None => {}
            Some(Meaning::Rule(_)) => {
                let help = "list its operator tokens here, and put `#[inline]` on the rule";
                reports.push(
                    error(*span, format!("rule `{key}` cannot have a precedence")).help(help),
                );
            }
        }
    }
}
