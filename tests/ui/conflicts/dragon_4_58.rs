struct P;

lalr::grammar! {
    impl P;
    pub rule s { "a" x "d", "b" y "d", "a" y "e", "b" x "e" }
    rule x { "c" }
    rule y { "c" }
}

fn main() {}
