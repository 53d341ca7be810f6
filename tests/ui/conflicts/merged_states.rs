struct P;

lalr::grammar! {
    impl P;
    pub rule top { left ".", right "." }
    rule left { "l" p, "l" q "!" }
    rule right { "r" q, "r" p "!" }
    rule p { "n" }
    rule q { "n" }
}

fn main() {}
