//! What the Python example says about files with one mistake.

use crate::python::grammar::Python;
use crate::python_corpus::{File, files, mutants, tokens};
use fastrand::Rng;
use lalr::ErrorKind;

const KEYWORDS: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield";

/// A sample of the files that are right. Long ones would only take longer.
fn right_files() -> Vec<File> {
    let short = files().into_iter().filter(|file| file.text.len() < 20_000).step_by(3);
    short.filter(|file| Python.module(&file.text).is_ok()).collect()
}

#[test]
#[ignore = "needs Python"]
fn few_messages_are_cut_short() {
    let files = right_files();
    let errors = mutants(&files, 5).filter_map(|mutant| Python.module(&mutant.text).err());
    let of_syntax = errors.filter(|error| !matches!(error.kind(), ErrorKind::User(_)));
    let messages = of_syntax.take(1_000).map(|error| error.to_string());
    let cut: Vec<_> = messages.filter(|message| message.contains(" others, found")).collect();
    println!("of 1000 messages, {} are cut short", cut.len());
    assert!(cut.len() <= 50, "{cut:#?}");
}

#[test]
#[ignore = "needs Python"]
fn a_keyword_with_one_wrong_letter_is_guessed() {
    let is_keyword = |word: &str| KEYWORDS.split(' ').any(|keyword| keyword == word);
    let files = right_files();
    let mut keywords = Vec::new();
    for File { text, .. } in files.iter().step_by(3) {
        let spans = tokens(text).into_iter().filter(|span| is_keyword(&text[span.clone()]));
        keywords.extend(spans.map(|span| (text, span)));
    }
    let mut rng = Rng::with_seed(6);
    let (mut trials, mut missed) = (0, Vec::new());
    while trials < 500 {
        let (text, span) = rng.choice(&keywords).unwrap().clone();
        let mut wrong = text.clone();
        let at = rng.usize(span.clone());
        wrong.replace_range(at..=at, &rng.lowercase().to_string());
        if is_keyword(&wrong[span.clone()]) {
            continue;
        }
        let Err(error) = Python.module(&wrong) else { continue };
        let question = format!("did you mean `{}`?", &text[span.clone()]);
        let is_right = |hint: &lalr::Hint| hint.span() == span && hint.to_string() == question;
        trials += 1;
        if !error.hints().iter().any(is_right) {
            missed.push(error.report(question, &wrong).to_string());
        }
    }
    println!("of {trials} misspelt keywords, {} are guessed", trials - missed.len());
    assert!(missed.len() * 100 <= trials * 10, "{}", missed.join("\n"));
}
