//! Benchmarks generated validators and the command line against comparable tools. See
//! `cargo xtask bench --help`.

mod checks;
mod commands;
mod film;
mod garde_source;
mod hand_tuned;
mod rows;
mod timing;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Options {
    /// The benchmarks to run; by default, all for which the options below are given.
    benchmarks: Vec<Benchmark>,
    /// A PostgreSQL server on which databases may be created. `psql` and `pg_dump` must be on PATH.
    #[arg(long)]
    server: Option<String>,
    /// A large schema dump.
    #[arg(long)]
    schema: Option<PathBuf>,
    /// Prints the nanoseconds of one contender's first call.
    #[arg(long, hide = true)]
    first_call: Option<film::Contender>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Benchmark {
    /// The reference row: valid, with one fault, on the first call, and with a huge field.
    Row,
    /// `validate` on a CSV of a million rows. Needs --server.
    Csv,
    /// `build`, and `cargo check` of its output. Needs --server and --schema.
    Build,
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(contender) = options.first_call {
        return rows::first_call(contender);
    }
    let possible = [
        Some(Benchmark::Row),
        options.server.as_ref().map(|_| Benchmark::Csv),
        options.server.as_ref().and(options.schema.as_ref()).map(|_| Benchmark::Build),
    ];
    let chosen = if options.benchmarks.is_empty() {
        possible.into_iter().flatten().collect()
    } else {
        options.benchmarks
    };
    let server = || options.server.as_deref().context("this benchmark needs --server");
    chosen.into_iter().try_for_each(|benchmark| match benchmark {
        Benchmark::Row => rows::run(),
        Benchmark::Csv => commands::csv(server()?),
        Benchmark::Build => commands::build(
            server()?,
            options.schema.as_deref().context("this benchmark needs --schema")?,
        ),
    })
}
