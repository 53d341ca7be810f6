//! Clippy runs on this file with the rest, so the lints below are part of the test.
#![deny(warnings, clippy::pedantic, clippy::nursery, missing_docs, unused, rust_2018_idioms)]
#![deny(
    unused_qualifications,
    unused_lifetimes,
    single_use_lifetimes,
    unused_results,
    trivial_casts
)]
#![forbid(unsafe_code)]

mod shadowing {
    #![no_implicit_prelude]

    #[allow(dead_code, non_camel_case_types)]
    mod names {
        pub type Result<T> = [T; 0];
        pub struct Option;
        pub struct Vec;
        pub struct Ok;
        pub struct Err;
        pub struct Some;
        pub struct None;
        pub struct Box;
        pub struct Token;
        pub struct Error;
        pub struct usize;
        pub struct str;
        pub mod core {}
        pub mod lalr {}
    }
    #[allow(unused_imports, clippy::wildcard_imports)]
    use names::*;

    pub struct P;

    ::lalr::grammar! {
        #![repair]
        impl P;
        skip " ";
        token ID = "[a-z]+";
        token NUM = "[0-9]";
        /// An entry point with a keyword for a name.
        pub rule r#type -> u64 {
            input:ID state:digit? "," stack:digit* "." token:spanned<ID> values:("+" | "-" | "*") =>
                (input.len() + token.0.len() + values.len()) as u64 + state.unwrap_or(0) + stack.len() as u64,
            error ";" => 0,
        }
        rule digit -> u64 { "#" at:NUM "#" => at.parse()?, }
    }

    ::lalr::grammar! {
        impl P;
        tokens char { "a" = 'a', DIGIT: u32 = c @ '0'..='9' => c.to_digit(10).unwrap_or(0) }
        pub rule second -> u32 { "a" DIGIT }
    }
}

#[test]
fn the_users_names_and_ours_do_not_meet() {
    assert_eq!(shadowing::P.r#type("ab #7# , #1# . c +").unwrap(), 12);
    assert_eq!(shadowing::P.type_recover("ab , . c").value, Some(4));
    assert_eq!(shadowing::P.second("a7".chars()).unwrap(), 7);
}

#[test]
fn actions_see_the_items_of_a_function_body() {
    const BASE: u32 = 40;
    const fn add(n: u32) -> u32 {
        BASE + n
    }
    struct Local;
    lalr::grammar! {
        impl Local;
        pub rule top -> u32 { "x" => add(2) }
    }
    assert_eq!(Local.top("x").unwrap(), 42);
}

#[test]
fn our_signatures_raise_no_lints() {
    struct P;
    lalr::grammar! {
        impl P;
        rule boxed -> Box<u8> { "a" => Box::new(1) }
        rule flag -> bool { "b" => true }
        rule maybe -> Option<u8> { "c" => Some(2) }
        rule small -> &'static u8 { "d" => &3 }
        rule large -> [u8; 999] { "e" => [4; 999] }
        rule nothing { "f" => () }
        pub rule top -> u8 {
            a:boxed p:flag q:flag r:flag s:flag c:maybe? d:small e:large nothing =>
                *a + u8::from(p && q && r && s) + c.flatten().unwrap_or(0) + d + e[0],
        }
    }
    assert_eq!(P.top("abbbbcdef").unwrap(), 11);
}

#[test]
fn a_macro_can_write_a_grammar() {
    macro_rules! constant {
        ($vis:vis $name:ident: $ty:ty, $text:literal => $value:expr) => {
            lalr::grammar! {
                impl Made;
                $vis rule $name -> $ty { $text => 2 * $value }
            }
        };
    }
    struct Made;
    constant!(pub(crate) answer: u8, "x" => 20 + 1);
    assert_eq!(Made.answer("x").unwrap(), 42);
}

/// Clippy fails on an expectation that is not met.
#[expect(clippy::cast_possible_truncation, clippy::len_zero, unused_variables)]
mod lints_still_fire_on_actions {
    #[allow(dead_code)]
    struct P;
    lalr::grammar! {
        impl P;
        pub rule top -> (u8, bool) { xs:"x"* ignored:"y" => (xs.len() as u8, xs.len() == 0) }
    }
}

#[test]
#[allow(clippy::all, clippy::pedantic)]
fn a_fragment_stays_one_operand() {
    macro_rules! both {
        ($number:expr, $test:expr, $function:expr, $ty:ty) => {{
            struct P;
            lalr::grammar! {
                impl P;
                pub rule top -> (u8, i32, bool, bool, i32, usize) {
                    "x" => ($number as u8, !$number, !$test, false == $test, $function(1), size_of::<$ty>()),
                }
            }
            let wanted = ($number as u8, !$number, !$test, false == $test, $function(1), size_of::<$ty>());
            assert_eq!(P.top("x").unwrap(), wanted);
        }};
    }
    both!(1 - 2_i32, 1 < 2, |n: i32| n + 1, &u8);
}

#[test]
fn a_block_needs_its_braces_and_a_keyword_no_escape() {
    struct P;
    lalr::grammar! {
        impl P;
        pub rule type -> u8 { x:"1" => { x.parse()? } "2" => { 2 } }
    }
    assert_eq!(P.r#type("1").unwrap() + P.r#type("2").unwrap(), 3);
}

#[test]
#[allow(dead_code, non_upper_case_globals, clippy::upper_case_acronyms)]
fn constants_may_be_named_like_our_variables() {
    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: u8 = 1;)* };
    }
    constants! {
        _value _values arm at byte bytes error errors input keyword kind list o0 parts s0 s1 scanner
        source stack start token value values
    }
    type FUSED = u8;
    struct P;
    lalr::grammar! {
        #![repair]
        impl P;
        token ID = "[a-z]+";
        token NUM = "[0-9]+";
        #[inline]
        rule number -> FUSED { n:NUM => n.parse::<u8>()? + at + token + value }
        rule same -> u8 { number }
        pub rule text -> Vec<u8> { "if" "(" ID ")" all:separated<same, ","> => all }
    }
    lalr::grammar! {
        impl P;
        tokens u8 { "one" = start, OTHER: u8 = n => n + token }
        pub rule own -> u8 { "one" OTHER }
    }
    // `assert_eq!` has a variable named `kind`.
    assert!(P.text("if(x)1,2").unwrap() == [4, 5] && P.own([1, 5]).unwrap() == 6);
}

#[test]
fn entry_points_of_two_grammars_may_differ_in_an_underscore() {
    struct P;
    lalr::grammar! { impl P; pub rule top -> u8 { "a" => 1 } }
    lalr::grammar! { impl P; pub rule top_ -> u8 { "a" => 2 } }
    assert_eq!(P.top("a").unwrap() + P.top_("a").unwrap(), 3);
}
