//! Array slices.

use super::{Array, Dimension, array_of};
use crate::propagate::{first_error, one_of, unsure_result};
use crate::{Context, NULL, PRESENT, Value};

/// `array[i:j][k:l]`: the array, then each dimension's first and last subscript.
pub fn slice<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    let [array, ends @ ..] = all else {
        return NULL;
    };
    // The subscripts of a NULL array are not evaluated.
    if let Some(error) = first_error(ends) {
        return match array {
            Value::Null | Value::Error(_) => *array,
            _ if array.may_be_null() => one_of(cx, &[NULL, error]),
            _ => error,
        };
    }
    match array {
        Value::Null | Value::Error(_) => *array,
        _ if ends.iter().any(|end| matches!(end, Value::Null)) => NULL,
        Value::Array(array) => cut(cx, *array, ends).unwrap_or_else(|| unsure_result(ends)),
        _ => unsure_result(all),
    }
}

/// Slices a known array. Returns `None` if a subscript is unsure.
fn cut<'a>(cx: &'a Context, array: Array<'a>, ends: &[Value<'a>]) -> Option<Value<'a>> {
    let mut ends = ends.chunks(2);
    let (mut offsets, mut dimensions) = (vec![0], Vec::new());
    for dimension in array.dimensions() {
        let lower = i64::from(dimension.lower);
        let (first, last) = match ends.next() {
            Some([Value::Int(first, _), Value::Int(last, _)]) => {
                (lower.max(*first), dimension.upper().min(*last))
            }
            Some(_) => return None,
            None => (lower, dimension.upper()),
        };
        let within = |outer: usize| {
            (first..=last).map(move |index| outer * dimension.length + (index - lower) as usize)
        };
        offsets = offsets.into_iter().flat_map(within).collect();
        let length = (first..=last).count();
        dimensions.push(Dimension { lower: 1, length });
    }
    if let Some(surplus) = ends.next() {
        let is_known = surplus.iter().chain(ends.flatten()).all(|end| end.is_known());
        return is_known.then(|| array_of(&[]));
    }
    let item = |offset: usize| array.items().get(offset).copied().unwrap_or(PRESENT);
    Some(Array::made_of(cx, &offsets, &dimensions, item))
}
