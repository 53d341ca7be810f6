fn not_a_scanner(_: &str) -> usize {
    0
}

struct P;

lalr::grammar! {
    impl P;
    token NUM = "[0-9]+";
    #[scan(not_a_scanner)]
    skip "#";
    pub rule top -> u32 {
        "a" n:NUM => n,
        "b" n:NUM => n.lenght(),
        "c" NUM,
        "d" (x, y):top => x + y,
        "e" either:(NUM | "(" top ")") => 1,
        "f" => Some(1)?,
    }
}

fn main() {}
