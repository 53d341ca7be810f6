//! Words for an explanation, for a reader who has never heard of an LR item.

use crate::group::shifting_items;
use crate::wording::Wording;
use crate::{Advice, Explanation, draw, tree};
use lalr_core::Notation;
use lalr_core::diagnostic::{Diagnostic, Subject, listed, token_phrase, wrapped};
use lalr_core::evidence::{Cause, Example, Reading};
use lalr_core::fix::{Change, Fix};
use lalr_core::{
    Analysis, Choice, Grammar, ItemId, MAX_LOOKAHEAD, ProductionId, Settings, Spot, sorted_set,
};
use std::ops::Range;

pub(crate) fn write(
    grammar: &Grammar,
    analysis: &Analysis,
    settings: &Settings,
    explanation: Explanation,
) -> Diagnostic {
    let writer = Writer { grammar, settings, explanation: &explanation };
    let conflict = explanation.group.conflicts[0];
    let items: [ItemId; 2] = match &explanation.evidence.example {
        Some(example) => [example.readings[0].item, example.readings[1].item],
        None => [0, 1].map(|side| match conflict.choices[side] {
            Choice::Shift => shifting_items(analysis, conflict)[0],
            Choice::Reduce(production) => grammar.last_item(production),
        }),
    };
    // The error stands at a reduction, which is where advice applies.
    let origins = items.map(|item| grammar.productions[grammar.items[item].production].origin);
    let mut competitors = [0, 1].map(|side| writer.competitor(side).map(|found| found.place));
    // The rule that `soft` makes is nothing that the user could change.
    let is_soft = grammar.soft.contains(&grammar.items[items[1]].production);
    let place = competitors[1].take_if(|_| is_soft).unwrap_or(Subject::Alternative(origins[1]));
    let mut error = Diagnostic::error(place, writer.headline());
    let first = competitors[0].unwrap_or(Subject::Alternative(origins[0]));
    if first != place {
        error = error.related(first, "reading 1 uses this alternative");
    }
    if let Some(second) = competitors[1].filter(|&second| second != first) {
        error = error.related(second, "reading 2 uses this alternative");
    }
    error.notes = writer.readings(items);
    error = writer.notes().into_iter().fold(error, Diagnostic::note);
    error = writer.advised(error, origins[0] == origins[1]);
    error.conflict = Some(Box::new(explanation.evidence));
    error
}

/// An alternative that a reading is in.
struct Competitor {
    place: Subject,
    text: String,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    settings: &'a Settings,
    explanation: &'a Explanation<'a>,
}

