//! Crates outside the checkout that depend on this project. They need the package registry.

use crate::{Scratch, corpus, corpus_rows, example, repository, succeed};
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Each has a name of its own. They share a target folder, where one would run another's program.
fn consumer(dependency: &str) -> Scratch {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let number = COUNT.fetch_add(1, Ordering::Relaxed);
    Scratch::with(
        "Cargo.toml",
        format!(
            "[package]\nname = \"consumer{number}\"\nedition = \"2021\"\n[dependencies]\n{dependency}\n"
        ),
    )
}

fn cargo(scratch: &Scratch, arguments: &[&str]) -> Command {
    let mut command = scratch.command(env!("CARGO"));
    command
        .args(arguments)
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers"));
    command
}

fn assert_runs_the_calculator(scratch: &Scratch, crate_name: &str) {
    let calculator = std::fs::read_to_string(example("calc.rs")).unwrap();
    scratch.write("src/main.rs", calculator.replace("lalr::", &format!("{crate_name}::")));
    assert_eq!(succeed(&mut cargo(scratch, &["run", "--quiet", "--", "1 + 2 * 3"])), "7\n");
    scratch.write("lines", "(1 +\n2) * 3\n\n4\n");
    let lines = std::fs::File::open(scratch.path("lines")).unwrap();
    assert_eq!(succeed(cargo(scratch, &["run", "--quiet"]).stdin(lines)), "9\n4\n");
}

#[test]
#[ignore = "needs the registry"]
fn by_git_url_under_any_name_and_without_std() {
    let source = format!("git = \"file://{}\"", repository().display());
    assert_runs_the_calculator(&consumer(&format!("lalr-grammar = {{ {source} }}")), "lalr");
    let renamed = consumer(&format!("parsing = {{ package = \"lalr-grammar\", {source} }}"));
    // With a panic handler of its own, this fails to build if anything links `std`.
    let library = r#"#![no_std] #![deny(warnings)]
        #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }
        pub struct P;
        parsing::grammar! { #![repair] impl P; token N = "[0-9]"; pub rule sum -> u32 { ns:N* => ns.concat().parse()? } }"#;
    renamed.write("src/lib.rs", library);
    succeed(&mut cargo(&renamed, &["build"]));
    std::fs::remove_file(renamed.path("src/lib.rs")).unwrap();
    assert_runs_the_calculator(&renamed, "parsing");
}

#[test]
#[ignore = "needs the registry"]
fn from_the_packages() {
    let packages = Scratch::new();
    let version = env!("CARGO_PKG_VERSION");
    let target = packages.path("target");
    succeed(
        Command::new(env!("CARGO"))
            .current_dir(repository())
            .args(["package", "--workspace", "--no-verify", "--allow-dirty", "--target-dir"])
            .arg(&target),
    );
    let mut patches = String::from("[patch.crates-io]\n");
    for name in ["grammar", "macro", "syntax", "tables", "explain", "core", "runtime", "cli"]
        .map(|part| format!("lalr-{part}"))
    {
        succeed(
            packages
                .command("tar")
                .arg("xf")
                .arg(target.join(format!("package/{name}-{version}.crate"))),
        );
        let folder = packages.path(&format!("{name}-{version}"));
        assert!(
            ["README.md", "LICENSE-MIT", "LICENSE-APACHE"]
                .iter()
                .all(|file| folder.join(file).is_file()),
            "{name}"
        );
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        assert!(
            [
                "license = \"MIT OR Apache-2.0\"",
                "description",
                "keywords",
                "categories",
                "rust-version"
            ]
            .iter()
            .all(|key| manifest.contains(key)),
            "{name}"
        );
        patches += &format!("{name} = {{ path = {folder:?} }}\n");
    }
    assert_runs_the_calculator(
        &consumer(&format!("lalr-grammar = \"{version}\"\n{patches}")),
        "lalr",
    );
    packages.write("patches.toml", patches);
    succeed(&mut cargo(
        &packages,
        &[
            "install",
            "--debug",
            "--config",
            "patches.toml",
            "--root",
            ".",
            "--path",
            &format!("lalr-cli-{version}"),
        ],
    ));
    assert!(
        succeed(packages.command(packages.path("bin/lalr")).args(["check", &example("calc.rs")]))
            .starts_with("Calc: LALR(1)")
    );
}

#[test]
#[ignore = "needs the registry"]
fn awkward_names_are_imported_without_warnings() {
    let scratch = consumer(&format!("lalr-grammar = {{ path = {:?} }}", repository()));
    let starts = ["box", "Self", "type", "rule", "_x", "a.b-c", "A__B_", "x_push", "x"];
    let rules: String = starts.iter().map(|start| format!("{start}: A END | error;\n")).collect();
    scratch.write("g.y", format!("%token END 0 A\n%start {}\n%%\n{rules}", starts.join(" ")));
    let rust = scratch.lalr(&["import", "g.y"]).out;
    assert_eq!(rust.matches("pub rule").count(), starts.len());
    scratch.write("src/lib.rs", format!("#![deny(warnings)]\n{rust}"));
    succeed(&mut cargo(&scratch, &["check"]));
}

#[test]
#[ignore = "needs the corpus and the registry"]
fn imported_grammars_compile_with_the_same_figures() {
    let scratch = consumer(&format!("lalr-grammar = {{ path = {:?} }}", repository()));
    let mut main = String::from("#![deny(warnings)]\n");
    for name in corpus_rows().iter().map(|row| &row["name"]) {
        let yacc = corpus(&format!("{name}.y"));
        let module = format!("src/{name}.rs");
        scratch.write(&module, scratch.lalr(&["import", &yacc]).out);
        let [before, after] = [&yacc, &module]
            .map(|file| scratch.json(&[file, "--no-examples"])["grammars"][0].take());
        for key in ["rules", "states", "shift_reduce", "reduce_reduce"] {
            assert_eq!(before[key], after[key], "{key} of {name}");
        }
        main += &format!("pub mod {name};\n");
    }
    let postgres = scratch.read("src/postgres.rs");
    let entries = postgres.lines().filter_map(|line| line.trim().split_once(" = Token::"));
    let arms: String = entries
        .map(|(word, variant)| {
            format!("{:?} => postgres::Token::{variant}\n", word.trim_matches('"'))
        })
        .collect();
    let sentences =
        scratch.lalr(&["generate", &corpus("postgres.y"), "-n", "500"]).out.replace('\'', "");
    main += &format!(
        "fn main() {{
            let token = |word: &str| match word {{ {arms} _ => panic!(\"{{word}}\") }};
            let accepts = |line: &&str| postgres::Parser.parse_toplevel(line.split_whitespace().map(token)).is_ok();
            println!(\"{{}} {{}}\", {sentences:?}.lines().filter(accepts).count(), accepts(&\"SELECT FROM FROM\"));
        }}"
    );
    scratch.write("src/main.rs", main);
    assert_eq!(succeed(&mut cargo(&scratch, &["run", "--quiet"])), "500 false\n");
}
