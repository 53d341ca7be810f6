//! The tokens that `layout` makes of line ends and indentation.
//!
//! The rules are those of the Python Language Reference, section 2.1, except that indentations are
//! compared as text, so that the width of a tab does not matter.
//!
//! ```text
//! if a:       if a : NEWLINE
//!     b       INDENT b NEWLINE
//!             (a line without a token gives nothing)
//! c           DEDENT c NEWLINE
//! ```
//!
//! All that has to be remembered is in the position. A line's indentation is passed over with the
//! line end before it, and kept there until the line turns out to have a token. If a block then
//! opens or closes, the position stays before that token, which is lexed again.

use super::{Lexer, LineTokens};
use crate::source::{BlockId, LineProgress, LineState, Position};
use crate::span::Span;
use crate::tables::{END, Kind};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

const OPENS_PAIR: u32 = 1;
const CLOSES_PAIR: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Block<'src> {
    outer: BlockId,
    /// Longer than that of `outer`, which it begins with.
    indentation: &'src [u8],
    /// Its INDENT was dropped after an error, so it ends without a DEDENT.
    is_silent: bool,
}

/// All blocks that were ever open. Equal ones have one id, so that equal positions compare equal.
pub(crate) struct Blocks<'src> {
    bytes: &'src [u8],
    /// By id, less one.
    blocks: Vec<Block<'src>>,
    ids: Option<BTreeMap<Block<'src>, BlockId>>,
    /// By id: the block that was last opened in it. Most texts indent alike every time.
    last_inner: Vec<BlockId>,
}

impl<'src> Blocks<'src> {
    #[inline]
    pub(super) fn new(bytes: &'src [u8]) -> Self {
        Self { bytes, blocks: Vec::new(), ids: None, last_inner: Vec::new() }
    }

