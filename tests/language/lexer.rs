use lalr::ErrorKind;

#[test]
fn falls_back_to_the_last_full_match() {
    struct P;
    lalr::grammar! {
        impl P;
        token Z = "[xy]*z";
        token INT = "[0-9]+";
        token REAL = r"[0-9]+\.[0-9]+";
        pub rule all -> Vec<&'src str> { ("x" | "y" | ".." | Z | INT | REAL)* }
    }
    assert_eq!(P.all("xyx").unwrap(), ["x", "y", "x"]);
    assert_eq!(P.all("1..2xyz1.5").unwrap(), ["1", "..", "2", "xyz", "1.5"]);
    // In quadratic time this would take half a million million steps.
    assert_eq!(P.all(&("x".repeat(1 << 20) + "1xxz")).unwrap().len(), (1 << 20) + 2);
}

#[test]
fn a_literal_beats_a_pattern_and_a_priority_the_others() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        skip r"//[^\n]*\n";
        #[priority(2)] token BINARY = "[01]+";
        token WORD = r"\w+";
        #[priority(-1)] token ANY = r"[^ ]";
        pub rule all -> Vec<char> { one* }
        rule one -> char { BINARY => 'b', WORD => 'w', ANY => '?', "if" => 'i', "10" => 't', "été" => 'é', "::" => ':' }
    }
    let kinds: String =
        P.all("if iff i 10 101 102 // if\n été étés 日本 € :: :").unwrap().into_iter().collect();
    assert_eq!(kinds, "iwwtbwéww?:?");
}

#[test]
fn wide_characters_and_a_byte_order_mark() {
    struct P;
    lalr::grammar! {
        impl P;
        pub rule all -> Vec<(&'src str, std::ops::Range<usize>)> { spanned<"a">* }
    }
    let error = P.all("a€a").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidText));
    assert_eq!(error.span(), 1..4);
    assert_eq!(P.all("\u{feff}a").unwrap(), [("a", 3..4)]);
    assert_eq!(P.all("a\u{feff}").unwrap_err().span(), 1..4);
}

#[test]
fn ignore_case_is_for_literals_and_ascii() {
    struct P;
    lalr::grammar! {
        #![ignore_case]
        impl P;
        skip " ";
        token NAME = "[a-zA-Z]+";
        token HEX = "#[a-f]";
        pub rule all -> Vec<(bool, &'src str)> { one* }
        rule one -> (bool, &'src str) { k:("SELECT" | "@end" | "ék") => (true, k), "select" "!" => (true, "!"), n:(NAME | HEX) => (false, n) }
    }
    assert_eq!(
        P.all("SeLeCt selects @END éK SELECT !").unwrap(),
        [(true, "SeLeCt"), (false, "selects"), (true, "@END"), (true, "éK"), (true, "!")]
    );
    assert!(P.all("#A").is_err() && P.all("Ék").is_err() && P.all("é\u{212a}").is_err());
}

fn nested_comment(rest: &str) -> Option<usize> {
    let mut depth = 0;
    rest.char_indices().find_map(|(at, c)| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        (depth == 0).then_some(at + 1)
    })
}

/// The digit says how many bytes it claims, true or not.
fn counted(rest: &str) -> Option<usize> {
    rest[..1].parse().ok()
}

#[test]
fn scan_functions_have_the_last_word_but_cannot_break_the_lexer() {
    struct P;
    lalr::grammar! {
        impl P;
        #[scan(nested_comment)] skip r"\(";
        #[scan(self::counted)] token COUNTED = "[0-9]";
        pub rule all -> Vec<&'src str> { COUNTED* }
    }
    assert_eq!(P.all("3ab(c(d))1").unwrap(), ["3ab", "1"]);
    for wrong in ["1(()", "10", "19a", "12é"] {
        let error = P.all(wrong).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::InvalidText) && error.span() == (1..2),
            "{wrong}"
        );
    }
    assert!(P.all("1(()").unwrap_err().is_incomplete());
}

#[test]
fn lazy_repetition_stops_early() {
    struct P;
    lalr::grammar! {
        impl P;
        token COMMENT = r"(?s)/\*.*?\*/";
        pub rule all -> Vec<&'src str> { (COMMENT | "x")* }
    }
    assert_eq!(P.all("/* a ** é*/x/**/").unwrap(), ["/* a ** é*/", "x", "/**/"]);
}

/// The emitted code against `regex-automata`, on patterns with every shape of loop.
#[test]
fn the_fast_path_finds_the_longest_match() {
    macro_rules! lexer {
        ($($name:ident = $priority:literal $pattern:literal,)*) => {{
            struct P;
            lalr::grammar! {
                impl P;
                $(#[priority($priority)] token $name = $pattern;)*
                pub rule all -> Vec<(usize, usize)> { one* }
                rule one -> (usize, usize) { $(text:$name => (text.len(), $priority),)* }
            }
            (|text: &str| P.all(text).unwrap(), [$($pattern),*])
        }};
    }
    let (lex, patterns) = lexer! {
        ANY = 0 "(?s).",
        NUMBER = 1 r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(a-?[0-9]+)?",
        STRING = 2 r#""([^"\\\x00-\x1f]|\\[ab"])*""#,
        IRREDUCIBLE = 3 "(a(ba)*|b(ab)*a)c",
        WORD = 4 r"c\w*",
        LONG = 5 "b{30}",
        LINE = 6 "-a[^\n]*",
        NESTED = 7 r"\.((ab)+c*)+\.",
    };
    let config = regex_automata::meta::Config::new().match_kind(regex_automata::MatchKind::All);
    let oracles = patterns.map(|pattern| {
        regex_automata::meta::Builder::new()
            .configure(config.clone())
            .build(&format!("^(?:{pattern})"))
            .unwrap()
    });
    let pieces = [
        "a",
        "b",
        "ab",
        "c",
        "-",
        ".",
        "0",
        "1",
        "1234567890",
        "\"",
        "\\",
        "é",
        "€",
        "\n",
        "bbbbbbbbbbbbbbb",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3_000 {
        let text: String =
            (0..rng.usize(..14)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let mut rest = &text[..];
        for token in lex(&text) {
            assert_eq!(
                Some(token),
                oracles
                    .iter()
                    .zip(0..)
                    .filter_map(|(oracle, n)| Some((oracle.find(rest)?.end(), n)))
                    .max(),
                "{text:?}"
            );
            rest = &rest[token.0..];
        }
        assert_eq!(rest, "");
    }
}
