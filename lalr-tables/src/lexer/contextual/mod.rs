//! A lexer that the parser's state steers.
//!
//! At run time the exact candidates define each token. A *context* only serves to guess it fast: it
//! has at least the tokens that a state can take, and the guess is kept if it is a candidate. So how
//! states are grouped into contexts never changes a token, only how often a guess is wrong.
//!
//! Two patterns are *rivals* if they can begin with the same character. States share a context
//! unless that would give one of them a rival that it did not have.

mod warnings;

use super::advice::with_priorities;
use super::dfa::{Dfa, EntryId};
use super::nfa::{Nfa, TooLarge};
use super::steering::{GapSet, Survey, Unclear, Wanted};
use super::subsets::{Tie, determinise};
use super::{Built, GapId, Lexer, Lexicon, Parser, PatternId, Place, Role, Steering, Treatment};
use super::{report_line_end, report_tie, too_large};
use bit_set::BitSet;
use lalr_core::diagnostic::{Diagnostic, token_phrase};
use lalr_core::limits::CANDIDATE_STEPS;
use lalr_core::{Budget, Id, IdVec, StateId, Symbol, TerminalId, TerminalSet, sorted_set};
use rustc_hash::FxHashMap;

const MOST_STATES_TO_MINIMISE: usize = 1_500;

pub(super) fn build(lexicon: &Lexicon, parser: Parser) -> Built {
    let refuse = |error| too_large(lexicon, error);
    let (survey, unclear) = Survey::new(lexicon, parser);
    let builder = Builder::new(lexicon, survey).map_err(refuse)?;
    let mut errors: Vec<_> =
        unclear.iter().map(|unclear| builder.report_unclear(unclear)).collect();
    for skip in lexicon.usual_skips() {
        errors.extend(report_line_end(lexicon, &builder.alone, EntryId(skip.0)));
    }
    let budget = &mut Budget::new(CANDIDATE_STEPS);
    if errors.is_empty() {
        errors.extend(builder.report_skipped_or_read(budget));
        for (tie, symbols) in builder.ties(budget).map_err(refuse)? {
            let place = builder.survey.after(&symbols);
            let error = report_tie(lexicon, &tie).note(format!("both can come {place}"));
            errors.push(with_priorities(lexicon, &tie, error));
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut warnings = builder.report_cut_words();
    warnings.extend(builder.report_swallowing());
    Ok((builder.finish().map_err(refuse)?, warnings))
}

/// The pairs of patterns that would still tie with `#![contextual]`, if that can be found out.
pub(super) fn ties(lexicon: &Lexicon, parser: Parser) -> Option<Vec<[PatternId; 2]>> {
    let builder = Builder::new(lexicon, Survey::new(lexicon, parser).0).ok()?;
    let budget = &mut Budget::new(CANDIDATE_STEPS);
    let ties = builder.ties(budget).ok()?;
    (budget.left() > 0).then(|| ties.into_iter().map(|(tie, _)| tie.patterns).collect())
}

/// What some states look for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Context {
    tokens: BitSet,
    /// Sorted. The line end of `layout` is among them.
    skips: Vec<(PatternId, Treatment)>,
}

impl Context {
    fn has(&self, pattern: PatternId) -> bool {
        self.tokens.contains(pattern.index()) || self.skips.iter().any(|skip| skip.0 == pattern)
    }
}

struct Builder<'a> {
    lexicon: &'a Lexicon,
    survey: Survey<'a>,
    nfa: Nfa,
    /// It has an entry for each pattern alone.
    alone: Dfa,
    pattern_of: IdVec<TerminalId, Option<PatternId>>,
    first_classes: IdVec<PatternId, BitSet>,
    skipped_in: IdVec<PatternId, GapSet>,
    /// By literal: the patterns that always match its text, and those that may.
    hosts: IdVec<PatternId, Vec<PatternId>>,
    possible_hosts: IdVec<PatternId, Vec<PatternId>>,
    /// What each state looks for, if it ever has to.
    needs: Vec<(StateId, Context)>,
}

