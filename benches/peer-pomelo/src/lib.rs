//! pomelo with logos.
#![expect(clippy::diverging_sub_expression, reason = "in the code that pomelo emits")]

use common::{Peer, Value};
use logos::Logos;
use pomelo::pomelo;

#[path = "../../shared/tokens.rs"]
mod tokens;

pomelo! {
    %module json;
    %include { use common::{Member, Value, push}; }
    %token pub enum Token<'a> {};
    %stack_size 0;
    %type Num &'a str;
    %type Str &'a str;
    %type document Value<'a>;
    %type value Value<'a>;
    %type items Vec<Value<'a>>;
    %type members Vec<Member<'a>>;

    document ::= value(v) { v }
    value ::= Null { Value::Null }
    value ::= True { Value::Bool(true) }
    value ::= False { Value::Bool(false) }
    value ::= Num(n) { Value::Num(n) }
    value ::= Str(s) { Value::Str(s) }
    value ::= LBracket RBracket { Value::Arr(Vec::new()) }
    value ::= LBracket items(list) RBracket { Value::Arr(list) }
    value ::= LBrace RBrace { Value::Obj(Vec::new()) }
    value ::= LBrace members(list) RBrace { Value::Obj(list) }
    items ::= value(v) { push(Vec::new(), v) }
    items ::= items(list) Comma value(v) { push(list, v) }
    members ::= Str(k) Colon value(v) { push(Vec::new(), (k, v)) }
    members ::= members(list) Comma Str(k) Colon value(v) { push(list, (k, v)) }
}

pomelo! {
    %module expr;
    %stack_size 0;
    %type Int i64;
    %type file i64;
    %type statements i64;
    %type expr i64;
    %left Or;
    %left And;
    %left Plus Minus;
    %left Star;

    file ::= statements(sum) { sum }
    statements ::= { 0 }
    statements ::= statements(sum) expr(v) Semi { common::mix(sum, v) }
    expr ::= Int(n) { n }
    expr ::= LParen expr(v) RParen { v }
    expr ::= Minus expr(v) [Star] { v.wrapping_neg() }
    expr ::= expr(a) Star expr(b) { a.wrapping_mul(b) }
    expr ::= expr(a) Plus expr(b) { a.wrapping_add(b) }
    expr ::= expr(a) Minus expr(b) { a.wrapping_sub(b) }
    expr ::= expr(a) And expr(b) { a & b }
    expr ::= expr(a) Or expr(b) { a | b }
}

fn parse_json(text: &str) -> Option<Value<'_>> {
    use {json::Token, tokens::Json};
    let mut parser = json::Parser::new();
    for token in Json::lexer(text) {
        let token = match token.ok()? {
            Json::LBrace => Token::LBrace,
            Json::RBrace => Token::RBrace,
            Json::LBracket => Token::LBracket,
            Json::RBracket => Token::RBracket,
            Json::Colon => Token::Colon,
            Json::Comma => Token::Comma,
            Json::Null => Token::Null,
            Json::True => Token::True,
            Json::False => Token::False,
            Json::Num(n) => Token::Num(n),
            Json::Str(s) => Token::Str(s),
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}

fn parse_expr(text: &str) -> Option<i64> {
    use {expr::Token, tokens::Expr};
    let mut parser = expr::Parser::new();
    for token in Expr::lexer(text) {
        let token = match token.ok()? {
            Expr::Plus => Token::Plus,
            Expr::Minus => Token::Minus,
            Expr::Star => Token::Star,
            Expr::And => Token::And,
            Expr::Or => Token::Or,
            Expr::LParen => Token::LParen,
            Expr::RParen => Token::RParen,
            Expr::Semi => Token::Semi,
            Expr::Int(n) => Token::Int(n),
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}

pub const PEER: Peer = Peer {
    name: "pomelo+logos",
    json: parse_json,
    expr: parse_expr,
    expr_reused: || Box::new(parse_expr),
    lua: None,
};
