//! Operators and functions on numbers.

use crate::numeric::Rounding;
use crate::propagate::{between, monotone, nullable, strict};
use crate::{
    Context, NULL, Numeric, PRESENT, SqlError, Unsure, Value, Width, float, int4, integer,
};

/// Only some PostgreSQL versions clamp the decimal places of `round` and `trunc` to this, so a
/// result beyond it is unsure.
const MAX_PLACES: i64 = 2000;

/// `a + b`.
#[inline]
pub fn add<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    monotone(cx, [a, b], |pair| match pair {
        [Value::Int(a, x), Value::Int(b, y)] => {
            integer::fit(i128::from(a) + i128::from(b), x.max(y))
        }
        [Value::Numeric(a), Value::Numeric(b)] => a.add(cx, b).into(),
        _ => on_floats(pair, |a, b| Ok((a + b, false))),
    })
}

/// `a - b`.
#[inline]
pub fn subtract<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    monotone(cx, [a, b], |pair| match pair {
        [Value::Int(a, x), Value::Int(b, y)] => {
            integer::fit(i128::from(a) - i128::from(b), x.max(y))
        }
        [Value::Numeric(a), Value::Numeric(b)] => a.add(cx, b.negate(cx)).into(),
        _ => on_floats(pair, |a, b| Ok((a - b, false))),
    })
}

/// `a * b`.
#[inline]
pub fn multiply<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    let known = |pair: [Value<'a>; 2]| match pair {
        [Value::Int(a, x), Value::Int(b, y)] => {
            integer::fit(i128::from(a) * i128::from(b), x.max(y))
        }
        [Value::Numeric(a), Value::Numeric(b)] => a.multiply(cx, b).into(),
        _ => on_floats(pair, |a, b| Ok((a * b, a != 0.0 && b != 0.0))),
    };
    // A `Between` operand may include zero, and zero times an infinity is NaN.
    if is_infinite(a) || is_infinite(b) {
        strict(cx, [a, b], known)
    } else {
        monotone(cx, [a, b], known)
    }
}

/// `a / b`.
#[inline]
pub fn divide<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    let known = |pair: [Value<'a>; 2]| match pair {
        [Value::Int(..), Value::Int(0, _)] => Value::Error(SqlError::DivisionByZero),
        [Value::Int(a, x), Value::Int(b, y)] => {
            integer::fit(i128::from(a) / i128::from(b), x.max(y))
        }
        [Value::Numeric(a), Value::Numeric(b)] => a.divide(cx, b).into(),
        _ => on_floats(pair, |a, b| {
            if b == 0.0 && !a.is_nan() {
                return Err(SqlError::DivisionByZero);
            }
            Ok((a / b, a != 0.0 && b.is_finite()))
        }),
    };
    if b.is_known() { monotone(cx, [a, b], known) } else { strict(cx, [a, b], known) }
}

/// `a % b`.
#[inline]
pub fn remainder<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    strict(cx, [a, b], |pair| match pair {
        [Value::Int(..), Value::Int(0, _)] => Value::Error(SqlError::DivisionByZero),
        [Value::Int(a, x), Value::Int(b, y)] => Value::Int(a.wrapping_rem(b), x.max(y)),
        [Value::Numeric(a), Value::Numeric(b)] => a.remainder(cx, b).into(),
        _ => PRESENT,
    })
}

/// `a ^ b`.
pub fn power<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    strict(cx, [a, b], |pair| match pair {
        [Value::Float8(a), Value::Float8(b)] => float::power(cx, a, b),
        [Value::Numeric(a), Value::Numeric(b)] => a.power(cx, b),
        _ => PRESENT,
    })
}

/// `-a`.
#[inline]
pub fn negate<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    monotone(cx, [a], |[a]| match a {
        Value::Int(a, width) => integer::fit(-i128::from(a), width),
        Value::Float4(a) => Value::Float4(-a),
        Value::Float8(a) => Value::Float8(-a),
        Value::Numeric(a) => Value::Numeric(a.negate(cx)),
        _ => PRESENT,
    })
}

/// `abs`.
#[inline]
pub fn abs<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    if let Value::Unsure(Unsure::Between(bounds)) = a {
        return abs_between(cx, *bounds);
    }
    strict(cx, [a], |[a]| if is_negative(a) { negate(cx, a) } else { a })
}