impl<'a> Builder<'a> {
    fn new(lexicon: &'a Lexicon, survey: Survey<'a>) -> Result<Self, TooLarge> {
        let patterns = &lexicon.patterns;
        let all: Vec<_> = patterns.ids().collect();
        let nfa = Nfa::new(lexicon, &all)?;
        let (alone, _) =
            determinise(&nfa, lexicon, &all.iter().map(|&id| vec![id]).collect::<Vec<_>>())?;
        let mut pattern_of = IdVec::filled(None, survey.grammar.terminals.len());
        let mut hosts = IdVec::filled(Vec::new(), all.len());
        let mut possible_hosts = hosts.clone();
        for (id, pattern) in patterns.iter() {
            pattern.terminal().inspect(|&terminal| pattern_of[terminal] = Some(id));
            let can_host = |&host: &PatternId| {
                pattern.literal && !patterns[host].literal && patterns[host].role != Role::LineEnd
            };
            for host in patterns.ids().filter(can_host) {
                let coverage = alone.coverage(EntryId(host.0), &pattern.text, &lexicon.options);
                possible_hosts[id].extend(coverage.winners);
                if coverage.is_total {
                    hosts[id].push(host);
                }
            }
        }
        let mut builder = Self {
            first_classes: patterns.ids().map(|id| alone.first_classes(EntryId(id.0))).collect(),
            skipped_in: lexicon.skipped_in().into_iter().map(GapSet).collect(),
            needs: Vec::new(),
            lexicon,
            survey,
            nfa,
            alone,
            pattern_of,
            hosts,
            possible_hosts,
        };
        let asking =
            builder.survey.reachable.iter().filter(|&&id| !builder.survey.rows[id].is_empty());
        builder.needs = asking.map(|&id| (id, builder.context(id))).collect();
        Ok(builder)
    }

    fn are_rivals(&self, a: PatternId, b: PatternId) -> bool {
        !self.first_classes[a].is_disjoint(&self.first_classes[b])
    }

    fn is_reserved(&self, literal: PatternId) -> bool {
        self.lexicon.options.word.is_some_and(|word| self.possible_hosts[literal].contains(&word))
    }

    fn context(&self, state: StateId) -> Context {
        let patterns = &self.lexicon.patterns;
        let (next, gaps) = self.survey.next_tokens(state);
        let mut tokens: BitSet =
            next.into_iter().filter_map(|token| self.pattern_of[token]).map(Id::index).collect();
        // The word and its keywords decide together where each of them matches.
        if let Some(word) = self.lexicon.options.word
            && tokens.iter().map(PatternId::new).any(|id| id == word || self.is_reserved(id))
        {
            tokens.extend(
                patterns.ids().filter(|&id| id == word || self.is_reserved(id)).map(Id::index),
            );
        }
        let mut skips = Vec::new();
        for (id, pattern) in patterns.iter() {
            let skipped_in = self.skipped_in[id];
            let treatment = match pattern.role {
                Role::LineEnd => Treatment::AsDeclared,
                _ if !gaps.meets(skipped_in) => continue,
                _ if !gaps.is_within(skipped_in) || tokens.contains(id.index()) => {
                    Treatment::Unsure
                }
                Role::Skip { .. } => Treatment::AsDeclared,
                Role::Token(_) => Treatment::Skipped,
            };
            tokens.remove(id.index());
            skips.push((id, treatment));
        }
        Context { tokens, skips }
    }

    /// Whether states that need `own` would get no new rival from the tokens of `other`.
    fn tolerates(&self, own: &Context, other: &Context) -> bool {
        let mut classes = BitSet::new();
        for id in own.tokens.iter().map(PatternId::new).chain(own.skips.iter().map(|skip| skip.0)) {
            classes.union_with(&self.first_classes[id]);
        }
        let is_harmless = |id: PatternId| {
            // A literal that a pattern of the context matches is found by its text in any case.
            self.first_classes[id].is_disjoint(&classes)
                || self.hosts[id].iter().any(|&host| own.has(host))
        };
        other.tokens.difference(&own.tokens).map(PatternId::new).all(is_harmless)
    }

    /// The contexts, the most needed first, and that of each state.
    fn contexts(&self) -> (IdVec<EntryId, Context>, IdVec<StateId, EntryId>) {
        let mut distinct: Vec<(&Context, Vec<StateId>)> = Vec::new();
        let mut numbers = FxHashMap::default();
        for (state, need) in &self.needs {
            let number = *numbers.entry(need).or_insert(distinct.len());
            if number == distinct.len() {
                distinct.push((need, Vec::new()));
            }
            distinct[number].1.push(*state);
        }
        lalr_core::sort_by_key(&mut distinct, |(_, states)| std::cmp::Reverse(states.len()));
        let mut contexts = IdVec::<EntryId, Context>::default();
        let mut members = IdVec::<EntryId, Vec<&Context>>::default();
        let mut of_states = IdVec::filled(EntryId(0), self.survey.rows.len());
        for (need, states) in distinct {
            let fits = |&id: &EntryId| {
                contexts[id].skips == need.skips
                    && self.tolerates(need, &contexts[id])
                    && members[id].iter().all(|member| self.tolerates(member, need))
            };
            let id = contexts.ids().find(fits).unwrap_or_else(|| {
                members.push(Vec::new());
                contexts.push(need.clone())
            });
            contexts[id].tokens.union_with(&need.tokens);
            members[id].push(need);
            states.into_iter().for_each(|state| of_states[state] = id);
        }
        (contexts, of_states)
    }

