//! Composite values.

use crate::propagate::first_error;
use crate::scan::{delimited, trim_spaces, write_item};
use crate::{Context, NULL, SqlError, Type, UNKNOWN, Value, input};

/// `ROW(...)`.
pub fn record<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    of(cx.keep_all(all.iter().copied()))
}

/// A composite's field, counted from 0.
#[inline]
pub fn field(record: Value<'_>, index: usize) -> Value<'_> {
    match record {
        Value::Record(fields) => fields.get(index).copied().unwrap_or(UNKNOWN),
        Value::Null | Value::Error(_) => record,
        _ => UNKNOWN,
    }
}

/// A composite, or the first error among its fields.
pub(crate) fn of<'a>(fields: &'a [Value<'a>]) -> Value<'a> {
    first_error(fields).unwrap_or(Value::Record(fields))
}

/// A composite that is only known not to be NULL itself. `IS NULL` may still be true, since all its
/// fields may be NULL.
pub(crate) fn unknown(cx: &Context, fields: usize) -> Value<'_> {
    Value::Record(cx.keep_all(std::iter::repeat_n(UNKNOWN, fields)))
}

pub(crate) fn read<'a>(cx: &'a Context, text: &'a str, fields: &[(&str, Type)]) -> Value<'a> {
    let read_fields = || {
        let mut rest = trim_spaces(text).strip_prefix('(')?;
        let mut values = Vec::new();
        for (_, ty) in fields {
            if !values.is_empty() {
                rest = rest.strip_prefix(',')?;
            }
            let (field, after) = delimited(cx, rest, &[',', ')']).ok()?;
            values.push(field.map_or(NULL, |field| input(cx, field, ty)));
            rest = after;
        }
        (rest == ")").then(|| record(cx, &values))
    };
    read_fields().unwrap_or(Value::Error(SqlError::InvalidText))
}

pub(crate) fn write<'a>(
    fields: &[Value<'a>],
    item_text: &dyn Fn(Value<'a>) -> Option<&'a str>,
) -> Option<String> {
    let mut text = String::from('(');
    for (index, field) in fields.iter().enumerate() {
        if index > 0 {
            text.push(',');
        }
        if !matches!(field, Value::Null) {
            write_item(&mut text, item_text(*field)?, "(),", '"');
        }
    }
    Some(text + ")")
}
