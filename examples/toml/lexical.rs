//! From the text of a token to its value. The lexer has checked the form, so only ranges are left.

use super::problem::Problem;
use super::tree::{Date, Offset, Time, Value};
use std::borrow::Cow;

/// What stands between the quotes of a string.
pub fn one_line(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// What stands between triple quotes, without a line end that follows the opening ones.
pub fn multi_line(token: &str) -> &str {
    let inside = &token[3..token.len() - 3];
    inside.strip_prefix('\n').or_else(|| inside.strip_prefix("\r\n")).unwrap_or(inside)
}

pub fn unescape(text: &str) -> Result<Cow<'_, str>, Problem> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    let mut decoded = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{c}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'"' => ('"', 1),
            b'\\' => ('\\', 1),
            b'u' => (character(&escape[1..5])?, 5),
            b'U' => (character(&escape[1..9])?, 9),
            // A backslash at the end of a line takes all white space after it away.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        decoded.push(character);
        rest = &escape[length..];
    }
    decoded.push_str(rest);
    Ok(Cow::Owned(decoded))
}

fn character(hex_digits: &str) -> Result<char, Problem> {
    let code = u32::from_str_radix(hex_digits, 16).map_err(|_| Problem::NumberOutOfRange)?;
    char::from_u32(code).ok_or(Problem::NoSuchCharacter(code))
}

pub fn integer(token: &str) -> Result<i64, Problem> {
    let (radix, digits) = match token.as_bytes() {
        [b'0', b'x', ..] => (16, &token[2..]),
        [b'0', b'o', ..] => (8, &token[2..]),
        [b'0', b'b', ..] => (2, &token[2..]),
        _ => (10, token),
    };
    i64::from_str_radix(&without_underscores(digits), radix).map_err(|_| Problem::NumberOutOfRange)
}

pub fn float(token: &str) -> Result<f64, Problem> {
    match without_underscores(token).parse::<f64>() {
        Ok(number) if !number.is_infinite() || token.ends_with("inf") => Ok(number),
        _ => Err(Problem::NumberOutOfRange),
    }
}

fn without_underscores(number: &str) -> Cow<'_, str> {
    let has_any = number.bytes().any(|byte| byte == b'_');
    if has_any { number.replace('_', "").into() } else { number.into() }
}

/// `1979-05-27`, which `T07:32:00` may follow, and then `Z` or `-07:00`.
pub fn date_time(token: &str) -> Result<Value<'static>, Problem> {
    let date = date(&token[..10])?;
    let Some(clock) = token.get(11..) else { return Ok(Value::LocalDate(date)) };
    Ok(match clock.find(['Z', 'z', '+', '-']) {
        Some(at) => Value::OffsetDateTime(date, time(&clock[..at])?, offset(&clock[at..])?),
        None => Value::LocalDateTime(date, time(clock)?),
    })
}

fn date(text: &str) -> Result<Date, Problem> {
    let year = u16::from(two_digits(text, 0)) * 100 + u16::from(two_digits(text, 2));
    let month = two_digits(text, 5);
    let day = two_digits(text, 8);
    let is_leap_year = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days_in_month = match month {
        1 | 3 | 5 | 7 | 8 | 10 | 12 => 31,
        4 | 6 | 9 | 11 => 30,
        2 if is_leap_year => 29,
        2 => 28,
        _ => return Err(Problem::NoSuchDate),
    };
    if day == 0 || day > days_in_month {
        return Err(Problem::NoSuchDate);
    }
    Ok(Date { year, month, day })
}

/// `07:32:00`, which a fraction may follow. Digits beyond nanoseconds are cut off.
pub fn time(text: &str) -> Result<Time, Problem> {
    let hour = two_digits(text, 0);
    let minute = two_digits(text, 3);
    let second = two_digits(text, 6);
    if hour > 23 || minute > 59 || second > 60 {
        return Err(Problem::NoSuchTime);
    }
    let fraction = text.get(9..).unwrap_or("");
    let nine_digits = fraction.bytes().chain([b'0'; 9]).take(9);
    let nanosecond = nine_digits.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    Ok(Time { hour, minute, second, nanosecond })
}

fn offset(text: &str) -> Result<Offset, Problem> {
    if text.eq_ignore_ascii_case("Z") {
        return Ok(Offset { minutes: 0 });
    }
    let hours = two_digits(text, 1);
    let minutes = two_digits(text, 4);
    if hours > 23 || minutes > 59 {
        return Err(Problem::NoSuchOffset);
    }
    let sign = if text.starts_with('-') { -1 } else { 1 };
    Ok(Offset { minutes: sign * (i16::from(hours) * 60 + i16::from(minutes)) })
}

fn two_digits(text: &str, at: usize) -> u8 {
    let digits = &text.as_bytes()[at..];
    (digits[0] - b'0') * 10 + (digits[1] - b'0')
}
