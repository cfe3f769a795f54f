//! Converts JSON to a column's type, as `json_to_record` does.

use std::fmt::Write;

use super::input;
use crate::array::{Dimension, MAX_DIMENSIONS};
use crate::json::{Node, Strictness};
use crate::{
    ARRAY_ITEM_LIMIT, Array, Context, Json, NULL, PRESENT, Scalar, SqlError, Type, Value, record,
};

/// The value of type `ty` that `json_to_record` gives for a member whose JSON text is `json`.
pub fn from_json<'a>(cx: &'a Context, json: &'a str, ty: &Type) -> Value<'a> {
    match Json::parse(json.trim_ascii(), Strictness::Strings) {
        Ok(json) => populate(cx, json, ty),
        Err(error) => error.value(),
    }
}

fn populate<'a>(cx: &'a Context, json: Json<'a>, ty: &Type) -> Value<'a> {
    match (json.node(), ty) {
        (Node::Null, _) => NULL,
        (Node::String(quoted), Type::Scalar(Scalar::Json)) => {
            input(cx, cx.keep_text(&quote(quoted.text(cx))), ty)
        }
        (Node::String(_), Type::Scalar(Scalar::Jsonb)) => input(cx, json.raw(), ty),
        (Node::String(quoted), _) => input(cx, quoted.text(cx), ty),
        (Node::Array(_), Type::Array(item)) => populate_array(cx, json, item),
        (_, Type::Array(_)) => Value::Error(SqlError::InvalidText),
        (Node::Object(members), Type::Composite(fields)) => {
            let mut found = vec![None; fields.len()];
            for (key, member) in members {
                let key = key.text(cx);
                if let Some(index) = fields.iter().position(|field| field.0 == key) {
                    found[index] = Some(member);
                }
            }
            let values = (found.into_iter().zip(*fields)).map(|(member, field)| {
                member.map_or(NULL, |member| populate(cx, member, &field.1))
            });
            record::of(cx.keep_all(values))
        }
        (_, Type::Composite(_)) => Value::Error(SqlError::InvalidParameter),
        (_, Type::Scalar(_) | Type::Enum(_) | Type::Range(_) | Type::Opaque) => {
            input(cx, json.raw(), ty)
        }
    }
}

/// The first item that is not an array sets the number of dimensions.
fn populate_array<'a>(cx: &'a Context, json: Json<'a>, item: &Type) -> Value<'a> {
    let mut dimensions = Vec::new();
    let mut level = vec![json];
    while let Some(Node::Array(first)) = level.first().map(|first| first.node()) {
        if dimensions.len() == MAX_DIMENSIONS {
            return Value::Error(SqlError::TooLarge);
        }
        let length = first.count();
        if length.saturating_mul(level.len()) > ARRAY_ITEM_LIMIT {
            return PRESENT;
        }
        dimensions.push(Dimension { lower: 1, length });
        let mut next = Vec::new();
        for array in level {
            let before = next.len();
            match array.node() {
                Node::Array(items) => next.extend(items.take(length + 1)),
                _ => return Value::Error(SqlError::InvalidText),
            }
            if next.len() - before != length {
                return Value::Error(SqlError::InvalidText);
            }
        }
        level = next;
    }
    Array::made_of(cx, &level, &dimensions, |json| populate(cx, json, item))
}

/// Quotes a JSON string with the escapes that PostgreSQL chooses. The choice matters because a json
/// column stores its text verbatim.
fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\u{8}' => quoted.push_str("\\b"),
            '\u{c}' => quoted.push_str("\\f"),
            '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            ..' ' => _ = write!(quoted, "\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
