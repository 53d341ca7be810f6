//! Debug builds of crates that use the macro and override no profile. They get the last commit.

use crate::measure::{self, best, bison, corpus, lalr, read, repository, scratch};
use std::path::PathBuf;
use std::process::Command;

const LALRPOP: &str = "lalrpop = \"=0.23.2\"";

pub struct Crate(PathBuf);

impl Crate {
    pub fn new(name: &str, dependencies: &str) -> Self {
        let this = Self(scratch(name));
        let header = format!("[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n");
        this.write("Cargo.toml", &format!("{header}[dependencies]\n{dependencies}\n"));
        let _ = std::fs::remove_file(this.0.join("Cargo.lock"));
        this
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.join(file)
    }

    pub fn write(&self, file: &str, text: &str) {
        std::fs::create_dir_all(self.0.join("src")).unwrap();
        std::fs::write(self.0.join(file), text).unwrap();
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.args(arguments).current_dir(&self.0).env("CARGO_TARGET_DIR", "target");
        cargo
    }

    fn clean_build(&self) -> f64 {
        measure::run(&mut self.cargo(&["clean"]), 0);
        measure::run(&mut self.cargo(&["build"]), 0).1
    }

    /// The dependencies are built, but nothing of the crate itself is cached.
    fn build(&self, source: &str) -> f64 {
        self.write("src/lib.rs", source);
        measure::run(self.cargo(&["build"]).env("CARGO_INCREMENTAL", "0"), 0).1
    }

    /// A command that stops after macros, and prints the result.
    pub fn expansion(&self) -> Command {
        let mut cargo = self.cargo(&["rustc", "--", "-Zunpretty=expanded"]);
        cargo.env("RUSTC_BOOTSTRAP", "1").env("CARGO_INCREMENTAL", "0");
        cargo
    }

    fn expand(&self, source: &str, status: i32) -> (String, f64) {
        self.write("src/lib.rs", source);
        let (output, seconds) = measure::run(&mut self.expansion(), status);
        (String::from_utf8(output.stdout).unwrap(), seconds)
    }
}

pub fn run() {
    // By git, as a user would have it: a path dependency is compiled incrementally, which is slower.
    let dependency = format!("lalr-grammar = {{ git = \"file://{}\" }}", repository().display());
    let common = format!("common = {{ path = {:?} }}", repository().join("benches/common"));
    json(&dependency, &common);
    let user = Crate::new("user", &format!("{dependency}\n{common}"));
    postgres(&user);
    keywords(&user);
    lua(&user);
    python(&user);
}

fn json(dependency: &str, common: &str) {
    let ours = Crate::new("json-lalr", dependency);
    ours.write("src/main.rs", &read("examples/json.rs"));
    let theirs = Crate::new(
        "json-lalrpop",
        &format!("{common}\nlalrpop-util = \"=0.23.2\"\n[build-dependencies]\n{LALRPOP}"),
    );
    theirs.write("build.rs", &read("benches/peer-lalrpop/build.rs"));
    theirs.write("src/json.lalrpop", &read("benches/peer-lalrpop/src/json.lalrpop"));
    theirs.write("src/main.rs", "lalrpop_util::lalrpop_mod!(json); fn main() { json::ValueParser::new().parse(\"1\").unwrap(); }");
    let [ours, theirs] = best(3, [&mut || ours.clean_build(), &mut || theirs.clean_build()]);
    println!("JSON, clean build: {ours:.1} s; LALRPOP {theirs:.1} s ({:.2} of it)", ours / theirs);
}

fn postgres(user: &Crate) {
    let grammar = corpus("postgres");
    let mut source = String::from_utf8(
        measure::run(Command::new(lalr()).arg("import").arg(&grammar), 0).0.stdout,
    )
    .unwrap();
    source += "pub fn parses(tokens: Vec<Token>) -> bool { Parser.parse_toplevel(tokens).is_ok() }";
    let [ours, theirs] =
        best(4, [&mut || user.build(&source), &mut || measure::run(&mut bison(&grammar), 0).1]);
    println!("PostgreSQL, imported: {ours:.2} s; Bison {theirs:.2} s ({:.1}x)", ours / theirs);
}

fn keywords(user: &Crate) {
    let source = |count: usize| {
        let tokens = read(corpus("postgres"));
        let words = tokens.lines().filter_map(|line| line.strip_prefix("%token ")).take(count);
        let choice: String = words
            .map(|word| {
                format!("\"{}\", ", word.to_ascii_lowercase().replace(char::is_numeric, "x"))
            })
            .collect();
        format!(
            r#"pub struct P;
            lalr::grammar! {{
                #![allow(unused)] impl P; skip r"\s+"; token NAME = r"[\p{{XID_Start}}_]\p{{XID_Continue}}*";
                pub rule all {{ word* }} rule word {{ {choice} NAME }}
            }}
            pub fn parses(text: &str) -> bool {{ P.all(text).is_ok() }}"#
        )
    };
    let [none, many] = best(5, [&mut || user.build(&source(0)), &mut || user.build(&source(450))]);
    println!(
        "a Unicode identifier: {none:.2} s; with 450 keywords {many:.2} s (+{:.2} s)",
        many - none
    );
}

fn python(user: &Crate) {
    let folder = repository().join("examples/python");
    let source = format!(
        "#[path = {folder:?}] mod python {{ mod ast; mod checks; mod grammar; mod lists; }}"
    );
    let [seconds] = best(3, [&mut || user.expand(&source, 0).1]);
    println!("Python, expansion: {seconds:.2} s");
}

fn lua(user: &Crate) {
    let source = format!(
        "use common::lua::{{ast, lexical}};\npub mod grammar {{\n{}}}",
        read("examples/lua/grammar.rs")
    );
    let generator = Crate::new("generator", LALRPOP);
    generator.write("src/main.rs", "fn main() { lalrpop::Configuration::new().force_build(true).process_file(\"lua.lalrpop\").unwrap() }");
    generator.write("lua.lalrpop", &read("benches/peer-lalrpop-logos/src/lua.lalrpop"));
    measure::run(&mut generator.cargo(&["build"]), 0);
    let planted = [
        source.replacen("#[prefer(shift)]\n        prefix,", "prefix,", 1),
        source.replacen(
            "\"break\" =>",
            "\"if\" expr \"then\" statement => todo!(), \"break\" =>",
            1,
        ),
        source.replacen("left \"or\";", "", 1),
    ];
    let [ours, theirs, first, second, third] = best(
        3,
        [
            &mut || user.expand(&source, 0).1,
            &mut || {
                measure::run(
                    Command::new(generator.0.join("target/debug/generator"))
                        .current_dir(&generator.0),
                    0,
                )
                .1
            },
            &mut || user.expand(&planted[0], 101).1,
            &mut || user.expand(&planted[1], 101).1,
            &mut || user.expand(&planted[2], 101).1,
        ],
    );
    println!("Lua, expansion: {ours:.2} s; LALRPOP's unoptimised generator {theirs:.2} s");
    println!("  with a conflict planted: {first:.2} s, {second:.2} s, {third:.2} s");
    let size = |text: String| text.split_whitespace().map(str::len).sum::<usize>() as f64 / 1e3;
    let [ours, theirs] = [size(user.expand(&source, 0).0), size(read(generator.0.join("lua.rs")))];
    println!(
        "  Rust, less white space: {ours:.0} KB; LALRPOP {theirs:.0} KB ({:.2} of it)",
        ours / theirs
    );
}
