//! Going on after an error: by repair if the grammar asks for it, else at an `error` alternative.

mod landing;
mod repair;

use crate::actions::Actions;
use crate::ahead::{Ahead, next_syntax_error};
use crate::driver::{Halt, Parser, run};
use crate::error::{Expected, Fault, Stop};
use crate::hints::Hinter;
use crate::probe::Prober;
use crate::source::{Source, Token};
use crate::span::Span;
use crate::stack::Stack;
use crate::tables::{Code, END, ERROR, Tables};
use crate::{Error, ErrorKind, Repair};
use alloc::vec::Vec;
use landing::{Landing, Landings};
use repair::{Edit, Repairer};

/// After an `error` that no token of its own follows, the parser has only guessed where the mistake
/// ends. Errors within this many tokens are then taken for more of the same, as in yacc.
const PROBATION: usize = 3;

/// What a `_recover` method gives: as much as could be parsed, and all that was wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "this may hold errors"]
pub struct Recovered<T, E = crate::error::BoxError> {
    /// `None` if the parser could not reach the end of the input.
    pub value: Option<T>,
    /// In the order of the input. Empty exactly if the input was right.
    pub errors: Vec<Error<E>>,
}

/// Parses all of `source` from the state `start`. The value is on top of the value stacks.
#[inline(always)]
pub fn recover<G, A, S>(
    tables: &Tables,
    actions: &mut A,
    mut source: S,
    start: Code,
) -> Recovered<A::ValueStacks, A::Error>
where
    A: Actions<G> + ?Sized,
    S: Source<A::Error, Payload = A::Payload>,
{
    let mut values = A::new_values();
    let mut stack = Stack::new(tables, start);
    let mut ahead = Ahead::default();
    let mut recovery = Recovery::new();
    let is_accepted = loop {
        let parser = Parser {
            tables,
            actions,
            values: &mut values,
            stack: &mut stack,
            ahead: &mut ahead,
            source: &mut source,
        };
        match run(parser, true, None) {
            Halt::Accepted => break true,
            Halt::Stuck => {}
            Halt::Stopped { stop, hand, .. } => {
                recovery.add_fatal(Error::stopped(stop, hand.span));
                break false;
            }
            Halt::Overwhelmed(span) => {
                recovery.add_fatal(Error::stopped(Stop::TooDeep, span));
                break false;
            }
            Halt::Starved | Halt::Rejected(_) => unreachable!("the driver is checked, and pulls"),
        }
        // The source goes in and out by value, so that the loop above can keep it in registers.
        let discard = &mut |stack| A::discard(&mut values, stack);
        let scene = Scene { tables, stack: &mut stack, ahead: &mut ahead, source, discard };
        let Some(mended) = recovery.go_on(scene) else { break false };
        source = mended;
    };
    actions.probed(ahead.take_steps());
    Recovered { value: is_accepted.then_some(values), errors: recovery.errors }
}

/// A parser that is stuck.
struct Scene<'a, S> {
    tables: &'a Tables<'a>,
    stack: &'a mut Stack,
    ahead: &'a mut Ahead,
    source: S,
    /// Drops the top of one value stack.
    discard: &'a mut dyn FnMut(usize),
}

struct Recovery<E> {
    errors: Vec<Error<E>>,
    repairer: Repairer,
    hinter: Hinter,
    landings: Landings,
    /// A mistake is not reported before [`Ahead::viable`] has reached this.
    quiet_until: usize,
    /// The mistake is reported, and the parser is only catching up with the lookout.
    is_catching_up: bool,
    /// The end of the last lexer error that was reported or passed over.
    fault_end: Option<usize>,
    /// What [`Ahead::viable`] was when the last `error` was put in.
    resumed_at: Option<usize>,
}

impl<E> Recovery<E> {
    #[inline]
    fn new() -> Self {
        Self {
            errors: Vec::new(),
            repairer: Repairer::new(),
            hinter: Hinter::default(),
            landings: Landings::default(),
            quiet_until: 0,
            is_catching_up: false,
            fault_end: None,
            resumed_at: None,
        }
    }

    /// The span of a failed action may start before errors that were recovered from within it.
    #[cold]
    fn add_fatal(&mut self, error: Error<E>) {
        let start = error.span().start;
        let later = self.errors.iter().rev().take_while(|other| other.span().start > start);
        self.errors.insert(self.errors.len() - later.count(), error);
    }

    /// Reports the mistake, and prepares the parser to go on. Gives the source back if it can.
    #[cold]
    #[inline(never)]
    fn go_on<S: Source<E>>(&mut self, mut scene: Scene<S>) -> Option<S> {
        self.get_past(&mut scene)?;
        self.hinter.rejoin(scene.tables, &mut scene.source, scene.stack, &scene.ahead.window);
        Some(scene.source)
    }

    fn get_past<S: Source<E>>(&mut self, scene: &mut Scene<S>) -> Option<()> {
        let Scene { tables, stack, ahead, source, .. } = scene;
        let readings = ahead.lookout().furthest_readings(tables, stack);
        if !core::mem::take(&mut self.is_catching_up) {
            self.report(tables, stack, ahead, source);
            let viable = ahead.viable;
            let mut prober =
                Prober { tables, floor: stack.below(), memory: &mut ahead.lookout().memory };
            if let Some(mend) =
                self.repairer.search(&mut prober, source.cursor(), &readings, viable)
            {
                let (lookout, window) = ahead.parts();
                lookout.commit(mend.reading, source.cursor(), window);
                self.apply(scene, &mend.edits);
                scene.source.seek(mend.position);
                return Some(());
            }
        }
        if tables.value_stacks.is_empty() {
            return None;
        }
        // An `error` takes the place of values, so the parser must first have built them.
        let (lookout, window) = ahead.parts();
        let known = window.len();
        let position = lookout.commit(readings[0], source.cursor(), window);
        source.seek(position);
        self.is_catching_up = window.len() > known;
        if self.is_catching_up { Some(()) } else { self.resume(scene) }
    }

