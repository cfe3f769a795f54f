//! Casts to a domain, which raise an error if a constraint of the domain fails.

use crate::propagate::first_error;
use crate::{Context, SqlError, Value, choose, has_value};

/// Returns `value`, or a check violation if `holds` is false.
pub fn checked<'a>(cx: &'a Context, value: Value<'a>, holds: Value<'a>) -> Value<'a> {
    let refused = Value::Error(SqlError::DomainCheck);
    first_error(&[value]).unwrap_or_else(|| choose(cx, !holds.truth(), refused, value))
}

/// Returns `value`, or a not-null violation if it is NULL.
pub fn required<'a>(cx: &'a Context, value: Value<'a>) -> Value<'a> {
    choose(cx, has_value(value), value, Value::Error(SqlError::DomainNull))
}
