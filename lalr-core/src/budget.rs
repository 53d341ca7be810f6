//! Bounds on searches that could take exponential time.
//!
//! Work is counted in steps and never in time, so that a grammar gets the same answer on every
//! machine. Each search weighs its work so that a step takes about half a microsecond in an
//! unoptimised build, which is how the macro runs.

/// A search ran out of steps. That says nothing about what it would have found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// The steps that a search may take.
#[derive(Debug)]
pub struct Budget {
    allowed: usize,
    /// Can pass `allowed`, since some work is only paid for when it is done.
    spent: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { allowed: steps, spent: 0 }
    }

    /// For a caller that leaves each search to its own limit.
    pub fn unlimited() -> Self {
        Self::new(usize::MAX)
    }

    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn left(&self) -> usize {
        self.allowed.saturating_sub(self.spent)
    }

    /// Pays for work that could not be stopped. The next [`Budget::spend`] fails if it was too much.
    pub fn charge(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps);
    }

    /// Pays for work, and fails from the moment that more is spent than is allowed.
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.charge(steps);
        if self.spent > self.allowed { Err(Exhausted) } else { Ok(()) }
    }

    /// Runs `work` on at most `most` of the steps that are left, and pays what it has spent.
    pub fn lend<T>(&mut self, most: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = Self::new(most.min(self.left()));
        let result = work(&mut part);
        self.charge(part.spent);
        result
    }
}
