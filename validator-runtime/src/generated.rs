//! What generated modules and the derive's output refer to. It is not for use by hand.
//!
//! Users commit generated modules, so all that one may name stays here in every later release.

pub use checks_pattern::{self as pattern, Pattern};
pub use checks_values::{self as sql, Comparison, Context, Locale, Scalar, Truth, Type};

pub use crate::binding::{
    Binding, Name, Operation, Place, Probe, ReadAny, ReadField, ReadOption, Reading,
};
pub use crate::constant;
pub use crate::field::kind;
pub use crate::pass::Pass;
pub use crate::row::{Report, Row};
pub use crate::schema::{Column, Demand, Filling, Key, Referrer, Rule, Table, Unit};
pub use crate::survey::Survey;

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
