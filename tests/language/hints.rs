//! `#![hints]`, with each method and each sort of lexer.

use lalr::Error;

/// Each hint as `text@offset: remark`.
fn hints(error: &Error, text: &str) -> Vec<String> {
    let show = |hint: &lalr::Hint| format!("{}@{}: {hint}", &text[hint.span()], hint.span().start);
    error.hints().iter().map(show).collect()
}

macro_rules! script {
    ($name:ident $(#![$option:meta])*) => {
        struct $name;
        lalr::grammar! {
            #![hints]
            #![repair]
            $(#![$option])*
            impl $name;
            skip r"\s+";
            skip r"/\*[^*]*\*/";
            #[word] #[label("a name")] #[insert("x")] token NAME = "[a-zA-Z]+";
            #[label("a string")] token STRING = r#""[^"\n]*""#;
            left "/" "*";
            pub rule block { statement* }
            rule statement {
                "while" e "do" block "end",
                "repeat" block "until" e ";",
                "local" "function" NAME body,
                e ";",
            }
            rule body { "(" ")" block "end" }
            rule e {
                NAME, STRING, e ("/" | "*") e, "[" separated<e, ","> "]", "(" e ")",
                #[try] "(" separated1<NAME, ","> ")" "=>" NAME,
            }
        }
    };
}

script!(Plain);
script!(Contextual #![contextual]);
script!(Bytes #![bytes]);

/// The hints of the first error, on which all parsers and methods agree.
fn first(text: &str) -> Vec<String> {
    let errors = [
        Plain.block(text).unwrap_err(),
        Plain.block_recover(text).errors.remove(0),
        Contextual.block(text).unwrap_err(),
        Contextual.block_recover(text).errors.remove(0),
        Bytes.block(text.as_bytes()).unwrap_err(),
    ];
    let all = errors.map(|error| hints(&error, text));
    assert!(all.iter().all(|own| *own == all[0]), "{text}: {all:?}");
    all[0].clone()
}

#[test]
fn the_innermost_opener_is_shown() {
    assert_eq!(first("[a, [b], (c * d;"), ["(@9: this `(` is still open"]);
    assert_eq!(first("[a, (b, c"), ["(@4: this `(` is still open"]);
    assert_eq!(first("[a, (b) *"), ["[@0: this `[` is still open"]);
    assert_eq!(first("a; while b do c;"), ["while@3: this `while` is still open"]);
    assert_eq!(first("repeat a;"), ["repeat@0: this `repeat` is still open"]);
    assert_eq!(first("local function f() a;"), ["function@6: this `function` is still open"]);
    for text in ["[a * ;", "[a];]", "while a b"] {
        assert_eq!(first(text), [""; 0], "{text}");
    }
}

#[test]
fn indentation_tells_which_opener_has_lost_its_closer() {
    let lines = ["while a do", "  while b do", "    while c do", "    end", "  end", "end", "d;"];
    for (lost, opener) in [(3, 2), (4, 1), (5, 0)] {
        let mut lines = lines.to_vec();
        lines.remove(lost);
        let text = lines.join("\n");
        let start = Plain.block(&text).unwrap_err().hints()[0].span().start;
        assert_eq!(text[..start].matches('\n').count(), opener);
        assert_eq!(first(&text)[0].contains("indentation"), opener > 0);
    }
}

#[test]
fn a_name_that_is_nearly_a_keyword_is_questioned() {
    assert_eq!(first("while a od b; end"), ["od@8: did you mean `do`?"]);
    assert_eq!(first("a; whlie b do end"), ["whlie@3: did you mean `while`?"]);
    assert_eq!(first("REPEAT a; until b;"), ["REPEAT@0: did you mean `repeat`?"]);
    assert_eq!(first("local fnuctoin f() end"), ["fnuctoin@6: did you mean `function`?"]);
    assert_eq!(first("while a do emd"), ["emd@11: did you mean `end`?"].map(String::from));
    for text in ["local fnuctoinn f() end", "whale; a b;", "a emd;"] {
        assert_eq!(first(text), [""; 0], "{text}");
    }
}

#[test]
fn an_unfinished_string_or_comment_is_shown_at_its_start() {
    assert_eq!(first("[\"a b\nc];"), ["\"@1: a string begins here, and is not closed"]);
    // This is `a`, `/` and a wrong `*`, as long as the comment does not end.
    assert_eq!(first("a /* b\nc"), ["/*@2: a comment begins here, and is not closed"]);
    assert_eq!(first("a; %"), [""; 0]);
}

#[test]
fn later_errors_have_hints_too() {
    let text = "repeat [a; b; c; (d; e; f; whle g do end h; i;";
    let errors = Plain.block_recover(text).errors;
    let all: Vec<_> = errors.iter().flat_map(|error| hints(error, text)).collect();
    assert_eq!(all[..2], ["[@7: this `[` is still open", "(@17: this `(` is still open"]);
    assert_eq!(all[2], "whle@27: did you mean `while`?");

    struct P;
    lalr::grammar! {
        #![hints]
        impl P;
        pub rule all { s* }
        rule s { "a" ";", "(" "a" ")" ";", "{" all "}", error ";" }
    }
    let text = "{a;(a;a;{(a;}";
    let errors = P.all_recover(text).errors;
    let starts: Vec<_> = errors.iter().map(|error| error.hints()[0].span().start).collect();
    assert_eq!(starts, [3, 9, 0]);
}

#[test]
fn your_own_tokens_get_hints_by_every_method() {
    struct P;
    lalr::grammar! {
        #![hints]
        #![repair]
        #![lookahead(2)]
        impl P;
        tokens char { "(" = '(', ")" = ')', LBRACE = '{', RBRACE = '}', "a" = 'a', "b" = 'b' }
        pub rule all { s* }
        rule s { LBRACE all RBRACE, one "(" "a" all ")", two "(" "b" ")" }
        rule one { "a" }
        rule two { "a" }
    }
    let long = format!("{{{}", "a(b)".repeat(5_000));
    for (text, hint) in [
        ("{a(aa(b)}", "(@2: this `(` is still open"),
        ("{a(", "(@2: this `(` is still open"),
        ("{{}a", "{@0: this is still open"),
        (&long, "{@0: this is still open"),
    ] {
        let tokens = || text.chars().zip((0..).map(|at| at..at + 1));
        let mut owner = P;
        let mut parser = owner.all_push();
        let rejected = tokens().find_map(|token| parser.push(token).err());
        let pushed = rejected.or_else(|| parser.finish().err()).unwrap();
        for error in
            [pushed, P.all(tokens()).unwrap_err(), P.all_recover(tokens()).errors.remove(0)]
        {
            assert_eq!(hints(&error, text), [hint]);
        }
    }
}

#[test]
fn hints_work_with_layout() {
    struct P;
    lalr::grammar! {
        #![hints]
        #![repair]
        impl P;
        skip " +";
        token NAME = "[a-z]+";
        layout NEWLINE INDENT DEDENT except "(" ")";
        pub rule all { s* }
        rule s { "while" e ":" NEWLINE INDENT s+ DEDENT, e NEWLINE }
        rule e { NAME, "(" e ")" }
    }
    let text = "while a:\n  whlie b:\n    c\n";
    assert_eq!(hints(&P.all(text).unwrap_err(), text), ["whlie@11: did you mean `while`?"]);
    let text = "while a:\n  while b:\n    ((((((((((((c\n";
    let lalr::Recovered { value, errors } = P.all_recover(text);
    assert_eq!((value, errors.len(), errors[0].repairs().len()), (Some(()), 1, 12));
    assert_eq!(hints(&errors[0], text), ["(@35: this `(` is still open"]);
}

#[test]
fn a_report_shows_each_hint_under_its_line() {
    let report = |text: &str| Plain.block(text).unwrap_err().report("a", text).to_string();
    assert_eq!(
        report("[a;"),
        "error: expected `/`, `*`, `,` or `]`, found `;`\n --> a:1:3\n  |\n1 | [a;\n  |   ^\n  \
         | - this `[` is still open"
    );
    let far = report(&format!("\t[a{};", "\n".repeat(9)));
    assert_eq!(
        far.split_once('\n').unwrap().1,
        "  --> a:10:1\n   |\n 1 |     [a\n   |     - this `[` is still open\n...\n10 | ;\n   | ^"
    );
}

#[test]
fn no_input_makes_hints_panic_or_differ() {
    let pieces = "while whle do end repeat until a é ( ) [ ] , ; => \" /* */ \n local function";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let words = (0..rng.usize(1..9)).map(|_| *rng.choice(&pieces).unwrap());
        let text = words.collect::<Vec<_>>().join(" ");
        let first = |errors: &[Error]| {
            errors.iter().map(|error| hints(error, &text)).collect::<Vec<_>>().into_iter().next()
        };
        assert_eq!(
            first(Plain.block(&text).err().as_slice()),
            first(&Plain.block_recover(&text).errors)
        );
        let plain = Contextual.block(&text).err();
        assert_eq!(first(plain.as_slice()), first(&Contextual.block_recover(&text).errors));
    }
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_the_hints() {
    let report = miette::Report::new(Plain.block("[a;").unwrap_err());
    let hint = report.labels().unwrap().nth(1).unwrap();
    assert_eq!((hint.offset(), hint.label()), (0, Some("this `[` is still open")));
}
