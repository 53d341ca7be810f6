//! The definition of `#![contextual]`: the best match among exactly the candidates.
//!
//! The idea is that of Van Wyk and Schwerdfeger (*Context-aware scanning for parsing extensible
//! languages*, 2007), but they lex by a state's lookahead set, in which other contexts are merged.
//! Here each pattern that could begin is run on its own, if the parser says that it can come next.
//!
//! That is slow, and seldom needed. The driver first lexes by a context, which has at least the
//! candidates. If the best of those is a candidate, then it is also the best candidate.

use super::automaton::Entry;
use super::scanner::{Refused, Scanner};
use super::{Contextual, Meaning, Pattern, SKIP};
use crate::source::{Candidates, Found, Gaps, Position, Token};
use crate::span::Span;
use crate::tables::{END, Kind};

/// What a pattern would be if it matched here.
#[derive(Clone, Copy)]
enum Role {
    /// A token, or the line end of `layout`.
    Read,
    /// A skip, after which only these gaps are left.
    Skipped(Gaps),
}

#[derive(Clone, Copy)]
struct Match {
    pattern: Pattern,
    role: Role,
    end: usize,
    /// Whether another candidate matches too.
    is_contested: bool,
}

impl Contextual<'_> {
    fn entry(&self, pattern: Pattern) -> Entry {
        self.context_count + pattern
    }
}

impl Scanner<'_, '_> {
    /// A pattern's kind where it is not skipped by a rule.
    fn own_kind(&self, contextual: &Contextual, pattern: Pattern) -> Kind {
        self.lexer.kind(contextual.context_count, pattern)
    }

    /// The kind of the token that a pattern is, if it is one.
    fn token_kind(&self, contextual: &Contextual, pattern: Pattern) -> Option<Kind> {
        let kind = self.own_kind(contextual, pattern);
        (kind != SKIP && self.lexer.meaning(kind) == Meaning::Token).then_some(kind)
    }

    pub(super) fn read_exactly(
        &mut self,
        contextual: &Contextual,
        mut at: Position,
        candidates: Candidates,
    ) -> Found {
        let lexer = self.lexer;
        let mut gaps = Gaps::ALL;
        let mut slot = None;
        let mut is_contested = false;
        self.cut_short = None;
        loop {
            let start = at.offset.min(self.bytes().len());
            let mut is_stray = false;
            let (kind, span) = if start == self.bytes().len() {
                (END, Span::empty(start))
            } else {
                match self.best_candidate(contextual, start, gaps, candidates) {
                    Ok(Match { pattern, role, end, is_contested: has_rival }) => {
                        is_contested |= has_rival;
                        match (role, self.finish(pattern, start, end)) {
                            (_, Err(Refused)) => (lexer.invalid, self.refuse(start, end)),
                            (Role::Read, Ok(end)) => {
                                (self.own_kind(contextual, pattern), Span { start, end })
                            }
                            (Role::Skipped(left), Ok(end)) => {
                                if let Meaning::Action(action) =
                                    lexer.meaning(self.own_kind(contextual, pattern))
                                {
                                    slot = Some(self.skips.note(action, Span { start, end }, slot));
                                }
                                gaps = left;
                                at.offset = end;
                                continue;
                            }
                        }
                    }
                    Err(reached) => {
                        is_stray = true;
                        self.stray(contextual, start, reached)
                    }
                }
            };
            at.offset = span.end + usize::from(kind == END);
            let laid_out = match &lexer.lines {
                Some(lines) => self.blocks.lay_out(lexer, lines, &mut at, kind, span),
                None => Some((kind, span)),
            };
            let Some((given_kind, given_span)) = laid_out else { continue };
            // A block may open or close before the token, which is then lexed again.
            is_stray &= (given_kind, given_span) == (kind, span);
            let token = Token { kind: given_kind, span: given_span, slot };
            let cut_short = self.cut_short.take();
            return Found { token, after: at, gaps, is_stray, is_contested, cut_short };
        }
    }

    /// Fails with the end of the text that looked like the start of a candidate.
    fn best_candidate(
        &mut self,
        contextual: &Contextual,
        start: usize,
        gaps: Gaps,
        candidates: Candidates,
    ) -> Result<Match, usize> {
        let mut best: Option<Match> = None;
        let mut reached = start;
        for pattern in contextual.by_strength.iter() {
            if !self.automaton.can_begin(contextual.entry(pattern), start) {
                continue;
            }
            let Some(role) = self.role(contextual, pattern, gaps, candidates) else { continue };
            let scan = self.scan(contextual.entry(pattern), start);
            reached = reached.max(scan.end);
            if let Some((_, end)) = scan.matched
                && self.respects_word(contextual, pattern, start, end)
            {
                let new = Match { pattern, role, end, is_contested: false };
                best = Some(match best {
                    None => new,
                    Some(old) if old.end >= end => Match { is_contested: true, ..old },
                    Some(_) => Match { is_contested: true, ..new },
                });
            }
        }
        best.ok_or(reached)
    }

