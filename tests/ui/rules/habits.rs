#![deny(deprecated)]

struct P;

lalr::grammar! {
    impl P;
    pub rule file { "x" EOF }
    pub rule self { "y" }
}

lalr::grammar! {
    impl P;
    pub rule number { r"[0-9]+" }
}

lalr::grammar! {
    impl P;
    pub rule untyped { "x" => 1 }
}

lalr::grammar! {
    impl P;
    pub rule lines { separated<"x"?, ";"> }
}

fn main() {}
