struct P;

lalr::grammar! {
    impl P;
    pub rule top -> u8 {
        "a" | "b",
        'c' => 1,
        "" => 2,
        "d" { 3 },
        ["e"] => 4,
        <x:top> => 5,
        "f" at @ "g" => 6,
        at @ "h",
        ("i", "j") => 7,
        ("k" => 8),
        "l" =>,
        "m" => 9
        "n" => 10,
        ,
        "o" "p",
        separated<"q" "r", ","> => 11,
    }
}

fn main() {}
