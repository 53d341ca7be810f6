struct NotContextual;
lalr::grammar! {
    impl NotContextual;
    #[skip()]
    pub rule all { "a" "b" }
}

struct Names;
lalr::grammar! {
    #![contextual]
    impl Names;
    skip " ";
    #[skip(NL)]
    pub rule all { "a" b c d e }
    #[skip(all)]
    rule b { "b" "b" }
    #[skip(r"\s+")]
    rule c { "c" "c" }
    #[skip(.. "c")]
    rule d { "d" "d" }
    rule e { #[skip()] "e" "e" }
}

struct Bare;
lalr::grammar! {
    #![contextual]
    impl Bare;
    skip " ";
    #[skip]
    pub rule all { "a" "b" }
}

struct WhichSkips;
lalr::grammar! {
    #![contextual]
    impl WhichSkips;
    skip " ";
    pub rule all { tight, loose }
    #[skip()]
    rule tight { "a" "b" "c" }
    rule loose { "a" "b" "d" }
}

struct SkippedOrRead;
lalr::grammar! {
    #![contextual]
    impl SkippedOrRead;
    token NL = "\n";
    #[skip(NL)]
    pub rule all { "a" NL "b" }
}

struct EmptyStart;
lalr::grammar! {
    #![contextual]
    impl EmptyStart;
    skip " ";
    pub rule all { "(" item, tight }
    #[skip()]
    rule tight { "[" item }
    rule item { sign "x" }
    rule sign { "-"? }
}

struct MarkedStart;
lalr::grammar! {
    #![contextual]
    impl MarkedStart;
    skip " ";
    pub rule all { "(" item, tight }
    #[skip()]
    rule tight { "[" item }
    rule item { #[try] a "x" "y", b "x" "z" }
    rule a { "-" }
    rule b { "-" }
}

struct Actions;
lalr::grammar! {
    impl Actions;
    skip text:"#.*";
    token NAME = "[a-z]+" => println!("name");
    pub rule all { NAME }
}

fn main() {}
