//! The memory that a contestant's trees take, measured in a process of its own.

use crate::workload::Workload;
use common::Specialist;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;

/// The option with which the race runs itself for one measurement.
pub const OPTION: &str = "--memory-of";

/// The peak of this process's resident memory so far, in kilobytes. Only Linux tells.
fn peak() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.trim().strip_suffix("kB")?.trim().parse().ok()
}

/// Prints by how much the peak grows while all the texts are parsed, and their trees kept.
pub fn print_own(contestant: &Specialist, workload: &Workload) {
    let before = peak();
    let trees: Vec<_> = workload.texts.iter().map(|text| (contestant.parse)(text)).collect();
    if let Some((before, after)) = before.zip(peak()) {
        println!("{}", after - before);
    }
    black_box(trees);
}

/// The same in megabytes, from a fresh process.
pub fn measure(contestant: &Specialist, path: &Path) -> Option<f64> {
    let mut race = Command::new(std::env::current_exe().ok()?);
    let output = race.args([OPTION, contestant.name]).arg(path).output().ok()?;
    let kilobytes: f64 = String::from_utf8(output.stdout).ok()?.trim().parse().ok()?;
    Some(kilobytes * 1024.0 / 1e6)
}
