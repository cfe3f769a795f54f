//! Finds the rows of data files and SQL scripts that PostgreSQL would refuse, with no database.
//!
//! Each format's reader splits the input into records, and threads judge the records in batches.
//! The collector takes the batches in file order, finds duplicate keys, and hands each finding to
//! the caller's [`Listener`]. So memory grows only with the unique keys.

mod batch;
mod cause;
mod collector;
mod delimited;
mod error;
mod finding;
mod format;
mod input;
mod json;
mod keys;
mod listener;
mod pipeline;
mod position;
mod remark;
mod sql;
mod summary;
mod target;

use std::io::Read;
use std::path::Path;

use checks_catalog::Snapshot;
use checks_model::rejection::{AuthorError, candidates};
use checks_model::{Model, Table, lookup};
use checks_script::Encoding;
use validator_runtime::dynamic::Operation;

use self::collector::Collector;
pub use self::error::{Error, HeaderSpan, Problem};
pub use self::finding::{Fault, FaultKind, Finding, RecordRef, Skip, SkipKind};
pub use self::format::Format;
use self::input::Input;
pub use self::listener::{FileRemarks, Listener, LocatedFinding, TableChoice};
pub use self::position::{Position, Span};
pub use self::remark::Remark;
pub use self::summary::{RuleCount, Summary};
use self::target::Targets;

/// How to read the files. An option that is `None` is inferred from a file's name or content.
#[derive(Clone, Debug)]
pub struct Options {
    /// The table, as `name` or `schema.name`.
    pub table: Option<String>,
    /// A column that is left out is unknown, rather than its default or NULL.
    pub partial: bool,
    pub format: Option<Format>,
    pub encoding: Option<Encoding>,
    pub delimiter: Option<u8>,
    /// The unquoted text that stands for NULL.
    pub null: Option<String>,
    pub no_header: bool,
    /// Whether to skip a delimited file's columns that the table lacks.
    pub ignore_unknown: bool,
    /// The size of the longest record or statement that is read, in bytes.
    pub max_record_size: usize,
}

/// One file to check.
pub struct InputFile<'a> {
    /// The extension may decide the format, and the stem the table.
    pub path: &'a Path,
    /// The file's name in findings.
    pub name: String,
    pub reader: Box<dyn Read + Send>,
    /// The size in bytes, if it is known.
    pub size: Option<u64>,
}

/// The [`InputFile::name`] of standard input.
pub const STDIN: &str = "<stdin>";

/// Checks files as parts of one load, so a key that two of them hold is a duplicate.
pub struct Checker<'a> {
    targets: Targets,
    catalog: sql::Catalog<'a>,
    options: &'a Options,
    collector: Collector<'a>,
}

impl<'a> Checker<'a> {
    /// `snapshot` is called at most once, and only if a script needs more than the model has.
    pub fn new(
        model: Model,
        snapshot: &'a (dyn Fn() -> Option<Snapshot> + Sync),
        options: &'a Options,
        listener: &'a mut dyn Listener,
    ) -> Result<Self, Error> {
        if let Some(table) = &options.table {
            lookup::table(&model, table)?;
        }
        Ok(Self {
            targets: Targets::new(model),
            catalog: sql::Catalog::new(snapshot),
            options,
            collector: Collector::new(listener),
        })
    }

    /// Checks one file. Fails if it cannot be read to its end, after reporting the findings up to
    /// that point.
    pub fn check(&mut self, source: InputFile<'_>) -> Result<(), Error> {
        let Self { targets, catalog, options, collector } = self;
        let InputFile { path, name, reader, size } = source;
        let input = &mut Input::new(name.clone(), reader, size, options)?;
        let format = Format::of(path, options.format, input)?;
        let mut job = Job { input, options, collector };
        let mut open = || -> Result<_, Error> {
            let (table, choice) = choose_table(targets.model(), path, &name, options)?;
            job.collector.open(&name, format, Some((table, choice)));
            Ok(targets.of(table))
        };
        let checked = match format {
            Format::Csv | Format::Tsv | Format::Text => {
                let target = open()?;
                delimited::check(&mut job, format, target)
            }
            Format::Json | Format::Jsonl => {
                let target = open()?;
                json::check(&mut job, format, target)
            }
            Format::Sql => {
                job.collector.open(&name, format, None);
                sql::check(&mut job, targets, catalog)
            }
        };
        job.collector.close(job.input.remarks(), checked.is_ok());
        checked
    }

    /// The totals of all the files.
    pub fn finish(self) -> Summary {
        self.collector.into_summary()
    }
}

/// The state for checking one file.
struct Job<'j, 'r> {
    input: &'j mut Input,
    options: &'j Options,
    collector: &'j mut Collector<'r>,
}

impl Options {
    /// The operation to judge rows under: `complete`, unless the `partial` option is set.
    fn operation(&self, complete: Operation) -> Operation {
        if self.partial { Operation::Partial } else { complete }
    }
}

fn choose_table<'m>(
    model: &'m Model,
    path: &Path,
    name: &str,
    options: &Options,
) -> Result<(&'m Table, TableChoice), Error> {
    if let Some(table) = &options.table {
        return Ok((lookup::table(model, table)?, TableChoice::Explicit));
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    match (lookup::table(model, &stem), model.tables()) {
        (Ok(table), _) => Ok((table, TableChoice::FileName)),
        (Err(_), [only]) => Ok((only, TableChoice::OnlyTable)),
        (Err(_), tables) => {
            let candidates = candidates(&stem, tables.iter().map(|table| table.name.to_string()));
            Err(AuthorError::WhichTable { path: name.to_owned(), candidates }.into())
        }
    }
}
