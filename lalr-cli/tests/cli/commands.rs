use crate::{DANGLING_ELSE, DRAGON_4_55, Scratch, example};
use serde_json::json;

const DRAGON_4_58: &str = "%token a b c d e\n%%\nS: a A d | b B d | a B e | b A e;\nA: c;\nB: c;\n";
const NOT_SLR: &str = "%token id\n%%\nS: L '=' R | R;\nL: '*' R | id;\nR: L;\n";

#[test]
fn check_gives_the_figures_of_the_calculator() {
    let report = Scratch::new().json(&[&example("calc.rs")]);
    for (key, value) in json!({"name": "Calc", "rules": 7, "states": 17, "split_states": 0, "lookahead": 1, "shift_reduce": 0, "reduce_reduce": 0}).as_object().unwrap() {
        assert_eq!(&report["grammars"][0][key], value, "{key}");
    }
    assert_eq!(report["diagnostics"], json!([]));
}

#[test]
fn check_states_the_class() {
    let class = |grammar: &str, flags: &[&str]| {
        let outcome = Scratch::with("g.y", grammar).lalr(&[&["check", "g.y"], flags].concat());
        (outcome.status, outcome.out.lines().next().unwrap()["g: ".len()..].to_owned())
    };
    let two = "%%\nS: A 'x' 'y' | B 'x' 'z';\nA: 'a';\nB: 'a';\n";
    assert_eq!(class(DRAGON_4_55, &[]), (0, "LR(0)".into()));
    assert_eq!(class("%%\nS: 'a' | 'a' S;\n", &[]), (0, "SLR(1)".into()));
    assert_eq!(class(NOT_SLR, &[]), (0, "LALR(1)".into()));
    assert_eq!(class(two, &[]), (1, "LALR(2), not LALR(1)".into()));
    assert_eq!(class(two, &["--lookahead", "5"]), (0, "LALR(2)".into()));
    assert_eq!(class(DRAGON_4_58, &[]), (1, "LR(1), not LALR(1)".into()));
    assert_eq!(class(DRAGON_4_58, &["--split"]), (0, "LR(1)".into()));
    assert_eq!(class(DANGLING_ELSE, &[]), (1, "not LALR(1)".into()));
}

#[test]
fn only_slr_differs_among_the_methods() {
    let scratch = Scratch::with("g.y", NOT_SLR);
    let table = scratch.lalr(&["table", "g.y"]).out;
    for method in ["done-set", "km-5.5", "km-6.2", "canonical", "augmented"] {
        assert_eq!(scratch.lalr(&["table", "g.y", "--method", method]).out, table);
    }
    assert_eq!(scratch.json(&["g.y", "--method", "slr"])["grammars"][0]["shift_reduce"], 1);
    assert!(scratch.lalr(&["table", "g.y", "--method", "slr"]).out.contains("/r5"));
}

#[test]
fn a_conflict_in_json_has_its_example() {
    let scratch = Scratch::with("g.y", DANGLING_ELSE);
    let conflict = &scratch.json(&["g.y"])["diagnostics"][0];
    assert_eq!(
        (&conflict["level"], &conflict["line"], &conflict["column"]),
        (&json!("error"), &json!(4), &json!(10))
    );
    assert_eq!(
        (&conflict["example"], &conflict["ambiguous"]),
        (&json!(["c", "c", "s", "e", "s"]), &json!(true))
    );
    assert_eq!(scratch.json(&["g.y", "--no-examples"])["diagnostics"][0]["ambiguous"], false);
    scratch.write("g.y", format!("%expect 1\n{DANGLING_ELSE}"));
    assert_eq!(
        (
            scratch.lalr(&["check", "g.y"]).status,
            &scratch.json(&["g.y"])["grammars"][0]["shift_reduce"]
        ),
        (0, &json!(1))
    );
}

#[test]
fn every_grammar_of_a_rust_file_is_checked() {
    let source = "// é\nfn f() { lalr::grammar! { impl A; pub rule a { \"é\" nope } } }\nmod m { grammar!(impl B; pub rule b { \"b\" }); }";
    let scratch = Scratch::with("g.rs", source);
    let report = scratch.json(&["g.rs"]);
    assert_eq!(
        (&report["diagnostics"][0]["line"], &report["diagnostics"][0]["column"]),
        (&json!(2), &json!(52))
    );
    assert_eq!(report["grammars"][1]["name"], "B");
    assert_eq!(scratch.lalr(&["check", "g.rs"]).status, 1);
    assert_eq!(scratch.lalr(&["check", "g.rs", "--grammar", "B"]).status, 0);
    assert_eq!(scratch.lalr(&["parse", "g.rs", "b", "--rule", "b"]).out, "b\n  \"b\"\n");
}

#[test]
fn the_table_of_dragon_4_55_reads_like_figure_4_43() {
    let figure = "\
STATE | ACTION      | GOTO
      | c   d   $   | S  C
----- | ----------- | ----
    0 | s1  s2      | 3  4
    1 | s1  s2      |    5
    2 | r3  r3  r3  |
    3 |         acc |
    4 | s1  s2      |    7
    5 | r2  r2  r2  |
    7 |         r1  |

(1) S = C C
(2) C = c C
(3) C = d
";
    assert_eq!(Scratch::with("g.y", DRAGON_4_55).lalr(&["table", "g.y"]).out, figure);
}

