//! Drops the states that the driver can do without, and gives the rest and their actions codes.

use super::Arm;
use lalr_core::{Action, Analysis, Grammar, Id, IdVec, Machine, ProductionId, StateId, Symbol};
use lalr_core::{Choice, DecisionId, TerminalId, audit};
use lalr_runtime::internal::{Code, Kind};
use rustc_hash::FxHashMap;

/// The codes of states with full rows end here, or a little later where rows are rounded up. Two
/// bytes then hold those of arms as well.
const MAX_OFFSET_CODE: usize = 50_000;

pub(super) struct Encoded {
    /// The states that stay, in the order of their codes, and their rows.
    pub states: Vec<StateId>,
    pub rows: Vec<Row>,
    /// By nonterminal.
    pub gotos: Vec<Gotos>,
    pub arms: Vec<Arm>,
    pub starts: Vec<Code>,
    pub trees: Vec<u32>,
    /// The number of terminals, and one for foreign tokens.
    pub kinds: usize,
    pub dense_width: Option<usize>,
    /// The difference between the codes of neighbouring states.
    pub stride: usize,
    pub first_eager: Code,
    pub first_arm: Code,
    pub error: Code,
    /// By arm: whether it may be run on a token that is in error.
    pub may_default: Vec<bool>,
}

pub(super) struct Row {
    /// Sorted.
    pub actions: Vec<(Kind, Code)>,
    /// The action on every token, if it is the same.
    pub eager: Option<Code>,
}

pub(super) struct Gotos {
    pub usual: Code,
    /// Its key in a state's row; 0 if it has no unusual gotos.
    pub column: u32,
    /// From a state, sorted.
    pub unusual: Vec<(Code, Code)>,
}

/// What becomes of a state of the machine.
#[derive(Clone)]
enum Role {
    Unreachable,
    Accepts,
    /// It only reduces, and is popped by that.
    Replaced(Arm),
    /// It only reduces, by an empty production.
    Eager(ProductionId),
    Ordinary(Vec<(TerminalId, Action)>),
}

fn role(grammar: &Grammar, analysis: &Analysis, id: StateId) -> Role {
    let state = &analysis.machine.states[id];
    if state.accepts(grammar) {
        return Role::Accepts;
    }
    let row = analysis.decisions.row(&analysis.machine, id);
    let production = match row.first() {
        None => state.reductions[0],
        Some(&(_, only @ Action::Reduce(production))) if row.iter().all(|c| c.1 == only) => {
            production
        }
        Some(_) => return Role::Ordinary(row),
    };
    if grammar.productions[production].rhs.is_empty() {
        return Role::Eager(production);
    }
    let fused = matches!(state.accessing_symbol(grammar), Some(Symbol::Terminal(_)));
    Role::Replaced(Arm { production, fused })
}

impl Encoded {
    pub fn new(grammar: &Grammar, analysis: &Analysis, dense_cells: usize) -> Self {
        let machine = &analysis.machine;
        let reachable = analysis.reachable_states(grammar);
        let role_of = |id: StateId| match reachable.contains(id.index()) {
            true => role(grammar, analysis, id),
            false => Role::Unreachable,
        };
        let roles: IdVec<StateId, Role> = machine.states.ids().map(role_of).collect();
        let mut states: Vec<_> =
            roles.ids().filter(|&s| matches!(roles[s], Role::Ordinary(_))).collect();
        let ordinary = states.len();
        states.extend(roles.ids().filter(|&s| matches!(roles[s], Role::Eager(_))));

        // By nonterminal: the number of each state that has a goto on it, and the target.
        let mut columns = vec![Vec::new(); grammar.nonterminals.len()];
        for (number, &id) in states.iter().enumerate() {
            for &(nonterminal, target) in &machine.states[id].gotos {
                columns[nonterminal.index()].push((number, target));
            }
        }
        let varying = columns.iter().filter(|column| column.iter().any(|c| c.1 != column[0].1));
        let kinds = grammar.terminals.len() + 1;
        let dense_width = Some(kinds + varying.count()).filter(|w| w * states.len() <= dense_cells);
        // A state's code is the offset of its row, divided by a power of two if that is too large.
        let scale =
            |width: usize| (width * states.len()).div_ceil(MAX_OFFSET_CODE).next_power_of_two();
        let stride = dense_width.map_or(1, |width| width.div_ceil(scale(width)));
        let dense_width = dense_width.map(|width| stride * scale(width));
        let code_of = |number: usize| (number * stride) as Code;

        let arms = arms(grammar, analysis, &roles, &states);
        let first_arm = code_of(states.len());
        let mut coder = Coder::new(grammar, analysis, &roles, &arms, first_arm);
        for (number, &id) in states.iter().enumerate() {
            coder.entering[id] = code_of(number);
        }
        let rows = states.iter().map(|&id| coder.row(id, &roles[id])).collect();
        let mut last_column = if dense_width.is_some() { kinds as u32 - 1 } else { 0 };
        let gotos = columns.iter().map(|column| {
            let cells: Vec<_> =
                column.iter().map(|c| (code_of(c.0), coder.entering[c.1])).collect();
            let usual = most_frequent(cells.iter().map(|cell| cell.1)).unwrap_or(0);
            let unusual: Vec<_> = cells.into_iter().filter(|cell| cell.1 != usual).collect();
            last_column += u32::from(!unusual.is_empty());
            Gotos { usual, column: if unusual.is_empty() { 0 } else { last_column }, unusual }
        });
        // Where empty reductions can go round in a circle, only lookahead stops them.
        let circles = !audit::silent_cycles(grammar, analysis).is_empty();
        let is_empty = |arm: &Arm| grammar.productions[arm.production].rhs.is_empty();
        Self {
            gotos: gotos.collect(),
            starts: Machine::starts(grammar).map(|start| coder.entering[start]).collect(),
            may_default: arms.iter().map(|arm| !(arm.fused || circles && is_empty(arm))).collect(),
            first_eager: code_of(ordinary),
            error: coder.error,
            trees: coder.trees,
            states,
            rows,
            arms,
            kinds,
            dense_width,
            stride,
            first_arm,
        }
    }
}

