use crate::expected;
use lalr::{ErrorKind, Terminal};

struct P;

lalr::grammar! {
    impl P;
    skip r"\s+";
    skip r"/\*[^*]*\*/";
    #[label("a number")] token NUM = "[0-9]+";
    token ID = r"[^\s\x00-\x40\[\]]+";
    #[label("a string")] token STR = r#""[^"]*""#;

    pub rule top { v ";" }
    rule v { NUM, "[" v "]" }
    pub rule path { ID ("." ID)* ";" }
    pub rule list { "[" separated<(NUM | STR), ","> "]", "/" }
    pub rule many { "a", "b", "c", "d", "e", "f", "while" }
    pub rule words { ID* }
}

#[test]
fn the_expected_set_is_exact() {
    assert_eq!(P.top("[ 1").unwrap_err().expected(), [Terminal::Literal("]")]);
    assert_eq!(P.top("[ 1 ;").unwrap_err().expected(), [Terminal::Literal("]")]);
    assert_eq!(expected(&P.path("q").unwrap_err()), "`;` `.`");
    assert_eq!(
        P.top("").unwrap_err().expected(),
        [Terminal::Named("a number"), Terminal::Literal("[")]
    );
    assert_eq!(P.top("1;;").unwrap_err().expected(), [Terminal::End]);
}

#[test]
fn messages() {
    let message = |result: Result<(), lalr::Error>| result.unwrap_err().to_string();
    assert_eq!(message(P.list("[1 2]")), "expected `]` or `,`, found a number");
    assert_eq!(message(P.top("1")), "expected `;`, found the end of the input");
    assert_eq!(message(P.top("1 %")), "expected `;`, found invalid text");
    assert_eq!(message(P.many("q")), "expected `a`, `b`, `c`, `d`, `e` or 2 others, found ID");
    assert_eq!(message(P.top(&"[".repeat(100_000))), "the input is nested too deeply");
    assert!(matches!(P.top(&"[".repeat(100_000)).unwrap_err().kind(), ErrorKind::TooDeep));
}

#[test]
fn incomplete_means_that_more_input_could_help() {
    for (text, incomplete) in [
        ("[1,", true),
        ("[1, \"a b", true),
        ("[1 \"a b", false),
        ("[1 /* a", true),
        ("/ /* a", true),
        ("[1,]", false),
        ("[%", false),
    ] {
        assert_eq!(P.list(text).unwrap_err().is_incomplete(), incomplete, "{text}");
    }
    assert_eq!(
        ["whi", "whi ", "who"].map(|text| P.many(text).unwrap_err().is_incomplete()),
        [true, false, false]
    );
}

#[test]
fn an_error_outlives_its_input_and_leaves_main() {
    fn main() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        Ok(P.top(&String::from("["))?)
    }
    assert!(main().unwrap_err().is::<lalr::Error>());
}

fn report(text: &str) -> String {
    P.words(text).unwrap_err().report("in.txt", text).to_string().split_once('\n').unwrap().1.into()
}

#[test]
fn reports_point_at_the_error() {
    assert_eq!(report("q\r\n\tq 123\r\nq"), " --> in.txt:2:4\n  |\n2 |     q 123\n  |       ^^^");
    assert_eq!(
        report("\u{feff}日本 e\u{301} 1"),
        " --> in.txt:1:7\n  |\n1 | 日本 e\u{301} 1\n  |        ^"
    );
    assert_eq!(
        report("q\u{202e} \x1b[2J"),
        " --> in.txt:1:4\n  |\n1 | q\\u{202e} \\u{1b}[2J\n  |           ^^^^^^"
    );
    assert_eq!(report("\"q\nq\""), " --> in.txt:1:1\n  |\n1 | \"q\n  | ^^");
    let long = report(&format!("{0}1 {0}", "q ".repeat(100_000)));
    let lines: Vec<_> = long.lines().collect();
    assert_eq!(lines[0], " --> in.txt:1:200001");
    assert!(
        lines[2].starts_with("1 | …q") && lines[2].ends_with('…') && lines[2].chars().count() < 130
    );
    assert_eq!(lines[2].chars().nth(lines[3].len() - 1), Some('1'));
}

#[test]
fn a_report_on_the_wrong_text_does_not_panic() {
    let error = P.words("qq q 12").unwrap_err();
    assert!(
        ["", "é€€€", "\n\n\n\n\r\n"]
            .iter()
            .all(|other| error.report("x", other).to_string().contains('^'))
    );
}

#[test]
fn carets_line_up_as_unicode_width_says() {
    let samples = [
        '\u{a1}'..='\u{24f}',
        '\u{300}'..='\u{4ff}',
        '\u{3041}'..='\u{3096}',
        '一'..='丿',
        '가'..='갛',
        'Ａ'..='ｱ',
        '😀'..='🙏',
    ];
    for c in samples.into_iter().flatten().filter(|&c| c != '\u{ad}') {
        let caret = report(&format!("q{c} 1")).lines().last().unwrap().len() - "  | q ^".len();
        assert_eq!(Some(caret), unicode_width::UnicodeWidthChar::width(c), "{c:?}");
    }
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_the_span() {
    let report = miette::Report::new(P.list("[1 23]").unwrap_err()).with_source_code("[1 23]");
    let label = report.labels().unwrap().next().unwrap();
    assert_eq!(
        (label.offset(), label.len(), report.code().unwrap().to_string()),
        (3, 2, "lalr::unexpected_token".into())
    );
}
