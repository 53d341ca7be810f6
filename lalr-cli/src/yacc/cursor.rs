//! A position in the text of a yacc file.

use crate::Message;

pub(super) type Lexed<T> = Result<T, Box<Message>>;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    /// A byte offset, always between two characters.
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn take_line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n')
    }

    /// Moves past the next `end`, which closes `what`: something that began at `start`.
    pub fn close(&mut self, start: usize, end: &str, what: &str) -> Lexed<()> {
        let Some(length) = self.rest().find(end) else {
            return self.fail(start, format!("this {what} is not closed"));
        };
        self.at += length + end.len();
        Ok(())
    }

    /// An error that points at the character at `start`.
    pub fn fail<T>(&self, start: usize, message: impl Into<String>) -> Lexed<T> {
        let length = self.text[start..].chars().next().map_or(0, char::len_utf8);
        Err(Box::new(Message::error(start..start + length, message)))
    }
}
