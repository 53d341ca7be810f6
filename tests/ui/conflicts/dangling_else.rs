struct P;

lalr::grammar! {
    impl P;
    token ID = "[a-z]+";
    pub rule stmt {
        "if" ID stmt,
        "if" ID stmt "else" stmt,
        ID,
    }
}

struct Q;

lalr::grammar! {
    impl Q;
    token ID = "[a-z]+";
    pub rule stmt {
        #[prefer(shift)] "if" ID stmt,
        "if" ID stmt "else" stmt,
        "while" ID stmt ("else" stmt)?,
        ID,
    }
}

fn main() {}
