//! Files as people save them.

use crate::{Scratch, example};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let yacc =
        "/* café */\n%token s c e\n%%\nS: s { \"é\" } | c S C; // é\nC: e S | ;\n".to_owned();
    for (name, text) in [
        ("g.y", yacc),
        ("g.rs", format!("// café\n{}", std::fs::read_to_string(example("calc.rs")).unwrap())),
    ] {
        // Edits count the stored bytes, so they alone differ.
        let check = |bytes: &[u8]| {
            let mut report = Scratch::with(name, bytes).json(&[name]);
            for diagnostic in report["diagnostics"].as_array_mut().unwrap() {
                let fixes = diagnostic["fixes"].as_array_mut().unwrap();
                fixes.iter_mut().for_each(|fix| drop(fix["edits"].take()));
            }
            report
        };
        let clean = check(text.as_bytes());
        let marked = format!("\u{feff}{text}");
        let variants = [
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.chars().map(|c| c as u8).collect(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
        ];
        for (number, bytes) in variants.iter().enumerate() {
            assert_eq!(check(bytes), clean, "variant {number} of {name}");
        }
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let too_large = vec![b' '; lalr_cli::file::MAX_SIZE as usize + 1];
    let cases: [(&[u8], _, _); 6] = [
        (b"%%\ns: '\xe9';", 1, "not in UTF-8"),
        (b"\xff\xfe\0\0%\0\0\0", 2, "UTF-32"),
        (b"\xff\xfe%\0%", 2, "half a character"),
        (b"\x7fELF\0\0\0", 2, "not a text file"),
        (b"", 1, "no rules"),
        (&too_large, 2, "16 MiB"),
    ];
    for (bytes, status, cause) in cases {
        let outcome = Scratch::with("g.y", bytes).lalr(&["check", "g.y"]);
        assert!(
            outcome.status == status && outcome.err.contains(cause),
            "{cause}: {}",
            outcome.err
        );
    }
}
