//! winnow, tuned for speed: bytes, `dispatch!`, the cheapest error type and its own Pratt parser.

use common::{Member, Peer, Value, int, mix};
use winnow::ascii::{digit1, multispace0 as ws};
use winnow::combinator::{
    Infix, Prefix, alt, delimited, dispatch, empty, expression, fail, opt, peek, preceded, repeat,
    separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take_while};
use winnow::{Parser, Stateful};

type Result<T> = winnow::Result<T, EmptyError>;
/// The bytes still to parse, and the whole text.
type Input<'a> = Stateful<&'a [u8], &'a str>;

/// Turns matched bytes back into text without validating them again.
fn text<'a>(input: &Input<'a>, part: &[u8]) -> &'a str {
    let start = part.as_ptr().addr() - input.state.as_ptr().addr();
    &input.state[start..start + part.len()]
}

fn value<'a>(input: &mut Input<'a>) -> Result<Value<'a>> {
    let bare = dispatch! { peek(any);
        b'"' => string.map(Value::Str),
        b'-' | b'0'..=b'9' => number.map(Value::Num),
        b'{' => delimited((b'{', ws), separated(0.., member, (b',', ws)), b'}').map(Value::Obj),
        b'[' => delimited((b'[', ws), separated(0.., value, (b',', ws)), b']').map(Value::Arr),
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        _ => fail,
    };
    terminated(bare, ws).parse_next(input)
}

fn member<'a>(input: &mut Input<'a>) -> Result<Member<'a>> {
    separated_pair(string, (ws, b':', ws), value).parse_next(input)
}

fn string<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let plain = || take_while(0.., |c| c >= b' ' && c != b'"' && c != b'\\');
    let escape = dispatch! { preceded(b'\\', any);
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, |c: u8| c.is_ascii_hexdigit()).void(),
        _ => fail,
    };
    let body = (plain(), repeat::<_, _, (), _, _>(0.., (escape, plain())));
    let part = delimited(b'"', body.take(), b'"').parse_next(input)?;
    Ok(text(input, part))
}

fn number<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    let number = (opt(b'-'), alt((b"0", digit1)), opt((b'.', digit1)), opt(exponent));
    let part = number.take().parse_next(input)?;
    Ok(text(input, part))
}

fn expr(input: &mut &[u8]) -> Result<i64> {
    let operand = dispatch! { peek(any);
        b'(' => delimited((b'(', ws), expr, b')'),
        _ => digit1.map(int),
    };
    let prefix = dispatch! { any;
        b'-' => Prefix(9, |_, v: i64| Ok(v.wrapping_neg())),
        _ => fail,
    };
    let infix = dispatch! { any;
        b'|' => Infix::Left(1, |_, a: i64, b| Ok(a | b)),
        b'&' => Infix::Left(3, |_, a: i64, b| Ok(a & b)),
        b'+' => Infix::Left(5, |_, a: i64, b| Ok(a.wrapping_add(b))),
        b'-' => Infix::Left(5, |_, a: i64, b| Ok(a.wrapping_sub(b))),
        b'*' => Infix::Left(7, |_, a: i64, b| Ok(a.wrapping_mul(b))),
        _ => fail,
    };
    expression(terminated(operand, ws))
        .prefix(terminated(prefix, ws))
        .infix(terminated(infix, ws))
        .parse_next(input)
}

fn parse_expr(text: &str) -> Option<i64> {
    let statements = repeat(0.., terminated(expr, (b';', ws))).fold(|| 0, mix);
    preceded(ws, statements).parse(text.as_bytes()).ok()
}

pub const PEER: Peer = Peer {
    name: "winnow",
    json: |text| preceded(ws, value).parse(Input { input: text.as_bytes(), state: text }).ok(),
    expr: parse_expr,
    expr_reused: || Box::new(parse_expr),
    lua: None,
};
