//! The input functions, which parse text as a value of a type.

use crate::fast::has_nul;
use crate::text::{OnTooLong, fit};
use crate::{
    Context, Numeric, PRESENT, Scalar, SqlError, Type, Value, Width, array, bytea, float, hstore,
    integer, json, network, range, record, scan, time, uuid,
};

/// Reads text as the type's input function does, modifier included.
#[inline]
pub fn input<'a>(cx: &'a Context, text: &'a str, ty: &Type) -> Value<'a> {
    match ty {
        Type::Opaque => PRESENT,
        _ if has_nul(text) => Value::Error(SqlError::Nul),
        Type::Scalar(scalar) => read_scalar(cx, text, *scalar),
        Type::Enum(labels) => read_label(text, labels),
        Type::Array(item) => array::literal::read(cx, text, item, &|text| input(cx, text, item)),
        Type::Range(bound) => range::literal::read(cx, text, bound),
        Type::Composite(fields) => record::read(cx, text, fields),
    }
}

/// Like [`input`], for a literal that is parsed once. Its memory is leaked.
pub fn constant(text: &'static str, ty: &Type) -> Value<'static> {
    input(Box::leak(Box::default()), text, ty)
}

fn read_scalar<'a>(cx: &'a Context, text: &'a str, scalar: Scalar) -> Value<'a> {
    match scalar {
        Scalar::Bool => read_bool(text),
        Scalar::Int2 => integer::read(text, Width::Int2),
        Scalar::Int4 => integer::read(text, Width::Int4),
        Scalar::Int8 => integer::read(text, Width::Int8),
        Scalar::Float4 => float::read(text, Value::Float4),
        Scalar::Float8 => float::read(text, Value::Float8),
        Scalar::Numeric => Numeric::parse(cx, text).into(),
        Scalar::Decimal(precision, scale) => {
            Numeric::parse_to_fit(cx, text, precision, scale).into()
        }
        Scalar::Text | Scalar::Citext | Scalar::Bpchar | Scalar::Varchar(_) | Scalar::Char(_) => {
            fit(cx, text, scalar, OnTooLong::Error)
        }
        Scalar::Bytea => bytea::read(cx, text),
        Scalar::Uuid => uuid::read(text),
        Scalar::Date
        | Scalar::Time(_)
        | Scalar::TimeTz(_)
        | Scalar::Timestamp(_)
        | Scalar::TimestampTz(_)
        | Scalar::Interval(_) => time::input_time(cx, text, scalar),
        Scalar::Inet => network::input_inet(text),
        Scalar::Cidr => network::input_cidr(text),
        Scalar::Json => json::input_json(text),
        Scalar::Jsonb => json::input_jsonb(text),
        Scalar::Hstore => hstore::input_hstore(cx, text),
    }
}

fn read_label<'a>(text: &'a str, labels: &[&str]) -> Value<'a> {
    match labels.iter().position(|label| *label == text) {
        Some(index) => Value::Label(index as u32, text),
        None => Value::Error(SqlError::UnknownLabel),
    }
}

/// Accepts any unambiguous prefix of a boolean word.
fn read_bool(text: &str) -> Value<'static> {
    const WORDS: [(&str, usize, bool); 8] = [
        ("true", 1, true),
        ("false", 1, false),
        ("yes", 1, true),
        ("no", 1, false),
        ("on", 2, true),
        ("off", 2, false),
        ("1", 1, true),
        ("0", 1, false),
    ];
    let text = scan::trim_spaces(text);
    let begins =
        |word: &str| word.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text));
    WORDS
        .iter()
        .find(|(word, shortest, _)| text.len() >= *shortest && begins(word))
        .map_or(Value::Error(SqlError::InvalidText), |word| Value::Bool(word.2))
}
