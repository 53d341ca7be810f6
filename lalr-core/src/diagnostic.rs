//! What the generator has to say, as data. Front ends turn subjects into places and render it.

use crate::evidence::Evidence;
use crate::fix::{Change, Edit, Fix, Loss};
use crate::{AlternativeId, Grammar, LevelId, NonterminalId, SpotId, TerminalId};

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
    /// The alternative in which a spot is written. That of an inlined rule has no other name.
    AlternativeOf(SpotId),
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
    /// The best comes first. Each is also a help among the notes.
    pub fixes: Vec<Fix<Place>>,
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
            fixes: Vec::new(),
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

    /// Adds a fix, and the help that says it.
    pub fn fix(self, fix: Fix<Place>) -> Self {
        self.fix_with(fix, "")
    }

    /// The same, with a `remark` under the help.
    pub fn fix_with(mut self, fix: Fix<Place>, remark: &str) -> Self {
        let lead = if self.fixes.is_empty() { "" } else { "or " };
        let mut lines = vec![format!("{lead}{}", fix.message)];
        lines.extend((!remark.is_empty()).then(|| remark.into()));
        match &fix.loss {
            Loss::Nothing => {}
            Loss::Unknown => lines.push("it is not known whether that keeps every sentence".into()),
            Loss::Sentence(words) => lines.push(format!("but then {} is refused", quoted(words))),
        }
        self.fixes.push(fix);
        self.help(lines.join("\n"))
    }

    /// Adds the fix of a slip that one edit mends.
    pub fn edit(self, help: impl Into<String>, edit: Edit<Place>) -> Self {
        self.fix(Fix::of_edits(help, vec![edit]))
    }

    /// Adds a fix whose message says what it costs.
    pub fn risky(mut self, fix: Fix<Place>) -> Self {
        let help = format!("{}{}", if self.fixes.is_empty() { "" } else { "or " }, fix.message);
        self.fixes.push(fix);
        self.help(help)
    }

    /// Adds a fix that changes the language to what was probably meant.
    pub fn guess(self, help: impl Into<String>, edits: Vec<Edit<Place>>) -> Self {
        self.risky(Fix { loss: Loss::Unknown, ..Fix::of_edits(help, edits) })
    }

    /// Turns the changes of each fix into edits. A fix that the notation cannot spell is left as
    /// a help alone.
    pub fn spell(mut self, spell: impl Fn(&Change) -> Option<Vec<Edit<Place>>>) -> Self {
        self.fixes.retain_mut(|fix| {
            let edits: Option<Vec<_>> = fix.changes.drain(..).map(|c| spell(&c)).collect();
            edits.map(|edits| fix.edits.extend(edits.into_iter().flatten())).is_some()
        });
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
        let Self { severity, place, message, related, notes, fixes, conflict } = self;
        let place = locate(place);
        let related = related.into_iter().map(|(place, text)| (locate(place), text)).collect();
        let fixes = fixes.into_iter().map(|fix| fix.locate(&mut locate)).collect();
        Diagnostic { severity, place, message, related, notes, fixes, conflict }
    }
}

/// The width of notes. With rustc's indentation they fit 100 columns.
pub const WIDTH: usize = 90;

/// `lead` and `text`, broken at spaces with a hanging indent. Line breaks in `text` are kept.
pub fn wrapped(lead: &str, text: &str) -> String {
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

/// A sentence as a message shows it.
pub fn quoted(words: &[String]) -> String {
    if words.is_empty() { "the empty input".into() } else { format!("`{}`", words.join(" ")) }
}

/// A token as a sentence of a message names it.
pub fn token_phrase(grammar: &Grammar, token: TerminalId) -> String {
    match token {
        TerminalId::END => "the end of the input".into(),
        _ => format!("`{}`", grammar.terminals[token].word),
    }
}
