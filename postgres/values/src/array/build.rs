//! Functions that make arrays.

use super::{ARRAY_ITEM_LIMIT, Array, Dimension, MAX_DIMENSIONS, array_of};
use crate::propagate::{first_error, strict, unsure_result};
use crate::{Context, PRESENT, SqlError, Truth, Value, not_distinct};

const MISMATCH: Value<'static> = Value::Error(SqlError::InvalidSubscript);

/// `ARRAY[...]`; arrays as items add a dimension.
pub fn array<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    let as_array = |value: &Value<'a>| match value {
        Value::Array(array) => Some(*array),
        _ => None,
    };
    let Some(first) = all.iter().find_map(as_array) else {
        return array_of(cx.keep_all(all.iter().copied()));
    };
    if let Some(error) = first_error(all) {
        return error;
    }
    let mut items = Vec::new();
    for value in all {
        match value {
            Value::Array(array) if array.dimensions().eq(first.dimensions()) => {
                items.extend(array.items())
            }
            Value::Null if first.items().is_empty() => {}
            Value::Array(_) | Value::Null => return MISMATCH,
            _ => return PRESENT,
        }
    }
    if first.dimensions().len() == MAX_DIMENSIONS {
        return Value::Error(SqlError::TooLarge);
    }
    let outer = Dimension { lower: 1, length: all.len() };
    let dimensions: Vec<_> = std::iter::once(outer).chain(first.dimensions()).collect();
    Array::shaped(cx, cx.keep_all(items.into_iter()), &dimensions)
}

/// `a || b`, where a NULL array counts as empty.
pub fn array_cat<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    match (a, b) {
        (Value::Error(error), _) | (_, Value::Error(error)) => Value::Error(error),
        (Value::Null, only) | (only, Value::Null) => only,
        (Value::Array(a), Value::Array(b)) => join(cx, a, b),
        _ if a.may_be_null() => unsure_result(&[b]),
        _ => PRESENT,
    }
}

/// `array || item`, where a NULL array counts as empty.
pub fn array_append<'a>(cx: &'a Context, array: Value<'a>, item: Value<'a>) -> Value<'a> {
    first_error(&[array, item]).unwrap_or_else(|| extend(cx, array, &[], &[item]))
}

/// `item || array`, where a NULL array counts as empty.
pub fn array_prepend<'a>(cx: &'a Context, item: Value<'a>, array: Value<'a>) -> Value<'a> {
    first_error(&[item, array]).unwrap_or_else(|| extend(cx, array, &[item], &[]))
}

/// `array_remove`, which can also remove NULLs.
pub fn array_remove<'a>(cx: &'a Context, array: Value<'a>, item: Value<'a>) -> Value<'a> {
    let remove = |[array]: [Value<'a>; 1]| {
        let Value::Array(array) = array else {
            return PRESENT;
        };
        if array.dimensions().len() > 1 {
            return Value::Error(SqlError::NotSupported);
        }
        let mut kept = Vec::new();
        for candidate in array.items() {
            match not_distinct(*candidate, item) {
                Truth::TRUE => {}
                Truth::FALSE => kept.push(*candidate),
                _ => return PRESENT,
            }
        }
        let lower = array.dimensions().next().map_or(1, |only| only.lower);
        let dimension = Dimension { lower, length: kept.len() };
        Array::shaped(cx, cx.keep_all(kept.into_iter()), &[dimension])
    };
    first_error(&[array, item]).unwrap_or_else(|| strict(cx, [array], remove))
}

/// `string_to_array`, where a NULL separator splits into characters.
pub fn string_to_array<'a>(cx: &'a Context, text: Value<'a>, separator: Value<'a>) -> Value<'a> {
    let collect = |parts: &mut dyn Iterator<Item = &'a str>| {
        let items: Vec<_> = parts.take(ARRAY_ITEM_LIMIT + 1).map(Value::Text).collect();
        if items.len() > ARRAY_ITEM_LIMIT {
            PRESENT
        } else {
            array_of(cx.keep_all(items.into_iter()))
        }
    };
    let split = |[text]: [Value<'a>; 1]| match (text, separator) {
        (Value::Text(""), _) => array_of(&[]),
        (Value::Text(text), Value::Null) => collect(&mut text.split_inclusive(|_| true)),
        (Value::Text(text), Value::Text("")) => collect(&mut std::iter::once(text)),
        (Value::Text(text), Value::Text(separator)) => collect(&mut text.split(separator)),
        _ => PRESENT,
    };
    first_error(&[text, separator]).unwrap_or_else(|| strict(cx, [text], split))
}

/// Adds items before and after those of a one-dimensional array, keeping its lower bound.
fn extend<'a>(
    cx: &'a Context,
    array: Value<'a>,
    before: &[Value<'a>],
    after: &[Value<'a>],
) -> Value<'a> {
    let (items, lower) = match array {
        Value::Null => (&[][..], 1),
        Value::Array(array) if array.dimensions().len() > 1 => {
            return Value::Error(SqlError::InvalidData);
        }
        Value::Array(array) => {
            let lower = array.dimensions().next().map_or(1, |only| only.lower);
            (array.items(), lower)
        }
        _ => return PRESENT,
    };
    let items = cx.keep_all([before, items, after].concat().into_iter());
    let length = items.len();
    let dimension = Dimension { lower, length };
    if lower == i32::MIN || dimension.upper() >= i32::MAX.into() {
        return PRESENT;
    }
    Array::shaped(cx, items, &[dimension])
}

fn join<'a>(cx: &'a Context, a: Array<'a>, b: Array<'a>) -> Value<'a> {
    let (mut major, mut minor): (Vec<_>, Vec<_>) =
        (a.dimensions().collect(), b.dimensions().collect());
    if major.len() < minor.len() {
        (major, minor) = (minor, major);
    }
    match (major.as_mut_slice(), minor.as_slice()) {
        (_, []) => {}
        ([outer, inner @ ..], [more, rest @ ..]) if inner == rest => outer.length += more.length,
        ([outer, inner @ ..], minor) if inner == minor => outer.length += 1,
        _ => return MISMATCH,
    }
    if major.iter().any(|dimension| dimension.upper() >= i32::MAX.into()) {
        return PRESENT;
    }
    Array::shaped(cx, cx.keep_all([a.items(), b.items()].concat().into_iter()), &major)
}
