//! The output functions, which write a value as text.

use crate::{Context, Value, array, bytea, float, json, range, record, time, uuid};

/// Text that [`input`](crate::input) reads back as the same value whatever the session's settings,
/// or `None` for NULL, an error or a value that is not known exactly.
pub fn output<'a>(cx: &'a Context, value: Value<'a>) -> Option<&'a str> {
    match value {
        Value::Bytes(bytes) => Some(cx.keep_text(&bytea::write(bytes))),
        Value::Date(_)
        | Value::Timestamp(_)
        | Value::TimestampTz(_)
        | Value::LocalTimestampTz(_)
        | Value::Interval(_) => Some(cx.keep_text(&time::output_time(value)?)),
        _ => write(cx, value, output),
    }
}

/// What the type's output function prints, or `None` if the value is not known or its text depends
/// on a session setting.
pub(crate) fn stable_output<'a>(cx: &'a Context, value: Value<'a>) -> Option<&'a str> {
    write(cx, value, stable_output)
}

/// Writes a value whose own format no session setting affects. `item_text` writes the values nested
/// in an array, range or record.
fn write<'a>(
    cx: &'a Context,
    value: Value<'a>,
    item_text: fn(&'a Context, Value<'a>) -> Option<&'a str>,
) -> Option<&'a str> {
    let item_text = &|value| item_text(cx, value);
    let text = match value {
        Value::Text(text) | Value::Label(_, text) => return Some(text),
        Value::Bool(value) => return Some(if value { "t" } else { "f" }),
        Value::Int(value, _) => value.to_string(),
        Value::Float4(value) => float::write(value, f32::DIGITS),
        Value::Float8(value) => float::write(value, f64::DIGITS),
        Value::Numeric(value) => value.to_string(),
        Value::Uuid(bytes) => uuid::write(bytes),
        Value::Time(_) | Value::TimeTz(..) => time::output_time(value)?,
        Value::Network(network) => network.output(),
        Value::Json(json) => return Some(json.raw()),
        Value::Jsonb(jsonb) => return json::output_jsonb(cx, jsonb),
        Value::Hstore(hstore) => hstore.output(),
        Value::Array(array) => array::literal::write(array, item_text)?,
        Value::Range(range) => range::literal::write(range, item_text)?,
        Value::Record(fields) => record::write(fields, item_text)?,
        _ => return None,
    };
    Some(cx.keep_text(&text))
}