    fn finish(self) -> Result<Lexer, TooLarge> {
        let patterns = &self.lexicon.patterns;
        let (contexts, of_states) = self.contexts();
        // A literal that some rule skips must keep its own state, where the context can say so.
        let is_keyword = |&id: &PatternId| {
            !self.hosts[id].is_empty() && self.skipped_in[id] == GapSet::default()
        };
        let keywords: Vec<_> = patterns.ids().filter(is_keyword).collect();
        let in_automaton = |context: &Context| {
            let is_hosted = |id: PatternId| {
                is_keyword(&id) && self.hosts[id].iter().any(|&host| context.has(host))
            };
            patterns.ids().filter(|&id| context.has(id) && !is_hosted(id)).collect::<Vec<_>>()
        };
        let entries: Vec<_> =
            contexts.values().map(in_automaton).chain(patterns.ids().map(|id| vec![id])).collect();
        let (dfa, _) = determinise(&self.nfa, self.lexicon, &entries)?;
        let treatments = contexts.values().map(|context| {
            let mut treatments = IdVec::filled(Treatment::AsDeclared, patterns.len());
            context.skips.iter().for_each(|&(id, treatment)| treatments[id] = treatment);
            treatments
        });
        let hiding = self.tokens_that_hide_skips();
        let steering = Steering {
            contexts: of_states,
            rivals: self.pattern_of.ids().map(|token| self.rivals(token, &hiding)).collect(),
            reserved: patterns.ids().filter(|&id| self.is_reserved(id)).collect(),
            gaps: self.survey.gaps.clone(),
        };
        Ok(Lexer {
            lexicon: self.lexicon.clone(),
            dfa: dfa.minimised(MOST_STATES_TO_MINIMISE),
            treatments: treatments.collect(),
            keyword_hosts: sorted_set(
                keywords.iter().flat_map(|&id| &self.possible_hosts[id]).copied(),
            ),
            keywords,
            steering: Some(steering),
        })
    }

    fn rivals(&self, token: TerminalId, hiding: &TerminalSet) -> TerminalSet {
        let mut rivals = hiding.clone();
        rivals.insert(token);
        // Only marks ask for them.
        if self.survey.grammar.marks.is_empty() {
            return rivals;
        }
        let own = self.pattern_of[token];
        for (other, &pattern) in self.pattern_of.iter() {
            let is_rival = match (own, pattern) {
                (Some(own), Some(pattern)) => self.are_rivals(own, pattern),
                // A token may also beat a line end, or lose to one.
                _ => {
                    self.lexicon.options.layout.is_some()
                        && own.is_some() != pattern.is_some()
                        && self.begins_line_end(own.or(pattern))
                }
            };
            if is_rival {
                rivals.insert(other);
            }
        }
        rivals
    }

    /// Where one of these matches, a reading that does not look for it may skip some text instead,
    /// and find any token after that.
    fn tokens_that_hide_skips(&self) -> TerminalSet {
        let patterns = &self.lexicon.patterns;
        let is_skipped = |&id: &PatternId| {
            self.skipped_in[id] != GapSet::default() || patterns[id].role == Role::LineEnd
        };
        let mut hiding = TerminalSet::new(self.pattern_of.len());
        for skip in patterns.ids().filter(is_skipped) {
            let rivals = patterns.iter().filter(|&(id, _)| self.are_rivals(id, skip));
            rivals.filter_map(|(_, rival)| rival.terminal()).for_each(|token| hiding.insert(token));
        }
        hiding
    }

    fn begins_line_end(&self, pattern: Option<PatternId>) -> bool {
        let mut line_ends =
            self.lexicon.patterns.iter().filter(|(_, other)| other.role == Role::LineEnd);
        pattern.is_some_and(|pattern| {
            line_ends.any(|(line_end, _)| self.are_rivals(pattern, line_end))
        })
    }

    /// The ways in which a pattern can be a candidate: as a token, and as a skip.
    fn candidacies(&self, id: PatternId) -> Vec<Wanted> {
        let read = self.lexicon.patterns[id]
            .terminal()
            .map(|token| Wanted { token: Some(token), gaps: GapSet::ALL });
        let gaps = self.skipped_in[id];
        read.into_iter()
            .chain((gaps != GapSet::default()).then_some(Wanted { token: None, gaps }))
            .collect()
    }

