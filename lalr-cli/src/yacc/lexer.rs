//! The tokens of a yacc file (Bison's manual, "Bison Grammar Files"). Code is passed over whole.

use super::code::{self, Block, Language};
use super::cursor::{Cursor, Lexed};
use std::collections::BTreeSet;
use std::ops::Range;

/// How a file is spelt outside its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Also that of yacc and goyacc.
    Bison,
    /// Rules have types, as in `Sum -> u64: …`, and `INT`, `'INT'` and `"INT"` are one token.
    Grmtools,
}

/// The directives that only grmtools has. None of them changes the grammar.
pub(super) const GRMTOOLS_DIRECTIVES: &[&str] =
    &["actiontype", "avoid-insert", "epp", "expect-unused", "grmtools", "parse-generics"];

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
    /// `<type>`, or the `-> Type` of grmtools.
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

struct Lexer<'a> {
    cursor: Cursor<'a>,
    dialect: Dialect,
    language: Language,
}

impl Dialect {
    /// A file is grmtools's if it has one of its directives, or if its first rule has a type.
    pub fn of(text: &str) -> Self {
        let mut lexer = Lexer::new(text, Self::Grmtools, Language::Unknown);
        let mut in_rules = false;
        while let Ok(Some(token)) = lexer.token() {
            match token.kind {
                Kind::Directive(name) if GRMTOOLS_DIRECTIVES.contains(&&*name) => {
                    return Self::Grmtools;
                }
                Kind::Divider => in_rules = true,
                Kind::Name(_) => {}
                Kind::Tag if in_rules && text[token.place].starts_with("->") => {
                    return Self::Grmtools;
                }
                _ if in_rules => break,
                _ => {}
            }
        }
        Self::Bison
    }
}

/// Up to the second `%%`. A fault in a token leaves the rest in doubt, so the first one ends it.
pub(super) fn tokens(text: &str, dialect: Dialect) -> Lexed<Vec<Token>> {
    let read = |language| Lexer::new(text, dialect, language).tokens();
    match dialect {
        Dialect::Grmtools => read(Language::Rust).map(unquote_declared_names),
        // The language of the code is a guess, so a failure is final only once others fail too.
        Dialect::Bison => read(Language::Unknown)
            .or_else(|error| read(Language::C).or_else(|_| read(Language::Rust)).or(Err(error))),
    }
}

/// Makes `'INT'` the token that `%token INT` declares.
fn unquote_declared_names(mut tokens: Vec<Token>) -> Vec<Token> {
    let mut declared = BTreeSet::new();
    let mut in_declaration = false;
    for token in &tokens {
        match &token.kind {
            Kind::Directive(name) => in_declaration = name == "token",
            Kind::Divider => break,
            Kind::Name(name) if in_declaration => drop(declared.insert(name.clone())),
            _ => {}
        }
    }
    for token in &mut tokens {
        let text = match &token.kind {
            Kind::Char(c) => c.to_string(),
            Kind::Text(text) => text.clone(),
            _ => continue,
        };
        if declared.contains(&text) {
            token.kind = Kind::Name(text);
        }
    }
    tokens
}

