//! What is wrong with a record, as plain data.

use serde::{Serialize, Serializer};
use validator_runtime::{Code, Violation};

use super::position::Span;

/// A record that is refused, undecided or skipped.
#[derive(Debug, Default)]
pub struct Finding {
    /// The record's index within its batch, from 0.
    pub record: u64,
    /// The offset where the record starts. No fault's span starts before it.
    pub start: usize,
    pub faults: Vec<Fault>,
    /// The names of the constraints and columns that are undecided for this record.
    pub undecided: Vec<&'static str>,
    /// Set if the record is a statement that was not judged.
    pub skip: Option<Skip>,
}

/// One reason why PostgreSQL refuses a record.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub sqlstate: &'static str,
    pub constraint: Option<&'static str>,
    pub columns: Vec<String>,
    /// The rule in words that are the same for every record that breaks it.
    pub rule: String,
    /// The rule with the details of this record and any likely cause.
    pub message: String,
    pub span: Span,
    /// For a duplicate key, the first record with that key.
    pub first: Option<RecordRef>,
}

/// The category of a [`Fault`], which reports show as its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// The record breaks a rule of the table.
    Rule(Code),
    /// The record is not valid in its format, or does not fit the table's columns.
    Malformed,
    /// The record exceeds a limit, such as the nesting depth of JSON.
    Limit,
}

/// Identifies a record by its file, its number and its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordRef {
    /// The file's index in [`LocatedFinding::files`](crate::LocatedFinding::files).
    pub file: usize,
    pub record: u64,
    pub line: u64,
}

/// A statement that was not judged.
#[derive(Clone, Debug)]
pub struct Skip {
    pub kind: SkipKind,
    pub reason: String,
    pub span: Span,
}

/// Why a statement was not judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SkipKind {
    /// The statement cannot be parsed or names an unknown table. That is probably a mistake, so the
    /// run fails.
    Unreadable,
    /// The statement is understood, but only the database knows what it writes.
    Unchecked,
}

impl Fault {
    pub(crate) fn new(
        kind: FaultKind,
        sqlstate: &'static str,
        rule: impl Into<String>,
        span: Span,
    ) -> Self {
        let rule = rule.into();
        Self {
            kind,
            sqlstate,
            constraint: None,
            columns: Vec::new(),
            message: rule.clone(),
            rule,
            span,
            first: None,
        }
    }

    pub(crate) fn malformed(sqlstate: &'static str, rule: impl Into<String>, span: Span) -> Self {
        Self::new(FaultKind::Malformed, sqlstate, rule, span)
    }

    pub(crate) fn bad_encoding(offset: usize) -> Self {
        Self::malformed(
            "22021",
            "text must be valid in the file's encoding",
            Span::new(offset, offset + 1),
        )
        .because("--encoding names another")
    }

    pub(crate) fn of(violation: &Violation, span: Span) -> Self {
        Self {
            kind: FaultKind::Rule(violation.code()),
            sqlstate: violation.sqlstate(),
            constraint: violation.constraint(),
            columns: violation.columns().into_iter().map(str::to_owned).collect(),
            rule: violation.message(),
            message: violation.to_string(),
            span,
            first: None,
        }
    }

    #[must_use]
    pub(crate) fn on(mut self, column: &str) -> Self {
        self.columns.push(column.to_owned());
        self
    }

    #[must_use]
    pub(crate) fn because(mut self, cause: &str) -> Self {
        self.message = format!("{}: {cause}", self.message);
        self
    }
}

impl FaultKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Rule(code) => code.as_str(),
            Self::Malformed => "Malformed",
            Self::Limit => "Limit",
        }
    }
}

impl Serialize for FaultKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl Skip {
    pub(crate) fn unreadable(reason: impl Into<String>, span: Span) -> Self {
        Self { kind: SkipKind::Unreadable, reason: reason.into(), span }
    }

    pub(crate) fn unchecked(reason: impl Into<String>, span: Span) -> Self {
        Self { kind: SkipKind::Unchecked, reason: reason.into(), span }
    }
}

impl SkipKind {
    /// The name under which a skipped statement is listed among a record's undecided rules.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable statement",
            Self::Unchecked => "unchecked statement",
        }
    }
}
