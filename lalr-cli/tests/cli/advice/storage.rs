//! Offsets of edits count the bytes of the file as it is stored.

use super::edited;
use crate::Scratch;

const BEFORE: &str =
    "// é𝄞\nlalr::grammar! {\n    impl P;\n    pub rule e { \"é\", e \"+\" e }\n}\n";
const AFTER: &str = "// é𝄞\nlalr::grammar! {\n    impl P;\n    left \"+\";\n    pub rule e { \"é\", e \"+\" e }\n}\n";

#[test]
fn edits_suit_the_encoding_and_the_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
                let stored =
                    |text: &str| encode(&format!("{mark}{}", text.replace('\n', line_end)));
                let report = Scratch::with("g.rs", stored(BEFORE)).json(&["g.rs"]);
                let fix = &report["diagnostics"][0]["fixes"][0];
                assert_eq!(
                    edited(&stored(BEFORE), fix, encode),
                    stored(AFTER),
                    "{mark:?} {line_end:?}"
                );
            }
        }
    }
}

#[test]
fn bytes_that_are_not_utf8_count_as_they_are() {
    let stored = |text: &str| [b"// \xE9\xF0\x9F\n", text.as_bytes()].concat();
    let report = Scratch::with("g.rs", stored(BEFORE)).json(&["g.rs"]);
    let fix = &report["diagnostics"][0]["fixes"][0];
    assert_eq!(edited(&stored(BEFORE), fix, |text| text.into()), stored(AFTER));
}
