//! The reader of yacc files, and `import`.

use crate::Scratch;
use lalr_cli::file::File;
use lalr_cli::load::{self, Request};
use lalr_core::Effort;
use lalr_core::reference::Method;

pub const KITCHEN_SINK: &str = include_str!("kitchen_sink.y");

fn file(text: &str) -> File {
    File::new("g.y", text)
}

#[test]
fn every_form_is_read() {
    let (yacc, messages) = lalr_cli::yacc::read(&file(KITCHEN_SINK));
    let warnings: Vec<_> =
        messages.iter().map(|message| message.message.split(',').next().unwrap()).collect();
    assert_eq!(warnings, ["rule unreachable is useless", "rule endless is useless"]);
    let grammar = yacc.unwrap().grammar;
    let productions: Vec<_> =
        grammar.productions.ids().map(|id| grammar.show_production(id)).collect();
    let expected = r"list = ε, list = list item, list = list '\n', top = list $end '!', top = list '\'', $@1 = ε, $@2 = ε, item = NAME $@1 $@2 '\\', item = LATE sum ';', $@3 = ε, item = dotted.and-dashed $@3 error ';', sum = sum ARROW sum, sum = sum '+' sum, sum = sum '^' sum, sum = sum POWER sum, sum = '-' sum, sum = NAME, $accept = top $end";
    assert_eq!(productions.join(", "), expected);
    assert_eq!(Scratch::with("g.y", KITCHEN_SINK).lalr(&["check", "g.y"]).status, 0);
}

#[test]
fn faults_are_named_with_their_line() {
    for (text, line, words) in [
        ("%token A\n%glr-parser\n%%\ns: A;", 2, "GLR"),
        ("%%\ns: 'a'\n %dprec 1 | 'b' %merge <f>;", 3, "GLR"),
        ("%%\ns: %?{ ok } 'a';", 2, "GLR"),
        ("%%\ns: 'a'\n| t;", 3, "not declared"),
        ("%token s\n%%\ns: 'a';", 3, "cannot have rules"),
        ("%%\n\ns: s 'a';", 3, "derives no sentence"),
        ("%start t\n%%\ns: 'a';", 1, "has no rules"),
        ("%left 'a'\n%right 'a'\n%%\ns: 'a';", 2, "precedence already"),
        ("%%\ns: 'a' { \"}\" ;\n", 2, "not closed"),
        ("%%\ns: 'ab';", 2, "one character"),
        ("%%\ns: 'a' %empty;", 2, "not empty"),
        ("%token A\ns: A;", 2, "expected `%%`"),
        ("%expect 2\n%%\ns: 'a';", 1, "not 2"),
    ] {
        let scratch = Scratch::with("g.y", text);
        let first = &scratch.json(&["g.y"])["diagnostics"][0];
        assert!(
            first["line"] == line && first["message"].as_str().unwrap().contains(words),
            "{text}: {first}"
        );
        assert_eq!(scratch.lalr(&["check", "g.y"]).status, 1);
    }
}

#[test]
fn a_rule_that_reads_the_end_forever_is_stopped() {
    let scratch = Scratch::with("g.y", "%%\ns: l 'x';\nl: %empty | l YYEOF;");
    assert_eq!(scratch.lalr(&["parse", "g.y"]).status, 1);
}

#[test]
fn mutated_files_never_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut analysed = 0;
    let request = Request {
        lookahead: None,
        split: false,
        method: Method::DoneSet,
        effort: Effort::QUICK,
        lenient: false,
    };
    for _ in 0..3_000 {
        let mut text: Vec<char> = KITCHEN_SINK.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let from = rng.usize(..text.len() - 20);
            let to = rng.usize(..text.len() - 20);
            let piece = if rng.usize(..9) == 0 {
                vec!['é']
            } else {
                text[from..from + rng.usize(..12)].to_vec()
            };
            text.splice(to..to + rng.usize(..12), piece);
        }
        let file = file(&String::from_iter(text));
        let (definitions, mut messages) = load::read(&file, &[]).unwrap();
        for checked in definitions.into_iter().map(|definition| definition.check(request).unwrap())
        {
            analysed += usize::from(
                checked
                    .analysis
                    .is_some_and(|analysis| checked.definition.pack(&analysis).size() > 0),
            );
            messages.extend(checked.messages);
        }
        assert!(
            messages.iter().all(|message| file.text.get(message.place.clone()).is_some()),
            "{}",
            file.text
        );
    }
    assert!(analysed > 300, "{analysed}");
}

#[test]
fn import_gives_readable_rust() {
    let yacc = "%token NUM \"a number\" UNUSED\n%left '+'\n%precedence NEG\n%%\nExpr: Expr '+' Expr | '-' Expr %prec NEG | NUM { a(); } type;\ntype: %empty | '+' '+';";
    let rust = r#"// The grammar of "g", without its actions.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Num,
    Unused,
    Plus,
    Minus,
}

pub struct Parser;

lalr::grammar! {
    #![conflicts(shift_reduce = 1, reduce_reduce = 0)]
    impl Parser;

    tokens Token {
        #[label("a number")]
        NUM = Token::Num,
        "+" = Token::Plus,
        "-" = Token::Minus,
    }

    left "+";
    precedence NEG;

    pub rule expr {
        expr "+" expr,
        #[prec(NEG)] "-" expr,
        NUM action_1 type_,
    }

    rule action_1 {
        => (),
    }

    rule type_ {
        => (),
        "+" "+",
    }
}
"#;
    assert_eq!(Scratch::with("g.y", yacc).lalr(&["import", "g.y"]).out, rust);
}

#[test]
fn import_keeps_the_winner_of_a_reduce_reduce_conflict() {
    let scratch = Scratch::with("g.y", "%%\ns: a | b;\na: 'y';\nb: 'x';\na: 'x';");
    scratch.write("g.rs", scratch.lalr(&["import", "g.y"]).out);
    assert_eq!(scratch.lalr(&["parse", "g.y", "x"]).out, "s\n  b\n    'x'\n");
    assert_eq!(scratch.lalr(&["parse", "g.rs", "x"]).out, "s\n  b\n    \"x\"\n");
}

#[test]
fn import_says_what_it_cannot_carry_over() {
    let scratch = Scratch::with("g.y", KITCHEN_SINK);
    let outcome = scratch.lalr(&["import", "g.y"]);
    assert!(
        outcome.err.contains("the end of the input in a rule cannot be carried over")
            && outcome.err.contains("g.y:29:"),
        "{}",
        outcome.err
    );
    scratch.write("g.rs", outcome.out);
    assert_eq!(scratch.json(&["g.rs"])["diagnostics"], serde_json::json!([]));
}
