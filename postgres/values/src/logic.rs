//! Expressions that are not ordinary function calls: NULL tests, `CASE`, `ANY`, `ALL` and pattern
//! matches.

use checks_pattern::Pattern;

use crate::propagate::{each_alternative, one_of, test};
use crate::{Context, Truth, Unsure, Value};

/// `IS NULL`, which for a composite means that every field is NULL.
#[inline(always)]
pub fn is_null(value: Value<'_>) -> Truth {
    match value {
        Value::Record(_) | Value::Unsure(Unsure::OneOf(_)) => {
            every_field(value, |field| !has_value(field))
        }
        _ => !has_value(value),
    }
}

/// `IS NOT NULL`, which for a composite means that no field is NULL.
#[inline(always)]
pub fn is_not_null(value: Value<'_>) -> Truth {
    match value {
        Value::Record(_) | Value::Unsure(Unsure::OneOf(_)) => every_field(value, has_value),
        _ => has_value(value),
    }
}

/// What a NOT NULL constraint requires. A composite satisfies it even if its fields are NULL.
#[inline(always)]
pub fn has_value(value: Value<'_>) -> Truth {
    !value.truth().is_unknown()
}

/// `CASE WHEN condition THEN then ELSE otherwise END`; an error in the branch not taken is dropped.
#[inline]
pub fn choose<'a>(
    cx: &'a Context,
    condition: Truth,
    then: Value<'a>,
    otherwise: Value<'a>,
) -> Value<'a> {
    match condition.is_true() {
        Truth::TRUE => then,
        Truth::FALSE => otherwise,
        unsure => choose_either(cx, unsure, then, otherwise),
    }
}

/// `op ANY (array)`, where `test` applies the operator to one item.
pub fn any<'a>(array: Value<'a>, mut test: impl FnMut(Value<'a>) -> Truth) -> Truth {
    each_alternative(array, &mut |array| match array {
        Value::Array(array) => exists(array.items().iter().map(|item| test(*item))),
        Value::Null | Value::Error(_) => array.truth(),
        _ => Truth::UNKNOWN,
    })
}

/// `op ALL (array)`, where `test` applies the operator to one item.
pub fn all<'a>(array: Value<'a>, mut test: impl FnMut(Value<'a>) -> Truth) -> Truth {
    !any(array, |item| !test(item))
}

/// Whether a pattern matches a text.
#[inline(always)]
pub fn matches(text: Value<'_>, pattern: &Pattern) -> Truth {
    // Plain text bypasses the closure, which would hide from the optimizer that the pattern is a
    // constant.
    if let Value::Text(text) = text {
        return pattern.is_match(text).map_or(Truth::EITHER, Truth::known);
    }
    test(text, |text| match text {
        Value::Text(text) => pattern.is_match(text),
        _ => None,
    })
}

/// The OR of `conditions`, stopping at the first that is true.
#[inline]
pub(crate) fn exists(conditions: impl Iterator<Item = Truth>) -> Truth {
    let mut found = Truth::FALSE;
    for condition in conditions {
        found = found | condition;
        if found == Truth::TRUE {
            break;
        }
    }
    found
}

#[cold]
fn every_field(value: Value<'_>, holds: fn(Value<'_>) -> Truth) -> Truth {
    each_alternative(value, &mut |value| match value {
        Value::Record(fields) => !exists(fields.iter().map(|field| !holds(*field))),
        _ => holds(value),
    })
}

#[cold]
fn choose_either<'a>(
    cx: &'a Context,
    condition: Truth,
    then: Value<'a>,
    otherwise: Value<'a>,
) -> Value<'a> {
    let branch = |outcome| match outcome {
        Value::Bool(true) => then,
        Value::Bool(false) => otherwise,
        error => error,
    };
    one_of(cx, &condition.outcomes().map(branch).collect::<Vec<_>>())
}
