//! A lexer that looks for all tokens everywhere.

use super::advice::{Finder, report_swallowed, with_priorities};
use super::dfa::{Dfa, EntryId};
use super::nfa::{Nfa, TooLarge};
use super::subsets::{Tie, determinise};
use super::{Built, Lexer, Lexicon, Parser, PatternId, Place, Role, Treatment};
use super::{contextual, report_line_end, report_tie, too_large};
use lalr_core::diagnostic::Diagnostic;
use lalr_core::fix::Fix;
use lalr_core::{Id, IdVec};

const MOST_STATES_TO_MINIMISE: usize = 500;
const ONLY: EntryId = EntryId(0);

pub(super) fn build(lexicon: &Lexicon, parser: Option<Parser>) -> Built {
    let automaton = |patterns: &[PatternId]| -> Result<(Dfa, Vec<Tie>), TooLarge> {
        determinise(&Nfa::new(lexicon, patterns)?, lexicon, &[patterns.to_vec()])
    };
    let refuse = |error| too_large(lexicon, error);
    let (literals, mut patterns): (Vec<_>, Vec<_>) =
        lexicon.patterns.ids().partition(|&id| lexicon.patterns[id].literal);
    let (without_literals, ties) = automaton(&patterns).map_err(refuse)?;
    let mut keywords = Vec::new();
    let mut hosts = Vec::new();
    for id in literals {
        let coverage =
            without_literals.coverage(ONLY, &lexicon.patterns[id].text, &lexicon.options);
        let is_line_end =
            coverage.winners.iter().any(|&host| lexicon.patterns[host].role == Role::LineEnd);
        // A tie may be on a literal's text alone, which only the whole automaton can tell.
        if coverage.is_total && ties.is_empty() && !is_line_end {
            keywords.push(id);
            hosts.extend(coverage.winners);
        } else {
            patterns.push(id);
        }
    }
    let (dfa, ties) = automaton(&patterns).map_err(refuse)?;
    let mut errors = report_line_end(lexicon, &dfa, ONLY);
    errors.extend(report_ties(lexicon, parser, &ties));
    if !errors.is_empty() {
        return Err(errors);
    }
    let treatments = IdVec::filled(Treatment::AsDeclared, lexicon.patterns.len());
    let lexer = Lexer {
        lexicon: lexicon.clone(),
        dfa: dfa.minimised(MOST_STATES_TO_MINIMISE),
        treatments: [treatments].into_iter().collect(),
        keywords,
        keyword_hosts: lalr_core::sorted_set(hosts),
        steering: None,
    };
    let mut warnings = report_hidden(&lexer);
    warnings.extend(report_swallowing(&lexer));
    Ok((lexer, warnings))
}

fn report_ties(lexicon: &Lexicon, parser: Option<Parser>, ties: &[Tie]) -> Vec<Diagnostic<Place>> {
    let left_by_context =
        parser.filter(|_| !ties.is_empty()).and_then(|parser| contextual::ties(lexicon, parser));
    let report = |tie: &Tie| {
        let error = report_tie(lexicon, tie);
        match &left_by_context {
            Some(left) if !left.contains(&tie.patterns) => error
                .note("they can never both come next, so the parser can tell which is meant")
                .fix(Fix::contextual()),
            _ => with_priorities(lexicon, tie, error),
        }
    };
    ties.iter().map(report).collect()
}

fn report_hidden(lexer: &Lexer) -> Vec<Diagnostic<Place>> {
    let lexicon = &lexer.lexicon;
    // Keywords are not in the automaton. They can only hide a pattern that has few texts.
    let is_finite =
        |&host: &PatternId| lexicon.expressions[host].0.properties().maximum_len().is_some();
    let all: Vec<_> = lexicon.patterns.ids().collect();
    let whole = lexer.keyword_hosts.iter().any(is_finite).then(|| {
        Nfa::new(lexicon, &all)
            .and_then(|nfa| determinise(&nfa, lexicon, std::slice::from_ref(&all)))
    });
    let dfa = if let Some(Ok((dfa, _))) = &whole { dfa } else { &lexer.dfa };
    let winners = dfa.winners.values().flat_map(|winner| winner.cases());
    let winners: bit_set::BitSet = winners.flatten().map(|id| id.index()).collect();
    let mut warnings = Vec::new();
    for (id, pattern) in lexer.lexicon.patterns.iter() {
        if !pattern.literal && pattern.role != Role::LineEnd && !winners.contains(id.index()) {
            let message =
                format!("{} can never match: other tokens win on all its text", pattern.name);
            warnings.push(Diagnostic::warning(Place::Pattern(id), message));
        }
    }
    warnings
}

fn report_swallowing(lexer: &Lexer) -> Vec<Diagnostic<Place>> {
    let lexicon = &lexer.lexicon;
    let skips = lexicon.usual_skips();
    let entries: Vec<_> = skips.iter().map(|&skip| vec![skip]).collect();
    let Ok((alone, _)) =
        Nfa::new(lexicon, &skips).and_then(|nfa| determinise(&nfa, lexicon, &entries))
    else {
        return Vec::new();
    };
    let tokens = lexicon.patterns.iter().filter(|(_, pattern)| pattern.terminal().is_some());
    let tokens: Vec<_> =
        tokens.map(|(pattern, _)| Finder { dfa: &lexer.dfa, entry: ONLY, pattern }).collect();
    let report = |(number, &pattern): (usize, &PatternId)| {
        let skip = Finder { dfa: &alone, entry: EntryId::new(number), pattern };
        tokens.iter().find_map(|&token| report_swallowed(lexicon, skip, token))
    };
    skips.iter().enumerate().filter_map(report).collect()
}
