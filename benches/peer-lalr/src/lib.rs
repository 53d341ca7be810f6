//! This project, with its built-in lexer. The grammars are written as the manual teaches.

use common::lua::{ast, lexical};
use common::{Peer, Value, int, mix, unquote};

#[path = "../../../examples/lua/grammar.rs"]
mod lua;

struct Json;

lalr::grammar! {
    impl Json;

    skip r"[ \t\r\n]+";
    token NUM = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STR = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub rule value -> Value<'src> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        n:NUM => Value::Num(n),
        s:string => Value::Str(s),
        "[" items:separated<value, ","> "]" => Value::Arr(items),
        "{" members:separated<(string ":" value), ","> "}" => Value::Obj(members),
    }

    rule string -> &'src str {
        s:STR => unquote(s),
    }
}

struct Calc;

lalr::grammar! {
    impl Calc;

    skip r"[ \t\r\n]+";
    token INT = r"[0-9]+";

    left "|";
    left "&";
    left "+" "-";
    left "*";
    right NEG;

    pub rule file -> i64 {
        => 0,
        sum:file value:expr ";" => mix(sum, value),
    }

    rule expr -> i64 {
        a:expr "|" b:expr => a | b,
        a:expr "&" b:expr => a & b,
        a:expr "+" b:expr => a.wrapping_add(b),
        a:expr "-" b:expr => a.wrapping_sub(b),
        a:expr "*" b:expr => a.wrapping_mul(b),
        #[prec(NEG)] "-" a:expr => a.wrapping_neg(),
        "(" expr ")",
        digits:INT => int(digits),
    }
}

pub const PEER: Peer = Peer {
    name: "lalr",
    json: |text| Json.value(text).ok(),
    expr: |text| Calc.file(text).ok(),
    expr_reused: || Box::new(|text| Calc.file(text).ok()),
    lua: Some(|text| {
        let mut lua = lua::Lua::default();
        Some((lua.block(text).ok()?, lua.exprs))
    }),
};

/// The same, but for Lua by the method that goes on after errors.
pub const RECOVERING: Peer = Peer {
    name: "lalr _recover",
    lua: Some(|text| {
        let mut lua = lua::Lua::default();
        let lalr::Recovered { value, errors } = lua.block_recover(text);
        Some((value.filter(|_| errors.is_empty())?, lua.exprs))
    }),
    ..PEER
};
