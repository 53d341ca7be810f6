//! The lexer that is emitted as code, against `regex-automata` on random text.

use fastrand::Rng;
use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

/// Each token's number and text, or where the first invalid text starts.
type Lexed = Result<Vec<(usize, Vec<u8>)>, usize>;

/// Makes a test of a grammar that lists its tokens. Of two patterns, the later is the stronger.
macro_rules! lexer_test {
    (
        $test:ident, $(#![$option:meta])* $input:ty, $to_input:expr, pieces $pieces:expr, skip $skip:literal,
        patterns $($number:literal $name:ident $regex:literal)*; literals $($id:literal $literal:literal)*
    ) => {
        #[test]
        fn $test() {
            struct P;
            lalr::grammar! {
                $(#![$option])*
                impl P;
                skip $skip;
                $(#[priority($number)] token $name = $regex;)*
                pub rule all -> Vec<(usize, Vec<u8>)> { one* }
                rule one -> (usize, Vec<u8>) {
                    $(text:$name => ($number, text.into()),)*
                    $(text:$literal => ($id, text.into()),)*
                }
            }
            let to_input: fn(&[u8]) -> &$input = $to_input;
            let parse = |text: &[u8]| P.all(to_input(text)).map_err(|error| error.span().start);
            let literals = [$(escaped($literal)),*];
            let regexes = [$skip, $($regex),*].into_iter().chain(literals.iter().map(String::as_str));
            compare(&regexes.map(oracle).collect::<Vec<_>>(), $pieces, parse);
        }
    };
}

fn escaped(literal: &str) -> String {
    literal.chars().map(|c| format!("\\u{:04x}", u32::from(c))).collect()
}

fn oracle(regex: &str) -> Regex {
    let kind = if regex.contains("*?") { MatchKind::LeftmostFirst } else { MatchKind::All };
    let config = Regex::config().match_kind(kind).utf8_empty(false);
    Regex::builder()
        .configure(config)
        .syntax(syntax::Config::new().utf8(false))
        .build(regex)
        .unwrap()
}

/// The first of `oracles` is the skip.
fn lex(oracles: &[Regex], text: &[u8]) -> Lexed {
    let mut tokens = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let input = Input::new(text).range(at..).anchored(Anchored::Yes);
        let ends = oracles.iter().map(|oracle| oracle.find(input.clone()).map(|found| found.end()));
        let (end, number) = ends.zip(0..).max().unwrap();
        let end = end.ok_or(at)?;
        tokens.extend((number > 0).then(|| (number, text[at..end].to_vec())));
        at = end;
    }
    Ok(tokens)
}

/// `pieces` are divided by `|`. Some are repeated, since long runs have loops of their own.
fn compare(oracles: &[Regex], pieces: &[u8], parse: impl Fn(&[u8]) -> Lexed) {
    let pieces: Vec<_> = pieces.split(|&byte| byte == b'|').collect();
    let rng = &mut Rng::with_seed(7);
    let mut valid = 0;
    for _ in 0..1_000 {
        let mut text = Vec::new();
        for _ in 0..rng.usize(..10) {
            let times = if rng.usize(..10) == 0 { rng.usize(2..80) } else { 1 };
            text.extend(pieces[rng.usize(..pieces.len())].repeat(times));
        }
        let lexed = lex(oracles, &text);
        assert_eq!(parse(&text), lexed, "{}", text.escape_ascii());
        valid += usize::from(lexed.is_ok());
    }
    assert!((200..1_000).contains(&valid), "{valid}");
}

/// The same tokens with each of these options.
macro_rules! code_test {
    ($test:ident, $($option:tt)*) => {
        lexer_test!(
            $test, $($option)* str, |text| str::from_utf8(text).unwrap(),
            pieces "a|if|in|é|0|7|.|e|-|>|/|*|/*|*/|\"|\"x\"|\\| |\t|\n|=|€".as_bytes(),
            skip r"[ \t\n]+",
            patterns
                1 NAME r"[a-zé][a-zé0-9]*"
                2 NUMBER r"[0-9]+(\.[0-9]+)?(e-?[0-9]+)?"
                3 STRING r#""([^"\\\n]|\\.)*""#
                4 BLOCK r"(?s)/\*.*?\*/"
                5 LINE r"//[^\n]*";
            literals 6 "if" 7 "in" 8 "." 9 "..." 10 "-" 11 "->" 12 ">" 13 ">>=" 14 "/" 15 "*" 16 "="
        );
    };
}

code_test!(code,);
code_test!(code_in_context, #![contextual]);

macro_rules! edges_test {
    ($test:ident, $($option:tt)*) => {
        lexer_test!(
            $test, $($option)* str, |text| str::from_utf8(text).unwrap(),
            pieces "a|to|é|1|_|#|-| |\n|\r\n|!".as_bytes(),
            skip r"[ \r\n]",
            patterns
                1 LETTER r"[a-zé_]"
                2 WORD r"\b[a-zé]+\b"
                3 SUFFIX r"\B[0-9]+"
                4 NUMBER r"(?-u:\b)[0-9]+"
                5 HEADING r"(?m)^#+[^\n]*"
                6 RULE r"(?mR)-+$|^-"
                7 LAST r"!+$";
            literals 8 "to" 9 "#" 10 "--"
        );
    };
}

edges_test!(edges,);
edges_test!(edges_in_context, #![contextual]);

lexer_test!(
    bytes, #![bytes] [u8], |text| text,
    pieces b"a|ok|\xC3\xA9|\xC3|\xFF|\x00|1|<|>|<>| |\n",
    skip r" +",
    patterns
        1 HIGH r"(?-u:[\x80-\xFF])"
        2 WORD r"[a-zé]+"
        3 BLOB r"(?-u)<[^>]*>"
        4 NUMBER r"[0-9]+(?-u:\b)"
        5 FRAME r"(?s-u)\x00.{2}";
    literals 6 "ok" 7 ">" 8 "\n"
);

// Names and one-byte tokens come from a table. Keywords are compared eight bytes at a time.
lexer_test!(
    names, str, |text| str::from_utf8(text).unwrap(),
    pieces "a|b|r|Z|_|9|é|@|[|`|{|do|continue|continue_|current_date|current_time|timestamp|(|)|;| | | |\n".as_bytes(),
    skip r"\s+",
    patterns
        1 NAME r"[\p{XID_Start}_]\p{XID_Continue}*"
        2 RAW r"r@+"
        3 DIGITS r"[0-9]+";
    literals 4 "a" 5 "do" 6 "continue" 7 "continue_" 8 "current_date" 9 "current_time"
        10 "current_timestamp" 11 "(" 12 ")" 13 ";" 14 "[" 15 "{" 16 "`"
);

// One test finds both a control character and the quote, and none of the quote's neighbours.
lexer_test!(
    strings, str, |text| str::from_utf8(text).unwrap(),
    pieces "\"|'|\"\"|''|\" !#&(?@\"|' !#&(?@'|\\\"| | |a|é|\x02|\x07|\x1f|\x7f".as_bytes(),
    skip r"[ \x02\x07]+",
    patterns
        1 DOUBLE r#""([^"\\\x00-\x1f]|\\.)*""#
        2 SINGLE r"'[^'\x00-\x1f]*'"
        3 OTHER r"[aé\x7f]+";
    literals 4 "\\"
);

/// White space is skipped a part at a time only where no part could begin another token.
macro_rules! blanks_test {
    ($test:ident, $skip:literal, $token:literal) => {
        lexer_test!(
            $test, str, |text| str::from_utf8(text).unwrap(),
            pieces " | | |\t|\n|\u{a0}|#|#|x|x|?".as_bytes(),
            skip $skip,
            patterns 1 TOKEN $token;
            literals 2 "x"
        );
    };
}

blanks_test!(blanks_of_all_sorts, r"\s+", "#");
blanks_test!(blanks_that_begin_a_token, r"\s+", r"#|\n#");
blanks_test!(wide_blanks_that_begin_a_token, r"\s+", r"#|\u{a0}#");
blanks_test!(blanks_that_end_in_another_way, r"\s+#?", r"#x");
blanks_test!(blanks_that_go_on_with_more, r"\s[\s#]*", "#");
blanks_test!(blanks_after_something_else, r"#?\s+", "#");
