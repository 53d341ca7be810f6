//! The one place where files are read and decoded.

use crate::Failure;
use std::io::Read;
use std::path::Path;

/// The largest grammar or input, in bytes.
pub const MAX_SIZE: u64 = 16 << 20;

pub struct File {
    pub name: String,
    pub text: String,
    /// The bytes that `text` was made of.
    pub stored: Vec<u8>,
}

/// A file as it is stored.
pub struct Raw {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Raw {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let name = path.display().to_string();
        match std::fs::File::open(path) {
            Ok(reader) => Self::read(name, reader),
            Err(error) => Err(Failure::Unusable(format!("cannot read {name}: {error}"))),
        }
    }

    pub fn read(name: String, reader: impl Read) -> Result<Self, Failure> {
        let mut bytes = Vec::new();
        let problem = match reader.take(MAX_SIZE + 1).read_to_end(&mut bytes) {
            Err(error) => error.to_string(),
            Ok(size) if size as u64 > MAX_SIZE => {
                format!("it is larger than the limit of {} MiB", MAX_SIZE >> 20)
            }
            Ok(_) => return Ok(Self { name, bytes }),
        };
        Err(Failure::Unusable(format!("cannot read {name}: {problem}")))
    }

    pub fn decoded(self) -> Result<File, Failure> {
        match decode(&self.bytes) {
            Ok(text) => Ok(File { name: self.name, text, stored: self.bytes }),
            Err(problem) => Err(Failure::Unusable(format!("cannot read {}: {problem}", self.name))),
        }
    }
}

impl File {
    /// A file that is stored as it is read.
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into(), stored: text.into() }
    }

    /// A grammar. All line endings become `\n`. Bytes that are not UTF-8 become U+FFFD, which does
    /// no harm in a comment or an action; the readers refuse it in a token.
    pub fn grammar(path: &Path) -> Result<Self, Failure> {
        let mut file = Self::input(path)?;
        if file.text.contains('\0') {
            return Err(Failure::Unusable(format!(
                "{} is not a text file: it has NUL bytes",
                file.name
            )));
        }
        if file.text.contains('\r') {
            file.text = file.text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(file)
    }

    /// Text to parse. Its line endings are the grammar's business.
    pub fn input(path: &Path) -> Result<Self, Failure> {
        Raw::open(path)?.decoded()
    }

    /// In lower case, without the dot.
    pub fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Both from 1, the column in characters.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

/// How to read a unit of the bytes, if they are in UTF-16.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        // Without a mark, UTF-16 shows in the NUL beside each ASCII character.
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    if matches!(bytes, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err("it is in UTF-32; save it as UTF-8");
    }
    let Some(from_bytes) = utf16_order(bytes) else {
        return Ok(String::from_utf8_lossy(bytes).trim_start_matches('\u{feff}').into());
    };
    let (pairs, []) = bytes.as_chunks() else {
        return Err("it is in UTF-16, but ends in half a character");
    };
    let units: Vec<u16> = pairs.iter().map(|&pair| from_bytes(pair)).collect();
    Ok(String::from_utf16_lossy(&units).trim_start_matches('\u{feff}').into())
}

/// The characters that decoding makes of the bytes, each with the number of bytes that it takes.
fn stored_characters(bytes: &[u8]) -> Vec<(char, usize)> {
    const UNREADABLE: char = char::REPLACEMENT_CHARACTER;
    if let Some(from_bytes) = utf16_order(bytes) {
        let units = bytes.as_chunks().0.iter().map(|&pair| from_bytes(pair));
        let characters = char::decode_utf16(units).map(|c| c.unwrap_or(UNREADABLE));
        return characters.map(|c| (c, 2 * c.len_utf16())).collect();
    }
    let mut characters = Vec::new();
    for chunk in bytes.utf8_chunks() {
        characters.extend(chunk.valid().chars().map(|c| (c, c.len_utf8())));
        if !chunk.invalid().is_empty() {
            characters.push((UNREADABLE, chunk.invalid().len()));
        }
    }
    characters
}

/// The way back from a grammar's text to the file as it is stored.
pub struct Storage {
    /// By offset in the text, up to its end.
    offsets: Vec<usize>,
    /// That of the first line.
    pub line_end: String,
}

impl Storage {
    pub fn of(file: &File) -> Self {
        let characters = stored_characters(&file.stored);
        let marks = characters.iter().take_while(|c| c.0 == '\u{feff}').count();
        let (marks, mut rest) = characters.split_at(marks);
        let size = |run: &[(char, usize)]| run.iter().map(|c| c.1).sum::<usize>();
        let mut at = size(marks);
        let mut offsets = Vec::with_capacity(file.text.len() + 1);
        let mut line_end = None;
        for c in file.text.chars() {
            offsets.extend(std::iter::repeat_n(at, c.len_utf8()));
            // `File::grammar` makes one line end of up to three returns and a line feed.
            let returns = rest.iter().take(3).take_while(|c| c.0 == '\r').count();
            let ends_line = rest.get(returns).is_some_and(|c| c.0 == '\n');
            let (own, after) = rest.split_at(if ends_line { returns + 1 } else { 1 });
            if c == '\n' {
                line_end.get_or_insert_with(|| own.iter().map(|c| c.0).collect());
            }
            at += size(own);
            rest = after;
        }
        offsets.push(at);
        Self { offsets, line_end: line_end.unwrap_or_else(|| "\n".into()) }
    }

    pub fn offset(&self, in_text: usize) -> usize {
        self.offsets[in_text]
    }
}
