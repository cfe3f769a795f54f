//! Sums and differences of dates, times and intervals.
//!
//! When a function here returns a `Between` of intervals, the bounds apply separately to the months
//! and to the rest (the days and microseconds together).

use super::calendar::{CivilDate, DATES, DAY, SECOND, TIMESTAMPS};
use super::cast::infinity;
use super::interval::Interval;
use super::window::{
    Window, bounds, infinite_sign, is_zoned, max_offset_change_since, strict_with_bounds,
    unsure_between,
};
use crate::propagate::{monotone, strict};
use crate::{Context, PRESENT, Scalar, SqlError, Value, int4};

const OVERFLOW: Value<'static> = Value::Error(SqlError::DateTimeOverflow);

/// `+`, with the date, time or timestamp first.
pub fn time_add<'a>(cx: &'a Context, time: Value<'a>, amount: Value<'a>) -> Value<'a> {
    strict_with_bounds(cx, [time, amount], |[time, amount]| match (bounds(time)[0], amount) {
        (Value::Date(_) | Value::Timestamp(_), Value::Interval(interval)) => {
            add_on_wall(cx, time, interval)
        }
        (_, Value::Interval(interval)) if is_zoned(time) => add_in_zone(cx, time, interval),
        (Value::Time(_) | Value::TimeTz(..), _) => {
            strict(cx, [time, amount], |[a, b]| add(cx, a, b))
        }
        _ => monotone(cx, [time, amount], |[a, b]| add(cx, a, b)),
    })
}

/// `-`: the difference of two times, or a time minus an amount.
pub fn time_subtract<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    strict_with_bounds(cx, [a, b], |[a, b]| match bounds(b)[0] {
        Value::Interval(_) => time_add(cx, a, interval_negate(cx, b)),
        Value::Timestamp(_) | Value::TimestampTz(_) | Value::LocalTimestampTz(_) => {
            elapsed(a, b).map_or(PRESENT, |micros| micros.value(cx, in_days_and_hours))
        }
        _ => monotone(cx, [a, b], |operands| match operands {
            [Value::Date(_), Value::Date(_)]
                if operands.iter().any(|date| infinite_sign(*date).is_some()) =>
            {
                OVERFLOW
            }
            [Value::Date(a), Value::Date(b)] => a.checked_sub(b).map_or(PRESENT, int4),
            [date @ Value::Date(_), Value::Int(days, width)] => {
                add(cx, date, Value::Int(days.saturating_neg(), width))
            }
            [Value::Time(a), Value::Time(b)] => Value::Interval(Interval::from_micros(a - b)),
            _ => PRESENT,
        }),
    })
}

/// `-interval`.
pub fn interval_negate<'a>(cx: &'a Context, interval: Value<'a>) -> Value<'a> {
    monotone(cx, [interval], |[interval]| match interval {
        Value::Interval(interval) => interval.negated().map_or(PRESENT, Value::Interval),
        _ => PRESENT,
    })
}

/// `interval * float8`.
pub fn interval_multiply<'a>(cx: &'a Context, interval: Value<'a>, factor: Value<'a>) -> Value<'a> {
    strict(cx, [interval, factor], |operands| match operands {
        [Value::Interval(interval), Value::Float8(factor)] => {
            interval.scaled(|part| part * factor).map_or(PRESENT, Value::Interval)
        }
        _ => PRESENT,
    })
}

/// `interval / float8`.
pub fn interval_divide<'a>(cx: &'a Context, interval: Value<'a>, divisor: Value<'a>) -> Value<'a> {
    strict(cx, [interval, divisor], |operands| match operands {
        [_, Value::Float8(0.0)] => Value::Error(SqlError::DivisionByZero),
        [Value::Interval(interval), Value::Float8(divisor)] => {
            interval.scaled(|part| part / divisor).map_or(PRESENT, Value::Interval)
        }
        _ => PRESENT,
    })
}

