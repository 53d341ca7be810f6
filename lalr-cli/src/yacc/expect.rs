//! `%expect` and `%expect-rr`: the conflicts that a yacc file owns up to.
//!
//! Among the declarations, a count is that of the whole grammar. In a rule, it is a check of its
//! own, on the conflicts in which that rule could be reduced. The two are never added up.
//!
//! Without GLR, Bison ignores `%expect-rr`, and refuses any reduce/reduce conflict in a file that
//! declares `%expect`. So the only way to accept those, here and there, is `%expect-rr` alone.

use super::Yacc;
use super::lexer::Dialect;
use crate::Message;
use lalr_core::diagnostic::counted;
use lalr_core::{AlternativeId, Conflict, ConflictCounts, Decisions, IdVec};
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Count {
    pub conflicts: usize,
    /// Of the directive.
    pub place: Range<usize>,
}

/// What a file, or one of its rules, declares.
#[derive(Clone, Default)]
pub(super) struct Expected {
    pub shift_reduce: Option<Count>,
    pub reduce_reduce: Option<Count>,
}

impl Expected {
    pub fn place(&self) -> Option<Range<usize>> {
        let count = self.shift_reduce.as_ref().or(self.reduce_reduce.as_ref())?;
        Some(count.place.clone())
    }
}

impl Yacc {
    /// The conflicts that the file accepts, if it says anything about them.
    ///
    /// Where it gives no count for the whole grammar, those that a rule counts are accepted.
    pub fn accepted_conflicts(&self, decisions: &Decisions) -> Option<ConflictCounts> {
        let mut accepted = ConflictCounts::default();
        for conflict in &decisions.conflicts {
            let rules = || self.rivals(conflict).map(|rule| &self.expected_by_rule[rule]);
            if conflict.has_shift() && rules().any(|rule| rule.shift_reduce.is_some()) {
                accepted.shift_reduce += 1;
            }
            if rules().any(|rule| rule.reduce_reduce.is_some()) {
                accepted.reduce_reduce += rules().count() - 1;
            }
        }
        if let Some(count) = &self.expected.shift_reduce {
            accepted.shift_reduce = count.conflicts;
        } else if self.cannot_count_shift_reduce(decisions) {
            accepted.shift_reduce = decisions.counts().shift_reduce;
        }
        if let Some(count) = &self.expected.reduce_reduce {
            accepted.reduce_reduce = count.conflicts;
        }
        let says_nothing = self.expected.place().is_none() && accepted == ConflictCounts::default();
        if says_nothing { None } else { Some(accepted) }
    }

    /// Errors for the rules whose counts are wrong, and a warning if Bison would disagree with us.
    pub fn check_counts(&self, decisions: &Decisions) -> Vec<Message> {
        let mut found = IdVec::filled(ConflictCounts::default(), self.expected_by_rule.len());
        for conflict in &decisions.conflicts {
            let other_reductions = conflict.reductions().count() - 1;
            for rule in self.rivals(conflict) {
                found[rule].shift_reduce += usize::from(conflict.has_shift());
                found[rule].reduce_reduce += other_reductions;
            }
        }
        let mut messages = Vec::new();
        // Useless rules have no production, and so their counts are not checked.
        for production in self.grammar.productions.values().take(self.grammar.own_productions()) {
            let expected = &self.expected_by_rule[production.origin];
            let found: ConflictCounts = found[production.origin];
            for (count, found, noun) in [
                (&expected.shift_reduce, found.shift_reduce, "shift/reduce conflict"),
                (&expected.reduce_reduce, found.reduce_reduce, "reduce/reduce conflict"),
            ] {
                if let Some(Count { conflicts, place }) = count
                    && *conflicts != found
                {
                    let message =
                        format!("this rule has {}, not {conflicts}", counted(found, noun));
                    messages.push(Message::error(place.clone(), message));
                }
            }
        }
        messages.extend(self.refusal_by_bison(decisions));
        messages
    }

    fn refusal_by_bison(&self, decisions: &Decisions) -> Option<Message> {
        let count = self.expected.shift_reduce.as_ref()?;
        if self.dialect != Dialect::Bison || !self.expects_its_reduce_reduce(decisions) {
            return None;
        }
        let message = "Bison refuses reduce/reduce conflicts in a file with `%expect`";
        let warning = Message::warning(count.place.clone(), message);
        Some(warning.help("remove `%expect`; Bison then only warns of them"))
    }

    /// Whether an `%expect` would make Bison refuse the file, so that we cannot ask for one.
    fn cannot_count_shift_reduce(&self, decisions: &Decisions) -> bool {
        self.dialect == Dialect::Bison && self.expects_its_reduce_reduce(decisions)
    }

    fn expects_its_reduce_reduce(&self, decisions: &Decisions) -> bool {
        self.expected.reduce_reduce.is_some() && decisions.counts().reduce_reduce > 0
    }

    /// The rules that could be reduced in a conflict.
    fn rivals(&self, conflict: &Conflict) -> impl Iterator<Item = AlternativeId> {
        conflict.reductions().map(|production| self.grammar.productions[production].origin)
    }
}
