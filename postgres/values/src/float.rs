//! `real` and `double precision`.

use std::fmt::LowerExp;
use std::str::FromStr;

use num_bigint::BigUint;

use crate::propagate::between;
use crate::scan::{split_sign, trim_spaces};
use crate::{Context, PRESENT, SqlError, Value};

/// Past this length, Rust's parser may mishandle an exponent that compensates for many zeros.
const LONGEST_EXACT: usize = 60_000;

pub(crate) fn read<F: FromStr + Into<f64> + Copy>(
    text: &str,
    value: fn(F) -> Value<'static>,
) -> Value<'static> {
    let text = trim_spaces(text);
    let Ok(float) = text.parse::<F>() else {
        return read_unusual(split_sign(text).1);
    };
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
    let wide: f64 = float.into();
    if text.len() > LONGEST_EXACT && !exponent.is_empty() {
        PRESENT
    } else if (wide == 0.0 || wide.is_infinite()) && mantissa.contains(|c| matches!(c, '1'..='9')) {
        Value::Error(SqlError::OutOfRange)
    } else {
        value(float)
    }
}

/// The shortest text that parses back to `float`. It uses scientific notation if the decimal
/// exponent is below -4, or is `plain_digits` or more.
pub(crate) fn write<F: FromStr + Into<f64> + LowerExp + Copy + PartialEq>(
    float: F,
    plain_digits: u32,
) -> String {
    let wide: f64 = float.into();
    let sign = if wide.is_sign_negative() { "-" } else { "" };
    if wide.is_nan() {
        return "NaN".into();
    } else if wide.is_infinite() {
        return format!("{sign}Infinity");
    }
    let (digits, exponent) = shortest_digits(float);
    let whole = exponent.unsigned_abs() as usize + 1;
    let text = if exponent < -4 || exponent >= plain_digits as i32 {
        format!("{}e{exponent:+03}", with_point(&digits, 1))
    } else if exponent < 0 {
        with_point(&("0".repeat(whole - 1) + &digits), 1)
    } else {
        with_point(&format!("{digits:0<whole$}"), whole)
    };
    format!("{sign}{text}")
}

/// `value::real`.
pub(crate) fn narrow(value: f64) -> Value<'static> {
    let narrow = value as f32;
    if narrow.is_infinite() != value.is_infinite() || (narrow == 0.0) != (value == 0.0) {
        Value::Error(SqlError::OutOfRange)
    } else {
        Value::Float4(narrow)
    }
}

/// `base ^ exponent`, whose last digits depend on the server's C library unless it is exact.
pub(crate) fn power(cx: &Context, base: f64, exponent: f64) -> Value<'_> {
    if !base.is_finite() || !exponent.is_finite() {
        return PRESENT;
    }
    if (base == 0.0 && exponent < 0.0) || (base < 0.0 && exponent.fract() != 0.0) {
        return Value::Error(SqlError::InvalidPower);
    }
    let result = base.powf(exponent);
    let is_whole = base.fract() == 0.0 && exponent.fract() == 0.0 && exponent >= 0.0;
    if is_whole && result.abs() < 1e15 {
        Value::Float8(result.round())
    } else if (1e-300..1e300).contains(&result.abs()) {
        between(cx, &[1.0 - 1e-15, 1.0 + 1e-15].map(|error| Value::Float8(result * error)))
    } else if base != 0.0 && (base.abs().log10() * exponent).abs() > 330.0 {
        Value::Error(SqlError::OutOfRange)
    } else {
        PRESENT
    }
}

/// Handles text that Rust cannot parse. The server's C library may accept hexadecimal floats and
/// NaNs with a payload.
fn read_unusual(unsigned: &str) -> Value<'static> {
    let begins = |prefix: &str| {
        unsigned.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };
    if begins("0x") || begins("nan(") { PRESENT } else { Value::Error(SqlError::InvalidText) }
}

/// Unlike Rust, PostgreSQL breaks a tie towards the even digit, and never prints the midpoint
/// between two floats.
fn shortest_digits<F: FromStr + Into<f64> + LowerExp + Copy + PartialEq>(
    float: F,
) -> (String, i32) {
    let split = |text: &str| {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        (mantissa.replace(['-', '.'], ""), exponent.parse::<i32>().unwrap_or(0))
    };
    let sign = if float.into() < 0.0 { "-" } else { "" };
    let reads_back =
        |text: String| format!("{sign}{text}").parse().is_ok_and(|read: F| read == float);
    let is_inside = |(digits, exponent): &(String, i32)| {
        let shift = exponent + 1 - digits.len() as i32;
        let below = digits.parse::<BigUint>().ok().filter(|digits| digits.bits() > 0);
        let (zeros, nines) = ("0".repeat(40), "9".repeat(40));
        reads_back(format!("{digits}.{zeros}1e{shift}"))
            && below.is_some_and(|digits| reads_back(format!("{}.{nines}e{shift}", digits - 1_u8)))
    };
    let shortest = split(&format!("{float:e}"));
    (shortest.0.len()..=17)
        .flat_map(|length| [split(&format!("{float:.*e}", length - 1)), shortest.clone()])
        .find(is_inside)
        .unwrap_or(shortest)
}

fn with_point(digits: &str, whole: usize) -> String {
    match digits.split_at_checked(whole) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => digits.into(),
    }
}
