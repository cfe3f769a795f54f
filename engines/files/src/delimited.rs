//! Reads CSV and COPY's text format, in standalone files and inside scripts.

mod dialect;
mod header;

use checks_values::Context;
use checks_values::wording::count;
use validator_runtime::dynamic::{Cell, Operation};

use self::dialect::Field;
pub(super) use self::dialect::{Dialect, Quoting, backslash_escape};
use super::Job;
use super::batch::{Batch, InputCell, Row};
use super::finding::Fault;
use super::format::Format;
use super::input::Boundary;
use super::pipeline::{self, RecordReader};
use super::position::Span;
use super::remark::Remark;
use super::target::Target;
use crate::Error;

/// How to read and judge the rows of one delimited file or `COPY` statement.
pub(super) struct Rows<'t> {
    pub target: &'t Target,
    pub operation: Operation,
    pub dialect: Dialect,
    /// One for each field; `None` for a field that is skipped.
    pub slots: Vec<Option<Slot>>,
    pub container: Container,
}

/// The column that a field goes into, with that column's `COPY` options.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub index: usize,
    /// `FORCE_NULL`: the null string means NULL even when it is quoted.
    pub force_null: bool,
    /// `FORCE_NOT_NULL`: the null string is text even when it is unquoted.
    pub force_not_null: bool,
}

/// Where the rows are, which decides how leniently they are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    /// A standalone file, perhaps saved from a spreadsheet.
    File {
        has_crlf: bool,
        /// Whether to skip a row of empty fields as a spreadsheet's blank row. It is set when the
        /// table could not store such a row.
        skips_empty_fields: bool,
    },
    /// The lines of a script up to `\.`, which are read exactly as `COPY` reads them.
    Script,
}

pub(super) fn check(job: &mut Job<'_, '_>, format: Format, target: &Target) -> Result<(), Error> {
    match header::read(job, format, target)? {
        Some(rows) => pipeline::run(job, target, &rows).map(drop),
        None => Ok(()),
    }
}

impl Slot {
    pub fn new(index: usize) -> Self {
        Self { index, force_null: false, force_not_null: false }
    }
}

impl RecordReader for Rows<'_> {
    #[inline]
    fn find_boundary(&self, bytes: &[u8]) -> Option<Boundary> {
        let length = self.dialect.record_length(bytes)?;
        let is_last = self.container == Container::Script && is_end_marker(&bytes[..length]);
        Some(if is_last { Boundary::Last(length) } else { Boundary::Record(length) })
    }

    fn judge<'a>(&self, cx: &'a Context, text: &'a str, record: Span, batch: &mut Batch) {
        let whole = record.of(text);
        let line = without_line_end(whole);
        let span = Span::new(record.start, record.start + line.len());
        if let Some(remark) = self.reason_to_skip(line) {
            if self.container != Container::Script {
                batch.note(remark, span.start);
            }
            return;
        }
        if let Container::File { has_crlf, .. } = self.container {
            if whole.ends_with('\n') && has_crlf != whole.ends_with("\r\n") {
                batch.note(Remark::MixedLineEnds, span.start);
            }
            // `\r\r\n`: a CRLF whose line feed was converted a second time.
            if whole.len() - line.len() > 2 {
                batch.note(Remark::BlankRows, span.start);
            }
            if line.bytes().all(|byte| byte == self.dialect.delimiter) {
                batch.note(Remark::EmptyFields, span.start);
            }
        }
        match self.cells(cx, line, span) {
            Ok(cells) => {
                let row = Row {
                    span,
                    operation: self.operation,
                    cells,
                    is_delimited: self.container != Container::Script,
                };
                batch.judge(cx, self.target, &row, Vec::new());
            }
            Err(fault) => batch.refuse(span, *fault),
        }
    }
}

impl Rows<'_> {
    #[inline]
    fn reason_to_skip(&self, line: &str) -> Option<Remark> {
        if line == "\\." {
            return Some(Remark::EndMarker);
        }
        let Container::File { skips_empty_fields, .. } = self.container else {
            return None;
        };
        let is_filler = |byte: u8| {
            if byte == self.dialect.delimiter {
                skips_empty_fields
            } else {
                byte == b' ' || byte == b'\t'
            }
        };
        // With one column, an empty line is a NULL.
        (self.slots.len() > 1 && line.bytes().all(is_filler)).then_some(Remark::BlankRows)
    }

    fn cells<'a>(
        &self,
        cx: &'a Context,
        line: &'a str,
        span: Span,
    ) -> Result<&'a [InputCell<'a>], Box<Fault>> {
        let cells = cx.fill(self.slots.len(), InputCell::BLANK);
        let (mut fields, mut given) = (self.dialect.fields(cx, line, span.start), 0);
        for (found, slot) in self.slots.iter().enumerate() {
            let (field, slot) = match (fields.next().transpose()?, slot) {
                (Some(field), Some(slot)) => (field, slot),
                (None, Some(slot)) => return Err(self.too_few(slot.index, found, span)),
                (_, None) => continue,
            };
            if let Some(cell) = self.cell(&field, *slot) {
                cells[given] = InputCell { index: slot.index, cell, span: field.span };
                given += 1;
            }
        }
        match fields.next().transpose()? {
            // A table with no columns takes empty lines.
            Some(extra) if !(self.slots.is_empty() && line.is_empty()) => {
                let found = self.slots.len() + 1 + fields.count();
                Err(self.too_many(found, Span::new(extra.span.start, span.end)))
            }
            Some(_) | None => Ok(&cells[..given]),
        }
    }

    /// The field's value, or `None` if it stands for the column's default.
    #[inline]
    fn cell<'a>(&self, field: &Field<'a>, slot: Slot) -> Option<Cell<'a>> {
        let is_null = match field.bare {
            Some(bare) if self.dialect.default.as_deref() == Some(bare) => return None,
            Some(bare) => bare == self.dialect.null && !slot.force_not_null,
            None => slot.force_null && field.text == self.dialect.null,
        };
        Some(if is_null { Cell::Null } else { Cell::Text(field.text) })
    }

    #[cold]
    fn too_few(&self, index: usize, found: usize, line: Span) -> Box<Fault> {
        let name = &self.target.column(index).name;
        Box::new(
            self.miscounted(Span::at(line.end))
                .because(&format!("it has {found}, so {name} is missing"))
                .on(name),
        )
    }

    #[cold]
    fn too_many(&self, found: usize, extra: Span) -> Box<Fault> {
        let advice = match (self.dialect.quoting, self.dialect.delimiter) {
            (Some(_), b',') => {
                "; a value with a comma needs quotes, and a decimal comma must be a point"
            }
            (Some(_), _) => "; a value with the delimiter in it needs quotes",
            (None, _) => "",
        };
        Box::new(self.miscounted(extra).because(&format!("it has {found}{advice}")))
    }

    fn miscounted(&self, span: Span) -> Fault {
        Fault::malformed(
            "22P04",
            format!("a record must have {}", count(self.slots.len(), "field")),
            span,
        )
    }
}

pub(super) fn is_end_marker(line: &[u8]) -> bool {
    matches!(line, b"\\.\n" | b"\\.\r\n" | b"\\.\r" | b"\\.")
}

fn without_line_end(record: &str) -> &str {
    let line = record.strip_suffix('\n').unwrap_or(record);
    line.trim_end_matches('\r')
}
