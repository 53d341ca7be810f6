struct P;

lalr::grammar! {
    impl P;
    pub rule cmd {
        "go" "home",
        "go" "now"? "home",
    }
}

struct Q;

lalr::grammar! {
    impl Q;
    pub rule cmd {
        "stop",
        "stop",
    }
}

fn main() {}
