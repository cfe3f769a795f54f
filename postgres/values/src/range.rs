//! Ranges over any type that has an order.

pub(crate) mod literal;
mod operators;

use std::cmp::Ordering;

pub use operators::*;

use crate::order::{Order, relate};
use crate::propagate::{first_error, strict};
use crate::{Context, Locale, PRESENT, SqlError, Unsure, Value, Width, add, int2, write_key};

/// A range in its canonical form.
#[derive(Clone, Copy, Debug)]
pub struct Range<'a> {
    /// The lower and the upper bound, unless the range is empty.
    bounds: Option<[Bound<'a>; 2]>,
}

#[derive(Clone, Copy, Debug)]
struct Bound<'a> {
    /// NULL if this end is unbounded.
    value: Value<'a>,
    /// Whether the range's edge is just below or just above `value`: `Less` for `[5` and `5)`,
    /// `Greater` for `(5` and `5]`, and `Equal` for an element that is compared with bounds. An
    /// unbounded end is `Less` if it is the lower bound and `Greater` if it is the upper.
    side: Ordering,
}

const EMPTY: Value<'static> = Value::Range(&Range { bounds: None });

/// `int4range(lower, upper, bounds)` and the other range constructors. A NULL end is unbounded.
pub fn range<'a>(
    cx: &'a Context,
    lower: Value<'a>,
    upper: Value<'a>,
    bounds: Value<'a>,
) -> Value<'a> {
    if let Some(error) = first_error(&[lower, upper]) {
        return error;
    }
    if bounds.may_be_null() {
        return if matches!(bounds, Value::Null) {
            Value::Error(SqlError::InvalidData)
        } else {
            PRESENT
        };
    }
    strict(cx, [bounds], |[bounds]| match bounds {
        Value::Text(flags @ ("[)" | "[]" | "()" | "(]")) => {
            build(cx, [lower, upper], [flags.starts_with('['), flags.ends_with(']')])
        }
        Value::Text(_) => Value::Error(SqlError::InvalidParameter),
        _ => PRESENT,
    })
}

impl<'a> Range<'a> {
    /// Applies `each` to both bounds, and builds a range from the results.
    pub(crate) fn map(&self, cx: &'a Context, each: impl Fn(Value<'a>) -> Value<'a>) -> Value<'a> {
        self.bounds.map_or(EMPTY, |bounds| {
            build(cx, bounds.map(|bound| each(bound.value)), self.inclusive())
        })
    }

    pub(crate) fn relate(&self, other: &Range<'_>) -> Order {
        match (self.bounds, other.bounds) {
            (Some(a), Some(b)) => a[0].relate(b[0]).then(|| a[1].relate(b[1])),
            (a, b) => a.is_some().cmp(&b.is_some()).into(),
        }
    }

    pub(crate) fn write_key(&self, key: &mut Vec<u8>) -> bool {
        key.push(self.bounds.is_some().into());
        key.extend(self.inclusive().map(u8::from));
        self.bounds.iter().flatten().all(|bound| write_key(bound.value, key))
    }

    fn inclusive(&self) -> [bool; 2] {
        self.bounds.map_or([false; 2], |[lower, upper]| {
            [lower.is_bounded() && lower.side.is_lt(), upper.is_bounded() && upper.side.is_gt()]
        })
    }
}

impl Bound<'_> {
    fn is_bounded(self) -> bool {
        !matches!(self.value, Value::Null)
    }

    fn relate(self, other: Bound<'_>) -> Order {
        match (self.is_bounded(), other.is_bounded()) {
            (true, true) => relate(self.value, other.value, Locale::Unknown)
                .then(|| self.side.cmp(&other.side).into()),
            (false, true) => self.side.into(),
            (true, false) => other.side.reverse().into(),
            (false, false) => self.side.cmp(&other.side).into(),
        }
    }
}

fn build<'a>(cx: &'a Context, values: [Value<'a>; 2], inclusive: [bool; 2]) -> Value<'a> {
    if let Some(error) = first_error(&values) {
        return error;
    }
    if values.iter().any(
        |value| matches!(value, Value::Unsure(unsure) if !matches!(unsure, Unsure::Between(_))),
    ) {
        return PRESENT;
    }
    let bound = |value: Value<'a>, inclusive: bool, outward: Ordering| {
        let is_outward = inclusive || matches!(value, Value::Null);
        Bound { value, side: if is_outward { outward } else { outward.reverse() } }
    };
    let bounds = [
        bound(values[0], inclusive[0], Ordering::Less),
        bound(values[1], inclusive[1], Ordering::Greater),
    ];
    if bounds.iter().all(|bound| bound.is_bounded())
        && relate(values[0], values[1], Locale::Unknown) == Order::GREATER
    {
        return Value::Error(SqlError::InvalidData);
    }
    if !bounds[0].relate(bounds[1]).allows(Order::LESS) {
        return EMPTY;
    }
    let bounds = bounds.map(|bound| canonical(cx, bound));
    if let Some(error) = first_error(&bounds.map(|bound| bound.value)) {
        return error;
    }
    let is_lost = |bound: &Bound<'_>| matches!(bound.value, Value::Unsure(Unsure::NotNull));
    match bounds[0].relate(bounds[1]) {
        _ if bounds.iter().any(is_lost) => PRESENT,
        Order::LESS => Value::Range(cx.arena.alloc(Range { bounds: Some(bounds) })),
        order if order.allows(Order::LESS) => PRESENT,
        _ => EMPTY,
    }
}

/// In a discrete type, the edge just after a value is the edge just before the next.
fn canonical<'a>(cx: &'a Context, bound: Bound<'a>) -> Bound<'a> {
    let sample = match bound.value {
        Value::Unsure(Unsure::Between([low, _])) => *low,
        exact => exact,
    };
    let next = match sample {
        _ if bound.side.is_lt() => return bound,
        Value::Int(_, Width::Int4 | Width::Int8) => add(cx, bound.value, int2(1)),
        Value::Date(_) => crate::time_add(cx, bound.value, crate::int4(1)),
        _ => return bound,
    };
    // An infinite date has no successor.
    if relate(next, bound.value, Locale::C) == Order::EQUAL {
        return bound;
    }
    Bound { value: next, side: Ordering::Less }
}
