//! Row displacement: sparse rows slid into each other's gaps, the fullest first (Tarjan and Yao,
//! *Storing a Sparse Table*, 1979).

use rustc_hash::FxHashMap;

pub(super) struct Comb {
    /// By row. Equal rows share a base, others never do, and 0 is for the empty row.
    pub bases: Vec<u32>,
    pub checks: Vec<u32>,
    pub values: Vec<u32>,
}

/// A set of places that is tested 64 at a time.
#[derive(Default)]
struct Places(Vec<u64>);

impl Places {
    fn insert(&mut self, place: usize) {
        if self.0.len() <= place / 64 {
            self.0.resize(place / 64 + 1, 0);
        }
        self.0[place / 64] |= 1 << (place % 64);
    }

    /// The bits for the places from `first` on.
    fn window(&self, first: usize) -> u64 {
        let (words, at) = (self.0.as_slice(), first / 64);
        let low = if at < words.len() { words[at] } else { 0 };
        let high = if at + 1 < words.len() { words[at + 1] } else { 0 };
        (((high as u128) << 64 | low as u128) >> (first % 64)) as u64
    }
}

impl Comb {
    /// Each row has its keys and values, sorted. `no_key` is never looked up.
    pub fn new(rows: &[Vec<(u32, u32)>], no_key: u32) -> Self {
        let mut order: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).collect();
        lalr_core::sort_by_key(&mut order, |&row| std::cmp::Reverse(rows[row].len()));
        let mut comb = Self { bases: vec![0; rows.len()], checks: Vec::new(), values: Vec::new() };
        let (mut filled, mut used_bases) = (Places::default(), Places::default());
        used_bases.insert(0);
        let mut placed = FxHashMap::default();
        // Bases that failed for some keys will fail for the same keys again.
        let mut failed_below = FxHashMap::<Vec<u32>, usize>::default();
        for number in order {
            let row = &rows[number];
            comb.bases[number] = *placed.entry(row).or_insert_with(|| {
                let first =
                    failed_below.entry(row.iter().map(|cell| cell.0).collect()).or_default();
                let base = first_fit(row, *first, &filled, &used_bases);
                *first = base;
                used_bases.insert(base);
                for &(key, value) in row {
                    let place = base + key as usize;
                    if comb.checks.len() <= place {
                        comb.checks.resize(place + 1, no_key);
                        comb.values.resize(place + 1, 0);
                    }
                    (comb.checks[place], comb.values[place]) = (key, value);
                    filled.insert(place);
                }
                base as u32
            });
        }
        comb
    }
}

fn first_fit(row: &[(u32, u32)], mut first: usize, filled: &Places, used_bases: &Places) -> usize {
    loop {
        let (mut blocked, mut cell) = (used_bases.window(first), 0);
        while blocked != u64::MAX && cell < row.len() {
            blocked |= filled.window(first + row[cell].0 as usize);
            cell += 1;
        }
        if blocked != u64::MAX {
            return first + blocked.trailing_ones() as usize;
        }
        first += 64;
    }
}
