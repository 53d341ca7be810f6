//! Grammars that are large in one way or another.

#[test]
fn an_alternative_with_twenty_optionals() {
    struct P;
    lalr::grammar! {
        impl P;
        pub rule all -> (String, std::ops::Range<usize>) {
            at @ a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:"h"? i:"i"? j:"j"?
                k:"k"? l:"l"? m:"m"? n:"n"? o:"o"? p:"p"? q:"q"? r:"r"? s:"s"? t:"t"? =>
                ([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t].map(|x| x.unwrap_or("-")).concat(), at),
            // No decision is forced before the end.
            "a" "k" "t" "!" => ("!".into(), 0..0),
        }
    }
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let density = rng.f32();
        let slots: String =
            ('a'..='t').map(|c| if rng.f32() < density { c } else { '-' }).collect();
        let text = slots.replace('-', "");
        assert_eq!(P.all(&text).unwrap(), (slots, 0..text.len()));
    }
    assert_eq!(P.all("akt!").unwrap().0, "!");
}

/// Calls a macro with each row and a copy of all columns.
macro_rules! squared {
    ($then:ident; $($row:literal)*; $columns:tt) => { $then! { $($row $columns)* } };
}

#[test]
fn five_hundred_alternatives_with_large_values_on_a_small_stack() {
    struct P;
    macro_rules! alternatives {
        ($($row:literal [$($column:literal)*])*) => {
            lalr::grammar! {
                impl P;
                pub rule top -> [u8; 200] {
                    "." => [0; 200],
                    $($($row $column mut inner:top => { inner[0] = $row.as_bytes()[0]; inner[199] += $column.len() as u8; inner })*)*
                }
            }
        };
    }
    squared!(alternatives; "A" "B" "C" "D" "E" "F" "G" "H" "I" "J" "K" "L" "M" "N" "O" "P" "Q" "R" "S" "T";
        ["a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v" "w" "x" "y"]);
    let parse = || P.top("TyAaKk.").unwrap();
    let value =
        std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap().join().unwrap();
    assert_eq!((value[0], value[199]), (b'T', 3));
}

#[test]
fn two_hundred_entry_points() {
    macro_rules! entries {
        ($($name:ident)*) => {
            struct P;
            lalr::grammar! {
                impl P;
                rule shared -> usize { xs:"x"* => xs.len() }
                $(pub rule $name -> (&'static str, usize) { count:shared "." => (stringify!($name), count) })*
            }
            $(assert_eq!(P.$name("xx.").unwrap(), (stringify!($name), 2));)*
        };
    }
    entries! {
        a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 d0
        d1 d2 d3 d4 d5 d6 d7 d8 d9 e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 g0 g1
        g2 g3 g4 g5 g6 g7 g8 g9 h0 h1 h2 h3 h4 h5 h6 h7 h8 h9 i0 i1 i2 i3 i4 i5 i6 i7 i8 i9 j0 j1 j2
        j3 j4 j5 j6 j7 j8 j9 k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 l0 l1 l2 l3 l4 l5 l6 l7 l8 l9 m0 m1 m2 m3
        m4 m5 m6 m7 m8 m9 n0 n1 n2 n3 n4 n5 n6 n7 n8 n9 o0 o1 o2 o3 o4 o5 o6 o7 o8 o9 p0 p1 p2 p3 p4
        p5 p6 p7 p8 p9 q0 q1 q2 q3 q4 q5 q6 q7 q8 q9 r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 s0 s1 s2 s3 s4 s5
        s6 s7 s8 s9 t0 t1 t2 t3 t4 t5 t6 t7 t8 t9
    }
}

#[test]
fn many_cases_keep_the_order_of_actions() {
    struct Counter(u32);
    lalr::grammar! {
        impl Counter;
        #[inline]
        rule next -> u32 { "x" => { self.0 += 1; self.0 } }
        pub rule top -> (u32, u32) { next "a"? "b"? "c"? "d"? "e"? "f"? "g"? next }
    }
    assert_eq!(Counter(0).top("xcx").unwrap(), (1, 2));
}

#[test]
fn many_cases_keep_their_precedence() {
    struct P;
    lalr::grammar! {
        impl P;
        left "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p";
        left "*" "?" "!";
        #[inline]
        rule op { "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "*" }
        pub rule e -> String { x:e op "?"? "!"? y:e => format!("({x}{y})"), "1" => "1".into() }
    }
    assert_eq!(P.e("1a1b1*1").unwrap(), "((11)(11))");
}

#[test]
fn many_cases_of_an_inline_rule_force_no_decision() {
    struct P;
    lalr::grammar! {
        impl P;
        #[inline]
        rule flags { "a"? "b"? "c"? "d"? "e"? "f"? "g"? }
        pub rule item -> u8 { flags "=" "x" => 1, "g" "=" "y" => 2 }
    }
    assert_eq!((P.item("g=x").unwrap(), P.item("g=y").unwrap()), (1, 2));
}
