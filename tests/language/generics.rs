use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

trait Builder {
    type Node;
    type Error;
    fn leaf(&mut self, text: &str) -> Result<Self::Node, Self::Error>;
    fn pair(&mut self, left: Self::Node, right: Self::Node) -> Self::Node;
}

enum Tok<'s, B: Builder> {
    Word(&'s str),
    Ready(B::Node),
    Comma,
}

struct P<'s, B>(&'s mut B);

lalr::grammar! {
    impl<'s, B> P<'s, B> where B: Builder;
    type Error = B::Error;
    tokens Tok<'s, B> {
        WORD: &'s str = Tok::Word(word) => word,
        READY: B::Node = Tok::Ready(node) => node,
        "," = Tok::Comma,
    }
    pub rule tree -> B::Node { a:tree "," b:leaf => self.0.pair(a, b), leaf }
    rule leaf -> B::Node { word:WORD => self.0.leaf(word)?, READY }
    pub rule neither -> usize { commas:","* => commas.len() }
}

struct Text;

impl Builder for Text {
    type Node = String;
    type Error = ();
    fn leaf(&mut self, text: &str) -> Result<String, ()> {
        Ok(text.into())
    }
    fn pair(&mut self, left: String, right: String) -> String {
        format!("({left} {right})")
    }
}

#[test]
fn lifetimes_type_parameters_and_where_clauses() {
    assert_eq!(
        P(&mut Text).tree([Tok::Word("a"), Tok::Comma, Tok::Ready("b".into())]).unwrap(),
        "(a b)"
    );
    assert_eq!(P(&mut Text).neither([Tok::Comma, Tok::Comma]), Ok(2));
    assert!(P(&mut Text).neither_push().finish() == Ok(0));
}

#[test]
fn an_arena_in_self_holds_nodes_that_borrow_the_input() {
    struct List<'a, 'src>(&'src str, Option<&'a List<'a, 'src>>);
    struct Q<'a, const N: usize>(&'a bumpalo::Bump);
    lalr::grammar! {
        impl<'a, const N: usize> Q<'a, N>;
        token LETTER = "[a-z]";
        pub rule list -> &'a List<'a, 'src> { rest:list? letter:LETTER => self.0.alloc(List(&letter[N..], rest)) }
    }
    let arena = bumpalo::Bump::new();
    let list = Q::<0>(&arena).list("ab").unwrap();
    assert_eq!((list.0, list.1.unwrap().0), ("b", "a"));
}

/// Neither `Clone` nor `Default`. It counts its drops in its own cell of the ledger.
struct Tracked<'a>(&'a RefCell<Vec<u8>>, usize);

impl<'a> Tracked<'a> {
    fn new(ledger: &'a RefCell<Vec<u8>>) -> Self {
        ledger.borrow_mut().push(0);
        Self(ledger, ledger.borrow().len() - 1)
    }
}

impl Drop for Tracked<'_> {
    fn drop(&mut self) {
        self.0.borrow_mut()[self.1] += 1;
    }
}

#[test]
fn every_value_is_dropped_once_on_success_error_and_panic() {
    struct Q<'a>(&'a RefCell<Vec<u8>>);
    lalr::grammar! {
        impl<'a> Q<'a>;
        tokens (char, Tracked<'a>) {
            X: Tracked<'a> = ('x', value) => value,
            "(" = ('(', _), ")" = (')', _), "e" = ('e', _), "p" = ('p', _),
        }
        pub rule top -> Vec<Tracked<'a>> { item* }
        rule item -> Tracked<'a> {
            X,
            "(" X top ")" => Tracked::new(self.0),
            "(" error ")" => Tracked::new(self.0),
            "e" X => Err("refused")?,
            "p" X => std::panic::resume_unwind(Box::new(())),
        }
    }
    for text in ["x(xxx)x", "x(xx", "x(xx(xx?x)x)", "x(xxex)", "x(xxpx)x"] {
        let ledger = RefCell::default();
        let tokens = || text.chars().map(|c| (c, Tracked::new(&ledger)));
        let plain = catch_unwind(AssertUnwindSafe(|| Q(&ledger).top(tokens()).is_ok()));
        let recovering =
            catch_unwind(AssertUnwindSafe(|| Q(&ledger).top_recover(tokens()).errors.is_empty()));
        assert_eq!(plain.ok(), recovering.ok());
        let _ = catch_unwind(AssertUnwindSafe(|| {
            let mut owner = Q(&ledger);
            let mut parser = owner.top_push();
            tokens().for_each(|token| drop(parser.push(token)));
        }));
        assert!(
            ledger.borrow().len() > text.len() && ledger.borrow().iter().all(|&drops| drops == 1),
            "{text}: {ledger:?}"
        );
    }
}

#[test]
fn lifetimes_beside_a_function_type_are_the_inputs() {
    struct P;
    lalr::grammar! {
        impl P;
        token WORD = "[a-z]+";
        pub rule pair -> (fn(&str) -> Option<&str>, &str) { w:WORD => (|text| text.get(1..), w) }
        pub rule boxed -> Box<dyn Fn(&str) -> usize + '_> { w:WORD => Box::new(move |s| s.len() + w.len()) }
    }
    let (tail, word) = P.pair("abc").unwrap();
    assert_eq!((tail(word), P.boxed("abc").unwrap()("de")), (Some("bc"), 5));
}

#[test]
fn the_type_may_be_a_trait_object() {
    trait Source {
        fn get(&self) -> u8;
    }
    impl Source for u8 {
        fn get(&self) -> u8 {
            *self
        }
    }
    lalr::grammar! {
        #![repair]
        impl dyn Source;
        tokens char { "x" = 'x' }
        pub rule top -> u8 { "x" => self.get() }
    }
    let source: &mut (dyn Source + 'static) = &mut 7;
    assert_eq!((source.top(['x']).unwrap(), source.top_recover([' '; 0]).value), (7, Some(7)));
}
