//! Constraints. NOT NULL is a property of the column or domain on every server version.

use serde::{Deserialize, Serialize};

use super::{QualifiedName, is_default};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Check {
    pub name: String,
    /// The condition. In a domain's CHECK, the value is written `VALUE`.
    pub expression: String,
    /// The columns it reads, in the table's order. A whole-row reference is not listed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub columns: Vec<String>,
    /// `NOT VALID`: existing rows were not checked, but new rows are.
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_valid: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_enforced: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub no_inherit: bool,
    /// A parent has the same constraint, and this table does not declare it itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inherited: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub comment: Option<String>,
}

/// A primary key, a unique constraint or a unique index.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Key {
    pub name: String,
    pub kind: KeyKind,
    /// In the key's order, without `INCLUDE` columns.
    pub parts: Vec<KeyPart>,
    /// The `WHERE` of a partial index.
    #[serde(default, skip_serializing_if = "is_default")]
    pub predicate: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub nulls_not_distinct: bool,
    /// The last part is compared for overlap.
    #[serde(default, skip_serializing_if = "is_default")]
    pub without_overlaps: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub timing: Timing,
    /// The index of the partitioned parent that this one is attached to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<QualifiedName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub comment: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum KeyKind {
    Primary,
    #[default]
    Unique,
    UniqueIndex,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyPart {
    pub target: KeyTarget,
    /// Absent for the database's default, and for a type that has none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub collation: Option<QualifiedName>,
    /// Absent when it is a default operator class.
    #[serde(default, skip_serializing_if = "is_default")]
    pub operator_class: Option<QualifiedName>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum KeyTarget {
    Column(String),
    Expression(String),
}

/// When a constraint is checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Timing {
    #[default]
    NotDeferrable,
    InitiallyImmediate,
    InitiallyDeferred,
}

/// A foreign key. The copies that PostgreSQL keeps for each partition of the target are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ForeignKey {
    pub name: String,
    pub columns: Vec<String>,
    pub target: QualifiedName,
    pub target_columns: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub match_type: MatchType,
    /// The last column is a `PERIOD`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub period: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub timing: Timing,
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_valid: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_enforced: bool,
    /// The constraint of the partitioned parent that this one comes from.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub comment: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum MatchType {
    #[default]
    Simple,
    Full,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exclusion {
    pub name: String,
    pub parts: Vec<KeyPart>,
    /// Every column that its parts and predicate read, inside expressions too.
    pub columns: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub predicate: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub timing: Timing,
    /// The index of the partitioned parent that this one is attached to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<QualifiedName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub comment: Option<String>,
}