#[test]
fn why_walks_back_as_cockett_does() {
    let walk = "\
state 4
  S = c S • C

It can shift e, to state 6.

e is in the lookahead of  C = •
    stay in state 4: it takes Follow(C, 4)
  (C, 4) ~> (S, 2)  by  S = c S • C
    back over  c S  to state 2: it takes Follow(S, 2)
  IFollow(S, 2) has e:
    state 2 goes on S to state 4
    state 4 reads e in  C = • e S
";
    let scratch = Scratch::with("g.y", DANGLING_ELSE);
    assert_eq!(scratch.lalr(&["why", "g.y", "--state", "4", "--token", "e"]).out, walk);
    assert!(
        scratch
            .lalr(&["why", "g.y", "--state", "4", "--token", "s"])
            .out
            .contains("is not in the lookahead")
    );
}

#[test]
fn parse_prints_the_tree_the_trace_or_the_error() {
    let scratch = Scratch::with("sum.txt", "1 +\r\n2");
    let calc = example("calc.rs");
    let tree = "expr\n  expr\n    NUM \"1\"\n  \"+\"\n  expr\n    NUM \"2\"\n";
    assert_eq!(scratch.lalr(&["parse", &calc, "sum.txt"]).out, tree);
    assert_eq!(scratch.lalr(&["parse", &calc, "1+2"]).out, tree);
    let trace = scratch.lalr(&["parse", &calc, "--tokens", "--trace", "--", "- NUM"]).out;
    assert!(
        trace.starts_with(
            "shift  \"-\"\nshift  NUM\nreduce expr = NUM\nreduce expr = \"-\" expr\naccept\n"
        ),
        "{trace}"
    );
    let failure = scratch.lalr(&["parse", &calc, "(1 2"]);
    assert!(
        failure.status == 1 && failure.err.contains("or `)`, found a number\n --> <input>:1:4"),
        "{}",
        failure.err
    );
    assert_eq!(
        Scratch::with("g.y", DRAGON_4_55).lalr(&["parse", "g.y", "c d", "--rule", "C"]).out,
        "C\n  c\n  C\n    d\n"
    );
}

#[test]
fn generated_sentences_are_seeded_and_parse() {
    let scratch = Scratch::with(
        "g.y",
        "%token N \"a number\"\n%nonassoc '<'\n%left ' '\n%%\ne: e '<' e | e ' ' e | \"a number\" | \"( (\" e ')' | error;\n",
    );
    for (grammar, flags) in [
        ("g.y".into(), &[][..]),
        (example("json.rs"), &[]),
        (example("json.rs"), &["--tokens"]),
        (example("arena.rs"), &[]),
    ] {
        let generate = |seed| {
            scratch.lalr(&[&["generate", &grammar, "-n", "12", "--seed", seed], flags].concat()).out
        };
        let sentences = generate("1");
        assert!(
            sentences.lines().count() == 12
                && sentences == generate("1")
                && sentences != generate("2"),
            "{sentences}"
        );
        for sentence in sentences.lines() {
            assert_eq!(
                scratch.lalr(&[&["parse", &grammar], flags, &["--", sentence]].concat()).status,
                0,
                "{sentence}"
            );
        }
    }
}

#[test]
fn calls_that_cannot_be_used_exit_with_2() {
    let scratch = Scratch::with("g.y", DRAGON_4_55);
    scratch.write("plain.rs", "fn main() {}");
    let calc = example("calc.rs");
    for call in [
        &["check", "missing.y"][..],
        &["check", "."],
        &["check", "plain.rs"],
        &["check", "g.y", "--lookahead", "9"],
        &["check", "g.y", "--lookahead", "2", "--method", "km-5.5"],
        &["why", "g.y", "--state", "99", "--token", "c"],
        &["why", "g.y", "--state", "1", "--token", "x"],
        &["parse", "g.y", "missing.txt"],
        &["parse", "g.y", "c", "--rule", "X"],
        &["import", &calc],
        &["report", "g.y", "-o", "g.y"],
        &["report", "g.y", "-o", "no/such/folder.html"],
    ] {
        let outcome = scratch.lalr(call);
        assert!(
            outcome.status == 2 && outcome.err.starts_with("error: "),
            "{call:?}: {}",
            outcome.err
        );
    }
    assert_eq!(scratch.read("g.y"), DRAGON_4_55);
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let scratch = Scratch::with("g.y", DRAGON_4_55);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = scratch.command(env!("CARGO_BIN_EXE_lalr"));
    let outcome =
        crate::outcome(command.args(["generate", "g.y", "-n", "1000000000"]).stdout(writer));
    assert_eq!((outcome.status, &*outcome.err), (0, ""));
}

#[test]
fn the_grammars_text_cannot_drive_the_terminal_or_end_a_script() {
    let scratch =
        Scratch::with("g.y", "%%\ns: \"\x1b[2J</script>\" | \"\x1b[2J</script>\"; // \x1b[2J\n");
    for call in [
        &["check", "g.y"][..],
        &["table", "g.y"],
        &["generate", "g.y"],
        &["import", "g.y"],
        &["parse", "g.y", "\x1b[2J"],
    ] {
        let outcome = scratch.lalr(call);
        assert!(!(outcome.out + &outcome.err).contains('\x1b'), "{call:?}");
    }
    scratch.lalr(&["report", "g.y", "-o", "g.html"]);
    assert_eq!(scratch.read("g.html").matches("</script>").count(), 2);
}
