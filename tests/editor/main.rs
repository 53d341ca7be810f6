//! A real rust-analyzer on `grammars.rs`. The test is ignored by default, `.ci/run` provides the
//! server, and it fails if that is missing. It is one test because the server is slow to start.

mod client;

use client::Editor;
use std::ops::Range;

const FILE: &str = include_str!("grammars.rs");

/// Each name, the text that its declaration begins, and what its hover must show. No name is a word
/// of the file in any other sense, so a search for the word gives its references.
const NAMES: [(&str, &str, &[&str]); 14] = [
    ("program", "program ->", &["Result<T,", "The whole input."]),
    ("term", "term ->", &["term: T", "One operand."]),
    ("bracketed", "bracketed<Inner>", &["bracketed<Inner>() -> Inner", "Anything in brackets."]),
    ("Inner", "Inner> ->", &["Inner: Parameter"]),
    ("NUMBER", "NUMBER =", &["NUMBER: &'src str", "A whole number."]),
    ("DIGIT", "DIGIT =", &["[0-9]", "One decimal place."]),
    ("WORD", "WORD =", &["WORD: &'src str"]),
    ("TILDE", "TILDE:", &["TILDE: ()"]),
    ("OPEN", "OPEN:", &["OPEN: ()"]),
    ("EOL", "EOL except", &["EOL: ()", "Ends a line."]),
    ("BANG", "BANG:", &["BANG: ()"]),
    ("NEGATION", "NEGATION;", &["NEGATION: Precedence"]),
    ("INTEGER", "INTEGER:", &["INTEGER: i64", "An integer."]),
    ("owner", "owner -> Option<Self> { =>", &["owner: Option<Own>"]),
];

/// Edits that break the grammar, and a part of the error.
const FAULTS: [(&str, &str, &str); 3] = [
    ("term BANG,", "term BANG, term \"*\" term,", "conflict"),
    ("term BANG,", "term BANG missing,", "`missing`"),
    ("value:term =>", "value:term (BANG ; NUMBER) =>", "expected a symbol"),
];

#[test]
#[ignore = "needs Debian's rust-web-analyzer and rust-web-src"]
fn rust_analyzer_understands_a_grammar() {
    let editor = &mut Editor::start(FILE);
    assert_eq!(editor.diagnostics(), []);
    names_lead_to_each_other(editor);
    rust_code_is_understood(editor);
    names_are_completed(editor, FILE);
    no_helper_is_completed(editor);
    for (right, wrong, complaint) in FAULTS {
        let broken = FILE.replace(right, wrong);
        editor.show(&broken);
        let errors = editor.diagnostics();
        assert!(matches!(&errors[..], [(_, only)] if only.contains(complaint)), "{errors:?}");
        names_lead_to_each_other(editor);
        names_are_completed(editor, &broken);
    }
    renamed_files_compile(editor);
    no_helper_is_documented(editor);
}

/// Where the text has this word.
fn occurrences(text: &str, word: &str) -> Vec<Range<usize>> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let ranges = text.match_indices(word).map(|(start, _)| start..start + word.len());
    let is_whole = |range: &Range<usize>| {
        !text[..range.start].ends_with(is_letter) && !text[range.end..].starts_with(is_letter)
    };
    ranges.filter(is_whole).collect()
}

fn with_word_replaced(text: &str, word: &str, new: &str) -> String {
    let mut replaced = text.to_owned();
    occurrences(text, word).into_iter().rev().for_each(|range| replaced.replace_range(range, new));
    replaced
}

/// Definition, hover, references and rename, from every place where each name stands.
fn names_lead_to_each_other(editor: &mut Editor) {
    let text = editor.text.clone();
    for (name, declaration, hovers) in NAMES {
        let declared = text.find(declaration).unwrap();
        let declared = declared..declared + name.len();
        let all = occurrences(&text, name);
        assert!(all.len() > 1, "{name}");
        for place in &all {
            let offset = place.start + 1;
            let shown = format!("{name} on line {}", text[..offset].lines().count());
            assert_eq!(editor.definitions(offset), std::slice::from_ref(&declared), "{shown}");
            let hover = editor.hover(offset);
            assert!(hovers.iter().all(|part| hover.contains(part)), "{shown}: {hover}");
            assert_eq!(editor.references(offset), all, "{shown}");
            assert_eq!(
                editor.renamed(offset, "new"),
                with_word_replaced(&text, name, "new"),
                "{shown}"
            );
        }
    }
}

