struct P;

lalr::grammar! {
    impl P;
    token N = "[0-9]";
    left "+";
    left "*";
    pub rule ranked { ranked op ranked, N }
    rule op { "+", "*" }
}

lalr::grammar! {
    impl P;
    token N = "[0-9]";
    pub rule unranked { unranked op unranked, N }
    rule op { "+", "*" }
}

lalr::grammar! {
    impl P;
    token N = "[0-9]";
    left "+";
    pub rule more { more "+" more, more "?" more ":" more, N }
}

fn main() {}
