struct P;

lalr::grammar! {
    impl P;
    pub rule top { nest<"x"> }
    rule nest<T> { T, nest<("[" T "]")> }
}

struct Q;

lalr::grammar! {
    impl Q;
    pub rule top { list }
    #[inline]
    rule list { "x" list? }
}

fn main() {}
