//! Counted steps grow in proportion to the input.

use crate::product::{Method, Product, Run, Setup};
use lalr_runtime::ErrorKind;

const EXPRESSIONS: &str = r#"
    impl P;
    skip " ";
    token NAME = "[a-z]+";
    right "=>"; right "="; left "<" ">"; left ">>"; left CALL;
    pub rule program { statement* }
    rule statement { e ";", #[try] ty NAME ";" }
    rule e {
        NAME,
        "(" separated<e, ","> ")",
        e "=" e, e "<" e, e ">" e, e ">>" e,
        #[try] "(" separated<parameter, ","> ")" "=>" e,
        #[prec(CALL)] e #[try] "<" separated1<ty, ","> ">" "(" ")",
    }
    rule parameter { NAME, NAME "=" e }
    rule ty { NAME, NAME "<" separated1<ty, ","> ">" }
"#;

fn product(options: &str, grammar: &str) -> Product {
    let text = format!("{options} {grammar}");
    Product::new(&text).unwrap_or_else(|errors| panic!("{errors:?}"))
}

/// Runs texts of the sizes 1,000 and 10,000, and returns the second run.
fn assert_linear(product: &Product, method: Method, text: impl Fn(usize) -> String) -> Run {
    let setup = Setup { max_depth: Some(100_000), ..Setup::default() };
    let [small, large] = [1_000, 10_000].map(|size| match method {
        Method::Push => product.parse_tokens(method, setup, &product.lex(&text(size))),
        _ => product.parse_text(method, setup, &text(size)),
    });
    let (few, many) = (small.steps, large.steps);
    assert!(many <= 11 * few + 1_000, "{few}, then {many} steps by {method:?} on {}", text(3));
    large
}

/// With and without `#![contextual]`, and pushed.
fn assert_marks_are_linear(text: impl Fn(usize) -> String) {
    let cases = [("", Method::Plain), ("#![contextual]", Method::Plain), ("", Method::Push)];
    for (options, method) in cases {
        let run = assert_linear(&product(options, EXPRESSIONS), method, &text);
        assert_eq!(run.errors, [], "{options} {method:?}");
        assert!(run.steps > 10_000);
    }
}

#[test]
fn brackets_inside_a_possible_lambda() {
    assert_marks_are_linear(|n| format!("{}b{};", "(a = ".repeat(n), ")".repeat(n)));
}

#[test]
fn lambdas_inside_the_parameters_of_lambdas() {
    assert_marks_are_linear(|n| format!("{}b{};", "(a = ".repeat(n), ") => c".repeat(n)));
}

#[test]
fn a_list_that_turns_out_to_be_parameters() {
    assert_marks_are_linear(|n| format!("({}a) => b;", "a, ".repeat(n)));
}

#[test]
fn statements_that_each_need_a_mark() {
    assert_marks_are_linear(|n| "a<b> c;".repeat(n));
}

#[test]
fn a_chain_of_comparisons() {
    assert_marks_are_linear(|n| format!("{}a;", "a < ".repeat(n)));
}

#[test]
fn readings_that_blow_up_are_too_deep() {
    let grammar = r#"impl P; pub rule s { "a", #[try] "a" s s, #[try] "a" s s s }"#;
    for options in ["", "#![contextual]"] {
        let product = product(options, grammar);
        let [short, long] = [10_000, 1_000_000]
            .map(|size| product.parse_text(Method::Plain, Setup::default(), &"a".repeat(size)));
        assert_eq!(long.errors[0].kind(), &ErrorKind::TooDeep);
        assert_eq!((short.errors, short.steps), (long.errors, long.steps));
        // A step makes at most one small node, so this bounds memory too.
        assert!(long.steps < 3_000_000, "{}", long.steps);
    }
}

/// At the first token, each of 40 rules doubles the readings.
#[test]
fn many_marks_in_one_place() {
    let rule = |n| format!(r#"rule r{n} {{ #[try] r{m} "a", #[try] r{m} "b" }}"#, m = n + 1);
    let rules: String = (0..40).map(rule).collect();
    let grammar = format!(r#"impl P; pub {rules} rule r40 {{ "x", error "a" }}"#);
    let product = product("", &grammar);
    for method in [Method::Plain, Method::Recover, Method::Repair] {
        for (first, is_right) in [("x", true), ("ba", false)] {
            let text = format!("{first}{}", "ab".repeat(20));
            let run = product.parse_text(method, Setup::default(), &text);
            assert_eq!(run.errors.is_empty(), is_right);
            assert!(run.steps < 1_000_000, "{}", run.steps);
        }
    }
    let log = product.push_all(&product.tables(Method::Push, Setup::default()), &[]);
    assert_eq!(log[0].0, [product.lex("x")[0].0]);
}

/// Only the bottom of the stack can tell whether a token can follow, and each `a` doubles the stacks.
#[test]
fn a_token_that_only_some_readings_can_take() {
    let grammar = r#"
        impl P;
        pub rule s { #[try] list ";", list "." , #[try] list ".." }
        rule list { #[try] "a" list, "a" list, "b" }
    "#;
    let product = product("#![contextual]", grammar);
    let run = assert_linear(&product, Method::Plain, |n| format!("{}b;", "a".repeat(n)));
    assert_eq!(run.errors, []);
    // Here it takes each stack alone to tell which of two tokens it is.
    let run = product.parse_text(Method::Plain, Setup::default(), &("a".repeat(50) + "b.."));
    assert!(run.errors.iter().all(|error| error.kind() == &ErrorKind::TooDeep));
    assert!(run.steps < 3_000_000, "{}", run.steps);
}

const LISTS: &str = r#"
    #![lookahead(2)] impl P;
    pub rule book { recipe+ "." }
    rule recipe { "w" ":" words, "(" ("a" | "b")+ ")", "[" words "]" }
    rule words { "w", "w" words, error "w" words }
"#;

#[test]
fn a_right_recursive_list_under_a_decision() {
    for method in [Method::Plain, Method::Recover, Method::Repair, Method::Push] {
        let run = assert_linear(&product("", LISTS), method, |n| format!("w:{}.", "w".repeat(n)));
        assert_eq!(run.errors, []);
    }
}

#[test]
fn many_errors_above_a_deep_stack() {
    for options in ["", "#![contextual]"] {
        for method in [Method::Recover, Method::Repair] {
            let text = |n| format!("w:{}{}.", "w".repeat(n), "]wwwwwwwwww".repeat(n / 10));
            let run = assert_linear(&product(options, LISTS), method, text);
            assert_eq!(run.errors.len(), 1_000);
        }
    }
}

#[test]
fn a_hopeless_repair_ends_at_once() {
    let grammar = r#"impl P; token N = "1"; pub rule sum { sum "+" atom, atom } rule atom { N, "(" sum ")" }"#;
    let setup = Setup { max_depth: Some(100_000), ..Setup::default() };
    let run = product("", grammar).parse_text(Method::Repair, setup, "1+");
    assert_eq!(run.errors[0].repairs(), []);
    assert!(run.steps < 10_000, "{}", run.steps);
}

/// The state after `"a"` is one for both of its uses, so its context has the rest of the line.
const REST_OF_LINE: &str = r#"
    #![contextual] impl P;
    token REST = "[^\n]+";
    pub rule line { item* }
    rule item { "(" name ")", "=" name REST, error ")" }
    rule name { "a", "a" "b" }
"#;

#[test]
fn a_long_token_that_is_no_candidate() {
    let product = product("", REST_OF_LINE);
    assert_eq!(assert_linear(&product, Method::Plain, |n| "(a)".repeat(n)).errors, []);
    let run = assert_linear(&product, Method::Recover, |n| "(a)(ba)".repeat(n));
    assert_eq!(run.errors.len(), 10_000);
}
