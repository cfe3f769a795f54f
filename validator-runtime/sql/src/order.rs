//! The order of two values of one type.

use std::cmp::Ordering;

use crate::{Locale, Value};

/// `None` if the order is not known.
pub(crate) fn order(left: Value<'_>, right: Value<'_>, _locale: Locale) -> Option<Ordering> {
    order_scalars(left, right)
}

/// Values that hold neither text nor other values.
fn order_scalars(left: Value<'_>, right: Value<'_>) -> Option<Ordering> {
    Some(match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => a.cmp(&b),
        (Value::Int(a, _), Value::Int(b, _)) => a.cmp(&b),
        (Value::Numeric(a), Value::Numeric(b)) => a.compare(b),
        (Value::Bytes(a), Value::Bytes(b)) => a.cmp(b),
        (Value::Label(a, _), Value::Label(b, _)) => a.cmp(&b),
        (Value::Uuid(a), Value::Uuid(b)) => a.cmp(&b),
        _ => return None,
    })
}
