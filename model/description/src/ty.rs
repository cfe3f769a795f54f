//! Short names for the most common types. Any other type is written out in full, so a new type
//! needs no entry here.

use checks_values::{Scalar, Type};

macro_rules! short_names {
    ($($name:ident = $scalar:expr,)*) => {
        $(pub const $name: Type = Type::Scalar($scalar);)*

        /// Each type with the name of its constant, for the emitter.
        pub const NAMED: &[(Type, &str)] = &[$(($name, stringify!($name))),*];
    };
}

short_names! {
    BOOL = Scalar::Bool,
    INT2 = Scalar::Int2,
    INT4 = Scalar::Int4,
    INT8 = Scalar::Int8,
    FLOAT4 = Scalar::Float4,
    FLOAT8 = Scalar::Float8,
    NUMERIC = Scalar::Numeric,
    TEXT = Scalar::Text,
    CITEXT = Scalar::Citext,
    BYTEA = Scalar::Bytea,
    UUID = Scalar::Uuid,
    DATE = Scalar::Date,
    INET = Scalar::Inet,
    CIDR = Scalar::Cidr,
    JSON = Scalar::Json,
    JSONB = Scalar::Jsonb,
    TIMESTAMP = Scalar::Timestamp(6),
    TIMESTAMPTZ = Scalar::TimestampTz(6),
}
