use std::ops::Range;

macro_rules! fields {
    ($name:ident, $k:literal $(, $inline:meta)?) => {
        #[test]
        fn $name() {
            struct P;
            lalr::grammar! {
                #![lookahead($k)]
                impl P;
                skip " ";
                token ID = "[a-z]+";
                pub rule block -> [Range<usize>; 3] { "{" field "}" }
                $(#[$inline])?
                rule field -> [Range<usize>; 3] { at @ vis:vis ID mark:mark => [at, vis, mark] }
                $(#[$inline])?
                rule vis -> Range<usize> { at @ "+"? => at }
                $(#[$inline])?
                rule mark -> Range<usize> { at @ => at, at @ "!" "!" => at }
            }
            assert_eq!(P.block("{   abc   }").unwrap(), [4..7, 1..1, 7..7]);
            assert_eq!(P.block("{ + abc ! ! }").unwrap(), [2..11, 2..3, 8..11]);
        }
    };
}

fields!(beside_empty_rules, 1);
fields!(beside_empty_inline_rules, 1, inline);
fields!(beside_empty_rules_at_any_k, 3);

#[test]
fn spanned_and_spans_while_peeking() {
    struct P;
    lalr::grammar! {
        #![lookahead(2)]
        impl P;
        skip " ";
        token W = "[a-z]+";
        pub rule book -> Vec<((), Range<usize>)> { spanned<recipe>* }
        rule recipe { W ":" W+ }
        pub rule parts -> ((Option<&'src str>, Range<usize>), (Vec<&'src str>, Range<usize>)) { spanned<"!"?> spanned<W*> "." }
    }
    assert_eq!(P.book(" a: b c  d: e ").unwrap(), [((), 1..7), ((), 9..13)]);
    assert_eq!(P.parts("  a b .").unwrap(), ((None, 0..0), (vec!["a", "b"], 2..5)));
    assert_eq!(P.parts(" ! .").unwrap(), ((Some("!"), 1..2), (vec![], 2..2)));
}
