//! The schema of one value.

use checks_model::{Scalar, Type, TypeClass};
use serde_json::{Map, Value, json};

use super::bounds;

pub(super) type Keywords = Map<String, Value>;

/// A longer repetition is too large for some regex engines.
const LONGEST_REPETITION: u32 = 1000;

/// A value of this type that meets `rules` once it is stored.
pub(super) fn schema(ty: &Type, mut rules: Keywords, nullable: bool) -> Keywords {
    merge(&mut rules, own_rules(ty));
    let mut schema = as_given(ty, rules, nullable);
    let mut types = json_types(ty).to_vec();
    let typed = match (types.as_slice(), nullable) {
        ([], true) => json!({}),
        ([], false) => json!({ "not": { "type": "null" } }),
        ([only], false) => json!({ "type": only }),
        (_, _) => {
            types.extend(nullable.then_some("null"));
            json!({ "type": types })
        }
    };
    merge(&mut schema, keywords(typed));
    schema
}

/// From rules on a stored value to rules on the value that is given for it.
pub(super) fn as_given(ty: &Type, mut rules: Keywords, nullable: bool) -> Keywords {
    if nullable {
        admit_null(&mut rules);
    }
    // Trailing spaces are dropped from these, so the rules say nothing of a text that has some.
    let spaced = if let Type::Scalar(Scalar::Varchar(limit)) = ty {
        json!({ "type": "string", "minLength": u64::from(*limit) + 1, "pattern": spaces_after(*limit) })
    } else if let Type::Scalar(Scalar::Char(limit)) = ty {
        json!({ "type": "string", "allOf": [{ "pattern": " $" }, { "pattern": spaces_after(*limit) }] })
    } else if *ty == Type::Scalar(Scalar::Bpchar) {
        json!({ "type": "string", "pattern": " $" })
    } else {
        return rules;
    };
    if rules.is_empty() { rules } else { keywords(json!({ "anyOf": [rules, spaced] })) }
}

fn spaces_after(limit: u32) -> String {
    if limit > LONGEST_REPETITION { " $".to_owned() } else { format!("^[\\s\\S]{{0,{limit}}} *$") }
}

/// Only `enum` and `type` have a say on null.
fn admit_null(rules: &mut Keywords) {
    if let Some(Value::Array(values)) = rules.get_mut("enum") {
        values.push(Value::Null);
    }
    if let Some(Value::Array(types)) = rules.get_mut("type") {
        types.push("null".into());
    }
    let parts = rules.get_mut("allOf").and_then(Value::as_array_mut).into_iter().flatten();
    parts.filter_map(Value::as_object_mut).for_each(admit_null);
}

/// Adds rules; one whose keyword is taken goes under `allOf`, unless it only tightens a bound.
pub(super) fn merge(schema: &mut Keywords, more: Keywords) {
    for (keyword, value) in more {
        let Some(held) = schema.get_mut(&keyword) else {
            schema.insert(keyword, value);
            continue;
        };
        let order = match (held.as_i64(), value.as_i64()) {
            (Some(held), Some(new)) => Some(new.cmp(&held)),
            _ => value.as_f64().zip(held.as_f64()).map(|(new, held)| new.total_cmp(&held)),
        };
        match order {
            Some(order) if order.is_gt() == keyword.to_lowercase().contains("min") => *held = value,
            Some(_) => {}
            None => {
                let others = schema.entry("allOf").or_insert_with(|| json!([]));
                others
                    .as_array_mut()
                    .into_iter()
                    .for_each(|others| others.push(json!({ &keyword: value })));
            }
        }
    }
}

pub(super) fn keywords(object: Value) -> Keywords {
    if let Value::Object(keywords) = object { keywords } else { Map::new() }
}

/// Whether the type asks more than its keywords say.
pub(super) fn is_said_loosely(ty: &Type) -> bool {
    match ty {
        Type::Scalar(scalar) => json_types(ty) == ["string"] && !scalar.is_text(),
        Type::Array(item) => is_said_loosely(item),
        Type::Range(_) | Type::Composite { .. } => true,
        Type::Enum { .. } | Type::Opaque(_) => false,
    }
}

fn own_rules(ty: &Type) -> Keywords {
    match ty {
        Type::Scalar(Scalar::Varchar(limit) | Scalar::Char(limit)) => {
            keywords(json!({ "maxLength": limit }))
        }
        Type::Scalar(scalar) => bounds::of_type(*scalar),
        Type::Enum { labels, .. } => keywords(json!({ "enum": labels })),
        // A PostgreSQL array may have any number of dimensions, whatever its declaration says.
        Type::Array(item) => keywords(
            json!({ "items": { "anyOf": [schema(item, Map::new(), true), { "type": "array" }] } }),
        ),
        Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => Map::new(),
    }
}

/// Empty where any will do.
fn json_types(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Enum { .. } | Type::Range(_) => &["string"],
        Type::Array(_) => &["array"],
        Type::Composite { .. } => &["object", "string"],
        Type::Opaque(_) => &[],
        Type::Scalar(scalar) => match scalar.class() {
            TypeClass::Boolean => &["boolean"],
            TypeClass::Integer => &["integer"],
            // JSON has no number for NaN or infinity, and exact decimals often travel as strings.
            TypeClass::Number => &["number", "string"],
            TypeClass::Json => &[],
            TypeClass::Map => &["object", "string"],
            TypeClass::Text
            | TypeClass::Bytes
            | TypeClass::Uuid
            | TypeClass::Date
            | TypeClass::Time
            | TypeClass::TimeWithZone
            | TypeClass::Timestamp
            | TypeClass::Interval
            | TypeClass::Address
            | TypeClass::Network => &["string"],
        },
    }
}
