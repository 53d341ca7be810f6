struct LexerError;

struct P;

lalr::grammar! {
    impl P;
    tokens char { "a" = 'a' }
    pub rule top { "a" }
}

fn main() {
    let _ = P.top([1u8]);
    let _ = P.top([(Err::<char, _>(LexerError), 0..1)]);
}
