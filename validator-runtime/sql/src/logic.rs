//! The forms that are not functions of their operands' values alone.

use validator_runtime_pattern::Pattern;

use crate::{Context, Truth, UNKNOWN, Value};

/// `IS NULL`, which for a composite means that every field is.
#[inline]
pub fn is_null(_value: Value<'_>) -> Truth {
    Truth::EITHER
}

/// `IS NOT NULL`, which for a composite means that no field is.
#[inline]
pub fn is_not_null(_value: Value<'_>) -> Truth {
    Truth::EITHER
}

/// `CASE WHEN condition THEN then ELSE otherwise END`; an error in the branch not taken is dropped.
#[inline]
pub fn choose<'a>(
    _cx: &'a Context,
    _condition: Truth,
    _then: Value<'a>,
    _otherwise: Value<'a>,
) -> Value<'a> {
    UNKNOWN
}

/// `op ANY (array)`, where `test` applies the operator to one item.
pub fn any<'a>(_array: Value<'a>, _test: impl FnMut(Value<'a>) -> Truth) -> Truth {
    Truth::UNKNOWN
}

/// `op ALL (array)`, where `test` applies the operator to one item.
pub fn all<'a>(_array: Value<'a>, _test: impl FnMut(Value<'a>) -> Truth) -> Truth {
    Truth::UNKNOWN
}

/// A composite's field, counted from 0.
#[inline]
pub fn field(_record: Value<'_>, _place: usize) -> Value<'_> {
    UNKNOWN
}

#[inline]
pub fn matches(_text: Value<'_>, _pattern: &Pattern) -> Truth {
    Truth::UNKNOWN
}
