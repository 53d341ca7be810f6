//! Fixes as `check --json` prints them: replacements of bytes in the file as it is stored.

use crate::file::{File, Storage};
use lalr_core::fix::{Edit, Fix, Loss, Placing};
use serde_json::{Value, json};
use std::cell::OnceCell;
use std::ops::Range;

pub(crate) struct Fixes<'f> {
    file: &'f File,
    storage: OnceCell<Storage>,
}

/// Text to put in place of a range of the file's text.
struct Replacement {
    range: Range<usize>,
    text: String,
}

impl<'f> Fixes<'f> {
    pub fn new(file: &'f File) -> Self {
        Self { file, storage: OnceCell::new() }
    }

    pub fn json(&self, fix: &Fix<Range<usize>>) -> Value {
        let storage = self.storage.get_or_init(|| Storage::of(self.file));
        let edit = |Replacement { range, text }| {
            json!({
                "start": storage.offset(range.start),
                "end": storage.offset(range.end),
                "text": text.replace('\n', &storage.line_end),
            })
        };
        let edits: Vec<_> = self.replacements(fix).into_iter().map(edit).collect();
        let loses = match &fix.loss {
            Loss::Nothing => Value::Null,
            Loss::Unknown => json!([]),
            Loss::Sentence(words) => json!(words),
        };
        json!({ "message": fix.message, "edits": edits, "loses": loses })
    }

    /// Sorted, and none touches the next, so that they can be applied in any order.
    fn replacements(&self, fix: &Fix<Range<usize>>) -> Vec<Replacement> {
        let mut all: Vec<_> = fix.edits.iter().map(|edit| self.replacement(edit)).collect();
        all.sort_by_key(|replacement| (replacement.range.start, replacement.range.end));
        all.dedup_by(|later, earlier| {
            let touches = later.range.start <= earlier.range.end;
            if touches {
                earlier.range.end = earlier.range.end.max(later.range.end);
                earlier.text += &later.text;
            }
            touches
        });
        all
    }

    fn replacement(&self, Edit { place, placing, text }: &Edit<Range<usize>>) -> Replacement {
        let Range { start, end } = *place;
        let whole = &self.file.text;
        let line_start = whole[..start].rfind('\n').map_or(0, |at| at + 1);
        let before = &whole[line_start..start];
        let after = whole[end..].split('\n').next().unwrap_or_default();
        let indent = &before[..before.len() - before.trim_start().len()];
        let (range, text) = match placing {
            Placing::Before => (start..start, text.clone()),
            Placing::After => (end..end, text.clone()),
            // What is removed takes its line with it, or else the space after it.
            Placing::Instead if text.is_empty() && before == indent => {
                let gap = whole[end..].len() - whole[end..].trim_start().len();
                (start..end + gap, String::new())
            }
            Placing::Instead
                if text.is_empty() && before.ends_with(' ') && after.starts_with(' ') =>
            {
                (start..end + 1, String::new())
            }
            Placing::Instead => (start..end, text.clone()),
            Placing::LineBefore if before == indent => (start..start, format!("{text}\n{indent}")),
            Placing::LineBefore => (start..start, format!("{text} ")),
            Placing::LineAfter if after.trim().is_empty() => {
                (end..end, format!("\n{indent}{text}"))
            }
            Placing::LineAfter => (end..end, format!(" {text}")),
        };
        Replacement { range, text }
    }
}
