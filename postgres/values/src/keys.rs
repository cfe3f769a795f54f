//! `?&` and `?|`, which jsonb and hstore share. Both skip the NULLs among the keys.

use crate::lift::strict;
use crate::{Context, PRESENT, Truth, Value};

type Has = for<'a> fn(&'a Context, Value<'a>, Value<'a>) -> Value<'a>;

pub(crate) fn has_all<'a>(
    cx: &'a Context,
    whole: Value<'a>,
    keys: Value<'a>,
    has: Has,
) -> Value<'a> {
    fold_keys(cx, [whole, keys], Truth::TRUE, |so_far, whole, key| {
        so_far & !has(cx, whole, key).truth().is_false()
    })
}

pub(crate) fn has_any<'a>(
    cx: &'a Context,
    whole: Value<'a>,
    keys: Value<'a>,
    has: Has,
) -> Value<'a> {
    fold_keys(cx, [whole, keys], Truth::FALSE, |so_far, whole, key| {
        so_far | has(cx, whole, key).truth().is_true()
    })
}

fn fold_keys<'a>(
    cx: &'a Context,
    operands: [Value<'a>; 2],
    start: Truth,
    step: impl Fn(Truth, Value<'a>, Value<'a>) -> Truth,
) -> Value<'a> {
    strict(cx, operands, |[whole, keys]| match keys {
        Value::Array(keys) => {
            let keys = keys.items().iter();
            keys.fold(start, |so_far, key| step(so_far, whole, *key)).value()
        }
        _ => PRESENT,
    })
}
