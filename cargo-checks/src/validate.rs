//! `cargo checks validate`: judges the rows of data files and SQL scripts, with no database.
//!
//! A reader cuts its [`input`] into records, which threads turn into a [`batch`] of findings. The
//! [`ledger`] takes batches in the order of the file, adds the duplicate keys and prints.

mod batch;
mod cause;
mod delimited;
mod fault;
mod format;
mod input;
mod json;
mod keys;
mod ledger;
mod pipeline;
mod position;
mod remark;
mod render;
mod sql;
mod summary;
mod target;

use std::path::{Path, PathBuf};

use checks_model::Model;
use checks_model::rejection::AuthorError;
use checks_script::Encoding;
use validator_runtime::dynamic::Operation;

use self::format::Format;
use self::input::Input;
use self::ledger::Ledger;
use self::target::{Target, Targets};
use crate::diagnostic::{Failure, Outcome};
use crate::report::Reporter;
use crate::{Invocation, lookup};

const EXAMPLES: &str = "\
Examples:
  cargo checks validate film.csv                    The table is the file's name
  cargo checks validate new.jsonl --table film      Each line is a complete insert
  cargo checks validate seeds/*.sql                 INSERT, UPDATE and COPY
  zcat big.csv.gz | cargo checks validate - --table film";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Validate {
    /// CSV, TSV, JSON Lines, a JSON array or SQL; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args, Clone)]
struct Options {
    /// The table, as `name` or `schema.name` [default: the file's name, or the only table]
    #[arg(long)]
    table: Option<String>,
    /// Take a column that is left out as unknown, not as its default or NULL
    #[arg(long)]
    partial: bool,
    /// What the files hold [default: by extension, else by content]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Such as `utf-8`, `utf-16le` or `windows-1251` [default: by content]
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    encoding: Option<Encoding>,
    /// What parts the fields of a CSV file: one character, or `tab` [default: by the header]
    #[arg(long, value_name = "CHAR", value_parser = delimited::delimiter_named)]
    delimiter: Option<u8>,
    /// The unquoted text that stands for NULL in a CSV file [default: the empty one]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    null: Option<String>,
    /// The CSV file has no header, and its fields are in the table's order
    #[arg(long)]
    no_header: bool,
    /// Pass over the columns of a CSV file that the table lacks
    #[arg(long)]
    ignore_unknown: bool,
    /// Show every fault, not only the first 50
    #[arg(long)]
    all: bool,
    /// The size of the longest record or statement that is read
    #[arg(long, value_name = "BYTES", default_value_t = input::RECORD_LIMIT)]
    max_record_size: usize,
}

impl Validate {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        let (package, reporter) = (invocation.package()?, invocation.reporter);
        let model = package.model()?;
        if let Some(table) = &self.options.table {
            lookup::table(&model, table)?;
        }
        let targets = Targets::new(model);
        let catalog = sql::Catalog::of(&package);
        let mut ledger = Ledger::new(reporter, self.options.all);
        let mut outcome = Outcome::Fine;
        for path in &self.files {
            let checked = Input::open(path, &self.options).and_then(|mut input| {
                let mut job =
                    Job { input: &mut input, options: &self.options, ledger: &mut ledger };
                job.check(path, &targets, &catalog, reporter)
            });
            if let Err(failure) = checked {
                outcome = reporter.failure(failure);
            }
        }
        Ok(outcome.max(ledger.conclude(outcome)))
    }
}

/// The checking of one file.
struct Job<'j, 'r> {
    input: &'j mut Input,
    options: &'j Options,
    ledger: &'j mut Ledger<'r>,
}

impl Job<'_, '_> {
    fn check(
        &mut self,
        path: &Path,
        targets: &Targets,
        catalog: &sql::Catalog<'_>,
        reporter: &Reporter,
    ) -> Result<(), Failure> {
        let format = Format::of(path, self.options.format, self.input)?;
        let name = self.input.name().to_owned();
        let target = || -> Result<&Target, Failure> {
            let (table, why) = choose_table(targets.model(), path, self.options)?;
            let target = targets.of(table);
            reporter
                .status("Checking", &format!("{name} as {format} for {}{why}", target.table.name));
            Ok(target)
        };
        let checked = match format {
            Format::Csv | Format::Tsv | Format::Text => {
                let target = target()?;
                self.ledger.open(&name);
                delimited::check(self, format, target)
            }
            Format::Json | Format::Jsonl => {
                let target = target()?;
                self.ledger.open(&name);
                json::check(self, format, target)
            }
            Format::Sql => {
                reporter.status("Checking", &format!("{name} as {format}"));
                self.ledger.open(&name);
                sql::check(self, targets, catalog)
            }
        };
        self.ledger.close(self.input.remarks(), checked.is_ok());
        checked
    }
}

impl Options {
    /// How rows are written, where the file alone would mean `complete`.
    fn operation(&self, complete: Operation) -> Operation {
        if self.partial { Operation::Partial } else { complete }
    }
}

/// The table of a data file, and the reason if it was not named.
fn choose_table<'m>(
    model: &'m Model,
    path: &Path,
    options: &Options,
) -> Result<(&'m checks_model::Table, &'static str), Failure> {
    if let Some(name) = &options.table {
        return Ok((lookup::table(model, name)?, ""));
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    match (lookup::table(model, &stem), model.tables()) {
        (Ok(table), _) => Ok((table, ", the table of that name")),
        (Err(_), [only]) => Ok((only, ", the only table")),
        (Err(_), tables) => {
            let names = tables.iter().map(|table| table.name.to_string());
            Err(AuthorError::WhichTable {
                path: input::name_of(path),
                candidates: checks_model::rejection::candidates(&stem, names),
            }
            .into())
        }
    }
}

fn encoding_named(name: &str) -> Result<Encoding, String> {
    Encoding::named(name).ok_or_else(|| {
        "it is no encoding that is known here, such as utf-8, utf-16le or windows-1252".to_owned()
    })
}
