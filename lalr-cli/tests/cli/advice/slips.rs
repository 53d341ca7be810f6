//! Slips of notation: each gets one error, and where it can, the edit that mends it.

use super::{Draft, assert_says};

const HEAD: &str = r#"impl P; token N = "[0-9]";"#;

#[test]
fn a_fix_gives_what_was_meant() {
    let cases = [
        ("n:N String::from(n)", "`=>`", "n:N => String::from(n)"),
        ("n:N n.len(), \"x\" => 0", "`=>`", "n:N => n.len(),"),
        ("a:N \"+\" b:N a + b", "`=>`", "b:N => a + b"),
        ("n:N Some(n)", "`=>`", "n:N => Some(n)"),
        ("N 1", "`=>`", "N => 1"),
        ("N true", "`=>`", "N => true"),
        ("n:N { n }", "`=>`", "n:N => { n }"),
        ("n:N -> n", "`=>`, not `->`", "n:N => n"),
        ("n:N = n", "`=>`", "n:N => n"),
        ("N => 1 \"(\" e \")\"", "end it with `,`", "N => 1, \"(\""),
        ("N => if c { 1 } else { 2 } \"(\" e \")\"", "end it with `,`", "{ 2 }, \"(\""),
        ("N => f(1)? \"-\" n:e => n", "end it with `,`", "f(1)?, \"-\""),
        ("N => 1 as u8 \"-\" n:e => n", "end it with `,`", "as u8, \"-\""),
        ("'(' N => 1", "a string", "\"(\" N"),
        ("\"(\" <a:N> e <mut b:N> => 1, N => 2", "name:symbol", "\"(\" a:N e mut b:N =>"),
        ("N ~ \"+\" ~ N => 1", "nothing between", "N \"+\" N"),
        ("\"(\" ee \")\" => 1, N => 2", "did you mean `e`", "\"(\" e \")\""),
    ];
    for (slip, help, meant) in cases {
        let mut draft = Draft::of(&format!("{HEAD} pub rule e -> T {{ {slip} }}"));
        assert_says(&draft.mend(), help);
        assert!(draft.text.contains(meant), "{}", draft.text);
    }
}

#[test]
fn so_does_one_outside_an_alternative() {
    let cases = [
        (r#"pub rule e { N | "x" | "y" }"#, r#"N , "x" , "y""#),
        (r#"pub rule e { N; "x" }"#, r#"N, "x""#),
        ("pub rule e -> Vec<(&'a str, &'a str)> { N => v }", "(&'src str, &'src str)"),
        ("pub rule e: u8 { N => 1 }", "e -> u8"),
        ("pub rule e = { N }", "rule e { N }"),
        ("pub e { N }", "pub rule e"),
        ("pub rul e { N }", "pub rule e"),
        ("pub rule e { N };", "{ N }\n"),
        (r#"skip " " pub rule e { N }"#, r#"skip " ";"#),
        (r#"token ID = "x{N}"; pub rule e { ID }"#, "pattern N ="),
        (r#"token ID = "x{N}"; pub rule e { ID N }"#, r#"pattern N = "[0-9]";"#),
        (r#"token B = r"(?-u:\xFF)"; pub rule e { B N }"#, "#![bytes]"),
        (r#"#[skip()] pub rule e { f f } #[skip()] rule f { N }"#, "#![contextual]"),
    ];
    for (slip, meant) in cases {
        let mut draft = Draft::of(&format!("{HEAD} {slip}"));
        draft.mend();
        assert!(draft.text.contains(meant), "{}", draft.text);
    }
}

#[test]
fn the_end_of_a_last_line_is_for_layout() {
    let mut draft = Draft::of(&format!(r#"{HEAD} pub rule file {{ (N ("\n" | EOF))* }}"#));
    assert_says(&draft.mend(), "layout NEWLINE;");
    assert!(draft.parser().accepts("1\n2"));
}

#[test]
fn no_skip_may_take_a_line_end_from_layout() {
    for skip in [r"\s+", r"[^\S\n]+", r"[ \t\r]+", r"[ \t\r\n]+"] {
        let rest = "layout NEWLINE; pub rule file { (N NEWLINE)* }";
        let mut draft = Draft::of(&format!(r#"{HEAD} skip r"{skip}"; {rest}"#));
        assert_says(&draft.mend(), "belongs to `layout`");
        assert!(draft.parser().accepts("1 \r2\r\n3\n"), "{skip}");
    }
}

#[test]
fn other_slips_get_help_of_their_own() {
    let cases = [
        ("pub rule e { N{2,4} }", "counted repetition"),
        ("pub rule e -> impl Fn() { N => f }", "`impl Trait`"),
        ("pub rule e -> T { N => T::new(<>) }", "has no `<>`"),
        ("pub rule e -> T { N => $1 }", "has no `$1`"),
        ("pub rule e -> T { N =>? f() }", "no `=>?`"),
        ("pub rule e { N %prec X }", "#[prec(NAME)]"),
        ("pub rule e { !\"x\" N }", "no predicates"),
        ("pub rule e { 'a'..'z' }", "a range of characters"),
        ("%left \"+\"; pub rule e { N }", "lalr import"),
        ("pub rule e { N } sum = { N ~ N }", "a rule is written `rule sum"),
        (r#"token H = r"(a)\1"; pub rule e { H }"#, "cannot refer back"),
        (r#"token H = r"\((?1)\)"; pub rule e { H }"#, "cannot nest"),
        (r#"token H = r"(?>a)"; pub rule e { H }"#, "a plain group"),
        (r#"token H = r"\h"; pub rule e { H }"#, "for a blank"),
        (r#"token H = "\d+"; pub rule e { H }"#, "as a raw string"),
        ("pub rule e { N NEWLINE }", "layout NEWLINE;"),
        (r#"pub rule e { separated1(N, ",") }"#, "separated1<item"),
        (r#"skip " +"; token REST = "[^0-9]+"; pub rule e { N REST }"#, "its first character"),
    ];
    for (slip, help) in cases {
        let found = Draft::of(&format!("{HEAD} {slip}")).diagnostics();
        assert_eq!(found.len(), 1, "{slip}: {found:#?}");
        assert_says(&found[0], help);
    }
}
