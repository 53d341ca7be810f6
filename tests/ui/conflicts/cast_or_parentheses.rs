struct P;

lalr::grammar! {
    impl P;
    token ID = "[a-z]+";
    pub rule e {
        "(" ID ")" e,
        "(" e ")",
        ID,
    }
}

fn main() {}
