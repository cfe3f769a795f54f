//! Bounds on a time that depends on the server's clock or the connection's time zone, neither of
//! which is known.

use std::time::{Duration, SystemTime};

use super::calendar::{CivilDate, DATES, DAY, HOUR, TIMESTAMPS, UNIX_EPOCH};
use super::fields::Sign;
use crate::{Context, PRESENT, Unsure, Value};

/// How far `now()` may be from the local clock. This allows for clock skew between client and
/// server, for the age of the transaction (`now()` is its start time), and for the delay before the
/// row is sent.
pub const CLOCK_TOLERANCE: Duration = Duration::from_hours(1);

/// How far the connection's time zone may be from UTC. Zones in use today reach 14 hours, and the
/// local mean times in their history almost 16.
pub const ZONE_TOLERANCE: Duration = Duration::from_hours(16);

pub(super) const MAX_ZONE_OFFSET: i64 = ZONE_TOLERANCE.as_micros() as i64;

/// Since Samoa skipped a day at the end of 2011, no zone's offsets have been more than three hours
/// apart.
const STABLE_OFFSETS_SINCE: i64 = CivilDate::new(2012, 1, 2).days() * DAY;
const MAX_STABLE_OFFSET_CHANGE: i64 = 4 * HOUR;

/// From this time on, every zone's offset is a whole number of quarter hours.
pub(super) const QUARTER_HOURS_SINCE: i64 = CivilDate::new(1980, 1, 1).days() * DAY;

/// The current time, as a timestamptz within [`CLOCK_TOLERANCE`].
pub fn now(cx: &Context) -> Value<'_> {
    Window::now().map_or(PRESENT, |window| window.instant(cx))
}

/// The earliest and latest that a time may be, normally in microseconds from 2000-01-01. Whether
/// they are UTC or local wall-clock times depends on how the window was made.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub earliest: i64,
    pub latest: i64,
}

impl Window {
    pub(super) const fn at(micros: i64) -> Self {
        Self { earliest: micros, latest: micros }
    }

    pub(super) fn now() -> Option<Self> {
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return None;
        }
        let micros = i64::try_from(SystemTime::UNIX_EPOCH.elapsed().ok()?.as_micros()).ok()?;
        Some(Self::at(micros + UNIX_EPOCH * DAY).widened(CLOCK_TOLERANCE.as_micros() as i64))
    }

    /// The bounds of a finite timestamptz in UTC.
    pub(super) fn in_utc(value: Value<'_>) -> Option<Self> {
        match value {
            Value::TimestampTz(micros) => Self::at(micros).finite(),
            Value::LocalTimestampTz(wall) => Some(Self::at(wall).widened(MAX_ZONE_OFFSET)),
            _ => Self::of_bounds(value, Self::in_utc),
        }
    }

    /// The bounds of a finite date, timestamp or timestamptz as a wall-clock time in the
    /// connection's zone.
    pub(super) fn on_wall(value: Value<'_>) -> Option<Self> {
        match value {
            Value::Date(days) => Self::at(i64::from(days).checked_mul(DAY)?).finite(),
            Value::Timestamp(micros) => Self::at(micros).finite(),
            Value::TimestampTz(micros) => Some(Self::at(micros).finite()?.widened(MAX_ZONE_OFFSET)),
            // A time that the zone skips is read as one after the jump.
            Value::LocalTimestampTz(wall) => {
                Some(Self { earliest: wall, latest: wall + max_offset_change_since(wall) })
            }
            _ => Self::of_bounds(value, Self::on_wall),
        }
    }

    fn of_bounds(value: Value<'_>, window: fn(Value<'_>) -> Option<Self>) -> Option<Self> {
        let Value::Unsure(Unsure::Between([low, high])) = value else {
            return None;
        };
        Some(Self { earliest: window(*low)?.earliest, latest: window(*high)?.latest })
    }

    pub(super) fn exact(self) -> Option<i64> {
        (self.earliest == self.latest).then_some(self.earliest)
    }

    pub(super) fn finite(self) -> Option<Self> {
        (TIMESTAMPS.contains(&self.earliest) && TIMESTAMPS.contains(&self.latest)).then_some(self)
    }

    pub(super) fn widened(self, margin: i64) -> Self {
        Self {
            earliest: self.earliest.saturating_sub(margin),
            latest: self.latest.saturating_add(margin),
        }
    }

    pub(super) fn moved(self, micros: i64) -> Self {
        self.map(|end| end.saturating_add(micros))
    }

    /// Applies `monotonic` to both ends. It must be a non-decreasing function.
    pub(super) fn map(self, monotonic: impl Fn(i64) -> i64) -> Self {
        Self { earliest: monotonic(self.earliest), latest: monotonic(self.latest) }
    }

    pub(super) fn in_days(self) -> Self {
        self.map(|micros| micros.div_euclid(DAY))
    }

    /// Converts the ends with `make`, giving an exact value if they are equal and otherwise a
    /// `Between`.
    #[inline]
    pub(super) fn value<'a>(self, cx: &'a Context, make: impl Fn(i64) -> Value<'a>) -> Value<'a> {
        match self.exact() {
            Some(only) => make(only),
            None => unsure_between(cx, make(self.earliest), make(self.latest)),
        }
    }

    pub(super) fn date(self, cx: &Context) -> Value<'_> {
        let days = self.in_days();
        if days.earliest < DATES.start {
            return PRESENT;
        }
        days.value(cx, |days| Value::Date(days as i32))
    }

    #[inline]
    pub(super) fn timestamp(self, cx: &Context) -> Value<'_> {
        self.finite().map_or(PRESENT, |window| window.value(cx, Value::Timestamp))
    }

    /// The timestamptz at this time in UTC.
    #[inline]
    pub(super) fn instant(self, cx: &Context) -> Value<'_> {
        self.finite().map_or(PRESENT, |window| window.value(cx, Value::TimestampTz))
    }

    /// The timestamptz at this time in the connection's zone.
    #[inline]
    pub(super) fn local_instant(self, cx: &Context) -> Value<'_> {
        match (self.exact(), self.widened(2 * MAX_ZONE_OFFSET).finite()) {
            (Some(wall), Some(_)) => Value::LocalTimestampTz(wall),
            _ => self.widened(MAX_ZONE_OFFSET).instant(cx),
        }
    }
}

