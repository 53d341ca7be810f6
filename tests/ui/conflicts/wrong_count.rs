struct P;

lalr::grammar! {
    #![conflicts(shift_reduce = 2)]
    impl P;
    pub rule e { e "+" e, "1" }
}

struct Q;

lalr::grammar! {
    #![conflicts(reduce_reduce = 1)]
    impl Q;
    pub rule e { "1" }
}

fn main() {}
