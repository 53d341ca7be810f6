//! Pieces, assertions, tokens without a value, actions on skips, and `#![bytes]`.

use std::ops::Range;

#[test]
fn pieces_are_put_in_their_places() {
    struct P;
    lalr::grammar! {
        impl P;
        pattern NUMBER = "{DIGIT}+|0x";
        pattern DIGIT = "[0-9]";
        token ID = r"\p{Greek}[{}DIGIT]?{NUMBER}";
        token SEP: () = ",";
        pub rule ids -> (&str, &str) { ID SEP ID }
    }
    assert_eq!(P.ids("α12,β{0x").unwrap(), ("α12", "β{0x"));
    assert!(P.ids("0x,0x").is_err());
}

#[test]
fn assertions_look_at_one_character_outside_the_token() {
    struct P;
    lalr::grammar! {
        impl P;
        skip r"\s";
        token INT = "[0-9]+";
        token FLOAT = r"[0-9]+\.(?!\.)";
        token HEAD = r"(?m)^#.*";
        token UNIT = r"(?<=[0-9])[a-z]+\b";
        token WORD = r"\b[a-z]+";
        pub rule all -> Vec<String> { one* }
        rule one -> String {
            t:INT => format!("int {t}"),
            t:FLOAT => format!("float {t}"),
            t:HEAD => format!("head {t}"),
            t:UNIT => format!("unit {t}"),
            t:WORD => format!("word {t}"),
            t:(".." | "#") => t.into(),
        }
    }
    assert_eq!(P.all("1..2 3.").unwrap(), ["int 1", "..", "int 2", "float 3."]);
    assert_eq!(P.all("#a\nb #c\n#d").unwrap(), ["head #a", "word b", "#", "word c", "head #d"]);
    assert_eq!(P.all("3cm cm").unwrap(), ["int 3", "unit cm", "word cm"]);
    assert!(P.all("3cm4").is_err());
}

#[derive(Default)]
struct Log(Vec<String>);

lalr::grammar! {
    #![lookahead(2)]
    #![repair]
    impl Log;
    skip r"\s+";
    skip text:"#[a-z]*" => self.0.push(text.into());
    skip at @ "%" => { self.0.push(format!("{at:?}")); }
    skip "!" => Err("no shouting")?;
    token NAME = "[a-z]";
    pub rule all { (name ";" "." | other ";" "," | #[try] "(" name name ")" ")" | "(" other name ")" "]")* }
    rule name { n:NAME => self.0.push(n.into()) }
    rule other { NAME }
}

#[test]
fn an_action_of_a_skip_runs_once_and_in_order() {
    let mut log = Log::default();
    log.all("#p a #q ; #r . ( #s b % c )) #t").unwrap();
    assert_eq!(log.0.join(" "), "#p a #q #r #s b 22..23 c #t");

    let mut log = Log::default();
    assert_eq!(log.all_recover("a #p @ #q ; #r .").errors.len(), 1);
    assert_eq!(log.0.join(" "), "a #p #q #r");

    let error = Log::default().all("a ; ! .").unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("no shouting", 4..5));
}

#[test]
fn bytes_need_not_be_text() {
    fn counted(rest: &[u8]) -> Option<usize> {
        Some(2 + usize::from(*rest.get(1)?))
    }
    struct P;
    lalr::grammar! {
        #![bytes]
        impl P;
        token HIGH = r"(?-u)[\xF8-\xFF]+";
        token WORD = r"\w+";
        #[scan(counted)]
        token BLOCK = r"\x00";
        pub rule all -> Vec<(&[u8], Range<usize>)> { spanned<(HIGH | WORD | BLOCK | "€")>* }
    }
    let input = [b"\xFF\xFE", "né€".as_bytes(), b"\x00\x01\x80"].concat();
    let spans: Vec<_> = P.all(&input).unwrap().into_iter().map(|token| token.1).collect();
    assert_eq!(spans, [0..2, 2..5, 5..8, 8..11]);
    assert!(P.all("\u{feff}a".as_bytes()).is_err());
    let input = b"\xFFa\x80";
    let report = P.all(input).unwrap_err().report_bytes("data", input).to_string();
    assert!(report.ends_with("data:1:3\n  |\n1 | \\xffa\\x80\n  |      ^^^^"), "{report}");
}
