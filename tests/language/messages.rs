//! How a message lists what was expected, where places are, and how far repair goes.

use lalr::{Lines, Location, Terminal};

fn message<T: std::fmt::Debug>(result: Result<T, lalr::Error>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn a_long_list_begins_with_closers_and_separators() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        token ID = "[a-z]+";
        left "||"; left "==" "<"; left "+" "-"; left "*";
        pub rule s { e ";" }
        rule e { e ("||" | "==" | "<" | "+" | "-" | "*") e, ID, ID "(" separated<e, ","> ")" }
        pub rule words { "[" separated<word, ","> "]" }
        rule word { "A" ("B" | "C" | "D" | "E" | "F" | "G")? }
    }
    assert_eq!(message(P.s("f(a;")), "expected `)`, `,`, `(` or an operator, found `;`");
    assert_eq!(P.s("f(a;").unwrap_err().expected().len(), 9);
    assert_eq!(message(P.words("[A;")), "expected `]`, `,`, `B`, `C`, `D` or 3 others, found `;`");
}

#[test]
fn operators_are_known_without_levels_and_take_in_suffixes() {
    struct P;
    lalr::grammar! {
        impl P;
        token ID = "[a-z]";
        pub rule sum { sum ("+" | "-") product, product }
        rule product { product ("*" | "/") atom, atom }
        rule atom { ID, "(" sum ")", atom ("!" | "?" | "'" | "^" | "." ID) }
    }
    assert_eq!(message(P.sum("(ab")), "expected `)` or an operator, found ID");
}

#[test]
fn no_name_comes_twice() {
    struct P;
    lalr::grammar! {
        impl P;
        tokens char { ">" = '>', #[label("`>`")] JOINT = 'j' }
        pub rule s { ">", JOINT }
    }
    assert_eq!(message(P.s(['x'])), "expected `>`, found another token");
}

#[test]
fn a_label_stands_for_the_first_tokens_and_the_outermost_wins() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        token ID = "[a-z]+";
        pub rule all { s* }
        #[label("a statement")]
        rule s { "let" ID assign e ";", e ";", "as" (ty | e "!") ";" }
        #[inline] #[label("an assignment")]
        rule assign { "=", ":" "=" }
        #[label("an expression")]
        rule e { ID, "(" e? ")" }
        #[label("a type")]
        rule ty { ID, "&" ty }
    }
    for (text, expected) in [
        ("let a =", "an expression"),
        ("let a", "an assignment"),
        ("let a :", "`=`"),
        ("(", "an expression or `)`"),
        ("as", "an expression or a type"),
    ] {
        let whole = format!("expected {expected}, found the end of the input");
        assert_eq!(message(P.all(text)), whole);
    }
    assert_eq!(message(P.all("a;;")), "expected a statement or the end of the input, found `;`");
    let error = P.all("let a = ;").unwrap_err();
    assert_eq!(error.expected(), [Terminal::Named("ID"), Terminal::Literal("(")]);
    assert_eq!((error.found(), error.hints()), (Some(Terminal::Literal(";")), &[][..]));
    let found = ["(", "%"].map(|text| P.all(text).unwrap_err().found());
    assert_eq!(found, [Some(Terminal::End), None]);
}

#[test]
fn a_label_is_seen_past_marks_and_empty_rules_and_long_decisions() {
    struct P;
    lalr::grammar! {
        #![lookahead(2)]
        impl P;
        token ID = "[a-z]";
        pub rule s { "=" e, "!" item, "?" (left "1" "2" | right "1" "3") }
        #[label("an expression")]
        rule e { ID, "(" e ")", #[try] "(" ID ")" ")" ">" e }
        #[label("an item")]
        rule item { flags nothing ID }
        rule flags { "+"* }
        rule nothing { => () }
        #[label("a left")] rule left { "<" }
        #[label("a right")] rule right { "<" }
    }
    for (text, expected) in [
        ("=", "an expression"),
        ("=(", "an expression"),
        ("=(a))>", "an expression"),
        ("!", "an item"),
        ("!+", "ID or `+`"),
        ("?", "a left or a right"),
        ("?<1", "`2` or `3`"),
    ] {
        let whole = format!("expected {expected}, found the end of the input");
        assert_eq!(message(P.s(text)), whole, "{text}");
    }
}

#[test]
fn lines_agree_with_counting_and_with_reports() {
    struct P;
    lalr::grammar! { impl P; skip "[^!]"; pub rule all { => () } }
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..12 {
        let pieces = ["a", "é", "日", "😀", "\t", "\r", "\n"];
        let choices = if round % 2 == 0 { 6 } else { 7 };
        let body: String = (0..900).map(|_| pieces[rng.usize(..choices)]).collect();
        let mark = if round % 3 == 0 { "\u{feff}" } else { "" };
        let text = format!("{mark}{body}!");
        let lines = Lines::new(&text);
        let mut location = Location { line: 1, column: 1 };
        for (at, c) in text.char_indices().skip(mark.len().min(1)) {
            assert!((at..at + c.len_utf8()).all(|byte| lines.locate(byte) == location));
            location = match c {
                '\n' => Location { line: location.line + 1, column: 1 },
                _ => Location { column: location.column + 1, ..location },
            };
        }
        assert_eq!(lines.locate(usize::MAX), location);
        let error = P.all(&text).unwrap_err();
        assert_eq!(lines.report(&error, "a").to_string(), error.report("a", &text).to_string());
    }
    assert_eq!(Lines::new("").locate(0), Location { line: 1, column: 1 });
    assert_eq!(Lines::from_bytes(b"\n\xff\xc3\xa9x").locate(4), Location { line: 2, column: 3 });
}

struct Blocks;

lalr::grammar! {
    #![repair]
    impl Blocks;
    skip " ";
    #[insert("0")] token NUM = "[0-9]+";
    left "+"; left "*";
    pub rule block { statement* }
    rule statement { "if" e "then" block "end", "do" block "end", "print" e }
    rule e { NUM, e "+" e, e "*" e, "(" e ")", "[" separated<e, ","> "]", "fn" block "end" }
}

#[test]
fn repair_closes_all_that_is_open_in_one_error() {
    let text = "do if [1, (2 * fn ".repeat(300) + "if 1 + 2 * 3";
    let lalr::Recovered { value, errors } = Blocks.block_recover(&text);
    assert_eq!((value, errors.len()), (Some(()), 1));
    let repairs: Vec<_> = errors[0].repairs().iter().map(ToString::to_string).collect();
    let wanted = "then end ".to_owned() + &"end ) ] then end end ".repeat(300);
    let wanted: Vec<_> = wanted.split_whitespace().map(|t| format!("inserted `{t}`")).collect();
    assert_eq!(repairs, wanted);

    let errors = Blocks.block_recover("print ((((((((((1 2").errors;
    assert_eq!(errors.iter().map(|error| error.repairs().len()).collect::<Vec<_>>(), [11]);
}

#[test]
fn repair_looks_past_a_cheap_guess() {
    // To delete the `then` is cheaper, but leaves the `end` over.
    let text = format!("print 1 then {} end", "print 1 ".repeat(400));
    let errors = Blocks.block_recover(&text).errors;
    assert_eq!(errors.iter().map(|error| error.span()).collect::<Vec<_>>(), vec![8..12]);
}
