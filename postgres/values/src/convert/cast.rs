//! Converts a value to another type, by assignment or by an explicit cast.

use super::{input, stable_output};
use crate::fast::try_assign_fast;
use crate::numeric::Rounding;
use crate::propagate::{monotone, one_of, strict};
use crate::text::{OnTooLong, fit};
use crate::{
    Array, Context, Numeric, PRESENT, Scalar, SqlError, Type, TypeClass, UNKNOWN, Unsure, Value,
    Width, array, float, integer, json, record, time,
};

/// The value that a column of type `ty` stores when it is assigned `value`. Text is parsed by
/// [`input`].
#[inline(always)]
pub fn assign<'a>(cx: &'a Context, value: Value<'a>, ty: &Type) -> Value<'a> {
    if let Some((stored, true)) = try_assign_fast(value, ty, false) {
        return stored;
    }
    match (value, ty) {
        (Value::Null | Value::Error(_) | Value::Unsure(Unsure::Anything), _)
        | (Value::Bool(_), Type::Scalar(Scalar::Bool))
        | (Value::Float8(_), Type::Scalar(Scalar::Float8))
        | (Value::Numeric(_), Type::Scalar(Scalar::Numeric))
        | (Value::Bytes(_), Type::Scalar(Scalar::Bytea))
        | (Value::Date(_), Type::Scalar(Scalar::Date))
        | (Value::Timestamp(_), Type::Scalar(Scalar::Timestamp(6)))
        | (Value::TimestampTz(_), Type::Scalar(Scalar::TimestampTz(6)))
        | (Value::Uuid(_), Type::Scalar(Scalar::Uuid)) => value,
        (Value::Text(text), _) => input(cx, text, ty),
        _ => convert(cx, value, ty, CastKind::Assignment),
    }
}

