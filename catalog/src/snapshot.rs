//! What a schema declares, as plain data.
//!
//! Expressions are PostgreSQL's own rendering under `search_path = ''`, so every name that is not
//! in `pg_catalog` is qualified. Lists are sorted by name, bytewise, unless their documentation
//! says otherwise.

mod artifact;
mod constraint;
mod lookup;
mod routine;
mod table;
mod types;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use artifact::{ArtifactError, FORMAT_VERSION};
pub use constraint::{
    Check, Exclusion, ForeignKey, Key, KeyKind, KeyPart, KeyTarget, MatchType, Timing,
};
pub use routine::{
    Argument, ArgumentMode, Body, Cast, CastContext, CastMethod, Function, FunctionKind, Operator,
    Setting, Signature, Volatility,
};
pub use table::{
    Column, Event, Generated, Identity, Partition, RewriteRule, Table, TableKind, Trigger,
};
pub use types::{Attribute, Collation, Composite, Domain, Enum, Provider, Range, TypeRef};

/// The rules of one database, and all that is needed to type their expressions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Snapshot {
    /// The database's encoding as PostgreSQL names it, such as `UTF8`.
    pub encoding: String,
    /// Installed extensions, except `plpgsql`.
    pub extensions: Vec<Extension>,
    /// User-defined collations, and the built-in ones that the snapshot mentions.
    pub collations: Vec<Collation>,
    pub enums: Vec<Enum>,
    /// User-defined domains, and any other that the snapshot mentions.
    pub domains: Vec<Domain>,
    /// User-defined composite types, and the row types that the snapshot mentions.
    pub composites: Vec<Composite>,
    pub ranges: Vec<Range>,
    pub tables: Vec<Table>,
    /// Every overload that is not built in, of each function name that a rule can reach.
    pub functions: Vec<Function>,
    /// User-defined operators, and those of extensions that a rule uses.
    pub operators: Vec<Operator>,
    /// User-defined casts. Those of extensions are left out.
    pub casts: Vec<Cast>,
}

/// The name of an object in a schema, unquoted.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "(String, String)", into = "(String, String)")]
pub struct QualifiedName {
    pub schema: String,
    pub name: String,
}

impl QualifiedName {
    pub fn new(schema: impl Into<String>, name: impl Into<String>) -> Self {
        Self { schema: schema.into(), name: name.into() }
    }
}

impl From<(String, String)> for QualifiedName {
    fn from((schema, name): (String, String)) -> Self {
        Self { schema, name }
    }
}

impl From<QualifiedName> for (String, String) {
    fn from(name: QualifiedName) -> Self {
        (name.schema, name.name)
    }
}

/// For messages, not for SQL: the parts are not quoted.
impl fmt::Display for QualifiedName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.schema, self.name)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Extension {
    pub name: String,
    pub schema: String,
    /// The base types that it installs in `schema`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub types: Vec<String>,
}

/// Keeps the artifact short: a field that holds its default is not written.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
