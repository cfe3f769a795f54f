//! `date_trunc`.

use super::calendar::{CivilDate, DAY, HOUR, MINUTE, SECOND, weekday};
use super::window::{QUARTER_HOURS_SINCE, Window, infinite_sign, is_zoned, strict_with_bounds};
use super::words::Unit;
use crate::propagate::one_of;
use crate::{Context, PRESENT, Value};

/// Whether [`date_trunc`] supports the field with this name.
pub fn decides_date_trunc(field: &str) -> bool {
    Unit::new(field).is_some()
}

/// A timestamp, timestamptz or interval without its parts below `field`.
pub fn date_trunc<'a>(cx: &'a Context, field: Value<'a>, time: Value<'a>) -> Value<'a> {
    strict_with_bounds(cx, [field, time], |[field, time]| {
        let truncated = match field {
            Value::Text(field) => Unit::new(field).and_then(|unit| truncate(cx, unit, time)),
            _ => None,
        };
        truncated.unwrap_or(PRESENT)
    })
}

fn truncate<'a>(cx: &'a Context, unit: Unit, time: Value<'a>) -> Option<Value<'a>> {
    let floor = |micros| floor(unit, micros);
    match time {
        Value::Interval(interval) => return interval.truncated(unit).map(Value::Interval),
        _ if infinite_sign(time).is_some() => return Some(time),
        _ if !is_zoned(time) => return Some(Window::on_wall(time)?.map(floor).timestamp(cx)),
        _ if unit >= Unit::Day => return Some(Window::on_wall(time)?.map(floor).local_instant(cx)),
        _ => {}
    }
    let utc = Window::in_utc(time)?;
    let has_round_offset = utc.earliest >= QUARTER_HOURS_SINCE;
    let is_alike_in_every_zone = unit <= Unit::Second || (unit == Unit::Minute && has_round_offset);
    Some(match time {
        Value::LocalTimestampTz(wall) if is_alike_in_every_zone => {
            Window::at(floor(wall)).local_instant(cx)
        }
        _ if is_alike_in_every_zone => utc.map(floor).instant(cx),
        Value::TimestampTz(micros) if has_round_offset => {
            let quarter = micros - micros.rem_euclid(15 * MINUTE);
            one_of(cx, &[0, 15, 30, 45].map(|past| Value::TimestampTz(quarter - past * MINUTE)))
        }
        _ => {
            let earliest = utc.earliest - if unit == Unit::Hour { HOUR } else { MINUTE };
            Window { earliest, ..utc }.instant(cx)
        }
    })
}

fn floor(unit: Unit, micros: i64) -> i64 {
    let days = micros.div_euclid(DAY);
    let CivilDate { year, month, .. } = CivilDate::from_days(days);
    let multiple = |step: i64| micros - micros.rem_euclid(step);
    let first_of = |year, month| CivilDate::new(year, month, 1).days() * DAY;
    match unit {
        Unit::Microsecond => micros,
        Unit::Millisecond => multiple(1000),
        Unit::Second => multiple(SECOND),
        Unit::Minute => multiple(MINUTE),
        Unit::Hour => multiple(HOUR),
        Unit::Day => days * DAY,
        Unit::Week => (days - weekday(days)) * DAY,
        Unit::Month => first_of(year, month),
        Unit::Quarter => first_of(year, month - (month - 1) % 3),
        Unit::Year => first_of(year, 1),
        Unit::Decade => first_of(year - year.rem_euclid(10), 1),
        Unit::Century => first_of(year - (year - 1).rem_euclid(100), 1),
        Unit::Millennium => first_of(year - (year - 1).rem_euclid(1000), 1),
    }
}
