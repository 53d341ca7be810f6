//! The command line, and its help.

use clap::{Args, Parser, Subcommand, ValueEnum};
use lalr_core::reference::Method;
use std::path::PathBuf;

/// Checks, explores and imports grammars, without compiling anything.
#[derive(Parser)]
#[command(
    name = "lalr",
    version,
    after_help = "\
Examples:
  lalr check src/parser.rs                 conflicts, class and figures
  lalr parse src/parser.rs '1 + 2'         the parse tree of a text
  lalr report gram.y -o gram.html          a page to explore the grammar
  lalr import gram.y > src/parser.rs       a yacc grammar as Rust

Exit status: 0 fine, 1 the grammar or the input has errors, 2 the call or a file cannot be used."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Shows a grammar's errors and conflicts, its class and its figures
    #[command(after_help = "Example:\n  lalr check gram.y --lookahead 2 --json")]
    Check {
        #[command(flatten)]
        target: Target,
        /// Print one JSON object with the figures and the diagnostics
        #[arg(long)]
        json: bool,
        /// Do not search for examples of conflicts, or for advice
        #[arg(long)]
        no_examples: bool,
        /// How to compute lookahead
        #[arg(long, value_name = "M", default_value = "done-set")]
        method: MethodName,
    },
    /// Prints ACTION and GOTO as a textbook does
    #[command(after_help = "Example:\n  lalr table gram.y --method slr")]
    Table {
        #[command(flatten)]
        target: Target,
        /// How to compute lookahead
        #[arg(long, value_name = "M", default_value = "done-set")]
        method: MethodName,
    },
    /// Walks back through the machine to show what puts a token in a lookahead set
    #[command(after_help = "Example:\n  lalr why gram.y --state 4 --token else")]
    Why {
        #[command(flatten)]
        target: Target,
        /// The state, as `table` and `report` number them
        #[arg(long, value_name = "N")]
        state: usize,
        /// The token; `$end` is the end of the input
        #[arg(long, value_name = "T", allow_hyphen_values = true)]
        token: String,
    },
    /// Prints the parse tree of an input; no action is run
    #[command(
        after_help = "Examples:\n  lalr parse src/calc.rs '1 + 2'\n  lalr generate gram.y -n 1 | lalr parse gram.y --trace"
    )]
    Parse {
        #[command(flatten)]
        target: Target,
        /// A file or, if there is no such file, the text itself [default: standard input]
        input: Option<PathBuf>,
        /// The rule to parse [default: the first entry point]
        #[arg(long, value_name = "R")]
        rule: Option<String>,
        /// The input is names of tokens, as it always is for a grammar without a built-in lexer
        #[arg(long)]
        tokens: bool,
        /// Print each shift and reduction
        #[arg(long)]
        trace: bool,
    },
    /// Prints random sentences that the parser accepts, a line each
    #[command(after_help = "Example:\n  lalr generate gram.y -n 100 --seed 7")]
    Generate {
        #[command(flatten)]
        target: Target,
        /// How many
        #[arg(short, value_name = "N", default_value_t = 10)]
        n: usize,
        /// The same seed gives the same sentences
        #[arg(long, value_name = "S", default_value_t = 0)]
        seed: u64,
        /// The rule to start from [default: the first entry point]
        #[arg(long, value_name = "R")]
        rule: Option<String>,
        /// Print names of tokens, also for a grammar with a built-in lexer
        #[arg(long)]
        tokens: bool,
        /// End each sentence with a NUL, so that it may have several lines
        #[arg(short = '0', long)]
        null: bool,
    },
    /// Prints a yacc or Bison grammar as Rust source
    #[command(after_help = "Example:\n  lalr import gram.y > src/parser.rs")]
    Import {
        #[command(flatten)]
        target: Target,
    },
    /// Writes one HTML page with the grammar, its machine and its conflicts
    #[command(after_help = "Example:\n  lalr report src/parser.rs -o parser.html")]
    Report {
        #[command(flatten)]
        target: Target,
        /// Where to write it
        #[arg(short, long, value_name = "OUT.html")]
        output: PathBuf,
    },
}

// Which grammar a command works on, and with what power.
#[derive(Args)]
pub struct Target {
    /// Rust source with `grammar!` calls, or a yacc or Bison file (.y, .yy)
    pub file: PathBuf,
    /// Use up to K tokens of lookahead, whatever the file says
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u8).range(1..=lalr_core::MAX_LOOKAHEAD as i64))]
    pub lookahead: Option<u8>,
    /// Split states for LR(1) power, whatever the file says
    #[arg(long)]
    pub split: bool,
    /// In a file with several grammars, the one with this type or entry point
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
    /// Set an option for the grammar's `#[cfg]`s, as rustc's `--cfg` does; none is set otherwise
    #[arg(long, value_name = "NAME[=\"VALUE\"]")]
    pub cfg: Vec<lalr_syntax::CfgOption>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MethodName {
    /// Kristensen and Madsen's recursion with sharing, as in the macro
    #[value(alias = "lalr")]
    DoneSet,
    /// Their algorithm 5.5: one token, nothing shared
    #[value(name = "km-5.5")]
    Km55,
    /// Their algorithm 6.2 as printed
    #[value(name = "km-6.2")]
    Km62,
    /// SLR(k): FOLLOW sets, which are coarser
    Slr,
    /// Canonical LR(k), merged by core
    Canonical,
    /// FOLLOW sets of Bermudez and Logothetis's augmented grammar
    Augmented,
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::DoneSet => Self::DoneSet,
            MethodName::Km55 => Self::Algorithm55,
            MethodName::Km62 => Self::Algorithm62,
            MethodName::Slr => Self::Slr,
            MethodName::Canonical => Self::Canonical,
            MethodName::Augmented => Self::Augmented,
        }
    }
}
