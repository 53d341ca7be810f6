//! Hand-written recursive descent and precedence climbing in safe Rust: the practical limit.
#![forbid(unsafe_code)]

use common::{Peer, Value, mix};

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Flags the first byte of `word` that is below `limit` (at most 128). Later flags may be wrong.
const fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(splat(limit)) & !word & splat(0x80)
}

impl<'a> Cursor<'a> {
    /// The next byte, or 0 at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        if found {
            self.at += 1;
        }
        found
    }

    /// Skips white space and peeks.
    #[inline(always)]
    fn token(&mut self) -> u8 {
        loop {
            match self.peek() {
                b' ' | b'\t' | b'\r' => self.at += 1,
                b'\n' => {
                    self.at += 1;
                    self.indentation();
                }
                byte => return byte,
            }
        }
    }

    /// Passes over spaces, eight at a time.
    #[inline(always)]
    fn indentation(&mut self) {
        while let Some(chunk) = self.text.as_bytes().get(self.at..self.at + 8) {
            let others = u64::from_le_bytes(chunk.try_into().unwrap()) ^ splat(b' ');
            self.at += others.trailing_zeros() as usize / 8;
            if others != 0 {
                return;
            }
        }
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.token() == byte).then(|| self.at += 1)
    }

    fn finished(&mut self) -> bool {
        self.token();
        self.at == self.text.len()
    }

    /// Advances to the first byte that `stops` flags, eight bytes at a time.
    #[inline(always)]
    fn skip(&mut self, stops: impl Fn(u64) -> u64) {
        let bytes = self.text.as_bytes();
        while let Some(chunk) = bytes.get(self.at..self.at + 8) {
            let flags = stops(u64::from_le_bytes(chunk.try_into().unwrap()));
            if flags != 0 {
                self.at += flags.trailing_zeros() as usize / 8;
                return;
            }
            self.at += 8;
        }
        while stops(splat(self.peek())) & 0x80 == 0 {
            self.at += 1;
        }
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        self.skip(|word| {
            let word = word ^ splat(b'0');
            (word.wrapping_add(splat(0x76)) | word) & splat(0x80)
        });
        (self.at > start).then_some(())
    }

    #[inline(always)]
    fn number(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        self.text.get(start..self.at)
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        self.expect(b'"')?;
        let start = self.at;
        loop {
            self.skip(|w| below(w, 0x20) | below(w ^ splat(b'"'), 1) | below(w ^ splat(b'\\'), 1));
            if self.eat(b'"') {
                return self.text.get(start..self.at - 1);
            }
            self.at += match self.text.as_bytes().get(self.at..)? {
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', hex @ ..] if hex.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 6,
                _ => return None,
            };
        }
    }

    #[inline(always)]
    fn word(&mut self, word: &str, value: Value<'a>) -> Option<Value<'a>> {
        let found = self.text.as_bytes().get(self.at..)?.starts_with(word.as_bytes());
        self.at += word.len();
        found.then_some(value)
    }

    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.at += 1;
        let mut list = Vec::new();
        if self.token() != close {
            loop {
                list.push(item(self)?);
                if self.expect(b',').is_none() {
                    break;
                }
            }
        }
        self.expect(close)?;
        Some(list)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<Value<'a>> {
        match self.token() {
            b'"' => self.string().map(Value::Str),
            b'[' => self.list(b']', Self::value).map(Value::Arr),
            b'{' => self.list(b'}', Self::member).map(Value::Obj),
            b'n' => self.word("null", Value::Null),
            b't' => self.word("true", Value::Bool(true)),
            b'f' => self.word("false", Value::Bool(false)),
            _ => self.number().map(Value::Num),
        }
    }

    #[inline(always)]
    fn member(&mut self) -> Option<(&'a str, Value<'a>)> {
        let key = self.string()?;
        self.expect(b':')?;
        Some((key, self.value()?))
    }

    #[inline(always)]
    fn operand(&mut self) -> Option<i64> {
        match self.token() {
            b'0'..=b'9' => {
                let mut n = 0i64;
                while let digit @ b'0'..=b'9' = self.peek() {
                    n = n.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
                    self.at += 1;
                }
                Some(n)
            }
            b'(' => {
                self.at += 1;
                let value = self.expr(0)?;
                self.expect(b')')?;
                Some(value)
            }
            b'-' => {
                self.at += 1;
                self.expr(4).map(i64::wrapping_neg)
            }
            _ => None,
        }
    }

    /// Parses operators that bind tighter than `floor`.
    fn expr(&mut self, floor: u8) -> Option<i64> {
        let mut left = self.operand()?;
        loop {
            left = match self.token() {
                b'|' if floor < 1 => left | self.right(1)?,
                b'&' if floor < 2 => left & self.right(2)?,
                b'+' if floor < 3 => left.wrapping_add(self.right(3)?),
                b'-' if floor < 3 => left.wrapping_sub(self.right(3)?),
                b'*' if floor < 4 => {
                    self.at += 1;
                    left.wrapping_mul(self.operand()?)
                }
                _ => return Some(left),
            };
        }
    }

    #[inline(always)]
    fn right(&mut self, floor: u8) -> Option<i64> {
        self.at += 1;
        self.expr(floor)
    }
}

fn parse_json(text: &str) -> Option<Value<'_>> {
    let mut cursor = Cursor { text, at: 0 };
    cursor.value().filter(|_| cursor.finished())
}

fn parse_expr(text: &str) -> Option<i64> {
    let mut cursor = Cursor { text, at: 0 };
    let mut sum = 0;
    while !cursor.finished() {
        sum = mix(sum, cursor.expr(0)?);
        cursor.expect(b';')?;
    }
    Some(sum)
}

pub const PEER: Peer = Peer {
    name: "hand",
    json: parse_json,
    expr: parse_expr,
    expr_reused: || Box::new(parse_expr),
    lua: None,
};
