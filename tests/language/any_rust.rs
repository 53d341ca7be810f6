//! Any Rust in a type, a pattern or an action, and `macro_rules!` fragments in any position.
#![allow(clippy::all)]

use std::ops::Range;

#[derive(Debug, PartialEq, Default)]
struct Pair<A, B>(A, B);

#[test]
fn an_action_ends_at_its_own_comma() {
    struct P;
    lalr::grammar! {
        impl P;
        pub rule top -> u8 {
            a:"a" => if let 10.. | 0 = a.len() { 0 } else { 1 },
            b:"b" => if let ..=0 | 7.. = b.len() { 0 } else { 2 },
            "c" => if 0 < <Pair<u8, u8>>::default().0 { 0 } else { 3 },
            "d" => if 1 as Same<u8, u8> < 2 { 4 } else { 0 },
            "e" => u8::from(0 as *const *const Pair<u8, u8> == std::ptr::null()) + 4,
            "f" => 1 << 2 | 2,
            "g" => 'found: { for 1.. | 0 in [1_u8] { break 'found 7 } 0 },
            "h" => 8,
        }
        pub rule function -> fn(&u8, &u8) -> u8 {
            "+" => #[inline] |a, b| a + b,
            "-" => |a, b| a - b,
        }
    }
    type Same<A, B> = <Pair<A, B> as First>::Is;
    trait First {
        type Is;
    }
    impl<A, B> First for Pair<A, B> {
        type Is = A;
    }
    let values = ["a", "b", "c", "d", "e", "f", "g", "h"].map(|text| P.top(text).unwrap());
    assert_eq!(values, [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(P.function("+").unwrap()(&3, &2) * P.function("-").unwrap()(&5, &2), 15);
}

#[test]
fn types_hold_expressions_and_macros() {
    macro_rules! byte {
        () => {
            u8
        };
    }
    const MASK: usize = 3;
    struct Fixed<const N: usize>;
    trait Small {
        type Item;
    }
    impl Small for &str {
        type Item = u8;
    }
    struct P;
    lalr::grammar! {
        impl P;
        pub rule masked -> [&str; MASK & 6] { a:"a" => [a, a] }
        pub rule chosen -> [u8; if MASK > 1 { 1 } else { 2 }] { "a" => [7] }
        pub rule block -> Fixed<{ let n = MASK & 1; n }> { "a" => Fixed }
        pub rule called -> byte! {} { "a" => 1 }
        rule boxed<Item> -> Box<dyn Iterator<Item = Item> + 'src> { x:Item => Box::new([x].into_iter()) }
        rule small<X> -> <X as Small>::Item { X => 2 }
        pub rule both -> (usize, u8) { all:boxed<"a"> n:small<"b"> => (all.count(), n) }
    }
    assert_eq!(P.masked("a").unwrap(), ["a", "a"]);
    assert_eq!(P.chosen("a").unwrap(), [7]);
    let _: Fixed<1> = P.block("a").unwrap();
    assert_eq!((P.called("a").unwrap(), P.both("ab").unwrap()), (1, (1, 2)));
}

#[test]
fn a_lifetime_may_be_named_like_a_keyword_of_ours() {
    struct P<'a>(&'a u8);
    lalr::grammar! {
        impl<'tokens, 'left> P<'left> where &'left u8: Copy;
        tokens &'tokens u8 { "a" = 1 }
        pub rule top -> &'left u8 { "a" => self.0 }
    }
    assert_eq!(P(&5).top(&[1]).unwrap(), &5);
}

#[test]
fn bindings_are_any_pattern() {
    struct ID(u8);
    macro_rules! first {
        ($name:ident) => {
            Pair($name, _)
        };
    }
    struct P;
    lalr::grammar! {
        impl P;
        rule id -> ID { "i" => ID(1) }
        rule pair -> Pair<u8, u8> { "p" => Pair(2, 3) }
        rule range -> Range<u8> { "r" => 4..9 }
        rule twice -> &'static &'static u8 { "t" => &&5 }
        pub rule top -> [u8; 5] {
            ID(a):id first!(b):pair Pair::<u8, u8>(_, c):pair ::std::ops::Range { start, .. }:range &&e:twice =>
                [a, b, c, start, e],
        }
    }
    assert_eq!(P.top("ipprt").unwrap(), [1, 2, 3, 4, 5]);
}

