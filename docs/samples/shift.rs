lalr::grammar! {
    #![contextual]
    impl Cast;
    skip " ";
    #[word]
    token NAME = "[a-z]+";

    pub rule e { NAME, e ">>" NAME, e "as" ty }
    rule ty { NAME, NAME "<" ty ">" }
}
