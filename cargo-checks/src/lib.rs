//! `cargo checks`: Rust validators from a PostgreSQL schema's own rules.
//!
//! This library exists for its binary. Its interface is the command line.

mod args;
mod commands;
mod config;
mod diagnostic;
mod invocation;
mod output;
mod package;
mod paths;
mod report;
mod rules;
mod source;

use std::process::ExitCode;

use self::args::Cli;
use self::diagnostic::{Failure, Outcome};
use self::invocation::Invocation;

/// The worker threads' stack size. Every stage walks expression trees recursively, and a main
/// thread may have only 1 MB.
const STACK: usize = 32 << 20;

/// Runs the command that the process was started with.
///
/// The status is 0 if all is fine, 1 for findings and 2 if the command could not run.
pub fn main() -> ExitCode {
    let (reporter, result) = match Cli::read(std::env::args_os()) {
        Ok(Cli { global, command }) => {
            let reporter = global.reporter();
            let result =
                on_pool(|| command.run(&Invocation { global: &global, reporter: &reporter }));
            (reporter, result)
        }
        Err(unparsed) => {
            let reporter = unparsed.global.reporter();
            let result = unparsed.report(&reporter);
            (reporter, result)
        }
    };
    let outcome = result.and_then(|outcome| reporter.finish().map(|()| outcome));
    outcome.unwrap_or_else(|failure| reporter.failure(failure)).into()
}

fn on_pool(work: impl FnOnce() -> Result<Outcome, Failure> + Send) -> Result<Outcome, Failure> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK).build();
    let pool = pool.map_err(|error| Failure::io("start", "a thread".as_ref(), &error))?;
    pool.install(work)
}
