struct NeedsIt;
lalr::grammar! {
    impl NeedsIt;
    token TEXT = "[^{}]+";
    token NAME = "[a-z]+";
    pub rule template { (TEXT | "{" NAME "}")* }
}

struct Tie;
lalr::grammar! {
    #![contextual]
    impl Tie;
    token KEY = "[a-z]+";
    token HEX = "[0-9a-f]+";
    pub rule pair { KEY "=" (KEY | HEX) }
}

struct TieWithSkip;
lalr::grammar! {
    #![contextual]
    impl TieWithSkip;
    skip " ";
    token KEY = "[a-z]+";
    token VALUE = r"[^\n]+";
    pub rule pair { KEY "=" VALUE }
}

struct OwnLexer;
lalr::grammar! {
    #![contextual]
    #![bytes]
    impl OwnLexer;
    tokens char { "a" = 'a' }
    pub rule all { "a" }
}

struct Arguments;
lalr::grammar! {
    #![contextual(true)]
    impl Arguments;
    #[word(NAME)]
    token NAME = "[a-z]+";
    pub rule all { NAME }
}

fn main() {}
