use super::{input, printed};
use crate::glance::has_nul;
use crate::lift::{monotone, one_of, strict};
use crate::numeric::Rounding;
use crate::text::{Surplus, fit, shorten};
use crate::{Array, Context, Fault, Numeric, PRESENT, Scalar, Type, UNKNOWN, Unsure, Value, Width};
use crate::{array, float, integer, json, record, time};

/// What a column of this type holds once it is given `value`. Text is read as by [`input`].
#[inline(always)]
pub fn assign<'a>(cx: &'a Context, value: Value<'a>, ty: &Type) -> Value<'a> {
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
        (Value::Text(text), Type::Scalar(Scalar::Text | Scalar::Citext)) => {
            if has_nul(text) {
                Value::Error(Fault::Nul)
            } else {
                value
            }
        }
        (Value::Text(text), Type::Scalar(Scalar::Varchar(length))) => {
            if has_nul(text) {
                Value::Error(Fault::Nul)
            } else if text.len() <= *length as usize {
                value
            } else {
                shorten(text, *length, Surplus::Refused)
                    .map_or(Value::Error(Fault::TooLong), Value::Text)
            }
        }
        (Value::Text(text), _) => input(cx, text, ty),
        (Value::Int(value, _), Type::Scalar(Scalar::Int2)) => {
            integer::fit(value.into(), Width::Int2)
        }
        (Value::Int(value, _), Type::Scalar(Scalar::Int4)) => {
            integer::fit(value.into(), Width::Int4)
        }
        (Value::Int(value, _), Type::Scalar(Scalar::Int8)) => Value::Int(value, Width::Int8),
        _ => convert(cx, value, ty, Occasion::Assignment),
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
        // It may be the jsonb null, which PostgreSQL 18 casts to NULL.
        (Value::Unsure(Unsure::NotNull), Type::Scalar(to))
            if is_number(*to) || *to == Scalar::Bool =>
        {
            UNKNOWN
        }
        // What follows from a value being only known to be there holds for an alternative too.
        (Value::Unsure(Unsure::OneOf(alternatives)), _) => cast_each(cx, alternatives, ty),
        _ => convert(cx, value, ty, Occasion::Cast),
    }
}

/// Whether [`cast`] decides this cast, for one that PostgreSQL has.
pub fn can_cast(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Opaque, _) | (_, Type::Opaque) => false,
        _ if from == to => true,
        (Type::Scalar(from), _) if is_text(*from) => true,
        (_, Type::Scalar(to)) if is_text(*to) => prints_one_way(from),
        (Type::Scalar(from), Type::Scalar(to)) => can_cast_scalar(*from, *to),
        (Type::Array(from), Type::Array(to)) => can_cast(from, to),
        (Type::Composite(from), Type::Composite(to)) => {
            from.len() == to.len()
                && from.iter().zip(*to).all(|(from, to)| can_cast(&from.1, &to.1))
        }
        (
            Type::Scalar(_) | Type::Enum(_) | Type::Array(_) | Type::Range(_) | Type::Composite(_),
            _,
        ) => false,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Occasion {
    Assignment,
    Cast,
}

