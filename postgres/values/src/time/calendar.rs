//! The proleptic Gregorian calendar, counted as PostgreSQL counts it: from 2000-01-01.

use std::ops::Range;

pub(super) const SECOND: i64 = 1_000_000;
pub(super) const MINUTE: i64 = 60 * SECOND;
pub(super) const HOUR: i64 = 60 * MINUTE;
pub(super) const DAY: i64 = 24 * HOUR;

/// 1970-01-01, in days.
pub(super) const UNIX_EPOCH: i64 = CivilDate::new(1970, 1, 1).days();

/// The finite dates, in days.
pub(super) const DATES: Range<i64> =
    CivilDate::new(-4713, 11, 24).days()..CivilDate::new(5_874_898, 1, 1).days();

/// The finite timestamps, in microseconds.
pub(super) const TIMESTAMPS: Range<i64> =
    DATES.start * DAY..CivilDate::new(294_277, 1, 1).days() * DAY;

const DAYS_IN_400_YEARS: i64 = 146_097;
/// Counting years from March puts the leap day last.
const FIRST_OF_MARCH: i64 = 60;

/// A calendar date, where year 0 is 1 BC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CivilDate {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl CivilDate {
    pub const fn new(year: i64, month: i64, day: i64) -> Self {
        Self { year, month, day }
    }

    pub const fn from_days(days: i64) -> Self {
        let since_march = days - FIRST_OF_MARCH;
        let cycle = since_march.div_euclid(DAYS_IN_400_YEARS);
        let in_cycle = since_march.rem_euclid(DAYS_IN_400_YEARS);
        let year = (in_cycle - in_cycle / 1460 + in_cycle / 36_524 - in_cycle / 146_096) / 365;
        let in_year = in_cycle - (365 * year + year / 4 - year / 100);
        let month = (5 * in_year + 2) / 153;
        Self {
            year: 2000 + cycle * 400 + year + month / 10,
            month: (month + 2) % 12 + 1,
            day: in_year - (153 * month + 2) / 5 + 1,
        }
    }

    #[inline]
    pub const fn days(self) -> i64 {
        let year = self.year - 2000 - (self.month <= 2) as i64;
        let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
        let in_year = (153 * ((self.month + 9) % 12) + 2) / 5 + self.day - 1;
        FIRST_OF_MARCH + 365 * year + leap_days + in_year
    }

    #[inline]
    pub const fn exists(self) -> bool {
        self.month >= 1 && self.month <= 12 && self.day >= 1 && self.day <= self.month_length()
    }

    #[inline]
    pub const fn month_length(self) -> i64 {
        match self.month {
            2 if self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    /// Adds months, and clamps the day to the last day of the resulting month.
    pub fn add_months(self, months: i64) -> Self {
        let month = self.month - 1 + months;
        let first = Self::new(self.year + month.div_euclid(12), month.rem_euclid(12) + 1, 1);
        Self { day: self.day.min(first.month_length()), ..first }
    }
}

/// The day of the week, where Monday is 0.
pub(super) const fn weekday(days: i64) -> i64 {
    (days + 5).rem_euclid(7)
}

/// The ISO 8601 year and week, which are those of the week's Thursday.
pub(super) const fn iso_week(days: i64) -> (i64, i64) {
    let thursday = days - weekday(days) + 3;
    let year = CivilDate::from_days(thursday).year;
    (year, (thursday - CivilDate::new(year, 1, 1).days()) / 7 + 1)
}

/// Rounds microseconds to `precision` fractional digits of a second, with ties away from zero.
#[inline]
pub(super) fn round_micros(micros: i64, precision: u8) -> Option<i64> {
    if precision >= 6 {
        return Some(micros);
    }
    let step = 10_i64.pow(6 - u32::from(precision));
    Some(micros.checked_add(micros.signum() * (step / 2))? / step * step)
}