    #[inline]
    fn get(&self, id: BlockId) -> Option<&Block<'src>> {
        self.blocks.get(id.0.checked_sub(1)? as usize)
    }

    #[inline]
    fn indentation(&self, id: BlockId) -> &'src [u8] {
        self.get(id).map_or(&[], |block| block.indentation)
    }

    fn id(&mut self, block: Block<'src>) -> BlockId {
        *self.ids.get_or_insert_default().entry(block).or_insert_with(|| {
            self.blocks.push(block);
            BlockId(self.blocks.len() as u32)
        })
    }

    /// The block with this indentation in `outer`.
    fn inner(&mut self, outer: BlockId, indentation: &'src [u8]) -> BlockId {
        let index = outer.0 as usize;
        if let Some(&last) = self.last_inner.get(index)
            && self.indentation(last) == indentation
        {
            return last;
        }
        let id = self.id(Block { outer, indentation, is_silent: false });
        self.last_inner.resize(self.blocks.len(), BlockId::default());
        self.last_inner[index] = id;
        id
    }

    /// The indentation of the line that starts at `start`.
    #[inline(always)]
    fn indentation_at(&self, start: usize) -> Span {
        let mut end = super::runs::run_of_spaces(self.bytes, start);
        while matches!(self.bytes.get(end), Some(b' ' | b'\t')) {
            end += 1;
        }
        Span { start, end }
    }

    /// Whether a line with this indentation belongs to the block.
    #[inline(always)]
    fn progress(&self, block: BlockId, indentation: Span) -> LineProgress {
        match is_same(&self.bytes[indentation.range()], self.indentation(block)) {
            true => LineProgress::ALIGNED,
            false => LineProgress::misaligned(indentation.start),
        }
    }

    /// Puts `at` on the line that starts at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin_line(&self, lines: &LineTokens, at: &mut Position, start: usize) {
        let indentation =
            if lines.blocks.is_some() { self.indentation_at(start) } else { Span::empty(start) };
        at.offset = indentation.end;
        at.line.progress = self.progress(at.line.block, indentation);
    }

    /// Takes a match that `at` has just been moved over. Returns the token that comes next, or
    /// `None` if there is none yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lay_out(
        &mut self,
        lexer: &Lexer,
        lines: &LineTokens,
        at: &mut Position,
        kind: Kind,
        span: Span,
    ) -> Option<(Kind, Span)> {
        if kind == lexer.line_end() {
            if at.line.open_pairs > 0 {
                return None;
            }
            let had_token = at.line.progress == LineProgress::BEGUN;
            self.begin_line(lines, at, span.end);
            return had_token.then_some((lines.newline, span));
        }
        if kind == END {
            let (position, token) = self.at_end(lines, *at, span);
            *at = position;
            return Some(token);
        }
        if let Some(line_start) = at.line.progress.misaligned_start() {
            let before = Position { offset: span.start, ..*at };
            let (position, token) = self.change_block(lexer, lines, before, line_start);
            *at = position;
            return token;
        }
        at.line.progress = LineProgress::BEGUN;
        at.line.count_pair(lines, kind);
        Some((kind, span))
    }

    /// The same for a match that a context gave. It may have beaten a skip without being a
    /// candidate, and then its line may be blank; so it cannot open or close a block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guess(
        &mut self,
        lexer: &Lexer,
        lines: &LineTokens,
        at: &mut Position,
        kind: Kind,
        span: Span,
    ) -> Option<(Kind, Span)> {
        let block = at.line.block;
        let token = self.lay_out(lexer, lines, at, kind, span);
        if lexer.contextual.is_some() && at.line.block != block {
            return Some((lexer.invalid, span));
        }
        token
    }

    /// `at` is before the first token of a line that is not indented like its block.
    #[inline(never)]
    fn change_block(
        &mut self,
        lexer: &Lexer,
        lines: &LineTokens,
        mut at: Position,
        line_start: usize,
    ) -> (Position, Option<(Kind, Span)>) {
        let span = self.indentation_at(line_start);
        let (indent, dedent) = lines.blocks.expect("only blocks have an indentation");
        let indentation = &self.bytes[span.range()];
        let current = at.line.block;
        if self.get(current).is_none_or(|block| indentation.starts_with(block.indentation)) {
            at.line.block = self.inner(current, indentation);
            at.line.progress = LineProgress::ALIGNED;
            return (at, Some((indent, span)));
        }
        let mut enclosing = current;
        while let Some(block) = self.get(enclosing)
            && block.indentation.len() > indentation.len()
        {
            enclosing = block.outer;
        }
        match self.get(current) {
            Some(block) if is_same(self.indentation(enclosing), indentation) => {
                at.line.block = block.outer;
                if block.outer == enclosing {
                    at.line.progress = LineProgress::ALIGNED;
                }
                (at, (!block.is_silent).then_some((dedent, Span::empty(at.offset))))
            }
            _ => {
                at.line.progress = LineProgress::BEGUN;
                (at, Some((lexer.invalid, span)))
            }
        }
    }

    /// Ends the last line, then each block, and then the input.
    #[cold]
    fn at_end(&self, lines: &LineTokens, mut at: Position, span: Span) -> (Position, (Kind, Span)) {
        // An open pair is the mistake to report, and a repair may yet close it.
        if at.line.open_pairs > 0 {
            return (at, (END, span));
        }
        if at.line.progress == LineProgress::BEGUN {
            self.begin_line(lines, &mut at, span.end);
            return (at, (lines.newline, span));
        }
        while let Some(block) = self.get(at.line.block) {
            at.line.block = block.outer;
            if let Some((_, dedent)) = lines.blocks.filter(|_| !block.is_silent) {
                at.offset = span.end;
                return (at, (dedent, span));
            }
        }
        (at, (END, span))
    }

    /// Mends `after` for a parser that never sees the token of this kind, which stood at `at`.
    pub(super) fn after_deleting(
        &mut self,
        lines: &LineTokens,
        at: Position,
        kind: Kind,
        mut after: Position,
    ) -> Position {
        after.line.open_pairs = at.line.open_pairs;
        if let Some(&block) = self.get(after.line.block)
            && lines.blocks.is_some_and(|(indent, _)| kind == indent)
        {
            after.line.block = self.id(Block { is_silent: true, ..block });
        }
        after
    }
}

/// Some builds of `memcmp` are very slow on the dangling pointer of an empty slice.
#[inline(always)]
fn is_same(one: &[u8], other: &[u8]) -> bool {
    one.len() == other.len() && (one.is_empty() || one == other)
}

impl LineState {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn count_pair(&mut self, lines: &LineTokens, kind: Kind) {
        match lines.pairs.get(kind as usize) {
            OPENS_PAIR => self.open_pairs = self.open_pairs.saturating_add(1),
            CLOSES_PAIR => self.open_pairs = self.open_pairs.saturating_sub(1),
            _ => {}
        }
    }
}
