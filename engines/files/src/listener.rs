//! What a caller is told while a file is being checked.

use checks_model::Table;
use checks_model::rejection::AuthorError;

use crate::{Finding, Format, Position, Remark, Span};

/// Takes a file's findings as they are made, in their order. There may be too many to keep.
pub trait Listener: Send {
    /// A file begins. A script has no table, since each of its statements names one.
    fn open(&mut self, name: &str, format: Format, table: Option<(&Table, TableChoice)>);

    /// So many bytes of the file have been read.
    fn progress(&mut self, done: u64, total: u64);

    /// The next few findings.
    fn findings(&mut self, findings: &[Located<'_>]);

    /// Something that does not stop the check, and should be said at once.
    fn warn(&mut self, warning: AuthorError);

    /// The file has ended, or cannot be read any further.
    fn close(&mut self, remarks: FileRemarks<'_>);

    /// Whether more findings would go nowhere. The check then stops as soon as it has failed.
    fn is_closed(&self) -> bool;
}

/// Why a data file is checked against its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableChoice {
    Stated,
    FileName,
    OnlyTable,
}

/// A finding with its file, its line and the text around it.
pub struct Located<'a> {
    pub finding: &'a Finding,
    /// From 1, within its file.
    pub record: u64,
    /// The names of the files so far. Its own is the last.
    pub files: &'a [String],
    /// The piece of the file that the finding's spans are in.
    pub text: &'a str,
    /// Of the record's start.
    pub position: Position,
    pub table: Option<&'a Table>,
    /// The text may hold values of sensitive columns.
    pub has_secrets: bool,
}

/// How a file differs from what `COPY` takes by default.
pub struct FileRemarks<'a> {
    pub file: &'a str,
    /// Each with the first line that it is true of, unless it is about the whole file.
    pub remarks: Vec<(Remark, Option<u64>)>,
    /// The `\copy` command for a CSV file.
    pub load_command: Option<String>,
}

impl Located<'_> {
    pub fn file(&self) -> &str {
        self.files.last().map_or("", String::as_str)
    }

    pub fn position_of(&self, span: Span) -> Position {
        let mut position = self.position;
        position.advance(self.text.as_bytes(), span.start);
        position
    }
}
