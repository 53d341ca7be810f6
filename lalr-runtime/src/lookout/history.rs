//! What each reading has taken, marks and all.
//!
//! A history is a rope: readings share the beginnings that they have in common, and one history is
//! put after another in constant time.

use crate::source::Token;
use crate::tables::Tables;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// An index of [`Histories::pieces`]. `None` stands for the empty history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PieceId(u32);

pub(super) type History = Option<PieceId>;

enum Piece {
    Token(Token),
    Pair { first: PieceId, second: PieceId, length: usize },
}

#[derive(Default)]
pub(super) struct Histories {
    pieces: Vec<Piece>,
}

impl Histories {
    pub fn clear(&mut self) {
        self.pieces.clear();
    }

    fn add(&mut self, piece: Piece) -> History {
        self.pieces.push(piece);
        Some(PieceId(self.pieces.len() as u32 - 1))
    }

    fn piece(&self, id: PieceId) -> &Piece {
        &self.pieces[id.0 as usize]
    }

    fn length(&self, id: PieceId) -> usize {
        match *self.piece(id) {
            Piece::Token(_) => 1,
            Piece::Pair { length, .. } => length,
        }
    }

    pub fn then(&mut self, history: History, token: Token) -> History {
        let last = self.add(Piece::Token(token));
        self.join(history, last)
    }

    pub fn join(&mut self, first: History, second: History) -> History {
        let (Some(first), Some(second)) = (first, second) else { return first.or(second) };
        self.add(Piece::Pair { first, second, length: self.length(first) + self.length(second) })
    }

    /// Calls `visit` on each token, in order.
    pub fn for_each(&self, history: History, mut visit: impl FnMut(Token)) {
        let mut pending = Vec::new();
        let mut next = history;
        while let Some(id) = next.take().or_else(|| pending.pop()) {
            match *self.piece(id) {
                Piece::Token(token) => visit(token),
                Piece::Pair { first, second, .. } => {
                    pending.push(second);
                    next = Some(first);
                }
            }
        }
    }

    /// Whether `a` is preferred to `b`, both of the same stretch of the input. Where they first
    /// differ, a mark beats a token, and an earlier mark a later one.
    pub fn prefers(&self, tables: &Tables, a: History, b: History, steps: &mut usize) -> bool {
        let rank = |token: &Token| {
            tables.mark_kinds().position(|mark| mark == token.kind).unwrap_or(usize::MAX)
        };
        // What is left of each, with its first piece on top.
        let mut rests = [a, b].map(Vec::from_iter);
        while let [Some(&a), Some(&b)] = rests.each_ref().map(|rest| rest.last()) {
            *steps += 1;
            if let (Piece::Token(a), Piece::Token(b)) = (self.piece(a), self.piece(b)) {
                match rank(a).cmp(&rank(b)) {
                    Ordering::Equal => {}
                    order => return order.is_lt(),
                }
            } else if a != b {
                // Opening the longer piece finds a beginning that they share without reading it.
                let longer = &mut rests[usize::from(self.length(b) > self.length(a))];
                if let Some(&Piece::Pair { first, second, .. }) =
                    longer.pop().map(|id| self.piece(id))
                {
                    longer.extend([second, first]);
                }
                continue;
            }
            for rest in &mut rests {
                rest.pop();
            }
        }
        false
    }
}
