//! The tokens that lie between the parser and its source.

use crate::hints::Hinter;
use crate::lookout::{Lookout, Mistake, Scene, Sighting};
use crate::source::{Cursor, Position, Source, Token};
use crate::stack::Stack;
use crate::tables::Tables;
use crate::{Error, Terminal};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// What the parser knows of the input beyond its stack.
#[derive(Default)]
pub(crate) struct Ahead {
    /// The next tokens. They are known to be viable, unless the driver is unchecked and has no marks.
    pub window: VecDeque<Token>,
    /// Made when it is first needed, which for most inputs is never.
    lookout: Option<Box<Lookout>>,
    /// How many tokens of the input were found viable.
    pub viable: usize,
}

impl Ahead {
    #[inline]
    pub fn lookout(&mut self) -> &mut Lookout {
        self.lookout.get_or_insert_default()
    }

    /// The lookout, and the window that it adds to.
    pub fn parts(&mut self) -> (&mut Lookout, &mut VecDeque<Token>) {
        (self.lookout.get_or_insert_default(), &mut self.window)
    }

    #[inline]
    pub fn is_looking(&self) -> bool {
        self.lookout.as_ref().is_some_and(|lookout| lookout.is_active())
    }

    #[cold]
    #[inline(never)]
    pub fn look(
        &mut self,
        tables: &Tables,
        stack: &mut Stack,
        cursor: &mut dyn Cursor,
        at: Position,
    ) -> Sighting {
        let (lookout, window) = self.parts();
        let known = window.len();
        let sighting = lookout.look(Scene { tables, stack, cursor, window }, at);
        let new = self.window.range(known..);
        self.viable += new.filter(|token| !tables.is_mark(token.kind)).count();
        sighting
    }

    /// What is wrong, after a look that got stuck.
    pub fn mistake(&mut self, tables: &Tables, stack: &Stack, cursor: &mut dyn Cursor) -> Mistake {
        let (lookout, window) = self.parts();
        lookout.mistake(tables, stack, window, cursor)
    }

    pub fn expected(&self, tables: &Tables, stack: &Stack) -> Vec<Terminal> {
        match &self.lookout {
            Some(lookout) => lookout.expected(tables, stack, &self.window),
            None => Lookout::default().expected(tables, stack, &self.window),
        }
    }

    /// How many steps probes have taken since the last call.
    #[inline]
    pub fn take_steps(&mut self) -> usize {
        self.lookout.as_mut().map_or(0, |lookout| core::mem::take(&mut lookout.memory.steps))
    }
}

/// The error for the first mistake of a parse.
pub(crate) fn syntax_error<E, S: Source<E>>(
    tables: &Tables,
    source: &mut S,
    mistake: Mistake,
) -> Error<E> {
    next_syntax_error(tables, source, mistake, &mut Hinter::default())
}

/// The same for any mistake. The hinter has seen those before it.
pub(crate) fn next_syntax_error<E, S: Source<E>>(
    tables: &Tables,
    source: &mut S,
    mistake: Mistake,
    hinter: &mut Hinter,
) -> Error<E> {
    let hints = hinter.hints(tables, source, &mistake);
    let Mistake { token, expected, is_incomplete, .. } = mistake;
    let found = tables.names.get(token.kind as usize).copied();
    let fault = if found.is_none() { source.fault(&token) } else { None };
    Error::syntax(token.span, found, fault, expected).incomplete_if(is_incomplete).with_hints(hints)
}
