struct P;

lalr::grammar! {
    pub rule top { "x" }
}

struct Q;

lalr::grammar! {
    impl Clone for Q;
    pub rule top { "x" }
}

struct R;

lalr::grammar! {
    impl R {
        pub rule top { "x" }
    }
}

struct S;

lalr::grammar! {
    impl S;
    impl S;
    type Error = ();
    type Error = ();
    type Value = u8;
    pub rule top { "x" }
}

fn main() {}
