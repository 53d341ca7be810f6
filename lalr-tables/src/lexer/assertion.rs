//! Assertions, as conditions on the character before a position and the one after it.

use super::alphabet::CharSet;
use super::extensions::LookAround;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// What may stand on one side of a position.
#[derive(Clone, Debug)]
pub(super) struct Side<S = CharSet> {
    pub set: S,
    /// Whether it is the characters outside the set that may.
    pub is_negated: bool,
    /// Whether the input may begin or end there.
    pub allows_edge: bool,
}

/// It holds if both sides of one of its cases do.
#[derive(Clone, Debug)]
pub(super) struct Assertion<S = CharSet> {
    pub cases: Vec<[Side<S>; 2]>,
}

/// Why a look-around is not one that we can decide by a single character.
pub(super) enum Unfit {
    /// It is not one character or class.
    TooLong,
    /// With `#![bytes]`, it tells characters of several bytes apart.
    Wide,
}

impl Side {
    fn one_of(set: CharSet) -> Self {
        Self { set, is_negated: false, allows_edge: false }
    }

    fn anything() -> Self {
        Self::one_of(Vec::new()).not()
    }

    fn edge_or(characters: &[char]) -> Self {
        Self { allows_edge: true, ..Self::one_of(characters.iter().map(|&c| (c, c)).collect()) }
    }

    fn character(c: char) -> Self {
        Self::one_of(vec![(c, c)])
    }

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, allows_edge: !self.allows_edge, ..self }
    }
}

pub(super) fn is_unicode(look: Look) -> bool {
    use Look::*;
    matches!(
        look,
        WordUnicode
            | WordUnicodeNegate
            | WordStartUnicode
            | WordEndUnicode
            | WordStartHalfUnicode
            | WordEndHalfUnicode
    )
}

impl Assertion {
    /// With the meanings that the `regex` crate gives them.
    pub fn of_look(look: Look) -> Self {
        use Look::*;
        let any = Side::anything;
        let word = || {
            let class = if is_unicode(look) { r"\w" } else { "[0-9A-Z_a-z]" };
            let hir = regex_syntax::parse(class).expect("it is a valid class");
            Side::one_of(one_character(&hir, false).unwrap_or_default())
        };
        let cases = match look {
            Start => vec![[Side::edge_or(&[]), any()]],
            End => vec![[any(), Side::edge_or(&[])]],
            StartLF => vec![[Side::edge_or(&['\n']), any()]],
            EndLF => vec![[any(), Side::edge_or(&['\n'])]],
            StartCRLF => vec![
                [Side::edge_or(&['\n']), any()],
                [Side::character('\r'), Side::character('\n').not()],
            ],
            EndCRLF => vec![
                [any(), Side::edge_or(&['\r'])],
                [Side::character('\r').not(), Side::character('\n')],
            ],
            WordAscii | WordUnicode => vec![[word(), word().not()], [word().not(), word()]],
            WordAsciiNegate | WordUnicodeNegate => {
                vec![[word(), word()], [word().not(), word().not()]]
            }
            WordStartAscii | WordStartUnicode => vec![[word().not(), word()]],
            WordEndAscii | WordEndUnicode => vec![[word(), word().not()]],
            WordStartHalfAscii | WordStartHalfUnicode => vec![[word().not(), any()]],
            WordEndHalfAscii | WordEndHalfUnicode => vec![[any(), word().not()]],
        };
        Self { cases }
    }

    pub fn of_look_around(look: LookAround, inside: &Hir, bytes: bool) -> Result<Self, Unfit> {
        let side = Side::one_of(one_character(inside, bytes)?);
        let side = if look.is_negated { side.not() } else { side };
        let case = if look.is_behind { [side, Side::anything()] } else { [Side::anything(), side] };
        Ok(Self { cases: vec![case] })
    }
}

/// The characters that `hir` matches, or the bytes, if it always matches exactly one.
fn one_character(hir: &Hir, bytes: bool) -> Result<CharSet, Unfit> {
    match hir.kind() {
        HirKind::Capture(capture) => one_character(&capture.sub, bytes),
        HirKind::Literal(literal) => {
            let text = std::str::from_utf8(&literal.0).unwrap_or("");
            match (&*literal.0, text.chars().next()) {
                (&[byte], _) => Ok(vec![(byte.into(), byte.into())]),
                (_, Some(c)) if c.len_utf8() == text.len() => {
                    if bytes {
                        Err(Unfit::Wide)
                    } else {
                        Ok(vec![(c, c)])
                    }
                }
                _ => Err(Unfit::TooLong),
            }
        }
        HirKind::Class(Class::Bytes(class)) => {
            Ok(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
        }
        HirKind::Class(Class::Unicode(class)) => {
            let set: CharSet = class.iter().map(|range| (range.start(), range.end())).collect();
            // A byte that is not ASCII says no more than that its character is not.
            let wide: Vec<_> = set.iter().filter(|range| !range.1.is_ascii()).collect();
            match wide[..] {
                [(low, char::MAX)] if bytes && *low <= '\u{80}' => Ok(set),
                [_, ..] if bytes => Err(Unfit::Wide),
                _ => Ok(set),
            }
        }
        HirKind::Alternation(branches) => {
            let sets = branches.iter().map(|branch| one_character(branch, bytes));
            let mut ranges = sets.collect::<Result<Vec<_>, _>>()?.concat();
            ranges.sort_unstable();
            ranges.dedup_by(|later, kept| {
                let overlaps = later.0 <= kept.1;
                kept.1 = if overlaps { kept.1.max(later.1) } else { kept.1 };
                overlaps
            });
            Ok(ranges)
        }
        _ => Err(Unfit::TooLong),
    }
}
