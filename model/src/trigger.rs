//! BEFORE triggers and the columns that they may write.

use serde::{Deserialize, Serialize};

use crate::{Operations, QualifiedName};

/// A BEFORE row trigger, or a rewrite rule, which runs ahead of CHECK and NOT NULL.
///
/// A trigger that behaves differently on insert and on update is listed twice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trigger {
    pub name: String,
    /// The table that declares the trigger, which may be a parent, a partition or a child of the
    /// table that lists it.
    pub table: QualifiedName,
    /// `None` for a rewrite rule, and for a column that only a partition or a child table
    /// generates.
    pub function: Option<QualifiedName>,
    pub on: Operations,
    pub writes: Writes,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Writes {
    /// The trigger writes at most these columns.
    Columns(Vec<String>),
    /// The trigger may write any column.
    Opaque(Opacity),
}

/// Why a trigger's body does not show which columns it writes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Opacity {
    /// The function is written in this language, which we do not analyze.
    Language(String),
    /// The function assigns `NEW` as a whole, or returns another row.
    ReplacesRow,
    /// The function may return NULL, which drops the row, perhaps after storing it elsewhere.
    SkipsRow,
    /// The trigger stands for an `INSTEAD` rewrite rule.
    Rewrites,
    /// The function's body could not be parsed.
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
