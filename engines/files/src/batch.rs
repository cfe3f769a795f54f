//! Judges the records of one chunk of a file, on any thread.

use std::ops::Range;

use checks_values::Context;
use validator_runtime::Violation;
use validator_runtime::dynamic::{Cell, KeyOfRow, Operation};

use super::finding::{Fault, Finding, Skip};
use super::position::Span;
use super::remark::{MAX_REMARKS, Remark};
use super::target::Target;
use super::{cause, keys};

/// The results for a run of consecutive records of one table.
#[derive(Default)]
pub(super) struct Batch {
    pub records: u64,
    pub findings: Vec<Finding>,
    pub keys: Vec<KeyUse>,
    pub key_bytes: Vec<u8>,
    /// Each remark with the offset of the first record that caused it.
    pub remarks: Vec<(Remark, usize)>,
}

/// A record's value for one unique key, to be checked for duplicates later.
pub(super) struct KeyUse {
    pub record: u64,
    pub start: usize,
    pub span: Span,
    pub rule: usize,
    pub bytes: Range<usize>,
    pub hash: u64,
}

/// A column's value and its span in the input.
#[derive(Clone, Copy)]
pub(super) struct InputCell<'a> {
    pub index: usize,
    pub cell: Cell<'a>,
    pub span: Span,
}

pub(super) struct Row<'a, 'r> {
    pub span: Span,
    pub operation: Operation,
    pub cells: &'r [InputCell<'a>],
    /// Whether the cells are fields of `COPY`, where `--null` applies.
    pub is_delimited: bool,
}

impl InputCell<'_> {
    pub const BLANK: Self = Self { index: 0, cell: Cell::Null, span: Span { start: 0, end: 0 } };
}

impl Batch {
    /// Judges one row. `faults` are those that the format's reader has already found in it.
    pub fn judge<'a>(
        &mut self,
        cx: &'a Context,
        target: &Target,
        row: &Row<'a, '_>,
        mut faults: Vec<Fault>,
    ) {
        let mut on_key = |key: KeyOfRow<'_, 'a>| self.add_key(&key, row);
        let on_key = (!target.table.keys.is_empty())
            .then_some(&mut on_key as &mut dyn FnMut(KeyOfRow<'_, 'a>));
        let cells = row.cells.iter().map(|given| (given.index, given.cell));
        let outcome = target.validator.judge(cx, row.operation, cells, on_key);
        let mut undecided = outcome.undecided;
        faults.extend(outcome.violations.iter().map(|violation| row.fault(cx, target, violation)));
        for index in undecided.iter().filter_map(|name| target.column_index(name)) {
            faults.extend(
                row.given(index).and_then(|given| cause::too_deep(target.column(index), given)),
            );
        }
        if !faults.is_empty() || row.operation == Operation::Update {
            undecided.retain(|name| row.should_report_undecided(target, name, &faults));
        }
        if !(faults.is_empty() && undecided.is_empty()) {
            self.findings.push(Finding { faults, undecided, ..self.finding(row.span) });
        }
        self.records += 1;
    }

    /// Counts a record that is too malformed to be split into cells, and reports its fault.
    pub fn refuse(&mut self, record: Span, fault: Fault) {
        self.findings.push(Finding { faults: vec![fault], ..self.finding(record) });
        self.records += 1;
    }

    pub fn skip(&mut self, statement: Span, skip: Skip) {
        self.findings.push(Finding {
            undecided: vec![skip.kind.as_str()],
            skip: Some(skip),
            ..self.finding(statement)
        });
        self.records += 1;
    }

    pub fn note(&mut self, remark: Remark, offset: usize) {
        if self.remarks.len() <= MAX_REMARKS
            && self.remarks.iter().all(|(known, _)| *known != remark)
        {
            self.remarks.push((remark, offset));
        }
    }

    fn finding(&self, record: Span) -> Finding {
        Finding { record: self.records, start: record.start, ..Finding::default() }
    }

    fn add_key(&mut self, key: &KeyOfRow<'_, '_>, row: &Row<'_, '_>) {
        let from = self.key_bytes.len();
        if !key.write(&mut self.key_bytes) {
            return self.key_bytes.truncate(from);
        }
        self.keys.push(KeyUse {
            record: self.records,
            start: row.span.start,
            span: row.span_of(key.indexes().iter().copied()),
            rule: key.rule(),
            bytes: from..self.key_bytes.len(),
            hash: keys::hash(&self.key_bytes[from..]),
        });
    }
}

impl<'a> Row<'a, '_> {
    fn given(&self, index: usize) -> Option<&InputCell<'a>> {
        self.cells.iter().find(|given| given.index == index)
    }

    /// Whether an undecided CHECK is worth reporting. It is not if it reads a value that cannot be
    /// stored, or only columns that an update leaves unchanged.
    fn should_report_undecided(&self, target: &Target, check: &str, faults: &[Fault]) -> bool {
        let indexes = target.columns_read_by(check);
        let is_unstored = |index: &usize| {
            faults.iter().any(|fault| {
                fault.constraint.is_none() && fault.columns == [target.column(*index).name.as_str()]
            })
        };
        let is_kept = |index: &usize| {
            self.operation == Operation::Update
                && self.given(*index).is_none()
                && !target.column(*index).is_generated()
        };
        indexes.is_empty() || !(indexes.iter().any(is_unstored) || indexes.iter().all(is_kept))
    }

    /// The span that covers these columns' cells, or the whole record if it has none of them.
    fn span_of(&self, indexes: impl Iterator<Item = usize>) -> Span {
        let spans = indexes.filter_map(|index| Some(self.given(index)?.span));
        spans
            .reduce(|all, one| Span::new(all.start.min(one.start), all.end.max(one.end)))
            .unwrap_or(self.span)
    }

    #[cold]
    fn fault(&self, cx: &'a Context, target: &Target, violation: &Violation) -> Fault {
        let columns = violation.columns();
        let indexes: Vec<usize> =
            columns.iter().filter_map(|name| target.column_index(name)).collect();
        let fault = Fault::of(violation, self.span_of(indexes.iter().copied()));
        let cause = match indexes[..] {
            [index] => self.given(index).and_then(|given| {
                cause::of(cx, violation, target.column(index), given.cell, self.is_delimited)
            }),
            _ => None,
        };
        match cause {
            Some(cause) => fault.because(cause),
            None => fault,
        }
    }
}