#[test]
fn a_tokens_pattern_is_any_pattern() {
    #[allow(non_upper_case_globals)]
    const minus: Result<u8, &str> = Ok(2);
    macro_rules! token {
        [+] => { Ok(1) };
        [$name:ident] => { Err($name) };
    }
    struct P;
    lalr::grammar! {
        impl P;
        tokens Result<u8, &'static str> {
            "+" = token![+],
            "-" = minus,
            "*" = Ok::<u8, &str>(3),
            NAME: &'static str = token![name] => name,
        }
        pub rule top -> &'static str { "+" "-" "*" NAME }
    }
    assert_eq!(P.top([Ok(1), Ok(2), Ok(3), Err("x")]).unwrap(), "x");
    assert_eq!(P.top([Ok(1), Ok(4)]).unwrap_err().span(), 1..2);
}

#[test]
fn guards_choose_among_tokens() {
    enum Tok {
        Name(String),
        Number(i32),
    }
    struct P;
    lalr::grammar! {
        impl P;
        tokens Tok {
            "on" = Tok::Name(name) if name == "on",
            NAME: String = Tok::Name(name) => name,
            SMALL: i32 = Tok::Number(n) if n < 10 => n,
            LARGE = Tok::Number(_),
        }
        pub rule top -> (String, i32) { NAME "on" SMALL LARGE }
    }
    let input = |first: &str| {
        [Tok::Name(first.into()), Tok::Name("on".into()), Tok::Number(9), Tok::Number(10)]
    };
    assert_eq!(P.top(input("x")).unwrap(), ("x".into(), 9));
    assert_eq!(P.top(input("on")).unwrap_err().span(), 0..1);
}

#[test]
fn attributes_and_items_as_fragments() {
    #[derive(Debug)]
    struct Problem;
    struct P;
    impl P {
        fn two(_: &str) -> Option<usize> {
            Some(2)
        }
    }
    macro_rules! make {
        ($option:meta, $item:item, $priority:literal, $scan:path, $level:meta, $(#[$on_rule:meta])*) => {
            lalr::grammar! {
                #![$option]
                impl P;
                $item
                #[priority($priority)] token ANY = "[a-z]";
                #[scan($scan)] token TWO = "[x-y]";
                $(#[$on_rule])*
                pub rule top { #[$level] ignored:ANY "if" TWO => () }
            }
        };
    }
    make!(ignore_case, type Error = Problem;, -1, Self::two, allow(unused_variables),
        /// Parses.
        #[expect(unused)]
    );
    let result: Result<(), lalr::Error<Problem>> = P.top("aIFx!");
    result.unwrap();
}

#[test]
fn types_patterns_and_symbols_as_fragments() {
    struct P;
    macro_rules! make {
        ($life:lifetime, $ty:ty, $bounds:ty, $low:literal, $pattern:pat, $path:path, $symbol:ty, $sum:expr) => {
            lalr::grammar! {
                impl P;
                tokens i8 { LOW: i8 = n @ $low..=0 => n * $sum, HIGH: i8 = n @ $pattern => n }
                rule range -> Range<i8> { a:LOW b:HIGH => a..b }
                pub rule top -> (&$life str, &$life $bounds, [u8; 2 * $sum as usize], bool, i8) {
                    $path { start, .. }:range rest:$symbol =>
                        ("", &1, [0; 6], start as $ty < 2, match start { $low..=0 => 0, _ => 1 } + rest[1]),
                    HIGH => ("", &2, [0; 6], (1 as $ty < 2), 0),
                }
            }
        };
    }
    make!('static, i16, dyn ToString + Sync, -5, 1 | 2, std::ops::Range, separated1<HIGH, LOW>, 1 + 2);
    let (_, shown, _, is_less, sum) = P.top([-2, 1, 1, 0, 2]).unwrap();
    assert_eq!((shown.to_string(), is_less, sum), ("1".into(), true, 3));
    assert!(P.top([2]).unwrap().3);
}

#[test]
fn self_is_the_parser_wherever_it_was_written() {
    #[derive(Debug)]
    struct P(u32);
    macro_rules! extend {
        ($term:expr; $($rules:tt)*) => {
            lalr::grammar! {
                impl P;
                rule mixed -> u32 { "m" => self.0 + $term }
                $($rules)*
            }
        };
    }
    extend! { self.0 * 10;
        pub rule top -> (u32, String) { a:mixed b:shown => (a + self.0 * 100, b) }
        rule shown -> String { "s" => format!("{self:?}") }
    }
    assert_eq!(P(1).top("ms").unwrap(), (111, "P(1)".into()));
}
