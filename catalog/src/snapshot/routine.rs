//! Functions, operators and casts that are not built in.

use serde::{Deserialize, Serialize};

use super::{QualifiedName, TypeRef, is_default};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function {
    pub name: QualifiedName,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: FunctionKind,
    /// In declared order, output arguments included.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arguments: Vec<Argument>,
    pub returns: TypeRef,
    #[serde(default, skip_serializing_if = "is_default")]
    pub returns_set: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub strict: bool,
    pub volatility: Volatility,
    /// As in `pg_language`: `sql`, `plpgsql`, `c`, `internal`...
    pub language: String,
    /// Its `SET` clauses, `search_path` among them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub settings: Vec<Setting>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub extension: Option<String>,
    /// A built-in function has the same name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub overloads_builtin: bool,
    /// A built-in function has the same name and input types.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hidden_by_builtin: bool,
    /// Absent for an extension's function, and for one in language `c` or `internal`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub body: Option<Body>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FunctionKind {
    #[default]
    Function,
    Procedure,
    Aggregate,
    Window,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Argument {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub ty: TypeRef,
    #[serde(default, skip_serializing_if = "is_default")]
    pub mode: ArgumentMode,
    #[serde(default, skip_serializing_if = "is_default")]
    pub default: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ArgumentMode {
    #[default]
    In,
    InOut,
    Variadic,
    /// `OUT`, or a column of `RETURNS TABLE`.
    Out,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Volatility {
    Immutable,
    Stable,
    #[default]
    Volatile,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Setting {
    pub name: String,
    pub value: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Body {
    /// The string as its author wrote it. Its names are resolved at each call.
    Source(String),
    /// `RETURN ...` or `BEGIN ATOMIC ... END`, rendered like any other expression.
    Standard(String),
}

/// Identifies one overload of a function.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Signature {
    pub name: QualifiedName,
    /// The types of its input arguments.
    pub arguments: Vec<TypeRef>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Operator {
    pub name: QualifiedName,
    /// Absent for a prefix operator.
    #[serde(default, skip_serializing_if = "is_default")]
    pub left: Option<TypeRef>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub right: Option<TypeRef>,
    pub returns: TypeRef,
    pub function: Signature,
    #[serde(default, skip_serializing_if = "is_default")]
    pub extension: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cast {
    pub source: TypeRef,
    pub target: TypeRef,
    pub context: CastContext,
    pub method: CastMethod,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CastContext {
    Explicit,
    Assignment,
    Implicit,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CastMethod {
    Function(Signature),
    /// Converts through the types' text forms.
    InOut,
    Binary,
}