/// `isfinite`.
pub fn is_finite<'a>(cx: &'a Context, time: Value<'a>) -> Value<'a> {
    strict_with_bounds(cx, [time], |[time]| {
        match bounds(time).map(|end| infinite_sign(end).is_none()) {
            [true, true] => Value::Bool(true),
            _ if time.is_known() => Value::Bool(false),
            _ => PRESENT,
        }
    })
}

/// The years, months, days and time from `earlier` to `later`.
pub fn age<'a>(cx: &'a Context, later: Value<'a>, earlier: Value<'a>) -> Value<'a> {
    strict_with_bounds(cx, [later, earlier], |[later, earlier]| {
        let (Some(later), Some(earlier)) = (Window::on_wall(later), Window::on_wall(earlier))
        else {
            return PRESENT;
        };
        if let (Some(later), Some(earlier)) = (later.exact(), earlier.exact()) {
            return Value::Interval(exact_age(later, earlier));
        }
        // PostgreSQL takes the sign from the instants, which the wall clocks may contradict.
        let fewest = exact_age(later.earliest, earlier.latest).months;
        let most = exact_age(later.latest, earlier.earliest).months;
        let is_past = later.earliest > earlier.latest;
        let is_future = later.latest < earlier.earliest;
        let end = |months, days| Value::Interval(Interval { months, days, micros: 0 });
        match (is_past, is_future) {
            (true, _) => unsure_between(cx, end(fewest, 0), end(most, 32)),
            (_, true) => unsure_between(cx, end(fewest, -32), end(most, 0)),
            _ => unsure_between(cx, end(fewest - 1, -32), end(most + 1, 32)),
        }
    })
}

/// The additions that need no calendar arithmetic.
fn add<'a>(cx: &'a Context, time: Value<'a>, amount: Value<'a>) -> Value<'a> {
    let around =
        |micros: i64, by: Interval| micros.checked_add(by.micros).map(|sum| sum.rem_euclid(DAY));
    let at = |days: i32, micros: i64| Window::at(i64::from(days).saturating_mul(DAY)).moved(micros);
    let sum = match (time, amount, infinite_sign(time)) {
        (Value::Date(_), Value::Int(..), Some(_)) => Some(time),
        (Value::Date(_), Value::Time(_), Some(sign)) => Some(infinity(sign, Scalar::Timestamp(6))),
        (Value::Date(_), Value::TimeTz(..), Some(sign)) => {
            Some(infinity(sign, Scalar::TimestampTz(6)))
        }
        (Value::Date(date), Value::Int(days, _), None) => match days.saturating_add(date.into()) {
            sum if DATES.contains(&sum) => Some(Value::Date(sum as i32)),
            _ => Some(OVERFLOW),
        },
        (Value::Date(days), Value::Time(micros), None) => Some(at(days, micros).timestamp(cx)),
        (Value::Date(days), Value::TimeTz(micros, east), None) => {
            Some(at(days, micros - i64::from(east) * SECOND).instant(cx))
        }
        (Value::Time(_) | Value::TimeTz(..), Value::Date(_), _) => Some(add(cx, amount, time)),
        (Value::Time(micros), Value::Interval(by), _) => around(micros, by).map(Value::Time),
        (Value::TimeTz(micros, east), Value::Interval(by), _) => {
            around(micros, by).map(|micros| Value::TimeTz(micros, east))
        }
        (Value::Interval(a), Value::Interval(b), _) => a.plus(b).map(Value::Interval),
        _ => None,
    };
    sum.unwrap_or(PRESENT)
}

fn add_on_wall<'a>(cx: &'a Context, time: Value<'a>, interval: Interval) -> Value<'a> {
    if let Some(sign) = infinite_sign(time) {
        return infinity(sign, Scalar::Timestamp(6));
    }
    let sum = Window::on_wall(time).and_then(|wall| add_days(wall, wall, interval));
    sum.map_or(PRESENT, |sum| add_micros(sum, interval, |sum| sum.timestamp(cx)))
}

