//! The commands on grammars with a contextual lexer, layout, soft keywords, marks or bytes.

use crate::{Scratch, example};

pub const BLOCKS: &str = r##"lalr::grammar! {
    impl Blocks;
    skip " +";
    layout NEWLINE INDENT DEDENT except "(" ")";
    token NAME = "[a-z]+";
    soft "match" = NAME;
    pub rule file { statement* }
    pub rule alone { e }
    rule statement {
        "if" e ":" NEWLINE INDENT statement+ DEDENT,
        #[try] "match" e ":" NEWLINE,
        e NEWLINE,
    }
    rule e { NAME, e "(" e? ")", "(" e ")" }
}"##;

const BYTES: &str = r#"lalr::grammar! {
    #![bytes]
    impl Bytes;
    token HIGH = r"(?-u)[\xF8-\xFF]+";
    token WORD = "[a-z]+";
    pub rule file { HIGH WORD }
}"#;

fn grammars() -> [String; 3] {
    ["g.rs".into(), example("toml/grammar.rs"), example("template/grammar.rs")]
}

/// The tokens of a tree, between spaces.
fn leaves(tree: &str) -> String {
    let is_leaf = |line: &&str| !line.starts_with(char::is_lowercase);
    tree.lines().map(str::trim_start).filter(is_leaf).collect::<Vec<_>>().join(" ")
}

#[test]
fn check_has_nothing_to_say_with_any_power() {
    let scratch = Scratch::with("g.rs", BLOCKS);
    for grammar in grammars() {
        for flags in [&[][..], &["--split"], &["--split", "--lookahead", "2"]] {
            let outcome = scratch.lalr(&[&["check", "--json", &grammar], flags].concat());
            assert!(outcome.out.contains(r#""diagnostics": []"#), "{grammar}: {}", outcome.out);
        }
    }
}

#[test]
fn parse_lexes_by_context() {
    let toml = example("toml/grammar.rs");
    let parse =
        |words: &[&str]| leaves(&Scratch::new().lalr(&[&["parse", &toml], words].concat()).out);
    let tokens = r#"UNQUOTED_KEY "1" "." UNQUOTED_KEY "5" "=" "[" FLOAT "1.5" "]""#;
    assert_eq!(parse(&["1.5 = [\n1.5]"]), tokens);
    assert_eq!(parse(&["1.5 = [\n1.5]", "--split"]), tokens);
    assert_eq!(parse(&["\n[[1]\n]\n", "--rule", "array"]), r#""[" "[" INTEGER "1" "]" "]""#);
    assert_eq!(
        parse(&["UNQUOTED_KEY = 1.5 NEWLINE", "--tokens"]),
        r#"UNQUOTED_KEY "=" FLOAT "1.5" NEWLINE"#
    );
}

#[test]
fn parse_shows_layout_and_where_it_looked_ahead() {
    let scratch = Scratch::with("g.rs", BLOCKS);
    assert_eq!(
        leaves(&scratch.lalr(&["parse", "g.rs", "if match:\n  b"]).out),
        r#""if" "match" ":" NEWLINE "\n" INDENT "  " NAME "b" NEWLINE DEDENT"#
    );
    for (input, flags, stretch) in [
        ("a\nmatch (b):\n", &[][..], r#"2..12: "match (b):""#),
        ("match ( NAME ) : NEWLINE", &["--tokens"], r#"0..16: "match ( NAME ) :""#),
    ] {
        let trace = scratch.lalr(&[&["parse", "g.rs", input, "--trace"], flags].concat()).out;
        let steps = format!("look   ahead over bytes {stretch}\n");
        assert!(trace.contains(&steps) && trace.contains("shift  #[try]\n"), "{trace}");
    }
}

#[test]
fn an_inner_rule_need_not_take_the_end_of_its_line() {
    let scratch = Scratch::with("g.rs", BLOCKS);
    let parse = |rule, input| scratch.lalr(&["parse", "g.rs", "--rule", rule, input]);
    assert_eq!(leaves(&parse("e", "f(\nx)\n").out), r#"NAME "f" "(" NAME "x" ")""#);
    for (rule, input) in [("e", "f\nx"), ("e", "f x"), ("e", "f("), ("alone", "f")] {
        assert_eq!(parse(rule, input).status, 1, "{rule}: {input:?}");
    }
    assert_eq!(scratch.lalr(&["generate", "g.rs", "--rule", "e"]).err, "");
}

#[test]
fn parse_takes_bytes_that_are_not_utf8() {
    let scratch = Scratch::with("g.rs", BYTES);
    scratch.write("right", b"\xFF\xFEab");
    scratch.write("wrong", b"\xFFab\x80");
    assert_eq!(
        leaves(&scratch.lalr(&["parse", "g.rs", "right"]).out),
        r#"HIGH "\xff\xfe" WORD "ab""#
    );
    assert!(scratch.lalr(&["parse", "g.rs", "wrong"]).err.contains("wrong:1:4\n"));

    scratch.write("text", b"a = '\x80'");
    let complaint = scratch.lalr(&["parse", &example("toml/grammar.rs"), "text"]).err;
    assert!(complaint.contains("warning: the input is not UTF-8"), "{complaint}");
}

#[test]
fn generated_text_parses() {
    let scratch = Scratch::with("g.rs", BLOCKS);
    for (grammar, sign) in grammars().iter().zip([":\n    ", "\n[", "{% end"]) {
        for (flags, end) in [(&[][..], '\n'), (&["--null"], '\0')] {
            let outcome = scratch.lalr(&[&["generate", grammar, "-n", "40"], flags].concat());
            assert!(!outcome.err.contains("names of tokens"), "{grammar}");
            let texts: Vec<_> = outcome.out.split_terminator(end).collect();
            assert_eq!(texts.len(), 40);
            assert!(texts.iter().filter(|text| text.is_empty()).count() < 10, "{texts:?}");
            assert!(end == '\n' || outcome.out.contains(sign), "{texts:?}");
            for text in &texts[..3] {
                scratch.write("input", text);
                assert_eq!(scratch.lalr(&["parse", grammar, "input"]).status, 0, "{text}");
            }
        }
    }
}

#[test]
fn a_language_without_one_liners_needs_null() {
    let grammar = r#"lalr::grammar! { impl P; layout NL IN OUT; pub rule all { "a" NL IN "b" NL OUT "c" NL } }"#;
    let scratch = Scratch::with("g.rs", grammar);
    let outcome = scratch.lalr(&["generate", "g.rs", "-n", "1"]);
    assert_eq!(outcome.out, "a NL IN b NL OUT c NL\n");
    assert!(outcome.err.contains("`--null`"), "{}", outcome.err);
    assert_eq!(
        scratch.lalr(&["generate", "g.rs", "-n", "2", "-0"]).out,
        "a\n    b\nc\n\0".repeat(2)
    );
}
