//! Places in the user's tokens, and messages about them.

use lalr_core::diagnostic::Diagnostic;
use lalr_core::fix::Placing;
use proc_macro2::Span;

/// A run of tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl Extent {
    pub fn to(self, end: Self) -> Self {
        Self { first: self.first, last: end.last }
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

pub type Report = Diagnostic<Extent>;

pub(crate) fn error(place: impl Into<Extent>, message: impl Into<String>) -> Report {
    Diagnostic::error(place.into(), message)
}

/// The candidate that `name` is likely a misspelling of.
pub(crate) fn similar<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = name.to_lowercase();
    let tolerance = (name.len() / 3).clamp(usize::from(name.len() > 1), 3);
    let near = candidates
        .into_iter()
        .filter(|c| c.len().abs_diff(name.len()) <= tolerance && c.len() < 100);
    let scored =
        near.map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate));
    scored.min().filter(|best| best.0 <= tolerance).map(|best| best.1)
}

/// Offers `meant` in place of the word that the report is about.
pub(crate) fn misspelt(report: Report, meant: &str) -> Report {
    let edit = Placing::Instead.edit(report.place.first, meant);
    report.edit(format!("did you mean `{meant}`?"), edit)
}

/// "did you mean" if there is a similar candidate, or else the other help.
pub(crate) fn suggest<'a>(
    report: Report,
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    otherwise: impl AsRef<str>,
) -> Report {
    match similar(name, candidates) {
        Some(candidate) => report.help(format!("did you mean `{candidate}`?")),
        None => report.help(otherwise),
    }
}