fn add_in_zone<'a>(cx: &'a Context, time: Value<'a>, interval: Interval) -> Value<'a> {
    if infinite_sign(time).is_some() || interval == Interval::default() {
        return time;
    }
    let sum = || {
        let utc = Window::in_utc(time)?;
        if (interval.months, interval.days) == (0, 0) {
            return Some(utc);
        }
        let wall = Window::on_wall(time)?;
        let by_months = add_days(utc, wall, Interval { days: 0, ..interval })?;
        let sum = add_days(utc, wall, interval)?;
        // The offset may change with the months, and again with the days.
        let steps = i64::from(interval.months != 0) + i64::from(interval.days != 0);
        let earliest = utc.earliest.min(by_months.earliest).min(sum.earliest);
        sum.widened(steps * max_offset_change_since(earliest)).finite()
    };
    sum().map_or(PRESENT, |sum| add_micros(sum, interval, |sum| sum.instant(cx)))
}

/// Moves `time` by the interval's months and days, as counted from the dates that `wall` may be.
fn add_days(time: Window, wall: Window, interval: Interval) -> Option<Window> {
    let dates = wall.in_days();
    let gain =
        |date: i64| CivilDate::from_days(date).add_months(interval.months.into()).days() - date;
    // Adding months is monotonic, so only the dates near each end of the window matter.
    let near = 2.min(dates.latest - dates.earliest);
    let least = (dates.earliest..=dates.earliest + near).map(gain).min()?;
    let most = (dates.latest - near..=dates.latest).map(gain).max()?;
    let (least, most) = match dates.latest - dates.earliest {
        _ if interval.months == 0 => (0, 0),
        ..=2 => (least, most),
        _ => (least - 1, most + 1),
    };
    let moved = |window: Window, least: i64, most: i64| {
        let sum = Window {
            earliest: window.earliest.checked_add(least.checked_mul(DAY)?)?,
            latest: window.latest.checked_add(most.checked_mul(DAY)?)?,
        };
        sum.finite()
    };
    let days = interval.days.into();
    moved(moved(time, least, most)?, days, days)
}

fn add_micros<'a>(
    time: Window,
    interval: Interval,
    make: impl Fn(Window) -> Value<'a>,
) -> Value<'a> {
    match time.exact().and_then(|micros| micros.checked_add(interval.micros)) {
        Some(sum) if !TIMESTAMPS.contains(&sum) => OVERFLOW,
        _ => make(time.moved(interval.micros)),
    }
}

/// Microseconds from `earlier` to `later`.
fn elapsed(later: Value<'_>, earlier: Value<'_>) -> Option<Window> {
    if let (Value::LocalTimestampTz(a), Value::LocalTimestampTz(b)) = (later, earlier) {
        let margin = if a == b { 0 } else { max_offset_change_since(a.min(b)) };
        return Some(Window::at(a.checked_sub(b)?).widened(margin));
    }
    let window = if is_zoned(later) { Window::in_utc } else { Window::on_wall };
    let (later, earlier) = (window(later)?, window(earlier)?);
    Some(Window {
        earliest: later.earliest.checked_sub(earlier.latest)?,
        latest: later.latest.checked_sub(earlier.earliest)?,
    })
}

fn in_days_and_hours<'a>(micros: i64) -> Value<'a> {
    Value::Interval(Interval { months: 0, days: (micros / DAY) as i32, micros: micros % DAY })
}

/// Subtracts field by field, borrowing the length of the earlier month.
fn exact_age(later: i64, earlier: i64) -> Interval {
    if later < earlier {
        return exact_age(earlier, later).negated().unwrap_or_default();
    }
    let [to, from] = [later, earlier].map(|micros| CivilDate::from_days(micros.div_euclid(DAY)));
    let mut months = (to.year - from.year) * 12 + to.month - from.month;
    let mut rest = (to.day - from.day) * DAY + later.rem_euclid(DAY) - earlier.rem_euclid(DAY);
    if rest < 0 {
        months -= 1;
        rest += from.month_length() * DAY;
    }
    Interval { months: months as i32, days: (rest / DAY) as i32, micros: rest % DAY }
}
