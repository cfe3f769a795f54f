//! The types of `chrono`.

use checks_values::{self as sql, Context, Value};
use chrono::{
    DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Timelike,
};

use super::{Field, kind};

fields! { |it, cx|
    NaiveDate as Date => date(*it);
    NaiveTime as Time => sql::civil_time(cx, it.num_seconds_from_midnight(), it.nanosecond());
    NaiveDateTime as Timestamp => {
        let seconds = it.time().num_seconds_from_midnight();
        sql::civil_timestamp(cx, date(it.date()), seconds, it.nanosecond())
    };
    TimeDelta as Interval => {
        let nanos = i128::from(it.num_seconds()) * 1_000_000_000 + i128::from(it.subsec_nanos());
        sql::duration(cx, 0, 0, nanos)
    };
}

impl<Zone: TimeZone> Field for DateTime<Zone> {
    type Kind = kind::Timestamp;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        sql::unix_instant(cx, self.timestamp(), self.timestamp_subsec_nanos().into())
    }
}

#[inline]
fn date(date: NaiveDate) -> Value<'static> {
    sql::civil_date(date.year(), date.month() as u8, date.day() as u8)
}
