struct P;

lalr::grammar! {
    impl P;
    token NUM = "[0-9]+";
    pub rule sum -> u32 {
        a:sum "+" b:number => a.,
        n:numbr => n,
        a:sum "-" b:
    }
    rule number -> u32 { n:NUM => n.parse()? }
    pub rule next -> u8
}

struct Q;

lalr::grammar! {
    impl Q;
    tokens char { "a" = 'a' }
    pub rule top -> usize { "a"* "a"* => 0 }
}

fn main() {
    // None of these is an error.
    let _: u32 = P.sum("1").unwrap();
    let _: Option<u8> = P.next_recover("1").value;
    let _: usize = Q.top(['a']).unwrap() + Q.top_push().finish().unwrap();
}
