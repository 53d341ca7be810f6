use lalr::ErrorKind;

struct P;

lalr::grammar! {
    impl P;
    skip r"\s+";
    token ID = r"[a-z]+";
    token DIGITS = r"[0-9]+";

    rule num -> i32 { n:DIGITS => n.parse()? }
    rule nothing { "~" }

    pub rule optional -> (Option<i32>, Option<&'src str>) { num? "," ID? }
    pub rule lists -> (Vec<i32>, Vec<&'src str>) { num* "," ID+ }
    pub rule groups -> Vec<(&'src str, i32)> { (ID "=" num ";")* }
    pub rule choice -> (&'src str, i32) { ("+" | "-")? (ID | "self") num }
    pub rule operator -> &'src str { num op:("+" | "-") num => op }
    pub rule bound_in_group -> Vec<(&'src str, i32)> { (op:("+" | "-") num)+ }
    pub rule alone -> &'src str { "a", "b" }
    pub rule alone_repeated -> Vec<&'src str> { "!"* }
    pub rule unvalued -> i32 { nothing nothing* "!"? ("(" ")")+ num }
    pub rule typeless { ID num, "!" => (), => () }
    pub rule any_number -> Vec<i32> { separated<num, ","> }
    pub rule at_least_one -> Vec<i32> { separated1<num, ("," | ";")> }
    pub rule trailing -> Vec<i32> { punctuated<num, ","> }

    rule pair<A, B> -> (A, B) { "<" a:A "," b:B ">" => (a, b) }
    rule right_list<T> -> Vec<T> { => Vec::new(), x:T mut rest:right_list<T> => { rest.push(x); rest } }
    pub rule nested -> ((i32, &'src str), Vec<i32>) { pair<pair<num, "x">, right_list<num>> }

    rule point -> Point { x:num y:num => Point { x, y } }
    rule wrapped -> Wrapped { a:num b:num => Wrapped(a, b) }
    pub rule patterns -> i32 {
        "t" (a, b):pair<num, num> => a - b,
        "s" Point { x, y }:point => x * y,
        "w" Wrapped(a, _):wrapped => a,
        "m" mut n:num _:ID => { n += 1; n }
        => -1,
    }

    pub rule commas_in_actions -> usize {
        "a" => std::collections::HashMap::<u8, u8>::new().len(),
        "b" n:num => [n].iter().filter(|n| **n > 0).count() | 2,
        "c" n:num => if n < 3 { 1 } else { 0 },
        "d" => <std::collections::HashMap<u8, u8>>::new().len() + 4,
        "e" n:num => n as usize >> 1,
        "f" n:num => (n as usize) << 1,
    }
    pub rule closure -> fn(i32, i32) -> i32 { "+" => |a, b| a + b, "-" => move |a: i32, b: i32| -> i32 { a - b } }
    pub rule elided -> (&str, std::borrow::Cow<'_, str>) { a:ID b:ID => (a, b.into()) }
    pub(crate) rule in_crate { "!" }
    pub(self) rule private { "?" }
}

struct Point {
    x: i32,
    y: i32,
}

struct Wrapped(i32, #[allow(dead_code)] i32);

#[test]
fn repetitions() {
    assert_eq!(P.optional("1 ,").unwrap(), (Some(1), None));
    assert_eq!(P.optional(", q").unwrap(), (None, Some("q")));
    assert_eq!(P.lists(", q").unwrap(), (vec![], vec!["q"]));
    assert_eq!(P.lists("1 2 3, q r").unwrap(), (vec![1, 2, 3], vec!["q", "r"]));
    assert!(P.lists("1 ,").is_err());
}

#[test]
fn a_sequence_without_an_action_yields_its_valued_symbols() {
    assert_eq!(P.groups("p = 1; q = 2;").unwrap(), [("p", 1), ("q", 2)]);
    assert_eq!(P.choice("- self 1").unwrap(), ("self", 1));
    assert_eq!(P.operator("1 - 2").unwrap(), "-");
    assert_eq!(P.bound_in_group("+ 1 - 2").unwrap(), [("+", 1), ("-", 2)]);
    assert_eq!(P.alone("b").unwrap(), "b");
    assert_eq!(P.alone_repeated("! !").unwrap(), ["!", "!"]);
    assert_eq!(P.unvalued("~ ~ ! () () 7").unwrap(), 7);
    assert!(["q 1", "!", ""].iter().all(|text| P.typeless(text).is_ok()));
}

#[test]
fn built_in_rules() {
    assert_eq!((P.any_number("").unwrap(), P.any_number("1, 2").unwrap()), (vec![], vec![1, 2]));
    assert_eq!(P.at_least_one("1; 2, 3").unwrap(), [1, 2, 3]);
    assert_eq!(
        (P.trailing("").unwrap(), P.trailing("1, 2,").unwrap(), P.trailing("1").unwrap()),
        (vec![], vec![1, 2], vec![1])
    );
    assert!(P.any_number("1,").is_err() && P.at_least_one("").is_err() && P.trailing(",").is_err());
}

#[test]
fn parameterised_rules() {
    assert_eq!(P.nested("<<1, x>, 2 3>").unwrap(), ((1, "x"), vec![3, 2]));
}

#[test]
fn patterns_in_bindings() {
    assert_eq!(
        ["t <5, 2>", "s 2 4", "w 6 7", "m 1 q", ""].map(|text| P.patterns(text).unwrap()),
        [3, 8, 6, 2, -1]
    );
}

#[test]
fn actions_end_where_rust_says() {
    assert_eq!(
        ["a", "b 1", "c 1", "d", "e 6", "f 3"].map(|text| P.commas_in_actions(text).unwrap()),
        [0, 3, 1, 4, 3, 6]
    );
    assert_eq!(["+", "-"].map(|text| P.closure(text).unwrap()(5, 2)), [7, 3]);
}

#[test]
fn elided_lifetimes_are_the_inputs() {
    assert_eq!(P.elided("p q").unwrap(), ("p", "q".into()));
}

#[test]
fn any_visibility_makes_an_entry_point() {
    assert!(P.in_crate("!").is_ok() && P.private("?").is_ok() && P.private("!").is_err());
}

#[test]
fn actions_see_self_and_run_from_left_to_right_whether_or_not_they_are_inlined_or_wanted() {
    #[derive(Default)]
    struct Log(String);
    lalr::grammar! {
        impl Log;
        #[inline]
        rule a -> char { "a" => { self.0.push('a'); 'a' } }
        #[inline]
        rule b -> char { "b" => { self.0.push('b'); 'b' } }
        rule c { "c" => self.0.push('c') }
        pub rule top { c* a+ last:b a? => self.0.extend(['!', last]) }
    }
    let mut log = Log::default();
    log.top("ccaaba").unwrap();
    assert_eq!(log.0, "ccaaba!b");
}

#[test]
fn question_mark_and_return_convert_into_the_error_type() {
    #[derive(Debug, PartialEq)]
    enum Problem {
        Overflow,
        Zero,
    }
    impl From<std::num::ParseIntError> for Problem {
        fn from(_: std::num::ParseIntError) -> Self {
            Self::Overflow
        }
    }
    macro_rules! refuse {
        () => {
            return Err(Problem::Zero)
        };
    }
    struct Q;
    lalr::grammar! {
        impl Q;
        type Error = Problem;
        skip " ";
        token N = "[0-9]+";
        rule byte -> u8 { n:N => n.parse()? }
        pub rule top -> u8 {
            "(" a:byte "/" b:byte ")" => match b { 0 => return Err(Problem::Zero), _ => a / b },
            "never" "!" => refuse!(),
            "todo" => unimplemented!(),
        }
    }
    let failure =
        |text| Q.top(text).map_err(|error| (error.span(), error.into_kind())).unwrap_err();
    assert_eq!(Q.top("(6 / 2)"), Ok(3));
    assert_eq!(failure("(1 / 256)"), (5..8, ErrorKind::User(Problem::Overflow)));
    assert_eq!(failure(" (1 / 0) "), (1..8, ErrorKind::User(Problem::Zero)));
    assert_eq!(failure("never !"), (0..7, ErrorKind::User(Problem::Zero)));
}

#[test]
fn types_that_are_spelt_differently_may_be_the_same() {
    type Count = usize;
    struct Q;
    lalr::grammar! {
        impl Q;
        rule one -> Count { "1" => 1 }
        rule two -> usize { "2" => 2 }
        pub rule top -> Vec<Count> { (two | one)* }
    }
    assert_eq!(Q.top("121").unwrap(), [1, 2, 1]);
}

#[test]
fn lists_grow_on_a_constant_stack() {
    struct Q;
    lalr::grammar! {
        #![max_depth(4)]
        impl Q;
        pub rule flat -> Vec<&'src str> { separated<"x", ","> }
        pub rule deep { "(" deep ")", "x" }
    }
    assert_eq!(Q.flat(&["x"; 50_000].join(",")).unwrap().len(), 50_000);
    assert!(Q.deep("((x))").is_ok());
    assert!(matches!(Q.deep("(((((x)))))").unwrap_err().kind(), ErrorKind::TooDeep));
}

#[test]
fn punctuated1_needs_an_item() {
    struct P;
    lalr::grammar! {
        impl P;
        token ID = "[a-z]";
        pub rule list -> Vec<&'src str> { "[" punctuated1<ID, ","> "]" }
        #[expect(unused)]
        rule spare { ignored:ID => (), "," => () }
    }
    assert_eq!(P.list("[a]").unwrap(), ["a"]);
    assert_eq!(P.list("[a,b,]").unwrap(), ["a", "b"]);
    assert_eq!(["[]", "[,]"].map(|text| P.list(text).unwrap_err().span()), [1..2, 1..2]);
}
