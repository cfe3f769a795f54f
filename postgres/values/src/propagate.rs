//! Propagates NULLs, errors and unsure values through a primitive that is written for known values.
//!
//! The primitive receives only known operands, though an array or a record may contain unsure
//! items.

use std::cmp::Ordering;

use crate::order::order;
use crate::{Context, Locale, NULL, PRESENT, Truth, UNKNOWN, Unsure, Value};

/// Past this many alternatives, only whether the value may be NULL is kept.
const MAX_ALTERNATIVES: usize = 8;

/// Applies `known` as a strict function that never returns NULL for non-NULL operands.
#[inline]
pub(crate) fn strict<'a, const N: usize>(
    cx: &'a Context,
    operands: [Value<'a>; N],
    known: impl Fn([Value<'a>; N]) -> Value<'a>,
) -> Value<'a> {
    apply(cx, operands, FunctionKind::Total, known)
}

/// Applies `known` as a strict function that may return NULL for non-NULL operands.
#[inline]
pub(crate) fn nullable<'a, const N: usize>(
    cx: &'a Context,
    operands: [Value<'a>; N],
    known: impl Fn([Value<'a>; N]) -> Value<'a>,
) -> Value<'a> {
    apply(cx, operands, FunctionKind::Nullable, known)
}

/// Like [`strict`], for a function that is monotonic in each operand. A `Between` operand is
/// handled by evaluating the function at its bounds.
#[inline]
pub(crate) fn monotone<'a, const N: usize>(
    cx: &'a Context,
    operands: [Value<'a>; N],
    known: impl Fn([Value<'a>; N]) -> Value<'a>,
) -> Value<'a> {
    apply(cx, operands, FunctionKind::Monotone, known)
}

/// Applies `known` as a strict condition on one value. `known` returns `None` if it is undecided.
#[inline(always)]
pub(crate) fn test<'a>(value: Value<'a>, known: impl Fn(Value<'a>) -> Option<bool>) -> Truth {
    match value {
        Value::Null => Truth::NULL,
        Value::Error(error) => Truth::error(error),
        Value::Unsure(Unsure::Anything) => Truth::UNKNOWN,
        Value::Unsure(_) => test_unsure(value, &known),
        _ => known(value).map_or(Truth::EITHER, Truth::known),
    }
}

/// A value that may be any of `values`.
pub(crate) fn one_of<'a>(cx: &'a Context, values: &[Value<'a>]) -> Value<'a> {
    let mut all: Vec<Value<'a>> = Vec::new();
    for value in values {
        let members = match value {
            Value::Unsure(Unsure::OneOf(members)) => members,
            one => std::slice::from_ref(one),
        };
        for member in members {
            if all.len() <= MAX_ALTERNATIVES && !all.iter().any(|seen| identical(*seen, *member)) {
                all.push(*member);
            }
        }
    }
    let is_truth = |value: &Value<'_>| {
        matches!(
            value,
            Value::Bool(_) | Value::Null | Value::Error(_) | Value::Unsure(Unsure::Truth(_))
        )
    };
    let is_anything = |value: &Value<'_>| matches!(value, Value::Unsure(Unsure::Anything));
    match *all {
        [only] => only,
        [] => UNKNOWN,
        _ if all.len() > MAX_ALTERNATIVES || all.iter().any(is_anything) => unsure_result(values),
        [first, ..] if all.iter().all(|value| matches!(value, Value::Error(_))) => first,
        [first, ..] if all.iter().all(is_truth) && all.iter().any(is_boolean) => {
            all.iter().fold(first.truth(), |truth, value| truth.union(value.truth())).value()
        }
        _ => Value::Unsure(Unsure::OneOf(cx.keep_all(all.into_iter()))),
    }
}

/// A value between the least and the greatest of `values`, which may themselves be `Between`
/// values.
pub(crate) fn between<'a>(cx: &'a Context, values: &[Value<'a>]) -> Value<'a> {
    match overall_bounds(values) {
        Some([low, high]) if order(low, high, Locale::C) == Some(Ordering::Equal) => low,
        Some(bounds) => Value::Unsure(Unsure::Between(cx.arena.alloc(bounds))),
        None => unsure_result(values),
    }
}

/// The union of the outcomes of `test` over the alternatives of `value`. A value with no
/// alternatives is tested directly.
pub(crate) fn each_alternative<'a>(
    value: Value<'a>,
    test: &mut dyn FnMut(Value<'a>) -> Truth,
) -> Truth {
    let outcomes = match value {
        Value::Unsure(Unsure::OneOf(members)) => {
            members.iter().map(|member| each_alternative(*member, test)).reduce(Truth::union)
        }
        Value::Unsure(Unsure::Truth(truth)) => truth.outcomes().map(test).reduce(Truth::union),
        one => Some(test(one)),
    };
    outcomes.unwrap_or(Truth::UNKNOWN)
}

/// The error of the first operand that is certain to raise.
#[inline]
pub(crate) fn first_error<'a>(operands: &[Value<'a>]) -> Option<Value<'a>> {
    operands.iter().copied().find(|operand| matches!(operand, Value::Error(_)))
}

/// The result of a strict function that cannot be computed: `UNKNOWN` if an operand may be NULL,
/// and otherwise `PRESENT`.
pub(crate) fn unsure_result(operands: &[Value<'_>]) -> Value<'static> {
    if operands.iter().any(|operand| operand.may_be_null()) { UNKNOWN } else { PRESENT }
}

#[derive(Clone, Copy, PartialEq)]
enum FunctionKind {
    Total,
    Nullable,
    Monotone,
}

#[inline]
fn apply<'a, const N: usize>(
    cx: &'a Context,
    operands: [Value<'a>; N],
    kind: FunctionKind,
    known: impl Fn([Value<'a>; N]) -> Value<'a>,
) -> Value<'a> {
    if operands.iter().all(|operand| operand.is_known()) {
        known(operands)
    } else {
        apply_unsure(cx, operands, kind, &known)
    }
}

#[cold]
fn apply_unsure<'a, const N: usize>(
    cx: &'a Context,
    operands: [Value<'a>; N],
    kind: FunctionKind,
    known: &dyn Fn([Value<'a>; N]) -> Value<'a>,
) -> Value<'a> {
    if let Some(error) = first_error(&operands) {
        return error;
    }
    if operands.iter().any(|operand| matches!(operand, Value::Null)) {
        return NULL;
    }
    let with = |index: usize, value: Value<'a>| {
        let mut operands = operands;
        operands[index] = value;
        apply_unsure(cx, operands, kind, known)
    };
    for (index, operand) in operands.into_iter().enumerate() {
        let results: Vec<_> = match operand {
            Value::Unsure(Unsure::OneOf(all)) => all.iter().map(|one| with(index, *one)).collect(),
            Value::Unsure(Unsure::Truth(truth)) => {
                truth.outcomes().map(|one| with(index, one)).collect()
            }
            Value::Unsure(Unsure::Between([low, high])) if kind == FunctionKind::Monotone => {
                return between(cx, &[with(index, *low), with(index, *high)]);
            }
            _ => continue,
        };
        return one_of(cx, &results);
    }
    if operands.iter().all(|operand| operand.is_known()) {
        known(operands)
    } else if kind == FunctionKind::Nullable {
        UNKNOWN
    } else {
        unsure_result(&operands)
    }
}

#[cold]
fn test_unsure<'a>(value: Value<'a>, known: &dyn Fn(Value<'a>) -> Option<bool>) -> Truth {
    each_alternative(value, &mut |value| match value {
        Value::Null | Value::Error(_) | Value::Unsure(_) => value.truth(),
        _ => known(value).map_or(Truth::EITHER, Truth::known),
    })
}

fn overall_bounds<'a>(values: &[Value<'a>]) -> Option<[Value<'a>; 2]> {
    let mut bounds: Option<[Value<'a>; 2]> = None;
    for value in values {
        let [low, high] = match *value {
            Value::Unsure(Unsure::Between(bounds)) => *bounds,
            Value::Unsure(Unsure::OneOf(members)) => overall_bounds(members)?,
            // NaN sorts above every number, but functions are not monotonic at NaN.
            Value::Float4(float) if float.is_nan() => return None,
            Value::Float8(float) if float.is_nan() => return None,
            Value::Numeric(number) if number.is_nan() => return None,
            one if one.is_known() => [one, one],
            _ => return None,
        };
        let [least, most] = bounds.get_or_insert([low, high]);
        if order(low, *least, Locale::Unknown)?.is_lt() {
            *least = low;
        }
        if order(high, *most, Locale::Unknown)?.is_gt() {
            *most = high;
        }
    }
    bounds
}

fn is_boolean(value: &Value<'_>) -> bool {
    matches!(value, Value::Bool(_) | Value::Unsure(Unsure::Truth(_)))
}

/// Whether two alternatives are known to be duplicates. Only simple types are compared, since equal
/// values of other types may still differ, as 1.0 and 1.00 do.
fn identical(a: Value<'_>, b: Value<'_>) -> bool {
    match (a, b) {
        (Value::Null, Value::Null)
        | (Value::Unsure(Unsure::NotNull), Value::Unsure(Unsure::NotNull)) => true,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Int(a, a_width), Value::Int(b, b_width)) => (a, a_width) == (b, b_width),
        (Value::Text(a), Value::Text(b)) => a == b,
        _ => false,
    }
}
