//! The one place where files are read and decoded.

use crate::Failure;
use std::io::Read;
use std::path::Path;

/// The largest grammar or input, in bytes.
pub const MAX_SIZE: u64 = 16 << 20;

pub struct File {
    pub name: String,
    pub text: String,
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
            Ok(text) => Ok(File { name: self.name, text }),
            Err(problem) => Err(Failure::Unusable(format!("cannot read {}: {problem}", self.name))),
        }
    }
}

impl File {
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

fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let from_bytes = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("it is in UTF-32; save it as UTF-8");
        }
        // Without a mark, UTF-16 shows in the NUL beside each ASCII character.
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => u16::from_be_bytes,
        _ => return Ok(String::from_utf8_lossy(bytes).trim_start_matches('\u{feff}').into()),
    };
    let (pairs, []) = bytes.as_chunks() else {
        return Err("it is in UTF-16, but ends in half a character");
    };
    let units: Vec<u16> = pairs.iter().map(|&pair| from_bytes(pair)).collect();
    Ok(String::from_utf16_lossy(&units).trim_start_matches('\u{feff}').into())
}
