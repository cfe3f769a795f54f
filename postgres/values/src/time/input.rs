//! The input functions of the date, time, timestamp and interval types.

use super::calendar::{DATES, DAY, SECOND, TIMESTAMPS};
use super::cast::{infinity, rounded};
use super::fields::{OVERFLOW, ParseError};
use super::interval::IntervalModifier;
use super::interval_input;
use super::parsed::{Day, ParsedTime, RequiredPart, Zone};
use super::window::{MAX_ZONE_OFFSET, Window, now};
use crate::{Context, PRESENT, Scalar, Value};

/// Parses `text` as `ty`, which must be a date, time, timestamp or interval type.
#[inline]
pub(crate) fn input_time<'a>(cx: &'a Context, text: &str, ty: Scalar) -> Value<'a> {
    let value = if let Scalar::Interval(modifier) = ty {
        interval_input::read(text, IntervalModifier(modifier)).map(Value::Interval)
    } else if let Scalar::Time(_) | Scalar::TimeTz(_) = ty {
        time_of_day(text, ty)
    } else {
        ParsedTime::new(text, RequiredPart::Date)
            .and_then(|parsed| date_or_timestamp(cx, parsed, ty))
    };
    match (value, ty) {
        (Err(error), _) => error.value(),
        (Ok(value), Scalar::Time(digits) | Scalar::TimeTz(digits))
        | (Ok(value), Scalar::Timestamp(digits) | Scalar::TimestampTz(digits)) => {
            rounded(cx, value, digits)
        }
        (Ok(value), _) => value,
    }
}

fn time_of_day(text: &str, ty: Scalar) -> Result<Value<'static>, ParseError> {
    let ParsedTime { time, zone, .. } = ParsedTime::new(text, RequiredPart::Time)?;
    Ok(match (ty, zone) {
        (Scalar::Time(_), _) => Value::Time(time),
        (_, Zone::Offset(offset)) => Value::TimeTz(time, offset),
        (_, Zone::Connection | Zone::Named) => PRESENT,
    })
}

#[inline]
fn date_or_timestamp(
    cx: &Context,
    parsed: ParsedTime,
    ty: Scalar,
) -> Result<Value<'_>, ParseError> {
    let clock =
        || Window::now().map(|now| now.widened(MAX_ZONE_OFFSET)).ok_or(ParseError::Undecided);
    let wall = match parsed.day {
        Day::Infinite(sign) => return Ok(infinity(sign, ty)),
        Day::Fixed(days) if ty == Scalar::Date => {
            let date = DATES.contains(&days).then_some(Value::Date(days as i32));
            return date.ok_or(OVERFLOW);
        }
        Day::Fixed(days) => Window::at(days.saturating_mul(DAY)).moved(parsed.time),
        Day::Now if matches!(ty, Scalar::TimestampTz(_)) => return Ok(now(cx)),
        Day::Now => clock()?,
        Day::FromToday(days) => {
            let time = if ty == Scalar::Date { 0 } else { parsed.time };
            clock()?.in_days().map(|today| (today + days) * DAY + time)
        }
    };
    let (window, is_local) = match (ty, parsed.zone) {
        (Scalar::Date, _) => return Ok(wall.date(cx)),
        (Scalar::Timestamp(_), _) => (wall, false),
        (_, Zone::Offset(offset)) => (wall.moved(-i64::from(offset) * SECOND), false),
        (_, Zone::Named) => (wall.widened(MAX_ZONE_OFFSET), false),
        (_, Zone::Connection) => (wall, true),
    };
    let reach = window.widened(if is_local { MAX_ZONE_OFFSET } else { 0 });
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
