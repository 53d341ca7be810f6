//! Lua's tokens, with the patterns and scan functions of the Lua example.

use common::lua::lexical;
use logos::{FilterResult, Lexer, Logos};

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t-\r]+")]
#[logos(subpattern escape = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t-\r]*|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\})"#)]
pub enum Token<'a> {
    #[token("--", |lexer| scan(lexer, lexical::comment).map_or(FilterResult::<(), ()>::Error(()), |_| FilterResult::Skip))]
    #[regex(r"\.?[0-9][0-9a-zA-Z_.]*", |_| None::<()>, priority = 0)]
    Invalid(()),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(r#""([^"\\\r\n]|(?&escape))*""#)]
    #[regex(r"'([^'\\\r\n]|(?&escape))*'")]
    ShortString(&'a str),
    #[regex(r"\[=*\[", |lexer| scan(lexer, lexical::long_bracket))]
    LongString(&'a str),
    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("elseif")]
    Elseif,
    #[token("end")]
    End,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("local")]
    Local,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("repeat")]
    Repeat,
    #[token("return")]
    Return,
    #[token("then")]
    Then,
    #[token("true")]
    True,
    #[token("until")]
    Until,
    #[token("while")]
    While,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("#")]
    Hash,
    #[token("&")]
    Ampersand,
    #[token("~")]
    Tilde,
    #[token("|")]
    Bar,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("//")]
    DoubleSlash,
    #[token("==")]
    Equal,
    #[token("~=")]
    NotEqual,
    #[token("<=")]
    LessOrEqual,
    #[token(">=")]
    GreaterOrEqual,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Assign,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token("::")]
    DoubleColon,
    #[token(";")]
    Semi,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    Concatenate,
    #[token("...")]
    Dots,
}

fn scan<'a>(
    lexer: &mut Lexer<'a, Token<'a>>,
    length: fn(&str) -> Option<usize>,
) -> Option<&'a str> {
    let span = lexer.span();
    lexer.bump(length(&lexer.source()[span.start..])? - span.len());
    Some(lexer.slice())
}
