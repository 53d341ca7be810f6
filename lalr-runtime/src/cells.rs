//! Arrays of numbers, kept in byte strings.

/// Little-endian numbers of one width. A byte string is one token to rustc, however long it is.
#[derive(Clone, Copy, Debug)]
pub enum Cells<'a> {
    One(&'a [u8]),
    Two(&'a [[u8; 2]]),
    Four(&'a [[u8; 4]]),
}

impl<'a> Cells<'a> {
    pub const EMPTY: Self = Self::One(&[]);

    pub const fn new(width: usize, bytes: &'a [u8]) -> Self {
        match width {
            1 => Self::One(bytes),
            2 => Self::Two(bytes.as_chunks().0),
            _ => Self::Four(bytes.as_chunks().0),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, index: usize) -> u32 {
        match *self {
            Self::One(cells) => u32::from(cells[index]),
            Self::Two(cells) => u32::from(u16::from_le_bytes(cells[index])),
            Self::Four(cells) => u32::from_le_bytes(cells[index]),
        }
    }

    /// Reads the cells from `row` on as a set, with eight bits in each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_bit(&self, row: u32, bit: u32) -> bool {
        self.get(row as usize + bit as usize / 8) >> (bit % 8) & 1 != 0
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |index| self.get(index))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::One(cells) => cells.len(),
            Self::Two(cells) => cells.len(),
            Self::Four(cells) => cells.len(),
        }
    }
}

/// The first index below `len` for which `before` is false. It must be true up to there.
pub(crate) fn partition_point(len: usize, before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low + (high - low) / 2;
        if before(middle) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