/// `value::ty`.
#[inline]
pub fn cast<'a>(cx: &'a Context, value: Value<'a>, ty: &Type) -> Value<'a> {
    match (value, ty) {
        (Value::Null | Value::Error(_), _)
        | (Value::Text(_), Type::Scalar(Scalar::Text | Scalar::Citext)) => value,
        (Value::Int(value, _), Type::Scalar(Scalar::Int8)) => Value::Int(value, Width::Int8),
        (Value::Int(value, _), Type::Scalar(Scalar::Numeric)) => crate::numeric(value, 0),
        // The value may be the jsonb null, which PostgreSQL 18 casts to NULL.
        (Value::Unsure(Unsure::NotNull), Type::Scalar(to))
            if to.is_number() || *to == Scalar::Bool =>
        {
            UNKNOWN
        }
        // An alternative may itself be `NotNull`, so each goes through the cases above.
        (Value::Unsure(Unsure::OneOf(alternatives)), _) => cast_each(cx, alternatives, ty),
        _ => convert(cx, value, ty, CastKind::Explicit),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CastKind {
    Assignment,
    Explicit,
}

#[inline(never)]
#[cold]
fn cast_each<'a>(cx: &'a Context, alternatives: &[Value<'a>], ty: &Type) -> Value<'a> {
    let casts: Vec<_> = alternatives.iter().map(|one| cast(cx, *one, ty)).collect();
    one_of(cx, &casts)
}

fn convert<'a>(cx: &'a Context, value: Value<'a>, ty: &Type, kind: CastKind) -> Value<'a> {
    let known = |[value]: [Value<'a>; 1]| convert_known(cx, value, ty, kind);
    let converted = match (value, ty) {
        (Value::Unsure(Unsure::Cased(_)), Type::Scalar(Scalar::Text | Scalar::Citext)) => value,
        // An infinite timestamp has no time of day.
        (Value::Unsure(Unsure::NotNull), Type::Scalar(Scalar::Time(_) | Scalar::TimeTz(_)))
            if kind == CastKind::Explicit =>
        {
            UNKNOWN
        }
        (Value::Unsure(Unsure::Between(_)), Type::Scalar(to)) if to.is_temporal() => known([value]),
        (_, Type::Scalar(to)) if to.is_number() => monotone(cx, [value], known),
        _ => strict(cx, [value], known),
    };
    match (converted, ty) {
        (Value::Unsure(Unsure::NotNull), Type::Composite(fields)) => {
            record::unknown(cx, fields.len())
        }
        _ => converted,
    }
}

fn convert_known<'a>(cx: &'a Context, value: Value<'a>, ty: &Type, kind: CastKind) -> Value<'a> {
    match (value, ty) {
        (Value::Text(text), Type::Scalar(to)) if to.is_text() && kind == CastKind::Explicit => {
            fit(cx, text, *to, OnTooLong::Truncate)
        }
        (Value::Text(text), Type::Array(item)) if kind == CastKind::Explicit => {
            array::literal::read(cx, text, item, &|text| cast(cx, Value::Text(text), item))
        }
        (Value::Text(text), _) | (Value::Label(_, text), Type::Enum(_)) => input(cx, text, ty),
        // A driver and `Display` write these types as different text, so the result is unsure.
        (Value::Network(_) | Value::Jsonb(_) | Value::Time(_), Type::Scalar(to))
            if to.is_text() && kind == CastKind::Assignment =>
        {
            PRESENT
        }
        (_, Type::Scalar(to)) if to.is_text() => match as_text(cx, value) {
            Some(text) => convert_known(cx, Value::Text(text), ty, kind),
            None => PRESENT,
        },
        (_, Type::Scalar(to)) => convert_scalar(cx, value, *to, kind),
        (Value::Array(array), Type::Array(item)) => convert_array(cx, array, item, kind),
        (Value::Range(range), Type::Range(bound)) => {
            range.map(cx, |value| convert(cx, value, bound, kind))
        }
        (Value::Record(values), Type::Composite(fields)) if values.len() == fields.len() => {
            let pairs = values.iter().zip(*fields);
            record::of(cx.keep_all(pairs.map(|(value, field)| convert(cx, *value, &field.1, kind))))
        }
        _ => PRESENT,
    }
}

/// Converts a value that is not text to a scalar type that is not text.
fn convert_scalar<'a>(cx: &'a Context, value: Value<'a>, to: Scalar, kind: CastKind) -> Value<'a> {
    let is_explicit = kind == CastKind::Explicit;
    match to.class() {
        TypeClass::Boolean => match value {
            Value::Bool(_) => value,
            Value::Int(value, _) if is_explicit => Value::Bool(value != 0),
            Value::Jsonb(document) if is_explicit => json::cast_jsonb(cx, document, to),
            _ => PRESENT,
        },
        TypeClass::Integer | TypeClass::Number => match value {
            Value::Bool(value) if is_explicit && to == Scalar::Int4 => crate::int4(value.into()),
            Value::Jsonb(document) if is_explicit => json::cast_jsonb(cx, document, to),
            Value::Int(..) | Value::Float4(_) | Value::Float8(_) | Value::Numeric(_) => {
                convert_number(cx, value, to)
            }
            _ => PRESENT,
        },
        TypeClass::Date
        | TypeClass::Time
        | TypeClass::TimeWithZone
        | TypeClass::Timestamp
        | TypeClass::Interval => match kind {
            CastKind::Explicit => time::cast_time(cx, value, to),
            CastKind::Assignment => time::assign_time(cx, value, to),
        },
        TypeClass::Json => match (value, to) {
            (Value::Json(_), Scalar::Json) | (Value::Jsonb(_), Scalar::Jsonb) => value,
            (Value::Json(document), _) => json::input_jsonb(document.raw()),
            (Value::Jsonb(document), _) if is_explicit => json::jsonb_to_json(cx, document),
            (Value::Jsonb(document), _) => json::assign_json(cx, document),
            _ => PRESENT,
        },
        TypeClass::Address if let Value::Network(network) = value => {
            Value::Network(network.to_inet())
        }
        TypeClass::Network if let Value::Network(network) = value => {
            Value::Network(network.to_cidr())
        }
        TypeClass::Bytes if let Value::Bytes(_) = value => value,
        TypeClass::Uuid if let Value::Uuid(_) = value => value,
        TypeClass::Map if let Value::Hstore(_) = value => value,
        TypeClass::Text
        | TypeClass::Address
        | TypeClass::Network
        | TypeClass::Bytes
        | TypeClass::Uuid
        | TypeClass::Map => PRESENT,
    }
}

fn convert_number<'a>(cx: &'a Context, number: Value<'a>, to: Scalar) -> Value<'a> {
    match (number, to) {
        (_, Scalar::Int2) => to_integer(cx, number, Width::Int2),
        (_, Scalar::Int4) => to_integer(cx, number, Width::Int4),
        (_, Scalar::Int8) => to_integer(cx, number, Width::Int8),
        (Value::Float4(_), Scalar::Float4)
        | (Value::Float8(_), Scalar::Float8)
        | (Value::Numeric(_), Scalar::Numeric) => number,
        (Value::Int(value, _), Scalar::Float4) => Value::Float4(value as f32),
        (Value::Int(value, _), Scalar::Float8) => Value::Float8(value as f64),
        (Value::Int(value, _), Scalar::Numeric) => crate::numeric(value, 0),
        (Value::Float4(value), Scalar::Float8) => Value::Float8(value.into()),
        (Value::Float8(value), Scalar::Float4) => float::narrow(value),
        (Value::Float4(value), Scalar::Numeric) => {
            Numeric::from_float(cx, value.into(), f32::DIGITS).into()
        }
        (Value::Float8(value), Scalar::Numeric) => {
            Numeric::from_float(cx, value, f64::DIGITS).into()
        }
        (Value::Numeric(value), Scalar::Float4) => float::read(&value.to_string(), Value::Float4),
        (Value::Numeric(value), Scalar::Float8) => float::read(&value.to_string(), Value::Float8),
        (_, Scalar::Decimal(precision, scale)) => match convert_number(cx, number, Scalar::Numeric)
        {
            Value::Numeric(value) => value.fit(cx, precision, scale).into(),
            other => other,
        },
        _ => PRESENT,
    }
}

fn to_integer<'a>(cx: &'a Context, number: Value<'a>, width: Width) -> Value<'a> {
    let from_float = |value: f64| (!value.is_nan()).then(|| value.round_ties_even() as i128);
    let whole = match number {
        Value::Int(value, _) => Some(value.into()),
        Value::Float4(value) => from_float(value.into()),
        Value::Float8(value) => from_float(value),
        Value::Numeric(value) if value.scale().is_none() => {
            return Value::Error(SqlError::NotSupported);
        }
        Value::Numeric(value) => {
            let rounded = value.round(cx, 0, Rounding::Nearest).ok();
            rounded.and_then(Numeric::to_i64).map(i128::from)
        }
        _ => return PRESENT,
    };
    whole.map_or(Value::Error(SqlError::OutOfRange), |whole| integer::fit(whole, width))
}

fn convert_array<'a>(cx: &'a Context, array: Array<'a>, item: &Type, kind: CastKind) -> Value<'a> {
    let is_nested = array.items().iter().any(|item| matches!(item, Value::Array(_)));
    if !is_nested || matches!(item, Type::Array(_)) {
        return array.map(cx, |value| convert(cx, value, item, kind));
    }
    // A Rust vector of vectors stands for one more dimension.
    match crate::array(cx, array.items()) {
        Value::Array(stacked) if *item != Type::Opaque => {
            stacked.map(cx, |value| convert(cx, value, item, kind))
        }
        _ => PRESENT,
    }
}

/// `value::text`, or `None` if the value is unsure or its text depends on a session setting.
fn as_text<'a>(cx: &'a Context, value: Value<'a>) -> Option<&'a str> {
    match value {
        Value::Bool(value) => Some(if value { "true" } else { "false" }),
        Value::Network(network) => Some(cx.keep_text(&network.with_prefix())),
        _ => stable_output(cx, value),
    }
}
