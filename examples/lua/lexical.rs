//! What a regular expression cannot do for Lua's tokens (section 3.1 of the reference manual).

use std::borrow::Cow;

/// The length of the `[==[ … ]==]` at the start of `text`, if it is closed.
pub fn long_bracket(text: &str) -> Option<usize> {
    let level = opening_level(text)?;
    let closes = |&(at, _): &(usize, &str)| {
        let rest = &text.as_bytes()[at + 1..];
        rest.get(level) == Some(&b']') && rest[..level].iter().all(|&byte| byte == b'=')
    };
    text.match_indices(']').find(closes).map(|(at, _)| at + level + 2)
}

fn opening_level(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('[')?.trim_start_matches('=');
    rest.starts_with('[').then(|| text.len() - rest.len() - 1)
}

/// The length of the comment at the start of `text`.
pub fn comment(text: &str) -> Option<usize> {
    match opening_level(&text[2..]) {
        Some(_) => Some(2 + long_bracket(&text[2..])?),
        None => Some(text.bytes().position(is_line_break).unwrap_or(text.len())),
    }
}

fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// What follows the line break at the start of `bytes`, if there is one.
fn after_line_break(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// The contents of a long string: without a first line break, and with `\n` for the others.
pub fn long_string(token: &str) -> Cow<'_, [u8]> {
    let bracket = opening_level(token).unwrap_or(0) + 2;
    let inside = token.as_bytes().get(bracket..token.len() - bracket).unwrap_or_default();
    let mut rest = after_line_break(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut bytes = Vec::new();
    while let [first, others @ ..] = rest {
        bytes.push(if is_line_break(*first) { b'\n' } else { *first });
        rest = after_line_break(rest).unwrap_or(others);
    }
    Cow::Owned(bytes)
}

/// The contents of a quoted string. The lexer has checked its escapes, except for their size.
pub fn short_string(token: &str) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &token.as_bytes()[1..token.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut bytes = Vec::new();
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        bytes.extend(&rest[..at]);
        rest =
            escape(&rest[at + 1..], &mut bytes).ok_or("an escape in this string is too large")?;
    }
    bytes.extend(rest);
    Ok(Cow::Owned(bytes))
}

/// Decodes what follows a backslash, and returns the rest.
fn escape<'a>(text: &'a [u8], bytes: &mut Vec<u8>) -> Option<&'a [u8]> {
    let (byte, rest) = match text {
        [b'z', rest @ ..] => {
            let spaces =
                rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count();
            return Some(&rest[spaces..]);
        }
        [b'u', b'{', digits @ ..] => {
            let (code, rest) = number(digits, 16, usize::MAX).filter(|found| found.0 < 1 << 31)?;
            push_utf8(code, bytes);
            return rest.get(1..);
        }
        [b'x', digits @ ..] => number(digits, 16, 2)?,
        [b'0'..=b'9', ..] => number(text, 10, 3)?,
        [b'\r' | b'\n', ..] => (b'\n'.into(), after_line_break(text)?),
        [letter, rest @ ..] => match b"abtnvfr".iter().position(|control| control == letter) {
            Some(place) => (7 + place as u32, rest),
            None => ((*letter).into(), rest),
        },
        [] => return None,
    };
    bytes.push(byte.try_into().ok()?);
    Some(rest)
}

fn number(text: &[u8], radix: u32, most_digits: usize) -> Option<(u32, &[u8])> {
    let count =
        text.iter().take(most_digits).take_while(|&&byte| char::from(byte).is_digit(radix)).count();
    Some((u32::from_str_radix(str::from_utf8(&text[..count]).ok()?, radix).ok()?, &text[count..]))
}

/// UTF-8 as it was first defined, for up to 31 bits.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) {
    let more = if code < 0x80 { 0 } else { (code.ilog2() - 1) / 5 };
    let lead = if more == 0 { 0 } else { !(0x7f >> more) };
    bytes.push(lead | (code >> (6 * more)) as u8);
    bytes.extend((0..more).rev().map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3f));
}
