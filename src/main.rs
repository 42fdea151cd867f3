//! The `heatplan` command.

fn main() -> std::process::ExitCode {
    heatplan::cli::main()
}
