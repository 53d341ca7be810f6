//! What `check` says when a search runs out of steps.

use crate::{DANGLING_ELSE, Scratch};

/// An LALR(8) grammar. Seven nested brackets of twelve kinds come before the token that decides,
/// and the parser must remember them all, so no two branches of the search are alike.
fn nested_brackets() -> String {
    let mut text = String::from("%%\nS: A X7 | B Y7;\nA: 'n';\nB: 'n';\nX0: 'x';\nY0: 'y';\n");
    for rule in ["X", "Y"] {
        for depth in 1..=7 {
            let pair = |bracket| format!("'{bracket}' {rule}{} '{bracket}'", depth - 1);
            let pairs: Vec<_> = ('a'..='l').map(pair).collect();
            text += &format!("{rule}{depth}: {};\n", pairs.join(" | "));
        }
    }
    text
}

#[test]
fn a_search_that_ran_out_leaves_the_class_unknown() {
    let scratch = Scratch::with("g.y", nested_brackets());
    let report = scratch.json(&["g.y", "--lookahead", "8", "--no-examples"]);
    assert_eq!(report["grammars"][0]["exhausted"], true);
    assert_eq!(report["grammars"][0]["class"], "unknown");
    assert!(report["diagnostics"][0]["message"].as_str().unwrap().contains("ran out of steps"));
}

#[test]
fn a_real_conflict_is_not_called_exhausted() {
    let report = Scratch::with("g.y", DANGLING_ELSE).json(&["g.y", "--lookahead", "8", "--split"]);
    assert_eq!(report["grammars"][0]["exhausted"], false);
    assert_eq!(report["grammars"][0]["class"], "not LR(8)");
}
