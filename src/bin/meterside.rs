//! The command line.

fn main() -> std::process::ExitCode {
    meterside::cli::run()
}
