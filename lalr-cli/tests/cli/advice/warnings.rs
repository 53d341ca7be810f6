//! Warnings for what compiles and is almost surely wrong, and the like cases that are right.

use super::{Draft, NAMES, assert_says};
use crate::{Scratch, corpus, corpus_rows, example};
use serde_json::Value;

fn draft(rules: &str) -> Draft {
    Draft::of(&format!("{NAMES}\n{rules}"))
}

#[track_caller]
fn assert_quiet(draft: Draft) {
    assert_eq!(draft.diagnostics(), [] as [Value; 0], "{}", draft.text);
}

#[test]
fn a_preference_that_loses_a_sentence() {
    let rules = r#"pub rule e { #[prefer(shift)] ID, "(" e ")", "(" ID ")" "!" e }"#;
    let mut losing = draft(rules);
    assert!(!losing.parser().accepts("(a)"));
    assert_says(&losing.mend(), "refuse `( ID )`");
    assert!(losing.parser().accepts("(a)") && losing.parser().accepts("(a)!b"));
    assert_quiet(draft(&rules.replace("#[prefer", "#[allow(unused)] #[prefer")));
    assert_quiet(draft(r#"pub rule s { ID, #[prefer(shift)] "?" s, "?" s ":" s }"#));
}

#[test]
fn a_loss_that_the_shortest_example_does_not_show() {
    let mut losing = draft(
        r#"pub rule args { pos ("," kw)? }
        rule pos { #[prefer(shift)] separated1<("1" | "*"), ","> }
        rule kw { "*", "*" "," ID }"#,
    );
    assert_says(&losing.mend(), "refuse `1 , * , ID`");
    assert!(losing.parser().accepts("1,*,k"));
}

#[test]
fn a_prec_that_does_not_reach_its_conflict() {
    let mut draft = draft(
        r#"left "-"; left "+"; right NEG;
        pub rule e { ID, e "+" e, e "-" e, #[prec(NEG)] "!" e, #[prec(NEG)] prefix<"-"> }
        rule prefix<Op> { Op e }"#,
    );
    assert_eq!(draft.parser().grouping("-a+b"), "[- [a + b]]");
    assert_says(&draft.mend(), "put `#[inline]` on rule `prefix`");
    assert_eq!(draft.parser().grouping("-a+b"), "[[- a] + b]");
}

#[test]
fn a_prec_that_a_preference_overrules() {
    let mut draft = draft(
        r#"left "+"; left APP;
        pub rule e { ID, #[prefer(shift)] e "+" e, #[prefer(shift)] #[prec(APP)] e e }"#,
    );
    assert_says(&draft.mend(), "`left APP ID;`");
    assert_eq!(draft.parser().grouping("f a b"), "[[f a] b]");
}

#[test]
fn an_operator_of_two_tokens() {
    let levels = r#"right "!"; left "<"; left "~"; pub rule e { ID, "!" e, e "<" e, e "~" e,"#;
    let mut entered_low = draft(&format!(r#"{levels} e "!" "~" e }}"#));
    assert_eq!(entered_low.parser().grouping("a<b!~c"), "[[a < b] ! ~ c]");
    assert_says(&entered_low.mend(), "enters this alternative on `!`");
    assert_eq!(entered_low.parser().grouping("a<b!~c"), "[a < [b ! ~ c]]");

    let rules = r#"right "!"; left "<"; left "~"; pub rule e { ID, e "!" e, e "<" e, e "~" e, e "~" "!" e }"#;
    let mut ended_low = draft(rules);
    assert_says(&ended_low.mend(), r#"help: put `#[prec("~")]`"#);
    assert_eq!(ended_low.parser().grouping("a~!b<c"), "[[a ~ ! b] < c]");
}

#[test]
fn longer_and_inlined_operators_too() {
    let head = r#"right "!"; left "<"; left "~"; pub rule e { ID, "!" e, e "<" e, e "~" e,"#;
    let cases = [
        (r#"e op e } #[inline] rule op { "!" "~" }"#, "a<b!~c", "[a < [b ! ~ c]]"),
        (r#"#[prec("~")] e "!" "?" }"#, "a<b!?", "[a < [b ! ?]]"),
    ];
    for (rest, text, grouping) in cases {
        let mut draft = draft(&format!("{head} {rest}"));
        draft.mend();
        assert_eq!(draft.parser().grouping(text), grouping);
    }
    assert_quiet(draft(&format!(r#"{head} e "!" "<" }}"#)));
}

#[test]
fn a_skip_that_swallows_a_token() {
    let rules = r#"token ID = "[0-9]+"; pub rule file { (ID "\n")* }"#;
    for options in ["", "#![contextual]"] {
        let mut draft = Draft::of(&format!(r#"{options} impl P; skip r"\s+"; {rules}"#));
        assert_says(&draft.mend(), r#"in " \n""#);
        assert!(draft.parser().accepts("1 \n  2\r\n"));
    }
    let pattern =
        r#"impl P; skip r"\s+"; #[priority(1)] token NL = r"\r?\n"; pub rule file { NL* }"#;
    assert_says(&Draft::of(pattern).diagnostics()[0], "swallows token `NL`");
    assert_quiet(Draft::of(
        r#"impl P; skip "//.*"; #[priority(1)] token DOC = "///[^/\n].*"; pub rule file { DOC "/" }"#,
    ));
}

#[test]
fn a_skip_that_a_literal_hides() {
    let draft = Draft::of(r#"impl P; skip "\n"; token ID = "[a-z]+"; pub rule s { ID "\n" ID }"#);
    assert_says(&draft.diagnostics()[0], "can never match");
    assert_quiet(Draft::of(r#"impl P; token ID = "[ab]"; pub rule s { ID "a" }"#));
}

#[test]
fn a_missing_comma_that_compiles() {
    let grammar = |second_line: &str| {
        Draft::of(&format!(
            "impl P; pub rule e -> u32 {{\n    one\n{second_line} \"[\" n:e \"]\" => n + 1,\n \"0\" => 0 }}
             rule one -> u32 {{ \"1\" => 1 }}"
        ))
    };
    let mut draft = grammar("   ");
    assert_says(&draft.mend(), "a `,` may be missing");
    assert!(draft.parser().accepts("1"));
    assert_quiet(grammar("       "));
}

#[test]
fn a_needless_mark() {
    let needless = r#"pub rule s { "!" #[try] ID }"#;
    for options in ["", "#![contextual]", "#![lookahead(2)]"] {
        assert_says(&Draft::of(&format!("{options} {NAMES} {needless}")).mend(), "is not needed");
    }
    let by_lookahead = r#"pub rule s { #[try] a "." "1", b "." "2" } rule a { ID } rule b { ID }"#;
    assert_quiet(draft(by_lookahead));
    assert_says(
        &Draft::of(&format!("#![lookahead(2)] {NAMES} {by_lookahead}")).mend(),
        "is not needed",
    );
    // Here the mark lets `<<` be two tokens.
    let for_the_lexer = r#"pub rule s { ID #[try] "<" "<" ID "!", ID "<<" ID }"#;
    assert_quiet(Draft::of(&format!("#![contextual] {NAMES} {for_the_lexer}")));
}

#[test]
fn the_examples_have_no_warning() {
    let folders = ["lua", "python", "template", "toml"].map(|name| format!("{name}/grammar.rs"));
    for name in folders
        .into_iter()
        .chain(["arena", "calc", "json", "recipes"].map(|name| format!("{name}.rs")))
    {
        assert_eq!(
            Scratch::new().json(&[&example(&name)])["diagnostics"],
            serde_json::json!([]),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_imported_grammars_have_no_warning_about_precedence() {
    let scratch = Scratch::new();
    for row in corpus_rows() {
        let name = &format!("{}.y", row["name"]);
        scratch.write("g.rs", scratch.lalr(&["import", &corpus(name)]).out);
        let report = scratch.json(&["g.rs"]);
        assert_eq!(report["grammars"].as_array().unwrap().len(), 1, "{name}");
        for diagnostic in report["diagnostics"].as_array().unwrap() {
            let has_fix = diagnostic["fixes"].get(0).is_some();
            assert!(diagnostic["level"] == "error" || !has_fix, "{name}: {diagnostic:#}");
        }
    }
}
