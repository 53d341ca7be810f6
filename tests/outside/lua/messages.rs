//! What the Lua example says about files with one mistake, beside what `luac` says.

use super::{Lua, luac_complaint, mutants, tokenised};
use fastrand::Rng;
use lalr::Lines;
use std::ops::Range;

const KEYWORDS: &str = "and break do else elseif end false for function goto if in local nil not or \
    repeat return then true until while";

/// Each closer with its opener, by counting tokens. The opener of a loop is its first word.
fn pairs(text: &str, tokens: &[Range<usize>]) -> Vec<(Range<usize>, Range<usize>)> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for token in tokens {
        match &text[token.clone()] {
            "(" | "[" | "{" | "if" | "function" => open.push((token.clone(), false)),
            "for" | "while" => open.push((token.clone(), true)),
            "do" => match open.last_mut() {
                Some((_, wants_do @ true)) => *wants_do = false,
                _ => open.push((token.clone(), false)),
            },
            ")" | "]" | "}" | "end" => pairs.push((open.pop().unwrap().0, token.clone())),
            _ => {}
        }
    }
    assert!(open.is_empty());
    pairs
}

#[test]
#[ignore = "needs Lua"]
fn a_lost_closer_is_named_and_its_opener_found() {
    let files = tokenised();
    let files = files.iter().map(|(text, tokens)| (text, pairs(text, tokens)));
    let files: Vec<_> = files.filter(|file| !file.1.is_empty()).collect();
    let mut rng = Rng::with_seed(4);
    let (mut trials, mut located, mut luac_located, mut named, mut luac_named) = (0, 0, 0, 0, 0);
    while trials < 500 {
        let (text, pairs) = rng.choice(&files).unwrap();
        let (opener, closer) = rng.choice(pairs).unwrap();
        let text = format!("{} {}", &text[..closer.start], &text[closer.end..]);
        let Some(complaint) = luac_complaint(text.as_bytes()) else { continue };
        let error = Lua::default().block(&text).unwrap_err();
        let lines = Lines::new(&text);
        let line = lines.locate(opener.start).line;
        trials += 1;
        let hinted = error.hints().first().map(|hint| lines.locate(hint.span().start).line);
        located += usize::from(hinted == Some(line));
        // Where the opener is on the line of the error, `luac` does not give that again.
        let is_on_line =
            complaint.contains(&format!(":{line}:")) && !complaint.contains("to close");
        let is_named = |closer: &&str| complaint.contains(&format!("'{closer}' expected"));
        if let Some(closer) = [")", "]", "}", "end"].into_iter().find(is_named) {
            luac_named += 1;
            luac_located += usize::from(is_on_line || complaint.contains(&format!("line {line})")));
            let message = error.to_string();
            let expected = message.rsplit_once(", found").unwrap().0;
            named += usize::from(expected.contains(&format!("`{closer}`")));
        }
    }
    println!("luac names a closer {luac_named} times, and we name it too {named} times");
    println!("of {trials} openers we find {located}, and luac {luac_located}");
    assert!(luac_named > trials / 2 && named * 100 >= luac_named * 98);
    assert!(located >= luac_located && located * 100 >= trials * 80);
}

#[test]
#[ignore = "needs Lua"]
fn few_messages_are_cut_short() {
    let errors = mutants(5).filter_map(|text| Lua::default().block(&text).err()).take(1_000);
    let cut = errors.filter(|error| error.to_string().contains(" others, found")).count();
    println!("of 1000 messages, {cut} are cut short");
    assert!(cut <= 50);
}

#[test]
#[ignore = "needs Lua"]
fn a_keyword_with_one_wrong_letter_is_guessed() {
    let (files, mut rng) = (tokenised(), Rng::with_seed(6));
    let is_keyword = |word: &str| KEYWORDS.split(' ').any(|keyword| keyword == word);
    let (mut trials, mut guessed) = (0, 0);
    while trials < 500 {
        let (text, tokens) = rng.choice(&files).unwrap();
        let span = rng.choice(tokens).unwrap().clone();
        let keyword = &text[span.clone()];
        if !is_keyword(keyword) {
            continue;
        }
        let mut wrong = text.clone();
        let at = rng.usize(span.clone());
        wrong.replace_range(at..=at, &rng.lowercase().to_string());
        if is_keyword(&wrong[span.clone()]) {
            continue;
        }
        let Err(error) = Lua::default().block(&wrong) else { continue };
        let question = format!("did you mean `{keyword}`?");
        let is_right = |hint: &lalr::Hint| hint.span() == span && hint.to_string() == question;
        trials += 1;
        guessed += usize::from(error.hints().iter().any(is_right));
    }
    println!("of {trials} misspelt keywords, {guessed} are guessed");
    assert!(guessed * 100 >= trials * 90);
}
