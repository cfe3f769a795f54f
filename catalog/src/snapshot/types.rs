//! Types and collations.

use serde::{Deserialize, Serialize};

use super::{Check, QualifiedName, is_default};

/// A use of a type.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TypeRef {
    /// The name in `pg_type` (`int4`, `varchar`, `bpchar`); for an array, that of its element.
    pub name: QualifiedName,
    #[serde(default, skip_serializing_if = "is_default")]
    pub array: bool,
    /// The raw modifier, as in `atttypmod`: `varchar(10)` has 14.
    #[serde(default, skip_serializing_if = "is_default")]
    pub typmod: Option<i32>,
    /// The extension that owns the type.
    #[serde(default, skip_serializing_if = "is_default")]
    pub extension: Option<String>,
}

/// A collation other than the database's default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Collation {
    pub name: QualifiedName,
    pub provider: Provider,
    /// The ICU or built-in locale, or libc's `LC_COLLATE`.
    pub locale: String,
    /// libc's `LC_CTYPE`, where it differs from `locale`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ctype: Option<String>,
    /// ICU tailoring rules.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rules: Option<String>,
    pub deterministic: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Provider {
    #[default]
    Libc,
    Icu,
    Builtin,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Enum {
    pub name: QualifiedName,
    /// In the type's own order.
    pub labels: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Domain {
    pub name: QualifiedName,
    /// May be another domain.
    pub base: TypeRef,
    /// Absent for the database's default, and for a type that has none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub collation: Option<QualifiedName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_null: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub default: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub checks: Vec<Check>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Composite {
    pub name: QualifiedName,
    /// In the type's own order.
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Attribute {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: TypeRef,
    #[serde(default, skip_serializing_if = "is_default")]
    pub collation: Option<QualifiedName>,
}

/// A range type that is not built in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Range {
    pub name: QualifiedName,
    pub subtype: TypeRef,
    #[serde(default, skip_serializing_if = "is_default")]
    pub collation: Option<QualifiedName>,
    /// The operator class that orders the bounds, unless it is the subtype's default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub operator_class: Option<QualifiedName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub canonical: Option<QualifiedName>,
}