impl Writer<'_> {
    fn token(&self) -> String {
        token_phrase(self.grammar, self.explanation.group.conflicts[0].token)
    }

    fn headline(&self) -> String {
        let token = self.token();
        let power = self.settings.power;
        match self.explanation.evidence.cause {
            Cause::Ambiguous => "the grammar is ambiguous: one sentence has two readings".into(),
            Cause::Needs(needed) if needed.lookahead > power.lookahead => {
                format!(
                    "conflict at {token}: the parser needs {} tokens to decide",
                    needed.lookahead
                )
            }
            Cause::Needs(_) => {
                format!("conflict at {token}: two contexts were merged into one state")
            }
            Cause::Undecided | Cause::Untried => {
                format!("conflict at {token}: the parser cannot choose a reading")
            }
            Cause::Exhausted => {
                format!("conflict at {token}: the search for a way to decide ran out of steps")
            }
        }
    }

    fn readings(&self, items: [ItemId; 2]) -> Vec<String> {
        let grammar = self.grammar;
        let evidence = &self.explanation.evidence;
        let example = evidence.example.as_ref();
        let ambiguous = evidence.cause == Cause::Ambiguous;
        let sentence =
            |example: &Example, side: usize| draw::sentence(grammar, &example.readings[side]);
        let pictures = example.and_then(|e| draw::pictures(grammar, &e.readings, ambiguous));
        let mut paragraphs = Vec::new();
        if ambiguous && let Some(example) = example {
            paragraphs.push(wrapped("example: ", &sentence(example, 0)));
        }
        for side in 0..2 {
            let item = grammar.items[items[side]];
            let mut deed = match item.next {
                Some(_) => format!("goes on with `{}`", grammar.show_item(items[side])),
                None => format!("ends `{}` at •", grammar.show_production(item.production)),
            };
            let written = grammar.show_alternative(item.production);
            if written != grammar.show_production(item.production) {
                deed += &format!("\n(a case of `{written}`)");
            }
            let twin = grammar.items[items[1 - side]].production;
            if grammar.show_item(items[0]) == grammar.show_item(items[1]) {
                deed += &format!("\n({})", self.distinction(item.production, twin));
            }
            if let Some(competitor) = self.competitor(side) {
                deed += &format!("\n(inside `{}`)", competitor.text);
            }
            let mut lines = vec![wrapped(&format!("reading {} ", side + 1), &deed)];
            if !ambiguous && let Some(example) = example {
                lines.push(wrapped("  example: ", &sentence(example, side)));
            }
            lines.extend(pictures.as_ref().map(|pictures| pictures[side].clone()));
            paragraphs.push(lines.join("\n"));
        }
        paragraphs
    }

    fn notes(&self) -> Vec<String> {
        let grammar = self.grammar;
        let Explanation { group, evidence, .. } = self.explanation;
        let mut notes = Vec::new();
        match evidence.cause {
            Cause::Needs(needed) if needed.split != self.settings.power.split => notes.push(
                "what comes before • tells the readings apart, but the parser has forgotten it".into(),
            ),
            Cause::Undecided => notes.push(format!(
                "neither splitting nor up to {MAX_LOOKAHEAD} tokens settled it, and no sentence with \
                 two trees was found, within the search budget"
            )),
            Cause::Untried if self.settings.effort.explains() => notes.push(
                "the steps for explanations ran out, so it is not known whether splitting or more \
                 lookahead would settle it"
                    .into(),
            ),
            Cause::Exhausted => notes.push(format!(
                "it is not known whether the grammar is {}",
                self.settings.power.class()
            )),
            _ => {}
        }
        let tokens = sorted_set(group.conflicts.iter().map(|conflict| conflict.token));
        let kind = match group.conflicts.iter().filter(|conflict| conflict.has_shift()).count() {
            0 => "reduce/reduce",
            all if all == group.conflicts.len() => "shift/reduce",
            _ => "shift/reduce and reduce/reduce",
        };
        let tokens = listed(tokens.into_iter().map(|token| token_phrase(grammar, token)), "and");
        notes.push(match group.conflicts.len() {
            1 => format!("this is a {kind} conflict on {tokens}"),
            count => format!("this stands for {count} {kind} conflicts, on {tokens}"),
        });
        notes
    }

    fn advised(&self, mut error: Diagnostic, one_alternative: bool) -> Diagnostic {
        let Explanation { advice, evidence, group } = self.explanation;
        let wording = Wording { grammar: self.grammar, settings: self.settings };
        for Advice { changes, loss, chosen } in advice {
            let mut message = wording.advise(changes);
            if let Some(side) = chosen {
                message = format!("to choose reading {}, {message}", side + 1);
            }
            let remark = match changes[0] {
                Change::Mark(_) => {
                    "the parser then looks as far ahead as it takes, and no sentence is lost"
                }
                _ if group.operators_of.is_some() => wording.remark(changes),
                _ => "",
            };
            error = error.fix_with(Fix::of_changes(message, changes.clone(), loss.clone()), remark);
        }
        if !advice.is_empty() || !self.settings.effort.explains() {
            return error;
        }
        error.help(match evidence.cause {
            Cause::Ambiguous if self.settings.notation == Notation::Yacc => {
                "change an alternative, or accept reading 1 with `%expect`; if the grammar has \
                 reduce/reduce conflicts, with `%expect-rr` alone"
            }
            Cause::Ambiguous if one_alternative => {
                "change this alternative, so that its parts can match a text in only one way"
            }
            Cause::Ambiguous => "change one of the two alternatives, so that only one reading fits",
            _ => "put the decision off: let both readings share one rule for as long as they look alike",
        })
    }

    /// The alternative that a reading is in at the point of decision, if the choice itself is made
    /// in a rule below it: the innermost one that has tokens on both sides of the point.
    fn competitor(&self, side: usize) -> Option<Competitor> {
        let grammar = self.grammar;
        let evidence = &self.explanation.evidence;
        let readings = &evidence.example.as_ref()?.readings;
        let reading = &readings[side];
        let (node, edges) =
            reading.nodes.iter().zip(tree::edges(grammar, reading)).find(|(node, _)| {
                let is_written =
                    grammar.nonterminals[grammar.productions[node.production].lhs].written;
                let is_around =
                    node.tokens.start < reading.point && reading.point < node.tokens.end;
                node.has_decisive && is_written && is_around
            })?;
        let origin = |production: ProductionId| grammar.productions[production].origin;
        let is_named = |other: &Reading| {
            origin(grammar.items[other.item].production) == origin(node.production)
        };
        let is_shared = readings[1 - side].nodes.iter().any(|other| {
            other.has_decisive
                && other.production == node.production
                && other.tokens.start == node.tokens.start
        });
        if is_shared || readings.iter().any(is_named) {
            return None;
        }
        // The production may have been put together of inlined alternatives.
        let continues = |spot: &Spot| {
            let has_next_token = |(production, at): &(ProductionId, Range<usize>)| {
                *production == node.production
                    && (edges[at.start]..edges[at.end]).contains(&reading.point)
            };
            !spot.is_first && spot.uses.iter().any(has_next_token)
        };
        let spots = grammar.source.spots.iter().filter(|(_, spot)| continues(spot));
        Some(match spots.min_by_key(|(_, spot)| spot.uses.len()) {
            Some((id, spot)) => {
                Competitor { place: Subject::AlternativeOf(id), text: spot.alternative.clone() }
            }
            None => Competitor {
                place: Subject::Alternative(origin(node.production)),
                text: grammar.show_alternative(node.production),
            },
        })
    }

    /// What tells a production from a `twin` that has the same symbols.
    fn distinction(&self, own: ProductionId, twin: ProductionId) -> String {
        let grammar = self.grammar;
        let symbols_in = |spot: &Spot, production| {
            let uses = spot.uses.iter().find(|found| found.0 == production && !found.1.is_empty());
            uses.map(|found| found.1.clone())
        };
        let differs = |spot: &Spot| {
            let symbols = symbols_in(spot, own)
                .filter(|ours| Some(ours) != symbols_in(spot, twin).as_ref())?;
            let taken = grammar.show_symbols(&grammar.productions[own].rhs[symbols]);
            Some(format!("where {} takes `{taken}`", spot.phrase))
        };
        let is_one_alternative =
            grammar.productions[own].origin == grammar.productions[twin].origin;
        let by_part =
            grammar.source.spots.values().filter(|_| is_one_alternative).find_map(differs);
        by_part.unwrap_or_else(|| {
            format!("the {} of two that are alike", if own < twin { "earlier" } else { "later" })
        })
    }
}
