#[test]
fn lines_have_yaccs_meaning() {
    struct P;
    lalr::grammar! {
        impl P;
        token ID = "[a-z]";
        token POWER = r"\^";
        nonassoc "<";
        left "+" "-";
        precedence NEG;
        right POWER;
        pub rule e -> String {
            a:e op:("<" | "+" | "-" | POWER) b:e => format!("({a}{op}{b})"),
            #[prec(NEG)] "-" a:e => format!("(-{a})"),
            #[prec("+")] "!" a:e => format!("(!{a})"),
            id:ID => id.into(),
        }
    }
    assert_eq!(P.e("a-b+c<d^e^f").unwrap(), "(((a-b)+c)<(d^(e^f)))");
    assert_eq!(P.e("-a^b+c").unwrap(), "((-(a^b))+c)");
    assert_eq!(P.e("!a+b").unwrap(), "((!a)+b)");
    let error = P.e("a<b<c").unwrap_err();
    assert_eq!(
        (error.span(), crate::expected(&error)),
        (3..4, "POWER `+` `-` the end of the input".into())
    );
}

#[test]
fn precedence_survives_refactoring() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        token NUM = "[0-9]+";
        left "+";
        left "*";
        pub rule e -> i32 {
            n:NUM => n.parse()?,
            "(" e ")",
            (a, b):infix<"*"> => a * b,
            (a, b):infix<"+"> => a + b,
        }
        #[inline]
        rule infix<Op> -> (i32, i32) { e Op e }
    }
    assert_eq!(["(1 + 2) * 3", "1 + 2 * 3", "2 * 3 + 1"].map(|text| P.e(text).unwrap()), [9, 7, 7]);
}

#[test]
fn prefer_settles_the_dangling_else_either_way() {
    struct P;
    lalr::grammar! {
        impl P;
        skip " ";
        token ID = "[a-z]";
        pub rule inner -> String {
            #[prefer(shift)] "if" ID a:inner => format!("({a})"),
            "if" ID a:inner "else" b:inner => format!("({a}|{b})"),
            id:ID => id.into(),
        }
        pub rule leftwards -> String {
            #[prefer(reduce)] a:leftwards b:leftwards => format!("({a}{b})"),
            id:ID => id.into(),
        }
    }
    assert_eq!(P.inner("if p if q x else y").unwrap(), "((x|y))");
    assert_eq!(P.leftwards("a b c").unwrap(), "((ab)c)");
}

#[test]
fn accepted_conflicts_are_settled_as_yacc_does() {
    struct P;
    lalr::grammar! {
        #![conflicts(shift_reduce = 1, reduce_reduce = 2)]
        impl P;
        pub rule e -> String { a:e "-" b:e => format!("({a}-{b})"), first, second }
        rule first -> String { "x" => "1".into() }
        #[allow(unused)]
        rule second -> String { "x" => "2".into() }
    }
    assert_eq!(P.e("x-x-x").unwrap(), "(1-(1-1))");
}
