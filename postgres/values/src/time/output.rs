//! Times as text: the ISO style for dates, in UTC, and PostgreSQL's own for intervals.

use super::calendar::{Civil, DAY, HOUR, MINUTE, SECOND};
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
    let Civil { year, month, day } = Civil::from_days(days);
    let (year, era) = if year > 0 { (year, "") } else { (1 - year, " BC") };
    format!("{year:04}-{month:02}-{day:02}{time}{era}")
}

fn timestamp(micros: i64, zone: &str) -> String {
    let time = format!(" {}{zone}", clock(micros.rem_euclid(DAY)));
    date(micros.div_euclid(DAY), &time)
}

/// Without its sign.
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
    let dated =
        [(interval.months / 12, "year"), (interval.months % 12, "mon"), (interval.days, "day")];
    let mut parts = Vec::new();
    // A plus after a negative part keeps the minus from spreading under the `sql_standard` style.
    let mut plus = "";
    for (count, unit) in dated.into_iter().filter(|(count, _)| *count != 0) {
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
