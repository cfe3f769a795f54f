//! What is wrong with a record, as plain data.

use serde::{Serialize, Serializer};
use validator_runtime::{Code, Violation};

use super::position::Span;

/// A record that has something to report.
#[derive(Debug, Default)]
pub struct Finding {
    /// From 0, within its batch.
    pub record: u64,
    /// Where the record starts. No fault lies before it.
    pub start: usize,
    pub faults: Vec<Fault>,
    pub undecided: Vec<&'static str>,
    pub skip: Option<Skip>,
}

/// One reason why PostgreSQL refuses a record.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: Kind,
    pub sqlstate: &'static str,
    pub constraint: Option<&'static str>,
    pub columns: Vec<String>,
    /// The rule in words that are the same for every record that breaks it.
    pub rule: String,
    pub message: String,
    pub span: Span,
    /// For a duplicate, the record that has the key already.
    pub first: Option<Holder>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rule(Code),
    /// It is not a record of its format, or does not fit the table's columns.
    Malformed,
    Limit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holder {
    /// Its place among the files of the run.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SkipKind {
    /// It is probably a mistake, so the run fails.
    Unreadable,
    /// It is understood, but only the database knows what it writes.
    Unchecked,
}

impl Fault {
    pub(crate) fn new(
        kind: Kind,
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
        Self::new(Kind::Malformed, sqlstate, rule, span)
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
            kind: Kind::Rule(violation.code()),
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

impl Kind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Rule(code) => code.as_str(),
            Self::Malformed => "Malformed",
            Self::Limit => "Limit",
        }
    }
}

impl Serialize for Kind {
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
    /// What stands for it among the undecided rules of a record.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable statement",
            Self::Unchecked => "unchecked statement",
        }
    }
}