    /// The ties between patterns that can be candidates at once, each with what leads there.
    fn ties(&self, budget: &mut Budget) -> Result<Vec<(Tie, Vec<Symbol>)>, TooLarge> {
        let patterns = &self.lexicon.patterns;
        let regexes: Vec<_> = patterns.ids().filter(|&id| !patterns[id].literal).collect();
        let mut entries = Vec::new();
        for (index, &a) in regexes.iter().enumerate() {
            for &b in &regexes[index + 1..] {
                if patterns[a].strength() != patterns[b].strength() || !self.are_rivals(a, b) {
                    continue;
                }
                let share = self.needs.iter().any(|(_, need)| need.has(a) && need.has(b));
                if !share && self.survey.is_decided_by_one_token() {
                    continue;
                }
                // What is stronger, and is there whenever both are, may win on all their common text.
                let outranks = |&other: &PatternId| {
                    patterns[other].strength() > patterns[a].strength()
                        && self.are_rivals(a, other)
                        && self.shields(other, [a, b])
                };
                entries.push([a, b].into_iter().chain(patterns.ids().filter(outranks)).collect());
            }
        }
        let mut found = Vec::new();
        for tie in determinise(&self.nfa, self.lexicon, &entries)?.1 {
            let [firsts, seconds] = tie.patterns.map(|id| self.candidacies(id));
            let mut pairs =
                firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| [first, second]));
            if let Some(symbols) =
                pairs.find_map(|wanted| self.survey.together(wanted, budget).ok().flatten())
            {
                found.push((tie, symbols));
            }
        }
        Ok(found)
    }

    /// Whether `other` is sure to take its texts from the pair, wherever both of those are candidates.
    fn shields(&self, other: PatternId, pair: [PatternId; 2]) -> bool {
        let is_there = |id: PatternId| self.accompanies(id, pair);
        match self.lexicon.options.word {
            // The word does not match its keywords.
            Some(word) if other == word => {
                let is_common =
                    |&id: &PatternId| pair.iter().all(|own| self.possible_hosts[id].contains(own));
                let keywords = self.lexicon.patterns.ids().filter(|&id| self.is_reserved(id));
                is_there(word) && keywords.filter(is_common).all(is_there)
            }
            // A keyword does not match the start of a longer word.
            Some(word) if self.is_reserved(other) => {
                pair.contains(&word) || is_there(other) && is_there(word)
            }
            _ => is_there(other),
        }
    }

    /// Whether `other` is sure to be a candidate wherever both of the pair are.
    fn accompanies(&self, other: PatternId, pair: [PatternId; 2]) -> bool {
        let Lexicon { patterns, gaps, .. } = self.lexicon;
        let is_skipped = |id: PatternId| self.skipped_in[id] != GapSet::default();
        if is_skipped(other) && gaps.skips.ids().all(|gap| self.skipped_in[other].contains(gap)) {
            return true;
        }
        let only_read = pair.into_iter().filter(|&id| !is_skipped(id));
        let tokens: Vec<_> = only_read.filter_map(|id| patterns[id].terminal()).collect();
        patterns[other].terminal().is_some_and(|other| self.survey.accompanies(other, &tokens))
    }

    fn report_skipped_or_read(&self, budget: &mut Budget) -> Vec<Diagnostic<Place>> {
        let mut errors = Vec::new();
        for (id, pattern) in self.lexicon.patterns.iter() {
            let [read, skipped] = self.candidacies(id)[..] else { continue };
            let in_gap = |gap| {
                let skipped = Wanted { gaps: GapSet::of(gap), ..skipped };
                Some((gap, self.survey.together([read, skipped], budget).ok()??))
            };
            if let Some((gap, symbols)) = skipped.gaps.iter().find_map(in_gap) {
                let message = format!(
                    "{} the parser cannot tell whether {} is to be skipped or read",
                    self.survey.after(&symbols),
                    pattern.name
                );
                let help = "take it out of this `#[skip(…)]` and write it in the rule where it may stand, \
                            or change the rule that reads it there";
                errors.push(
                    Diagnostic::error(Place::Gap(gap), message)
                        .related(Place::Pattern(id), "the token")
                        .help(help),
                );
            }
        }
        errors
    }

    fn report_unclear(&self, Unclear { symbols, token, gaps }: &Unclear) -> Diagnostic<Place> {
        let token = token_phrase(self.survey.grammar, *token);
        let message = format!(
            "{} the parser cannot tell what may be skipped before {token}",
            self.survey.after(symbols)
        );
        let error = Diagnostic::error(Place::Gap(gaps[1]), message);
        let error = match gaps[0] {
            GapId::USUAL => {
                error.note("the gap may belong to this rule, or to one without `#[skip(…)]`")
            }
            other => error
                .related(Place::Gap(other), "the other setting")
                .note("the gap may belong to either rule"),
        };
        error.help(
            "give both rules the same `#[skip(…)]`, or move the tokens that they share into one rule; \
             a rule that is used under both must not begin with a mark or with something that can be empty",
        )
    }
}