    /// `None` if the pattern is not looked for, once the skips so far have left only `gaps`.
    fn role(
        &self,
        contextual: &Contextual,
        pattern: Pattern,
        gaps: Gaps,
        candidates: Candidates,
    ) -> Option<Role> {
        if self.own_kind(contextual, pattern) == self.lexer.line_end() {
            return Some(Role::Read);
        }
        let gap = self.token_kind(contextual, pattern).and_then(&mut *candidates);
        if gap.is_some_and(|gap| gaps.contains(gap)) {
            return Some(Role::Read);
        }
        let skipped_in = contextual.skipped_in[pattern as usize];
        let left = Gaps(gaps.0 & skipped_in);
        let leaves_one = |kind| candidates(kind).is_some_and(|gap| left.contains(gap));
        let is_allowed = skipped_in == contextual.all_gaps
            || left.0 != 0 && (0..self.lexer.invalid).any(leaves_one);
        is_allowed.then_some(Role::Skipped(left))
    }

    /// Whether a match is no keyword that is only the start of a word, and no word that is a keyword.
    fn respects_word(
        &mut self,
        contextual: &Contextual,
        pattern: Pattern,
        start: usize,
        end: usize,
    ) -> bool {
        let Some(word) = contextual.word else { return true };
        let is_reserved = |pattern: Pattern| contextual.reserved.get(pattern as usize) != 0;
        let mut end_of = |pattern: Pattern| {
            let scan = self.automaton.scan(contextual.entry(pattern), start);
            scan.matched.map_or(start, |matched| matched.1)
        };
        if pattern == word {
            let mut keywords = contextual.by_strength.iter().filter(|&other| is_reserved(other));
            return keywords.all(|keyword| end_of(keyword) != end);
        }
        !is_reserved(pattern) || end_of(word) <= end
    }

    /// What any token of the grammar would match, where no candidate does. Failing that, the
    /// invalid text, which is at least one character and reaches to `reached`.
    fn stray(&mut self, contextual: &Contextual, start: usize, reached: usize) -> (Kind, Span) {
        let first_end = self.automaton.read(start).map_or(start, |read| read.1);
        let invalid = (self.lexer.invalid, Span { start, end: reached.max(first_end) });
        self.any_token(contextual, start, |end, best| end > best).unwrap_or(invalid)
    }

    /// The shortest token in place of a stray one. Where the longest would be the text of a
    /// template, say, recovery could not find its way back into the code.
    pub(super) fn shortest_stray(&mut self, contextual: &Contextual, mut found: Found) -> Found {
        let start = found.token.span.start;
        if let Some((kind, span)) = self.any_token(contextual, start, |end, best| end < best) {
            found.token = Token { kind, span, ..found.token };
            found.after.offset = span.end;
        }
        found
    }

    /// The match of a token whose end `beats` those of all others.
    pub(super) fn any_token(
        &mut self,
        contextual: &Contextual,
        start: usize,
        beats: fn(usize, usize) -> bool,
    ) -> Option<(Kind, Span)> {
        let mut best: Option<(Pattern, Kind, usize)> = None;
        for pattern in contextual.by_strength.iter() {
            let Some(kind) = self.token_kind(contextual, pattern) else { continue };
            if let Some((_, end)) = self.automaton.scan(contextual.entry(pattern), start).matched
                && best.is_none_or(|best| beats(end, best.2))
                && self.respects_word(contextual, pattern, start, end)
            {
                best = Some((pattern, kind, end));
            }
        }
        let (pattern, kind, end) = best?;
        Some(match self.finish(pattern, start, end) {
            Ok(end) => (kind, Span { start, end }),
            Err(Refused) => (self.lexer.invalid, self.refuse(start, end)),
        })
    }

    pub(super) fn could_become_exactly(
        &mut self,
        contextual: &Contextual,
        start: usize,
        candidates: Candidates,
    ) -> bool {
        contextual.by_strength.iter().any(|pattern| {
            self.own_kind(contextual, pattern) != self.lexer.line_end()
                && self.automaton.can_begin(contextual.entry(pattern), start)
                && self.role(contextual, pattern, Gaps::ALL, candidates).is_some()
                && self.could_match(contextual.entry(pattern), start, &mut |_| true)
        })
    }
}
