//! Small grammars that ask much of the generator, and a repair that cannot succeed. Everything is
//! built for debugging, as the macro is for users, and from the working tree.

use crate::build::Crate;
use crate::measure::{self, repository};
use std::path::Path;
use std::process::Command;

/// A measurement is stopped after this many seconds, or at this many bytes of address space.
const MAX_SECONDS: u32 = 30;
const MAX_BYTES: u64 = 8 << 30;
/// The status of `timeout` when the time is up.
const TIMED_OUT: i32 = 124;

struct Case {
    name: String,
    source: String,
}

/// Measures the `.rs` files of `folder`, or else the grammars below.
pub fn run(folder: Option<&Path>) {
    let cases = folder.map_or_else(generated_cases, cases_in);
    let lalr = measure::debug_lalr();
    let user = Crate::new("hard", &format!("lalr-grammar = {{ path = {:?} }}", repository()));
    // The first expansion also builds the dependencies.
    user.write("src/main.rs", "fn main() {}");
    measure::run(&mut user.expansion(), 0);
    println!(
        "Seconds of CPU time, and peak memory. The macro's figures include cargo's and rustc's."
    );
    println!("{:36} {:28} lalr check", "", "the macro");
    for Case { name, source } in cases {
        user.write("src/main.rs", &source);
        let in_macro = Cost::of(&user.expansion());
        let in_check = Cost::of(Command::new(&lalr).arg("check").arg(user.path("src/main.rs")));
        println!("{name:36} {:28} {in_check}", in_macro.to_string());
    }
    for max_depth in [10_000, 100_000] {
        user.write("src/main.rs", &hopeless_repair(max_depth));
        measure::run(user.cargo(&["build"]).env("CARGO_INCREMENTAL", "0"), 0);
        let cost = Cost::of(&Command::new(user.path("target/debug/hard")));
        println!("{:36} {cost}", format!("repair of `1+`, max_depth {max_depth}"));
    }
}

enum Cost {
    Ended { seconds: f64, megabytes: f64, status: Option<i32> },
    TimedOut,
}

impl Cost {
    fn of(command: &Command) -> Self {
        let mut limited = Command::new("time");
        limited.args(["-f", "\n%U %S %M", "timeout", &MAX_SECONDS.to_string()]);
        limited.args(["prlimit", &format!("--as={MAX_BYTES}")]);
        limited.arg(command.get_program()).args(command.get_args());
        limited.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
        limited.current_dir(command.get_current_dir().unwrap_or(repository()));
        let output = limited.output().expect("GNU time is installed");
        let status = output.status.code();
        if status == Some(TIMED_OUT) {
            return Self::TimedOut;
        }
        let errors = String::from_utf8_lossy(&output.stderr);
        let figures = errors.lines().last().unwrap().split(' ').map(|word| word.parse().unwrap());
        let [user, system, kilobytes] = figures.collect::<Vec<f64>>()[..] else {
            panic!("{errors}")
        };
        Self::Ended { seconds: user + system, megabytes: kilobytes / 1e3, status }
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self::Ended { seconds, megabytes, status } = self else {
            return write!(f, "stopped after {MAX_SECONDS} s");
        };
        let verdict = match status {
            Some(0) => "passes",
            // The statuses with which the command and cargo report errors.
            Some(1 | 101) => "errors",
            Some(2) => "not read",
            _ => "crashes",
        };
        write!(f, "{seconds:5.2} s {megabytes:6.1} MB {verdict}")
    }
}

fn cases_in(folder: &Path) -> Vec<Case> {
    let entries = std::fs::read_dir(folder).expect("the folder can be read");
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "rs"));
    paths.sort();
    assert!(!paths.is_empty(), "{} has no .rs files", folder.display());
    let cases = paths.iter().map(|path| Case {
        name: path.file_stem().unwrap().to_string_lossy().into(),
        source: std::fs::read_to_string(path).unwrap(),
    });
    cases.collect()
}

