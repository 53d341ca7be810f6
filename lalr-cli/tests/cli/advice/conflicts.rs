//! The advice for each kind of conflict, and the parser that it leads to.

use super::{Draft, NAMES, assert_says};
use serde_json::{Value, json};

/// Mends the one error of a grammar by a fix that says it loses nothing.
#[track_caller]
fn mended(rules: &str, advice: &str) -> Draft {
    let mut draft = Draft::of(&format!("{NAMES}\n{rules}"));
    let error = draft.mend();
    assert_says(&error, advice);
    assert_eq!(error["fixes"][0]["loses"], Value::Null, "{error:#}");
    draft
}

#[test]
fn application_joins_the_level_that_it_was_given() {
    let rules = r#"left "+"; left APP; pub rule e { ID, "(" e ")", e "+" e, #[prec(APP)] e e }"#;
    let parser = mended(rules, r#"`left APP ID "(";`"#).parser();
    assert_eq!(parser.grouping("f a b + g c"), "[[[f a] b] + [g c]]");
}

#[test]
fn operators_of_every_form_get_their_usual_places() {
    let rules = r#"pub rule e { ID, e "+" e, "!" e, e "?" e ":" e, e "[" e "]", e e }"#;
    let parser = mended(rules, r#"`right "?" ":";`"#).parser();
    assert_eq!(parser.grouping("a + b ? c : d ? e : f"), "[[a + b] ? c : [d ? e : f]]");
    assert_eq!(parser.grouping("! a + f b [ c ]"), "[[! a] + [[f b] [ c ]]]");
}

#[test]
fn half_of_a_mixfix_operator_joins_the_other_half() {
    for half in ["?", ":"] {
        let rules =
            format!(r#"right "{half}"; left "+"; pub rule e {{ ID, e "+" e, e "?" e ":" e }}"#);
        let parser = mended(&rules, "extend the precedence line").parser();
        assert_eq!(parser.grouping("a + b ? c : d + e"), "[[a + b] ? c : [d + e]]");
    }
}

#[test]
fn a_level_without_grouping_gets_one() {
    let parser = mended(r#"precedence "-"; pub rule e { ID, e "-" e }"#, "`left`").parser();
    assert_eq!(parser.grouping("a - b - c"), "[[a - b] - c]");
}

#[test]
fn rules_of_operators_are_inlined_together() {
    let rules = r#"left "+" "-"; left "*" "/";
        pub rule e { ID, e sum e, e product e } rule sum { "+", "-" } rule product { "*", "/" }"#;
    let parser =
        mended(rules, "to choose reading 2, put `#[inline]` on rules `sum` and `product`").parser();
    assert_eq!(parser.grouping("a * b + c * d"), "[[a * b] + [c * d]]");
}

#[test]
fn the_dangling_else_and_open_forms_prefer_the_shift() {
    let rules = r#"pub rule s { ID, "?" s, "?" s ":" s }"#;
    let parser = mended(rules, "to choose reading 1, put `#[prefer(shift)]`").parser();
    assert_eq!(parser.grouping("? ? a : b"), "[? [? a : b]]");
    let rules = r#"left "+"; pub rule e { ID, e "+" e, "\\" ID "." e }"#;
    assert_eq!(
        mended(rules, "#[prefer(shift)]").parser().grouping(r"\ a . b + c"),
        r"[\ a . [b + c]]"
    );
}

#[test]
fn a_dangling_list_is_proved_to_lose_nothing() {
    let rules = r#"pub rule s { ID, "?" s ("|" s)* (":" s)? }"#;
    let parser = mended(rules, "#[prefer(shift)]").parser();
    assert!(parser.accepts("? ? a | b : c | d | ? e | f : g : h"));
}

#[test]
fn a_wrong_count_of_conflicts_comes_after_their_fixes() {
    let rules = r#"pub rule e { ID, e "+" e }"#;
    let mut draft =
        Draft::of(&format!("#![conflicts(shift_reduce = 0, reduce_reduce = 1)] {NAMES} {rules}"));
    assert_eq!(draft.follow().unwrap().len(), 2);
    assert!(draft.text.contains("left") && !draft.text.contains("conflicts"), "{}", draft.text);
}

#[test]
fn options_are_added_or_raised() {
    let rules = r#"pub rule s { a "." "." "x", b "." "." "y" } rule a { ID } rule b { ID }"#;
    for options in ["", "#![lookahead(2)]"] {
        let mut draft = Draft::of(&format!("{options} {NAMES} {rules}"));
        assert_says(&draft.mend(), "#![lookahead(3)]");
        assert!(draft.parser().accepts("a..y"));
    }
    let rules =
        r#"pub rule s { "<" p ".", "<" q "!", ">" q ".", ">" p "!" } rule p { ID } rule q { ID }"#;
    assert!(mended(rules, "#![split]").parser().accepts("> a ."));
}

const CAST: &str = r#"left "-"; right CAST;
    pub rule e { ID, e "-" e, #[prec(CAST)] "-" e, "(" e ")", #[prec(CAST)] "(" ID ")" e }"#;

#[test]
fn a_cast_gets_a_mark_and_the_preference_shows_what_it_loses() {
    let parser =
        mended(CAST, r#"to choose reading 1, write `#[try]` at the start of `e = "(" ID ")" e`"#)
            .parser();
    assert!(parser.accepts("(a)") && parser.accepts("(a) b"));
    assert_eq!(parser.grouping("(a) - b"), "[( a ) [- b]]");

    let mut draft = Draft::of(&format!("{NAMES} {CAST}"));
    let second = draft.diagnostics()[0]["fixes"][1].clone();
    assert_eq!(second["loses"], json!(["(", "ID", ")"]));
    draft.apply(&second);
    assert!(!draft.parser().accepts("(a)"));
}

#[test]
fn a_lambda_is_one_cause() {
    let rules = r#"right "=>"; left "+";
        pub rule e { ID, e "+" e, "(" separated<e, ","> ")", "(" separated<ID, ","> ")" "=>" e }"#;
    let parser =
        mended(rules, r#"at the start of `e = "(" separated<ID, ","> ")" "=>" e`"#).parser();
    assert!(parser.accepts("(a, b)") && parser.accepts("(a, b) => a + b"));
}

#[test]
fn a_generic_call_is_one_cause() {
    let rules = r#"left "<" ">"; left CALL; rule ty { ID, ID "<" ty ">" }
        pub rule e { ID, e "<" e, e ">" e, "(" e ")", #[prec(CALL)] e "<" ty ">" "(" e ")" }"#;
    let parser = mended(rules, r#"write `#[try]` before `"<"` in `e = e "<" ty"#).parser();
    assert_eq!(parser.grouping("f<a<b>>(c)"), "[f < [a < b >] > ( c )]");
    assert_eq!(parser.grouping("f<a<b"), "[[f < a] < b]");
}

#[test]
fn the_alternative_above_a_conflict_is_named_and_marked() {
    let below =
        r#"rule e { atom, e "(" e ")" } rule atom { name, "(" e ")" } rule name { ID, "%" }"#;
    let plain = r#"pub rule s { e ";", "%" e ":" }"#;
    let inlined = r#"pub rule s { e ";", kind } #[inline] rule kind { "!" e, "%" e ":" }"#;
    for (top, rule) in [(plain, "s"), (inlined, "kind")] {
        let rules = format!("{top} {below}");
        assert_says(
            &Draft::of(&format!("{NAMES} {rules}")).diagnostics()[0],
            &format!(r#"(inside `{rule} = "%" e ":"`)"#),
        );
        let parser = mended(&rules, &format!(r#"at the start of `{rule} = "%" e ":"`"#)).parser();
        assert!(parser.accepts("%(a);") && parser.accepts("%(a):"));
    }
}

#[test]
fn a_mark_goes_before_a_binding_or_into_a_group() {
    let lists = r#"rule p { ID, p ID } rule q { ID, q ID }"#;
    for top in
        [r#"pub rule s { at @ x:p "." => (), q "!" }"#, r#"pub rule s { "<" (p "." | q "!") }"#]
    {
        let parser = mended(&format!("{top} {lists}"), "#[try]").parser();
        let opener = if top.contains('<') { "<" } else { "" };
        assert!(["a b .", "a b !"].iter().all(|text| parser.accepts(&format!("{opener}{text}"))));
    }
}

#[test]
fn two_lists_that_overlap_keep_their_sentences() {
    let rules = r#"pub rule args { pos ("," kw)? }
        rule pos { separated1<("1" | "*"), ","> } rule kw { separated1<(ID | "*"), ","> }"#;
    let parser = mended(rules, "but then `1 , ID` is refused").parser();
    assert!(["1", "1,*", "1,k", "1,*,1,*,k"].iter().all(|text| parser.accepts(text)));
}

#[test]
fn readings_with_the_same_symbols_are_told_apart() {
    let error =
        &Draft::of(&format!(r#"{NAMES} pub rule s {{ "[" ID* "."? ID* "]" }}"#)).diagnostics()[0];
    assert_says(error, "where the first `ID*` takes");
    assert_says(error, "where the second `ID*` takes");
    let error = &Draft::of(&format!("{NAMES} pub rule s {{ ID, ID }}")).diagnostics()[0];
    assert_says(error, "the earlier of two");
    assert_says(error, "the later of two");
}

#[test]
fn an_example_has_no_marks() {
    let rules = r#"pub rule s { #[try] "(" e, "(" ID ")" } rule e { ID, e "+" e }"#;
    let error = &Draft::of(&format!("{NAMES} {rules}")).diagnostics()[0];
    assert_eq!(error["example"], json!(["(", "ID", "+", "ID", "+", "ID"]));
}

#[test]
fn yacc_files_get_fixes_in_their_own_notation() {
    let cases = [
        ("%token N\n%%\ne: N | e '+' e;\n", "%left '+'\n%%"),
        ("%token N\n%left '+'\n%%\ne: N | e '+' e | e e { f(); };\n", "e e %prec N {"),
        ("%token N\n%left '+'\n%left APP\n%%\ne: N | e '+' e | e e %prec APP;\n", "%left APP N\n"),
        ("%token S IF ELSE\n%%\ns: S | IF s | IF s ELSE s;\n", "%right IF ELSE"),
        ("%token S IF ELSE\n%%\ns: S | IF s rest;\nrest: %empty | ELSE s;\n", "%empty %prec ELSE"),
        (
            "%%\ns: 'l' p '.' | 'l' q '!' | 'r' q '.' | 'r' p '!';\np: 'n';\nq: 'n';\n",
            "%define lr.type ielr",
        ),
    ];
    for (text, edit) in cases {
        let mut draft = Draft::yacc(text);
        assert_eq!(draft.mend()["fixes"][0]["loses"], Value::Null, "{text}");
        assert!(draft.text.contains(edit), "{}", draft.text);
    }
}

#[test]
fn tokens_that_tie_get_a_context_or_else_a_priority() {
    let tokens = r#"impl P; token TEXT = "[^{}]+"; token NAME = "[a-z]+";"#;
    let mut draft = Draft::of(&format!(r#"{tokens} pub rule t {{ (TEXT | "{{" NAME "}}")* }}"#));
    assert_says(&draft.mend(), "#![contextual]");
    assert!(draft.parser().accepts("hi{x}"));

    let mut draft = Draft::of(&format!(r#"{tokens} pub rule t {{ TEXT, NAME "{{" }}"#));
    let error = draft.mend();
    assert_says(&error, "help: put `#[priority(1)]` on token `NAME`");
    assert_eq!(error["fixes"][0]["loses"], json!([]));
    assert!(draft.parser().accepts("a{") && draft.parser().accepts("1"));
}
