//! Everything but parsing speed: the generator against Bison, builds against LALRPOP, growth,
//! and hard grammars.
//!
//! `generator` and `build` need Bison, GNU time, and the corpus that `LALR_CORPUS` names.
//! `hard` needs GNU time, `timeout` and `prlimit`.

mod build;
mod errors;
mod generator;
mod growth;
mod hard;
mod measure;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["generator"] => generator::run(),
        ["build"] => build::run(),
        ["errors"] => errors::run(),
        ["growth"] => growth::run(),
        ["growth", case, size] => growth::run_one(case, size.parse().expect("a size")),
        ["hard"] => hard::run(None),
        ["hard", folder] => hard::run(Some(folder.as_ref())),
        _ => {
            eprintln!("usage: costs generator | build | errors | growth | hard [FOLDER]");
            std::process::exit(2);
        }
    }
}
