//! Everything but parsing speed: the generator against Bison, builds against LALRPOP, and growth.
//!
//! `generator` and `build` need Bison, GNU time, and the corpus that `LALR_CORPUS` names.

mod build;
mod generator;
mod growth;
mod measure;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["generator"] => generator::run(),
        ["build"] => build::run(),
        ["growth"] => growth::run(),
        ["growth", case, size] => growth::run_one(case, size.parse().expect("a size")),
        _ => {
            eprintln!("usage: costs generator | build | growth");
            std::process::exit(2);
        }
    }
}
