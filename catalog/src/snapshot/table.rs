//! Tables, their columns, and the triggers and rewrite rules that can change a row before it is
//! stored.

use serde::{Deserialize, Serialize};

use super::{Check, Exclusion, ForeignKey, Key, QualifiedName, TypeRef, is_default};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub name: QualifiedName,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: TableKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub comment: Option<String>,
    /// The parents under `INHERITS`, in declared order. A partition has `partition` instead.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inherits: Vec<QualifiedName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub partition: Option<Partition>,
    /// In the table's own order.
    pub columns: Vec<Column>,
    /// Includes inherited CHECKs.
    #[serde(default, skip_serializing_if = "is_default")]
    pub checks: Vec<Check>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub keys: Vec<Key>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub foreign_keys: Vec<ForeignKey>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub exclusions: Vec<Exclusion>,
    /// Enabled BEFORE row triggers on INSERT or UPDATE. They fire in name order.
    #[serde(default, skip_serializing_if = "is_default")]
    pub triggers: Vec<Trigger>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub rewrite_rules: Vec<RewriteRule>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableKind {
    #[default]
    Ordinary,
    Partitioned,
    /// PostgreSQL does not enforce a foreign table's constraints.
    Foreign,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Partition {
    pub parent: QualifiedName,
    /// What a row must satisfy to belong here, its ancestors' bounds included. A lone default
    /// partition has none. In `satisfies_hash_partition`, the parent's OID is replaced by 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub constraint: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Column {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: TypeRef,
    /// Absent for the database's default, and for a type that has none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub collation: Option<QualifiedName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_null: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub default: Option<String>,
    /// In a partition this is `ByDefault` if the root table's column is an identity of either kind,
    /// because servers before 17 do not propagate identity to partitions.
    #[serde(default, skip_serializing_if = "is_default")]
    pub identity: Option<Identity>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub generated: Option<Generated>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub comment: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Identity {
    Always,
    ByDefault,
}

/// The expression of a generated column.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Generated {
    Stored(String),
    Virtual(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Trigger {
    pub name: String,
    pub events: Vec<Event>,
    /// The columns of `UPDATE OF`; empty when any update fires it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub update_of: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub when: Option<String>,
    pub function: QualifiedName,
    #[serde(default, skip_serializing_if = "is_default")]
    pub arguments: Vec<String>,
    /// Cloned from the partitioned parent's trigger of the same name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inherited: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    Insert,
    Update,
}

/// An enabled `DO INSTEAD` rule: the statement it rewrites may never reach the table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RewriteRule {
    pub name: String,
    pub event: Event,
    /// It has a `WHERE` clause.
    #[serde(default, skip_serializing_if = "is_default")]
    pub conditional: bool,
}
