//! Time and memory as the input grows. Each case has a process of its own, for its peak memory.

use crate::measure::best;
use std::process::Command;
use std::time::Instant;

struct Statements;

lalr::grammar! {
    impl Statements;
    skip " ";
    token NUMBER = "[0-9]+";
    pub rule kept -> Vec<u64> { (value ";")* }
    rule value -> u64 { n:NUMBER => n.parse()?, "[" value "]" }
}

// A grammar of its own, since the uses of a list in one grammar share it.
lalr::grammar! {
    impl Statements;
    skip " ";
    token NUMBER = "[0-9]+";
    pub rule dropped { (value ";" | error ";")* }
    rule value -> u64 { n:NUMBER => n.parse()?, "[" value "]" }
}

struct Repaired;

lalr::grammar! {
    #![repair]
    impl Repaired;
    tokens u8 { NUMBER: u8 = n @ b'0'..=b'9' => n, ";" = b';', "[" = b'[', "]" = b']' }
    pub rule dropped { (value ";")* }
    rule value -> u8 { NUMBER, "[" value "]" }
}

const MB: usize = 1_000_000;

pub fn run() {
    println!("case, size, seconds, peak MB beyond the input's own");
    let by_bytes =
        ["kept", "dropped", "stream", "late-error"].map(|case| (case, [10 * MB, 100 * MB]));
    for (case, sizes) in
        by_bytes.into_iter().chain(["recover", "repair"].map(|case| (case, [1_000, 10_000])))
    {
        for size in sizes {
            let mut child = Command::new(std::env::current_exe().unwrap());
            assert!(child.args(["growth", case, &size.to_string()]).status().unwrap().success());
        }
    }
}

/// `size` counts bytes, or errors.
pub fn run_one(case: &str, size: usize) {
    let mut text = match case {
        "stream" => String::new(),
        "recover" | "repair" => ("[[7]];".repeat(50) + "[7;").repeat(size),
        _ => "[12345] ; ".repeat(size / 10),
    };
    if case == "late-error" {
        text.replace_range(size - 2.., "]]");
    }
    let before = peak_mb();
    let is_right = || match case {
        "kept" => Statements.kept(&text).is_ok(),
        "dropped" => Statements.dropped(&text).is_ok(),
        "stream" => Repaired.dropped(b"[7];".iter().copied().cycle().take(size)).is_ok(),
        "late-error" => Statements.dropped(&text).is_err(),
        "recover" => Statements.dropped_recover(&text).errors.len() == size,
        _ => Repaired.dropped_recover(text.bytes()).errors.len() == size,
    };
    let [seconds] = best(
        15,
        [&mut || {
            let start = Instant::now();
            assert!(is_right());
            start.elapsed().as_secs_f64()
        }],
    );
    println!("{case:11} {size:10} {seconds:8.3} {:7.1}", peak_mb() - before);
}

fn peak_mb() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kilobytes = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
    kilobytes.parse::<f64>().unwrap() / 1e3
}
