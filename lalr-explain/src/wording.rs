//! Advice in words, in the notation of the user's file.

use crate::change::rule_name;
use lalr_core::Notation;
use lalr_core::diagnostic::listed;
use lalr_core::fix::{Binding, Change};
use lalr_core::{
    AlternativeId, Associativity, Grammar, LevelId, Power, Preference, Settings, TerminalId,
};

pub(crate) struct Wording<'a> {
    pub grammar: &'a Grammar,
    pub settings: &'a Settings,
}

impl Wording<'_> {
    /// What to do, as a clause. Changes of one kind that follow each other share their verb.
    pub fn advise(&self, changes: &[Change]) -> String {
        let is_alike = |a: &Change, b: &Change| match (a, b) {
            (Change::Inline(_), Change::Inline(_)) | (Change::Mark(_), Change::Mark(_)) => true,
            (Change::Prefer(_, a), Change::Prefer(_, b)) => a == b,
            (Change::Line(a, ..), Change::Line(b, ..)) => a == b || self.grammar.levels.is_empty(),
            _ => false,
        };
        changes.chunk_by(is_alike).map(|run| self.clause(run)).collect::<Vec<_>>().join(", and ")
    }

    /// What to know about new precedence lines for operators, if the changes add any.
    pub fn remark(&self, changes: &[Change]) -> &'static str {
        let mut lines = changes.iter().filter_map(|change| match change {
            Change::Line(_, _, tokens) => Some(tokens),
            _ => None,
        });
        match self.grammar.levels.is_empty() {
            false if lines.next().is_some() => {
                "later lines bind tighter: move each token to the level that you mean"
            }
            true if lines.any(|tokens| tokens.len() > 1) => {
                "to make some operators bind tighter, move them to a later line of their own"
            }
            _ => "",
        }
    }

    fn is_yacc(&self) -> bool {
        self.settings.notation == Notation::Yacc
    }

    fn clause(&self, run: &[Change]) -> String {
        let objects = listed(run.iter().map(|change| self.object(change)), "and");
        match &run[0] {
            Change::Options(power) => self.options(*power),
            Change::Inline(_) if self.is_yacc() => {
                format!("write out {objects} wherever it is used")
            }
            Change::Inline(_) if run.len() == 1 => format!("put `#[inline]` on rule {objects}"),
            Change::Inline(_) => format!("put `#[inline]` on rules {objects}"),
            Change::Mark(_) => format!("write `#[try]` {objects}"),
            Change::Prefer(_, None) => format!("remove the `#[prefer]` of {objects}"),
            Change::Prefer(_, Some(Preference::Shift)) => {
                format!("put `#[prefer(shift)]` on {objects}")
            }
            Change::Prefer(_, Some(Preference::Reduce)) => {
                format!("put `#[prefer(reduce)]` on {objects}")
            }
            Change::Prec(_, token) if self.is_yacc() => {
                format!("put `%prec {}` on {objects}", self.name(*token))
            }
            Change::Prec(_, token) => format!("put `#[prec({})]` on {objects}", self.name(*token)),
            Change::Join(..) => format!("extend the precedence line to {objects}"),
            Change::GroupLeft(_) => format!("write `left` in place of `precedence` in {objects}"),
            Change::Line(..) if self.grammar.levels.is_empty() => format!("add {objects}"),
            Change::Line(Binding::Loosest, ..) => {
                format!("add {objects} before the other precedence lines")
            }
            Change::Line(Binding::Tightest, ..) => {
                format!("add {objects} after the other precedence lines")
            }
            Change::Contextual | Change::Bytes | Change::Priority(..) | Change::Word(_) => {
                unreachable!("the lexer has words of its own")
            }
        }
    }

    /// What a change is about.
    fn object(&self, change: &Change) -> String {
        let grammar = self.grammar;
        match change {
            Change::Inline(instances) => format!("`{}`", rule_name(grammar, instances[0])),
            Change::Mark(spot) => match &grammar.source.spots[*spot] {
                spot if spot.is_first => format!("at the start of `{}`", spot.alternative),
                spot => format!("before {} in `{}`", spot.phrase, spot.alternative),
            },
            Change::Prefer(alternative, _) | Change::Prec(alternative, _) => {
                self.alternative(*alternative)
            }
            Change::Join(level, tokens) => self.declared_line(*level, tokens),
            Change::GroupLeft(level) => self.declared_line(*level, &[]),
            Change::Line(_, associativity, tokens) => {
                self.line(*associativity, tokens.iter().map(|&token| self.name(token)))
            }
            _ => String::new(),
        }
    }

    fn name(&self, token: TerminalId) -> &str {
        &self.grammar.terminals[token].name
    }

    fn alternative(&self, alternative: AlternativeId) -> String {
        let mut productions = self.grammar.productions.iter();
        let (production, _) =
            productions.find(|(_, p)| p.origin == alternative).expect("it is in a conflict");
        format!("`{}`", self.grammar.show_alternative(production))
    }

    fn declared_line(&self, level: LevelId, more: &[TerminalId]) -> String {
        let members = self.grammar.source.levels.get(level.0 as usize).into_iter().flatten();
        let names = members.map(String::as_str).chain(more.iter().map(|&token| self.name(token)));
        self.line(self.grammar.levels[level], names)
    }

    fn line<'n>(
        &self,
        associativity: Associativity,
        names: impl Iterator<Item = &'n str>,
    ) -> String {
        let names = names.collect::<Vec<_>>().join(" ");
        let keyword = associativity.keyword();
        if self.is_yacc() {
            format!("`%{keyword} {names}`")
        } else {
            format!("`{keyword} {names};`")
        }
    }

    fn options(&self, Power { lookahead, split }: Power) -> String {
        let now = self.settings.power;
        let deeper = lookahead != now.lookahead;
        let splitting = split != now.split;
        if self.is_yacc() {
            let deeper = deeper.then(|| format!("run with `--lookahead {lookahead}`"));
            let splitting =
                splitting.then(|| "write `%define lr.type ielr` or run with `--split`".into());
            return deeper.into_iter().chain(splitting).collect::<Vec<_>>().join(", and ");
        }
        let deeper = deeper.then(|| format!("`#![lookahead({lookahead})]`"));
        let options = deeper.into_iter().chain(splitting.then(|| "`#![split]`".into()));
        format!("write {} at the top of the grammar", listed(options, "and"))
    }
}