fn rust_code_is_understood(editor: &mut Editor) {
    let at = |text: &str| FILE.find(text).unwrap();
    assert!(editor.hover(at("digits.parse")).contains("digits: &'src str"));
    assert_eq!(editor.references(at("value:term")).len(), 2);
    assert!(editor.hover(at("clear()")).contains("Clears the vector"));
    assert_eq!(editor.references(at("Plus,")), occurrences(FILE, "Plus"));
}

/// The completions at the `$` of `typed`, which takes the place of `original`.
fn completions(editor: &mut Editor, text: &str, original: &str, typed: &str) -> Vec<String> {
    assert!(text.contains(original), "{original}");
    let edited = text.replacen(original, typed, 1);
    editor.show(&edited.replace('$', ""));
    editor.completions(edited.find('$').unwrap())
}

fn names_are_completed(editor: &mut Editor, text: &str) {
    let tokens = "BANG CODE EOL NUMBER OPEN TILDE WORD";
    let rules = "bracketed error program punctuated punctuated1 separated separated1 spanned term";
    let symbols = format!("{tokens} {rules}");
    let cases = [
        ("bracketed<term>", "bracketed<te$>", &*symbols),
        ("digits:NUMBER", "digits:NU$", &symbols),
        ("digits:NUMBER", "digits: $", &symbols),
        (
            "b:INTEGER",
            "b:I$",
            "INTEGER error owner punctuated punctuated1 separated separated1 spanned total",
        ),
        ("t:program", "t:program$", &symbols),
        ("term EOL,", "term EOL $,", &symbols),
        ("OPEN Inner", "OPEN In$", &symbols.replace("EOL", "EOL Inner")),
        ("prec(NEGATION)", "prec(NE$)", "BANG NEGATION"),
        (".., TILDE", ".., TI$", tokens),
        ("= WORD;", "= WO$;", tokens),
        ("except OPEN", "except OP$", tokens),
        ("left BANG", "left BA$", tokens),
        ("{DIGIT}{1,3}", "{DI$}{1,3}", "DIGIT"),
    ];
    for (original, typed, expected) in cases {
        assert_eq!(completions(editor, text, original, typed).join(" "), expected, "{typed}");
    }
}

fn no_helper_is_completed(editor: &mut Editor) {
    let cases = [
        ("calc.program(\"1\")", "calc.$", "program_recover"),
        ("calc.program(\"1\")", "calc.__$", "program"),
        ("Own.total_push()", "Own::$", "total_push"),
        ("self.0.clear()", "self.$", "program"),
        ("digits.parse()", "digits.$", "parse"),
        ("digits.parse()", "d$", "digits"),
        ("a + b", "a + $", "b"),
        ("term -> T", "term -> O$", "Own"),
        ("-> Inner", "-> In$", "Inner"),
        ("INTEGER: i64", "INTEGER: i$", "i64"),
        ("Tok::Plus", "Tok::P$", "Plus"),
        ("T: From", "T: Fr$", "From"),
    ];
    for (original, typed, expected) in cases {
        let names = completions(editor, FILE, original, typed);
        assert!(names.iter().any(|name| name == expected), "{typed}: {names:?}");
        let is_helper = |name: &&String| name.starts_with("__") || *name == "total_recover";
        assert_eq!(names.iter().find(is_helper), None, "{typed}");
    }
}

fn renamed_files_compile(editor: &mut Editor) {
    editor.show(FILE);
    // Each rename starts at the name's last place, which for `program` is its call.
    for (name, ..) in NAMES {
        let last = occurrences(&editor.text, name).pop().unwrap();
        let renamed = editor.renamed(last.start + 1, &format!("{name}2"));
        editor.show(&renamed);
    }
    let renamed = editor.renamed(editor.text.find("total ->").unwrap(), "sum");
    assert!(renamed.contains("calc.program2(") && renamed.contains("Own.sum_push()"), "{renamed}");
    editor.cargo(&["check"], &renamed);
    editor.cargo(&["check", "--features", "extra"], &renamed);
}

fn no_helper_is_documented(editor: &mut Editor) {
    editor.cargo(&["doc", "--no-deps"], FILE);
    let read = |page: &str| std::fs::read_to_string(editor.target().join("doc/edited").join(page));
    let page = read("struct.Calc.html").unwrap();
    assert!(page.contains("method.program_recover"));
    for page in [page, read("all.html").unwrap()] {
        assert!(!page.contains(">__") && !page.contains("method.__"), "{page}");
    }
}
