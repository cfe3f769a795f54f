use serde::{Deserialize, Serialize};

use crate::{Operations, QualifiedName};

/// A BEFORE row trigger, or a rewrite rule, which runs ahead of CHECK and NOT NULL.
///
/// One that fires for some operations in one way and for others in another is listed twice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trigger {
    pub name: String,
    /// Where it is declared, which may be a parent or a partition of the table that lists it.
    pub table: QualifiedName,
    /// `None` for a rewrite rule, and for a column that only a partition or an heir generates.
    pub function: Option<QualifiedName>,
    pub on: Operations,
    pub writes: Writes,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Writes {
    /// It writes no column but these.
    Columns(Vec<String>),
    /// It may write any column.
    Opaque(Opacity),
}

/// Why a trigger's body does not show what becomes of the row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Opacity {
    /// It is written in this language, which we do not read.
    Language(String),
    /// It assigns `NEW` as a whole, or returns another row.
    ReplacesRow,
    /// It may return NULL, which drops the row, perhaps after storing it elsewhere.
    SkipsRow,
    /// It is an `INSTEAD` rule.
    Rewrites,
    /// Its body could not be read.
    Unreadable,
}

impl Writes {
    pub fn may_write(&self, column: &str) -> bool {
        match self {
            Self::Columns(columns) => columns.iter().any(|written| written == column),
            Self::Opaque(_) => true,
        }
    }
}
