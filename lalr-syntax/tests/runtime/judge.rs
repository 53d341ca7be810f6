//! What the manual says that a text means, by trying every way to put marks in.

use crate::earley::Offers;
use crate::model::{Model, PatternId, Skips, Token};
use std::collections::BTreeSet;
use std::ops::Range;

/// Marks have the span `0..0`.
pub type Reading = Vec<(Token, Range<usize>)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    Token(Range<usize>),
    InvalidText(usize),
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted(Reading),
    Refused { found: Found, expected: BTreeSet<Token> },
}

/// Says which tokens can follow some tokens, marks among both.
pub type Language<'a> = &'a mut dyn FnMut(&[Token]) -> Offers;

/// Each reading is followed alone, so there may be too many.
const MOST_STEPS: usize = 2_000;

pub fn judge(model: &Model, language: Language, text: &str) -> Option<Verdict> {
    // The preferred reading is on top, so the first that is accepted is the one.
    let mut pending = vec![(Reading::new(), 0)];
    let mut furthest = (0, BTreeSet::new());
    for _ in 0..MOST_STEPS {
        let Some((reading, at)) = pending.pop() else {
            let (start, expected) = furthest;
            return Some(Verdict::Refused { found: what_stands(model, text, start), expected });
        };
        let tokens: Vec<Token> = reading.iter().map(|step| step.0).collect();
        if tokens.last() == Some(&Token::End) {
            return Some(Verdict::Accepted(reading[..reading.len() - 1].to_vec()));
        }
        let offers = language(&tokens);
        let then = |token, span| [reading.as_slice(), &[(token, span)]].concat();
        match next_token(model, candidates(&offers), text, at) {
            Ok((token, span)) => pending.push((then(token, span.clone()), span.end)),
            Err((start, left)) if start >= furthest.0 => {
                if start > furthest.0 {
                    furthest = (start, BTreeSet::new());
                }
                furthest.1.extend(left.iter().map(|offer| offer.0));
            }
            Err(_) => {}
        }
        pending.extend(marks(&offers).into_iter().rev().map(|mark| (then(mark, 0..0), at)));
    }
    None
}

pub fn marks(offers: &Offers) -> BTreeSet<Token> {
    offers.iter().map(|offer| offer.0).filter(|token| matches!(token, Token::Mark(_))).collect()
}

pub fn candidates(offers: &Offers) -> Offers {
    offers.iter().copied().filter(|offer| matches!(offer.0, Token::Lexed(_) | Token::End)).collect()
}

/// The patterns that are candidates as tokens, and those that are as skips.
pub fn read_and_skipped(candidates: &Offers) -> (Skips, Skips) {
    let bit = |token| if let Token::Lexed(id) = token { 1 << id } else { 0 };
    candidates.iter().fold((0, 0), |all, &(token, skips)| (all.0 | bit(token), all.1 | skips))
}

/// Fails with where the wrong token starts, and the candidates that are left there.
fn next_token(
    model: &Model,
    mut left: Offers,
    text: &str,
    mut at: usize,
) -> Result<(Token, Range<usize>), (usize, Offers)> {
    loop {
        let (read, skipped) = read_and_skipped(&left);
        let (sought, skipped) = match model.is_contextual {
            true => (read | skipped, skipped),
            false => (Skips::MAX, model.usual_skips()),
        };
        match best_matches(model, sought, &text[at..])[..] {
            [] if at == text.len() && left.iter().any(|offer| offer.0 == Token::End) => {
                return Ok((Token::End, at..at));
            }
            [(id, length)] if skipped >> id & 1 == 1 => {
                left.retain(|offer| offer.1 >> id & 1 == 1);
                at += length;
            }
            [(id, length)] if read >> id & 1 == 1 => {
                return Ok((Token::Lexed(id), at..at + length));
            }
            [] | [_] => return Err((at, left)),
            _ => panic!("a tie at {at} of {text:?} was not reported:\n{model}"),
        }
    }
}

fn what_stands(model: &Model, text: &str, start: usize) -> Found {
    match best_matches(model, !model.usual_skips(), &text[start..]).first() {
        Some((_, length)) => Found::Token(start..start + length),
        None if start == text.len() => Found::End,
        None => Found::InvalidText(start),
    }
}

/// The longest, then a literal, then the priority. There are several if they tie.
pub fn best_matches(model: &Model, sought: Skips, text: &str) -> Vec<(PatternId, usize)> {
    let ids = (0..model.patterns.len()).filter(|id| sought >> id & 1 == 1);
    let mut matches: Vec<_> = ids.filter_map(|id| Some((id, length(model, id, text)?))).collect();
    let rank = |&(id, length): &(PatternId, usize)| (length, model.patterns[id].strength());
    let best = matches.iter().map(rank).max();
    matches.retain(|found| Some(rank(found)) == best);
    matches
}

/// How much of the start of `text` a pattern matches.
fn length(model: &Model, id: PatternId, text: &str) -> Option<usize> {
    let longest = |id: PatternId| {
        (1..=text.len()).rev().find(|&end| model.patterns[id].matches(&text[..end]))
    };
    let end = longest(id)?;
    let Some(word) = model.word else { return Some(end) };
    let matched = &text[..end];
    let is_keyword = model.patterns[word].matches(matched)
        && model.patterns.iter().any(|other| other.is_literal() && other.matches(matched));
    let is_reserved = is_keyword && id == word;
    let is_start_of_word =
        is_keyword && model.patterns[id].is_literal() && longest(word) > Some(end);
    (!is_reserved && !is_start_of_word).then_some(end)
}
