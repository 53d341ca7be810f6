//! The `lalr` command.

fn main() -> std::process::ExitCode {
    lalr_cli::main()
}
