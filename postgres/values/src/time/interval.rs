//! Intervals and their type modifiers.

use super::calendar::{DAY, HOUR, MINUTE, SECOND, round_micros};
use super::words::Unit;

/// An interval. Months, days and microseconds are kept apart, since they have no fixed ratio.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interval {
    pub months: i32,
    pub days: i32,
    pub micros: i64,
}

/// The fields and the precision that a column such as `interval day to second(3)` keeps.
#[derive(Clone, Copy, Debug)]
pub(super) struct IntervalModifier(pub i32);

impl Interval {
    pub(super) const fn from_micros(micros: i64) -> Self {
        Self { months: 0, days: 0, micros }
    }

    /// Returns `None` if a part is out of range. The extremes of the range represent infinity in
    /// some PostgreSQL versions.
    pub(super) fn checked(months: i64, days: i64, micros: i64) -> Option<Self> {
        let narrow = |part: i64| i32::try_from(part).ok().filter(|part| *part != i32::MIN);
        Some(Self {
            months: narrow(months)?,
            days: narrow(days)?,
            micros: Some(micros).filter(|micros| micros.unsigned_abs() < i64::MAX as u64)?,
        })
    }

    /// The length in microseconds by which intervals are compared: a month counts as 30 days and a
    /// day as 24 hours.
    pub(crate) fn span(self) -> i128 {
        let days = i128::from(self.months) * 30 + i128::from(self.days);
        days * i128::from(DAY) + i128::from(self.micros)
    }

    pub(super) fn negated(self) -> Option<Self> {
        let micros = self.micros.checked_neg()?;
        Self::checked(-i64::from(self.months), -i64::from(self.days), micros)
    }

    pub(super) fn plus(self, other: Self) -> Option<Self> {
        Self::checked(
            i64::from(self.months) + i64::from(other.months),
            i64::from(self.days) + i64::from(other.days),
            self.micros.checked_add(other.micros)?,
        )
    }

    /// Multiplies or divides each part, and carries fractional months and days into the smaller
    /// parts.
    pub(super) fn scaled(self, scale: impl Fn(f64) -> f64) -> Option<Self> {
        let to_micro = |number: f64| (number * 1e6).round_ties_even() / 1e6;
        let (months, days) = (scale(self.months.into()), scale(self.days.into()));
        let spare_days = to_micro(months.fract() * 30.0);
        let spare_seconds = to_micro((days.fract() + spare_days - spare_days.trunc()) * 86_400.0);
        let carried_days = (spare_seconds / 86_400.0).trunc();
        let spare_seconds = spare_seconds - carried_days * 86_400.0;
        let micros = (scale(self.micros as f64) + spare_seconds * 1e6).round_ties_even();
        if !(months.abs() < 2e9 && days.abs() < 2e9 && micros.abs() < 9e18) {
            return None;
        }
        let days = days.trunc() + carried_days + spare_days.trunc();
        Self::checked(months as i64, days as i64, micros as i64)
    }

    /// Drops the parts below `unit`. Returns `None` for weeks, on which PostgreSQL versions
    /// disagree.
    pub(super) fn truncated(self, unit: Unit) -> Option<Self> {
        let micros = |step: i64| Self { micros: self.micros / step * step, ..self };
        let months = |step: i32| Self { months: self.months / step * step, ..Self::default() };
        Some(match unit {
            Unit::Microsecond => self,
            Unit::Millisecond => micros(1000),
            Unit::Second => micros(SECOND),
            Unit::Minute => micros(MINUTE),
            Unit::Hour => micros(HOUR),
            Unit::Day => Self { micros: 0, ..self },
            Unit::Week => return None,
            Unit::Month => months(1),
            Unit::Quarter => months(3),
            Unit::Year => months(12),
            Unit::Decade => months(120),
            Unit::Century => months(1200),
            Unit::Millennium => months(12_000),
        })
    }
}

impl IntervalModifier {
    pub(super) const NONE: Self = Self(-1);

    /// Each field's bit in the type modifier, from the smallest field to the largest.
    const FIELDS: [(u32, Unit); 6] = [
        (12, Unit::Second),
        (11, Unit::Minute),
        (10, Unit::Hour),
        (3, Unit::Day),
        (1, Unit::Month),
        (2, Unit::Year),
    ];

    pub(super) fn apply(self, interval: Interval) -> Option<Interval> {
        match self.smallest_unit() {
            Unit::Second => {
                let precision = u8::try_from(self.0 & 0xFFFF).unwrap_or(6);
                let micros = round_micros(interval.micros, precision)?;
                Some(Interval { micros, ..interval })
            }
            unit => interval.truncated(unit),
        }
    }

    /// The smallest field that is kept. It is also the unit of a number written without one.
    pub(super) fn smallest_unit(self) -> Unit {
        let kept = Self::FIELDS.iter().find(|(bit, _)| self.0 >> 16 & 1 << bit != 0);
        kept.map_or(Unit::Second, |(_, unit)| *unit)
    }

    pub(super) fn is_minute_to_second(self) -> bool {
        self.0 >> 16 == 1 << 11 | 1 << 12
    }
}
