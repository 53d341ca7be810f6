//! Debian's Python 3.11: its files, those files with one token changed, and its opinion of them.

use crate::files_under;
use fastrand::Rng;
use regex_automata::meta::Regex;
use std::io::{BufRead, BufReader, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// The UTF-8 files of the standard library and of its tests.
pub fn files() -> Vec<File> {
    let files: Vec<_> = files_under(Path::new("/usr/lib/python3.11"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|end| end == "py"))
        .filter_map(|path| {
            let text = String::from_utf8(std::fs::read(&path).unwrap()).ok()?;
            Some(File { path, text })
        })
        .collect();
    assert!(files.len() >= 1_500, "only {} Python files", files.len());
    files
}

/// A running CPython. Its methods are the functions of python_judge.py.
pub struct CPython {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl CPython {
    pub fn start() -> Self {
        let mut child = Command::new("/usr/bin/python3")
            .args(["-I", "-c", include_str!("python_judge.py")])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Self { child, answers }
    }

    pub fn verdict(&mut self, text: &str) -> Result<(), String> {
        let complaint = self.ask("verdict", text);
        if complaint.is_empty() { Ok(()) } else { Err(complaint) }
    }

    pub fn nodes(&mut self, text: &str) -> Vec<String> {
        self.ask("nodes", text).split_terminator(',').map(String::from).collect()
    }

    pub fn layout(&mut self, text: &str) -> Vec<String> {
        self.ask("layout", text).split_terminator(',').map(String::from).collect()
    }

    fn ask(&mut self, question: &str, text: &str) -> String {
        let request = format!("{question} {}\n{text}", text.len());
        self.child.stdin.as_mut().unwrap().write_all(request.as_bytes()).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        assert_eq!(answer.pop(), Some('\n'), "Python stopped");
        answer
    }
}

impl Drop for CPython {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.child.wait();
    }
}

/// A file with one token deleted, inserted or replaced.
pub struct Mutant<'a> {
    pub original: &'a File,
    pub text: String,
    /// Where the new token is in `text`. It is empty after a deletion.
    pub change: Range<usize>,
}

impl Mutant<'_> {
    /// The file's name and the changed line, for the message of a test that fails.
    pub fn describe(&self) -> String {
        let start = self.text[..self.change.start].rfind('\n').map_or(0, |end| end + 1);
        let rest = self.text[self.change.end..].lines().next().unwrap_or("");
        let line = &self.text[start..self.change.end + rest.len()];
        format!("{} at byte {}: {line:?}", self.original.path.display(), self.change.start)
    }
}

const NEW_TOKENS: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield match case _ + - * ** / // % @ << >> & | ^ ~ := < > <= >= == != \
    ( ) [ ] { } , : . ; = -> += **= ... name 1 2.5 3j 'text' b'bytes' f'{x}' \n";

/// An endless supply. Each file that has a token is equally likely, and so is each of its tokens.
pub fn mutants(files: &[File], seed: u64) -> impl Iterator<Item = Mutant<'_>> {
    let mut rng = Rng::with_seed(seed);
    let new_tokens: Vec<_> = NEW_TOKENS.split(' ').collect();
    let mut known_tokens = vec![None; files.len()];
    let attempt = move || {
        let index = rng.usize(..files.len());
        let original = &files[index];
        let old =
            rng.choice(&*known_tokens[index].get_or_insert_with(|| tokens(&original.text)))?;
        let other = *rng.choice(&new_tokens)?;
        let (new, resume) = rng.choice([("", old.end), (other, old.start), (other, old.end)])?;
        let (before, after) = (&original.text[..old.start], &original.text[resume..]);

        // Spaces keep tokens apart, but must not change the line's indentation.
        let starts_line = before.trim_end_matches([' ', '\t']).ends_with('\n') || before.is_empty();
        let (gap, after) =
            if starts_line { ("", after.trim_start_matches(' ')) } else { (" ", after) };
        let gap_after = if new.is_empty() { "" } else { " " };
        let start = before.len() + gap.len();
        let text = [before, gap, new, gap_after, after].concat();
        Some(Mutant { original, text, change: start..start + new.len() })
    };
    std::iter::repeat_with(attempt).flatten()
}

/// The tokens as a rough lexer of our own finds them.
pub fn tokens(text: &str) -> Vec<Range<usize>> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r#"(?sx) \#[^\n]*
            | [a-zA-Z]{0,2} ( """(\\.|[^\\])*?""" | '''(\\.|[^\\])*?'''
                            | "(\\.|[^"\\])*" | '(\\.|[^'\\])*' )
            | [0-9][0-9a-zA-Z_.]* | [0-9a-zA-Z_[^\x00-\x7f]]+
            | \.\.\. | -> | (\*\* | // | << | >> | [-+*/%@&|^<>=!:]) =? | [!-~]"#;
        Regex::new(pattern).unwrap()
    });
    let spans = TOKEN.find_iter(text).map(|found| found.range());
    spans.filter(|span| !text[span.clone()].starts_with('#')).collect()
}
