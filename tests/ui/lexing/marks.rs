struct Endless;
lalr::grammar! {
    impl Endless;
    token NAME = "[a-z]+";
    pub rule e { NAME, #[try] e "<" NAME ">" }
}

struct Needless;
lalr::grammar! {
    impl Needless;
    pub rule all { #[try] "a", "b" }
}

struct Misplaced;
lalr::grammar! {
    impl Misplaced;
    #[try]
    pub rule all { "a" b c }
    rule b { "b" #[try] }
    rule c { #[try(2)] "c" }
}

struct Height;
lalr::grammar! {
    #![max_height(0)]
    impl Height;
    pub rule all { "a" }
}

fn main() {}
