//! A lexer of your own (logos), a tree in an arena, and an error type of your own:
//! `cargo run --example arena -- "let x = 6 in x * (x + 1)"`.

use bumpalo::Bump;
use logos::Logos;
use std::fmt;
use std::process::ExitCode;

#[derive(Logos)]
#[logos(skip r"\s+", error = Problem)]
enum Token<'src> {
    #[token("let")]
    Let,
    #[token("in")]
    In,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().or(Err(Problem::TooLarge)))]
    Number(u64),
    #[regex("[a-z]+")]
    Name(&'src str),
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Problem {
    #[default]
    NoToken,
    TooLarge,
    Undefined(String),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoToken => f.write_str("this is no token"),
            Self::TooLarge => f.write_str("this number is too large"),
            Self::Undefined(name) => write!(f, "`{name}` is not defined"),
        }
    }
}

/// A name is resolved while it is parsed, to the expression that it stands for.
#[derive(Debug, PartialEq)]
enum Expr<'a> {
    Number(u64),
    Sum(&'a Expr<'a>, &'a Expr<'a>),
    Product(&'a Expr<'a>, &'a Expr<'a>),
}

struct Parser<'a, 'src> {
    arena: &'a Bump,
    scope: Vec<(&'src str, &'a Expr<'a>)>,
}

lalr::grammar! {
    #![hints]
    impl<'a, 'src> Parser<'a, 'src>;

    type Error = Problem;

    tokens Token<'src> {
        "let" = Token::Let,
        "in" = Token::In,
        "=" = Token::Equals,
        "+" = Token::Plus,
        "*" = Token::Star,
        "(" = Token::Open,
        ")" = Token::Close,
        #[label("a number")]
        NUMBER: u64 = Token::Number(n) => n,
        #[label("a name")]
        NAME: &'src str = Token::Name(name) => name,
    }

    precedence "in";
    left "+";
    left "*";

    #[label("an expression")]
    pub rule expr -> &'a Expr<'a> {
        binding "in" body:expr => {
            self.scope.pop();
            body
        }
        a:expr "+" b:expr => self.arena.alloc(Expr::Sum(a, b)),
        a:expr "*" b:expr => self.arena.alloc(Expr::Product(a, b)),
        "(" expr ")",
        n:NUMBER => self.arena.alloc(Expr::Number(n)),
        name:NAME => {
            let found = self.scope.iter().rfind(|binding| binding.0 == name);
            found.ok_or_else(|| Problem::Undefined(name.into()))?.1
        }
    }

    // A rule of its own, so that its action runs before the body is parsed.
    rule binding {
        "let" name:NAME "=" value:expr => self.scope.push((name, value)),
    }
}

fn parse<'a>(arena: &'a Bump, text: &str) -> Result<&'a Expr<'a>, lalr::Error<Problem>> {
    Parser { arena, scope: Vec::new() }.expr(Token::lexer(text).spanned())
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "let x = 6 in x * (x + 1)".into());
    match parse(&Bump::new(), &text) {
        Ok(tree) => println!("{tree:?}"),
        Err(error) => {
            eprintln!("{}", error.report("input", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn names_are_resolved_and_both_kinds_of_problem_are_kept() {
    let (arena, six) = (Bump::new(), Expr::Number(6));
    assert_eq!(parse(&arena, "let x = 6 in x * x"), Ok(&Expr::Product(&six, &six)));
    let problem =
        |text| parse(&arena, text).map_err(|error| (error.span(), error.into_kind())).unwrap_err();
    assert_eq!(
        problem("(let x = 1 in x) + x"),
        (19..20, lalr::ErrorKind::User(Problem::Undefined("x".into())))
    );
    assert_eq!(
        problem("1 + 99999999999999999999"),
        (4..24, lalr::ErrorKind::User(Problem::TooLarge))
    );
}
