//! Every method gives the same error, in little time and memory, whatever the tables' layout.

use lalr::ErrorKind;
use std::ops::Range;

macro_rules! calls {
    ($name:ident $($word:literal)*) => {
        struct $name;
        lalr::grammar! {
            #![repair]
            impl $name;
            skip " ";
            token ID = "[a-z]+";
            pub rule e {
                ID => Err("unknown variable")?,
                ID "(" ")",
                "!" fails "!",
                $($word "(" e ")",)*
            }
            rule fails { => Err("at once")? }
        }
    };
}

calls!(Dense "A");
calls!(Sparse "A" "B" "C" "D" "E" "F" "G" "H" "I" "J" "K" "L" "M" "N" "O" "P" "Q" "R" "S" "T" "U"
    "V" "W" "X" "Y" "Z" "0" "1" "2" "3" "4" "5" "6" "7" "8" "9");

#[test]
fn an_action_that_only_a_wrong_token_brings_about_does_not_hide_it() {
    let cases = [
        ("f @", "expected `(` or the end of the input, found invalid text"),
        // The `)` is in the merged lookahead of the failing alternative.
        ("f )", "expected `(` or the end of the input, found `)`"),
        ("A(f)", "unknown variable"),
        ("! @", "at once"),
    ];
    for (text, message) in cases {
        assert_eq!(Dense.e(text).unwrap_err().to_string(), message);
        assert_eq!(Sparse.e(text).unwrap_err().to_string(), message);
        let errors = Sparse.e_recover(text).errors;
        assert!(errors.iter().any(|error| error.to_string().starts_with(message)), "{errors:?}");
    }
}

#[test]
fn an_error_that_tokens_of_its_own_follow_silences_nothing() {
    struct Empty;
    lalr::grammar! { impl Empty; pub rule all { s* } rule s { "a" ";", error mark ";" } rule mark { => () } }
    struct Deep;
    lalr::grammar! {
        #![lookahead(2)]
        impl Deep;
        pub rule all { s* }
        rule s { "a" ";", error ";", bad ";" "!" }
        rule bad { error }
    }
    assert_eq!(Empty.all_recover("aa;aa;aa;").errors.len(), 3);
    assert_eq!(Deep.all_recover("aa;aa;aa;").errors.len(), 3);
}

#[test]
fn a_lexer_error_after_an_unnamed_token_is_kept() {
    struct P;
    lalr::grammar! { impl P; tokens char { "a" = 'a', ";" = ';' } pub rule all { ("a" ";" | error ";")* } }
    let items = [Ok('a'), Ok('a'), Ok('?'), Err("lexer broke"), Err("and again"), Ok(';')];
    let errors = P.all_recover(items.into_iter().zip((0..).map(|at| at..at + 1))).errors;
    assert_eq!(errors[1..].iter().map(ToString::to_string).collect::<Vec<_>>(), ["lexer broke"]);
}

#[test]
fn a_deleted_token_stretches_no_span() {
    struct P;
    lalr::grammar! {
        #![repair]
        impl P;
        skip " ";
        pub rule all -> Vec<Range<usize>> { s* }
        rule s -> Range<usize> { at @ "let" "x" "y" ";" => at }
    }
    assert_eq!(P.all_recover("let x y      @   let x y ;").value.unwrap(), [0..7, 17..26]);
}

#[test]
fn a_failed_action_takes_its_place_among_the_errors() {
    struct P;
    lalr::grammar! { impl P; pub rule all { "(" s* ")" => Err("bad block")? } rule s { "a" ";", error ";" } }
    let starts: Vec<_> =
        P.all_recover("(a;aa;)").errors.iter().map(|error| error.span().start).collect();
    assert_eq!(starts, [0, 4]);
}

#[test]
fn max_height_counts_nested_reductions_and_a_list_once() {
    struct P;
    lalr::grammar! {
        #![max_height(4)]
        #![repair]
        impl P;
        left "+";
        pub rule e { e "+" e, "1", "[" separated<e, ","> "]" }
    }
    let long_list = format!("[{}1+1]", "1,".repeat(100));
    for (text, fits) in
        [("1+1+1+1", true), ("1+1+1+1+1", false), (&long_list, true), ("[1+1+1]", false)]
    {
        let error = P.e(text).err();
        assert_eq!(error.is_none(), fits, "{text}");
        assert!(error.iter().all(|error| matches!(error.kind(), ErrorKind::TooDeep)));
        assert_eq!(
            P.e_recover(text).errors.first().map(lalr::Error::span),
            error.map(|error| error.span())
        );
    }
}
