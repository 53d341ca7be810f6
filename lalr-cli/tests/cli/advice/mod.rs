//! Advice is judged as a user would meet it: the edits of `check --json` are applied to the file, and
//! the parser that results is run.

mod conflicts;
mod examples;
mod random;
mod slips;
mod storage;
mod warnings;

use crate::Scratch;
use lalr_cli::file::File;
use lalr_cli::interpret::{Interpreter, Step};
use lalr_cli::load::{self, Checked, Request};
use lalr_core::Effort;
use lalr_core::reference::Method;
use lalr_tables::pack::{DENSE_CELLS, Packed};
use serde_json::Value;

/// A grammar file that advice is applied to.
struct Draft {
    name: &'static str,
    text: String,
}

impl Draft {
    /// Of what stands between the braces of `grammar!`.
    fn of(grammar: &str) -> Self {
        Self { name: "g.rs", text: format!("lalr::grammar! {{\n{grammar}\n}}\n") }
    }

    fn yacc(text: &str) -> Self {
        Self { name: "g.y", text: text.into() }
    }

    fn diagnostics(&self) -> Vec<Value> {
        let mut report = Scratch::with(self.name, &self.text).json(&[self.name]);
        std::mem::take(report["diagnostics"].as_array_mut().unwrap())
    }

    fn apply(&mut self, fix: &Value) {
        let bytes = edited(self.text.as_bytes(), fix, |text| text.into());
        self.text = String::from_utf8(bytes).unwrap();
    }

    /// Follows the first fix of the only diagnostic, after which there must be none. Returns that
    /// diagnostic, with its message on one line.
    #[track_caller]
    fn mend(&mut self) -> Value {
        let mut found = self.diagnostics();
        assert_eq!(found.len(), 1, "{}\n{found:#?}", self.text);
        let mut diagnostic = found.remove(0);
        assert!(diagnostic["fixes"][0].is_object(), "{}\n{diagnostic:#}", self.text);
        self.apply(&diagnostic["fixes"][0]);
        assert_eq!(self.diagnostics(), [] as [Value; 0], "{}", self.text);
        diagnostic["message"] = message(&diagnostic).into();
        diagnostic
    }

    /// Follows first fixes for as long as there is an error. Returns them, unless an error has none.
    fn follow(&mut self) -> Option<Vec<Value>> {
        const MOST_FIXES: usize = 30;
        let mut followed = Vec::new();
        while let Some(error) =
            self.diagnostics().into_iter().find(|found| found["level"] == "error")
        {
            let fix = error["fixes"].get(0)?;
            self.apply(fix);
            followed.push(fix.clone());
            assert!(followed.len() < MOST_FIXES, "advice goes round in a circle:\n{}", self.text);
        }
        Some(followed)
    }

    fn parser(&self) -> Parser {
        let (mut definitions, _) = load::read(&File::new(self.name, &self.text), &[]).unwrap();
        let effort = Effort::NO_EXAMPLES;
        let request = Request {
            lookahead: None,
            split: false,
            method: Method::DoneSet,
            effort,
            lenient: false,
        };
        let checked = definitions.remove(0).check(request).unwrap();
        assert!(!checked.has_errors(), "{}", self.text);
        let Checked { definition, analysis, lexer, .. } = &checked;
        let analysis = analysis.as_ref().unwrap();
        let packed =
            Packed::new(definition.grammar(), analysis, lexer.as_ref(), DENSE_CELLS, |_| None);
        Parser { interpreter: Interpreter::new(definition, packed, lexer.as_ref()), checked }
    }
}

struct Parser {
    interpreter: Interpreter,
    checked: Checked,
}

impl Parser {
    fn accepts(&self, text: &str) -> bool {
        self.interpreter.parse_text(text.as_bytes()).unwrap().1.is_none()
    }

    /// The text with brackets around each node that has several tokens.
    #[track_caller]
    fn grouping(&self, text: &str) -> String {
        let grammar = self.checked.definition.grammar();
        let (steps, error) = self.interpreter.parse_text(text.as_bytes()).unwrap();
        assert!(error.is_none(), "{text}: {error:?}");
        let mut stack: Vec<String> = Vec::new();
        for step in steps {
            match step {
                Step::Shift(token, _) if grammar.is_mark(token) => stack.push(String::new()),
                Step::Shift(_, span) => stack.push(text[span].into()),
                Step::Reduce(production) => {
                    let mut parts =
                        stack.split_off(stack.len() - grammar.productions[production].rhs.len());
                    parts.retain(|part| !part.is_empty());
                    let joined = parts.join(" ");
                    stack.push(if parts.len() > 1 { format!("[{joined}]") } else { joined });
                }
                Step::LookAhead(_) => {}
            }
        }
        stack.concat()
    }
}

/// The bytes with a fix's edits made. `encode` gives the bytes of a text.
fn edited(bytes: &[u8], fix: &Value, encode: impl Fn(&str) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|field| edit[field].as_u64().unwrap() as usize);
        bytes.splice(start..end, encode(edit["text"].as_str().unwrap()));
    }
    bytes
}

/// On one line.
fn message(diagnostic: &Value) -> String {
    diagnostic["message"].as_str().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_says(diagnostic: &Value, words: &str) {
    assert!(message(diagnostic).contains(words), "{words:?} is not in: {}", message(diagnostic));
}

const NAMES: &str = r#"impl P; skip " +"; token ID = "[a-z]";"#;