#[inline(never)]
#[cold]
fn cast_each<'a>(cx: &'a Context, alternatives: &[Value<'a>], ty: &Type) -> Value<'a> {
    let casts: Vec<_> = alternatives.iter().map(|one| cast(cx, *one, ty)).collect();
    one_of(cx, &casts)
}

fn convert<'a>(cx: &'a Context, value: Value<'a>, ty: &Type, occasion: Occasion) -> Value<'a> {
    let known = |[value]: [Value<'a>; 1]| convert_known(cx, value, ty, occasion);
    let converted = match (value, ty) {
        (Value::Unsure(Unsure::Cased(_)), Type::Scalar(Scalar::Text | Scalar::Citext)) => value,
        // An infinite timestamp has no time of day.
        (Value::Unsure(Unsure::NotNull), Type::Scalar(Scalar::Time(_) | Scalar::TimeTz(_)))
            if occasion == Occasion::Cast =>
        {
            UNKNOWN
        }
        (Value::Unsure(Unsure::Between(_)), Type::Scalar(to)) if is_time(*to) => known([value]),
        (_, Type::Scalar(to)) if is_number(*to) => monotone(cx, [value], known),
        _ => strict(cx, [value], known),
    };
    match (converted, ty) {
        (Value::Unsure(Unsure::NotNull), Type::Composite(fields)) => {
            record::unknown(cx, fields.len())
        }
        _ => converted,
    }
}

fn convert_known<'a>(
    cx: &'a Context,
    value: Value<'a>,
    ty: &Type,
    occasion: Occasion,
) -> Value<'a> {
    match (value, ty) {
        (Value::Text(text), Type::Scalar(to)) if is_text(*to) && occasion == Occasion::Cast => {
            fit(cx, text, *to, Surplus::Dropped)
        }
        (Value::Text(text), Type::Array(item)) if occasion == Occasion::Cast => {
            array::literal::read(cx, text, item, &|text| cast(cx, Value::Text(text), item))
        }
        (Value::Text(text), _) | (Value::Label(_, text), Type::Enum(_)) => input(cx, text, ty),
        // A driver and `Display` write these differently.
        (Value::Network(_) | Value::Jsonb(_) | Value::Time(_), Type::Scalar(to))
            if is_text(*to) && occasion == Occasion::Assignment =>
        {
            PRESENT
        }
        (_, Type::Scalar(to)) if is_text(*to) => match as_text(cx, value) {
            Some(text) => convert_known(cx, Value::Text(text), ty, occasion),
            None => PRESENT,
        },
        (_, Type::Scalar(to)) => convert_scalar(cx, value, *to, occasion),
        (Value::Array(array), Type::Array(item)) => convert_array(cx, array, item, occasion),
        (Value::Range(range), Type::Range(bound)) => {
            range.map(cx, |value| convert(cx, value, bound, occasion))
        }
        (Value::Record(values), Type::Composite(fields)) if values.len() == fields.len() => {
            let pairs = values.iter().zip(*fields);
            record::of(
                cx.keep_all(pairs.map(|(value, field)| convert(cx, *value, &field.1, occasion))),
            )
        }
        _ => PRESENT,
    }
}

/// To a type that is not text, from a value that is not text.
fn convert_scalar<'a>(
    cx: &'a Context,
    value: Value<'a>,
    to: Scalar,
    occasion: Occasion,
) -> Value<'a> {
    match (value, to) {
        (Value::Bool(_), Scalar::Bool)
        | (Value::Bytes(_), Scalar::Bytea)
        | (Value::Json(_), Scalar::Json)
        | (Value::Jsonb(_), Scalar::Jsonb)
        | (Value::Hstore(_), Scalar::Hstore)
        | (Value::Uuid(_), Scalar::Uuid) => value,
        _ if is_time(to) && occasion == Occasion::Cast => time::cast_time(cx, value, to),
        _ if is_time(to) => time::assign_time(cx, value, to),
        (Value::Network(network), Scalar::Inet) => Value::Network(network.to_inet()),
        (Value::Network(network), Scalar::Cidr) => Value::Network(network.to_cidr()),
        (Value::Json(document), Scalar::Jsonb) => json::input_jsonb(document.raw()),
        (Value::Jsonb(document), Scalar::Json) => match occasion {
            Occasion::Assignment => json::assign_json(cx, document),
            Occasion::Cast => json::jsonb_to_json(cx, document),
        },
        (Value::Jsonb(document), _)
            if occasion == Occasion::Cast && (is_number(to) || to == Scalar::Bool) =>
        {
            json::cast_jsonb(cx, document, to)
        }
        (Value::Bool(value), Scalar::Int4) if occasion == Occasion::Cast => {
            crate::int4(value.into())
        }
        (Value::Int(value, _), Scalar::Bool) if occasion == Occasion::Cast => {
            Value::Bool(value != 0)
        }
        (Value::Int(..) | Value::Float4(_) | Value::Float8(_) | Value::Numeric(_), _) => {
            convert_number(cx, value, to)
        }
        _ => PRESENT,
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
            return Value::Error(Fault::NotSupported);
        }
        Value::Numeric(value) => {
            let rounded = value.round(cx, 0, Rounding::Nearest).ok();
            rounded.and_then(Numeric::to_i64).map(i128::from)
        }
        _ => return PRESENT,
    };
    whole.map_or(Value::Error(Fault::OutOfRange), |whole| integer::fit(whole, width))
}

