use lalr::{ErrorKind, Recovered, Repair, Terminal};
use std::ops::Range;

type Statement<'src> = Result<&'src str, Range<usize>>;

struct P;

lalr::grammar! {
    impl P;
    skip " ";
    token NUM = "[0-9]+";
    pub rule top -> Vec<Statement<'src>> { stmt+ }
    rule stmt -> Statement<'src> { v:v ";" => Ok(v), e:error ";" => Err(e) }
    rule v -> &'src str { NUM, "[" v "]", "(" error ")" => "?", "!" => Err("refused")? }
}

fn outcome<T>(Recovered { value, errors }: Recovered<T>) -> (Option<T>, Vec<(usize, usize)>) {
    (value, errors.iter().map(|error| (error.span().start, error.span().end)).collect())
}

#[test]
fn recovery_makes_progress() {
    assert_eq!(outcome(P.top_recover("1 ] ; 2 ;")), (Some(vec![Err(0..3), Ok("2")]), vec![(2, 3)]));
    assert_eq!(
        outcome(P.top_recover("1 ; @ ; 2 ;")),
        (Some(vec![Ok("1"), Err(4..5), Ok("2")]), vec![(4, 5)])
    );
    assert_eq!(outcome(P.top_recover("1 ]")), (None, vec![(2, 3)]));
    let deep = P.top_recover(&"[".repeat(100_000)).errors;
    assert!(matches!(&deep[..], [error] if matches!(error.kind(), ErrorKind::TooDeep)));
}

#[test]
fn one_mistake_gives_one_error() {
    assert_eq!(
        outcome(P.top_recover("[ 1 ] ] @ ] 3 ; 2 ;")),
        (Some(vec![Err(0..13), Ok("2")]), vec![(6, 7)])
    );
    assert_eq!(outcome(P.top_recover("];];1;")).1, [(0, 1), (2, 3)]);
    assert_eq!(outcome(P.top_recover("1; ;")), (Some(vec![Ok("1"), Err(2..2)]), vec![(3, 4)]));
}

#[test]
fn the_innermost_error_alternative_that_fits_is_taken() {
    assert_eq!(outcome(P.top_recover("[( 1 2 )]; 3;")).0, Some(vec![Ok("?"), Ok("3")]));
    assert_eq!(outcome(P.top_recover("[( 1 2 ; 3;")).0, Some(vec![Err(0..6), Ok("3")]));
}

#[test]
fn the_plain_method_stops_at_the_first_error_and_a_failed_action_stops_both() {
    assert_eq!(P.top("1 ] ; 2 ;").unwrap_err().span(), 2..3);
    assert_eq!(outcome(P.top_recover("] ; ! ; ] ;")), (None, vec![(0, 1), (4, 5)]));
}

#[test]
fn an_error_with_no_token_of_its_own_does_not_cascade() {
    struct Q;
    lalr::grammar! {
        impl Q;
        pub rule all -> Vec<bool> { item* }
        rule item -> bool { "a" "=" "a" ";" => true, error => false }
    }
    let (value, errors) = outcome(Q.all_recover("a==a;a=a;a=a;;"));
    assert_eq!(
        (value.unwrap().into_iter().filter(|&good| good).count(), errors),
        (2, vec![(2, 3), (13, 14)])
    );
}

struct Mender;

lalr::grammar! {
    #![repair]
    impl Mender;
    skip " ";
    #[label("a number")] #[insert("0")] token NUM = "[0-9]+";
    token ID = "[a-z]+";
    pub rule all -> Vec<String> { stmt* }
    rule stmt -> String { "let" name:ID "=" e:sum ";" => format!("{name}={e}"), error "." => "?".into() }
    rule sum -> String { a:sum op:"+" b:atom => format!("{a}{op}{b}"), atom }
    rule atom -> String { n:NUM => n.into(), "(" s:sum close:")" => format!("({s}{close}") }
}

#[test]
fn repair_says_what_it_inserted_or_deleted() {
    let Recovered { value, errors } =
        Mender.all_recover("let a = (1 + 2; let b = ; let c = 3 @@ ;");
    assert_eq!(value.unwrap(), ["a=(1+2)", "b=0", "c=3"]);
    assert_eq!(errors[0].to_string(), "expected `+` or `)`, found `;`; inserted `)`");
    assert!(matches!(
        errors[1].repairs(),
        [Repair::Inserted { token: Terminal::Named("a number"), at: 23, .. }]
    ));
    assert!(
        matches!(errors[2].repairs(), [Repair::Deleted { token: None, span, .. }, _] if *span == (36..37))
    );
    assert_eq!(errors.len(), 3);
}

