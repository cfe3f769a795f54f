use std::collections::BTreeSet;

use checks_model::{Model, Scalar, Type};

/// The features of `validator-runtime` that give the schema's column types their usual Rust types.
///
/// Where there is a choice, it names the commonest crate. None is needed: text suits every column.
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
        Type::Scalar(scalar) => match scalar {
            Scalar::Numeric | Scalar::Decimal(..) => Some("rust_decimal"),
            Scalar::Uuid => Some("uuid"),
            Scalar::Date | Scalar::Time(_) | Scalar::Timestamp(_) | Scalar::TimestampTz(_) => {
                Some("chrono")
            }
            Scalar::Cidr => Some("ipnet"),
            Scalar::Json | Scalar::Jsonb => Some("serde_json"),
            Scalar::Bool
            | Scalar::Int2
            | Scalar::Int4
            | Scalar::Int8
            | Scalar::Float4
            | Scalar::Float8
            | Scalar::Text
            | Scalar::Citext
            | Scalar::Varchar(_)
            | Scalar::Char(_)
            | Scalar::Bpchar
            | Scalar::Bytea
            | Scalar::TimeTz(_)
            | Scalar::Interval(_)
            | Scalar::Inet
            | Scalar::Hstore => None,
        },
    }
}
