//! The functions and operators that inspect a json or a jsonb, or remove part of it.

use super::output_jsonb;
use super::syntax::{Json, Node, Strictness};
use crate::propagate::{nullable, strict};
use crate::scan::is_space;
use crate::{Context, NULL, PRESENT, SqlError, UNKNOWN, Value, int4};

const WRONG_KIND: Value<'static> = Value::Error(SqlError::InvalidParameter);

/// `json_typeof` and `jsonb_typeof`.
pub fn json_typeof<'a>(cx: &'a Context, json: Value<'a>) -> Value<'a> {
    with_node(cx, json, |node| {
        Value::Text(match node {
            Node::Null => "null",
            Node::Bool(_) => "boolean",
            Node::Number => "number",
            Node::String(_) => "string",
            Node::Array(_) => "array",
            Node::Object(_) => "object",
        })
    })
}

/// `json_array_length` and `jsonb_array_length`.
pub fn json_array_length<'a>(cx: &'a Context, json: Value<'a>) -> Value<'a> {
    with_node(cx, json, |node| {
        let Node::Array(items) = node else {
            return WRONG_KIND;
        };
        items.count().try_into().map_or(PRESENT, int4)
    })
}

/// `->`.
pub fn json_get<'a>(cx: &'a Context, json: Value<'a>, key: Value<'a>) -> Value<'a> {
    nullable(cx, [json, key], |[json, key]| {
        descend(json, |document| match (document.node(), key) {
            (_, Value::Text(key)) => Ok(member(cx, document, key)),
            (Node::Array(_), Value::Int(index, _)) => Ok(item(document, index)),
            (Node::Object(_), Value::Int(..)) => Ok(None),
            // A jsonb scalar is stored as an array of one.
            (_, Value::Int(index, _)) => {
                Ok(Some(document).filter(|_| matches!((json, index), (Value::Jsonb(_), 0 | -1))))
            }
            _ => Err(Undecided),
        })
    })
}

/// `->>`.
pub fn json_get_text<'a>(cx: &'a Context, json: Value<'a>, key: Value<'a>) -> Value<'a> {
    as_text(cx, json_get(cx, json, key))
}

/// `#>`.
pub fn json_path<'a>(cx: &'a Context, json: Value<'a>, path: Value<'a>) -> Value<'a> {
    nullable(cx, [json, path], |[json, path]| {
        let Value::Array(path) = path else {
            return UNKNOWN;
        };
        if path.items().iter().any(|step| matches!(step, Value::Null)) {
            return NULL;
        }
        let is_json = matches!(json, Value::Json(_));
        descend(json, |document| follow(cx, document.trimmed(), path.items(), is_json))
    })
}

/// `#>>`.
pub fn json_path_text<'a>(cx: &'a Context, json: Value<'a>, path: Value<'a>) -> Value<'a> {
    as_text(cx, json_path(cx, json, path))
}

/// `?`: whether `key` is an object's key, a string in an array, or the whole value.
pub fn json_has<'a>(cx: &'a Context, json: Value<'a>, key: Value<'a>) -> Value<'a> {
    strict(cx, [json, key], |operands| {
        let [Value::Jsonb(json), Value::Text(key)] = operands else {
            return PRESENT;
        };
        Value::Bool(match json.node() {
            Node::Object(mut members) => members.any(|(name, _)| name.is(cx, key)),
            Node::Array(mut items) => items.any(|item| is_string(cx, item, key)),
            Node::Null | Node::Bool(_) | Node::Number | Node::String(_) => is_string(cx, json, key),
        })
    })
}

/// `?&`.
pub fn json_has_all<'a>(cx: &'a Context, json: Value<'a>, keys: Value<'a>) -> Value<'a> {
    crate::has_keys::has_all(cx, json, keys, json_has)
}

/// `?|`.
pub fn json_has_any<'a>(cx: &'a Context, json: Value<'a>, keys: Value<'a>) -> Value<'a> {
    crate::has_keys::has_any(cx, json, keys, json_has)
}

/// `-` with a text, an integer or an array of texts.
pub fn json_remove<'a>(cx: &'a Context, json: Value<'a>, key: Value<'a>) -> Value<'a> {
    strict(cx, [json, key], |[json, key]| {
        let Value::Jsonb(json) = json else {
            return PRESENT;
        };
        let one = [key];
        let keys = match key {
            Value::Array(keys) if keys.dimensions().len() > 1 => return PRESENT,
            Value::Array(keys) => keys.items(),
            _ => &one,
        };
        if keys.iter().any(|key| matches!(key, Value::Unsure(_))) {
            return PRESENT;
        }
        let is_key = |test: &dyn Fn(&str) -> bool| {
            keys.iter().any(|key| matches!(key, Value::Text(key) if test(key)))
        };
        let text = match (json.node(), key) {
            (Node::Array(items), Value::Int(index, _)) => {
                let index = from_start(json, index);
                let kept = items.enumerate().filter(|(each, _)| Some(*each) != index);
                format!("[{}]", joined(kept.map(|(_, item)| item.raw())))
            }
            (Node::Array(items), _) => {
                let kept = items.filter(|item| !is_key(&|key| is_string(cx, *item, key)));
                format!("[{}]", joined(kept.map(Json::raw)))
            }
            (Node::Object(members), Value::Text(_) | Value::Array(_)) => {
                let kept = members.filter(|(name, _)| !is_key(&|key| name.is(cx, key)));
                let kept = kept.map(|(name, value)| format!("\"{}\":{}", name.raw(), value.raw()));
                format!("{{{}}}", joined(kept))
            }
            _ => return WRONG_KIND,
        };
        Value::Jsonb(Json::trusted(cx.keep_text(&text)))
    })
}

