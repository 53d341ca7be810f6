struct P;

lalr::grammar! {
    impl P;
    token ID = "[a-z]+";
    pub rule stmt { decl ";", expr ";" }
    rule decl { ID r#type }
    rule r#type { ID, "&" r#type }
    rule expr { ID, ID "&" ID }
}

fn main() {}
