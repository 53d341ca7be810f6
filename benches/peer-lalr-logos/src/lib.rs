//! This project, with logos for a lexer.

use common::{Peer, Value, mix};
use logos::Logos;
use tokens::{Expr, Json};

#[path = "../../shared/tokens.rs"]
mod tokens;

struct Parser;

lalr::grammar! {
    impl Parser;

    tokens Json<'src> {
        "{" = Json::LBrace,
        "}" = Json::RBrace,
        "[" = Json::LBracket,
        "]" = Json::RBracket,
        ":" = Json::Colon,
        "," = Json::Comma,
        "null" = Json::Null,
        "true" = Json::True,
        "false" = Json::False,
        NUM: &'src str = Json::Num(n) => n,
        STR: &'src str = Json::Str(s) => s,
    }

    pub rule value -> Value<'src> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        n:NUM => Value::Num(n),
        s:STR => Value::Str(s),
        "[" items:separated<value, ","> "]" => Value::Arr(items),
        "{" members:separated<(STR ":" value), ","> "}" => Value::Obj(members),
    }
}

lalr::grammar! {
    impl Parser;

    tokens Expr {
        "+" = Expr::Plus,
        "-" = Expr::Minus,
        "*" = Expr::Star,
        "&" = Expr::And,
        "|" = Expr::Or,
        "(" = Expr::LParen,
        ")" = Expr::RParen,
        ";" = Expr::Semi,
        INT: i64 = Expr::Int(n) => n,
    }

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
        INT,
    }
}

fn expr(text: &str) -> Option<i64> {
    Parser.file(Expr::lexer(text).spanned()).ok()
}

pub const PEER: Peer = Peer {
    name: "lalr+logos",
    json: |text| Parser.value(Json::lexer(text).spanned()).ok(),
    expr,
    expr_reused: || Box::new(expr),
    lua: None,
};
