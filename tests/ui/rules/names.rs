struct P;

lalr::grammar! {
    impl P;
    token NUM = "[0-9]+";
    token NUM = "0x[0-9]+";
    right NEG;
    pub rule expr { exrp "+" NUMM, NEG expr "!", "while" "!", whole, while "?" }
    pub rule arguments { seperated<NUM, ",">, separated<NUM>, NUM<expr>, pair }
    rule expr { NUM }
    rule error { "!" }
    rule pair<A, B> { A B }
    pub rule generic<A> { A }
}

struct Q;

lalr::grammar! {
    impl Q;
    rule private { "x" }
}

struct R;

lalr::grammar! {
    impl R;
    token X = "x";
    pub rule top { X }
    pub rule top_push { X }
    pub rule top_recover { error }
}

fn main() {}
