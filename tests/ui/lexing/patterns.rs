struct Pieces;
lalr::grammar! {
    impl Pieces;
    token DIGIT = "[0-9]";
    token ID = "[a-z]({DIGIT}|[a-z])*";
    pattern LETTER = "[a-z]";
    token WORD = "_{LETER}+";
    pub rule all { ID WORD LETTER }
}

struct BadPieces;
lalr::grammar! {
    impl BadPieces;
    pattern LIST = "a{MORE}?";
    pattern MORE = ",{LIST}";
    pattern OPEN = "(a";
    pattern SPARE = "b";
    pattern SPARE = "c";
    token A = "{LIST}";
    token B = "{OPEN}b";
    pub rule all { A B }
}

struct Assertions;
lalr::grammar! {
    impl Assertions;
    token MIDDLE = "a(?=b)b";
    token LONG = "c(?!de)";
    token BEHIND_AT_END = "f(?<!g)";
    token AHEAD_AT_START = "(?!h)[h-j]";
    token REPEATED = r"(k\b)+";
    token ALONE = "(?m)^";
    pub rule all { MIDDLE LONG BEHIND_AT_END AHEAD_AT_START REPEATED ALONE }
}

struct Bytes;
lalr::grammar! {
    #![bytes]
    impl Bytes;
    token WORD = r"[a-z]+\b";
    token NUMBER = "[0-9]+(?!é)";
    pub rule all { WORD NUMBER }
}

struct NotBytes;
lalr::grammar! {
    impl NotBytes;
    token HIGH = r"(?-u)\xFF";
    pub rule all { HIGH }
}

struct ByteStrings;
lalr::grammar! {
    #![bytes]
    impl ByteStrings;
    token HIGH = b"\xFF";
    pub rule all { HIGH b"GET" }
}

struct Types;
lalr::grammar! {
    impl Types;
    token NUMBER: u32 = "[0-9]+";
    pub rule all { NUMBER }
}

fn main() {}
