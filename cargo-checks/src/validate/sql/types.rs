//! The types that a cast names.

use checks_model::{Scalar, Type};
use checks_values::{self as sql, Fault, Value, wording};
use validator_runtime::dynamic::lower_type;

use super::tokens::Tokens;

/// A built-in type, or the column's own; `None` for any other.
///
/// `char_length` is that of a `char` with none written: 1 in a cast, and any before a string.
pub(super) fn read(
    tokens: &mut Tokens<'_>,
    column: &Type,
    char_length: Option<u32>,
) -> Option<Type> {
    let is_quoted = tokens.peek()?.text.starts_with('"');
    let name = tokens.qualified_name().ok()?;
    let word = name.name.as_str();
    let is_built_in = match name.schema.as_deref() {
        None => !is_quoted,
        // There, `char` is the type of one byte.
        Some("pg_catalog") => word != "char",
        Some(_) => matches!(word, "citext" | "hstore"),
    };
    let range = |bound| Some(Type::Range(Box::new(Type::Scalar(bound))));
    let built_in = match word {
        _ if !is_built_in => None,
        "int4range" => range(Scalar::Int4),
        "int8range" => range(Scalar::Int8),
        "numrange" => range(Scalar::Numeric),
        "daterange" => range(Scalar::Date),
        "tsrange" => range(Scalar::Timestamp(6)),
        "tstzrange" => range(Scalar::TimestampTz(6)),
        _ => scalar(word, tokens, char_length).map(Type::Scalar),
    };
    let ty = built_in.or_else(|| match item(column) {
        own @ (Type::Enum { name: full, .. } | Type::Composite { name: full, .. }) => {
            (full.name == word && name.schema.as_ref().is_none_or(|schema| *schema == full.schema))
                .then(|| own.clone())
        }
        Type::Scalar(_) | Type::Array(_) | Type::Range(_) | Type::Opaque(_) => None,
    })?;
    let is_array = tokens.eat("array") || tokens.at("[");
    while tokens.at("[") {
        tokens.skip_one().ok()?;
    }
    Some(if is_array { Type::Array(Box::new(ty)) } else { ty })
}

fn scalar(word: &str, tokens: &mut Tokens<'_>, char_length: Option<u32>) -> Option<Scalar> {
    let word = match word {
        "double" if tokens.eat("precision") => "float8",
        "char" | "character" if tokens.eat("varying") => "varchar",
        other => other,
    };
    let modifiers = modifiers(tokens)?;
    let has_zone = matches!(word, "time" | "timestamp")
        && !tokens.eat_all(&["without", "time", "zone"])
        && tokens.eat_all(&["with", "time", "zone"]);
    let precision = modifiers.first().map_or(6, |digits| (*digits).min(6) as u8);
    Some(match (word, &modifiers[..]) {
        ("bool" | "boolean", []) => Scalar::Bool,
        ("int2" | "smallint", []) => Scalar::Int2,
        ("int" | "int4" | "integer", []) => Scalar::Int4,
        ("int8" | "bigint", []) => Scalar::Int8,
        ("float4" | "real", []) | ("float", [1..=24]) => Scalar::Float4,
        ("float8", []) | ("float", [] | [25..=53]) => Scalar::Float8,
        ("numeric" | "decimal" | "dec", []) => Scalar::Numeric,
        ("numeric" | "decimal" | "dec", [digits @ 1..=1000]) => Scalar::Decimal(*digits as u16, 0),
        ("numeric" | "decimal" | "dec", [digits @ 1..=1000, scale @ 0..=1000]) => {
            Scalar::Decimal(*digits as u16, *scale as i16)
        }
        ("text" | "varchar", []) => Scalar::Text,
        ("varchar", [length @ 1..=10_485_760]) => Scalar::Varchar(*length),
        ("char" | "character" | "bpchar", [length @ 1..=10_485_760]) => Scalar::Char(*length),
        ("char" | "character", []) => char_length.map_or(Scalar::Bpchar, Scalar::Char),
        ("bpchar", []) => Scalar::Bpchar,
        ("citext", []) => Scalar::Citext,
        ("bytea", []) => Scalar::Bytea,
        ("uuid", []) => Scalar::Uuid,
        ("date", []) => Scalar::Date,
        ("time", [] | [_]) if !has_zone => Scalar::Time(precision),
        ("time" | "timetz", [] | [_]) => Scalar::TimeTz(precision),
        ("timestamp", [] | [_]) if !has_zone => Scalar::Timestamp(precision),
        ("timestamp" | "timestamptz", [] | [_]) => Scalar::TimestampTz(precision),
        ("interval", []) => Scalar::Interval(-1),
        ("inet", []) => Scalar::Inet,
        ("cidr", []) => Scalar::Cidr,
        ("json", []) => Scalar::Json,
        ("jsonb", []) => Scalar::Jsonb,
        ("hstore", []) => Scalar::Hstore,
        _ => return None,
    })
}

fn modifiers(tokens: &mut Tokens<'_>) -> Option<Vec<u32>> {
    let mut modifiers = Vec::new();
    while tokens.eat(if modifiers.is_empty() { "(" } else { "," }) {
        modifiers.push(tokens.next()?.text.parse().ok()?);
    }
    (modifiers.is_empty() || tokens.eat(")")).then_some(modifiers)
}

pub(super) fn lower(ty: &Type) -> sql::Type {
    if let Type::Scalar(scalar) = ty { sql::Type::Scalar(*scalar) } else { *lower_type(ty) }
}

/// The type of an array's items, or else the type itself.
pub(super) fn item(ty: &Type) -> &Type {
    if let Type::Array(item) = ty { item } else { ty }
}

pub(super) fn is_number(scalar: Scalar) -> bool {
    scalar.integer_bounds().is_some()
        || matches!(scalar, Scalar::Float4 | Scalar::Float8 | Scalar::Numeric | Scalar::Decimal(..))
}

/// A `char(n)` loses its padding on the way to another type.
pub(super) fn unpadded<'a>(value: Value<'a>, ty: &Type) -> Value<'a> {
    let is_padded = matches!(item(ty), Type::Scalar(Scalar::Char(_) | Scalar::Bpchar));
    match value {
        Value::Text(text) if is_padded => sql::text(text.trim_end_matches(' ')),
        Value::Array(_) if is_padded => sql::PRESENT,
        _ => value,
    }
}

/// Why the cast fails.
pub(super) fn demand(ty: &Type, fault: Fault) -> String {
    match ty {
        Type::Scalar(scalar) => format!("it must {}", scalar.demand()),
        Type::Enum { labels, .. } => format!("it must be one of {}", wording::quote_list(labels)),
        Type::Array(_) | Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => {
            format!("it holds {}", fault.describe())
        }
    }
}

pub(super) fn noun(ty: &Type) -> String {
    match ty {
        Type::Scalar(scalar) => scalar.family().to_owned(),
        Type::Array(item) => format!("{}[]", noun(item)),
        Type::Range(bound) => format!("{} range", noun(bound)),
        Type::Enum { name, .. } | Type::Composite { name, .. } | Type::Opaque(name) => {
            name.to_string()
        }
    }
}