/// `sign`.
pub fn sign<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    monotone(cx, [a], |[a]| match a {
        Value::Float8(a) => Value::Float8(f64::from(i8::from(a > 0.0) - i8::from(a < 0.0))),
        Value::Numeric(number) if number.is_nan() => a,
        Value::Numeric(a) => crate::numeric(a.signum(), 0),
        _ => PRESENT,
    })
}

/// `round`: a tie goes away from zero for a numeric, and to the even number for a float.
pub fn round<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    to_whole(cx, a, Rounding::Nearest, f64::round_ties_even)
}

/// `trunc`.
pub fn trunc<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    to_whole(cx, a, Rounding::TowardZero, f64::trunc)
}

/// `floor`.
pub fn floor<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    to_whole(cx, a, Rounding::Down, f64::floor)
}

/// `ceil`.
pub fn ceil<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    to_whole(cx, a, Rounding::Up, f64::ceil)
}

/// `round(a, places)`.
pub fn round_to<'a>(cx: &'a Context, a: Value<'a>, places: Value<'a>) -> Value<'a> {
    to_places(cx, a, places, Rounding::Nearest)
}

/// `trunc(a, places)`.
pub fn trunc_to<'a>(cx: &'a Context, a: Value<'a>, places: Value<'a>) -> Value<'a> {
    to_places(cx, a, places, Rounding::TowardZero)
}

/// `sqrt`.
pub fn sqrt<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    monotone(cx, [a], |[a]| match a {
        Value::Float8(..0.0) => Value::Error(SqlError::InvalidPower),
        Value::Float8(a) => Value::Float8(a.sqrt()),
        Value::Numeric(a) => a.sqrt(cx).into(),
        _ => PRESENT,
    })
}

/// `scale`, which is NULL for a numeric that is not finite.
pub fn scale<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    count_places(cx, a, Numeric::scale)
}

/// `min_scale`.
pub fn min_scale<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    count_places(cx, a, Numeric::min_scale)
}

/// `trim_scale`.
pub fn trim_scale<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    strict(cx, [a], |[a]| match a {
        Value::Numeric(a) => {
            a.round(cx, a.min_scale().unwrap_or(0).into(), Rounding::TowardZero).into()
        }
        _ => PRESENT,
    })
}

/// `a & b`.
#[inline]
pub fn bit_and<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    on_bits(cx, a, b, |a, b| a & b)
}

/// `a | b`.
#[inline]
pub fn bit_or<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    on_bits(cx, a, b, |a, b| a | b)
}

/// `a # b`.
#[inline]
pub fn bit_xor<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    on_bits(cx, a, b, |a, b| a ^ b)
}

/// `~a`.
#[inline]
pub fn bit_not<'a>(cx: &'a Context, a: Value<'a>) -> Value<'a> {
    bit_xor(cx, a, crate::int2(-1))
}

/// `a << by`.
pub fn shift_left<'a>(cx: &'a Context, a: Value<'a>, by: Value<'a>) -> Value<'a> {
    shift(cx, a, by, |a, by| a << by)
}

/// `a >> by`.
pub fn shift_right<'a>(cx: &'a Context, a: Value<'a>, by: Value<'a>) -> Value<'a> {
    shift(cx, a, by, |a, by| a >> by)
}

/// Applies `operation` to two floats, with PostgreSQL's overflow and underflow checks. `operation`
/// also returns whether a result of zero would be an underflow. Reals are computed as doubles and
/// then rounded, which gives the same result as computing on reals.
fn on_floats(
    pair: [Value<'_>; 2],
    operation: fn(f64, f64) -> Result<(f64, bool), SqlError>,
) -> Value<'static> {
    let widen = |value| match value {
        Value::Float4(value) => Some(f64::from(value)),
        Value::Float8(value) => Some(value),
        _ => None,
    };
    let [Some(a), Some(b)] = pair.map(widen) else {
        return PRESENT;
    };
    match operation(a, b) {
        Err(error) => Value::Error(error),
        Ok((result, _)) if result.is_infinite() && a.is_finite() && b.is_finite() => {
            Value::Error(SqlError::OutOfRange)
        }
        Ok((0.0, true)) => Value::Error(SqlError::OutOfRange),
        Ok((result, _)) if matches!(pair, [Value::Float4(_), Value::Float4(_)]) => {
            float::narrow(result)
        }
        Ok((result, _)) => Value::Float8(result),
    }
}

