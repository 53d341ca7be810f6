struct P;

lalr::grammar! {
    impl P;
    pub rule a { b "(" a b ")", => () }
    rule b { a "*(" b a ")*", => () }
}

fn main() {}
