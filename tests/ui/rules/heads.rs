struct P;

lalr::grammar! {
    impl P;
    pub rule a: u8 { "a" => 1 }
    rule b -> { "b" }
    rule c<'x> { "c" }
    rule d<X, X> { X }
    rule e { "e" };
    rul g { "g" }
    h -> u8 { "h" => 1 }
    rule i -> Vec<u8>> { "i" }
    fn helper() {}
    pub token J = "j";
    rule { "f" }
    rule k
}

fn main() {}
