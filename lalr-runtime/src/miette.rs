//! [`miette::Diagnostic`] for errors. Attach the text with `Report::with_source_code`.

use crate::{Error, ErrorKind};
use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt::{Debug, Display};
use miette::{Diagnostic, LabeledSpan};

impl<E: Display + Debug> Diagnostic for Error<E> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(match self.kind() {
            ErrorKind::UnexpectedToken => "lalr::unexpected_token",
            ErrorKind::UnexpectedEnd => "lalr::unexpected_end",
            ErrorKind::InvalidText => "lalr::invalid_text",
            ErrorKind::TooDeep => "lalr::too_deep",
            ErrorKind::User(_) => return None,
        }))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(Some("here".into()), self.span());
        let hints = self.hints().iter();
        let hints =
            hints.map(|hint| LabeledSpan::new_with_span(Some(hint.to_string()), hint.span()));
        Some(Box::new([label].into_iter().chain(hints)))
    }
}
