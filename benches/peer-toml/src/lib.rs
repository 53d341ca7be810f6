//! The `toml` crate at its fastest: a table that borrows from the text, without serde.

use common::{Language, Specialist, tree};

pub const PEER: Specialist = Specialist {
    name: "toml",
    language: Language::Toml,
    parse: |text| toml::de::DeTable::parse(text).ok().map(tree),
};
