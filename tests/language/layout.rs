//! `layout`: lines and indentation.

use lalr::ErrorKind;
use std::ops::Range;

macro_rules! blocks {
    ($name:ident $(#![$option:meta])*) => {
        struct $name;
        lalr::grammar! {
            #![repair]
            $(#![$option])*
            impl $name;
            skip r"[ \t]+";
            skip r"#[^\r\n]*";
            skip r"\\\r?\n";
            layout NEWLINE INDENT DEDENT except "(" ")";
            #[word] token NAME = "[a-z]+";
            pub rule file -> String { s:statement* => s.join(";") }
            pub rule span -> Range<usize> { at @ statement => at }
            rule statement -> String {
                "if" c:e ":" NEWLINE INDENT body:statement+ DEDENT => format!("{c}{{{}}}", body.join(";")),
                e NEWLINE,
            }
            rule e -> String { n:NAME => n.into(), "(" items:e* ")" => items.join(",") }
        }
    };
}

blocks!(Plain);
blocks!(Contextual #![contextual]);

fn both(text: &str) -> Result<String, lalr::Error> {
    let (plain, contextual) = (Plain.file(text), Contextual.file(text));
    assert_eq!(format!("{plain:?}"), format!("{contextual:?}"), "{text:?}");
    plain
}

#[test]
fn blocks_follow_indentation() {
    let text = "if a:\n  b # c\n\n    # d\n  if e:\n  \t(f\ng)\nh \\\n\n";
    for line_end in ["\n", "\r\n"] {
        assert_eq!(both(&text.replace('\n', line_end)).unwrap(), "a{b;e{f,g}};h");
    }
    assert_eq!(both("if a:\r if b:\r  c").unwrap(), "a{b{c}}");
    assert_eq!(both("\u{feff}\n  \n").unwrap(), "");
}

#[test]
fn an_indentation_must_be_that_of_an_open_block() {
    for text in ["if a:\n    b\n  c\n", "if a:\n  b\n\tc\n"] {
        let error = both(text).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::InvalidText));
        assert_eq!(error.to_string(), "the indentation matches that of no enclosing block");
    }
    assert!(both(" a").unwrap_err().to_string().ends_with("found an indented block"));
    assert_eq!(both("a b").unwrap_err().to_string(), "expected the end of the line, found NAME");
}

#[test]
fn input_that_stops_early_is_incomplete() {
    for text in ["if a:", "if a:\n", "if a:\n  if b:\n", "if a", "(a\n"] {
        assert!(both(text).unwrap_err().is_incomplete(), "{text:?}");
    }
    for text in ["if a\n", "if a:\nb\n"] {
        assert!(!both(text).unwrap_err().is_incomplete(), "{text:?}");
    }
}

#[test]
fn its_tokens_stretch_no_span() {
    assert_eq!(Plain.span("\nif a:\n  b  \n\n").unwrap(), 1..10);
}

#[test]
fn repair_keeps_track_of_pairs_and_blocks() {
    for (text, value) in [("if (a:\n  b\nc\n", "a{b};c"), ("a\n  b\n  c\nd\n", "a;b;c;d")] {
        for recovered in [Plain.file_recover(text), Contextual.file_recover(text)] {
            assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some(value), 1));
        }
    }
}

#[test]
fn the_last_line_needs_no_line_end() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        layout NL;
        token ID = "[a-z]+";
        pub rule file -> Vec<(&str, &str)> { (ID "=" ID NL)* }
    }
    assert_eq!(P.file("a = b\n\n  c = d").unwrap(), [("a", "b"), ("c", "d")]);
}