/// The start of a text in any notation, with spaces in place of its code, comments and quotes.
pub(super) fn outline(text: &str) -> String {
    // Each fault may have cost a search to the end of the text.
    const MAX_FAULTS: usize = 30;
    let mut lexer = Lexer::new(text, Dialect::Bison, Language::Unknown);
    let mut outline = String::new();
    let mut faults = 0;
    let mut dividers = 0;
    while faults < MAX_FAULTS && dividers < 2 {
        let shown = match lexer.token() {
            Ok(None) => break,
            Ok(Some(Token { kind, place })) => match kind {
                Kind::Code | Kind::Prologue | Kind::Char(_) | Kind::Text(_) => continue,
                _ => {
                    dividers += usize::from(kind == Kind::Divider);
                    place
                }
            },
            Err(fault) => {
                faults += 1;
                lexer.cursor.at = fault.place.end;
                fault.place
            }
        };
        let hidden = text[outline.len()..shown.start].bytes();
        outline.extend(hidden.map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        outline += &text[shown];
    }
    outline
}

pub(super) fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str, dialect: Dialect, language: Language) -> Self {
        Self { cursor: Cursor { text, at: 0 }, dialect, language }
    }

    fn tokens(mut self) -> Lexed<Vec<Token>> {
        let mut tokens = Vec::new();
        let mut dividers = 0;
        while dividers < 2
            && let Some(token) = self.token()?
        {
            dividers += usize::from(token.kind == Kind::Divider);
            tokens.push(token);
        }
        Ok(tokens)
    }

    /// Commas count as white space, as in Bison, and so does the end-of-file mark of DOS.
    fn skip_space(&mut self) -> Lexed<()> {
        let cursor = &mut self.cursor;
        loop {
            cursor.take_while(|c| c.is_whitespace() || matches!(c, ',' | '\x1a'));
            let start = cursor.at;
            if cursor.eat("#line ") || cursor.eat("//") {
                cursor.take_line();
            } else if cursor.eat("/*") {
                cursor.close(start, "*/", "comment")?;
            } else {
                return Ok(());
            }
        }
    }

    fn token(&mut self) -> Lexed<Option<Token>> {
        self.skip_space()?;
        let start = self.cursor.at;
        let Some(first) = self.cursor.next() else { return Ok(None) };
        let is_grmtools = self.dialect == Dialect::Grmtools;
        let kind = match first {
            '%' if self.cursor.eat("%") => Kind::Divider,
            '%' if self.cursor.eat("{") => {
                code::skip(&mut self.cursor, &mut self.language, Block::Prologue, start)?;
                Kind::Prologue
            }
            '%' if self.cursor.eat("?") => Kind::Directive("?".into()),
            '%' => self.directive(),
            '{' => {
                code::skip(&mut self.cursor, &mut self.language, Block::Braces, start)?;
                Kind::Code
            }
            '<' => self.tag(start)?,
            '-' if is_grmtools && self.cursor.eat(">") => self.rule_type(start)?,
            '[' => self.reference(start)?,
            '"' | '\'' if is_grmtools => self.verbatim(start, first)?,
            '"' => Kind::Text(self.quoted(start, '"')?),
            '\'' => self.character(start)?,
            '_' if self.cursor.eat("(\"") => self.translatable(start)?,
            ':' | ';' | '|' | '=' => Kind::Punct(first),
            '0'..='9' => self.number(start)?,
            'a'..='z' | 'A'..='Z' | '_' | '.' => {
                // In grmtools, the `-` in `Sum->u64` belongs to the arrow.
                self.cursor.take_while(|c| is_name_part(c) && !(is_grmtools && c == '-'));
                Kind::Name(self.cursor.text[start..self.cursor.at].into())
            }
            '\u{fffd}' => return self.cursor.fail(start, NOT_UTF8),
            _ => return self.cursor.fail(start, format!("unexpected character {first:?}")),
        };
        Ok(Some(Token { kind, place: start..self.cursor.at }))
    }

    fn directive(&mut self) -> Kind {
        let name = self.cursor.take_while(is_name_part).replace('_', "-");
        let takes_rust = matches!(&*name, "actiontype" | "parse-generics" | "parse-param");
        let takes_block = self.cursor.rest().trim_start().starts_with('{');
        if self.dialect == Dialect::Grmtools && takes_rust && !takes_block {
            self.cursor.take_line();
        }
        Kind::Directive(name)
    }

    fn number(&mut self, start: usize) -> Lexed<Kind> {
        let cursor = &mut self.cursor;
        cursor.at = start;
        let radix = if cursor.eat("0x") || cursor.eat("0X") { 16 } else { 10 };
        match u64::from_str_radix(cursor.take_while(|c| c.is_digit(radix)), radix) {
            Ok(number) => Ok(Kind::Number(number)),
            Err(_) => cursor.fail(start, "this number is malformed or too large"),
        }
    }

    fn reference(&mut self, start: usize) -> Lexed<Kind> {
        self.cursor.take_while(|c| is_name_part(c) || c.is_whitespace());
        if !self.cursor.eat("]") {
            return self.cursor.fail(start, "expected a name and `]` after this");
        }
        Ok(Kind::Reference)
    }

    /// The rest of `_("text")`.
    fn translatable(&mut self, start: usize) -> Lexed<Kind> {
        let text = self.quoted(start, '"')?;
        if !self.cursor.eat(")") {
            return self.cursor.fail(start, "this `_(` is not closed");
        }
        Ok(Kind::Text(text))
    }

    fn character(&mut self, start: usize) -> Lexed<Kind> {
        match self.quoted(start, '\'')?.parse() {
            Ok(c) if c != '\0' => Ok(Kind::Char(c)),
            _ => self.cursor.fail(start, "a character token must be one character, and not NUL"),
        }
    }

    /// A quoted token of grmtools. Both quotes mean the same, and there are no escapes.
    fn verbatim(&mut self, start: usize, quote: char) -> Lexed<Kind> {
        let cursor = &mut self.cursor;
        // A token is never empty, so its first character may be the quote itself.
        cursor.next();
        cursor.take_while(|c| c != quote && c != '\n');
        let text = &cursor.text[start + 1..cursor.at];
        if text.contains('\u{fffd}') {
            return cursor.fail(start, NOT_UTF8);
        }
        if cursor.next() != Some(quote) {
            return cursor.fail(start, "this quote is not closed on its line");
        }
        Ok(text.parse().map_or_else(|_| Kind::Text(text.into()), Kind::Char))
    }

    /// The value of a literal whose opening quote has been read.
    fn quoted(&mut self, start: usize, quote: char) -> Lexed<String> {
        let mut value = String::new();
        loop {
            let at = self.cursor.at;
            match self.cursor.next() {
                None | Some('\n') => {
                    return self.cursor.fail(start, "this quote is not closed on its line");
                }
                Some('\u{fffd}') => return self.cursor.fail(at, NOT_UTF8),
                Some('\\') => match self.escape() {
                    Some(c) => value.push(c),
                    None => return self.cursor.fail(at, "this escape is not one of C's"),
                },
                Some(c) if c == quote => return Ok(value),
                Some(c) => value.push(c),
            }
        }
    }

    /// The character that the text after a backslash stands for.
    fn escape(&mut self) -> Option<char> {
        let cursor = &mut self.cursor;
        let (radix, most_digits) = match cursor.next()? {
            c @ ('\\' | '\'' | '"' | '?') => return Some(c),
            'x' | 'U' => (16, 8),
            'u' => (16, 4),
            '0'..='7' => {
                cursor.at -= 1;
                (8, 3)
            }
            // These stand for the codes from 7 on, in this order.
            letter => return "abtnvfr".find(letter).map(|index| char::from(7 + index as u8)),
        };
        let digits = cursor.rest().chars().take(most_digits).take_while(|c| c.is_digit(radix));
        let length = digits.count();
        let code = u32::from_str_radix(&cursor.rest()[..length], radix).ok()?;
        cursor.at += length;
        char::from_u32(code)
    }

    fn tag(&mut self, start: usize) -> Lexed<Kind> {
        let mut depth = 1;
        while depth > 0 {
            match self.cursor.next() {
                None => return self.cursor.fail(start, "this `<` is not closed"),
                Some('-') if self.cursor.eat(">") => {}
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                Some(_) => {}
            }
        }
        Ok(Kind::Tag)
    }

    /// The Rust type after a `->`, which ends at the first colon that is not part of a path.
    fn rule_type(&mut self, start: usize) -> Lexed<Kind> {
        loop {
            self.cursor.take_while(|c| c != ':');
            if self.cursor.rest().is_empty() {
                return self.cursor.fail(start, "expected a type and `:` after this");
            }
            if !self.cursor.eat("::") {
                return Ok(Kind::Tag);
            }
        }
    }
}

const NOT_UTF8: &str = "this character is not in UTF-8; save the file as UTF-8, or write an escape";