fn convert_array<'a>(
    cx: &'a Context,
    array: Array<'a>,
    item: &Type,
    occasion: Occasion,
) -> Value<'a> {
    let is_nested = array.items().iter().any(|item| matches!(item, Value::Array(_)));
    if !is_nested || matches!(item, Type::Array(_)) {
        return array.map(cx, |value| convert(cx, value, item, occasion));
    }
    // A Rust vector of vectors stands for one more dimension.
    match crate::array(cx, array.items()) {
        Value::Array(stacked) if *item != Type::Opaque => {
            stacked.map(cx, |value| convert(cx, value, item, occasion))
        }
        _ => PRESENT,
    }
}

/// `value::text`, if no setting changes it.
fn as_text<'a>(cx: &'a Context, value: Value<'a>) -> Option<&'a str> {
    match value {
        Value::Bool(value) => Some(if value { "true" } else { "false" }),
        Value::Network(network) => Some(cx.keep_text(&network.with_prefix())),
        _ => printed(cx, value),
    }
}

fn prints_one_way(ty: &Type) -> bool {
    match ty {
        Type::Scalar(scalar) => {
            is_text(*scalar)
                || is_number(*scalar)
                || matches!(
                    scalar,
                    Scalar::Bool | Scalar::Uuid | Scalar::Time(_) | Scalar::TimeTz(_)
                )
                || matches!(
                    scalar,
                    Scalar::Inet | Scalar::Cidr | Scalar::Json | Scalar::Jsonb | Scalar::Hstore
                )
        }
        Type::Enum(_) => true,
        Type::Array(inner) | Type::Range(inner) => prints_one_way(inner),
        Type::Composite(fields) => fields.iter().all(|field| prints_one_way(&field.1)),
        Type::Opaque => false,
    }
}

fn can_cast_scalar(from: Scalar, to: Scalar) -> bool {
    ((is_number(from) || from == Scalar::Jsonb) && is_number(to))
        || (is_time(from) && is_time(to))
        || matches!(
            (from, to),
            (Scalar::Bool, Scalar::Int4)
                | (Scalar::Int4 | Scalar::Jsonb, Scalar::Bool)
                | (Scalar::Json | Scalar::Jsonb, Scalar::Json | Scalar::Jsonb)
                | (Scalar::Inet | Scalar::Cidr, Scalar::Inet | Scalar::Cidr)
        )
}

fn is_time(scalar: Scalar) -> bool {
    use Scalar::{Date, Interval, Time, TimeTz, Timestamp, TimestampTz};
    matches!(scalar, Date | Time(_) | TimeTz(_) | Timestamp(_) | TimestampTz(_) | Interval(_))
}

fn is_text(scalar: Scalar) -> bool {
    matches!(
        scalar,
        Scalar::Text | Scalar::Citext | Scalar::Bpchar | Scalar::Varchar(_) | Scalar::Char(_)
    )
}

fn is_number(scalar: Scalar) -> bool {
    use Scalar::{Decimal, Float4, Float8, Int2, Int4, Int8, Numeric};
    matches!(scalar, Int2 | Int4 | Int8 | Float4 | Float8 | Numeric | Decimal(..))
}
