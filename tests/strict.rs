//! The expansion in a crate that forbids the common lints.
#![deny(warnings)]
#![forbid(unused, nonstandard_style, rust_2018_idioms, unsafe_code)]
#![forbid(dead_code, unreachable_code, unreachable_patterns, non_snake_case)]
#![forbid(unused_imports, unused_labels, unused_mut, unused_parens, unused_variables)]

enum Tok {
    Name(String),
    Number { value: u8 },
}

struct Text;

lalr::grammar! {
    #![repair]
    impl Text;
    skip " ";
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    pub rule sum -> u8 { "if" all:number+ NAME => all.iter().sum() }
    pub rule never -> u8 { "!" => return Err("no".into()) }
    pub(self) rule uncalled { "?" }
    rule number -> u8 { n:NUM => n.parse()? }
    rule _spare -> u8 { "?" => only_for_the_spare_rule() }
}

fn only_for_the_spare_rule() -> u8 {
    0
}

struct Own;

lalr::grammar! {
    impl Own;
    type Error = ();
    tokens Tok {
        "on" = Tok::Name(name) if name == "on",
        NAME: String = Tok::Name(name) => name,
        NUM: u8 = Tok::Number { value } => value,
    }
    pub rule top -> String { name:NAME "on" NUM => name }
}

#[test]
fn forbidden_lints_do_not_break_the_expansion() {
    assert_eq!(Text.sum("if 1 2 x").unwrap(), 3);
    assert_eq!(Text.never("!").unwrap_err().span(), 0..1);
    let input = [Tok::Name("x".into()), Tok::Name("on".into()), Tok::Number { value: 1 }];
    assert_eq!(Own.top(input).unwrap(), "x");
}
