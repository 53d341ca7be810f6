struct P;

lalr::grammar! {
    impl P;
    pub rule top { "(" inner ")" }
    rule inner { "[" top "]", empty }
    rule empty {}
}

fn main() {}
