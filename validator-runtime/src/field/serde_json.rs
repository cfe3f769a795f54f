//! The types of `serde_json`, checked as the JSON text that a driver would send.

use checks_values::{self as sql, Context, Scalar, Type, Value};
use serde_json::Map;

fields! { |it, cx|
    serde_json::Value as Json => document(cx, serde_json::to_string(it));
    Map<String, serde_json::Value> as Json => document(cx, serde_json::to_string(it));
}

pub(super) fn document(cx: &Context, text: serde_json::Result<String>) -> Value<'_> {
    let Ok(text) = text else {
        return sql::PRESENT;
    };
    let text = cx.keep_text(&text);
    match sql::input(cx, text, &Type::Scalar(Scalar::Jsonb)) {
        // A json column accepts some text that a jsonb column refuses, such as a NUL.
        Value::Error(_) => sql::input(cx, text, &Type::Scalar(Scalar::Json)),
        jsonb => jsonb,
    }
}
