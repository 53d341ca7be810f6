//! The lexer's features and marks in a crate that cannot name `std`, with and without splitting.
#![no_std]

extern crate alloc;

macro_rules! tests {
    ($module:ident $(#![$option:meta])*) => {
        mod $module {
            use alloc::string::ToString;
            use alloc::vec::Vec;
            use lalr::ErrorKind;

            #[derive(Default)]
            struct Script<'src> {
                comments: Vec<&'src str>,
            }

            lalr::grammar! {
                #![contextual]
                #![repair]
                #![max_height(20)]
                $(#![$option])*
                impl<'src> Script<'src>;

                skip " +";
                skip text:r"#[^\r\n]*" => self.comments.push(text);
                layout NEWLINE INDENT DEDENT except "(" ")";
                pattern DIGIT = "[0-9]";
                #[word] token NAME = "[a-z]+";
                token INT = "{DIGIT}+";
                token FLOAT = r"{DIGIT}+\.(?!\.)";
                token TEXT = r#"[^"{\r\n]+"#;
                soft "with" = NAME;

                pub rule block -> Vec<&'src str> { all:statement+ => all.concat() }
                rule statement -> Vec<&'src str> {
                    #[try] "with" e ":" NEWLINE INDENT inner:block DEDENT => inner,
                    value:e NEWLINE => Vec::from([value]),
                }
                rule e -> &'src str {
                    NAME,
                    FLOAT,
                    INT ".." last:INT => last,
                    "(" e ")",
                    callee:NAME "(" e ")" => callee,
                    string,
                }
                #[skip()]
                rule string -> &'src str { "\"" text:TEXT hole? "\"" => text }
                rule hole { "{" e "}" }
            }

            #[test]
            fn text() {
                let mut script = Script::default();
                let text = "with (a): # one\n  with (\n1.)\n  1..2\n\" # b { c }\"";
                assert_eq!(script.block(text).unwrap(), ["with", "2", " # b "]);
                assert_eq!(script.comments, ["# one"]);

                let recovered = script.block_recover("with a\n  b\nc");
                assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (["b", "c"].into(), 1));

                let deep = ["(".repeat(30), ")".repeat(30)].join("1.");
                let error = Script::default().block(&deep).unwrap_err();
                assert!(matches!(error.kind(), ErrorKind::TooDeep));
            }

            #[test]
            fn bytes() {
                struct P;
                lalr::grammar! {
                    #![bytes]
                    $(#![$option])*
                    impl P;
                    token HIGH = r"(?-u)[\x80-\xFF]+";
                    token WORD: () = r"[a-z]+(?-u:\b)";
                    pub rule high -> &[u8] { WORD HIGH }
                }
                assert_eq!(P.high(b"a\xFF").unwrap(), b"\xFF");
                let report = P.high(b"\xFF").unwrap_err().report_bytes("in", b"\xFF").to_string();
                assert!(report.contains("expected WORD, found HIGH"));
            }
        }
    };
}

tests!(merged);
tests!(split #![split]);

/// Without splitting, the state after the first token would have a conflict, and would look for
/// both `DIGITS` and `REST`.
#[test]
fn a_split_state_has_its_own_candidates() {
    struct P;
    lalr::grammar! {
        #![contextual]
        #![split]
        impl P;
        token DIGITS = "[0-9]+";
        token REST = ".+";
        pub rule all -> u8 {
            "(" a DIGITS => 1, "(" b ";" => 2,
            "[" b DIGITS => 3, "[" a ";" => 4,
            "{" a REST => 5,
        }
        rule a { "x" }
        rule b { "x" }
    }
    assert_eq!(
        ["(x1", "(x;", "[x1", "[x;", "{x1"].map(|text| P.all(text).unwrap()),
        [1, 2, 3, 4, 5]
    );
}
