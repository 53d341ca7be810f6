//! The plain parse, which ends at the first error.

use crate::Error;
use crate::actions::Actions;
use crate::ahead::Ahead;
use crate::diagnose::{Wreck, diagnose};
use crate::driver::{Halt, Parser, run};
use crate::journal::{BLANK_PAGE, Journal};
use crate::source::Source;
use crate::stack::Stack;
use crate::tables::{Code, Tables};

/// Parses all of `source` from the state `start`. The value is on top of the value stacks.
#[inline(always)]
pub fn drive<G, A, S>(
    tables: &Tables,
    actions: &mut A,
    mut source: S,
    start: Code,
) -> Result<A::ValueStacks, Error<A::Error>>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let mut values = A::new_values();
    let mut stack = Stack::new(tables, start);
    let mut ahead = Ahead::default();
    let mut page = BLANK_PAGE;
    let mut journal = Journal::new(start, &mut page);
    let is_checked = tables.contexts.is_some();
    let parser = Parser {
        tables,
        actions,
        values: &mut values,
        stack: &mut stack,
        ahead: &mut ahead,
        source: &mut source,
    };
    let halt = run(parser, is_checked, (!S::REWINDS).then_some(&mut journal));
    actions.probed(ahead.take_steps());
    match halt {
        Halt::Accepted => Ok(values),
        halt => {
            // What the loop has no use for is not handed on, and so the optimiser never makes it.
            let ahead = (tables.steers() || tables.lookahead > 1).then_some(ahead);
            let journal = (!S::REWINDS).then_some(journal);
            let wreck = Wreck { halt, stack: &stack, start, ahead, journal, is_checked };
            let (error, steps) = diagnose(tables, source, wreck);
            actions.probed(steps);
            Err(error)
        }
    }
}
