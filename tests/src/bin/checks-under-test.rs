//! A copy of `cargo checks`, since Cargo builds for a test only the binaries of its own package.

fn main() -> std::process::ExitCode {
    cargo_checks::main()
}
