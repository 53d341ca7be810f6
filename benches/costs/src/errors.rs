//! The time to find, repair, hint at and report one error in each kilobyte, as the text grows.

use crate::measure::best;
use lalr::Lines;

struct Script;

lalr::grammar! {
    #![hints]
    #![repair]
    impl Script;
    skip r"\s+";
    #[label("a name")]
    token NAME = "[a-z]+";
    left "<" ">"; left "+" "-"; left "*" "/";
    pub rule block { statement* }
    #[label("a statement")]
    rule statement { "while" e "do" block "end", NAME "=" e ";" }
    #[label("an expression")]
    rule e { NAME, NAME "(" separated<e, ","> ")", e ("<" | ">" | "+" | "-" | "*" | "/") e }
}

const BYTES_PER_ERROR: usize = 1_000;

pub fn run() {
    println!("layout, errors, MB, CPU seconds to find, and to report, ns per byte");
    for (layout, line_end) in [("lines", "\n"), ("one-line", " ")] {
        let right = "while left < right do\n    total = add(total, left * step);\nend\n".repeat(15);
        let stretch = format!("{:BYTES_PER_ERROR$}", right + "total = add(total, left;\n");
        for count in [1_000, 3_000, 10_000] {
            let text = stretch.replace('\n', line_end).repeat(count);
            let errors = Script.block_recover(&text).errors;
            assert_eq!(errors.len(), count);
            assert!(errors.iter().all(|error| error.hints().len() == 1));
            let mut find = || seconds(|| Script.block_recover(&text).errors.len());
            let mut report = || {
                seconds(|| {
                    let lines = Lines::new(&text);
                    errors.iter().map(|error| lines.report(error, "input").to_string().len()).sum()
                })
            };
            let [find, report] = best(3, [&mut find, &mut report]);
            let size = text.len() as f64;
            let per_byte = (find + report) * 1e9 / size;
            println!(
                "{layout:9} {count:6} {:5.1} {find:7.3} {report:7.3} {per_byte:6.1}",
                size / 1e6
            );
        }
    }
}

fn seconds(job: impl FnOnce() -> usize) -> f64 {
    let start = processor_seconds();
    std::hint::black_box(job());
    processor_seconds() - start
}

/// Of this thread. Unlike the clock, it does not count the turns of other programs.
fn processor_seconds() -> f64 {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap();
    statistics.split(' ').next().unwrap().parse::<f64>().unwrap() / 1e9
}
