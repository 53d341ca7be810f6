//! Warnings for precedence that compiles, and almost surely does not do what was meant.

use crate::change::{apply, inlinable_instances, rule_name};
use crate::examples::Examples;
use crate::explain_within;
use crate::operators::can_be_listed;
use crate::proof::doubtful_removals;
use crate::recogniser::Tables;
use crate::shapes::Shapes;
use crate::vetting::{Clashes, Vetter, loss_by};
use crate::wording::Wording;
use bit_set::BitSet;
use lalr_core::Effort;
use lalr_core::diagnostic::{Diagnostic, Subject, quoted, token_phrase};
use lalr_core::fix::{Change, Fix, Loss};
use lalr_core::limits::DOUBT_STEPS;
use lalr_core::{
    AlternativeId, Analysis, Budget, Choice, Grammar, Id, ProductionId, Rank, Settings,
};
use lalr_core::{Associativity, Preference, StateId, Symbol, TerminalId, precedence, sorted_set};

pub(crate) fn report_doubts(
    grammar: &Grammar,
    analysis: &Analysis,
    settings: &Settings,
) -> Vec<Diagnostic> {
    let mut contested = BitSet::new();
    for contest in analysis.decisions.contests.values().flatten() {
        if let [Choice::Shift, reductions @ ..] = &contest.choices[..] {
            for choice in reductions {
                if let Choice::Reduce(production) = choice {
                    contested.insert(production.index());
                }
            }
        }
    }
    let mut doubter = Doubter {
        tables: Tables { grammar, analysis },
        settings,
        contested,
        budget: Budget::new(if settings.effort.explains() { DOUBT_STEPS } else { 0 }),
    };
    let mut warnings = Vec::new();
    let mut doubted = grammar.source.quiet.clone();
    for (id, production) in grammar.productions.iter() {
        let origin = production.origin;
        if !doubted.contains(&origin)
            && let Some(warning) = doubter.misplaced_level(id)
        {
            doubted.push(origin);
            warnings.push(warning);
        }
    }
    let preferring = doubter.contested.iter().map(|id| &grammar.productions[ProductionId::new(id)]);
    for origin in sorted_set(preferring.filter(|p| p.prefer.is_some()).map(|p| p.origin)) {
        if !grammar.source.quiet.contains(&origin) {
            warnings.extend(doubter.losing_prefer(origin));
        }
    }
    warnings
}

struct Doubter<'a> {
    tables: Tables<'a>,
    settings: &'a Settings,
    /// The productions that compete with a shift somewhere.
    contested: BitSet,
    budget: Budget,
}

