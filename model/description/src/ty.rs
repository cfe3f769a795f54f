//! Short names for the commonest types. Any other is written out, so a new type needs none.

use checks_values::{Scalar, Type};

macro_rules! short_names {
    ($($name:ident = $scalar:expr,)*) => {
        $(pub const $name: Type = Type::Scalar($scalar);)*

        /// Each with its name, for the emitter.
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
