struct P;

lalr::grammar! {
    impl P;
    pub rule list { item, item list }
    rule item { "x", => () }
}

struct Q;

lalr::grammar! {
    impl Q;
    pub rule list { ("x"?)* }
}

struct R;

lalr::grammar! {
    #![conflicts(shift_reduce = 1)]
    #![allow(unused)]
    impl R;
    pub rule a { b }
    rule b { a, "x" }
}

struct S;

lalr::grammar! {
    impl S;
    pub rule list { pad list "y", "x" }
    rule pad { #[prefer(reduce)] => () }
}

fn main() {}
