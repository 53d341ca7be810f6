//! Proves that precedence loses no sentence.
//!
//! Precedence takes choices away from the parser. One choice *covers* another if, whatever the
//! stack and the rest of the input, a parse that makes the other can be rebuilt into one that makes
//! it. If each choice that is taken away is covered by one that stays, every sentence keeps a parse,
//! by induction over the parser's steps.
//!
//! Whether one choice covers another is undecidable. We know two ways to rebuild a tree, which are
//! enough for operators and for the dangling `else`:
//!
//! ```text
//! the shift covers     (a + b) * c           becomes   a + (b * c)
//!                      if (if s) else t      becomes   if (if s else t)
//! the reduction does   a * (b + c)           becomes   (a * b) + c
//! ```

use crate::recogniser::Tables;
use crate::shapes::Shapes;
use lalr_core::{AlternativeId, Budget, Choice, Exhausted, Id, Item, ItemId, NonterminalId};
use lalr_core::{ProductionId, StateId, Symbol, TerminalId, precedence};
use rustc_hash::FxHashMap;

/// A choice that precedence takes away.
#[derive(Clone, Copy)]
pub(crate) struct Removal {
    pub state: StateId,
    pub token: TerminalId,
    pub choice: Choice,
    /// The alternative whose reduction is taken away, or else wins.
    pub alternative: AlternativeId,
}

impl Removal {
    /// What identifies it across the machines of similar grammars.
    pub fn key(&self) -> (AlternativeId, TerminalId, bool) {
        (self.alternative, self.token, self.choice == Choice::Shift)
    }
}

/// The choices that precedence takes away, and that no other is known to cover. Only contests that
/// reduce a production which `matters` are looked at.
pub(crate) fn doubtful_removals(
    tables: Tables,
    matters: impl Fn(ProductionId) -> bool,
    budget: &mut Budget,
) -> Result<Vec<Removal>, Exhausted> {
    let Tables { grammar, analysis } = tables;
    let mut prover = None;
    let mut doubtful = Vec::new();
    for (state, contests) in analysis.decisions.contests.iter() {
        for contest in contests.iter().filter(|contest| contest.choices[0] == Choice::Shift) {
            let token = contest.token;
            let Choice::Reduce(first) = contest.choices[1] else { continue };
            if !contest.choices.iter().any(|&c| matches!(c, Choice::Reduce(p) if matters(p))) {
                continue;
            }
            budget.spend(4 * contest.choices.len())?;
            let remaining = precedence::apply(grammar, token, &contest.choices);
            let staying = if remaining.forbidden { &[][..] } else { &remaining.choices };
            for &choice in contest.choices.iter().filter(|choice| !staying.contains(choice)) {
                let prover = prover.get_or_insert_with(|| Prover::new(tables, budget));
                let is_covered = staying.iter().any(|&other| match (other, choice) {
                    (Choice::Shift, Choice::Reduce(p)) => prover.shift_covers(p, token, budget),
                    (Choice::Reduce(p), Choice::Shift) => prover.reduction_covers(p, state, budget),
                    _ => false,
                });
                if !is_covered {
                    let production = if let Choice::Reduce(own) = choice { own } else { first };
                    let alternative = grammar.productions[production].origin;
                    doubtful.push(Removal { state, token, choice, alternative });
                }
            }
        }
    }
    Ok(doubtful)
}

struct Prover<'a> {
    tables: Tables<'a>,
    shapes: Shapes<'a>,
    /// The items that can take a token after a rule has ended.
    takers: FxHashMap<(NonterminalId, TerminalId), Vec<ItemId>>,
    covering_reductions: FxHashMap<(ProductionId, StateId), bool>,
}

impl<'a> Prover<'a> {
    fn new(tables: Tables<'a>, budget: &mut Budget) -> Self {
        budget.charge(2 * tables.grammar.items.len());
        Self {
            tables,
            shapes: Shapes::new(tables.grammar),
            takers: FxHashMap::default(),
            covering_reductions: FxHashMap::default(),
        }
    }

    /// After the reduction, some item `F = γ • β` takes the token. The shift covers the reduction if
    /// every such `β` can be cut off its `F`, and put on the end of what would have been reduced.
    fn shift_covers(
        &mut self,
        reduced: ProductionId,
        token: TerminalId,
        budget: &mut Budget,
    ) -> bool {
        let Self { shapes, takers, .. } = self;
        let grammar = shapes.grammar;
        let ending = &grammar.productions[reduced];
        let takers = takers.entry((ending.lhs, token)).or_insert_with(|| {
            let items = shapes.ending_with(ending.lhs).flat_map(|rule| shapes.after(rule));
            let items = items.copied().inspect(|_| budget.charge(1));
            items.filter(|&item| shapes.begins_with(item, token)).collect()
        });
        let has_production = |rule: NonterminalId, start: &[Symbol], end: &[Symbol]| {
            let mut bodies =
                grammar.productions_of[rule].iter().map(|&p| &grammar.productions[p].rhs);
            bodies.any(|rhs| rhs.strip_prefix(start) == Some(end))
        };
        budget.charge(4 * takers.len());
        takers.iter().all(|&item| {
            let Item { production, lhs, dot, rest_nullable, .. } = grammar.items[item];
            let (before, rest) = grammar.productions[production].rhs.split_at(dot);
            let is_operator =
                matches!(before, &[Symbol::Nonterminal(operand)] if shapes.is_merely(lhs, operand));
            let can_cut = is_operator || rest_nullable || has_production(lhs, before, &[]);
            // One more item of a list is a list itself, and two lists in a row are one.
            let list = [Symbol::Nonterminal(lhs)];
            let as_list = if is_operator && has_production(lhs, &[], rest) { &list } else { rest };
            let joins_list = ending.rhs.last() == as_list.first() && shapes.is_list(as_list[0]);
            let can_attach = is_operator && ending.rhs.last() == before.first()
                || ending.rhs.is_empty() && rest == [Symbol::Nonterminal(ending.lhs)]
                || has_production(ending.lhs, &ending.rhs, rest)
                || has_production(ending.lhs, &ending.rhs, &as_list[usize::from(joins_list)..]);
            // After an empty rule, the rebuilt parse would not begin with the shift.
            can_cut && can_attach && !shapes.begins_after_empty(item, token)
        })
    }

    /// The reduction is of `E = α E`, and a shift makes the last `E` longer. The reduction covers it
    /// if nothing but this production waits for that `E`: what is added to it can then be added to
    /// the whole.
    fn reduction_covers(
        &mut self,
        reduced: ProductionId,
        state: StateId,
        budget: &mut Budget,
    ) -> bool {
        let Self { tables, shapes, covering_reductions, .. } = self;
        let Tables { grammar, analysis } = *tables;
        let states = &analysis.machine.states;
        let ending = &grammar.productions[reduced];
        let [_, .., Symbol::Nonterminal(operand)] = ending.rhs[..] else { return false };
        *covering_reductions.entry((reduced, state)).or_insert_with(|| {
            let longer = shapes.beginning_with(operand);
            budget.charge(shapes.after(operand).len());
            let waits = |item: ItemId| {
                matches!(grammar.items[item].next, Some(Symbol::Nonterminal(rule)) if longer.contains(rule.index()))
            };
            let own = grammar.last_item(reduced).retreated();
            let mut before = states[state].predecessors.iter().flat_map(|&id| &states[id].kernel);
            shapes.is_merely(ending.lhs, operand) && before.all(|&item| item == own || !waits(item))
        })
    }
}
