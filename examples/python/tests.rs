use crate::ast::{Expr, ExprKind, ParameterKind, Stmt, StmtKind};
use crate::checks::Mistake;
use crate::grammar::Python;
use crate::nodes::nodes;
use lalr::ErrorKind;
use std::collections::BTreeSet;

/// The text of each node of this class, from left to right.
fn texts<'a>(class: &str, text: &'a str) -> Vec<&'a str> {
    let mut found = nodes(&Python.module(text).unwrap());
    found.retain(|node| node.0 == class);
    found.sort_by_key(|(_, span)| (span.start, span.end));
    found.iter().map(|(_, span)| &text[span.start as usize..span.end as usize]).collect()
}

fn first_statement(text: &str) -> StmtKind<'_> {
    Python.module(text).unwrap().into_vec().remove(0).kind
}

/// The text at which `text` is refused.
fn refused_at(text: &str) -> &str {
    &text[Python.module(text).unwrap_err().span()]
}

#[test]
fn the_tour_has_every_class_of_node() {
    let module = Python.module(include_str!("tour.py")).unwrap();
    let classes: BTreeSet<_> = nodes(&module).into_iter().map(|node| node.0).collect();
    // All of CPython's 27 statements, 27 expressions and 8 patterns, but for `FormattedValue`.
    assert_eq!(classes.len(), 27 + 26 + 8);
}

#[test]
fn operators_bind_as_the_reference_says() {
    assert_eq!(texts("BinOp", "a - b - c * d"), ["a - b", "a - b - c * d", "c * d"]);
    assert_eq!(texts("UnaryOp", "-a ** -b * c"), ["-a ** -b", "-b"]);
    assert_eq!(texts("BoolOp", "(a or b) or c or d"), ["(a or b) or c or d", "a or b"]);
    assert_eq!(texts("Compare", "not a < b not in c"), ["a < b not in c"]);
    assert_eq!(refused_at("a + not b"), "not");
}

#[test]
fn match_is_a_keyword_only_before_a_block() {
    assert_eq!(texts("Call", "match (a)"), ["match (a)"]);
    assert_eq!(texts("Subscript", "match [a]: case"), ["match [a]"]);
    assert_eq!(texts("Name", "match (match):\n case case: pass"), ["match"]);
}

#[test]
fn parentheses_after_with_hold_items_if_they_can() {
    assert!(texts("Tuple", "with (a, b): pass").is_empty());
    assert_eq!(texts("Tuple", "with (a, b) as c: pass"), ["(a, b)"]);
    assert_eq!(refused_at("with (a as b), c: pass"), ",");
}

#[test]
fn parameters_and_arguments_have_an_order() {
    use ParameterKind::*;
    let StmtKind::FunctionDef(function) = first_statement("def f(a, /, b, *c, d, **e): pass")
    else {
        panic!("not a function");
    };
    let kinds: Vec<_> = function.parameters.iter().map(|parameter| parameter.kind).collect();
    assert_eq!(kinds, [PositionalOnly, Ordinary, VarPositional, KeywordOnly, VarKeyword]);
    assert_eq!(refused_at("def f(a=1, /, b): pass"), ")");
    assert_eq!(refused_at("lambda *, **a: 1"), "**");
    assert_eq!(refused_at("f(a=1, 2)"), "2");
    assert_eq!(refused_at("f(**a, *b)"), "*");
}

#[test]
fn actions_refuse_what_the_rules_let_pass() {
    for (text, place, mistake) in [
        ("a = b, f() = c", "b, f()", Mistake::NotAssignable),
        ("(a, b) += c", "(a, b)", Mistake::NotSingleTarget),
        ("del a, [*b]", "[*b]", Mistake::NotDeletable),
        ("match a:\n case b as _: pass", "_", Mistake::WildcardAsName),
        ("match a:\n case _.b(): pass", "_.b()", Mistake::WildcardAsName),
        ("a = b'é'", "b'é'", Mistake::NonAsciiBytes),
        (r"r'\u' '\\u' '\u12'", r"'\u12'", Mistake::MalformedEscape('u')),
    ] {
        let error = Python.module(text).unwrap_err();
        assert_eq!((&text[error.span()], error.kind()), (place, &ErrorKind::User(mistake)));
    }
}

#[test]
fn long_lists_are_not_deep() {
    for (start, part) in [
        ("if a: b\n", "elif a: b\n"),
        ("", "a\n"),
        ("", "a;"),
        ("a", " or a"),
        ("a", " < a"),
        ("a", " = a"),
        ("a", ", a"),
    ] {
        let text = start.to_owned() + &part.repeat(10_000);
        assert!(nodes(&Python.module(&text).unwrap()).len() > 10_000, "{part}");
    }
}

#[test]
fn deep_trees_are_dropped_or_refused_without_overflow() {
    for (before, after) in
        [("", "+a"), ("", ".a"), ("", "()"), ("-", ""), ("lambda:", ""), ("a if a else ", "")]
    {
        let nested = |depth| before.repeat(depth) + "a" + &after.repeat(depth);
        assert!(nodes(&Python.module(&nested(1_900)).unwrap()).len() > 1_900);
        assert_eq!(Python.module(&nested(50_000)).unwrap_err().kind(), &ErrorKind::TooDeep);
    }
    assert_eq!(texts("Name", &("a+".repeat(3_900) + "a")).len(), 3_901);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn nodes_are_small() {
    assert_eq!((size_of::<ExprKind>(), size_of::<Expr>(), size_of::<Stmt>()), (24, 32, 48));
}
