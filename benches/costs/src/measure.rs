//! Timing commands, and where things are.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

pub fn scratch(name: &str) -> PathBuf {
    let path = repository().join("benches/target/costs").join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    path
}

pub fn corpus(name: &str) -> PathBuf {
    let folder = std::env::var("LALR_CORPUS").expect("LALR_CORPUS names the folder of test data");
    Path::new(&folder).join(format!("grammars/{name}.y")).canonicalize().unwrap()
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap()
}

/// Builds the command, optimised, and gives its path.
pub fn lalr() -> PathBuf {
    build_lalr("release");
    repository().join("target/release/lalr")
}

/// The same, unoptimised.
pub fn debug_lalr() -> PathBuf {
    build_lalr("dev");
    repository().join("target/debug/lalr")
}

fn build_lalr(profile: &str) {
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--profile", profile, "-p", "lalr-cli", "--target-dir", "target"]);
    run(cargo.current_dir(repository()), 0);
}

pub fn bison(grammar: &Path) -> Command {
    let mut command = Command::new("bison");
    command.arg("-o").arg(scratch("out.c")).arg(grammar);
    command
}

/// The output and the seconds of a command that must end with `status`.
pub fn run(command: &mut Command, status: i32) -> (Output, f64) {
    let start = Instant::now();
    let output = command.output().unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "{command:?}\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    (output, start.elapsed().as_secs_f64())
}

/// The best time of each job, over rounds in which they take turns.
pub fn best<const N: usize>(rounds: usize, mut jobs: [&mut dyn FnMut() -> f64; N]) -> [f64; N] {
    let mut times = [f64::MAX; N];
    for _ in 0..rounds {
        times.iter_mut().zip(&mut jobs).for_each(|(time, job)| *time = time.min(job()));
    }
    times
}

/// The peak memory of a command, in MB.
pub fn memory(command: &Command) -> f64 {
    let (output, _) = run(
        Command::new("time").args(["-f", "%M"]).arg(command.get_program()).args(command.get_args()),
        0,
    );
    String::from_utf8_lossy(&output.stderr).lines().last().unwrap().parse::<f64>().unwrap() / 1e3
}
