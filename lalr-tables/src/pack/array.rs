//! The owned form of the runtime's [`Cells`].

use lalr_runtime::internal::Cells;

/// Numbers at the least width that holds them all.
#[derive(Clone, Debug, Default)]
pub struct Array {
    width: usize,
    bytes: Vec<u8>,
}

impl Array {
    pub fn new(numbers: &[u32]) -> Self {
        let width = match numbers.iter().max() {
            None | Some(..=0xFF) => 1,
            Some(..=0xFFFF) => 2,
            Some(_) => 4,
        };
        let mut bytes = vec![0; numbers.len() * width];
        let cells = bytes.as_mut_slice();
        let mut at = 0;
        while at < cells.len() {
            cells[at] = (numbers[at / width] >> (at % width * 8)) as u8;
            at += 1;
        }
        Self { width, bytes }
    }

    pub fn cells(&self) -> Cells<'_> {
        Cells::new(self.width.max(1), &self.bytes)
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }
}

impl FromIterator<u32> for Array {
    fn from_iter<I: IntoIterator<Item = u32>>(numbers: I) -> Self {
        Self::new(&numbers.into_iter().collect::<Vec<_>>())
    }
}
