struct P;

lalr::grammar! {
    #![ignore_case]
    impl P;
    skip " ";
    tokens char {
        "a": char = c @ 'a' => c,
        B: char = 'b',
        C = c @ 'c' => c,
        D = c if,
        E => 'e',
        F = ,
        'g' = 'g',
        #[insert]
        H: char = c @ 'h' => c,
        "while" = 'w',
        I = 'i'
        J = 'j',
    }
    tokens u8 {}
    pub rule top { "+" "whlie" K }
}

fn main() {}
