//! This project's examples for TOML and Python, as they are.

use common::{Language, Specialist, tree};

// Only the examples' own programs read the trees.
#[allow(dead_code)]
#[path = "../../../examples/python"]
mod python {
    pub mod ast;
    mod checks;
    pub mod grammar;
    mod lists;
}

#[allow(dead_code)]
#[path = "../../../examples/toml"]
mod toml {
    mod builder;
    pub mod grammar;
    mod lexical;
    mod problem;
    mod tree;
}

pub const PYTHON: Specialist = Specialist {
    name: "lalr",
    language: Language::Python,
    parse: |text| python::grammar::Python.module(text).ok().map(tree),
};

pub const TOML: Specialist = Specialist {
    name: "lalr",
    language: Language::Toml,
    parse: |text| toml::grammar::parse(text).ok().map(tree),
};
