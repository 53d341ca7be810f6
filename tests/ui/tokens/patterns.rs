struct P;

lalr::grammar! {
    impl P;
    token UNDERSCORES = "_*";
    token BINARY = "[01]";
    token OCTAL = "[0-7]";
    token PLUS = "+";
    token LINE = "a^b";
    token HUGE;
    token "if" = "if";
    skip ' ';
    #[priority(high)]
    #[label(name)]
    #[scan]
    token NAME = "[b-z]+"
    pub rule top { UNDERSCORES BINARY OCTAL PLUS LINE HUGE NAME }
}

struct Q;

lalr::grammar! {
    impl Q;
    token HUGE = "[ab]*a[ab]{30}";
    pub rule top { HUGE }
}

fn main() {}
