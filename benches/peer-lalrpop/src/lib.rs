//! LALRPOP with its built-in lexer.

use common::Peer;
use lalrpop_util::lalrpop_mod;

lalrpop_mod!(expr);
lalrpop_mod!(json);

pub const PEER: Peer = Peer {
    name: "lalrpop",
    json: |text| json::ValueParser::new().parse(text).ok(),
    expr: |text| expr::FileParser::new().parse(text).ok(),
    expr_reused: || {
        let parser = expr::FileParser::new();
        Box::new(move |text| parser.parse(text).ok())
    },
    lua: None,
};
