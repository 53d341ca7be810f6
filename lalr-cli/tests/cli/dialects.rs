//! Where readers of yacc files differ: counts of conflicts, code in other languages, and dialects.

use crate::{Scratch, outcome};
use lalr_cli::file::File;

/// The productions of a file that is read without a word.
fn productions(text: &str) -> String {
    let (yacc, messages) = lalr_cli::yacc::read(&File::new("g.y", text));
    assert!(messages.is_empty(), "{text}\n{messages:?}");
    let grammar = yacc.unwrap().grammar;
    let own = grammar.productions.ids().take(grammar.own_productions());
    own.map(|id| grammar.show_production(id)).collect::<Vec<_>>().join(", ")
}

fn passes(text: &str) -> bool {
    Scratch::with("g.y", text).lalr(&["check", "g.y"]).status == 0
}

fn passes_bison(text: &str) -> bool {
    outcome(Scratch::with("g.y", text).command("bison").arg("g.y")).status == 0
}

const NEEDS_SPLITTING: &str =
    "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';";

/// Files, and whether they pass.
fn verdicts() -> Vec<(String, bool)> {
    let counts = [
        ("%expect 1\n%%\ne: e '+' e %expect 1 | 'i';", true),
        ("%expect 1\n%%\ne: e '+' e %expect 0 | 'i';", false),
        ("%expect 2\n%%\ne: e '+' e %expect 1 | 'i';", false),
        ("%expect 2\n%expect 1\n%%\ne: e '+' e | 'i';", true),
        ("%%\ne: e '+' e %expect 1 | 'i';", true),
        ("%%\ne: e '+' e %expect 2 | e '*' e %expect 2 | 'i';", true),
        ("%%\ne: e '+' e %expect 4 | e '*' e | 'i';", false),
        ("%expect 4\n%%\ne: e '+' e %expect 2 | e '*' e | 'i';", true),
        ("%%\ne: %expect 1 {} 'i' | 'i' 'i';", true),
        ("%%\ne: {} %expect 1 'i' | 'i' 'i';", true),
        ("%%\ne: {} 'i' %expect 1 | 'i' 'i';", false),
        ("%%\ne: 'i';\nuseless: 'i' %expect 4;", true),
        ("%%\ne: a | b;\na: 'i' %expect-rr 1;\nb: 'i';", true),
        ("%expect 0\n%%\ne: a | b;\na: 'i';\nb: 'i';", false),
    ];
    let types = [("ielr", true), ("{ielr}", true), ("\"canonical-lr\"", true), ("{lalr}", false)];
    let types = types.into_iter().chain([("other", false), ("", false)]).map(|(value, passes)| {
        (format!("%expect 0\n%define lr.type {value}\n{NEEDS_SPLITTING}"), passes)
    });
    counts.into_iter().map(|(text, passes)| (text.into(), passes)).chain(types).collect()
}

#[test]
fn counts_and_definitions_decide_the_verdict() {
    for (text, verdict) in verdicts() {
        assert_eq!(passes(&text), verdict, "{text}");
    }
}

/// Files with wrong counts, each mended as `check` advises.
fn advised() -> [String; 3] {
    let twins = "a | b;\na: 'i';\nb: 'i';";
    ["e '+' e | 'i';".into(), twins.into(), format!("e '+' e | {twins}")].map(|rules: String| {
        let scratch = Scratch::with("g.y", format!("%expect 7\n%%\ne: {rules}"));
        let errors = scratch.lalr(&["check", "g.y"]).err;
        let (_, advice) = errors.split_once("to accept them, write `").unwrap();
        let (declaration, rest) = advice.split_once('`').unwrap();
        assert!(rest.starts_with(" and no "), "{errors}");
        format!("{declaration}\n%%\ne: {rules}")
    })
}

#[test]
fn advice_on_counts_works() {
    advised().iter().for_each(|text| assert!(passes(text), "{text}"));
}

const BOTH_COUNTS: &str = "%expect 0\n%expect-rr 1\n%%\ne: a | b;\na: 'i';\nb: 'i';";

#[test]
fn counts_that_bison_refuses_get_a_warning() {
    let outcome = Scratch::with("g.y", BOTH_COUNTS).lalr(&["check", "g.y"]);
    assert_eq!(outcome.status, 0);
    assert!(outcome.err.contains("help: remove `%expect`"), "{}", outcome.err);
}

const C_ACTIONS: &[&str] = &[
    "c = 'a}';",
    "c = '{;';",
    "c = 'a long constant }';",
    r"c = '\'}'; d = '\\';",
    "if (c<'}') c = c&'ab';",
    "c = '`'; /* ` */ s = \"`\";",
    "c = L'}'; d = u8'{';",
    "\n#if 0\n`\n#endif\n",
];

const OTHER_ACTIONS: &[&str] = &[
    "n = 1'000;",
    r#"s = R"x(}")x";"#,
    "url = `http://x`",
    "s = `}\n\"\\`",
    "f::<'a, 'b>(x)",
    "let s: &'static str = \"\n}\"; /* /* } */ } */",
    "r#\"\"}\"#",
];