/// How far apart two offsets of one zone may be, from this time on.
pub(super) fn max_offset_change_since(micros: i64) -> i64 {
    if micros >= STABLE_OFFSETS_SINCE { MAX_STABLE_OFFSET_CHANGE } else { 2 * MAX_ZONE_OFFSET }
}

pub(super) fn unsure_between<'a>(cx: &'a Context, low: Value<'a>, high: Value<'a>) -> Value<'a> {
    Value::Unsure(Unsure::Between(cx.arena.alloc([low, high])))
}

/// The bounds of a `Between` value. Any other value is returned twice.
pub(super) fn bounds(value: Value<'_>) -> [Value<'_>; 2] {
    match value {
        Value::Unsure(Unsure::Between(bounds)) => *bounds,
        _ => [value, value],
    }
}

pub(super) fn is_zoned(value: Value<'_>) -> bool {
    matches!(bounds(value)[0], Value::TimestampTz(_) | Value::LocalTimestampTz(_))
}

pub(super) fn infinite_sign(value: Value<'_>) -> Option<Sign> {
    match value {
        Value::Date(i32::MAX) | Value::Timestamp(i64::MAX) | Value::TimestampTz(i64::MAX) => {
            Some(Sign::Plus)
        }
        Value::Date(i32::MIN) | Value::Timestamp(i64::MIN) | Value::TimestampTz(i64::MIN) => {
            Some(Sign::Minus)
        }
        _ => None,
    }
}

/// Whether the value is known, or is a `Between` of known values.
pub(super) fn is_bounded(value: Value<'_>) -> bool {
    bounds(value).iter().all(|end| end.is_known())
}

/// Like [`strict`](crate::propagate::strict), for a primitive that handles `Between` operands
/// itself.
#[inline]
pub(super) fn strict_with_bounds<'a, const N: usize>(
    cx: &'a Context,
    operands: [Value<'a>; N],
    bounded: impl Fn([Value<'a>; N]) -> Value<'a>,
) -> Value<'a> {
    if operands.iter().all(|operand| is_bounded(*operand)) {
        bounded(operands)
    } else {
        crate::propagate::strict(cx, operands, bounded)
    }
}
