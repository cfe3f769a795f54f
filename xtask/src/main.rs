//! The repository's chores: `cargo xtask --help`.

mod cargo;
mod corpus;
mod tiers;

use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Generate the example's validators from its migrations, then run them on a bad film.
    Demo,
    /// Run every tier of tests, or one.
    ///
    /// Tests use the embedded PostgreSQL, unless CHECKS_TEST_DATABASE_URL names a server on which
    /// they may create databases, or CHECKS_TEST_IMAGE a Docker image.
    TestTiers { tier: Option<tiers::Tier> },
    /// Print coverage, reasons and `verify` results for each schema in a folder.
    Corpus(corpus::Options),
    /// Run the benchmarks, each beside its peer.
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Run each fuzzer for a time, on fresh seeds.
    Fuzz {
        #[arg(long, default_value_t = 600)]
        seconds: u32,
        /// Only the fuzzers whose names hold this.
        #[arg(default_value = "fuzz")]
        filter: String,
    },
}

fn main() -> ExitCode {
    let done = match Task::parse() {
        Task::Demo => demo(),
        Task::TestTiers { tier } => tiers::run(tier),
        Task::Corpus(options) => corpus::run(&options),
        Task::Bench { arguments } => bench(&arguments),
        Task::Fuzz { seconds, filter } => fuzz(seconds, &filter),
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn demo() -> Result<()> {
    let [checks, service] = cargo::binaries(["cargo-checks", "film-service"], &["--workspace"])?;
    let example: PathBuf = cargo::root().join("examples/film-service");
    cargo::run(Command::new(checks).arg("build").current_dir(&example))?;
    // The build may have changed the generated code.
    cargo::binaries(["film-service"], &["--workspace"])?;
    cargo::run(Command::new(service).arg("demo"))
}

fn bench(arguments: &[String]) -> Result<()> {
    // The embedded database plays no part, and would take minutes to build.
    let packages =
        ["--release", "--no-default-features", "-p", "cargo-checks", "-p", "checks-benchmarks"];
    let [checks, benchmarks] = cargo::binaries(["cargo-checks", "checks-benchmarks"], &packages)?;
    cargo::run(Command::new(benchmarks).env("CHECKS_BINARY", checks).args(arguments))
}

fn fuzz(seconds: u32, filter: &str) -> Result<()> {
    let mut command = cargo::command(&["test", "--workspace", "--tests", filter]);
    cargo::run(command.env("CHECKS_FUZZ_SECONDS", seconds.to_string()))
}
