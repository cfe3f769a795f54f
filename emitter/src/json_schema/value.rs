//! The schema of one value.

use checks_model::{Scalar, Type, TypeClass};
use serde_json::{Map, Value, json};

use super::bounds;

pub(super) type Keywords = Map<String, Value>;

/// A longer repetition is too large for some regex engines.
const MAX_REPETITION: u32 = 1000;

/// The schema of a value of this type that satisfies `rules` once it is stored.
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

/// Converts rules on the stored value into rules on the supplied value.
pub(super) fn as_given(ty: &Type, mut rules: Keywords, nullable: bool) -> Keywords {
    if nullable {
        admit_null(&mut rules);
    }
    // These types drop trailing spaces, so a text whose spaces would be dropped is exempt from the
    // rules.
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
    if limit > MAX_REPETITION { " $".to_owned() } else { format!("^[\\s\\S]{{0,{limit}}} *$") }
}

/// Makes the rules accept null. Only `enum` and `type` can reject it.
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

/// Adds keywords to a schema. If a keyword is already present, the tighter of two numeric bounds is
/// kept, and any other value goes under `allOf`.
pub(super) fn merge(schema: &mut Keywords, more: Keywords) {
    for (keyword, value) in more {
        let Some(existing) = schema.get_mut(&keyword) else {
            schema.insert(keyword, value);
            continue;
        };
        let order = match (existing.as_i64(), value.as_i64()) {
            (Some(existing), Some(new)) => Some(new.cmp(&existing)),
            _ => value
                .as_f64()
                .zip(existing.as_f64())
                .map(|(new, existing)| new.total_cmp(&existing)),
        };
        match order {
            Some(order) if order.is_gt() == keyword.to_lowercase().contains("min") => {
                *existing = value
            }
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

/// Whether the type requires more than its keywords express.
pub(super) fn is_approximated(ty: &Type) -> bool {
    match ty {
        Type::Scalar(scalar) => json_types(ty) == ["string"] && !scalar.is_text(),
        Type::Array(item) => is_approximated(item),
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

/// The JSON types that a value may have. An empty list allows any type.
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
