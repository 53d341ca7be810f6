//! Advice on patterns that compete, and warnings for those that cannot work as they were meant to.

use super::dfa::{Dfa, DfaState, EntryId};
use super::nfa::Nfa;
use super::subsets::{Tie, determinise};
use super::{Lexicon, PatternId, Place, Role};
use lalr_core::diagnostic::Diagnostic;
use lalr_core::fix::{Change, Fix, Loss, Placing};
use lalr_runtime::internal::Escaped;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Adds the two ways to settle a tie by priority. A pattern that the other would hide comes first.
pub(super) fn with_priorities(
    lexicon: &Lexicon,
    tie: &Tie,
    mut error: Diagnostic<Place>,
) -> Diagnostic<Place> {
    let [first, second] = tie.patterns;
    let orders = match is_narrower(lexicon, second, first) {
        true => [(second, first), (first, second)],
        false => [(first, second), (second, first)],
    };
    // A priority settles only the tie. Wherever the token's match is longer, it would still win.
    if let Some(token) = token_that_hides_skip(lexicon, tie) {
        error = error.help(format!(
            "if {} is not meant to begin with `{}`, leave that out of its first character, as in `[^ ].*`; the longer match wins, whatever the priorities",
            lexicon.patterns[token].name,
            Escaped(&tie.text)
        ));
    }
    for (winner, loser) in orders {
        let priority = lexicon.patterns[winner].priority.saturating_add(1);
        let [winner_name, loser_name] = [winner, loser].map(|id| &lexicon.patterns[id].name);
        let message = format!(
            "put `#[priority({priority})]` on {winner_name}; {loser_name} then never gets `{}`",
            Escaped(&tie.text)
        );
        error = error.risky(Fix::of_changes(
            message,
            vec![Change::Priority(winner, priority)],
            Loss::Unknown,
        ));
    }
    error
}

/// Of a token and a skip that tie on one character, the token if it matches all that the skip does.
fn token_that_hides_skip(lexicon: &Lexicon, tie: &Tie) -> Option<PatternId> {
    let [first, second] = tie.patterns;
    let (token, skip) = match tie.patterns.map(|id| lexicon.patterns[id].role) {
        [Role::Token(_), Role::Skip { .. }] => (first, second),
        [Role::Skip { .. }, Role::Token(_)] => (second, first),
        _ => return None,
    };
    (tie.text.chars().count() == 1 && is_narrower(lexicon, skip, token)).then_some(token)
}

/// Whether `wide` matches all that `narrow` does.
fn is_narrower(lexicon: &Lexicon, narrow: PatternId, wide: PatternId) -> bool {
    let both = lalr_core::sorted_set([narrow, wide]);
    let entries = [vec![narrow], vec![wide]];
    let Ok((dfa, _)) =
        Nfa::new(lexicon, &both).and_then(|nfa| determinise(&nfa, lexicon, &entries))
    else {
        return false;
    };
    let mut pending = vec![[0, 1].map(|entry| start(&dfa, EntryId(entry)))];
    let mut seen = FxHashSet::default();
    while let Some([ours, theirs]) = pending.pop() {
        if dfa.winners[ours].is_certain() && !dfa.winners[theirs].is_certain() {
            return false;
        }
        let steps = dfa.successors(ours).map(|(c, next)| [next, dfa.step(theirs, c)]);
        pending.extend(steps.filter(|&pair| seen.insert(pair)));
    }
    true
}

fn start(dfa: &Dfa, entry: EntryId) -> DfaState {
    dfa.starts[entry][dfa.behind(None)]
}

/// A part of an automaton that finds a pattern, alone or among others.
#[derive(Clone, Copy)]
pub(super) struct Finder<'a> {
    pub dfa: &'a Dfa,
    pub entry: EntryId,
    pub pattern: PatternId,
}

impl Finder<'_> {
    fn after(self, text: &str) -> DfaState {
        text.chars().fold(start(self.dfa, self.entry), |state, c| self.dfa.step(state, c))
    }

    fn wins_in(self, state: DfaState) -> bool {
        self.dfa.winners[state].cases().iter().all(|&winner| winner == Some(self.pattern))
    }

    fn shortest_text(self) -> Option<String> {
        let mut queue = VecDeque::from([(start(self.dfa, self.entry), String::new())]);
        let mut seen = FxHashSet::default();
        while let Some((state, text)) = queue.pop_front() {
            if self.wins_in(state) {
                return Some(text);
            }
            let steps = self.dfa.successors(state).filter(|step| seen.insert(step.1));
            queue.extend(steps.map(|(c, next)| (next, format!("{text}{c}"))));
        }
        None
    }
}

/// A warning if `skip` matches the text of a token, and wins as soon as one more character stands
/// beside it. So `\s+` swallows `"\n"`, while a comment that merely contains a token does not count.
pub(super) fn report_swallowed(
    lexicon: &Lexicon,
    skip: Finder,
    token: Finder,
) -> Option<Diagnostic<Place>> {
    let pattern = &lexicon.patterns[token.pattern];
    let text = if pattern.literal { pattern.text.clone() } else { token.shortest_text()? };
    if lexicon.options.bytes && !text.is_ascii() || !skip.wins_in(skip.after(&text)) {
        return None;
    }
    let preceded = [' ', '\t', '\r', '\n'].map(|blank| format!("{blank}{text}"));
    let followers =
        [' '].into_iter().chain(skip.dfa.successors(skip.after(&text)).map(|step| step.0));
    let mut longer = preceded.into_iter().chain(followers.map(|c| format!("{text}{c}")));
    let is_skipped = |text: &String| {
        let winner = token.dfa.winner_before(token.after(text), None);
        skip.wins_in(skip.after(text)) && winner.is_none_or(|winner| winner == skip.pattern)
    };
    let example = longer.find(is_skipped)?;
    let message = format!("this `skip` swallows {} in {example:?}", pattern.name);
    let place = Place::Pattern(skip.pattern);
    let warning = Diagnostic::warning(place, message)
        .note("the longest match wins, so the parser never sees the token there");
    Some(match &*lexicon.patterns[skip.pattern].text {
        r"\s+" if text == "\n" => warning
            .guess(
                r#"keep line ends out of it: write `r"[^\S\n]+"`"#,
                vec![Placing::Instead.edit(place, r#"r"[^\S\n]+""#)],
            )
            .help("with `layout NEWLINE;` in place of the token, blank lines are skipped too"),
        _ => warning.help("change the skip, so that it does not match the token's text"),
    })
}
