struct P;

// Each of these should reach as far as it can. A precedence line would cut the lists short.
lalr::grammar! {
    impl P;
    token N = "[0-9]";
    pub rule arms { "match" ("|" arms)+, N }
}

lalr::grammar! {
    impl P;
    token N = "[0-9]";
    pub rule branches { "if" branches ("elif" branches)* ("else" branches)?, N }
}

lalr::grammar! {
    impl P;
    token N = "[0-9]";
    left "+";
    pub rule body { "let" N "in" body, body "+" body, N }
}

lalr::grammar! {
    impl P;
    token N = "[0-9]";
    left "+";
    pub rule arm { #[prefer(shift)] "match" (N "->" arm)+, arm "+" arm, N }
}

fn main() {}
