//! What is parsed: generated texts, and the files and folders that are named.

use common::{Language, Specialist, inputs};
use std::path::{Path, PathBuf};

const SEED: u64 = 1;
const SIZE: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Json,
    Expr,
    Lua,
    TinyFresh,
    TinyReused,
    Real(Language),
}

impl Kind {
    /// Under which heading the summary has it.
    pub fn language(self) -> Option<&'static str> {
        match self {
            Self::Json => Some("JSON"),
            Self::Expr => Some("Expressions"),
            Self::Lua => Some("Lua"),
            Self::Real(Language::Toml) => Some("TOML"),
            Self::Real(Language::Python) => Some("Python"),
            Self::TinyFresh | Self::TinyReused => None,
        }
    }

    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "json" => Some(Self::Json),
            "lua" => Some(Self::Lua),
            "toml" | "lock" => Some(Self::Real(Language::Toml)),
            "py" => Some(Self::Real(Language::Python)),
            _ => None,
        }
    }
}

pub struct Workload {
    pub name: String,
    pub kind: Kind,
    pub texts: Vec<&'static str>,
}

impl Workload {
    pub fn bytes(&self) -> usize {
        self.texts.iter().map(|text| text.len()).sum()
    }
}

pub fn generated() -> Vec<Workload> {
    let workload = |name: &str, kind, text| Workload { name: name.into(), kind, texts: vec![text] };
    vec![
        workload("json", Kind::Json, &*inputs::json(SEED, SIZE).leak()),
        workload("expr", Kind::Expr, inputs::expr(SEED, SIZE).leak()),
        workload("lua", Kind::Lua, common::lua::program(SEED, SIZE).leak()),
        workload("tiny-fresh", Kind::TinyFresh, inputs::TINY),
        workload("tiny-reused", Kind::TinyReused, inputs::TINY),
    ]
}

/// A file, or all the files in a folder that are in its most frequent real language.
pub fn read(path: &Path) -> Option<Workload> {
    let mut files = Vec::new();
    collect(path, &mut files);
    let count = |kind| files.iter().filter(|file| Kind::of(file) == Some(kind)).count();
    let real = [Language::Toml, Language::Python].map(Kind::Real);
    let kind = if path.is_dir() {
        real.into_iter().max_by_key(|&kind| count(kind))?
    } else {
        Kind::of(path)?
    };
    let files = files.iter().filter(|file| Kind::of(file) == Some(kind));
    let texts = files.filter_map(|file| Some(&*std::fs::read_to_string(file).ok()?.leak()));
    let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
    let workload = Workload { name: name?.to_string_lossy().into(), kind, texts: texts.collect() };
    Some(workload).filter(|workload| !workload.texts.is_empty())
}

fn collect(path: &Path, files: &mut Vec<PathBuf>) {
    let Ok(entries) = path.read_dir() else { return files.push(path.into()) };
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.iter().filter(|path| !path.is_symlink()).for_each(|path| collect(path, files));
}

/// Leaves out the texts that some contestant refuses. Returns how many each one has refused.
pub fn keep_accepted(workload: &mut Workload, contestants: &[&Specialist]) -> Vec<usize> {
    let mut refused = vec![0; contestants.len()];
    workload.texts.retain(|text| {
        let verdicts: Vec<bool> =
            contestants.iter().map(|one| (one.parse)(text).is_some()).collect();
        for (count, &is_accepted) in refused.iter_mut().zip(&verdicts) {
            *count += usize::from(!is_accepted);
        }
        !verdicts.contains(&false)
    });
    refused
}
