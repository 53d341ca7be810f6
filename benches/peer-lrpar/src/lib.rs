//! lrpar with lrlex, error recovery off.

use common::Peer;
use lrlex::lrlex_mod;
use lrpar::lrpar_mod;

lrlex_mod!("expr.l");
lrpar_mod!("expr.y");
lrlex_mod!("json.l");
lrpar_mod!("json.y");

fn clean<T, E>((value, errors): (Option<T>, Vec<E>)) -> Option<T> {
    value.filter(|_| errors.is_empty())
}

pub const PEER: Peer = Peer {
    name: "lrpar",
    json: |text| clean(json_y::parse(&json_l::lexerdef().lexer(text))),
    expr: |text| clean(expr_y::parse(&expr_l::lexerdef().lexer(text))),
    expr_reused: || {
        let definition = expr_l::lexerdef();
        Box::new(move |text| clean(expr_y::parse(&definition.lexer(text))))
    },
    lua: None,
};
