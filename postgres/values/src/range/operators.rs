//! The functions and operators on ranges.

use std::cmp::Ordering;

use super::{Bound, EMPTY, Range};
use crate::order::Order;
use crate::propagate::{nullable, strict};
use crate::{Context, NULL, PRESENT, SqlError, Truth, UNKNOWN, Unsure, Value};

/// `lower`, which is NULL if the range is empty or has no lower bound.
pub fn range_lower<'a>(cx: &'a Context, range: Value<'a>) -> Value<'a> {
    bound_value(cx, range, 0)
}

/// `upper`, which is NULL if the range is empty or has no upper bound.
pub fn range_upper<'a>(cx: &'a Context, range: Value<'a>) -> Value<'a> {
    bound_value(cx, range, 1)
}

/// `isempty`.
pub fn range_is_empty<'a>(cx: &'a Context, range: Value<'a>) -> Value<'a> {
    property(cx, range, |range| range.bounds.is_none())
}

/// `lower_inc`.
pub fn range_lower_inclusive<'a>(cx: &'a Context, range: Value<'a>) -> Value<'a> {
    property(cx, range, |range| range.inclusive()[0])
}

/// `upper_inc`.
pub fn range_upper_inclusive<'a>(cx: &'a Context, range: Value<'a>) -> Value<'a> {
    property(cx, range, |range| range.inclusive()[1])
}

/// `lower_inf`.
pub fn range_lower_infinite<'a>(cx: &'a Context, range: Value<'a>) -> Value<'a> {
    property(cx, range, |range| range.bounds.is_some_and(|[lower, _]| !lower.is_bounded()))
}

/// `upper_inf`.
pub fn range_upper_infinite<'a>(cx: &'a Context, range: Value<'a>) -> Value<'a> {
    property(cx, range, |range| range.bounds.is_some_and(|[_, upper]| !upper.is_bounded()))
}

/// `@>` with a range or an element.
pub fn range_contains<'a>(cx: &'a Context, range: Value<'a>, inner: Value<'a>) -> Value<'a> {
    let contains = |range: &Range<'_>, inner| {
        let [lower, upper] = match inner {
            Value::Range(Range { bounds: None }) => return Value::Bool(true),
            Value::Range(Range { bounds: Some(bounds) }) => *bounds,
            value => [Bound { value, side: Ordering::Equal }; 2],
        };
        let within = |[least, most]: [Bound<'_>; 2]| {
            least.relate(lower).is(Order::AT_MOST) & most.relate(upper).is(Order::AT_LEAST)
        };
        range.bounds.map_or(Truth::FALSE, within).value()
    };
    if let (Value::Range(range), Value::Unsure(Unsure::Between(_))) = (range, inner) {
        return contains(range, inner);
    }
    strict(cx, [range, inner], |operands| match operands {
        [Value::Range(range), inner] => contains(range, inner),
        _ => PRESENT,
    })
}

/// `&&`.
pub fn range_overlaps<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    relation(cx, a, b, |a, b| a[0].relate(b[1]).is(Order::LESS) & b[0].relate(a[1]).is(Order::LESS))
}

/// `<<`.
pub fn range_before<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    relation(cx, a, b, |a, b| a[1].relate(b[0]).is(Order::AT_MOST))
}

/// `-|-`.
pub fn range_adjacent<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    relation(cx, a, b, |a, b| {
        a[1].relate(b[0]).is(Order::EQUAL) | b[1].relate(a[0]).is(Order::EQUAL)
    })
}

/// `&<`.
pub fn range_ends_by<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    relation(cx, a, b, |a, b| a[1].relate(b[1]).is(Order::AT_MOST))
}

/// `&>`.
pub fn range_starts_from<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    relation(cx, a, b, |a, b| a[0].relate(b[0]).is(Order::AT_LEAST))
}

/// `*`.
pub fn range_intersection<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    strict(cx, [a, b], |[a, b]| match (a, b, range_overlaps(cx, a, b)) {
        (_, _, Value::Bool(false)) => EMPTY,
        (Value::Range(a), Value::Range(b), Value::Bool(true)) => {
            spanning(cx, a, b, [Order::AT_LEAST, Order::AT_MOST]).unwrap_or(PRESENT)
        }
        _ => PRESENT,
    })
}

/// `+`, which raises if there is a gap between the two.
pub fn range_union<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    strict(cx, [a, b], |[a, b]| {
        let touches = range_overlaps(cx, a, b).truth() | range_adjacent(cx, a, b).truth();
        match (a, b, touches) {
            (Value::Range(Range { bounds: None }), other, _)
            | (other, Value::Range(Range { bounds: None }), _) => other,
            (_, _, Truth::FALSE) => Value::Error(SqlError::InvalidData),
            (Value::Range(a), Value::Range(b), Truth::TRUE) => {
                spanning(cx, a, b, [Order::LESS, Order::GREATER]).unwrap_or(PRESENT)
            }
            _ => PRESENT,
        }
    })
}

/// Builds a range that takes each bound from `a` if its order against `b`'s bound is in `wins`, and
/// otherwise from `b`.
fn spanning<'a>(
    cx: &'a Context,
    a: &Range<'a>,
    b: &Range<'a>,
    wins: [Order; 2],
) -> Option<Value<'a>> {
    let (a, b) = a.bounds.zip(b.bounds)?;
    let pick = |end: usize| match a[end].relate(b[end]).is(wins[end]) {
        Truth::TRUE => Some(a[end]),
        Truth::FALSE => Some(b[end]),
        _ => None,
    };
    let bounds = Some([pick(0)?, pick(1)?]);
    Some(Value::Range(cx.arena.alloc(Range { bounds })))
}

fn bound_value<'a>(cx: &'a Context, range: Value<'a>, index: usize) -> Value<'a> {
    nullable(cx, [range], |[range]| match range {
        Value::Range(range) => range.bounds.map_or(NULL, |bounds| bounds[index].value),
        _ => UNKNOWN,
    })
}

fn property<'a>(cx: &'a Context, range: Value<'a>, holds: fn(&Range<'_>) -> bool) -> Value<'a> {
    strict(cx, [range], |[range]| match range {
        Value::Range(range) => Value::Bool(holds(range)),
        _ => PRESENT,
    })
}

/// Evaluates a relation between two ranges that is false if either is empty.
fn relation<'a>(
    cx: &'a Context,
    a: Value<'a>,
    b: Value<'a>,
    holds: fn([Bound<'_>; 2], [Bound<'_>; 2]) -> Truth,
) -> Value<'a> {
    strict(cx, [a, b], |operands| match operands {
        [Value::Range(a), Value::Range(b)] => {
            a.bounds.zip(b.bounds).map_or(Truth::FALSE, |(a, b)| holds(a, b)).value()
        }
        _ => PRESENT,
    })
}
