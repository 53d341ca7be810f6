#![deny(warnings)]

struct P;

lalr::grammar! {
    impl P;
    token NUM = "[0-9]+";
    token SPARE = "[a-z]+";
    #[priority(-1)]
    token HIDDEN = "0";
    left "+" NUMM;
    left "!";
    precedence "-" LOW;
    precedence "?";
    pub rule e -> u8 {
        e "+" unread:e => 1,
        "(" e "!" ")",
        "[" never "?",
        "[" "-" "?" "?" => 2,
        (NUM | HIDDEN) => 3,
    }
    rule never -> u8 { #[prec(LOW)] "-" => 4 }
    rule forgotten { "x" }
}

struct Q;

lalr::grammar! {
    impl Q;
    #[allow(unused)]
    token SPARE = "[a-z]+";
    #[allow(unused)]
    left "+";
    pub rule e { #[allow(unused_variables)] unread:"1" => () }
    #[allow(dead_code)]
    rule forgotten { "2" }
    rule _forgotten { "3" }
}

struct R;

lalr::grammar! {
    #![allow(unused)]
    impl R;
    pub rule e { "1" }
    rule forgotten { "2" }
}

fn main() {
    let _ = (P, Q, R);
}
