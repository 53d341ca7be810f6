//! `#[cfg]` in a grammar. Here `test` is set, and `miri` is not.

#[test]
fn rules_alternatives_tokens_skips_and_levels() {
    struct P;
    lalr::grammar! {
        impl P;
        #[cfg(test)] skip " ";
        #[cfg(not(test))] skip "_";
        #[cfg(not(test))] pattern DIGIT = "[a-z]";
        #[cfg(test)] pattern DIGIT = "[0-9]";
        #[cfg(miri)] token NUM = "x";
        #[cfg(not(miri))] token NUM = "{DIGIT}+";
        #[cfg(any(miri, not(test)))] left "-";
        #[cfg(all(test, not(miri),))] right "-";

        pub rule e -> i32 {
            a:e "-" b:e => a - b,
            #[cfg(test)] #[cfg(miri)] "!" => does_not_exist::<A, B>(),
            #[cfg(true)] "?" => { 7 }
            #[cfg(false)] "%" undeclared => { 8 }
            number,
        }
        #[cfg(miri)] rule number -> Missing { NUM }
        #[cfg(not(miri))] rule number -> i32 { n:NUM => n.parse()? }
    }
    assert_eq!(P.e("10 - ? - 2").unwrap(), 5);
    for refused in ["!", "%", "x", "1_"] {
        assert!(matches!(P.e(refused).unwrap_err().kind(), lalr::ErrorKind::InvalidText));
    }
}

#[test]
fn soft_and_layout_lines() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        token NAME = "[a-z]+";
        #[cfg(test)] soft "on" = NAME;
        #[cfg(not(test))] soft "off" = NAME;
        #[cfg(not(test))] layout END INDENT DEDENT;
        #[cfg(test)] layout END;
        pub rule lines -> Vec<&str> { (("on" | "off") NAME END)* }
    }
    assert_eq!(P.lines("off on\n  on x").unwrap(), ["on", "x"]);
    assert_eq!(P.lines("on off").unwrap_err().span(), 3..6);
}

enum Tok {
    Number(u8),
    #[cfg(miri)]
    Absent,
}

struct Own;

lalr::grammar! {
    impl Own;
    tokens Tok {
        #[cfg(miri)] "absent" = Tok::Absent,
        #[cfg(test)] NUM: u8 = Tok::Number(n) => n + 1,
        #[cfg(not(test))] NUM: u8 = Tok::Number(n) => n,
    }
    pub rule top -> u8 { NUM, #[cfg(miri)] "absent" => 0 }
}

#[test]
fn entries_of_a_tokens_block() {
    assert_eq!(Own.top([Tok::Number(1)]).unwrap(), 2);
}

#[test]
fn conditions_and_actions_from_another_macro() {
    macro_rules! scaled {
        ($(#[$attribute:meta])* $condition:meta, $sum:expr, $($rules:tt)*) => {
            lalr::grammar! {
                impl P;
                pub rule top -> u8 { $(#[$attribute])* "a" => 0, #[cfg($condition)] "a" => 2 * $sum }
                $($rules)*
            }
        };
    }
    struct P(u8);
    scaled!(#[cfg(miri)] not(target_os = "none"), 1 + 2, pub rule own -> u8 { "b" => self.0 });
    assert_eq!(P(9).top("a").unwrap(), 6);
    assert_eq!(P(9).own("b").unwrap(), 9);
}

/// This would never compile if the work doubled with each condition.
#[test]
fn many_independent_conditions() {
    macro_rules! systems {
        ($($name:literal)*) => {
            lalr::grammar! {
                impl P;
                pub rule other -> &str { $(#[cfg(not(target_os = $name))] $name,)* }
            }
            let names = [$($name),*];
            for name in names {
                assert_eq!(P.other(name).is_ok(), name != std::env::consts::OS, "{name}");
            }
        };
    }
    struct P;
    systems!(
        "aix" "android" "cuda" "dragonfly" "emscripten" "espidf" "freebsd" "fuchsia" "haiku"
        "hermit" "horizon" "hurd" "illumos" "ios" "l4re" "linux" "macos" "netbsd" "none" "nto"
        "openbsd" "psp" "redox" "solaris" "tvos" "uefi" "visionos" "vita" "vxworks" "wasi"
        "watchos" "windows"
    );
}