/// The fused arms and then the plain ones, each in the order of the grammar.
fn arms(
    grammar: &Grammar,
    analysis: &Analysis,
    roles: &IdVec<StateId, Role>,
    kept: &[StateId],
) -> Vec<Arm> {
    let replaced = roles.values().filter_map(|role| match role {
        Role::Replaced(arm) => Some(*arm),
        _ => None,
    });
    let reductions = kept.iter().flat_map(|&id| &analysis.machine.states[id].reductions);
    let plain = reductions.map(|&production| Arm { production, fused: false });
    let mut arms = lalr_core::sorted_set(replaced.chain(plain));
    arms.retain(|arm| grammar.productions[arm.production].lhs != grammar.accept);
    lalr_core::sort_by_key(&mut arms, |arm| !arm.fused);
    arms
}

/// The least of the most frequent codes.
pub(super) fn most_frequent(codes: impl Iterator<Item = Code>) -> Option<Code> {
    let mut codes: Vec<_> = codes.collect();
    codes.sort();
    codes.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

struct Coder<'a> {
    analysis: &'a Analysis,
    /// The code for a transition into each state.
    entering: IdVec<StateId, Code>,
    reducing: IdVec<ProductionId, Code>,
    error: Code,
    trees: Vec<u32>,
    /// The offset in `trees` of each root and node.
    offsets: FxHashMap<Vec<u32>, u32>,
    /// The branch that leads to each node, among these choices.
    branches: FxHashMap<(DecisionId, Vec<Choice>), u32>,
}

impl<'a> Coder<'a> {
    fn new(
        grammar: &Grammar,
        analysis: &'a Analysis,
        roles: &IdVec<StateId, Role>,
        arms: &[Arm],
        first_arm: Code,
    ) -> Self {
        let accept = first_arm + arms.len() as Code;
        let mut reducing = IdVec::filled(accept + 1, grammar.productions.len());
        let mut fusing = reducing.clone();
        for (code, arm) in (first_arm..).zip(arms) {
            (if arm.fused { &mut fusing } else { &mut reducing })[arm.production] = code;
        }
        let entering = roles.values().map(|role| match role {
            Role::Accepts => accept,
            Role::Replaced(Arm { production, fused: true }) => fusing[*production],
            Role::Replaced(Arm { production, fused: false }) => reducing[*production],
            _ => accept + 1,
        });
        Self {
            analysis,
            entering: entering.collect(),
            reducing,
            error: accept + 1,
            trees: Vec::new(),
            offsets: FxHashMap::default(),
            branches: FxHashMap::default(),
        }
    }

    fn row(&mut self, id: StateId, role: &Role) -> Row {
        let mut row = Row { actions: Vec::new(), eager: None };
        match role {
            Role::Eager(production) => row.eager = Some(self.reducing[*production]),
            Role::Ordinary(actions) => {
                let cell =
                    |&(token, action): &(TerminalId, _)| (token.0, self.code(id, token, action));
                row.actions = actions.iter().map(cell).collect();
            }
            _ => unreachable!("only eager and ordinary states have rows"),
        }
        row
    }

    fn code(&mut self, state: StateId, token: TerminalId, action: Action) -> Code {
        match action {
            Action::Shift(target) => self.entering[target],
            Action::Reduce(production) => self.reducing[production],
            Action::Forbid => self.error,
            Action::Peek(_) => {
                let Analysis { decisions, machine, .. } = self.analysis;
                let contest =
                    decisions.contest(state, token).expect("a decision settles a contest");
                let made = contest.choices.iter().copied().filter(|&choice| contest.makes(choice));
                let choices: Vec<_> = made.collect();
                let mut root = vec![choices.len() as u32];
                for choice in &choices {
                    root.push(self.code(
                        state,
                        token,
                        choice.action(&machine.states[state], token),
                    ));
                }
                root.push(self.branch(action, &choices));
                self.error + 1 + self.offset(root)
            }
        }
    }

    /// It recurses as deep as the lookahead is long.
    fn branch(&mut self, action: Action, choices: &[Choice]) -> u32 {
        let leaf = |choice| {
            2 * choices.iter().position(|&own| own == choice).expect("the contest makes it") as u32
        };
        let decision = match action {
            Action::Shift(_) => return leaf(Choice::Shift),
            Action::Reduce(production) => return leaf(Choice::Reduce(production)),
            Action::Forbid => unreachable!("what is forbidden needs no lookahead"),
            Action::Peek(decision) => decision,
        };
        let key = (decision, choices.to_vec());
        if let Some(&known) = self.branches.get(&key) {
            return known;
        }
        let pairs = &self.analysis.decisions.trees[decision];
        let mut node = vec![pairs.len() as u32];
        for &(token, then) in pairs {
            node.extend([token.0, self.branch(then, choices)]);
        }
        let branch = 2 * self.offset(node) + 1;
        self.branches.insert(key, branch);
        branch
    }

    fn offset(&mut self, cells: Vec<u32>) -> u32 {
        *self.offsets.entry(cells).or_insert_with_key(|cells| {
            self.trees.extend(cells);
            (self.trees.len() - cells.len()) as u32
        })
    }
}
