use crate::expected;
use lalr::ErrorKind;

struct Book;

lalr::grammar! {
    #![lookahead(2)]
    impl Book;
    skip r"\s+";
    token WORD = "[a-z]+";
    pub rule book -> Vec<(&'src str, Vec<&'src str>)> { recipe+ }
    rule recipe -> (&'src str, Vec<&'src str>) { WORD ":" WORD+ }
}

#[test]
fn entries_with_no_terminator() {
    assert_eq!(
        Book.book("tea: leaf water toast: bread").unwrap(),
        [("tea", vec!["leaf", "water"]), ("toast", vec!["bread"])]
    );
    assert_eq!(Book.book("tea: leaf water").unwrap().len(), 1);
    let error = Book.book("tea: leaf water :").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd) && error.is_incomplete());
    assert_eq!((error.span(), expected(&error)), (17..17, "WORD".into()));
}

#[test]
fn invalid_text_inside_the_window_is_blamed_itself() {
    let error = Book.book("tea: leaf water @").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidText));
    assert_eq!((error.span(), expected(&error)), (16..17, "WORD `:` the end of the input".into()));
}

#[test]
fn a_users_lexer_is_peeked_at_too() {
    struct P;
    lalr::grammar! {
        #![lookahead(2)]
        impl P;
        tokens char { ":" = ':', WORD: char = c @ 'a'..='z' => c }
        pub rule book -> Vec<(char, Vec<char>)> { recipe+ }
        rule recipe -> (char, Vec<char>) { WORD ":" WORD+ }
    }
    assert_eq!(P.book("t:lwb:c".chars()).unwrap(), [('t', vec!['l', 'w']), ('b', vec!['c'])]);
    let items = [Ok('t'), Ok(':'), Ok('l'), Ok('w'), Err("broken")]
        .into_iter()
        .zip((0..).map(|at| at..at + 1));
    let error = P.book(items).unwrap_err();
    assert_eq!((error.span(), error.to_string()), (4..5, "broken".into()));
}

#[test]
fn two_lists_whose_items_begin_alike() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        token NOTE = "[A-Z]";
        pub rule file -> (Vec<&'src str>, Vec<&'src str>) { (NOTE "in")* (NOTE "out")* }
    }
    assert_eq!(P.file("A in B in C out").unwrap(), (vec!["A", "B"], vec!["C"]));
    assert_eq!(P.file("C out").unwrap(), (vec![], vec!["C"]));
}

#[test]
fn cast_or_parentheses() {
    struct P;
    lalr::grammar! {
        #![lookahead(2)]
        impl P;
        skip " ";
        token ID = "[a-z]";
        pub rule e -> String { "(" t:ID ")" e:e => format!("{e} as {t}"), "(" e ")", id:ID => id.into() }
    }
    assert_eq!(["(t) x", "(t)", "((t)) "].map(|text| P.e(text).unwrap()), ["x as t", "t", "t"]);
}

#[test]
fn splitting_gives_lr_power() {
    struct P;
    lalr::grammar! {
        #![split]
        impl P;
        pub rule top -> char { left ".", right "." }
        rule left -> char { "l" p, "l" q "!" }
        rule right -> char { "r" q, "r" p "!" }
        rule p -> char { "n" => 'p' }
        rule q -> char { "n" => 'q' }
        pub rule dragon -> char { "a" a "d", "b" b "d", "a" b "e", "b" a "e" }
        rule a -> char { "c" => 'A' }
        rule b -> char { "c" => 'B' }
    }
    assert_eq!(
        ["ln.", "ln!.", "rn.", "rn!."].map(|text| P.top(text).unwrap()),
        ['p', 'q', 'q', 'p']
    );
    assert_eq!(
        ["acd", "bcd", "ace", "bce"].map(|text| P.dragon(text).unwrap()),
        ['A', 'B', 'B', 'A']
    );
}

#[test]
fn splitting_and_eight_tokens_together() {
    struct P;
    lalr::grammar! {
        #![split]
        #![lookahead(8)]
        impl P;
        pub rule top -> char { "a" a gap "d", "b" b gap "d", "a" b gap "e", "b" a gap "e" }
        rule gap { "-" "-" "-" "-" "-" "-" "-" }
        rule a -> char { "c" => 'A' }
        rule b -> char { "c" => 'B' }
    }
    assert_eq!(
        ["ac-------d", "bc-------d", "bc-------e"].map(|text| P.top(text).unwrap()),
        ['A', 'B', 'A']
    );
    let error = P.top("ac------d").unwrap_err();
    assert_eq!((error.span(), expected(&error)), (8..9, "`-`".into()));
}
