struct P;

lalr::grammar! {
    #![lookahed(2)]
    #![lookahead(9)]
    #![split(true)]
    #![repair]
    #![repair]
    #![conflicts(3)]
    #![max_depth(0)]
    #![glr]
    #![inline]
    impl P;
    #![ignore_case]
    #[inlin]
    #[insert("atop")]
    #[allow]
    pub rule top { "x" }
}

fn main() {}
