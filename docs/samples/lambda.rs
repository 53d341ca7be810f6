lalr::grammar! {
    impl Lambda;
    skip " ";
    token NAME = "[a-z]+";

    pub rule e { NAME, "(" e ")", #[try] "(" NAME ")" "=>" e }
}
