//! What a TOML document holds. Text without escapes is borrowed from the input.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::{Index, IndexMut};

/// All tables of a document. They are not boxed inside each other, because a key with a million
/// dots would then be a tree too deep to drop.
#[derive(Debug)]
pub struct Document<'src> {
    tables: Vec<Table<'src>>,
}

/// A place in the list of a document's tables.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TableId(usize);

impl TableId {
    pub const ROOT: Self = Self(0);
}

impl Document<'_> {
    pub fn add_table(&mut self, origin: Origin) -> TableId {
        self.tables.push(Table::new(origin));
        TableId(self.tables.len() - 1)
    }
}

impl Default for Document<'_> {
    fn default() -> Self {
        Self { tables: vec![Table::new(Origin::Header)] }
    }
}

impl<'src> Index<TableId> for Document<'src> {
    type Output = Table<'src>;

    fn index(&self, id: TableId) -> &Table<'src> {
        &self.tables[id.0]
    }
}

impl IndexMut<TableId> for Document<'_> {
    fn index_mut(&mut self, id: TableId) -> &mut Self::Output {
        &mut self.tables[id.0]
    }
}

/// What made a table. It decides what may add to the table later.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// `[a]` or `[[a]]`.
    Header,
    /// The `a` of `[a.b]`, which has not been defined itself.
    Implied,
    /// The `a` of `a.b = 1`.
    DottedKey,
    /// `{ … }`.
    Inline,
}

/// Up to this many keys, comparing them all is faster than hashing one.
const FEW_KEYS: usize = 16;

#[derive(Debug)]
pub struct Table<'src> {
    pub origin: Origin,
    entries: Vec<(Cow<'src, str>, Value<'src>)>,
    /// Where each key is in `entries`, for those after the first `FEW_KEYS`.
    positions: Option<HashMap<Cow<'src, str>, usize>>,
}

impl<'src> Table<'src> {
    fn new(origin: Origin) -> Self {
        Self { origin, entries: Vec::new(), positions: None }
    }

    /// In the order of the input.
    pub fn entries(&self) -> &[(Cow<'src, str>, Value<'src>)] {
        &self.entries
    }

    pub fn get(&self, key: &str) -> Option<&Value<'src>> {
        self.position(key).map(|position| &self.entries[position].1)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value<'src>> {
        self.position(key).map(|position| &mut self.entries[position].1)
    }

    /// Adds a key that the table does not have.
    pub fn push(&mut self, key: Cow<'src, str>, value: Value<'src>) {
        if self.entries.len() >= FEW_KEYS {
            self.positions.get_or_insert_default().insert(key.clone(), self.entries.len());
        }
        self.entries.push((key, value));
    }

    fn position(&self, key: &str) -> Option<usize> {
        let among_first = self.entries.iter().take(FEW_KEYS).position(|entry| entry.0 == key);
        among_first.or_else(|| self.positions.as_ref()?.get(key).copied())
    }
}

#[derive(Debug, PartialEq)]
pub enum Value<'src> {
    String(Cow<'src, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    OffsetDateTime(Date, Time, Offset),
    LocalDateTime(Date, Time),
    LocalDate(Date),
    LocalTime(Time),
    Array(Vec<Value<'src>>),
    Table(TableId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    /// 60 in a leap second.
    pub second: u8,
    pub nanosecond: u32,
}

/// How far a clock is ahead of UTC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offset {
    pub minutes: i16,
}
