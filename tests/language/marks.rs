//! `#[try]`.

use lalr::{ErrorKind, Terminal};
use std::collections::BTreeSet;

macro_rules! expressions {
    ($name:ident; $(#![$option:meta])*; $($tokens:tt)*) => {
        #[derive(Default)]
        struct $name(usize);
        lalr::grammar! {
            #![repair]
            $(#![$option])*
            impl $name;
            $($tokens)*
            right "=>"; left "<" ">"; left "-"; right CAST; left CALL;
            pub rule e -> String {
                n:NAME => { self.0 += 1; n.to_string() },
                "(" items:separated<e, ","> ")" => format!("({})", items.join(",")),
                a:e op:operator b:e => format!("[{a}{op}{b}]"),
                #[prec(CAST)] "-" a:e => format!("-{a}"),
                #[try] "(" names:separated<NAME, ","> ")" "=>" body:e => format!("fn{}.{body}", names.len()),
                #[prec(CAST)] #[try] "(" t:ty ")" a:e => format!("<{t}>{a}"),
                #[prec(CALL)] f:e #[try] "<" t:ty ">" "(" ")" => format!("{f}::{t}"),
            }
            #[inline]
            rule operator -> char { "-" => '-', "<" => '<', ">" => '>' }
            rule ty -> String { n:NAME => n.to_string(), n:NAME "<" t:ty ">" => format!("{n}{t}") }
        }
    };
}

expressions!(Text; ; skip " "; token NAME = "[a-z]";);
expressions!(Contextual; #![contextual]; skip " "; token NAME = "[a-z]";);
expressions!(Own; ; tokens char {
    "(" = '(', ")" = ')', "," = ',', "-" = '-', "<" = '<', ">" = '>', "=>" = '→',
    NAME: char = c @ 'a'..='z' => c,
});

/// The value, or the first error's place and expected tokens, on which all methods must agree.
fn parse(text: &str) -> Result<String, (usize, BTreeSet<Terminal>)> {
    let brief =
        |error: &lalr::Error| (error.span().start, error.expected().iter().copied().collect());
    let outcome = Text::default().e(text).map_err(|error| brief(&error));
    assert_eq!(Contextual::default().e(text).map_err(|error| brief(&error)), outcome);
    let recovered = Text::default().e_recover(text);
    assert_eq!(recovered.errors.first().map(brief), outcome.clone().err());

    let spelt = text.replace("=>", "→ ");
    let tokens = || {
        spelt
            .chars()
            .enumerate()
            .filter(|token| token.1 != ' ')
            .map(|(at, c)| (c, at..at + 1 + usize::from(c == '→')))
    };
    assert_eq!(Own::default().e(tokens()).map_err(|error| brief(&error)), outcome);
    let mut own = Own::default();
    let mut parser = own.e_push();
    let pushed = tokens().try_for_each(|token| parser.push(token)).and_then(|()| parser.finish());
    assert_eq!(pushed.map_err(|error| brief(&error)), outcome);
    outcome
}

#[test]
fn no_sentence_is_lost() {
    assert_eq!(parse("(a, b)").unwrap(), "(a,b)");
    assert_eq!(parse("(a, b) => a - b").unwrap(), "fn2.[a-b]");
    assert_eq!(parse("(a)").unwrap(), "(a)");
    assert_eq!(parse("(a<b>) c").unwrap(), "<ab>c");
    assert_eq!(parse("f<a<b>>()").unwrap(), "f::ab");
    assert_eq!(parse("f<a>(b)").unwrap(), "[[f<a]>(b)]");
}

#[test]
fn a_mark_beats_no_mark_at_the_first_place_that_differs() {
    assert_eq!(parse("(a) - b").unwrap(), "<a>-b");
    assert_eq!(parse("(a) - (b) - c").unwrap(), "<a>-<b>-c");
    assert_eq!(parse("f<a>()").unwrap(), "f::a");
}

#[test]
fn actions_run_only_for_the_reading_that_is_taken() {
    let mut parser = Text::default();
    parser.e("(a, b, c) => (d, e)").unwrap();
    assert_eq!(parser.0, 2);
}

#[test]
fn an_error_is_where_the_furthest_reading_ends() {
    let (at, expected) = parse("(a, b) c").unwrap_err();
    assert_eq!(at, 7);
    assert!(expected.contains(&Terminal::Literal("=>")) && expected.contains(&Terminal::End));
    // Of the readings that are open, that with the cheapest repair is taken.
    let recovered = Text::default().e_recover("(a, b");
    assert_eq!(
        (recovered.value.unwrap().as_str(), recovered.errors[0].repairs().len()),
        ("(a,b)", 1)
    );
}

#[test]
fn long_and_deep_input_stays_within_the_bound() {
    let chain = "a<".repeat(10_000) + "a";
    assert!(Text::default().e(&chain).is_ok());
    let parameters = format!("({}a) => a", "a,".repeat(10_000));
    assert_eq!(Text::default().e(&parameters).unwrap(), "fn10001.a");
    let error = Text::default().e(&"(".repeat(50_000)).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooDeep));
}

#[test]
fn each_reading_is_lexed_for_itself() {
    struct P;
    lalr::grammar! {
        #![contextual]
        impl P;
        token NAME = "[a-z]";
        left "<" ">"; left ">>"; left CALL;
        pub rule e -> String {
            n:NAME => n.into(),
            "(" e ")",
            a:e op:("<" | ">" | ">>") b:e => format!("[{a}{op}{b}]"),
            #[prec(CALL)] f:e #[try] "<" ty ">" "(" x:e ")" => format!("{f}({x})"),
        }
        rule ty { NAME, NAME "<" ty ">" }
    }
    assert_eq!(P.e("f<a<b>>(c)").unwrap(), "f(c)");
    assert_eq!(P.e("f<a<b>>c").unwrap(), "[[f<a]<[b>>c]]");
}

#[test]
fn a_declaration_beats_an_expression_and_error_recovers() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        token NAME = "[a-z]+";
        left "*"; left "(";
        pub rule block -> String { s:statement* => s.into_iter().collect() }
        rule statement -> char { #[try] NAME declarator ";" => 'd', e ";" => 'e', error ";" => '?' }
        rule declarator { NAME, "*" declarator, "(" declarator ")" }
        rule e { NAME, e "*" e, e "(" e ")" }
    }
    assert_eq!(P.block("a * b; a * b * c; f(x); f(x)(y);").unwrap(), "dede");
    let recovered = P.block_recover("a * b c; t (* x); f(x y);");
    assert_eq!((recovered.value.unwrap().as_str(), recovered.errors.len()), ("?d?", 2));
}
