//! `--cfg`.

use crate::Scratch;

const GRAMMAR: &str = r#"lalr::grammar! {
    impl P;
    pub rule top { #[cfg(not(feature = "new"))] "old", #[cfg(feature = "new")] fresh }
    #[cfg(feature = "new")] rule fresh { "modern", #[cfg(broken)] missing }
}"#;
const NEW: [&str; 2] = ["--cfg", "feature=\"new\""];

#[test]
fn every_command_takes_options() {
    let scratch = Scratch::with("p.rs", GRAMMAR);
    let run = |command: &[&str], cfg: &[&str]| scratch.lalr(&[command, cfg].concat());
    for command in [&["table", "p.rs"], &["generate", "p.rs"]] {
        assert!(run(command, &[]).out.contains("old"));
        let new = run(command, &NEW).out;
        assert!(new.contains("modern") && !new.contains("old"), "{new}");
    }
    assert_eq!(run(&["parse", "p.rs", "modern"], &[]).status, 1);
    assert_eq!(run(&["parse", "p.rs", "modern"], &NEW).status, 0);
    let why = ["why", "p.rs", "--state", "0", "--token", "modern"];
    assert_eq!(run(&why, &[]).status, 2);
    assert_eq!(run(&why, &NEW).status, 0);
    for (cfg, has_rule) in [(&[][..], false), (&NEW, true)] {
        assert_eq!(run(&["report", "p.rs", "-o", "p.html"], cfg).status, 0);
        assert_eq!(scratch.read("p.html").contains("fresh"), has_rule);
    }
}

#[test]
fn places_are_those_of_the_file() {
    let scratch = Scratch::with("p.rs", GRAMMAR);
    let outcome = scratch.lalr(&["check", "p.rs", NEW[0], NEW[1], "--cfg", "broken"]);
    let column = GRAMMAR.lines().nth(3).unwrap().find("missing").unwrap() + 1;
    assert!(outcome.err.contains(&format!("p.rs:4:{column}")), "{}", outcome.err);
    assert_eq!(scratch.lalr(&["check", "p.rs", "--cfg", "broken"]).status, 0);
}

#[test]
fn malformed_options_and_conditions_are_refused() {
    let scratch = Scratch::with("p.rs", GRAMMAR);
    for option in ["feature=new", "", "a b", "not(a)", "a=\"", "fn"] {
        let outcome = scratch.lalr(&["check", "p.rs", "--cfg", option]);
        assert_eq!(outcome.status, 2, "{option}");
        assert!(outcome.err.contains("both kinds of quotes"), "{}", outcome.err);
    }
    let deep = format!("{}a{}", "not(".repeat(500), ")".repeat(500));
    let many: String = (0..101).map(|number| format!("a{number},")).collect();
    let many = format!("any({many})");
    let malformed = ["", "a, b", "not(a, b)", "a = 1", "a::b", "some(a)", "crate", &deep];
    let cases = malformed.map(|condition| (condition, "malformed `cfg`"));
    for (condition, complaint) in cases.into_iter().chain([(&*many, "more than 100 `cfg`")]) {
        let rule = format!("pub rule top {{ \"a\", #[cfg({condition})] \"b\" }}");
        scratch.write("q.rs", format!("lalr::grammar! {{ impl P; {rule} }}"));
        let outcome = scratch.lalr(&["check", "q.rs"]);
        assert!(outcome.err.contains(complaint), "{condition}: {}", outcome.err);
    }
}
