//! Text as a date, a time, a timestamp or an interval.

use super::calendar::{DATES, DAY, SECOND, TIMESTAMPS};
use super::cast::{infinity, rounded};
use super::fields::{OVERFLOW, Unread};
use super::interval::Modifier;
use super::interval_input;
use super::reading::{Day, ParsedTime, Wanted, Zone};
use super::window::{Window, ZONE, now};
use crate::{Context, PRESENT, Scalar, Value};

/// `ty` is one of the types of this module.
#[inline]
pub(crate) fn input_time<'a>(cx: &'a Context, text: &str, ty: Scalar) -> Value<'a> {
    let value = if let Scalar::Interval(modifier) = ty {
        interval_input::read(text, Modifier(modifier)).map(Value::Interval)
    } else if let Scalar::Time(_) | Scalar::TimeTz(_) = ty {
        time_of_day(text, ty)
    } else {
        ParsedTime::new(text, Wanted::Date).and_then(|reading| dated(cx, reading, ty))
    };
    match (value, ty) {
        (Err(unread), _) => unread.value(),
        (Ok(value), Scalar::Time(digits) | Scalar::TimeTz(digits))
        | (Ok(value), Scalar::Timestamp(digits) | Scalar::TimestampTz(digits)) => {
            rounded(cx, value, digits)
        }
        (Ok(value), _) => value,
    }
}

fn time_of_day(text: &str, ty: Scalar) -> Result<Value<'static>, Unread> {
    let ParsedTime { time, zone, .. } = ParsedTime::new(text, Wanted::Time)?;
    Ok(match (ty, zone) {
        (Scalar::Time(_), _) => Value::Time(time),
        (_, Zone::Offset(offset)) => Value::TimeTz(time, offset),
        (_, Zone::Connection | Zone::Named) => PRESENT,
    })
}

#[inline]
fn dated(cx: &Context, reading: ParsedTime, ty: Scalar) -> Result<Value<'_>, Unread> {
    let clock = || Window::now().map(|now| now.widened(ZONE)).ok_or(Unread::Undecided);
    let wall = match reading.day {
        Day::Infinite(sign) => return Ok(infinity(sign, ty)),
        Day::Fixed(days) if ty == Scalar::Date => {
            let date = DATES.contains(&days).then_some(Value::Date(days as i32));
            return date.ok_or(OVERFLOW);
        }
        Day::Fixed(days) => Window::at(days.saturating_mul(DAY)).moved(reading.time),
        Day::Now if matches!(ty, Scalar::TimestampTz(_)) => return Ok(now(cx)),
        Day::Now => clock()?,
        Day::FromToday(days) => {
            let time = if ty == Scalar::Date { 0 } else { reading.time };
            clock()?.in_days().map(|today| (today + days) * DAY + time)
        }
    };
    let (window, is_local) = match (ty, reading.zone) {
        (Scalar::Date, _) => return Ok(wall.date(cx)),
        (Scalar::Timestamp(_), _) => (wall, false),
        (_, Zone::Offset(offset)) => (wall.moved(-i64::from(offset) * SECOND), false),
        (_, Zone::Named) => (wall.widened(ZONE), false),
        (_, Zone::Connection) => (wall, true),
    };
    let reach = window.widened(if is_local { ZONE } else { 0 });
    if reach.latest < TIMESTAMPS.start || reach.earliest >= TIMESTAMPS.end {
        return Err(OVERFLOW);
    }
    Ok(if is_local {
        window.local_instant(cx)
    } else if let Scalar::Timestamp(_) = ty {
        window.timestamp(cx)
    } else {
        window.instant(cx)
    })
}
