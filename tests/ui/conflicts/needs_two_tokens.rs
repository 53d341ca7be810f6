struct P;

lalr::grammar! {
    impl P;
    token WORD = "[a-z]+";
    pub rule book { recipe, book recipe }
    rule recipe { WORD ":" words }
    rule words { WORD, words WORD }
}

fn main() {}
