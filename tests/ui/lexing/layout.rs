struct EndOfFile;
lalr::grammar! {
    impl EndOfFile;
    skip " ";
    token ID = "[a-z]+";
    pub rule file { (ID "=" ID ("\n" | EOF))* }
}

struct SkipsLineEnds;
lalr::grammar! {
    impl SkipsLineEnds;
    skip r"\s+";
    layout NEWLINE;
    pub rule file { ("a" NEWLINE)* }
}

struct OwnLineEnd;
lalr::grammar! {
    impl OwnLineEnd;
    layout NEWLINE;
    pub rule file { "a" "\n" "b" NEWLINE }
}

struct TwoNames;
lalr::grammar! {
    impl TwoNames;
    layout INDENT DEDENT;
    pub rule file { INDENT "a" DEDENT }
}

struct Commas;
lalr::grammar! {
    impl Commas;
    layout NEWLINE, INDENT, DEDENT;
    pub rule file { "a" NEWLINE INDENT "a" NEWLINE DEDENT }
}

struct Twice;
lalr::grammar! {
    impl Twice;
    layout NEWLINE;
    layout END;
    token NEWLINE = ";";
    pub rule file { "a" NEWLINE END }
}

struct HalfAPair;
lalr::grammar! {
    impl HalfAPair;
    layout NEWLINE except "(";
    pub rule file { "(" ")" NEWLINE }
}

struct Pairs;
lalr::grammar! {
    impl Pairs;
    layout NEWLINE except "|" "|", OPEN ")", "[" "]", "(" NEWLINE;
    pub rule file { "|" "(" ")" "|" NEWLINE }
}

struct Skipped;
lalr::grammar! {
    #![contextual]
    impl Skipped;
    layout NEWLINE;
    #[skip(NEWLINE)]
    pub rule file { "a" "b" NEWLINE }
}

struct OwnLexer;
lalr::grammar! {
    impl OwnLexer;
    tokens char { "a" = 'a' }
    layout NEWLINE;
    pub rule file { "a" NEWLINE }
}

fn main() {}