fn generated_cases() -> Vec<Case> {
    let case = |name: &str, options: &str, rules: String| Case {
        name: name.into(),
        source: format!(
            "pub struct G;\nlalr::grammar! {{ {options} impl G;\n{rules}\n}}\nfn main() {{}}"
        ),
    };
    vec![
        case("one token, for comparison", "", long_alternative(1)),
        case("ambiguous throughout", "", ambiguous_throughout(30, 40)),
        case("decided by the 8th token", "", late_decision(7, 10)),
        case("conflicts in 100 levels", "", ladder(100, 25)),
        case("LALR(3) over 200 keywords", "#![lookahead(3)]", late_decision(2, 200)),
        case("LR(2) in 34 contexts", "#![split] #![lookahead(2)]", crossed_contexts(34)),
        case("2,048 tokens in one alternative", "", long_alternative(2_048)),
    ]
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// Statements without an end, and operators without precedence: thousands of conflicts.
fn ambiguous_throughout(keywords: usize, levels: usize) -> String {
    let commands = each(keywords, |n| format!(r#""command{n}" level0? WORD* statement?, "#));
    let operators = each(levels, |n| {
        let next = n + 1;
        format!(
            r#"rule level{n} {{ level{next}, level{n} "op{n}" level{next}, "op{n}" level{n} }} "#
        )
    });
    let atom = format!("level{levels}");
    format!(
        r#"token WORD = "[a-z]+";
        pub rule script {{ statement* }}
        rule statement {{
            {commands} level0 "."?, "begin" statement* "end",
            "when" level0 statement, "when" level0 statement "otherwise" statement,
        }}
        {operators}
        rule {atom} {{
            WORD, "[" level0 "]", "lambda" WORD* statement,
            {atom} {atom}, {atom} "[" separated<level0, ","> "]",
        }}"#
    )
}

/// Two reductions that only the token after `distance` keywords tells apart.
fn late_decision(distance: usize, keywords: usize) -> String {
    let gap = "keyword ".repeat(distance);
    let choice = each(keywords, |n| format!(r#""word{n}", "#));
    format!(
        r#"pub rule start {{ first gap "1", second gap "2" }}
        rule first {{ "same" }} rule second {{ "same" }}
        rule gap {{ {gap} }} rule keyword {{ {choice} }}"#
    )
}

/// Levels of operators that share their spellings, so that each example is long.
fn ladder(levels: usize, spellings: usize) -> String {
    let rungs = each(levels, |n| {
        let next = n + 1;
        let operator = n % spellings;
        format!(r#"rule level{n} {{ level{n} "op{operator}" level{next}, level{next} "?" }} "#)
    });
    format!(r#"pub rule start {{ level0 }} {rungs} rule level{levels} {{ "atom" }}"#)
}

/// Pairs of contexts, in which the second token ahead calls for opposite reductions.
fn crossed_contexts(pairs: usize) -> String {
    let alternatives = each(pairs, |n| {
        format!(
            r#""in{n}" first "-" "yes{n}", "in{n}" second "-" "no{n}",
            "out{n}" first "-" "no{n}", "out{n}" second "-" "yes{n}", "#
        )
    });
    format!(
        r#"pub rule start {{ {alternatives} }} rule first {{ "same" }} rule second {{ "same" }}"#
    )
}

fn long_alternative(tokens: usize) -> String {
    format!("pub rule start {{ {} }}", r#""a" "#.repeat(tokens))
}

/// A number cannot be inserted, while brackets can be, up to `max_depth`.
fn hopeless_repair(max_depth: usize) -> String {
    format!(
        r#"struct G;
        lalr::grammar! {{
            #![repair] #![max_depth({max_depth})]
            impl G;
            token DIGIT = "[0-9]";
            pub rule total -> usize {{ term, left:total "+" right:term => left + right }}
            rule term -> usize {{ digit:DIGIT => digit.len(), "(" total ")" }}
        }}
        fn main() {{ assert_eq!(G.total_recover("1+").errors.len(), 1); }}"#
    )
}
