//! The rows of the queries in `sql/`.

use serde::Deserialize;

use crate::{
    ArgumentMode, CastContext, Event, FunctionKind, Identity, KeyKind, MatchType, Provider,
    QualifiedName, TableKind, Timing, Volatility,
};

/// PostgreSQL writes an OID as a JSON string.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "&str")]
pub(super) struct Oid(u32);

impl Oid {
    pub(super) const NONE: Self = Self(0);
}

impl TryFrom<&str> for Oid {
    type Error = std::num::ParseIntError;

    fn try_from(text: &str) -> Result<Self, Self::Error> {
        text.parse().map(Self)
    }
}

/// The kind of a type (`typtype`), with its definition.
#[derive(Deserialize)]
pub(super) enum Shape {
    Base,
    Enum(Vec<String>),
    Domain(DomainRow),
    Range(RangeRow),
    Row(Oid),
    Other,
}

#[derive(Deserialize)]
pub(super) enum ColumnValue {
    Default(String),
    Stored(String),
    Virtual(String),
}

#[derive(Deserialize)]
pub(super) struct MemberRow {
    pub catalog: String,
    pub oid: Oid,
    pub extension: String,
}

#[derive(Deserialize)]
pub(super) struct CollationRow {
    pub oid: Oid,
    pub name: QualifiedName,
    pub user_defined: bool,
    pub provider: Provider,
    pub locale: String,
    pub ctype: Option<String>,
    pub rules: Option<String>,
    pub deterministic: bool,
}

#[derive(Deserialize)]
pub(super) struct TypeRow {
    pub oid: Oid,
    pub name: QualifiedName,
    pub user_defined: bool,
    /// The array type that has this type as its element.
    pub array: Oid,
    pub shape: Shape,
}

#[derive(Deserialize)]
pub(super) struct DomainRow {
    pub base: Oid,
    pub typmod: i32,
    pub collation: Oid,
    pub not_null: bool,
    pub default: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct RangeRow {
    pub subtype: Oid,
    pub collation: Oid,
    pub operator_class: Oid,
    pub canonical: Oid,
}

#[derive(Deserialize)]
pub(super) struct OperatorClassRow {
    pub oid: Oid,
    pub name: QualifiedName,
}

#[derive(Deserialize)]
pub(super) struct RelationRow {
    pub oid: Oid,
    pub name: QualifiedName,
    /// Absent for a view or a composite type.
    pub kind: Option<TableKind>,
    pub is_type: bool,
    pub is_partition: bool,
    pub parents: Vec<Oid>,
    pub partition_constraint: Option<String>,
    pub comment: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct ColumnRow {
    pub relation: Oid,
    pub number: i16,
    pub name: String,
    pub ty: Oid,
    pub typmod: i32,
    pub collation: Oid,
    pub not_null: bool,
    pub identity: Option<Identity>,
    pub value: Option<ColumnValue>,
    pub comment: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct CheckRow {
    pub relation: Oid,
    pub domain: Oid,
    pub name: String,
    pub expression: String,
    pub columns: Vec<i16>,
    pub not_valid: bool,
    pub not_enforced: bool,
    pub no_inherit: bool,
    pub inherited: bool,
    pub comment: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct ForeignKeyRow {
    pub relation: Oid,
    pub name: String,
    pub columns: Vec<i16>,
    pub target: Oid,
    pub target_columns: Vec<i16>,
    pub match_type: MatchType,
    pub period: bool,
    pub timing: Timing,
    pub not_valid: bool,
    pub not_enforced: bool,
    pub parent: Option<String>,
    pub comment: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct IndexRow {
    pub relation: Oid,
    pub name: String,
    /// Absent for an exclusion constraint.
    pub kind: Option<KeyKind>,
    /// 0 stands for an expression, which is in `definitions` at the same index.
    pub columns: Vec<i16>,
    pub collations: Vec<Oid>,
    pub operator_classes: Vec<Oid>,
    pub definitions: Vec<String>,
    pub other_columns: Vec<i16>,
    pub predicate: Option<String>,
    pub nulls_not_distinct: bool,
    pub without_overlaps: bool,
    pub timing: Timing,
    pub parent: Option<QualifiedName>,
    pub comment: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct TriggerRow {
    pub relation: Oid,
    pub name: String,
    pub on_insert: bool,
    pub on_update: bool,
    pub update_of: Vec<i16>,
    /// The trigger's definition, if it has a `WHEN` clause.
    pub definition: Option<String>,
    pub function: QualifiedName,
    pub arguments: Vec<String>,
    pub inherited: bool,
}

#[derive(Deserialize)]
pub(super) struct RewriteRuleRow {
    pub relation: Oid,
    pub name: String,
    pub event: Event,
    pub conditional: bool,
}

#[derive(Deserialize)]
pub(super) struct FunctionRow {
    pub oid: Oid,
    pub name: QualifiedName,
    pub user_defined: bool,
    pub kind: FunctionKind,
    pub arguments: Vec<ArgumentRow>,
    pub returns: Oid,
    pub returns_set: bool,
    pub strict: bool,
    pub volatility: Volatility,
    pub language: String,
    pub settings: Vec<String>,
    pub source: Option<String>,
    pub overloads_builtin: bool,
    pub hidden_by_builtin: bool,
    pub standard_body: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct ArgumentRow {
    pub name: Option<String>,
    pub ty: Oid,
    pub mode: ArgumentMode,
    pub default: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct OperatorRow {
    pub oid: Oid,
    pub name: QualifiedName,
    pub left: Oid,
    pub right: Oid,
    pub returns: Oid,
    pub function: Oid,
}

#[derive(Deserialize)]
pub(super) struct CastRow {
    pub oid: Oid,
    pub source: Oid,
    pub target: Oid,
    pub function: Oid,
    pub context: CastContext,
    pub binary: bool,
}
