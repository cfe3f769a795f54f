//! The features of `validator-runtime` that suit a schema.

use std::collections::BTreeSet;

use checks_model::{Model, Scalar, Type, TypeClass};

/// The features of `validator-runtime` that give the schema's column types their usual Rust types.
///
/// Where several crates would do, the most common is named. No feature is required, since a text
/// field works for every column.
pub fn field_features(model: &Model) -> BTreeSet<&'static str> {
    model
        .tables()
        .iter()
        .flat_map(|table| &table.columns)
        .filter_map(|column| feature(&column.ty))
        .collect()
}

fn feature(ty: &Type) -> Option<&'static str> {
    match ty {
        Type::Array(item) => feature(item),
        Type::Enum { .. } | Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => None,
        Type::Scalar(scalar) => match scalar.class() {
            TypeClass::Number => (scalar.unmodified() == Scalar::Numeric).then_some("rust_decimal"),
            TypeClass::Uuid => Some("uuid"),
            TypeClass::Date | TypeClass::Time | TypeClass::Timestamp => Some("chrono"),
            TypeClass::Network => Some("ipnet"),
            TypeClass::Json => Some("serde_json"),
            TypeClass::Boolean
            | TypeClass::Integer
            | TypeClass::Text
            | TypeClass::Bytes
            | TypeClass::TimeWithZone
            | TypeClass::Interval
            | TypeClass::Address
            | TypeClass::Map => None,
        },
    }
}
