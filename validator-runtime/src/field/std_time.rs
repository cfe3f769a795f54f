//! The standard library's times.

use std::time::{Duration, SystemTime};

use checks_values as sql;

fields! { |it, cx|
    Duration as Interval => sql::duration(cx, 0, 0, it.as_nanos() as i128);
    SystemTime as Timestamp => {
        let (sign, distance) = match it.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => (1, after),
            Err(before) => (-1, before.duration()),
        };
        let seconds = i64::try_from(distance.as_secs()).unwrap_or(i64::MAX);
        sql::unix_instant(cx, sign * seconds, sign * i64::from(distance.subsec_nanos()))
    };
}
