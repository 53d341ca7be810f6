//! What a front end asks of the generator.

use crate::{Budget, ConflictCounts, Machine, Power, limits};

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub power: Power,
    /// The conflicts to accept, if the grammar declares any.
    pub expected: Option<ConflictCounts>,
    pub notation: Notation,
    pub effort: Effort,
    /// Whether the parser steers the lexer. A mark may then be there for the sake of the tokens.
    pub is_contextual: bool,
}

/// The language in which advice is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Macro,
    Yacc,
}

/// How much work explaining may take.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// How many causes are reported. The rest are counted.
    pub causes: usize,
    /// For all of them together.
    steps: usize,
}

impl Effort {
    /// For the macro, which runs unoptimised and on every edit.
    pub const QUICK: Self = Self { causes: limits::QUICK_CAUSES, steps: limits::QUICK_STEPS };
    pub const THOROUGH: Self =
        Self { causes: limits::THOROUGH_CAUSES, steps: limits::THOROUGH_STEPS };
    /// Conflicts are only listed: there are no examples and no trials.
    pub const NO_EXAMPLES: Self = Self { causes: limits::THOROUGH_CAUSES, steps: 0 };

    /// The one budget for all explanations of a grammar with this machine.
    pub fn budget(self, machine: &Machine) -> Budget {
        let states = machine.states.len().max(limits::STATES_PER_BUDGET);
        Budget::new((self.steps / limits::STATES_PER_BUDGET).saturating_mul(states))
    }

    pub fn explains(self) -> bool {
        self.steps > 0
    }
}
