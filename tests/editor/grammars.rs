//! The file that is edited.
#![deny(warnings, missing_docs, clippy::pedantic)]
#![forbid(unused, nonstandard_style, unexpected_cfgs, unsafe_code)]

/// A parser with generics.
pub struct Calc<'a, T>(pub &'a mut Vec<T>);

lalr::grammar! {
    #![contextual]
    #![repair]
    impl<'a, T> Calc<'a, T> where T: From<u8> + std::ops::Neg<Output = T>;

    skip " ";
    /// One decimal place.
    pattern DIGIT = "[0-9]";
    /// A whole number.
    token NUMBER = r"{DIGIT}{1,3}";
    token CODE = "\\p{Greek}{DIGIT}";
    #[word] token WORD = "[a-z]+";
    token TILDE: () = "~";
    token OPEN: () = r"\[";
    soft "let" = WORD;
    /// Ends a line.
    layout EOL except OPEN "]";
    token BANG: () = "!";
    right NEGATION;
    left BANG;

    /// The whole input.
    pub rule program -> T { term EOL, "let" WORD "=" CODE t:program => t }

    /// One operand.
    rule term -> T {
        digits:NUMBER => { self.0.clear(); T::from(digits.parse()?) }
        #[prec(NEGATION)] "-" value:term => -value,
        term BANG,
        bracketed<term>,
        #[cfg(feature = "extra")] "(" term ")",
    }

    /// Anything in brackets.
    #[skip(.., TILDE)]
    rule bracketed<Inner> -> Inner { OPEN Inner "]" }
}

/// A token.
pub enum Tok {
    /// With a value.
    Int(i64),
    /// Without one.
    Plus,
}

/// A parser without generics.
pub struct Own;

lalr::grammar! {
    impl Own;
    tokens Tok {
        "+" = Tok::Plus,
        /// An integer.
        INTEGER: i64 = Tok::Int(n) => n,
    }
    pub rule total -> i64 { a:total "+" b:INTEGER owner => a + b, INTEGER }
    #[cfg(feature = "extra")]
    rule owner -> Option<Self> { "+" "+" "+" => None }
    #[cfg(not(feature = "extra"))]
    rule owner -> Option<Self> { => None }
}

/// Calls the parsers.
pub fn run(calc: &mut Calc<i32>) -> bool {
    let _ = Own.total_push();
    calc.program("1").is_ok() && Own.total([Tok::Int(1)]).is_ok()
}
