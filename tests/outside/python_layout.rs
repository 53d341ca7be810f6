//! `layout` against CPython's `tokenize`, on the standard library.

use crate::python_corpus::{CPython, files};

/// Writes down each token of `layout`, with the line on which the last other token ended.
struct Recorder<'src> {
    text: &'src str,
    end_of_token: usize,
    /// `line` is that of this offset.
    counted: usize,
    line: usize,
    found: Vec<String>,
}

impl Recorder<'_> {
    fn record(&mut self, token: &str) {
        self.line += self.text[self.counted..self.end_of_token].matches('\n').count();
        self.counted = self.end_of_token;
        self.found.push(format!("{token} {}", self.line));
    }
}

lalr::grammar! {
    impl<'src> Recorder<'src>;

    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\\r?\n";
    layout NEWLINE INDENT DEDENT except "(" ")", "[" "]", "{" "}";

    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    token SHORT = r#"'([^'\\\r\n]|{ESCAPE})*'|"([^"\\\r\n]|{ESCAPE})*""#;
    token LONG = r#"'''([^\\]|{ESCAPE})*?'''|"""([^\\]|{ESCAPE})*?""""#;
    token OTHER = r##"[^ \t\f\r\n\\#'"()\[\]{}]+"##;

    pub(self) rule file { any* }

    rule any {
        NEWLINE => self.record("NEWLINE"),
        INDENT => self.record("INDENT"),
        DEDENT => self.record("DEDENT"),
        at @ visible => self.end_of_token = at.end,
    }

    rule visible { SHORT, LONG, OTHER, "(", ")", "[", "]", "{", "}" }
}

/// Compares the two on each file, once `rewrite` has changed it.
fn compare(rewrite: impl Fn(&str) -> String) {
    let mut cpython = CPython::start();
    let mut library = files();
    library.retain(|file| !file.path.iter().any(|part| part == "test" || part == "tests"));
    let mut count = 0;
    for file in &library {
        let (text, path) = (rewrite(&file.text), file.path.display());
        let mut ours =
            Recorder { text: &text, end_of_token: 0, counted: 0, line: 1, found: Vec::new() };
        ours.file(&text).unwrap_or_else(|error| panic!("{}", error.report(&path, &text)));
        let theirs = cpython.layout(&text);
        let difference = ours.found.iter().zip(&theirs).find(|(our, their)| our != their);
        assert_eq!((difference, ours.found.len()), (None, theirs.len()), "{path}");
        count += theirs.len();
    }
    println!("{count} tokens in {} files", library.len());
    assert!(count > 200_000);
}

#[test]
#[ignore = "needs Python"]
fn files_as_they_are() {
    compare(str::to_owned);
}

#[test]
#[ignore = "needs Python"]
fn files_with_crlf() {
    compare(|text| text.lines().flat_map(|line| [line, "\r\n"]).collect());
}

#[test]
#[ignore = "needs Python"]
fn files_with_tabs() {
    let with_tabs = |line: &str| {
        let rest = line.trim_start_matches(' ');
        let spaces = line.len() - rest.len();
        "\t".repeat(spaces.div_ceil(2)) + rest
    };
    compare(|text| text.split_inclusive('\n').map(with_tabs).collect());
}

#[test]
#[ignore = "needs Python"]
fn files_without_a_final_line_end() {
    compare(|text| text.trim_end().to_owned());
}
