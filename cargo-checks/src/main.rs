//! The `cargo-checks` executable.

fn main() -> std::process::ExitCode {
    cargo_checks::main()
}
