//! LALRPOP with logos.

use common::Peer;
use lalrpop_util::lalrpop_mod;
use logos::Logos;

#[path = "../../shared/tokens.rs"]
mod tokens;

mod lua_tokens;

lalrpop_mod!(expr);
lalrpop_mod!(json);
lalrpop_mod!(
    #[allow(clippy::all)]
    lua
);

fn lex<'a, T>(text: &'a str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'a, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

pub const PEER: Peer = Peer {
    name: "lalrpop+logos",
    json: |text| json::ValueParser::new().parse(lex(text)).ok(),
    expr: |text| expr::FileParser::new().parse(lex(text)).ok(),
    expr_reused: || {
        let parser = expr::FileParser::new();
        Box::new(move |text| parser.parse(lex(text)).ok())
    },
    lua: Some(|text| {
        let mut exprs = common::lua::ast::Exprs::default();
        let tokens = lua_tokens::Token::lexer(text).spanned();
        let tokens =
            tokens.map(|(token, span)| Ok((span.start, token.or(Err("invalid text"))?, span.end)));
        Some((lua::BlockParser::new().parse(&mut exprs, tokens).ok()?, exprs))
    }),
};
