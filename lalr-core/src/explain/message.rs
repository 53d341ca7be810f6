//! Words for an explanation, for a reader who has never heard of an LR item.

use super::advice::rule_name;
use super::group::shifting_items;
use super::{Advice, Cause, Example, Explanation, Notation, draw};
use crate::diagnostic::{Diagnostic, Subject, listed, token_phrase, wrapped};
use crate::{
    Analysis, Associativity, Choice, Grammar, ItemId, MAX_LOOKAHEAD, NonterminalId, Power,
    Settings, TerminalId, sorted_set,
};

pub(super) fn write(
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
    let mut error = Diagnostic::error(Subject::Alternative(origins[1]), writer.headline());
    if origins[0] != origins[1] {
        error = error.related(Subject::Alternative(origins[0]), "reading 1 uses this alternative");
    }
    error.notes = writer.readings(items);
    error = writer.notes().into_iter().fold(error, Diagnostic::note);
    error = writer.helps(origins[0] == origins[1]).into_iter().fold(error, Diagnostic::help);
    error.conflict = Some(Box::new(explanation.evidence));
    error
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
        let kind = if group.conflicts[0].has_shift() { "shift/reduce" } else { "reduce/reduce" };
        let tokens = listed(tokens.into_iter().map(|token| token_phrase(grammar, token)), "and");
        notes.push(match group.conflicts.len() {
            1 => format!("this is a {kind} conflict on {tokens}"),
            count => format!("this stands for {count} {kind} conflicts, on {tokens}"),
        });
        notes
    }

    fn helps(&self, one_alternative: bool) -> Vec<String> {
        let Explanation { advice, evidence, .. } = self.explanation;
        let mut helps: Vec<_> = advice.iter().map(|advice| self.advise(advice)).collect();
        helps.iter_mut().skip(1).for_each(|help| help.insert_str(0, "or "));
        match evidence.cause {
            _ if !helps.is_empty() || !self.settings.effort.explains() => {}
            Cause::Ambiguous if self.settings.notation == Notation::Yacc => helps.push(
                "change an alternative, or accept reading 1 with `%expect`; if the grammar has reduce/reduce conflicts, with `%expect-rr` alone".into(),
            ),
            Cause::Ambiguous if one_alternative => helps.push("change this alternative, so that its parts can match a text in only one way".into()),
            Cause::Ambiguous => helps.push("change one of the two alternatives, so that only one reading fits".into()),
            _ => helps.push(
                "put the decision off: let both readings share one rule for as long as they look alike".into(),
            ),
        }
        helps
    }

    fn advise(&self, advice: &Advice) -> String {
        let grammar = self.grammar;
        let first = self.explanation.group.conflicts[0].choices[0];
        let reading = if self.explanation.selected == Some(first) { 1 } else { 2 };
        match advice {
            Advice::Options(power) => self.advise_options(*power),
            Advice::Inline(instances) => self.advise_inlining(instances[0]),
            Advice::Line(associativity, tokens) => {
                format!(
                    "to choose reading {reading}, {}",
                    self.advise_line(
                        *associativity,
                        tokens,
                        self.explanation.group.operators_of.is_some()
                    )
                )
            }
            Advice::LoosestLine(tokens) => {
                format!(
                    "to choose reading {reading}, add `{}` before the other precedence lines",
                    self.line(Associativity::Right, tokens)
                )
            }
            Advice::ExposeOperators(instances, tokens) => {
                let mut help =
                    format!("to let precedence choose, {}", self.advise_inlining(instances[0]));
                if !tokens.is_empty() {
                    help +=
                        &format!(", and {}", self.advise_line(Associativity::Left, tokens, true));
                }
                help
            }
            Advice::PreferShift(alternatives) => {
                let productions = sorted_set(
                    self.explanation.group.conflicts.iter().flat_map(|c| c.reductions()),
                );
                let shown = alternatives.iter().filter_map(|&alternative| {
                    let production = productions
                        .iter()
                        .find(|&&p| grammar.productions[p].origin == alternative)?;
                    Some(format!("`{}`", grammar.show_alternative(*production)))
                });
                format!(
                    "to choose reading {reading}, put `#[prefer(shift)]` on {}",
                    listed(shown, "and")
                )
            }
        }
    }

    fn advise_inlining(&self, instance: NonterminalId) -> String {
        let name = rule_name(self.grammar, instance);
        match self.settings.notation {
            Notation::Yacc => format!("write out `{name}` wherever it is used"),
            Notation::Macro => format!("put `#[inline]` on rule `{name}`"),
        }
    }

    fn line(&self, associativity: Associativity, tokens: &[TerminalId]) -> String {
        let names: Vec<_> =
            tokens.iter().map(|&token| &*self.grammar.terminals[token].name).collect();
        let names = names.join(" ");
        let keyword = associativity.keyword();
        match self.settings.notation {
            Notation::Yacc => format!("%{keyword} {names}"),
            Notation::Macro => format!("{keyword} {names};"),
        }
    }

    fn advise_line(
        &self,
        associativity: Associativity,
        tokens: &[TerminalId],
        of_operators: bool,
    ) -> String {
        let mut help = format!("add `{}`", self.line(associativity, tokens));
        if !self.grammar.levels.is_empty() {
            help += " after the other precedence lines\nlater lines bind tighter: move each token to the level that you mean";
        } else if tokens.len() > 1 && of_operators {
            help += "\nto make some operators bind tighter, move them to a later line of their own";
        }
        help
    }

    fn advise_options(&self, Power { lookahead, split }: Power) -> String {
        let now = self.settings.power;
        let yacc = self.settings.notation == Notation::Yacc;
        let deeper = if yacc {
            format!("`--lookahead {lookahead}`")
        } else {
            format!("`#![lookahead({lookahead})]`")
        };
        let splitting = if yacc { "`--split`" } else { "`#![split]`" };
        let options = [
            (lookahead != now.lookahead).then_some(deeper),
            (split != now.split).then(|| splitting.into()),
        ];
        let options = listed(options.into_iter().flatten(), "and");
        if yacc {
            format!("run with {options}")
        } else {
            format!("write {options} at the top of the grammar")
        }
    }
}
