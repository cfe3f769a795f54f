//! `json` and `jsonb`. Both are kept as their original text, and each operation parses only as much
//! as it needs.

mod access;
mod number;
mod syntax;
mod tree;

use std::cmp::Ordering;

pub use access::*;
pub use syntax::{JSON_DEPTH_LIMIT, Json};
pub(crate) use syntax::{Node, Strictness};
use tree::Tree;

use crate::propagate::{one_of, strict};
use crate::{Context, PRESENT, Scalar, SqlError, Type, UNKNOWN, Value};

/// The maximum size of a jsonb. A longer text is unsure, since only PostgreSQL knows the size of
/// its binary form.
const MAX_JSONB_BYTES: usize = (1 << 28) - 1;

pub(crate) fn input_json(text: &str) -> Value<'_> {
    Json::parse(text, Strictness::Grammar).map_or_else(|error| error.value(), Value::Json)
}

pub(crate) fn input_jsonb(text: &str) -> Value<'_> {
    match Json::parse(text, Strictness::Numbers) {
        Ok(_) if text.len() > MAX_JSONB_BYTES => PRESENT,
        Ok(json) => Value::Jsonb(json),
        Err(error) => error.value(),
    }
}

/// A jsonb as PostgreSQL prints it, or `None` if that text (with exponents expanded) is too long.
pub(crate) fn output_jsonb<'a>(cx: &'a Context, json: Json<'_>) -> Option<&'a str> {
    let scratch = Context::new();
    let mut text = String::new();
    Tree::new(&scratch, json).write(&mut text)?;
    Some(cx.keep_text(&text))
}

/// The value that a json column stores when it is assigned a jsonb. There are two alternatives,
/// because some drivers send the value as jsonb and others as text.
pub(crate) fn assign_json<'a>(cx: &'a Context, json: Json<'a>) -> Value<'a> {
    one_of(cx, &[Value::Json(json), jsonb_to_json(cx, json)])
}

pub(crate) fn jsonb_to_json<'a>(cx: &'a Context, json: Json<'a>) -> Value<'a> {
    output_jsonb(cx, json).map_or(PRESENT, |text| Value::Json(Json::trusted(text)))
}

/// Casts a jsonb to a boolean or a number.
pub(crate) fn cast_jsonb<'a>(cx: &'a Context, json: Json<'a>, ty: Scalar) -> Value<'a> {
    match (json.node(), ty == Scalar::Bool) {
        // An error before PostgreSQL 18, and NULL from then on.
        (Node::Null, _) => UNKNOWN,
        (Node::Bool(value), true) => Value::Bool(value),
        (Node::Number, false) => output_jsonb(cx, json).map_or(PRESENT, |digits| {
            let number = crate::input(cx, digits, &Type::Scalar(Scalar::Numeric));
            crate::cast(cx, number, &Type::Scalar(ty))
        }),
        (Node::Bool(_) | Node::Number | Node::String(_) | Node::Array(_) | Node::Object(_), _) => {
            Value::Error(SqlError::InvalidParameter)
        }
    }
}

/// Orders two jsonb values. Returns `None` if the order depends on the database's collation, which
/// happens only for unequal values.
pub(crate) fn order_jsonb(left: Json<'_>, right: Json<'_>) -> Option<Ordering> {
    let scratch = Context::new();
    Tree::new(&scratch, left).order_at_top(Tree::new(&scratch, right))
}

pub(crate) fn write_jsonb_key(json: Json<'_>, key: &mut Vec<u8>) {
    Tree::new(&Context::new(), json).write_key(key);
}

/// `@>`.
pub fn json_contains<'a>(cx: &'a Context, outer: Value<'a>, inner: Value<'a>) -> Value<'a> {
    strict(cx, [outer, inner], |operands| match operands {
        [Value::Jsonb(outer), Value::Jsonb(inner)] => {
            Value::Bool(Tree::new(cx, outer).contains_at_top(Tree::new(cx, inner)))
        }
        _ => PRESENT,
    })
}
