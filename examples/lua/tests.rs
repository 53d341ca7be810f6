use crate::ast::{Expr, ExprId, Exprs, Statement};
use crate::grammar::Lua;

/// Operators in parentheses, and everything else as its own text.
fn shape(exprs: &Exprs, text: &str, id: ExprId) -> String {
    match &exprs.0[id.0] {
        (Expr::Binary(left, op, right), _) => {
            format!("({} {op:?} {})", shape(exprs, text, *left), shape(exprs, text, *right))
        }
        (Expr::Unary(op, operand), _) => format!("({op:?} {})", shape(exprs, text, *operand)),
        (Expr::String(bytes), _) => bytes.escape_ascii().to_string(),
        (_, span) => text[span.clone()].into(),
    }
}

fn returned(expression: &str) -> String {
    let (text, mut lua) = (format!("return {expression}"), Lua::default());
    let id = lua.block(&text).unwrap().returns.unwrap()[0];
    shape(&lua.exprs, &text, id)
}

#[test]
fn operators_bind_as_the_manual_says() {
    assert_eq!(returned("-a ^ -b.c * f(1)"), "((Negate (a Power (Negate b.c))) Multiply f(1))");
    assert_eq!(returned("a .. b .. c + d"), "(a Concatenate (b Concatenate (c Add d)))");
    assert_eq!(returned("a or b and c < d | e"), "(a Or (b And (c Less (d BitOr e))))");
}

#[test]
fn strings_are_decoded() {
    assert_eq!(
        returned("'\\65\\x42\\z  \\u{e9}\\u{7fffffff}\\t'"),
        r"AB\xc3\xa9\xfd\xbf\xbf\xbf\xbf\xbf\t"
    );
    assert_eq!(returned("[==[\r\na]]\r\nb]==] --[[ c ]]"), r"a]]\nb");
}

#[test]
fn a_parenthesis_continues_a_call() {
    let statements = Lua::default().block(" f() (g)() ;(h)()").unwrap().statements;
    assert!(
        matches!(&statements[..], [(Statement::Call(_), first), (Statement::Empty, _), (Statement::Call(_), _)] if *first == (1..10))
    );
}

#[test]
fn all_errors_are_reported() {
    let errors = Lua::default().block_recover("if a b() end\nlocal x = = 1\nprint(x\n").errors;
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [5, 23, 35]);
}

#[test]
fn text_beyond_repair_is_skipped() {
    let text = format!("a() {} b() c() d(", "= ".repeat(30));
    let lalr::Recovered { value, errors } = Lua::default().block_recover(&text);
    assert_eq!(errors.iter().map(|error| error.repairs().len()).collect::<Vec<_>>(), [0, 1]);
    let statements = value.unwrap().statements;
    assert!(matches!(&statements[..], [_, (Statement::Invalid, _), _, _, _]));
}

#[test]
fn random_bytes_end_in_errors() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..10 {
        let text = crate::source::decode((0..60).map(|_| rng.u8(..)).collect());
        let first = Lua::default().block(&text).unwrap_err().span();
        assert_eq!(Lua::default().block_recover(&text).errors[0].span(), first);
    }
}