    fn report<S: Source<E>>(
        &mut self,
        tables: &Tables,
        stack: &Stack,
        ahead: &mut Ahead,
        source: &mut S,
    ) {
        let mut mistake = ahead.mistake(tables, stack, source.cursor());
        // No more input can mend a text that has an earlier error.
        mistake.is_incomplete &= self.errors.is_empty();
        let error = next_syntax_error(tables, source, mistake, &mut self.hinter);
        let is_lexers_own = matches!(error.kind(), ErrorKind::User(_));
        if is_lexers_own {
            self.fault_end = Some(error.span().end);
        }
        if is_lexers_own || ahead.viable >= self.quiet_until {
            self.errors.push(error);
        }
    }

    /// Drops a token. A lexer's own error is kept, unless it continues the one before.
    fn pass_over<S: Source<E>>(&mut self, tables: &Tables, source: &mut S, token: Token) {
        source.cursor().commit(&token);
        if token.kind != tables.foreign() {
            return;
        }
        if let Some(fault @ Fault::User(_)) = source.fault(&token) {
            let continues = self.fault_end == Some(token.span.start);
            self.fault_end = Some(token.span.end);
            if !continues {
                self.errors.push(Error::syntax(token.span, None, Some(fault), Expected::default()));
            }
        }
    }

    fn apply<S: Source<E>>(&mut self, scene: &mut Scene<S>, edits: &[Edit]) {
        let Scene { tables, ahead, source, .. } = scene;
        // A mistake that was not reported belongs to the one before.
        let error = self.errors.len() - 1;
        for &edit in edits {
            match edit {
                Edit::Keep(token) => {
                    source.cursor().commit(&token);
                    ahead.window.push_back(token);
                }
                Edit::Mark(kind) => ahead.window.push_back(Token::invented(kind, Span::hollow(0))),
                Edit::Insert { kind, at } => {
                    let token = tables.names[kind as usize];
                    self.errors[error].repaired(Repair::Inserted { token, at });
                    ahead.window.push_back(Token::invented(kind, Span::hollow(at)));
                }
                Edit::Delete(deleted) => {
                    self.pass_over(tables, source, deleted);
                    let token = tables.names.get(deleted.kind as usize).copied();
                    self.errors[error]
                        .repaired(Repair::Deleted { token, span: deleted.span.range() });
                }
            }
        }
    }

    /// Skips to the first token that may follow an `error` somewhere on the stack, and puts an
    /// `error` in the innermost such place. `None` if there is no such token.
    ///
    /// With the rule `statement { "a" ";", error ";" }`, the input `a a b ;` is stuck at the second
    /// `a`. Neither that nor `b` can follow an `error`, so they are skipped. The `;` can, once the
    /// first `a` is popped. So the parser goes on as if the input had been `error ;`.
    fn resume<S: Source<E>>(&mut self, scene: &mut Scene<S>) -> Option<()> {
        let Scene { tables, stack, ahead, source, discard } = scene;
        // A contextual lexer may find another token after the `error` than the one that was
        // meant. Skipping that one makes sure of progress.
        let mut must_skip = self.resumed_at.replace(ahead.viable) == Some(ahead.viable);
        let viable = ahead.viable;
        let (lookout, window) = ahead.parts();
        lookout.refresh(stack);
        self.landings.refresh(core::mem::replace(&mut lookout.unchanged, usize::MAX));
        let mut prober = Prober { tables, floor: stack.below(), memory: &mut lookout.memory };
        let mut at = source.position();
        let mut skipped: Option<Span> = None;
        let landing = loop {
            let mut innermost = |kind| self.landings.innermost(&mut prober, stack, window, kind);
            let found = source.cursor().read(at, &mut |kind| Some(innermost(kind)?.gap))?;
            let kind = found.token.kind;
            if kind != tables.foreign()
                && !found.is_stray
                && !must_skip
                && let Some(landing) =
                    innermost(kind).filter(|landing| found.gaps.contains(landing.gap))
            {
                break landing;
            }
            if kind == END {
                return None;
            }
            let found = source.cursor().shortened(found);
            self.pass_over(tables, source, found.token);
            at = source.cursor().after_deleting(at, &found);
            must_skip = false;
            if !tables.is_weightless(kind) {
                let Span { start, end } = found.token.span;
                skipped = Some(Span { start: skipped.map_or(start, |earlier| earlier.start), end });
            }
        };
        let Landing { depth, kept, marks, is_last, .. } = landing;
        let mut start = window.iter().skip(kept).find_map(|token| token.span.solid_start());
        start = start.or(skipped.map(|span| span.start));
        window.truncate(kept);
        while stack.below().len() > depth {
            if let Some(number) = tables.value_stack(stack.top) {
                discard(number);
            }
            start = stack.pop(tables).or(start);
        }
        let end = skipped.map_or_else(|| source.cursor().end_before(at), |span| span.end);
        let span = start.map_or(Span::hollow(end), |start| Span { start, end });
        window.extend(marks.into_iter().map(|mark| Token::invented(mark, Span::hollow(0))));
        window.push_back(Token::invented(ERROR, span));
        source.seek(at);
        self.quiet_until = if is_last { viable + PROBATION } else { 0 };
        Some(())
    }
}
