//! Writes a document as the tagged JSON of the toml-test suite, in which each scalar is
//! `{"type": …, "value": …}`.

use super::tree::{Date, Document, Offset, TableId, Time, Value};
use std::fmt::{self, Display, Formatter, Write};

pub struct Json<'a>(pub &'a Document<'a>);

/// What is left to write. It is kept on a stack of our own, as tables can nest to any depth.
enum Piece<'a> {
    Punctuation(char),
    Key(&'a str),
    Value(&'a Value<'a>),
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut pending = vec![Piece::Value(&Value::Table(TableId::ROOT))];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Punctuation(character) => f.write_char(character)?,
                Piece::Key(key) => write!(f, "{}:", Quoted(key))?,
                Piece::Value(value) => self.begin(value, &mut pending, f)?,
            }
        }
        Ok(())
    }
}

impl<'a> Json<'a> {
    /// Writes a scalar, or opens an array or a table and leaves its contents in `pending`.
    fn begin(
        &self,
        value: &'a Value,
        pending: &mut Vec<Piece<'a>>,
        f: &mut Formatter,
    ) -> fmt::Result {
        let (tag, text) = match value {
            Value::Array(items) => {
                pending.push(Piece::Punctuation(']'));
                for (position, item) in items.iter().enumerate().rev() {
                    pending.push(Piece::Value(item));
                    if position > 0 {
                        pending.push(Piece::Punctuation(','));
                    }
                }
                return f.write_char('[');
            }
            Value::Table(table) => {
                pending.push(Piece::Punctuation('}'));
                for (position, (key, item)) in self.0[*table].entries().iter().enumerate().rev() {
                    pending.extend([Piece::Value(item), Piece::Key(key)]);
                    if position > 0 {
                        pending.push(Piece::Punctuation(','));
                    }
                }
                return f.write_char('{');
            }
            Value::String(text) => ("string", text.to_string()),
            Value::Integer(number) => ("integer", number.to_string()),
            Value::Float(number) => ("float", format!("{number:?}").to_lowercase()),
            Value::Boolean(truth) => ("bool", truth.to_string()),
            Value::OffsetDateTime(date, time, offset) => {
                ("datetime", format!("{date}T{time}{offset}"))
            }
            Value::LocalDateTime(date, time) => ("datetime-local", format!("{date}T{time}")),
            Value::LocalDate(date) => ("date-local", date.to_string()),
            Value::LocalTime(time) => ("time-local", time.to_string()),
        };
        write!(f, r#"{{"type":"{tag}","value":{}}}"#, Quoted(&text))
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                // Some readers of lines take the last two for line ends.
                '\0'..='\x1F' | '\x7F'..='\u{9F}' | '\u{2028}' | '\u{2029}' => {
                    write!(f, "\\u{:04x}", u32::from(character))?
                }
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match self.nanosecond {
            0 => Ok(()),
            fraction => write!(f, ".{}", format!("{fraction:09}").trim_end_matches('0')),
        }
    }
}

impl Display for Offset {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.minutes == 0 {
            return f.write_char('Z');
        }
        let sign = if self.minutes < 0 { '-' } else { '+' };
        let minutes = self.minutes.abs();
        write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}
