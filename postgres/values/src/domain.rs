//! Casts to a domain, which raise where a constraint of the domain fails.

use crate::lift::first_error;
use crate::{Context, SqlError, Value, choose, has_value};

/// `value`, unless `holds` is false.
pub fn checked<'a>(cx: &'a Context, value: Value<'a>, holds: Value<'a>) -> Value<'a> {
    let refused = Value::Error(SqlError::DomainCheck);
    first_error(&[value]).unwrap_or_else(|| choose(cx, !holds.truth(), refused, value))
}

/// `value`, unless it is NULL.
pub fn required<'a>(cx: &'a Context, value: Value<'a>) -> Value<'a> {
    choose(cx, has_value(value), value, Value::Error(SqlError::DomainNull))
}
