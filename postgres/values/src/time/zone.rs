//! `AT TIME ZONE`.

use super::calendar::{DAY, SECOND};
use super::cast::infinity;
use super::clock;
use super::fields::Sign;
use super::interval::Interval;
use super::window::{MAX_ZONE_OFFSET, Window, bounds, infinite_sign, is_zoned, strict_with_bounds};
use super::words::Word;
use crate::{Context, PRESENT, Scalar, Value};

/// `time AT TIME ZONE zone`: exact for UTC and fixed offsets, and within
/// [`ZONE_TOLERANCE`](crate::ZONE_TOLERANCE) for a zone that is named.
pub fn at_time_zone<'a>(cx: &'a Context, time: Value<'a>, zone: Value<'a>) -> Value<'a> {
    strict_with_bounds(cx, [time, zone], |[time, zone]| convert(cx, time, zone).unwrap_or(PRESENT))
}

fn convert<'a>(cx: &'a Context, time: Value<'a>, zone: Value<'a>) -> Option<Value<'a>> {
    let (east, margin) = offset(zone)?;
    match (bounds(time)[0], infinite_sign(time)) {
        (Value::Timestamp(_), Some(sign)) => Some(infinity(sign, Scalar::TimestampTz(6))),
        (Value::TimestampTz(_), Some(sign)) => Some(infinity(sign, Scalar::Timestamp(6))),
        (Value::Timestamp(_), None) => {
            Some(Window::on_wall(time)?.moved(-east).widened(margin).instant(cx))
        }
        (Value::TimeTz(micros, from), _) if margin == 0 && time.is_known() => {
            let moved = micros - i64::from(from) * SECOND + east;
            Some(Value::TimeTz(moved.rem_euclid(DAY), (east / SECOND) as i32))
        }
        _ if is_zoned(time) => {
            Some(Window::in_utc(time)?.moved(east).widened(margin).timestamp(cx))
        }
        _ => None,
    }
}

/// The zone's offset in microseconds east of Greenwich, and the margin of error of that offset.
fn offset(zone: Value<'_>) -> Option<(i64, i64)> {
    let name = match zone {
        Value::Text(name) => name,
        Value::Interval(Interval { months: 0, days: 0, micros })
            if (-MAX_ZONE_OFFSET..MAX_ZONE_OFFSET).contains(&micros) =>
        {
            return Some((micros / SECOND * SECOND, 0));
        }
        _ => return None,
    };
    let Some(digits_start) = name.find(|c: char| c.is_ascii_digit()) else {
        let is_utc = Word::new(name.strip_prefix("Etc/").unwrap_or(name)) == Word::Utc;
        return Some((0, if is_utc { 0 } else { MAX_ZONE_OFFSET }));
    };
    // As in POSIX, a plus is west of Greenwich.
    let (prefix, size) = name.split_at(digits_start);
    let (base, sign) = match prefix.strip_suffix('-') {
        Some(base) => (base, Sign::Plus),
        None => (prefix.strip_suffix('+').unwrap_or(prefix), Sign::Minus),
    };
    let is_plain = size.split(':').all(|part| (1..=2).contains(&part.len()));
    let seconds = clock::offset(sign, size).ok().filter(|_| is_plain)?;
    match base {
        // From PostgreSQL 18, the connection's zone may have `+03` as an abbreviation for the east.
        "" if !size.contains(':') => Some((0, MAX_ZONE_OFFSET)),
        "" | "UTC" | "GMT" | "Etc/GMT" | "utc" | "gmt" => Some((i64::from(seconds) * SECOND, 0)),
        _ => None,
    }
}
