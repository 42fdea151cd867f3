//! The `heatplan` command.

fn main() -> std::process::ExitCode {
    heatplan::cli::main(std::env::args_os().collect()).into()
}
