use lalr::{ErrorKind, Terminal};
use logos::Logos;
use std::cell::RefCell;
use std::rc::Rc;

/// Neither `Clone` nor `Debug`.
#[derive(Logos)]
#[logos(skip " ")]
enum Tok<'src> {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token(";")]
    Semi,
    #[token("?")]
    NeverNamed,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Num(i64),
    #[regex("[a-z]+")]
    Name(&'src str),
    #[regex("'[a-z]*", |lexer| String::from(lexer.slice()))]
    Owned(String),
}

struct P;

lalr::grammar! {
    #![repair]
    impl P;
    tokens Tok<'src> {
        "+" = Tok::Plus | Tok::Minus,
        SEMI = Tok::Semi,
        "zero" = Tok::Name("zero"),
        #[label("a number")] #[insert(-1)]
        NUM: i64 = Tok::Num(n) => n,
        NAME: &'src str = Tok::Name(s) => s,
        OWNED: String = Tok::Owned(mut s) => { s.remove(0); s },
    }
    pub rule sum -> (Vec<i64>, std::ops::Range<usize>) { spanned<separated1<NUM, "+">> }
    pub rule mixed -> (&'src str, (), String) { "zero" NAME op:"+" SEMI OWNED }
}

#[test]
fn items_come_in_three_forms() {
    assert_eq!(P.sum([Tok::Num(1), Tok::Plus, Tok::Num(2)]).unwrap(), (vec![1, 2], 0..3));
    assert_eq!(P.sum(vec![(Tok::Num(1), 5..7)]).unwrap(), (vec![1], 5..7));
    assert_eq!(P.sum(Tok::lexer(" 10 - 2").spanned()).unwrap(), (vec![10, 2], 1..7));
    assert_eq!(P.mixed(Tok::lexer("zero x + ; 'y").spanned()).unwrap(), ("x", (), "y".into()));
}

#[test]
fn errors_of_the_lexer_and_tokens_that_the_grammar_does_not_name() {
    let failure = |text| P.sum(Tok::lexer(text).spanned()).unwrap_err();
    assert!(matches!(failure("1 + %").kind(), ErrorKind::InvalidText));
    assert!(matches!(failure("1 ? %").kind(), ErrorKind::UnexpectedToken));
    assert_eq!(
        (failure("1 + ?").span(), failure("1 + ?").expected()),
        (4..5, &[Terminal::Named("a number")][..])
    );
    assert_eq!(failure("1 + ").span(), 3..3);
}

#[test]
fn a_lexers_own_error_is_kept_and_unit_works_with_any_error_type() {
    #[derive(Debug, PartialEq)]
    struct Plain(u8);
    #[derive(Debug, PartialEq)]
    struct FromUnit;
    impl From<u8> for Plain {
        fn from(code: u8) -> Self {
            Self(code)
        }
    }
    impl From<()> for FromUnit {
        fn from((): ()) -> Self {
            Self
        }
    }
    struct Q;
    lalr::grammar! { impl Q; type Error = Plain; tokens char { "a" = 'a' } pub rule plain { ("a" | error "a")* } }
    lalr::grammar! { impl Q; type Error = FromUnit; tokens char { "a" = 'a' } pub rule converting { "a" } }
    assert_eq!(Q.plain([(Err(7u8), 0..1)]).unwrap_err().kind(), &ErrorKind::User(Plain(7)));
    assert_eq!(Q.plain([(Err(()), 0..1)]).unwrap_err().kind(), &ErrorKind::InvalidText);
    assert_eq!(Q.converting([(Err(()), 0..1)]).unwrap_err().kind(), &ErrorKind::User(FromUnit));
    let recovered = Q.plain_recover([(Err(1u8), 0..1), (Err(2), 5..6), (Ok('a'), 7..8)]);
    let kinds: Vec<_> = recovered.errors.into_iter().map(lalr::Error::into_kind).collect();
    assert_eq!(
        (recovered.value, kinds),
        (Some(()), vec![ErrorKind::User(Plain(1)), ErrorKind::User(Plain(2))])
    );
}

#[test]
fn repair_inserts_the_given_value() {
    assert_eq!(P.sum_recover(Tok::lexer("").spanned()).value.unwrap().0, [-1]);
}

#[test]
fn a_push_parser_completes_and_survives_a_wrong_token() {
    let mut owner = P;
    let mut parser = owner.sum_push();
    assert_eq!(parser.expected(), [Terminal::Named("a number")]);
    parser.push(Tok::Num(1)).unwrap();
    assert_eq!(parser.push(Tok::Num(2)).unwrap_err().span(), 1..2);
    assert_eq!(parser.expected(), [Terminal::Literal("+"), Terminal::End]);
    parser.push((Tok::Plus, 1..2)).unwrap();
    assert!(matches!(parser.push((Err(()), 2..3)).unwrap_err().kind(), ErrorKind::InvalidText));
    // It can move to another thread, or wait across an `await`.
    let value = std::thread::scope(|scope| {
        scope.spawn(move || parser.push(Tok::Num(3)).and(parser.finish())).join()
    });
    assert_eq!(value.unwrap().unwrap(), (vec![1, 3], 0..3));
    assert!(P.sum_push().finish().unwrap_err().is_incomplete());
}

