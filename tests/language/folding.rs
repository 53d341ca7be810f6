//! Alternatives with so many cases that their ends become hidden rules, which must not show.

use std::cell::Cell;
use std::ops::Range;

#[test]
fn a_folded_group_has_the_precedence_of_its_alternative() {
    struct P;
    lalr::grammar! {
        impl P;
        left "~";
        left "*";
        right HIGH;
        pub rule e -> String {
            #[prec(HIGH)] x:("a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "~" e) => format!("(~{x})"),
            "-" x:("a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "~" e) => format!("(-{x})"),
            a:e "*" b:e => format!("({a}*{b})"),
            "1" => "1".into(),
        }
    }
    assert_eq!(P.e("aj~1*1").unwrap(), "((~1)*1)");
    assert_eq!(P.e("-aj~1*1").unwrap(), "(-(1*1))");
}

#[test]
fn a_later_token_outranks_an_inlined_prec() {
    struct P;
    lalr::grammar! {
        impl P;
        token N = "[0-9]";
        left "+";
        left "*";
        #[allow(unused)]
        right NEG;
        #[inline]
        rule operand -> i32 { #[prec(NEG)] "-" n:N => -n.parse::<i32>()?, n:N => n.parse()? }
        pub rule e -> i32 { a:operand "+" b:e => a + b, a:e "*" b:e => a * b, operand }
    }
    assert_eq!(P.e("-1+2*3").unwrap(), 5);
}

#[test]
fn actions_run_from_left_to_right_across_a_folded_group() {
    thread_local!(static COUNT: Cell<u32> = const { Cell::new(0) });
    struct P;
    lalr::grammar! {
        impl P;
        #[inline]
        rule next -> u32 { "x" => COUNT.replace(COUNT.get() + 1) }
        pub rule all -> (u32, u32) { next ("a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? next) }
    }
    assert_eq!(P.all("xix").unwrap(), (0, 1));
}

#[test]
fn twenty_optional_actions_keep_their_order_values_spans_and_errors() {
    struct Log(Vec<u8>);
    lalr::grammar! {
        impl Log;
        token N = "[0-9]+";
        #[inline]
        rule set<Key> -> (String, Range<usize>) {
            at @ key:Key n:N => { self.0.push(n.parse()?); (key.into(), at) }
            Key "!" => { self.0.push(0); (String::new(), 0..0) }
        }
        pub rule all -> Vec<(String, Range<usize>)> {
            a:set<"a">? set<"b">? set<"c">? set<"d">? set<"e">? set<"f">? set<"g">? set<"h">?
                set<"i">? j:set<"j">? set<"k">? set<"l">? set<"m">? set<"n">? set<"o">? set<"p">?
                set<"q">? set<"r">? set<"s">? t:set<"t">? => [a, j, t].into_iter().flatten().collect(),
        }
    }
    let mut log = Log(Vec::new());
    let values = log.all("a1c2j3m!s5t6").unwrap();
    assert_eq!(values, [("a".into(), 0..2), ("j".into(), 4..6), ("t".into(), 10..12)]);
    assert_eq!(log.0, [1, 2, 3, 0, 5, 6]);

    let mut log = Log(Vec::new());
    assert_eq!(log.all("a1r999t3").unwrap_err().span(), 2..6);
    assert_eq!(log.0, [1]);
}

#[test]
fn a_long_alternative_is_one_case() {
    struct P;
    macro_rules! doubled {
        ([] $($symbols:tt)*) => { lalr::grammar! { impl P; pub rule all { $($symbols)* } } };
        ([x $($times:tt)*] $($symbols:tt)*) => { doubled!([$($times)*] $($symbols)* $($symbols)*); };
    }
    doubled!([x x x x x x x x x x x] "a");
    P.all(&"a".repeat(2_048)).unwrap();
    assert_eq!(P.all(&"a".repeat(2_047)).unwrap_err().span(), 2_047..2_047);
}

#[test]
fn a_folded_group_inside_a_folded_alternative_recovers() {
    struct Log(String);
    lalr::grammar! {
        impl Log;
        tokens char {
            "a" = 'a', "b" = 'b', "c" = 'c', "d" = 'd', "e" = 'e', "f" = 'f', "g" = 'g', "h" = 'h',
            "i" = 'i', "<" = '<', ">" = '>', "!" = '!', ";" = ';',
            DIGIT: Box<char> = c @ '0'..='9' => Box::new(c),
        }
        #[inline]
        rule bang { "!" => self.0.push('!') }
        #[inline]
        rule digit -> char { d:DIGIT => { self.0.push(*d); *d } }
        rule line -> Option<char> {
            ("<" digit)? last:(">" "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? bang digit?) ";" => last,
            error ";" => None,
        }
        pub rule lines -> Vec<Option<char>> { line* }
    }
    let mut log = Log(String::new());
    let recovered = log.lines_recover("<1>ai!2;<3>h!4<;>!;".chars());
    assert_eq!(recovered.value, Some(vec![Some('2'), None, None]));
    assert_eq!((recovered.errors.len(), &*log.0), (1, "1!2!"));
}