#[inline]
fn is_infinite(number: Value<'_>) -> bool {
    match number {
        Value::Float4(number) => !number.is_finite(),
        Value::Float8(number) => !number.is_finite(),
        Value::Numeric(number) => number.scale().is_none(),
        Value::Unsure(Unsure::Between(bounds)) => bounds.iter().copied().any(is_infinite),
        Value::Unsure(Unsure::OneOf(members)) => members.iter().copied().any(is_infinite),
        _ => false,
    }
}

#[inline]
fn is_negative(number: Value<'_>) -> bool {
    match number {
        Value::Int(number, _) => number < 0,
        Value::Float4(number) => number.is_sign_negative(),
        Value::Float8(number) => number.is_sign_negative(),
        Value::Numeric(number) => number.signum() < 0,
        _ => false,
    }
}

#[cold]
fn abs_between<'a>(cx: &'a Context, [low, high]: [Value<'a>; 2]) -> Value<'a> {
    if is_infinite(low) || is_infinite(high) {
        PRESENT
    } else if is_negative(low) == is_negative(high) {
        between(cx, &[abs(cx, low), abs(cx, high)])
    } else {
        let zero = subtract(cx, low, low);
        between(cx, &[zero, abs(cx, low), high])
    }
}

fn to_whole<'a>(
    cx: &'a Context,
    a: Value<'a>,
    rounding: Rounding,
    on_float: fn(f64) -> f64,
) -> Value<'a> {
    monotone(cx, [a], |[a]| match a {
        Value::Float8(a) => Value::Float8(on_float(a)),
        Value::Numeric(a) => a.round(cx, 0, rounding).into(),
        _ => PRESENT,
    })
}

fn to_places<'a>(
    cx: &'a Context,
    a: Value<'a>,
    places: Value<'a>,
    rounding: Rounding,
) -> Value<'a> {
    let known = |pair: [Value<'a>; 2]| match pair {
        [Value::Numeric(a), Value::Int(places, _)]
            if (-MAX_PLACES..=MAX_PLACES).contains(&places) =>
        {
            a.round(cx, places, rounding).into()
        }
        _ => PRESENT,
    };
    if places.is_known() {
        monotone(cx, [a, places], known)
    } else {
        strict(cx, [a, places], known)
    }
}

fn count_places<'a>(
    cx: &'a Context,
    a: Value<'a>,
    count: fn(Numeric<'a>) -> Option<u16>,
) -> Value<'a> {
    nullable(cx, [a], |[a]| match a {
        Value::Numeric(a) => count(a).map_or(NULL, |places| int4(places.into())),
        _ => crate::UNKNOWN,
    })
}

#[inline]
fn on_bits<'a>(
    cx: &'a Context,
    a: Value<'a>,
    b: Value<'a>,
    operation: fn(i64, i64) -> i64,
) -> Value<'a> {
    strict(cx, [a, b], |pair| match pair {
        [Value::Int(a, x), Value::Int(b, y)] => Value::Int(operation(a, b), x.max(y)),
        _ => PRESENT,
    })
}

/// A shift by a negative count, or by the operand's width or more, is undefined in C, so its result
/// is unsure.
fn shift<'a>(
    cx: &'a Context,
    a: Value<'a>,
    by: Value<'a>,
    operation: fn(i64, i64) -> i64,
) -> Value<'a> {
    strict(cx, [a, by], |pair| match pair {
        [Value::Int(a, Width::Int2), Value::Int(by @ 0..32, _)] => {
            crate::int2(operation(a, by) as i16)
        }
        [Value::Int(a, Width::Int4), Value::Int(by @ 0..32, _)] => int4(operation(a, by) as i32),
        [Value::Int(a, Width::Int8), Value::Int(by @ 0..64, _)] => crate::int8(operation(a, by)),
        _ => PRESENT,
    })
}
