struct CutInTwo;
lalr::grammar! {
    #![contextual]
    impl CutInTwo;
    skip " ";
    token NAME = "[a-z]+";
    pub rule statement { "let" NAME }
}

struct Words;
lalr::grammar! {
    #![contextual]
    impl Words;
    #[word]
    skip " ";
    #[word]
    token NAME = "[a-z]+";
    #[word]
    token TYPE = "[A-Z]+";
    #[word]
    pub rule all { NAME TYPE }
}

struct SoftNames;
lalr::grammar! {
    impl SoftNames;
    token NAME = "[a-z]+";
    soft "a" = NAMES;
    soft "b" = all;
    soft "c" = NAME => "c";
    pub rule all { "a" "b" "c" NAME }
}

struct SoftSpelling;
lalr::grammar! {
    impl SoftSpelling;
    token NAME = "[a-z]+";
    soft a = NAME;
    soft "b";
    soft "c", "d" = NAME;
    pub rule all { "b" "c" "d" NAME }
}

struct SoftTwice;
lalr::grammar! {
    impl SoftTwice;
    token NAME = "[a-z]+";
    soft "a" "a" = NAME;
    soft "unused" = NAME;
    pub rule all { "a" NAME }
}

struct SoftConflict;
lalr::grammar! {
    impl SoftConflict;
    skip " ";
    token NAME = "[a-z]+";
    soft "print" = NAME;
    pub rule statement { "print" NAME?, NAME }
}

struct SoftOwnLexer;
lalr::grammar! {
    impl SoftOwnLexer;
    tokens &'src str { "a" = "a", "b" = "b", "c" = "c", NAME: &str = name => name }
    soft "a" = NAME;
    soft "b" "c" = NAME => "b";
    pub rule all { "a" "b" "c" NAME }
}

fn main() {}