struct Undecided;

type Found<'a> = Result<Option<Json<'a>>, Undecided>;

fn with_node<'a>(
    cx: &'a Context,
    json: Value<'a>,
    read: impl Fn(Node<'a>) -> Value<'a>,
) -> Value<'a> {
    strict(cx, [json], |[json]| match json {
        Value::Json(json) | Value::Jsonb(json) => read(json.node()),
        _ => PRESENT,
    })
}

/// The nested value that `find` selects, with the same type (json or jsonb) as `whole`.
fn descend<'a>(whole: Value<'a>, find: impl Fn(Json<'a>) -> Found<'a>) -> Value<'a> {
    let found = match whole {
        Value::Jsonb(json) => find(json).map(|part| part.map(Value::Jsonb)),
        Value::Json(json) => {
            // PostgreSQL parses a json again here, and requires every escape to be a valid
            // character.
            if json.raw().contains("\\u")
                && let Err(error) = Json::parse(json.raw(), Strictness::Strings)
            {
                return error.value();
            }
            find(json).map(|part| part.map(Value::Json))
        }
        _ => Err(Undecided),
    };
    found.map_or(UNKNOWN, |part| part.unwrap_or(NULL))
}

fn follow<'a>(cx: &'a Context, mut json: Json<'a>, path: &[Value<'a>], is_json: bool) -> Found<'a> {
    for (depth, step) in path.iter().enumerate() {
        let Value::Text(step) = *step else {
            return Err(Undecided);
        };
        let next = match json.node() {
            Node::Object(members) => {
                // In a json, the rest of the path may be found under any copy of a repeated key.
                let goes_on = is_json && depth + 1 < path.len();
                if goes_on && members.filter(|(name, _)| name.is(cx, step)).count() > 1 {
                    return Err(Undecided);
                }
                member(cx, json, step)
            }
            Node::Array(_) => {
                let index = step.trim_start_matches(is_space).parse::<i32>().ok();
                index.and_then(|index| item(json, index.into()))
            }
            Node::Null | Node::Bool(_) | Node::Number | Node::String(_) => None,
        };
        match next {
            Some(next) => json = next,
            None => return Ok(None),
        }
    }
    Ok(Some(json))
}

/// The member with this key. If the key is repeated, the last one wins.
fn member<'a>(cx: &'a Context, json: Json<'a>, key: &str) -> Option<Json<'a>> {
    let Node::Object(members) = json.node() else {
        return None;
    };
    Some(members.filter(|(name, _)| name.is(cx, key)).last()?.1)
}

fn item(json: Json<'_>, index: i64) -> Option<Json<'_>> {
    let Node::Array(mut items) = json.node() else {
        return None;
    };
    items.nth(from_start(json, index)?)
}

/// Resolves an array index. A negative index counts from the end.
fn from_start(json: Json<'_>, index: i64) -> Option<usize> {
    match json.node() {
        Node::Array(items) if index < 0 => items.count().checked_add_signed(index.try_into().ok()?),
        _ => index.try_into().ok(),
    }
}

fn as_text<'a>(cx: &'a Context, part: Value<'a>) -> Value<'a> {
    nullable(cx, [part], |[part]| {
        let (Value::Json(json) | Value::Jsonb(json)) = part else {
            return UNKNOWN;
        };
        match (json.node(), part) {
            (Node::Null, _) => NULL,
            (Node::String(quoted), _) => Value::Text(quoted.text(cx)),
            (_, Value::Json(_)) => Value::Text(json.raw()),
            _ => output_jsonb(cx, json).map_or(PRESENT, Value::Text),
        }
    })
}

fn is_string(cx: &Context, json: Json<'_>, text: &str) -> bool {
    matches!(json.node(), Node::String(quoted) if quoted.is(cx, text))
}

fn joined(parts: impl Iterator<Item = impl AsRef<str>>) -> String {
    parts.fold(String::new(), |all, part| {
        let comma = if all.is_empty() { "" } else { "," };
        all + comma + part.as_ref()
    })
}
