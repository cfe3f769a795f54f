//! Functions that pick among values of any type, or count them.

use crate::order::{Order, relate};
use crate::propagate::{between, first_error, one_of};
use crate::{Context, Locale, NULL, PRESENT, Truth, Unsure, Value, choose, has_value, int4};

/// `CASE WHEN ... THEN ... ELSE otherwise END`.
#[inline]
pub fn case<'a>(cx: &'a Context, arms: &[(Truth, Value<'a>)], otherwise: Value<'a>) -> Value<'a> {
    arms.iter().rfold(otherwise, |rest, (when, then)| choose(cx, *when, *then, rest))
}

/// `COALESCE`; an error after the first value that is not NULL is dropped.
#[inline]
pub fn coalesce<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    match all.iter().find(|value| !matches!(value, Value::Null)) {
        None => NULL,
        Some(Value::Unsure(_)) => coalesce_unsure(cx, all),
        Some(first) => *first,
    }
}

/// `GREATEST`, which skips NULLs.
pub fn greatest<'a>(cx: &'a Context, all: &[Value<'a>], locale: Locale) -> Value<'a> {
    extreme(cx, all, Order::GREATER, locale)
}

/// `LEAST`, which skips NULLs.
pub fn least<'a>(cx: &'a Context, all: &[Value<'a>], locale: Locale) -> Value<'a> {
    extreme(cx, all, Order::LESS, locale)
}

/// `num_nulls`.
#[inline(always)]
pub fn num_nulls<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    count(cx, all, |value| !has_value(value))
}

/// `num_nonnulls`.
#[inline(always)]
pub fn num_nonnulls<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    count(cx, all, has_value)
}

#[inline(always)]
fn count<'a>(cx: &'a Context, all: &[Value<'a>], counts: impl Fn(Value<'a>) -> Truth) -> Value<'a> {
    let (mut least, mut most) = (0, 0);
    for value in all {
        if let Value::Error(_) = value {
            return *value;
        }
        let truth = counts(*value);
        least += i32::from(!truth.may_be_false());
        most += i32::from(truth.may_be_true());
    }
    if least == most { int4(least) } else { between(cx, &[int4(least), int4(most)]) }
}

#[cold]
fn coalesce_unsure<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    let mut results = Vec::new();
    for value in all {
        push_unless_null(&mut results, *value);
        if !value.may_be_null() {
            return one_of(cx, &results);
        }
    }
    results.push(NULL);
    one_of(cx, &results)
}

fn extreme<'a>(cx: &'a Context, all: &[Value<'a>], better: Order, locale: Locale) -> Value<'a> {
    let pick = |best: Value<'a>, next: &Value<'a>| match (best, *next) {
        (Value::Null, only) | (only, Value::Null) => only,
        (best, next) => {
            let may_be_null = [best.may_be_null(), next.may_be_null()];
            match relate(next, best, locale).is(better) {
                Truth::TRUE if may_be_null == [false; 2] => return next,
                Truth::FALSE if may_be_null == [false; 2] => return best,
                _ => {}
            }
            let mut results = Vec::from_iter((may_be_null == [true; 2]).then_some(NULL));
            push_unless_null(&mut results, best);
            push_unless_null(&mut results, next);
            one_of(cx, &results)
        }
    };
    first_error(all).unwrap_or_else(|| all.iter().fold(NULL, pick))
}

fn push_unless_null<'a>(results: &mut Vec<Value<'a>>, value: Value<'a>) {
    let mut push = |value| push_unless_null(results, value);
    match value {
        Value::Null => {}
        Value::Unsure(Unsure::Anything) => push(PRESENT),
        Value::Unsure(Unsure::OneOf(members)) => members.iter().copied().for_each(push),
        Value::Unsure(Unsure::Truth(truth)) => truth.outcomes().for_each(push),
        _ => results.push(value),
    }
}
