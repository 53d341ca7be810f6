struct P;

lalr::grammar! {
    impl P;
    token NUM = "[0-9]+";
    pub rule e {
        e "+" e,
        e "-" e,
        e "*" e,
        e "/" e,
        e "%" e,
        e "^" e,
        e "&" e,
        e "|" e,
        e "<<" e,
        e ">>" e,
        e "==" e,
        e "!=" e,
        e "<" e,
        e ">" e,
        e "<=" e,
        e ">=" e,
        e "&&" e,
        e "||" e,
        e ".." e,
        e "??" e,
        NUM,
    }
}

fn main() {}
