//! The hand-written parser of Ruff. It also makes a list of tokens, which is not kept.

use common::{Language, Specialist, tree};
use ruff_python_parser::parse_module;

pub const PEER: Specialist = Specialist {
    name: "ruff",
    language: Language::Python,
    parse: |text| parse_module(text).ok().map(|parsed| tree(parsed.into_syntax())),
};
