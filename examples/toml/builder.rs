//! Puts keys into tables, and refuses whatever would define a key or a table twice.

use super::problem::Problem;
use super::tree::{Document, Origin, TableId, Value};
use std::borrow::Cow;
use std::mem;

/// A key whose dots have been followed: its last part, and the table that the others lead to.
pub struct Key<'src> {
    pub table: TableId,
    pub name: Cow<'src, str>,
}

#[derive(Default)]
pub struct Builder<'src> {
    pub document: Document<'src>,
    /// The table that pairs go into: the innermost open inline table, or that of the last header.
    pub current: TableId,
}

impl<'src> Builder<'src> {
    /// Checks that a key is free to be defined.
    pub fn unused(&self, key: Key<'src>) -> Result<Key<'src>, Problem> {
        match self.document[key.table].get(&key.name) {
            Some(_) => Err(Problem::DuplicateKey(key.name.into())),
            None => Ok(key),
        }
    }

    /// Gives an unused key its value.
    pub fn define(&mut self, key: Key<'src>, value: Value<'src>) {
        self.document[key.table].push(key.name, value);
    }

    /// The table `a` in `a.b = 1`.
    pub fn follow_in_pair(&mut self, key: Key<'src>) -> Result<TableId, Problem> {
        let table = match self.document[key.table].get(&key.name) {
            None => return Ok(self.define_table(key, Origin::DottedKey)),
            Some(&Value::Table(table)) => table,
            Some(_) => return Err(Problem::NotATable(key.name.into())),
        };
        match self.document[table].origin {
            Origin::DottedKey | Origin::Implied => self.document[table].origin = Origin::DottedKey,
            Origin::Header | Origin::Inline => return Err(Problem::ClosedTable(key.name.into())),
        }
        Ok(table)
    }

    /// The table `a` in `[a.b]`.
    pub fn follow_in_header(&mut self, key: Key<'src>) -> Result<TableId, Problem> {
        match self.document[key.table].get(&key.name) {
            None => Ok(self.define_table(key, Origin::Implied)),
            Some(&Value::Table(table)) if self.document[table].origin == Origin::Inline => {
                Err(Problem::ClosedTable(key.name.into()))
            }
            Some(&Value::Table(table)) => Ok(table),
            Some(value) => {
                self.last_of_tables(value).ok_or_else(|| Problem::NotATable(key.name.into()))
            }
        }
    }

    /// `[key]`.
    pub fn begin_table(&mut self, key: Key<'src>) -> Result<(), Problem> {
        self.current = match self.document[key.table].get(&key.name) {
            None => self.define_table(key, Origin::Header),
            Some(&Value::Table(table)) if self.document[table].origin == Origin::Implied => {
                self.document[table].origin = Origin::Header;
                table
            }
            Some(_) => return Err(Problem::DuplicateKey(key.name.into())),
        };
        Ok(())
    }

    /// `[[key]]`.
    pub fn begin_array_table(&mut self, key: Key<'src>) -> Result<(), Problem> {
        let existing = self.document[key.table].get(&key.name);
        if existing.is_some_and(|value| self.last_of_tables(value).is_none()) {
            return Err(Problem::NotAnArrayOfTables(key.name.into()));
        }
        self.current = self.document.add_table(Origin::Header);
        let table = Value::Table(self.current);
        match self.document[key.table].get_mut(&key.name) {
            Some(Value::Array(tables)) => tables.push(table),
            _ => self.define(key, Value::Array(vec![table])),
        }
        Ok(())
    }

    /// `{`. Returns the table to go back to.
    pub fn begin_inline_table(&mut self) -> TableId {
        let table = self.document.add_table(Origin::Inline);
        mem::replace(&mut self.current, table)
    }

    /// `}`. Returns the table that ends.
    pub fn end_inline_table(&mut self, outer: TableId) -> TableId {
        mem::replace(&mut self.current, outer)
    }

    fn define_table(&mut self, key: Key<'src>, origin: Origin) -> TableId {
        let table = self.document.add_table(origin);
        self.define(key, Value::Table(table));
        table
    }

    /// The newest table of an array that `[[…]]` made. Any other array holds only inline tables.
    fn last_of_tables(&self, value: &Value) -> Option<TableId> {
        let Value::Array(items) = value else { return None };
        let &Value::Table(last) = items.last()? else { return None };
        (self.document[last].origin == Origin::Header).then_some(last)
    }
}
