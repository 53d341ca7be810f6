//! Warnings for a contextual lexer that would cut text otherwise than was meant.

use super::Builder;
use crate::lexer::advice::{Finder, report_swallowed};
use crate::lexer::{EntryId, PatternId, Place, Treatment};
use bit_set::BitSet;
use lalr_core::diagnostic::Diagnostic;
use lalr_core::fix::{Change, Fix, Loss};
use lalr_core::{Id, StateId};

impl Builder<'_> {
    /// Only a skip that may stand before a token can swallow it.
    pub(super) fn report_swallowing(&self) -> Vec<Diagnostic<Place>> {
        let finder =
            |pattern: PatternId| Finder { dfa: &self.alone, entry: EntryId(pattern.0), pattern };
        let report = |skip: PatternId| {
            let mut tokens = BitSet::new();
            for (_, need) in &self.needs {
                if need.skips.contains(&(skip, Treatment::AsDeclared)) {
                    tokens.union_with(&need.tokens);
                }
            }
            let mut rivals =
                tokens.iter().map(PatternId::new).filter(|&id| self.are_rivals(skip, id));
            rivals.find_map(|token| report_swallowed(self.lexicon, finder(skip), finder(token)))
        };
        self.lexicon.usual_skips().into_iter().filter_map(report).collect()
    }

    /// Without `#[word]`, `letx` is `let` and `x` wherever no name can come in place of the `let`.
    pub(super) fn report_cut_words(&self) -> Vec<Diagnostic<Place>> {
        let patterns = &self.lexicon.patterns;
        if self.lexicon.options.word.is_some() {
            return Vec::new();
        }
        for (state, need) in &self.needs {
            for keyword in need.tokens.iter().map(PatternId::new) {
                let is_token = |host: &&PatternId| patterns[**host].terminal().is_some();
                let hosts = || self.possible_hosts[keyword].iter().filter(is_token);
                // Of several patterns that match it, the one for names is the choosiest.
                let Some(&name) = hosts().min_by_key(|&&host| self.first_classes[host].count())
                else {
                    continue;
                };
                if let Some((c, next)) =
                    self.continuation(*state, keyword, name).filter(|_| !need.has(name))
                {
                    let text = lalr_runtime::internal::Escaped(&patterns[keyword].text);
                    let message = format!(
                        "a word could be cut in two: `{text}{c}…` would be `{text}` and then {}",
                        patterns[next].name
                    );
                    let help = format!("put `#[word]` on {}", patterns[name].name);
                    let fix = Fix::of_changes(help, vec![Change::Word(name)], Loss::Unknown);
                    return vec![Diagnostic::warning(Place::Pattern(name), message).risky(fix)];
                }
            }
        }
        Vec::new()
    }

    /// A letter that would make a longer name of the keyword, and a token that begins with it and
    /// can follow the keyword where that is shifted from `state`.
    fn continuation(
        &self,
        state: StateId,
        keyword: PatternId,
        name: PatternId,
    ) -> Option<(char, PatternId)> {
        let pattern = &self.lexicon.patterns[keyword];
        let is_letter = |c: char| c == '_' || c.is_alphanumeric();
        let target = self
            .survey
            .shifted_to(state, pattern.terminal()?)
            .filter(|_| pattern.text.chars().all(is_letter))?;
        let ends = self.alone.ends(EntryId(name.0), &pattern.text, &self.lexicon.options);
        let (next, gaps) = self.survey.next_tokens(target);
        // Where nothing may be skipped, tokens are meant to touch.
        self.skipped_in.values().find(|skipped_in| skipped_in.meets(gaps))?;
        let letters = ends
            .iter()
            .flat_map(|&end| self.alone.successors(end))
            .map(|step| step.0)
            .filter(|&c| is_letter(c));
        letters.into_iter().find_map(|c| {
            let class = self.nfa.alphabet.class(c).index();
            let mut followers = next.iter().filter_map(|&token| self.pattern_of[token]);
            Some((c, followers.find(|&follower| self.first_classes[follower].contains(class))?))
        })
    }
}
