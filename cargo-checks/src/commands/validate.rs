//! `cargo checks validate`: checks data files and SQL scripts against the rules.

mod printer;
mod render;

use std::fs::File;
use std::path::{Path, PathBuf};

use checks_files::{self as files, Checker, HeaderSpan, InputFile, Options, Problem};
use checks_model::rejection::{AuthorError, Rejection};
use checks_script::Encoding;

use self::printer::Printer;
use crate::diagnostic::{Diagnostic, Excerpt, Failure, Outcome};
use crate::invocation::Invocation;
use crate::paths::display_path;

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
    #[arg(long, value_name = "CHAR", value_parser = delimiter_named)]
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
    #[arg(long, value_name = "BYTES", default_value_t = 256 << 20)]
    max_record_size: usize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// COPY's CSV, with a header
    Csv,
    /// The same, with tabs
    Tsv,
    /// COPY's text format, with tabs, backslashes and no header
    Text,
    /// An object on each line
    #[value(alias = "ndjson")]
    Jsonl,
    /// An array of objects, or objects one after another
    Json,
    /// INSERT, UPDATE and COPY statements
    Sql,
}

impl Validate {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        let (package, reporter) = (invocation.package()?, invocation.reporter);
        let (options, snapshot) = (self.options(), || package.snapshot().ok());
        let mut printer = Printer::new(reporter, self.all);
        let mut checker = Checker::new(package.model()?, &snapshot, &options, &mut printer)
            .map_err(|error| failure(error, ""))?;
        let mut outcome = Outcome::Success;
        for path in &self.files {
            let checked = open(path).and_then(|source| {
                let name = source.name.clone();
                checker.check(source).map_err(|error| failure(error, &name))
            });
            if let Err(failure) = checked {
                outcome = reporter.failure(failure);
            }
        }
        let summary = checker.finish();
        printer.summarize(&summary, outcome == Outcome::Success);
        Ok(outcome.max(if summary.has_failed() { Outcome::Findings } else { Outcome::Success }))
    }

    fn options(&self) -> Options {
        Options {
            table: self.table.clone(),
            partial: self.partial,
            format: self.format.map(|format| match format {
                Format::Csv => files::Format::Csv,
                Format::Tsv => files::Format::Tsv,
                Format::Text => files::Format::Text,
                Format::Jsonl => files::Format::Jsonl,
                Format::Json => files::Format::Json,
                Format::Sql => files::Format::Sql,
            }),
            encoding: self.encoding,
            delimiter: self.delimiter,
            null: self.null.clone(),
            no_header: self.no_header,
            ignore_unknown: self.ignore_unknown,
            max_record_size: self.max_record_size,
        }
    }
}

fn open(path: &Path) -> Result<InputFile<'_>, Failure> {
    if path == "-" {
        return Ok(InputFile {
            path,
            name: files::STDIN.to_owned(),
            reader: Box::new(std::io::stdin()),
            size: None,
        });
    }
    let file = File::open(path).map_err(|error| Failure::io("read", path, &error))?;
    let size = file.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    Ok(InputFile { path, name: display_path(path), reader: Box::new(file), size })
}

fn failure(files::Error(problems): files::Error, file: &str) -> Failure {
    let diagnostic = |Problem { rejection, header }| {
        let is_unknown = matches!(rejection, Rejection::Author(AuthorError::UnknownName { .. }));
        let label = if is_unknown { "--ignore-unknown passes over it" } else { "here" };
        let excerpt = header.map(|HeaderSpan { text, span }| {
            Excerpt::in_file(file.as_ref(), &text, span.start..span.end).labelled(label)
        });
        Diagnostic::error(rejection).at(excerpt)
    };
    Failure(problems.into_iter().map(diagnostic).collect())
}

fn encoding_named(name: &str) -> Result<Encoding, String> {
    Encoding::named(name).ok_or_else(|| {
        "it is no encoding that is known here, such as utf-8, utf-16le or windows-1252".to_owned()
    })
}

fn delimiter_named(name: &str) -> Result<u8, String> {
    match name.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        [byte] if !b"\"\r\n".contains(byte) => Ok(*byte),
        _ => Err("it must be one ASCII character other than a quote, or `tab`".to_owned()),
    }
}
