//! The terminal: results, diagnostics and progress. Colour is used only where it is one.

use crate::Message;
use crate::file::File;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lalr_runtime::internal::Escaped;
use std::io::{self, BufWriter, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// A file full of faults would otherwise scroll the first, which matter most, out of sight.
const MAX_MESSAGES: usize = 120;

/// Standard output that takes a closed pipe calmly, so that a command still gives its verdict.
pub struct Stdout {
    writer: BufWriter<io::Stdout>,
    pub closed: bool,
}

impl Stdout {
    pub fn new() -> Self {
        Self { writer: BufWriter::new(io::stdout()), closed: false }
    }

    fn attempt(
        &mut self,
        operation: impl FnOnce(&mut BufWriter<io::Stdout>) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.closed {
            return Ok(());
        }
        match operation(&mut self.writer) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.closed = true;
                Ok(())
            }
            other => other,
        }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|writer| writer.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(BufWriter::flush)
    }
}

/// Writes a line to standard error, where a failure has nobody left to tell.
pub fn remark(text: impl std::fmt::Display) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub fn complain(problem: &str) {
    let title = Level::ERROR.primary_title(Escaped(problem).to_string());
    remark(Renderer::styled().render(&[annotate_snippets::Group::with_title(title)]));
}

pub fn show(file: &File, messages: &[Message]) {
    let name = Escaped(&file.name).to_string();
    for message in messages.iter().take(MAX_MESSAGES) {
        let level = if message.is_error() { Level::ERROR } else { Level::WARNING };
        let related = message
            .related
            .iter()
            .map(|(place, text)| AnnotationKind::Context.span(place.clone()).label(text));
        let snippet = Snippet::source(&file.text)
            .path(&name)
            .annotation(AnnotationKind::Primary.span(message.place.clone()));
        let title = level.primary_title(Escaped(&message.message).to_string());
        remark(Renderer::styled().render(&[title.element(snippet.annotations(related))]));
        for line in message.details().lines() {
            remark(format!("  {}", Escaped(line)).trim_end());
        }
        remark("");
    }
    if messages.len() > MAX_MESSAGES {
        remark(format_args!("and {} more", messages.len() - MAX_MESSAGES));
    }
}

/// Runs `work`, and says what is going on if it takes more than a second.
pub fn with_progress<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    let (finished, watch) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut waited = 0;
            let mut step = 1;
            while watch.recv_timeout(Duration::from_secs(step)) == Err(RecvTimeoutError::Timeout) {
                waited += step;
                step = (2 * step).min(10);
                remark(format_args!("{} ({waited} s) ...", Escaped(doing)));
            }
        });
        let _until_return = finished;
        work()
    })
}
