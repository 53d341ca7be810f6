//! Railroad diagrams: what one shows, and how it is laid out for a given width.

use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

/// The paths through a rule, or through a part of it.
#[derive(Clone)]
pub(super) enum Track {
    Token(String),
    /// A use of a rule, with its arguments if it has any: `list<expr>`.
    Rule(String),
    Parameter(String),
    /// Text beside the rail, which matches nothing.
    Remark(String),
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    Optional(Box<Track>),
    /// One or more items, with the separator between them.
    Loop {
        item: Box<Track>,
        separator: Box<Track>,
    },
}

impl Track {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn optional(self) -> Self {
        Self::Optional(Box::new(self))
    }

    pub fn repeated(self, separator: Self) -> Self {
        Self::Loop { item: Box::new(self), separator: Box::new(separator) }
    }

    /// How many parts it has, itself included.
    pub fn size(&self) -> usize {
        1 + match self {
            Self::Token(_) | Self::Rule(_) | Self::Parameter(_) | Self::Remark(_) => 0,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().map(Self::size).sum(),
            Self::Optional(inner) => inner.size(),
            Self::Loop { item, separator } => item.size() + separator.size(),
        }
    }

    /// SVG, in which sequences take several rows where they would be wider than `width` pixels.
    pub fn svg(&self, width: i64) -> String {
        const ENDS: i64 = 70;
        let body = draw(self, Room { width: width - ENDS, direction: Direction::Forward });
        let parts: Vec<Drawing> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
        Diagram::new(Sequence::new(parts)).to_string()
    }
}

type Drawing = Box<dyn Node>;

/// The pixels that the curves on both sides of a branch, a loop or a stack of rows take.
const CURVES: i64 = 48;
/// The pixels between two parts of a sequence.
const GAP: i64 = 10;
/// Up to this many pixels, a sequence is harder to follow in rows than in a smaller scale.
const SHORT_SEQUENCE: i64 = 250;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forward,
    /// The way back of a loop is travelled, and so read, from right to left.
    Backward,
}

#[derive(Clone, Copy)]
struct Room {
    width: i64,
    direction: Direction,
}

impl Room {
    fn between_curves(self) -> Self {
        Self { width: self.width - CURVES, ..self }
    }

    fn turned(self) -> Self {
        let direction = match self.direction {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        };
        Self { direction, ..self }
    }
}

/// It recurses as deep as groups nest, which the grammar language limits.
fn draw(track: &Track, room: Room) -> Drawing {
    let inside = room.between_curves();
    match track {
        Track::Token(name) => Box::new(Terminal::new(name.clone())),
        Track::Rule(name) => Box::new(NonTerminal::new(name.clone())),
        Track::Parameter(name) => {
            let mut parameter = NonTerminal::new(name.clone());
            parameter.attr("data-parameter".into()).or_default();
            Box::new(parameter)
        }
        Track::Remark(text) => Box::new(Comment::new(text.clone())),
        Track::Sequence(parts) | Track::Choice(parts) if parts.len() == 1 => draw(&parts[0], room),
        Track::Sequence(parts) => draw_sequence(parts, room),
        Track::Choice(branches) => {
            Box::new(Choice::new(branches.iter().map(|branch| draw(branch, inside)).collect()))
        }
        Track::Optional(inner) => Box::new(Optional::new(draw(inner, inside))),
        Track::Loop { item, separator } => {
            Box::new(Repeat::new(draw(item, inside), draw(separator, inside.turned())))
        }
    }
}

fn draw_sequence(parts: &[Track], room: Room) -> Drawing {
    if parts.is_empty() {
        return Box::new(Empty);
    }
    let in_a_row = room.between_curves();
    let mut drawings: Vec<_> = parts.iter().map(|part| draw(part, in_a_row)).collect();
    if room.direction == Direction::Backward {
        drawings.reverse();
        return Box::new(Sequence::new(drawings));
    }
    let widths: Vec<_> = drawings.iter().map(|drawing| drawing.width() + GAP).collect();
    if widths.iter().sum::<i64>() <= room.width.max(SHORT_SEQUENCE) {
        return Box::new(Sequence::new(drawings));
    }
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut used = 0;
    for (drawing, width) in drawings.into_iter().zip(widths) {
        if !row.is_empty() && used + width > in_a_row.width {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            used = 0;
        }
        row.push(drawing);
        used += width;
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}
