fn main() -> std::process::ExitCode {
    cargo_checks::main()
}
