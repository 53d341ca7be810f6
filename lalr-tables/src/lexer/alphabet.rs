//! The classes of characters that no pattern tells apart.

use lalr_core::{Id, IdVec, sorted_set};
use rustc_hash::FxHashMap;

lalr_core::ids! {
    pub ClassId;
    pub(super) SetId;
}

/// Sorted, disjoint and inclusive ranges. With `#![bytes]`, a byte stands as the character of
/// its number.
pub(super) type CharSet = Vec<(char, char)>;

#[derive(Clone, Debug)]
pub(super) struct Alphabet {
    /// The first characters of ranges that cover Unicode. Each ASCII character is its own range.
    pub starts: Vec<u32>,
    pub classes: Vec<ClassId>,
    /// A member of each class, a readable one if it has any.
    pub samples: IdVec<ClassId, char>,
}

impl Alphabet {
    /// Also returns the classes that make up each set.
    pub fn new(sets: &IdVec<SetId, CharSet>, bytes: bool) -> (Self, IdVec<SetId, Vec<ClassId>>) {
        let edges = sets.values().flatten().flat_map(|&(low, high)| [low as u32, high as u32 + 1]);
        let mut starts = sorted_set((0..=128).chain(edges).chain([0xE000]));
        starts.retain(|&start| char::from_u32(start).is_some() && !(bytes && start > 0xFF));
        let mut memberships = vec![Vec::new(); starts.len()];
        for (id, set) in sets.iter() {
            let mut range = 0;
            for &(low, high) in set {
                while range < starts.len() && starts[range] < low as u32 {
                    range += 1;
                }
                while range < starts.len() && starts[range] <= high as u32 {
                    memberships[range].push(id);
                    range += 1;
                }
            }
        }
        let mut samples = IdVec::<ClassId, char>::default();
        let mut members = IdVec::filled(Vec::new(), sets.len());
        let mut known = FxHashMap::default();
        let classes = starts.iter().zip(memberships).map(|(&start, sets)| {
            let c = char::from_u32(start).expect("surrogates were left out");
            let class = *known.entry(sets).or_insert_with_key(|sets: &Vec<SetId>| {
                sets.iter().for_each(|&set| members[set].push(ClassId::new(samples.len())));
                samples.push(c)
            });
            if legibility(c) > legibility(samples[class]) {
                samples[class] = c;
            }
            class
        });
        let classes = classes.collect();
        (Self { starts, classes, samples }, members)
    }

    pub fn class(&self, c: char) -> ClassId {
        self.classes[self.starts.partition_point(|&start| start <= c as u32) - 1]
    }
}

fn legibility(c: char) -> u8 {
    match c {
        'a'..='z' => 4,
        '0'..='9' | 'A'..='Z' => 3,
        '!'..='~' => 2,
        ' ' => 1,
        _ => 0,
    }
}
