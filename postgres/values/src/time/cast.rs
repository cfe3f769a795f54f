//! Casts between date and time types, and rounding to a precision.

use super::calendar::{DAY, MINUTE, round_micros};
use super::fields::Sign;
use super::interval::{Interval, IntervalModifier};
use super::window::{
    MAX_ZONE_OFFSET, QUARTER_HOURS_SINCE, Window, bounds, infinite_sign, is_zoned,
    strict_with_bounds, unsure_between,
};
use crate::propagate::monotone;
use crate::{Context, NULL, PRESENT, Scalar, UNKNOWN, Value};

/// The value that a column of type `ty` stores when a driver sends it `value`.
pub(crate) fn assign_time<'a>(cx: &'a Context, value: Value<'a>, ty: Scalar) -> Value<'a> {
    match (Window::on_wall(value), ty) {
        // Some drivers use the connection's time zone and others use UTC.
        (Some(wall), Scalar::TimestampTz(digits)) if !is_zoned(value) => {
            rounded(cx, wall.widened(MAX_ZONE_OFFSET).instant(cx), digits)
        }
        _ => cast_time(cx, value, ty),
    }
}

/// Casts `value` to `ty`. An out-of-range result is unsure rather than an error, because
/// comparisons across types are also evaluated through these casts.
pub(crate) fn cast_time<'a>(cx: &'a Context, value: Value<'a>, ty: Scalar) -> Value<'a> {
    strict_with_bounds(cx, [value], |[value]| {
        if let Some(sign) = infinite_sign(value) {
            return infinity(sign, ty);
        }
        let wall = || Window::on_wall(value);
        let (converted, digits) = match (bounds(value)[0], ty) {
            (Value::Date(_), Scalar::Date) => return value,
            (_, Scalar::Interval(modifier)) => {
                return to_interval(cx, value, IntervalModifier(modifier));
            }
            (_, Scalar::Date) => (wall().map(|wall| wall.date(cx)), 6),
            (_, Scalar::Timestamp(digits)) => (wall().map(|wall| wall.timestamp(cx)), digits),
            (_, Scalar::TimestampTz(digits)) if is_zoned(value) => (Some(value), digits),
            (_, Scalar::TimestampTz(digits)) => (wall().map(|wall| wall.local_instant(cx)), digits),
            (Value::Time(_), Scalar::Time(digits))
            | (Value::TimeTz(..), Scalar::TimeTz(digits)) => (Some(value), digits),
            (_, Scalar::Time(_) | Scalar::TimeTz(_))
                if bounds(value).into_iter().any(|end| infinite_sign(end).is_some()) =>
            {
                return UNKNOWN;
            }
            (_, Scalar::Time(digits)) => (to_time(cx, value), digits),
            _ => (None, 6),
        };
        converted.map_or(PRESENT, |value| rounded(cx, value, digits))
    })
}

pub(super) fn infinity(sign: Sign, ty: Scalar) -> Value<'static> {
    let (days, micros) = match sign {
        Sign::Plus => (i32::MAX, i64::MAX),
        Sign::Minus => (i32::MIN, i64::MIN),
    };
    match ty {
        Scalar::Date => Value::Date(days),
        Scalar::Timestamp(_) => Value::Timestamp(micros),
        Scalar::TimestampTz(_) => Value::TimestampTz(micros),
        Scalar::Time(_) | Scalar::TimeTz(_) => NULL,
        _ => PRESENT,
    }
}

/// Rounds to `digits` fractional digits of a second.
#[inline]
pub(super) fn rounded<'a>(cx: &'a Context, value: Value<'a>, digits: u8) -> Value<'a> {
    if digits >= 6 || infinite_sign(value).is_some() {
        return value;
    }
    let round = |micros| round_micros(micros, digits).unwrap_or(micros);
    monotone(cx, [value], |[value]| match value {
        Value::Time(micros) => Value::Time(round(micros)),
        Value::TimeTz(micros, offset) => Value::TimeTz(round(micros), offset),
        Value::Timestamp(micros) => Window::at(round(micros)).timestamp(cx),
        Value::LocalTimestampTz(wall) if rounds_alike_in_every_zone(wall, round(wall)) => {
            Value::LocalTimestampTz(round(wall))
        }
        _ => Window::in_utc(value).map_or(PRESENT, |utc| utc.map(round).instant(cx)),
    })
}

/// Whether rounding a local time gives the same result in every time zone. It may not, because ties
/// round away from 2000-01-01 in UTC, and a zone may change its offset at any whole minute.
fn rounds_alike_in_every_zone(wall: i64, rounded: i64) -> bool {
    wall == rounded
        || (wall >= QUARTER_HOURS_SINCE && wall.abs() > MAX_ZONE_OFFSET && rounded % MINUTE != 0)
}

fn to_time<'a>(cx: &'a Context, value: Value<'a>) -> Option<Value<'a>> {
    match value {
        Value::TimeTz(micros, _) => Some(Value::Time(micros)),
        Value::Interval(interval) => Some(Value::Time(interval.micros.rem_euclid(DAY))),
        _ => {
            let wall = Window::on_wall(value)?;
            Some(match wall.in_days().exact() {
                Some(day) => wall.moved(-day * DAY).value(cx, Value::Time),
                None => unsure_between(cx, Value::Time(0), Value::Time(DAY)),
            })
        }
    }
}

fn to_interval<'a>(cx: &'a Context, value: Value<'a>, modifier: IntervalModifier) -> Value<'a> {
    let convert = |value| {
        let interval = match value {
            Value::Time(micros) => modifier.apply(Interval::from_micros(micros)),
            Value::Interval(interval) => modifier.apply(interval),
            _ => None,
        };
        interval.map_or(PRESENT, Value::Interval)
    };
    // Dropping fields preserves order only between intervals that differ in microseconds alone.
    match bounds(value) {
        [Value::Interval(low), Value::Interval(high)]
            if modifier.0 >= 0 && (low.months, low.days) != (high.months, high.days) =>
        {
            PRESENT
        }
        _ => monotone(cx, [value], |[value]| convert(value)),
    }
}