impl Doubter<'_> {
    fn fix(&self, changes: Vec<Change>, loss: Loss) -> Fix<Subject> {
        let wording = Wording { grammar: self.tables.grammar, settings: self.settings };
        Fix::of_changes(wording.advise(&changes), changes, loss)
    }

    /// The fix, if it brings no conflict.
    fn tried(&mut self, change: Change) -> Option<Fix<Subject>> {
        let Tables { grammar, analysis } = self.tables;
        let vetter = Vetter::new(self.tables, self.settings.power);
        let trial = vetter.cure(vec![change], &Clashes::default(), &mut self.budget)?;
        let loss = match vetter.is_harmless(&trial, &mut self.budget) {
            true => Loss::Nothing,
            false => vetter.loss(
                &trial,
                &mut Examples::new(grammar, &analysis.machine),
                &mut self.budget,
            ),
        };
        Some(self.fix(trial.changes, loss))
    }

    /// A `#[prefer]` without which the parser would accept more.
    fn losing_prefer(&mut self, alternative: AlternativeId) -> Option<Diagnostic> {
        let Tables { grammar, analysis } = self.tables;
        let budget = &mut self.budget;
        let is_own = |production| grammar.productions[production].origin == alternative;
        let mut doubts = doubtful_removals(self.tables, is_own, budget).ok()?;
        if doubts.is_empty() {
            return None;
        }
        let removal = Change::Prefer(alternative, None);
        let (without, power) = apply(std::slice::from_ref(&removal), grammar, self.settings.power)?;
        let open = Tables { grammar: &without, analysis };
        doubts.retain(|doubt| open.choices(doubt.state, doubt.token).contains(&doubt.choice));
        budget.spend(analysis.machine.size()).ok()?;
        let examples = &mut Examples::new(&without, &analysis.machine);
        let Loss::Sentence(words) = loss_by(&doubts, open, self.tables, examples, budget) else {
            return None;
        };
        let message = format!("this `#[prefer]` makes the parser refuse {}", quoted(&words));
        let mut warning = Diagnostic::warning(Subject::Alternative(alternative), message)
            .note("the rules allow that sentence, but only by the choice that is not preferred");
        if let Some(changes) = self.in_place_of_prefer(&without, power) {
            warning = warning.fix(self.fix([vec![removal], changes].concat(), Loss::Nothing));
        }
        Some(warning.help(
            "if the language is meant to refuse it, put `#[allow(unused)]` on the alternative",
        ))
    }

    /// The changes that mend a grammar from which a `#[prefer]` was removed, and lose nothing.
    fn in_place_of_prefer(
        &mut self,
        without: &Grammar,
        power: lalr_core::Power,
    ) -> Option<Vec<Change>> {
        let analysis = Analysis::within(without, power, &mut self.budget).ok()?;
        let settings = Settings { effort: Effort::QUICK, ..*self.settings };
        match &explain_within(without, &analysis, &settings, &mut self.budget).0[..] {
            [] => Some(Vec::new()),
            [only] => {
                let advice = only.advice.first().filter(|advice| advice.loss == Loss::Nothing)?;
                let prefers =
                    advice.changes.iter().any(|change| matches!(change, Change::Prefer(..)));
                (!prefers).then(|| advice.changes.clone())
            }
            _ => None,
        }
    }

    fn misplaced_level(&mut self, id: ProductionId) -> Option<Diagnostic> {
        self.idle_prec(id).or_else(|| self.overruled_prec(id)).or_else(|| self.wrong_entry(id))
    }

    /// `#[prefer(shift)] #[prec(APP)] e e` with `left APP;`. The tokens that begin an `e` have no
    /// level, so the preference decides, and `f a b` groups to the right.
    fn overruled_prec(&mut self, id: ProductionId) -> Option<Diagnostic> {
        let Tables { grammar, analysis } = self.tables;
        let production = &grammar.productions[id];
        let Rank::Given(Some(level)) = production.rank else { return None };
        if production.prefer != Some(Preference::Shift)
            || grammar.levels[level] != Associativity::Left
        {
            return None;
        }
        let shapes = Shapes::new(grammar);
        let mut tokens = Vec::new();
        for (state, contests) in analysis.decisions.contests.iter() {
            for contest in
                contests.iter().filter(|c| c.choices == [Choice::Shift, Choice::Reduce(id)])
            {
                let mut entered = shapes.entered(&analysis.machine.states[state], contest.token);
                if grammar.terminals[contest.token].level.is_none()
                    && can_be_listed(grammar, contest.token)
                    && entered.any(|entered| entered == id)
                {
                    tokens.push(contest.token);
                }
            }
        }
        let tokens = sorted_set(tokens);
        let note = format!(
            "{} has no level, so `#[prefer(shift)]` decides there",
            token_phrase(grammar, *tokens.first()?)
        );
        let message = "this alternative groups to the right, although its level is `left`";
        let warning =
            Diagnostic::warning(Subject::Alternative(production.origin), message).note(note);
        Some(self.tried(Change::Join(level, tokens)).into_iter().fold(warning, Diagnostic::fix))
    }

    /// `#[prec(NEG)] sign` with `sign = "-" e`: the parser decides at the end of `sign`, and there
    /// it is the level of `"-"` that counts.
    fn idle_prec(&mut self, id: ProductionId) -> Option<Diagnostic> {
        let grammar = self.tables.grammar;
        let outer = &grammar.productions[id];
        let (Rank::Given(Some(level)), Some(&Symbol::Nonterminal(rule))) =
            (outer.rank, outer.rhs.last())
        else {
            return None;
        };
        if rule == outer.lhs || self.contested.contains(id.index()) {
            return None;
        }
        let inner = *grammar.productions_of[rule].iter().find(|&&inner| {
            let production = &grammar.productions[inner];
            self.contested.contains(inner.index())
                && production.rank == Rank::LastTerminal
                && production.rhs.last() == Some(&Symbol::Nonterminal(outer.lhs))
                && grammar.level(inner).is_some_and(|own| own != level)
        })?;
        let instances = inlinable_instances(grammar, rule)?;
        let message = format!(
            "this alternative's precedence settles nothing: the conflict is in rule `{}`",
            rule_name(grammar, rule)
        );
        let note = format!(
            "the parser decides at the end of `{}`, by the level of {}",
            grammar.show_production(inner),
            token_phrase(grammar, grammar.last_terminal(inner)?)
        );
        let warning = Diagnostic::warning(Subject::Alternative(outer.origin), message).note(note);
        Some(self.tried(Change::Inline(instances)).into_iter().fold(warning, Diagnostic::fix))
    }

    /// `e "not" "like" e`, which the parser enters at the level of `"not"` and ends at another.
    fn wrong_entry(&mut self, id: ProductionId) -> Option<Diagnostic> {
        use Symbol::{Nonterminal, Terminal};
        let grammar = self.tables.grammar;
        let production = &grammar.productions[id];
        let [left @ Nonterminal(_), Terminal(entry), Terminal(second), ref rest @ ..] =
            production.rhs[..]
        else {
            return None;
        };
        let entry_level = grammar.terminals[entry].level?;
        // The last token of `e "." "*"` has its level for the sake of another operator.
        let is_infix = rest.split_last().is_some_and(|(&last, between)| {
            last == left && between.iter().all(|symbol| matches!(symbol, Terminal(_)))
        });
        let is_ranked = is_infix || production.rank != Rank::LastTerminal;
        if !is_ranked || grammar.is_mark(entry) || grammar.is_mark(second) {
            return None;
        }
        if grammar.level(id)? == entry_level || !self.entry_level_matters(id, entry) {
            return None;
        }
        let token = token_phrase(grammar, entry);
        let message = format!(
            "the parser enters this alternative on {token}, whose level is not the alternative's"
        );
        let warning = Diagnostic::warning(Subject::Alternative(production.origin), message).note(
            format!("so it binds its left operand as {token} does, and its right one otherwise"),
        );
        // In `e "is" "not" e` it is the first token that names the operator.
        let mut siblings = grammar.productions_of[production.lhs].iter();
        let is_operator =
            siblings.any(|&p| grammar.productions[p].rhs == [left, Terminal(entry), left]);
        let is_before_entry = |spot: &lalr_core::Spot| spot.uses.contains(&(id, 1..2));
        let spots = grammar.source.spots.iter().filter(|(_, spot)| is_before_entry(spot));
        let spot = spots.min_by_key(|(_, spot)| spot.uses.len());
        let mark = spot.filter(|_| !is_operator).map(|(spot, _)| Change::Mark(spot));
        // An alternative with an inlined rule of operators has others, which must keep their levels.
        let mut cases =
            grammar.productions.values().filter(|case| case.origin == production.origin);
        let is_one_operator = cases.all(|case| case.rhs.get(1) == Some(&Terminal(entry)));
        let changes = [mark, is_one_operator.then_some(Change::Prec(production.origin, entry))];
        let fixes = changes.into_iter().flatten().filter_map(|change| self.tried(change));
        Some(fixes.fold(warning, Diagnostic::fix))
    }

    /// Whether some decision would be another if `entry` had the level of the production.
    fn entry_level_matters(&mut self, production: ProductionId, entry: TerminalId) -> bool {
        let Tables { grammar, analysis } = self.tables;
        let item = grammar.first_item[production].advanced();
        let level = grammar.level(production).expect("the caller has compared it");
        let differs = |state: StateId| {
            let contest = analysis.decisions.contest(state, entry)?;
            let [Choice::Shift, Choice::Reduce(other)] = contest.choices[..] else { return None };
            let ours = grammar.level(other)?;
            let against = |theirs| precedence::compare(ours.cmp(&theirs), grammar.levels[ours]);
            Some(against(level) != against(grammar.terminals[entry].level?))
        };
        let mut states = analysis.machine.states.iter();
        states.any(|(id, state)| state.kernel.contains(&item) && differs(id) == Some(true))
    }
}
