//! `#![contextual]`, keywords, and what rules skip.

use lalr::{ErrorKind, Terminal};

fn message<T: std::fmt::Debug>(result: Result<T, lalr::Error>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn only_candidates_are_looked_for() {
    struct P;
    lalr::grammar! {
        #![contextual]
        impl P;
        skip r"\s+";
        #[word] token NAME = "[a-z]+";
        token REGEX = "/[^/]+/";
        left "/"; left ">>";
        pub rule statement -> String { "let" NAME ":" t:ty "=" v:e => format!("{t} = {v}") }
        rule ty -> String { n:NAME => n.into(), n:NAME "<" t:ty ">" => format!("{n}[{t}]") }
        rule e -> String {
            n:NAME => n.into(),
            r:REGEX => format!("regex({r})"),
            a:e "/" b:e => format!("div({a}, {b})"),
            a:e ">>" b:e => format!("shr({a}, {b})"),
        }
    }
    assert_eq!(P.statement("let x: a<b<c>> = a>>b").unwrap(), "a[b[c]] = shr(a, b)");
    assert_eq!(P.statement("let x: a = a / b / c").unwrap(), "a = div(div(a, b), c)");
    assert_eq!(P.statement("let x: a = / b /").unwrap(), "a = regex(/ b /)");
    assert_eq!(message(P.statement("letx: a = b")), "expected `let`, found NAME");
    assert_eq!(message(P.statement("let let: a = b")), "expected NAME, found `let`");
    let error = P.statement("let x >> y").unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("expected `:`, found `>>`", 6..8));
    assert!(matches!(P.statement("let x @").unwrap_err().kind(), ErrorKind::InvalidText));
    assert!(P.statement("let x: a = /open").unwrap_err().is_incomplete());
}

#[test]
fn merged_lookaheads_do_not_change_a_token() {
    struct P;
    lalr::grammar! {
        #![contextual]
        impl P;
        token REST = "[^;]+";
        token DIGIT = "[0-9]";
        // The state after `e`'s first token has both REST and DIGIT in its lookahead.
        pub rule s -> Vec<&str> { "(" e d:DIGIT+ ";" => d, "[" e r:REST ";" => vec![r] }
        rule e { "x", "x" "!" }
    }
    assert_eq!(P.s("(x12;").unwrap(), ["1", "2"]);
    assert_eq!(P.s("[x12;").unwrap(), ["12"]);
}

#[test]
fn without_a_word_a_keyword_is_a_name_where_it_is_no_candidate() {
    struct P;
    lalr::grammar! {
        #![contextual]
        impl P;
        skip " ";
        token KEY = "[a-z]+";
        pub rule pair -> (&str, bool) { k:KEY "=" v:value => (k, v) }
        rule value -> bool { "true" => true, "false" => false }
    }
    assert_eq!(P.pair("true = false").unwrap(), ("true", false));
}

#[test]
fn soft_keywords_are_names_too() {
    struct P;
    lalr::grammar! {
        #![repair]
        impl P;
        skip " ";
        token ID = "[a-z]+";
        soft "call" = ID;
        pub rule s -> Vec<&str> { "call" f:ID => vec![f], f:ID "(" x:ID ")" => vec![f, x] }
    }
    assert_eq!(P.s("f(call)").unwrap(), ["f", "call"]);
    assert_eq!(P.s("call call").unwrap(), ["call"]);
    assert_eq!(P.s("call(call)").unwrap(), ["call", "call"]);
    assert_eq!(P.s("f(").unwrap_err().expected(), [Terminal::Named("ID")]);
    assert_eq!(P.s("").unwrap_err().expected(), [Terminal::Named("ID"), Terminal::Literal("call")]);
    assert_eq!(P.s_recover("f()").value, None, "repair makes up no name");

    struct Own;
    lalr::grammar! {
        impl Own;
        tokens &'src str { "call" = "call", NAME: &str = name => name }
        soft "call" = NAME => "soft";
        pub rule s -> &str { "call" NAME }
    }
    assert_eq!(Own.s(["call", "call"]).unwrap(), "soft");
}

struct Gaps;

lalr::grammar! {
    #![contextual]
    #![repair]
    impl Gaps;
    skip " +";
    token NL: () = "\n";
    token NAME = "[a-z]+";
    token TEXT = r#"[^"$]+"#;
    pub rule lines -> Vec<String> { (e NL)* }
    rule e -> String { n:NAME => n.into(), string, array, tight }
    #[skip()]
    rule string -> String { "\"" parts:part* "\"" => parts.concat() }
    rule part -> String { t:TEXT => t.into(), "${" v:e "}" => format!("<{v}>") }
    #[skip(.., NL)]
    rule array -> String { "[" items:punctuated<e, ","> "]" => items.join("+") }
    rule tight -> String { "&" p:path => p }
    #[inline]
    #[skip()]
    rule path -> String { a:NAME b:("." NAME)? => format!("{a}/{}", b.unwrap_or("")) }
}

#[test]
fn a_gap_belongs_to_the_innermost_alternative_around_it() {
    assert_eq!(Gaps.lines(" \" a ${ b } \" \n").unwrap(), [" a <b> "]);
    assert_eq!(Gaps.lines("[\n a,\n [b\n],\n]\nc\n").unwrap(), ["a+b", "c"]);
    assert_eq!(Gaps.lines("& a.b \n& a \n").unwrap(), ["a/b", "a/"]);
    assert_eq!(Gaps.lines("[&a\n]\n").unwrap(), ["a/"]);
    assert!(Gaps.lines("[&\na]\n").is_err(), "nothing is inherited");
    // The space has ruled the `.` out.
    assert_eq!(Gaps.lines("&a .b\n").unwrap_err().expected(), [Terminal::Named("NL")]);
    assert_eq!(Gaps.lines("&a. b\n").unwrap_err().span().start, 3);
}

#[test]
fn text_after_a_repair_is_lexed_in_its_new_context() {
    let recovered = Gaps.lines_recover("[a b]\n\"${x\"\n");
    let repairs: Vec<_> = recovered.errors.iter().map(|error| error.repairs().len()).collect();
    assert_eq!(repairs, [1, 1]);
    assert_eq!(recovered.value.unwrap()[1], "<x>");
}

#[test]
fn recovery_finds_its_way_back_into_the_code() {
    struct P;
    lalr::grammar! {
        #![contextual]
        impl P;
        skip " ";
        token TEXT = "[^{]+";
        token NAME = "[a-z]+";
        #[skip()]
        pub rule page -> Vec<&str> { (TEXT | hole)* }
        rule hole -> &str { "{" NAME "}", "{" error "}" => "?" }
    }
    let recovered = P.page_recover("a {b c d} e {f}");
    assert_eq!(recovered.value.unwrap(), ["a ", "?", " e ", "f"]);
    assert_eq!(recovered.errors.len(), 1);
}

#[test]
fn candidates_are_those_of_every_open_reading() {
    struct P;
    lalr::grammar! {
        #![contextual]
        #![lookahead(2)]
        impl P;
        token WORD = "[a-z]+";
        token DIGIT = "[0-9]";
        token REST = ".+";
        pub rule s -> &str { a "-" WORD, b "-" DIGIT, "=" REST }
        rule a { "." }
        rule b { "." }
    }
    assert_eq!([".-ab", ".-1", "=.-1"].map(|text| P.s(text).unwrap()), ["ab", "1", ".-1"]);
    assert_eq!(message(P.s(".-!")), "expected WORD or DIGIT, found REST");
}
