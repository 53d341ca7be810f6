//! What the generator has to say, as data. Front ends turn subjects into places and render it.

use crate::evidence::Evidence;
use crate::{AlternativeId, Grammar, LevelId, NonterminalId, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

/// The part of a plain grammar that a message is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Grammar,
    /// The declaration of how many conflicts to accept.
    ExpectedConflicts,
    Rule(NonterminalId),
    Alternative(AlternativeId),
    Level(LevelId),
    Token(TerminalId),
}

/// A message about a `Place`: a [`Subject`] here, a position in a file for a front end.
#[derive(Clone, Debug)]
pub struct Diagnostic<Place = Subject> {
    pub severity: Severity,
    pub place: Place,
    /// One line.
    pub message: String,
    /// Other places that take part, and how.
    pub related: Vec<(Place, String)>,
    /// Paragraphs that follow the message, already laid out.
    pub notes: Vec<String>,
    /// Present on conflicts.
    pub conflict: Option<Box<Evidence>>,
}

impl<Place> Diagnostic<Place> {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            place,
            message: message.into(),
            related: Vec::new(),
            notes: Vec::new(),
            conflict: None,
        }
    }

    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    pub fn note(mut self, text: impl AsRef<str>) -> Self {
        self.notes.push(wrapped("note: ", text.as_ref()));
        self
    }

    pub fn help(mut self, text: impl AsRef<str>) -> Self {
        self.notes.push(wrapped("help: ", text.as_ref()));
        self
    }

    pub fn related(mut self, place: Place, text: impl Into<String>) -> Self {
        self.related.push((place, text.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The notes as one text. Those of a conflict stand apart, as they have pictures.
    pub fn details(&self) -> String {
        let is_remark = |note: &str| note.starts_with("note: ") || note.starts_with("help: ");
        let mut text = self.notes.first().cloned().unwrap_or_default();
        for pair in self.notes.windows(2) {
            text += if is_remark(&pair[0]) { "\n" } else { "\n\n" };
            text += &pair[1];
        }
        text
    }

    /// The message and its notes.
    pub fn text(&self) -> String {
        match &self.conflict {
            _ if self.notes.is_empty() => self.message.clone(),
            None => format!("{}\n{}", self.message, self.details()),
            Some(_) => format!("{}\n\n{}", self.message, self.details()),
        }
    }

    pub fn locate<To>(self, mut locate: impl FnMut(Place) -> To) -> Diagnostic<To> {
        let Self { severity, place, message, related, notes, conflict } = self;
        let place = locate(place);
        let related = related.into_iter().map(|(place, text)| (locate(place), text)).collect();
        Diagnostic { severity, place, message, related, notes, conflict }
    }
}

/// The width of notes. With rustc's indentation they fit 100 columns.
pub(crate) const WIDTH: usize = 90;

/// `lead` and `text`, broken at spaces with a hanging indent. Line breaks in `text` are kept.
pub(crate) fn wrapped(lead: &str, text: &str) -> String {
    let indent = lead.chars().count();
    let mut out = String::from(lead);
    for (number, line) in text.lines().enumerate() {
        let mut column = indent;
        for (index, word) in line.split(' ').enumerate() {
            let width = word.chars().count();
            let starts_line = if index == 0 { number > 0 } else { column + 1 + width > WIDTH };
            if starts_line {
                out.push('\n');
                out.extend(std::iter::repeat_n(' ', indent));
                column = indent;
            } else if index > 0 {
                out.push(' ');
                column += 1;
            }
            out.push_str(word);
            column += width;
        }
    }
    out
}

/// `a, b and c`; a long list ends in a count.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const MOST: usize = 6;
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST {
        let others = items.len() - (MOST - 1);
        items.truncate(MOST - 1);
        items.push(format!("{others} others"));
    }
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// `1 conflict`, `2 conflicts`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A token as a sentence of a message names it.
pub(crate) fn token_phrase(grammar: &Grammar, token: TerminalId) -> String {
    match token {
        TerminalId::END => "the end of the input".into(),
        _ => format!("`{}`", grammar.terminals[token].word),
    }
}
