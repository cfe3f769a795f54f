//! Unique keys, foreign keys and exclusion constraints.

use serde::{Deserialize, Serialize};

use crate::artifact::is_default;
use crate::{Expr, NonEmpty, QualifiedName};

/// A primary key, a unique constraint or a unique index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Key {
    /// The name that PostgreSQL reports, which is the index's.
    pub name: String,
    pub kind: KeyKind,
    /// The columns that the key is made of or computed from, in the key's order.
    pub columns: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub values: KeyValues,
    #[serde(default, skip_serializing_if = "is_default")]
    pub nulls_not_distinct: bool,
    /// DEFERRABLE: a transaction may postpone the check until commit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub deferrable: bool,
    /// The names of this key's indexes on partitions, at any depth, which errors report instead.
    #[serde(default, skip_serializing_if = "is_default")]
    pub aliases: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub message: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum KeyKind {
    Primary,
    Unique,
    Index,
}

/// What two rows must have in common to conflict.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum KeyValues {
    /// The key's columns as they are stored. Under a nondeterministic collation other rows may
    /// conflict too.
    #[default]
    Columns,
    /// These values, among the rows for which `filter` is true. A citext column is case-folded here.
    Computed { parts: NonEmpty<Expr>, filter: Option<Expr> },
    /// Only the database can tell whether two rows conflict.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ForeignKey {
    pub name: String,
    pub columns: Vec<String>,
    pub target: QualifiedName,
    pub target_columns: Vec<String>,
    /// MATCH FULL: the columns must be all NULL or none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub match_full: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub deferrable: bool,
    /// The names of this key's copies for partitions of either table, which errors report instead.
    #[serde(default, skip_serializing_if = "is_default")]
    pub aliases: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub message: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exclusion {
    pub name: String,
    pub columns: Vec<String>,
    /// The names of this constraint's copies on partitions, which errors report instead.
    #[serde(default, skip_serializing_if = "is_default")]
    pub aliases: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub message: Option<String>,
}
