//! The types of `time`.

use checks_values::{self as sql, Value};
use time::{Date, Duration, OffsetDateTime, PrimitiveDateTime, Time, UtcDateTime};

fields! { |it, cx|
    Date as Date => date(*it);
    Time as Time => sql::civil_time(cx, seconds(*it), it.nanosecond());
    PrimitiveDateTime as Timestamp => {
        sql::civil_timestamp(cx, date(it.date()), seconds(it.time()), it.nanosecond())
    };
    OffsetDateTime as Timestamp => sql::unix_instant(cx, it.unix_timestamp(), it.nanosecond().into());
    UtcDateTime as Timestamp => sql::unix_instant(cx, it.unix_timestamp(), it.nanosecond().into());
    Duration as Interval => sql::duration(cx, 0, 0, it.whole_nanoseconds());
}

#[inline]
fn date(date: Date) -> Value<'static> {
    let (year, month, day) = date.to_calendar_date();
    sql::civil_date(year, month.into(), day)
}

#[inline]
fn seconds(time: Time) -> u32 {
    (time - Time::MIDNIGHT).whole_seconds() as u32
}
