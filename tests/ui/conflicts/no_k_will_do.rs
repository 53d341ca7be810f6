struct P;

lalr::grammar! {
    impl P;
    token NOTE = "[A-Z]";
    pub rule file { ins outs }
    rule ins { => (), ins note "in" }
    rule outs { => (), outs note "out" }
    rule note { NOTE+ }
}

fn main() {}
