//! The syntax of TOML 1.0, with the names that the specification's ABNF uses.
//!
//! The lexer is contextual, because TOML's tokens overlap. `1.5` is a number after `=` and two keys
//! before it. `true` and `2024-01-01` are keys too. `[[` is one token only where a line begins.

use super::builder::{Builder, Key};
use super::lexical;
use super::problem::Problem;
use super::tree::{Document, TableId, Value};
use std::borrow::Cow;

pub fn parse(text: &str) -> Result<Document<'_>, lalr::Error<Problem>> {
    let mut builder = Builder::default();
    builder.toml(text)?;
    Ok(builder.document)
}

lalr::grammar! {
    #![contextual]
    // Arrays do hold each other, and dropping them recurses.
    #![max_depth(1000)]
    #![hints]
    impl<'src> Builder<'src>;
    type Error = Problem;

    skip r"[ \t]+";
    skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";

    #[label("the end of the line")]
    token NEWLINE: () = r"\r?\n";

    #[label("a key")]
    token UNQUOTED_KEY = "[A-Za-z0-9_-]+";

    pattern HEX = "[0-9A-Fa-f]";
    pattern ESCAPE = r#"\\(["\\bfnrt]|u{HEX}{4}|U{HEX}{8})"#;
    pattern BASIC_CHAR = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|{ESCAPE}"#;
    pattern LITERAL_CHAR = r"[^'\x00-\x08\x0A-\x1F\x7F]";
    pattern ML_BASIC_CHAR = r"{BASIC_CHAR}|\r?\n|\\[ \t]*\r?\n";
    pattern ML_LITERAL_CHAR = r"{LITERAL_CHAR}|\r?\n";

    #[label("a string")]
    token BASIC_STRING = r#""{BASIC_CHAR}*""#;
    #[label("a string")]
    token LITERAL_STRING = "'{LITERAL_CHAR}*'";
    #[label("a multi-line string")]
    token ML_BASIC_STRING = r#""""("{0,2}{ML_BASIC_CHAR})*"{3,5}"#;
    #[label("a multi-line string")]
    token ML_LITERAL_STRING = "'''('{0,2}{ML_LITERAL_CHAR})*'{3,5}";

    pattern DIGITS = "[0-9](_?[0-9])*";
    pattern DECIMAL = "[+-]?(0|[1-9](_?[0-9])*)";
    pattern EXPONENT = "[eE][+-]?{DIGITS}";

    #[label("a number")]
    token INTEGER = "{DECIMAL}|0x{HEX}(_?{HEX})*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    #[label("a number")]
    token FLOAT = r"{DECIMAL}({EXPONENT}|\.{DIGITS}{EXPONENT}?)|[+-]?(inf|nan)";

    pattern DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
    pattern TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    pattern OFFSET = "[Zz]|[+-][0-9]{2}:[0-9]{2}";

    #[label("a date")]
    token DATE_TIME = "{DATE}([Tt ]{TIME}{OFFSET}?)?";
    #[label("a time")]
    token LOCAL_TIME = "{TIME}";

    pub(self) rule toml { expression? (NEWLINE expression?)* }

    rule expression {
        keyval,
        "[" key:table_key "]" => self.begin_table(key)?,
        "[[" key:table_key "]]" => self.begin_array_table(key)?,
    }

    rule keyval { key:unused_key "=" value:val => self.define(key, value) }

    // A rule of its own, so that the error points at the key alone.
    rule unused_key -> Key<'src> { key:key => self.unused(key)? }

    rule key -> Key<'src> {
        name:simple_key => Key { table: self.current, name },
        outer:key "." name:simple_key => Key { table: self.follow_in_pair(outer)?, name },
    }

    rule table_key -> Key<'src> {
        name:simple_key => Key { table: TableId::ROOT, name },
        outer:table_key "." name:simple_key => Key { table: self.follow_in_header(outer)?, name },
    }

    #[label("a key")]
    rule simple_key -> Cow<'src, str> {
        text:UNQUOTED_KEY => text.into(),
        text:BASIC_STRING => lexical::unescape(lexical::one_line(text))?,
        text:LITERAL_STRING => lexical::one_line(text).into(),
    }

    #[label("a value")]
    rule val -> Value<'src> {
        text:BASIC_STRING => Value::String(lexical::unescape(lexical::one_line(text))?),
        text:LITERAL_STRING => Value::String(lexical::one_line(text).into()),
        text:ML_BASIC_STRING => Value::String(lexical::unescape(lexical::multi_line(text))?),
        text:ML_LITERAL_STRING => Value::String(lexical::multi_line(text).into()),
        text:INTEGER => Value::Integer(lexical::integer(text)?),
        text:FLOAT => Value::Float(lexical::float(text)?),
        text:DATE_TIME => lexical::date_time(text)?,
        text:LOCAL_TIME => Value::LocalTime(lexical::time(text)?),
        "true" => Value::Boolean(true),
        "false" => Value::Boolean(false),
        array,
        inline_table,
    }

    #[skip(.., NEWLINE)]
    rule array -> Value<'src> { "[" values:punctuated<val, ","> "]" => Value::Array(values) }

    rule inline_table -> Value<'src> {
        outer:inline_table_open separated<keyval, ","> "}" =>
            Value::Table(self.end_inline_table(outer)),
    }

    rule inline_table_open -> TableId { "{" => self.begin_inline_table() }
}
