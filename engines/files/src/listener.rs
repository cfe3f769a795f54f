//! What a caller is told while a file is being checked.

use checks_model::Table;
use checks_model::rejection::AuthorError;

use crate::{Finding, Format, Position, Remark, Span};

/// Receives a file's findings in order as they are made, since there may be too many to keep.
pub trait Listener: Send {
    /// A file begins. A script has no table, since each of its statements names one.
    fn open(&mut self, name: &str, format: Format, table: Option<(&Table, TableChoice)>);

    /// Reports that `done` of the file's `total` bytes have been read.
    fn progress(&mut self, done: u64, total: u64);

    /// The next few findings.
    fn findings(&mut self, findings: &[LocatedFinding<'_>]);

    /// A warning that does not stop the check, and should be shown at once.
    fn warn(&mut self, warning: AuthorError);

    /// The file has ended, or cannot be read any further.
    fn close(&mut self, remarks: FileRemarks<'_>);

    /// Whether the output is closed. The check then stops as soon as it has failed.
    fn is_closed(&self) -> bool;
}

/// How the table for a data file was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableChoice {
    /// [`Options::table`](crate::Options::table) names it.
    Explicit,
    /// It has the name of the file's stem.
    FileName,
    /// The model has no other table.
    OnlyTable,
}

/// A finding with its file, its line and the text around it.
pub struct LocatedFinding<'a> {
    pub finding: &'a Finding,
    /// The record's number within its file, from 1.
    pub record: u64,
    /// The names of the files so far. The last is the one that this finding is in.
    pub files: &'a [String],
    /// The piece of the file that the finding's spans are in.
    pub text: &'a str,
    /// The position of the record's start.
    pub position: Position,
    pub table: Option<&'a Table>,
    /// Whether `text` may hold values of sensitive columns.
    pub has_secrets: bool,
}

/// How a file differs from what `COPY` takes by default.
pub struct FileRemarks<'a> {
    pub file: &'a str,
    /// Each remark with the first line that it applies to, or `None` if it is about the whole file.
    pub remarks: Vec<(Remark, Option<u64>)>,
    /// The `\copy` command for a CSV file.
    pub load_command: Option<String>,
}

impl LocatedFinding<'_> {
    /// The name of the file that the finding is in.
    pub fn file(&self) -> &str {
        self.files.last().map_or("", String::as_str)
    }

    /// The line and column at which one of the finding's spans starts.
    pub fn position_of(&self, span: Span) -> Position {
        let mut position = self.position;
        position.advance(self.text.as_bytes(), span.start);
        position
    }
}
