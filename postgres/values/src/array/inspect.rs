//! Functions that measure, subscript and search arrays.

use std::collections::HashSet;

use super::{Array, Dimension};
use crate::convert::stable_output;
use crate::logic::exists;
use crate::propagate::{first_error, nullable, one_of, strict};
use crate::text::keep_text;
use crate::{
    Context, NULL, PRESENT, SqlError, Truth, UNKNOWN, Value, eq, int4, not_distinct, write_key,
};

/// Up to this many pairs of items are compared one by one; past it they are hashed.
const MAX_PAIRS: usize = 4096;

/// `cardinality`.
#[inline]
pub fn cardinality<'a>(cx: &'a Context, array: Value<'a>) -> Value<'a> {
    strict(cx, [array], |[array]| match array {
        Value::Array(array) => int4(array.items().len() as i32),
        _ => PRESENT,
    })
}

/// `array_length`, which is NULL for an empty array.
pub fn array_length<'a>(cx: &'a Context, array: Value<'a>, dimension: Value<'a>) -> Value<'a> {
    measure(cx, array, dimension, |dimension| dimension.length as i32)
}

/// `array_lower`.
pub fn array_lower<'a>(cx: &'a Context, array: Value<'a>, dimension: Value<'a>) -> Value<'a> {
    measure(cx, array, dimension, |dimension| dimension.lower)
}

/// `array_upper`.
pub fn array_upper<'a>(cx: &'a Context, array: Value<'a>, dimension: Value<'a>) -> Value<'a> {
    measure(cx, array, dimension, |dimension| dimension.upper() as i32)
}

/// `array_ndims`, which is NULL for an empty array.
pub fn array_ndims<'a>(cx: &'a Context, array: Value<'a>) -> Value<'a> {
    nullable(cx, [array], |[array]| match array {
        Value::Array(array) if array.items().is_empty() => NULL,
        Value::Array(array) => int4(array.dimensions().len() as i32),
        _ => UNKNOWN,
    })
}

/// `array_position`, which finds NULLs too.
pub fn array_position<'a>(cx: &'a Context, array: Value<'a>, item: Value<'a>) -> Value<'a> {
    array_position_from(cx, array, item, int4(i32::MIN))
}

/// `array_position`, from the subscript `start` on.
pub fn array_position_from<'a>(
    cx: &'a Context,
    array: Value<'a>,
    item: Value<'a>,
    start: Value<'a>,
) -> Value<'a> {
    let find = |[array]: [Value<'a>; 1]| {
        // Whether a NULL start raises depends on the items and on the server's version.
        let (Value::Array(array), Value::Int(start, _)) = (array, start) else {
            return UNKNOWN;
        };
        if array.dimensions().len() > 1 {
            return Value::Error(SqlError::NotSupported);
        }
        let lower = array.dimensions().next().map_or(1, |only| only.lower);
        let mut results = Vec::new();
        let indexed = array.items().iter().zip(lower..=i32::MAX);
        for (candidate, index) in indexed.filter(|(_, index)| i64::from(*index) >= start) {
            let is_match = not_distinct(*candidate, item);
            results.extend(is_match.may_be_true().then_some(int4(index)));
            if !is_match.may_be_false() {
                return one_of(cx, &results);
            }
        }
        results.push(NULL);
        one_of(cx, &results)
    };
    first_error(&[array, item, start]).unwrap_or_else(|| nullable(cx, [array], find))
}

/// `array_to_string`, which skips NULLs.
pub fn array_to_string<'a>(cx: &'a Context, array: Value<'a>, separator: Value<'a>) -> Value<'a> {
    strict(cx, [array, separator], |operands| {
        let [Value::Array(array), Value::Text(separator)] = operands else {
            return PRESENT;
        };
        let present = array.items().iter().filter(|item| !matches!(item, Value::Null));
        match present.map(|item| stable_output(cx, *item)).collect::<Option<Vec<_>>>() {
            Some(parts) => {
                keep_text(cx, parts.len().saturating_mul(separator.len()), || parts.join(separator))
            }
            None => PRESENT,
        }
    })
}

/// `array[i][j]`. `all` is the array, then the subscripts. The result is NULL unless there is one
/// subscript for each dimension.
pub fn subscript<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    match all {
        // The subscripts of a NULL array are not evaluated.
        [first @ (Value::Null | Value::Error(_)), ..] => *first,
        [Value::Array(array), subscripts @ ..] => {
            first_error(subscripts).unwrap_or_else(|| item_at(*array, subscripts))
        }
        [array, index] if index.is_known() => nullable(cx, [*array], |[array]| match array {
            Value::Array(array) => item_at(array, &[*index]),
            _ => UNKNOWN,
        }),
        _ => UNKNOWN,
    }
}

/// `@>`, under which NULL equals nothing.
pub fn array_contains<'a>(cx: &'a Context, outer: Value<'a>, inner: Value<'a>) -> Value<'a> {
    search(cx, outer, inner, |found| !exists(found.map(|found| !found)))
}

/// `&&`, under which NULL equals nothing.
pub fn array_overlaps<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    search(cx, a, b, |found| exists(found))
}

fn measure<'a>(
    cx: &'a Context,
    array: Value<'a>,
    dimension: Value<'a>,
    part: fn(Dimension) -> i32,
) -> Value<'a> {
    nullable(cx, [array, dimension], |operands| match operands {
        [Value::Array(array), Value::Int(wanted, _)] => (1..)
            .zip(array.dimensions())
            .find(|(index, _)| *index == wanted)
            .map_or(NULL, |(_, dimension)| int4(part(dimension))),
        _ => UNKNOWN,
    })
}

fn item_at<'a>(array: Array<'a>, subscripts: &[Value<'a>]) -> Value<'a> {
    if subscripts.len() != array.dimensions().len() {
        return NULL;
    }
    let mut offset = 0;
    for (subscript, dimension) in subscripts.iter().zip(array.dimensions()) {
        let lower = i64::from(dimension.lower);
        match subscript {
            Value::Int(index, _) if (lower..=dimension.upper()).contains(index) => {
                offset = offset * dimension.length + (index - lower) as usize;
            }
            Value::Int(..) | Value::Null => return NULL,
            _ => return UNKNOWN,
        }
    }
    array.items().get(offset).copied().unwrap_or(NULL)
}

/// Looks up each item of `wanted` in `within`, and lets `conclude` combine the results.
fn search<'a>(
    cx: &'a Context,
    within: Value<'a>,
    wanted: Value<'a>,
    conclude: fn(&mut dyn Iterator<Item = Truth>) -> Truth,
) -> Value<'a> {
    strict(cx, [within, wanted], |operands| {
        let [Value::Array(within), Value::Array(wanted)] = operands else {
            return PRESENT;
        };
        let (within, wanted) = (within.items(), wanted.items());
        if within.len().saturating_mul(wanted.len()) <= MAX_PAIRS {
            let find =
                |item: &Value<'a>| exists(within.iter().map(|one| eq(*one, *item))).is_true();
            return conclude(&mut wanted.iter().map(find)).value();
        }
        let key = |item: &Value<'a>| {
            let mut key = Vec::new();
            write_key(*item, &mut key).then_some(key)
        };
        let keys: HashSet<_> = within.iter().map(key).collect();
        let find = |item: &Value<'a>| match key(item) {
            _ if matches!(item, Value::Null) => Truth::FALSE,
            key @ Some(_) if keys.contains(&key) => Truth::TRUE,
            Some(_) if !keys.contains(&None) => Truth::FALSE,
            _ => Truth::EITHER,
        };
        conclude(&mut wanted.iter().map(find)).value()
    })
}
