//! What each spelling in a yacc file stands for.

use super::parser::{Mention, Spelling, Syntax};
use crate::Message;
use lalr_core::{Id, IdVec, LevelId};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

lalr_core::ids! {
    /// A token of the file, whether or not a rule uses it.
    pub TokenId;
    pub(super) RuleId;
}

impl TokenId {
    pub(crate) const END: Self = Self(0);
    pub(crate) const ERROR: Self = Self(1);
}

pub struct Token {
    pub spelling: Spelling,
    pub alias: Option<String>,
    pub level: Option<LevelId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Token(TokenId),
    Rule(RuleId),
}

pub(super) struct Symbols {
    pub tokens: IdVec<TokenId, Token>,
    pub rules: IdVec<RuleId, Mention>,
    meanings: BTreeMap<Spelling, Meaning>,
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Char(c) => write!(f, "{c:?}"),
            Self::Text(text) => write!(f, "{text:?}"),
        }
    }
}

impl Symbols {
    /// Declarations count wherever they stand, so all of them are entered before any use.
    pub fn new(syntax: &Syntax, messages: &mut Vec<Message>) -> Self {
        let mut this =
            Self { tokens: IdVec::default(), rules: IdVec::default(), meanings: BTreeMap::new() };
        let mut error = |place: &Range<usize>, message: String| {
            messages.push(Message::error(place.clone(), message))
        };
        let name = |name: &str| Spelling::Name(name.into());
        let end = this.token(&name("YYEOF"));
        let recovery = this.token(&name("error"));
        debug_assert_eq!((end, recovery), (TokenId::END, TokenId::ERROR));
        this.meanings.insert(name("YYerror"), Meaning::Token(recovery));
        let ends = syntax.tokens.iter().filter(|declared| declared.number == Some(0));
        this.meanings
            .extend(ends.map(|declared| (declared.token.spelling.clone(), Meaning::Token(end))));

        let aliases: BTreeSet<_> = syntax
            .tokens
            .iter()
            .flat_map(|declared| &declared.alias)
            .map(|a| &a.spelling)
            .collect();
        for declared in
            syntax.tokens.iter().filter(|declared| !aliases.contains(&declared.token.spelling))
        {
            let id = this.token(&declared.token.spelling);
            // As in Bison, a second alias of a token, or a second token of an alias, is ignored.
            if let Some(Mention { spelling: spelling @ Spelling::Text(text), .. }) = &declared.alias
                && this.tokens[id].alias.is_none()
                && !this.meanings.contains_key(spelling)
            {
                this.tokens[id].alias = Some(text.clone());
                this.meanings.insert(spelling.clone(), Meaning::Token(id));
            }
        }
        for (number, level) in syntax.levels.iter().enumerate() {
            for Mention { spelling, place } in &level.members {
                let id = this.token(spelling);
                if this.tokens[id].level.replace(LevelId::new(number)).is_some() {
                    error(place, format!("{spelling} has a precedence already"));
                }
            }
        }
        for mention in syntax.rules.iter().map(|rule| &rule.lhs).chain(&syntax.nonterminals) {
            let meaning = this
                .meanings
                .entry(mention.spelling.clone())
                .or_insert_with(|| Meaning::Rule(this.rules.push(mention.clone())));
            if let Meaning::Token(_) = meaning {
                error(
                    &mention.place,
                    format!("{} is a token, so it cannot have rules", mention.spelling),
                );
            }
        }
        for Mention { spelling, place } in syntax.rules.iter().flat_map(|rule| &rule.prec) {
            match this.meanings.get(spelling) {
                Some(Meaning::Rule(_)) => {
                    error(place, format!("`%prec` needs a token, but {spelling} has rules"))
                }
                _ => drop(this.token(spelling)),
            }
        }
        for Mention { spelling, place } in syntax.rules.iter().flat_map(|rule| &rule.rhs) {
            if !this.meanings.contains_key(spelling) {
                if matches!(spelling, Spelling::Name(name) if name != "YYUNDEF") {
                    error(
                        place,
                        format!(
                            "{spelling} is used, but is not declared as a token and has no rules"
                        ),
                    );
                }
                this.token(spelling);
            }
        }
        for Mention { spelling, place } in &syntax.starts {
            if !matches!(this.meanings.get(spelling), Some(Meaning::Rule(_))) {
                error(place, format!("the start symbol {spelling} has no rules"));
            }
        }
        this
    }

    /// The token with this spelling, which is new if the spelling has no meaning yet.
    fn token(&mut self, spelling: &Spelling) -> TokenId {
        if let Some(&Meaning::Token(id)) = self.meanings.get(spelling) {
            return id;
        }
        let id = self.tokens.push(Token { spelling: spelling.clone(), alias: None, level: None });
        self.meanings.insert(spelling.clone(), Meaning::Token(id));
        id
    }

    /// For a file without errors, in which every mention has one.
    pub fn meaning(&self, mention: &Mention) -> Meaning {
        self.meanings[&mention.spelling]
    }
}
