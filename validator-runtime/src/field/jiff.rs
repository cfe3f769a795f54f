//! The types of `jiff`, in its versions 1 and 0.2.

macro_rules! version {
    ($jiff:ident, $zoned:ident) => {
        use $jiff::civil::{Date, DateTime, Time};
        use $jiff::{SignedDuration, Span, Timestamp};
        use checks_values::{self as sql, Context, Value};

        fields! { |it, cx|
            Date as Date => date(*it);
            Time as Time => sql::civil_time(cx, seconds(*it), it.subsec_nanosecond() as u32);
            DateTime as Timestamp => {
                sql::civil_timestamp(cx, date(it.date()), seconds(it.time()), it.subsec_nanosecond() as u32)
            };
            Timestamp as Timestamp => instant(cx, *it);
            $jiff::$zoned as Timestamp => instant(cx, it.timestamp());
            SignedDuration as Interval => sql::duration(cx, 0, 0, it.as_nanos());
            Span as Interval => span(cx, it);
        }

        #[inline]
        fn date(date: Date) -> Value<'static> {
            sql::civil_date(date.year().into(), date.month() as u8, date.day() as u8)
        }

        #[inline]
        fn seconds(time: Time) -> u32 {
            (time.hour() as u32 * 60 + time.minute() as u32) * 60 + time.second() as u32
        }

        #[inline]
        fn instant(cx: &Context, timestamp: Timestamp) -> Value<'_> {
            sql::unix_instant(
                cx,
                timestamp.as_second(),
                timestamp.subsec_nanosecond().into(),
            )
        }

        fn span<'a>(cx: &'a Context, span: &Span) -> Value<'a> {
            let months = i64::from(span.get_years()) * 12 + i64::from(span.get_months());
            let days = i64::from(span.get_weeks()) * 7 + i64::from(span.get_days());
            let minutes = i128::from(span.get_hours()) * 60 + i128::from(span.get_minutes());
            let seconds = minutes * 60 + i128::from(span.get_seconds());
            let millis = seconds * 1000 + i128::from(span.get_milliseconds());
            let micros = millis * 1000 + i128::from(span.get_microseconds());
            sql::duration(
                cx,
                months,
                days,
                micros * 1000 + i128::from(span.get_nanoseconds()),
            )
        }
    };
}

#[cfg(feature = "jiff")]
mod current {
    version!(jiff, ZonedDateTime);
}

#[cfg(feature = "jiff02")]
mod previous {
    version!(jiff02, Zoned);
}