#[test]
fn a_push_parser_is_over_after_a_failed_action() {
    struct Q;
    lalr::grammar! {
        impl Q;
        tokens &'src str { "a" = "a", "b" = "b" }
        pub rule all { item* }
        rule item { "a", "b" => Err("refused")? }
    }
    let mut owner = Q;
    let mut parser = owner.all_push();
    assert!(parser.push("a").is_ok() && parser.push("b").is_err() && parser.push("a").is_err());
    assert!(parser.expected().is_empty() && parser.finish().is_err());
}

/// The lexer calls a word a type if a `typedef` in an open block has said so.
#[test]
fn typedef_names() {
    enum C<'src> {
        Word(&'src str),
        Type,
    }
    type Scopes<'src> = Rc<RefCell<Vec<Vec<&'src str>>>>;
    struct Unit<'src>(Scopes<'src>);
    lalr::grammar! {
        impl<'src> Unit<'src>;
        tokens C<'src> {
            "typedef" = C::Word("typedef"), ";" = C::Word(";"), "*" = C::Word("*"), "{" = C::Word("{"), "}" = C::Word("}"),
            TYPE = C::Type | C::Word("int"),
            NAME: &'src str = C::Word(name) => name,
        }
        pub rule block -> String { "{" enter items:item* "}" => { self.0.borrow_mut().pop(); items.concat() } }
        rule enter { => self.0.borrow_mut().push(Vec::new()) }
        rule item -> String {
            "typedef" TYPE name:NAME ";" => { self.0.borrow_mut().last_mut().unwrap().push(name); "t".into() }
            TYPE "*" NAME ";" => "d".into(),
            NAME "*" NAME ";" => "m".into(),
            block,
        }
    }
    let scopes = Scopes::default();
    let words = "{ a * b ; { typedef int a ; a * b ; } a * b ; }".split(' ');
    let tokens = words.map(|word| {
        if scopes.borrow().iter().flatten().any(|&name| name == word) {
            C::Type
        } else {
            C::Word(word)
        }
    });
    assert_eq!(Unit(Rc::clone(&scopes)).block(tokens).unwrap(), "mtdm");
}

#[test]
fn an_empty_rule_runs_before_the_next_token_is_pulled() {
    struct Q<'a>(&'a RefCell<String>);
    lalr::grammar! {
        impl Q<'_>;
        tokens char { "a" = 'a', "b" = 'b' }
        pub rule top { mark "a" mark mark "b" }
        rule mark { => self.0.borrow_mut().push('.') }
    }
    let log = RefCell::default();
    Q(&log).top("ab".chars().inspect(|&c| log.borrow_mut().push(c))).unwrap();
    assert_eq!(*log.borrow(), ".a..b");
}

#[test]
fn constants_and_alternatives_are_patterns_too() {
    const PLUS: u8 = b'+';
    #[derive(PartialEq)]
    struct Kind(u16);
    impl Kind {
        const A: Self = Self(1);
    }
    struct P;
    lalr::grammar! {
        impl P;
        tokens u8 { "+" = PLUS | b'-', OTHER: u8 = byte => byte }
        pub rule bytes -> u8 { "+" "+" OTHER }
    }
    lalr::grammar! {
        impl P;
        tokens Kind { "a" = Kind::A, N: u16 = Kind(n @ 2..) => n }
        pub rule kinds -> u16 { "a" N }
    }
    lalr::grammar! {
        impl P;
        tokens &'src str { WORD: &'src str = word @ ("a" | "b") => word }
        pub rule words -> Vec<&'src str> { WORD* }
    }
    assert_eq!(P.bytes(*b"+-x").unwrap(), b'x');
    assert_eq!(P.kinds([Kind(1), Kind(7)]).unwrap(), 7);
    assert_eq!(P.words(["b", "a"]).unwrap(), ["b", "a"]);
    assert_eq!(P.words(["b", "c"]).unwrap_err().span(), 1..2);
}

#[test]
fn importing_the_item_trait_adds_no_method() {
    use lalr::TokenItem;
    struct Door;
    impl Door {
        fn open(&self, key: u8) -> u8 {
            key
        }
    }
    fn is_item<Form>(_: impl TokenItem<char, (), Form, true>) {}
    is_item('x');
    assert_eq!(Door.open(1), 1);
}
