//! Builds values from the components that Rust's date and time types expose.
//!
//! PostgreSQL stores microseconds. Drivers truncate any finer precision, towards the past or
//! towards an epoch, and text input rounds it. So a time between two microseconds may become either
//! of them.

use super::calendar::{CivilDate, DATES, DAY, SECOND, TIMESTAMPS, UNIX_EPOCH};
use super::interval::Interval;
use super::window::Window;
use crate::{Context, PRESENT, SqlError, Value};

/// A date, where year 0 is 1 BC.
#[inline]
pub fn civil_date(year: i32, month: u8, day: u8) -> Value<'static> {
    let civil = CivilDate::new(year.into(), month.into(), day.into());
    if civil.exists() && DATES.contains(&civil.days()) {
        Value::Date(civil.days() as i32)
    } else {
        Value::Error(SqlError::DateTimeOverflow)
    }
}

/// A time, from the seconds and nanoseconds since midnight.
#[inline]
pub fn civil_time(cx: &Context, seconds: u32, nanos: u32) -> Value<'_> {
    let window = micros(seconds.into(), nanos.into());
    if window.latest > DAY {
        return PRESENT;
    }
    window.value(cx, Value::Time)
}

/// A timestamp, from a [`civil_date`] and the seconds and nanoseconds since its midnight.
#[inline]
pub fn civil_timestamp<'a>(
    cx: &'a Context,
    date: Value<'a>,
    seconds: u32,
    nanos: u32,
) -> Value<'a> {
    let Value::Date(days) = date else {
        return date;
    };
    let window = micros(i64::from(days) * 86_400 + i64::from(seconds), nanos.into());
    beyond_range(window).unwrap_or_else(|| window.timestamp(cx))
}

/// A timestamptz, from the seconds and nanoseconds since the Unix epoch.
#[inline]
pub fn unix_instant(cx: &Context, seconds: i64, nanos: i64) -> Value<'_> {
    let window = micros(seconds.saturating_add(UNIX_EPOCH * 86_400), nanos);
    beyond_range(window).unwrap_or_else(|| window.instant(cx))
}

/// An interval, from months, days and nanoseconds.
#[inline]
pub fn duration(cx: &Context, months: i64, days: i64, nanos: i128) -> Value<'_> {
    let seconds = i64::try_from(nanos / 1_000_000_000).unwrap_or(i64::MAX);
    let window = micros(seconds, (nanos % 1_000_000_000) as i64);
    let ends = [window.earliest, window.latest].map(|end| Interval::checked(months, days, end));
    let [Some(parts), Some(_)] = ends else {
        return PRESENT;
    };
    window.value(cx, |micros| Value::Interval(Interval { micros, ..parts }))
}

#[inline]
fn micros(seconds: i64, nanos: i64) -> Window {
    let exact = i128::from(seconds) * i128::from(SECOND) + i128::from(nanos.div_euclid(1000));
    let earliest = exact.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
    Window { earliest, latest: earliest.saturating_add((nanos % 1000 != 0).into()) }
}

/// The overflow error, if the whole window is outside the range of timestamps. At the limits of
/// `i64`, drivers wrap around or send infinity, so those values are left unsure.
fn beyond_range(window: Window) -> Option<Value<'static>> {
    let is_early = (i64::MIN + 1..TIMESTAMPS.start).contains(&window.latest);
    let is_late = (TIMESTAMPS.end..i64::MAX).contains(&window.earliest);
    (is_early || is_late).then_some(Value::Error(SqlError::DateTimeOverflow))
}
