//! Parses the command line. Each command's own options are in its module.

use std::ffi::OsString;

use checks_model::rejection::AuthorError;
use checks_script::hide_passwords;
use clap::{Parser, ValueEnum};

use crate::commands::Command;
use crate::diagnostic::{Failure, Outcome};
use crate::invocation::Global;
use crate::report::{Reporter, printable_lines};

const EXAMPLES: &str = "\
Examples:
  cargo checks build           Generate src/checks/ from migrations/
  cargo checks build --check   Fail if the generated code is out of date
  cargo checks explain film    Say the rules of one table in English

Exit status: 0 fine, 1 findings, 2 could not run.";

/// Generates Rust validators from a PostgreSQL schema's own rules
#[derive(Parser)]
#[command(name = "cargo-checks", bin_name = "cargo checks", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: Global,
}

/// A command line that runs no command: a mistake, or a request for help.
pub(crate) struct Unparsed {
    /// Only `--message-format` and `--color` are set, since they decide how to respond.
    pub global: Global,
    error: clap::Error,
}

impl Cli {
    pub fn read(words: impl Iterator<Item = OsString>) -> Result<Self, Box<Unparsed>> {
        let mut words: Vec<OsString> = words.collect();
        // Run as `cargo checks`, Cargo passes `checks` as the first argument.
        if words.get(1).is_some_and(|word| word == "checks") {
            words.remove(1);
        }
        Self::try_parse_from(&words).map_err(|error| {
            let global = Global {
                message_format: option_value(&words, "--message-format"),
                color: option_value(&words, "--color"),
                ..Global::default()
            };
            Box::new(Unparsed { global, error })
        })
    }
}

impl Unparsed {
    pub fn report(&self, reporter: &Reporter) -> Result<Outcome, Failure> {
        let text = self.error.render();
        if !self.error.use_stderr() {
            reporter.print(&if reporter.colors_output() {
                text.ansi().to_string()
            } else {
                text.to_string()
            });
            return Ok(Outcome::Success);
        }
        // clap's error repeats what was typed, which may be a misplaced URL with a password.
        let text = hide_passwords(&text.to_string());
        if reporter.is_json() {
            let first = text.split("\n\n").next().unwrap_or_default();
            let words: Vec<&str> = first.trim_start_matches("error:").split_whitespace().collect();
            return Err(AuthorError::Usage { detail: words.join(" ") }.into());
        }
        reporter.eprint(&printable_lines(&text));
        Ok(Outcome::CouldNotRun)
    }
}

/// An option's value, on a command line that does not parse as a whole.
fn option_value<T: ValueEnum + Default>(words: &[OsString], flag: &str) -> T {
    let parts = words.iter().filter_map(|word| word.to_str()).flat_map(|word| word.splitn(2, '='));
    let value = parts.skip_while(|part| *part != flag).nth(1);
    value.and_then(|value| T::from_str(value, false).ok()).unwrap_or_default()
}
