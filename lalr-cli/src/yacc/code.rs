//! Finds the end of an action or a prologue.
//!
//! Braces are counted, except those in comments and literals. What a literal is depends on the
//! language: `'a}'` is a constant in C, but in Rust it is a label and a closing brace.

use super::cursor::{Cursor, Lexed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// Read as C, until something turns up that only Go or Rust would have.
    Unknown,
    /// And its relatives, as Bison reads them.
    C,
    Go,
    Rust,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Block {
    /// `{ … }`.
    Braces,
    /// `%{ … %}`.
    Prologue,
}

/// Passes over a block that was opened at `start`, and refines `language` by what it holds.
pub(super) fn skip(
    cursor: &mut Cursor,
    language: &mut Language,
    block: Block,
    start: usize,
) -> Lexed<()> {
    let mut depth = 1;
    while depth > 0 {
        if *language == Language::Unknown {
            *language = betrayed_language(cursor, block);
        }
        let is_c = matches!(language, Language::Unknown | Language::C);
        let here = cursor.at;
        let Some(first) = cursor.next() else {
            return cursor.fail(start, "this block of code is not closed");
        };
        match first {
            '/' if cursor.eat("/") => {
                // In C, a backslash carries a comment on to the next line.
                while cursor.take_line().ends_with('\\') && is_c && cursor.eat("\n") {}
            }
            '/' if cursor.eat("*") => skip_comment(cursor, *language, here)?,
            // A stray escaped quote opens nothing, so a line is searched in vain only once.
            '\\' if cursor.eat("\\") || cursor.eat("'") => {}
            '"' => skip_string(cursor, *language),
            '\'' => skip_character(cursor, *language),
            '`' if *language == Language::Go => cursor.close(here, "`", "raw string")?,
            '0'..='9' => skip_number(cursor),
            _ if is_word_part(first) => skip_word(cursor, *language, here)?,
            '%' if block == Block::Prologue && cursor.eat("}") => return Ok(()),
            _ if block == Block::Prologue => {}
            '{' => depth += 1,
            '}' => depth -= 1,
            // C also spells braces `<%` and `%>`, but `<<%` is a shift and a remainder.
            '<' if cursor.eat("<") => {}
            '<' if is_c && cursor.eat("%") => depth += 1,
            '%' if is_c && cursor.eat(">") => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The language that alone could have the text at the cursor.
fn betrayed_language(cursor: &Cursor, block: Block) -> Language {
    let rest = cursor.rest();
    let is_lifetime = |after_quote: &str| {
        let after_name = after_quote.trim_start_matches(is_word_part);
        after_name.len() < after_quote.len() && after_name.starts_with([' ', '>', ','])
    };
    match rest.as_bytes() {
        // A C prologue may have a backquote in an `#error` line.
        [b'`', ..] if block == Block::Braces => Language::Go,
        [b'\n', ..] if block == Block::Prologue && rest.starts_with("\npackage ") => Language::Go,
        [b'&' | b'<', b'\'', ..] if is_lifetime(&rest[2..]) => Language::Rust,
        [b'r', b'#', b'"' | b'#', ..] => Language::Rust,
        _ => Language::Unknown,
    }
}

/// The rest of a `/* … */` comment. Those of Rust nest.
fn skip_comment(cursor: &mut Cursor, language: Language, start: usize) -> Lexed<()> {
    let mut depth = 1;
    while depth > 0 {
        if cursor.eat("*/") {
            depth -= 1;
        } else if language == Language::Rust && cursor.eat("/*") {
            depth += 1;
        } else if cursor.next().is_none() {
            return cursor.fail(start, "this comment is not closed");
        }
    }
    Ok(())
}

/// The rest of a string. Except in Rust, it ends with its line at the latest.
fn skip_string(cursor: &mut Cursor, language: Language) {
    loop {
        match cursor.next() {
            None | Some('"') => return,
            Some('\n') if language != Language::Rust => return,
            Some('\\') => drop(cursor.next()),
            Some(_) => {}
        }
    }
}

/// The rest of a character constant. A quote that is not closed on its line opens nothing.
fn skip_character(cursor: &mut Cursor, language: Language) {
    let mut ahead = *cursor;
    if language == Language::Rust && !ahead.rest().starts_with('\\') {
        // One character and a quote; anything else is a lifetime or a label.
        ahead.next();
        if ahead.eat("'") {
            *cursor = ahead;
        }
        return;
    }
    loop {
        match ahead.next() {
            None | Some('\n') => return,
            Some('\'') => return *cursor = ahead,
            Some('\\') => drop(ahead.next()),
            Some(_) => {}
        }
    }
}

/// The rest of a number, in which C may have quotes: `1'000`.
fn skip_number(cursor: &mut Cursor) {
    loop {
        cursor.take_while(is_word_part);
        let after_quote = cursor.rest().strip_prefix('\'');
        if !after_quote.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit())) {
            return;
        }
        cursor.next();
    }
}

/// The rest of a word, and the raw string that it may open: `r#"…"#` in Rust, `R"x(…)x"` in C++.
fn skip_word(cursor: &mut Cursor, language: Language, start: usize) -> Lexed<()> {
    cursor.take_while(is_word_part);
    let mut ahead = *cursor;
    let end = match (language, &cursor.text[start..cursor.at]) {
        (Language::Rust, "r" | "br" | "cr") => {
            let hashes = ahead.take_while(|c| c == '#');
            ahead.eat("\"").then(|| format!("\"{hashes}"))
        }
        (Language::Unknown, "R" | "LR" | "uR" | "UR" | "u8R") if ahead.eat("\"") => {
            let delimiter = ahead.take_while(|c| c.is_ascii_graphic() && !"()\\\"".contains(c));
            ahead.eat("(").then(|| format!("){delimiter}\""))
        }
        _ => None,
    };
    let Some(end) = end else { return Ok(()) };
    *cursor = ahead;
    cursor.close(start, &end, "raw string")
}
