//! The order of dates, times, timestamps and intervals.

use std::cmp::Ordering;

use super::calendar::SECOND;
use super::window::{MAX_ZONE_OFFSET, max_offset_change_since};
use crate::Value;

/// Returns `None` for other types, or if the order depends on the connection's time zone.
#[inline]
pub(crate) fn order_times(left: Value<'_>, right: Value<'_>) -> Option<Ordering> {
    let apart = |a: i64, b: i64, margin: i64| (a.abs_diff(b) > margin as u64).then(|| a.cmp(&b));
    match (left, right) {
        (Value::Date(a), Value::Date(b)) => Some(a.cmp(&b)),
        (Value::Time(a), Value::Time(b))
        | (Value::Timestamp(a), Value::Timestamp(b))
        | (Value::TimestampTz(a), Value::TimestampTz(b)) => Some(a.cmp(&b)),
        (Value::TimeTz(a, a_offset), Value::TimeTz(b, b_offset)) => {
            let rank = |time: i64, offset: i32| (time - i64::from(offset) * SECOND, -offset);
            Some(rank(a, a_offset).cmp(&rank(b, b_offset)))
        }
        (Value::Interval(a), Value::Interval(b)) => Some(a.span().cmp(&b.span())),
        (Value::LocalTimestampTz(a), Value::LocalTimestampTz(b)) if a == b => Some(Ordering::Equal),
        // The earlier time may fall in a gap that the zone skips, and so be read as a later one.
        (Value::LocalTimestampTz(a), Value::LocalTimestampTz(b)) => {
            apart(a, b, max_offset_change_since(a.min(b)))
        }
        (Value::LocalTimestampTz(a), Value::TimestampTz(b))
        | (Value::TimestampTz(a), Value::LocalTimestampTz(b)) => apart(a, b, MAX_ZONE_OFFSET),
        _ => None,
    }
}
