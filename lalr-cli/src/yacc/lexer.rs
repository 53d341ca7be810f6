//! The tokens of a yacc file (Bison's manual, "Bison Grammar Files"). C code is passed over whole.

use crate::Message;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    Name(String),
    Char(char),
    Text(String),
    Number(u64),
    /// `{ … }`.
    Code,
    /// `%{ … %}`.
    Prologue,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Reference,
    Punct(char),
    /// `%%`.
    Divider,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub place: Range<usize>,
}

type Lexed<T> = Result<T, Box<Message>>;

struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

/// Up to the second `%%`. A fault in a token leaves the rest in doubt, so the first one ends it.
pub(super) fn tokens(text: &str) -> Lexed<Vec<Token>> {
    let (mut lexer, mut tokens, mut dividers) = (Lexer { text, at: 0 }, Vec::new(), 0);
    while dividers < 2 {
        lexer.skip_space()?;
        let start = lexer.at;
        let Some(kind) = lexer.token()? else { break };
        dividers += usize::from(kind == Kind::Divider);
        tokens.push(Token { kind, place: start..lexer.at });
    }
    Ok(tokens)
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn fail<T>(&self, start: usize, message: impl Into<String>) -> Lexed<T> {
        let length = self.text[start..].chars().next().map_or(0, char::len_utf8);
        Err(Box::new(Message::error(start..start + length, message)))
    }

    /// Commas count as white space, as in Bison, and so does the end-of-file mark of DOS.
    fn skip_space(&mut self) -> Lexed<()> {
        loop {
            self.take_while(|c| c.is_whitespace() || matches!(c, ',' | '\x1a'));
            if self.eat("#line ") {
                self.take_while(|c| c != '\n');
            } else if !self.skip_comment()? {
                return Ok(());
            }
        }
    }

    fn skip_comment(&mut self) -> Lexed<bool> {
        let start = self.at;
        if self.eat("//") {
            self.take_while(|c| c != '\n');
        } else if self.eat("/*") {
            let Some(length) = self.rest().find("*/") else {
                return self.fail(start, "this comment is not closed");
            };
            self.at += length + 2;
        }
        Ok(self.at > start)
    }

    fn token(&mut self) -> Lexed<Option<Kind>> {
        let start = self.at;
        if self.eat("_(\"") {
            let text = self.quoted(start, '"')?;
            return if self.eat(")") {
                Ok(Some(Kind::Text(text)))
            } else {
                self.fail(start, "this `_(` is not closed")
            };
        }
        let Some(first) = self.next() else { return Ok(None) };
        Ok(Some(match first {
            '%' if self.eat("%") => Kind::Divider,
            '%' if self.eat("{") => self.code(start, true).map(|()| Kind::Prologue)?,
            '%' if self.eat("?") => Kind::Directive("?".into()),
            '%' => Kind::Directive(self.take_while(is_name_part).replace('_', "-")),
            '{' => self.code(start, false).map(|()| Kind::Code)?,
            '<' => self.tag(start)?,
            '[' => {
                self.take_while(|c| is_name_part(c) || c.is_whitespace());
                if self.eat("]") {
                    Kind::Reference
                } else {
                    return self.fail(start, "expected a name and `]` after this");
                }
            }
            '"' => Kind::Text(self.quoted(start, '"')?),
            '\'' => match self.quoted(start, '\'')?.parse() {
                Ok(c) if c != '\0' => Kind::Char(c),
                _ => {
                    return self
                        .fail(start, "a character token must be one character, and not NUL");
                }
            },
            ':' | ';' | '|' | '=' => Kind::Punct(first),
            '0'..='9' => {
                let hex = first == '0' && (self.eat("x") || self.eat("X"));
                let (radix, digits) = if hex { (16, self.at) } else { (10, start) };
                self.take_while(|c| c.is_digit(radix));
                match u64::from_str_radix(&self.text[digits..self.at], radix) {
                    Ok(number) => Kind::Number(number),
                    Err(_) => return self.fail(start, "this number is malformed or too large"),
                }
            }
            'a'..='z' | 'A'..='Z' | '_' | '.' => {
                self.take_while(is_name_part);
                Kind::Name(self.text[start..self.at].into())
            }
            '\u{fffd}' => return self.fail(start, NOT_UTF8),
            _ => return self.fail(start, format!("unexpected character {first:?}")),
        }))
    }

    /// The value of a literal whose opening quote has been read.
    fn quoted(&mut self, start: usize, quote: char) -> Lexed<String> {
        let mut value = String::new();
        loop {
            let at = self.at;
            match self.next() {
                None | Some('\n') => {
                    return self.fail(start, "this quote is not closed on its line");
                }
                Some('\u{fffd}') => return self.fail(at, NOT_UTF8),
                Some('\\') => match self.escape() {
                    Some(c) => value.push(c),
                    None => return self.fail(at, "this escape is not one of C's"),
                },
                Some(c) if c == quote => return Ok(value),
                Some(c) => value.push(c),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let (radix, most) = match self.next()? {
            c @ ('\\' | '\'' | '"' | '?') => return Some(c),
            'x' => (16, 8),
            'u' => (16, 4),
            'U' => (16, 8),
            '0'..='7' => {
                self.at -= 1;
                (8, 3)
            }
            letter => return "abtnvfr".find(letter).map(|place| char::from(7 + place as u8)),
        };
        let count = self.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&self.rest()[..count], radix).ok()?;
        self.at += count;
        char::from_u32(code)
    }

    fn tag(&mut self, start: usize) -> Lexed<Kind> {
        let mut depth = 1;
        while depth > 0 {
            if !self.eat("->") {
                let Some(c) = self.next() else {
                    return self.fail(start, "this `<` is not closed");
                };
                depth += i64::from(c == '<') - i64::from(c == '>');
            }
        }
        Ok(Kind::Tag)
    }

    /// Passes over C up to the closing `}`, or the `%}` of a prologue.
    fn code(&mut self, start: usize, prologue: bool) -> Lexed<()> {
        let mut depth = 1;
        while depth > 0 {
            self.take_while(|c| !matches!(c, '{' | '}' | '%' | '<' | '/' | '"' | '\''));
            if self.rest().starts_with("//") {
                // In C, a backslash carries a comment on to the next line.
                while self.take_while(|c| c != '\n').ends_with('\\') && self.eat("\n") {}
            } else if prologue && self.eat("%}") {
                return Ok(());
            } else if !self.skip_comment()? && !self.eat("<<") {
                match self.next() {
                    None => return self.fail(start, "this block of code is not closed"),
                    Some(quote @ ('"' | '\'')) => self.skip_literal(quote),
                    _ if prologue => {}
                    Some(c) if c == '{' || c == '<' && self.eat("%") => depth += 1,
                    Some(c) if c == '}' || c == '%' && self.eat(">") => depth -= 1,
                    Some(_) => {}
                }
            }
        }
        Ok(())
    }

    /// A quote that is not closed soon opens nothing: it may be a digit separator or a lifetime.
    fn skip_literal(&mut self, quote: char) {
        const LONGEST_CHARACTER: usize = 12;
        let start = self.at;
        while let Some(c) = self.next().filter(|&c| c != '\n') {
            if c == quote {
                return;
            } else if c == '\\' {
                self.next();
            } else if quote == '\''
                && (self.at - start > LONGEST_CHARACTER
                    || self.at - start > 1 && matches!(c, ';' | '{' | '}'))
            {
                break;
            }
        }
        if quote == '\'' {
            self.at = start;
        }
    }
}

const NOT_UTF8: &str = "this character is not in UTF-8; save the file as UTF-8, or write an escape";
