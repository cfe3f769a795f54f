//! Writes dates and timestamps in the ISO style (in UTC), and intervals in the `postgres` style.

use super::calendar::{CivilDate, DAY, HOUR, MINUTE, SECOND};
use super::fields::Sign;
use super::interval::Interval;
use super::window::infinite_sign;
use crate::Value;

/// `None` for other types. A timestamptz in the connection's zone is written without an offset.
pub(crate) fn output_time(value: Value<'_>) -> Option<String> {
    Some(match (infinite_sign(value), value) {
        (Some(Sign::Plus), _) => "infinity".to_owned(),
        (Some(Sign::Minus), _) => "-infinity".to_owned(),
        (None, Value::Date(days)) => date(days.into(), ""),
        (None, Value::Time(micros)) => clock(micros),
        (None, Value::TimeTz(micros, east)) => clock(micros) + &offset(east),
        (None, Value::Timestamp(micros) | Value::LocalTimestampTz(micros)) => timestamp(micros, ""),
        (None, Value::TimestampTz(micros)) => timestamp(micros, "+00"),
        (None, Value::Interval(parts)) => interval(parts),
        (None, _) => return None,
    })
}

fn date(days: i64, time: &str) -> String {
    let CivilDate { year, month, day } = CivilDate::from_days(days);
    let (year, era) = if year > 0 { (year, "") } else { (1 - year, " BC") };
    format!("{year:04}-{month:02}-{day:02}{time}{era}")
}

fn timestamp(micros: i64, zone: &str) -> String {
    let time = format!(" {}{zone}", clock(micros.rem_euclid(DAY)));
    date(micros.div_euclid(DAY), &time)
}

/// Writes `hh:mm:ss` and any fraction, without a sign.
fn clock(micros: i64) -> String {
    let [hours, minutes, seconds, fraction] =
        [micros / HOUR, micros / MINUTE % 60, micros / SECOND % 60, micros % SECOND].map(i64::abs);
    let fraction = format!(".{fraction:06}");
    let fraction = fraction.trim_end_matches(['0', '.']);
    format!("{hours:02}:{minutes:02}:{seconds:02}{fraction}")
}

fn offset(east: i32) -> String {
    let sign = if east < 0 { '-' } else { '+' };
    let size = clock(i64::from(east) * SECOND);
    format!("{sign}{}", size.trim_end_matches(":00"))
}

fn interval(interval: Interval) -> String {
    let date_parts =
        [(interval.months / 12, "year"), (interval.months % 12, "mon"), (interval.days, "day")];
    let mut parts = Vec::new();
    // Under the `sql_standard` style a leading minus can apply to later parts, so a positive part
    // after a negative one gets an explicit plus.
    let mut plus = "";
    for (count, unit) in date_parts.into_iter().filter(|(count, _)| *count != 0) {
        let sign = if count < 0 { "" } else { plus };
        parts.push(format!("{sign}{count} {unit}{}", if count == 1 { "" } else { "s" }));
        plus = if count < 0 { "+" } else { "" };
    }
    if interval.micros != 0 || parts.is_empty() {
        let sign = if interval.micros < 0 { "-" } else { plus };
        parts.push(format!("{sign}{}", clock(interval.micros)));
    }
    parts.join(" ")
}
