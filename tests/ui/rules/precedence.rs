struct P;

lalr::grammar! {
    impl P;
    left "+", "-";
    left "+";
    right op;
    nonassoc;
    precedence UNARY
    pub rule e {
        #[prec(UNRAY)] "-" e "!",
        #[prec(NEG)] "~" e "!",
        #[prefer(left)] "(" op ")",
    }
    rule op { "+", "-" }
}

fn main() {}
