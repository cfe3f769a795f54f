//! What generated modules refer to. It is not for use by hand.
//!
//! Users commit generated modules, so every name here stays in every later release. Each is listed,
//! so that nothing is promised by accident. What only the derive needs is in `derive_support`.

pub mod sql;

pub use checks_description::RuleKind;
pub use checks_pattern::Pattern;
pub use checks_values::{Comparison, Context, Locale, Scalar, Truth, Type};

pub use crate::binding::ColumnSlot;
pub use crate::constant;
pub use crate::row::Row;
pub use crate::schema::{Key, Referrer, Table, Unit, WhenOmitted};

// Release 0.1 exported these too, some under names that they no longer have.
pub use crate::binding::{
    Binding, ColumnSlot as Place, FieldName as Name, FieldReader as Probe, FieldValue as Reading,
    Operation, ReadAny, ReadField, ReadOption,
};
pub use crate::capture::CapturedRows as Survey;
pub use crate::pass::Pass;
pub use crate::row::Report;
pub use crate::schema::{Column, Rule, RuleKind as Demand, WhenOmitted as Filling};

pub mod column {
    pub use checks_description::column::{not_null, not_null_with_default, nullable};
}

pub mod rule {
    pub use checks_description::rule::{named, primary_key, unnamed};
}

pub mod ty {
    pub use checks_description::ty::{
        BOOL, BYTEA, CIDR, CITEXT, DATE, FLOAT4, FLOAT8, INET, INT2, INT4, INT8, JSON, JSONB,
        NUMERIC, TEXT, TIMESTAMP, TIMESTAMPTZ, UUID,
    };
}

pub mod kind {
    pub use crate::field::kind::{
        Accepts, Any, Array, Bool, Byte, Bytes, Date, Id, Integer, Interval, Json, Network, Number,
        Suits, Text, Time, Timestamp, Uuid,
    };
}

pub mod pattern {
    pub use checks_pattern::Pattern;
    #[cfg(feature = "regex")]
    pub use checks_pattern::{Engine, MAX_BACKTRACKING_BYTES, MAX_BACKTRACKING_STEPS};
    // Release 0.1 exported these too.
    #[cfg(feature = "dynamic")]
    pub use checks_pattern::{
        Characters, Feature, Invalid, MAX_DEPTH, MAX_PATTERN_BYTES, MAX_POSITIONS, Plan, Source,
        Syntax, Translation, Unsupported,
    };
}

/// A literal that is read from its text once, when it is first needed.
#[doc(hidden)]
#[macro_export]
macro_rules! constant {
    ($text:literal, $ty:expr $(,)?) => {{
        static VALUE: ::std::sync::LazyLock<$crate::generated::sql::Value<'static>> =
            ::std::sync::LazyLock::new(|| $crate::generated::sql::constant($text, &$ty));
        *VALUE
    }};
}
