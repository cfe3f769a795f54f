//! `?&` and `?|`, which jsonb and hstore share. Both skip the NULLs among the keys.

use crate::propagate::strict;
use crate::{Context, PRESENT, Truth, Value};

type HasKeyFn = for<'a> fn(&'a Context, Value<'a>, Value<'a>) -> Value<'a>;

pub(crate) fn has_all<'a>(
    cx: &'a Context,
    container: Value<'a>,
    keys: Value<'a>,
    has_key: HasKeyFn,
) -> Value<'a> {
    fold_keys(cx, [container, keys], Truth::TRUE, |so_far, container, key| {
        so_far & !has_key(cx, container, key).truth().is_false()
    })
}

pub(crate) fn has_any<'a>(
    cx: &'a Context,
    container: Value<'a>,
    keys: Value<'a>,
    has_key: HasKeyFn,
) -> Value<'a> {
    fold_keys(cx, [container, keys], Truth::FALSE, |so_far, container, key| {
        so_far | has_key(cx, container, key).truth().is_true()
    })
}

fn fold_keys<'a>(
    cx: &'a Context,
    operands: [Value<'a>; 2],
    start: Truth,
    step: impl Fn(Truth, Value<'a>, Value<'a>) -> Truth,
) -> Value<'a> {
    strict(cx, operands, |[container, keys]| match keys {
        Value::Array(keys) => {
            let keys = keys.items().iter();
            keys.fold(start, |so_far, key| step(so_far, container, *key)).value()
        }
        _ => PRESENT,
    })
}