/// Two actions on a line, so that a misread quote would swallow the alternative between them.
fn with_action(action: &str) -> String {
    let second = if action.contains("#if") { "" } else { action };
    format!("%token A\n%%\ns: A {{ {action} }} | A A {{ {second} }};")
}

#[test]
fn code_ends_where_its_language_says() {
    for action in C_ACTIONS.iter().chain(OTHER_ACTIONS) {
        assert_eq!(productions(&with_action(action)), "s = A, s = A A", "{action}");
    }
    let go = "%{\npackage main\nconst s = `/* %}`\n%}\n%%\ns: 'a' { // \\\n};";
    assert_eq!(productions(go), "s = 'a'");
}

#[test]
#[ignore = "needs Bison"]
fn bison_gives_the_same_verdicts() {
    for (text, verdict) in verdicts() {
        assert_eq!(passes_bison(&text), verdict, "{text}");
    }
    for text in C_ACTIONS.iter().map(|action| with_action(action)).chain(advised()) {
        assert!(passes_bison(&text), "{text}");
    }
    assert!(!passes_bison(BOTH_COUNTS));
    assert!(passes_bison(&BOTH_COUNTS.replace("%expect 0", "")));
}

#[test]
#[ignore = "needs Bison"]
fn several_start_symbols_differ_from_bison_as_the_manual_says() {
    for (starts, count) in [("c a", 2), ("a b c", 3)] {
        let text = format!("%start {starts}\n%%\na: 'x' b;\nb: 'y';\nc: a b;");
        let scratch = Scratch::with("g.y", text);
        crate::succeed(scratch.command("bison").args(["--xml=g.xml", "g.y"]));
        let bisons = |tag: &str| scratch.read("g.xml").matches(tag).count() as u64;
        let ours = |key: &str| scratch.json(&["g.y"])["grammars"][0][key].as_u64().unwrap();
        assert_eq!(bisons("<state number"), ours("states") + 1);
        assert_eq!(bisons("<rule number"), ours("rules") + count);
    }
}

#[test]
fn grmtools_is_read() {
    let typed = r#"%parse-param arena: &'a Arena<'a>
        %token ID
        %left 'PLUS' "*"
        %%
        // The types are passed over.
        Sum -> Result<ast::Sum<'input>, ()>:
              Sum "PLUS" Atom { 'a: loop { break 'a } }
            | Sum '*' Atom { Ok(r"\") } ;
        Sum->[u8; 2]: Atom ;
        Atom -> (): 'ID' ID '\' | %empty ;
        %%
        fn helper<'a>() {}"#;
    let expected =
        r#"Sum = Sum "PLUS" Atom, Sum = Sum '*' Atom, Sum = Atom, Atom = ID ID '\\', Atom = ε"#;
    assert_eq!(productions(typed), expected);
    let untyped = r#"%grmtools { yacckind: Original(UserAction) }
        %actiontype Option<&'input str>
        %epp INT "a number"
        %avoid_insert "INT"
        %%
        s: 'INT' { None };"#;
    assert_eq!(productions(untyped), r#"s = "INT""#);
}

#[test]
fn a_notation_that_is_not_read_is_named() {
    for (file, text, name) in [
        ("g.y", "list(A) ::= list ITEM. { A = 1; }\nlist ::= .", "Lemon"),
        ("g.y", "{\nmodule P where\n}\n%tokentype { T }\n%%\nE :: { E }\nE : a { 1 }", "Happy"),
        ("g.y", "%lex\n%%\n\\s+ return 'A'\n/lex\n%%\ns: A;", "Jison"),
        ("g.y", "%rule pair(X): X X;\n%%\ns: pair('a');", "Lrama"),
        ("g.y", "# Sums.\nclass Calc\nrule\n  e: e '+' N | N\nend", "Racc"),
        ("g.y", "%token A\n%start <unit> s\n%%\ns: list(A) { () }", "Menhir"),
        ("g.mly", "%token A\n%%\ns: x = A { x }", "Menhir"),
        ("g.yrl", "Nonterminals s.\nRootsymbol s.\ns -> a : '$1'.", "Yecc"),
        ("g.lalrpop", "grammar;\npub S: () = \"a\";", "LALRPOP"),
        ("g.txt", "grammar G;\ns: 'ab'+ EOF;", "ANTLR"),
    ] {
        let outcome = Scratch::with(file, text).lalr(&["check", file]);
        assert!(outcome.status != 0 && outcome.err.contains(name), "{text}\n{}", outcome.err);
    }
}

#[test]
fn signs_in_comments_and_code_name_no_notation() {
    let text = "/* s ::= t */\n%%\nclass : t \"::=\" { (* f)(a :: b); };\n%%\nint (* g)();";
    let errors = Scratch::with("g.y", text).lalr(&["check", "g.y"]).err;
    assert!(errors.contains("t is used, but is not declared"), "{errors}");
}
