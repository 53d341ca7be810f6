use crate::grammar::parse;
use crate::json::Json;
use crate::tree::{TableId, Value};
use lalr::ErrorKind;
use std::borrow::Cow;

/// The JSON of a document, less its quotes and the words `type` and `value`.
fn shape(text: &str) -> String {
    let json = Json(&parse(text).unwrap()).to_string();
    json.replace(r#""type":"#, "").replace(r#","value":"#, " ").replace('"', "")
}

/// The message, and the text that it points at.
fn complaint(text: &str) -> (String, &str) {
    let error = parse(text).unwrap_err();
    (error.to_string(), &text[error.span()])
}

#[test]
fn the_same_text_is_a_key_or_a_value() {
    assert_eq!(shape("1.5 = 1.5"), "{1:{5:{float 1.5}}}");
    assert_eq!(shape("true = true"), "{true:{bool true}}");
    assert_eq!(shape("2024-02-29 = 2024-02-29 # leap"), "{2024-02-29:{date-local 2024-02-29}}");
    assert_eq!(shape("[[a]]\nb = [[]]\n[[a]]"), "{a:[{b:[[]]},{}]}");
}

#[test]
fn scalars_are_decoded() {
    for (text, value) in [
        ("-9_223_372_036_854_775_808", "integer -9223372036854775808"),
        ("0xdead_BEEF", "integer 3735928559"),
        ("-1_0e-1", "float -1.0"),
        ("+nan", "float nan"),
        ("1979-05-27 07:32:00.5-00:30", "datetime 1979-05-27T07:32:00.5-00:30"),
        ("23:59:60.1234567899", "time-local 23:59:60.123456789"),
        ("\"\"\"\r\n\\u00e9\\ \n\n  x\"\"\"", "string éx"),
        ("'''''a'''''", "string ''a''"),
    ] {
        assert_eq!(shape(&format!("a = {text}")), format!("{{a:{{{value}}}}}"));
    }
}

#[test]
fn text_without_escapes_is_borrowed() {
    let document = parse(r#""a" = "b""#).unwrap();
    let entries = document[TableId::ROOT].entries();
    assert!(matches!(entries, [(Cow::Borrowed("a"), Value::String(Cow::Borrowed("b")))]));
}

#[test]
fn a_line_end_is_white_space_only_in_an_array() {
    assert_eq!(shape("a = [ # c\n {b = [\n]}\n,\n]"), "{a:[{b:[]}]}");
    assert_eq!(complaint("a = [{\n}]").1, "\n");
    assert_eq!(complaint("a = 1 b = 2").1, "b");
}

#[test]
fn errors_of_meaning_have_a_place() {
    for (text, message, place) in [
        ("a.b = 1\na.'b' = 2", r#"the key "b" is defined twice"#, "a.'b'"),
        ("[a.b]\n[a]\n[ a ]", r#"the key "a" is defined twice"#, "[ a ]"),
        ("a = 1\na.b = 2", r#""a" is not a table"#, "a.b"),
        ("a = {}\n[a.b]", r#"the table "a" cannot be extended from here"#, "a.b"),
        ("[a.b]\n[a]\nb.c = 1", r#"the table "b" cannot be extended from here"#, "b.c"),
        ("a = [{}]\n[[a]]", r#""a" was not begun by `[[…]]`"#, "[[a]]"),
        ("a = [1900-02-29]", "there is no such date", "1900-02-29"),
        ("a = 24:00:00", "there is no such time of day", "24:00:00"),
        ("a = 1e999", "this number does not fit in 64 bits", "1e999"),
        (r#"a = "\uD800""#, "U+D800 is not a character", r#""\uD800""#),
    ] {
        assert_eq!(complaint(text), (message.into(), place));
    }
}

#[test]
fn each_duplicate_is_found_in_a_large_table() {
    let pairs: String = (0..40).map(|key| format!("{key} = 0\n")).collect();
    for key in 0..40 {
        assert_eq!(parse(&format!("{pairs}{key} = 1")).unwrap_err().span().start, pairs.len());
    }
}

#[test]
fn no_nesting_overflows_the_stack() {
    let key = "a.".repeat(100_000);
    for text in [format!("{key}a = []"), format!("[[{key}a]]")] {
        assert_eq!(shape(&text).matches("{a:").count(), 100_001);
    }
    assert!(parse(&format!("a = {}{}", "[".repeat(900), "]".repeat(900))).is_ok());
    for opening in ["[", "{a="] {
        let error = parse(&format!("a = {}", opening.repeat(100_000))).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooDeep));
    }
}

#[test]
fn bytes_that_are_not_utf8_have_a_place() {
    assert_eq!(crate::end_of_utf8(b"a = 1\n# \xC3\xA9\xFF"), (2, 4));
}