#[test]
fn repair_falls_back_on_error_alternatives() {
    // A name cannot be inserted, and no deletion brings one.
    assert_eq!(
        outcome(Mender.all_recover("let a = 1; let = 2 .")),
        (Some(vec!["a=1".into(), "?".into()]), vec![(15, 16)])
    );
}

#[test]
fn no_input_makes_any_method_panic_or_hang() {
    let mut rng = fastrand::Rng::with_seed(2);
    let pieces = ["let", "a", "=", "1", ";", "(", ")", "[", "]", "+", ".", " ", "é", "\0", "!"];
    for _ in 0..300 {
        let text: String =
            (0..rng.usize(..30)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let first = |errors: Vec<lalr::Error>| errors.first().map(lalr::Error::span);
        assert_eq!(
            P.top(&text).err().map(|error| error.span()),
            first(P.top_recover(&text).errors),
            "{text}"
        );
        assert_eq!(
            Mender.all(&text).err().map(|error| error.span()),
            first(Mender.all_recover(&text).errors),
            "{text}"
        );
    }
    assert!(Mender.all_recover(&format!("let a = {}", "(".repeat(5_000))).value.is_some());
}

#[test]
fn an_error_alternative_may_begin_with_an_empty_rule() {
    struct P;
    lalr::grammar! {
        impl P;
        pub rule top -> Vec<u8> { stmt+ }
        rule stmt -> u8 { "x" "y" ";" => 1, mark error ";" => 0 }
        rule mark { => () }
    }
    assert_eq!(
        outcome(P.top_recover("xy;x;y;xy;")),
        (Some(vec![1, 0, 0, 1]), vec![(4, 5), (5, 6)])
    );
}

#[test]
fn what_is_not_in_the_text_stretches_no_span() {
    struct P;
    lalr::grammar! {
        #![repair]
        impl P;
        skip " ";
        pub rule repaired -> Vec<Range<usize>> { stmt+ }
        rule stmt -> Range<usize> { at @ "let" "x" "y" ";" => at }
    }
    lalr::grammar! {
        impl P;
        skip " ";
        pub rule recovered -> Vec<Range<usize>> { stmt+ }
        rule stmt -> Range<usize> { at @ "x" ";" => at, at @ error ";" => at }
    }
    assert_eq!(P.repaired_recover("let x y;   x y;").value.unwrap(), [0..8, 11..15]);
    assert_eq!(P.recovered_recover("x;   ;").value.unwrap(), [0..2, 5..6]);
}

#[test]
fn both_methods_agree_on_what_is_incomplete() {
    struct P;
    lalr::grammar! {
        impl P;
        token NUM = r"[0-9]+(\.[0-9]+)?";
        pub rule top { (NUM ";" | error ";")+ }
    }
    for (text, incomplete) in
        [("1.", true), ("1;2.", true), ("1", true), ("1.;", false), (".", false)]
    {
        assert_eq!(P.top(text).unwrap_err().is_incomplete(), incomplete, "{text}");
        assert_eq!(P.top_recover(text).errors[0].is_incomplete(), incomplete, "{text}");
    }
}

/// Every entry of the stack has a place for `error`, and a `}` unwinds them all before it fails.
#[test]
fn errors_on_a_deep_stack_are_all_found() {
    struct P;
    lalr::grammar! {
        impl P;
        pub rule list { stmt list, => () }
        rule stmt { "x" ";", "{" list "}", error }
    }
    let Recovered { value, errors } = P.list_recover(&("x;".repeat(5_000) + &"}x;x;".repeat(20)));
    assert_eq!((value, errors.len()), (Some(()), 20));
}

#[test]
fn a_scan_function_that_keeps_refusing_is_not_asked_forever() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    struct P;
    impl P {
        fn refuse(_: &str) -> Option<usize> {
            CALLS.fetch_add(1, Relaxed);
            None
        }
    }
    lalr::grammar! {
        impl P;
        #[scan(Self::refuse)] skip r"\{";
        pub rule top { ("x" ";" | error ";")* }
    }
    assert_eq!(outcome(P.top_recover("{;x;{;")), (Some(()), vec![(0, 1), (4, 5)]));
    assert_eq!(outcome(P.top_recover(&"{".repeat(1_000_000))), (None, vec![(0, 1)]));
    assert!(CALLS.load(Relaxed) < 200);
}
