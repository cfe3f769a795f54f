//! `extract` and `date_part`.

use super::calendar::{CivilDate, DAY, HOUR, MINUTE, SECOND, UNIX_EPOCH, iso_week, weekday};
use super::fields::Sign;
use super::interval::Interval;
use super::window::{QUARTER_HOURS_SINCE, Window, bounds, infinite_sign, is_bounded, is_zoned};
use super::words::Unit;
use crate::propagate::{between, nullable, one_of};
use crate::{Context, NULL, Numeric, PRESENT, UNKNOWN, Value, wide_numeric};

/// Whether [`extract`] and [`date_part`] support the field with this name.
pub fn decides_extract(field: &str) -> bool {
    ExtractField::new(field).is_some()
}

/// A field of a time or an interval, as a numeric.
pub fn extract<'a>(cx: &'a Context, field: Value<'a>, time: Value<'a>) -> Value<'a> {
    Extractor { cx, is_float: false }.evaluate(field, time)
}

/// A field of a time or an interval, as a float8.
pub fn date_part<'a>(cx: &'a Context, field: Value<'a>, time: Value<'a>) -> Value<'a> {
    Extractor { cx, is_float: true }.evaluate(field, time)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ExtractField {
    Unit(Unit),
    Epoch,
    Weekday,
    IsoWeekday,
    DayOfYear,
    IsoYear,
}

impl ExtractField {
    fn new(name: &str) -> Option<Self> {
        let others = [
            ("epoch", Self::Epoch),
            ("dow", Self::Weekday),
            ("isodow", Self::IsoWeekday),
            ("doy", Self::DayOfYear),
            ("isoyear", Self::IsoYear),
        ];
        let other = || others.iter().find(|(other, _)| other.eq_ignore_ascii_case(name));
        Unit::new(name).map(Self::Unit).or_else(|| Some(other()?.1))
    }

    /// Whether the field never decreases as time passes, unlike cyclic fields such as the month.
    fn is_monotonic(self) -> bool {
        matches!(self, Self::Epoch | Self::IsoYear)
            || matches!(self, Self::Unit(unit) if unit >= Unit::Year)
    }

    fn of_clock(self) -> Option<Unit> {
        let Self::Unit(unit) = self else { return None };
        (unit <= Unit::Hour).then_some(unit)
    }

    fn of_date(self, days: i64) -> Option<i64> {
        let CivilDate { year, month, day } = CivilDate::from_days(days);
        // There is no year, century or millennium 0.
        let ordinal = |year: i64, length: i64| (year - 1).div_euclid(length) + i64::from(year > 0);
        Some(match self {
            Self::Unit(Unit::Day) => day,
            Self::Unit(Unit::Week) => iso_week(days).1,
            Self::Unit(Unit::Month) => month,
            Self::Unit(Unit::Quarter) => (month + 2) / 3,
            Self::Unit(Unit::Year) => ordinal(year, 1),
            Self::Unit(Unit::Decade) => year.div_euclid(10),
            Self::Unit(Unit::Century) => ordinal(year, 100),
            Self::Unit(Unit::Millennium) => ordinal(year, 1000),
            Self::Unit(
                Unit::Microsecond | Unit::Millisecond | Unit::Second | Unit::Minute | Unit::Hour,
            ) => {
                return None;
            }
            Self::Epoch => (days - UNIX_EPOCH) * 86_400,
            Self::Weekday => (weekday(days) + 1) % 7,
            Self::IsoWeekday => weekday(days) + 1,
            Self::DayOfYear => days - CivilDate::new(year, 1, 1).days() + 1,
            // Before PostgreSQL 14 the years BC were counted from 0.
            Self::IsoYear => Some(iso_week(days).0).filter(|year| *year > 0)?,
        })
    }
}

#[derive(Clone, Copy)]
struct Extractor<'a> {
    cx: &'a Context,
    is_float: bool,
}

impl<'a> Extractor<'a> {
    fn evaluate(self, field: Value<'a>, time: Value<'a>) -> Value<'a> {
        let bounded = |[field, time]: [Value<'a>; 2]| match field {
            Value::Text(name) => {
                ExtractField::new(name).and_then(|part| self.part(part, time)).unwrap_or(UNKNOWN)
            }
            _ => UNKNOWN,
        };
        if field.is_known() && is_bounded(time) {
            bounded([field, time])
        } else {
            nullable(self.cx, [field, time], bounded)
        }
    }

    fn part(self, part: ExtractField, time: Value<'a>) -> Option<Value<'a>> {
        if let Some(sign) = infinite_sign(time) {
            let is_refused = matches!(time, Value::Date(_)) && part.of_clock().is_some();
            return (!is_refused).then(|| self.of_infinity(part, sign));
        }
        match bounds(time) {
            [Value::Interval(low), Value::Interval(high)] => {
                let is_monotonic_field = part.is_monotonic();
                (low == high || is_monotonic_field).then_some(())?;
                Some(self.ends([self.of_interval(part, low)?, self.of_interval(part, high)?]))
            }
            [Value::Time(low), Value::Time(high)] => {
                self.of_time(part, Window { earliest: low, latest: high })
            }
            [Value::TimeTz(micros, east), _] if time.is_known() => {
                let moved = if part == ExtractField::Epoch { i64::from(east) * SECOND } else { 0 };
                self.of_time(part, Window::at(micros - moved))
            }
            [Value::Date(days), _] if time.is_known() => {
                Some(self.whole(part.of_date(days.into())?))
            }
            [Value::Date(_), _] => self.of_days(part, Window::on_wall(time)?.in_days()),
            _ => self.of_timestamp(part, time),
        }
    }

    fn of_infinity(self, part: ExtractField, sign: Sign) -> Value<'a> {
        match (part.is_monotonic(), self.is_float) {
            (false, _) => NULL,
            (true, true) => Value::Float8(f64::from(sign as i8) * f64::INFINITY),
            (true, false) => Value::Numeric(Numeric::infinity(sign == Sign::Minus)),
        }
    }

    fn of_timestamp(self, part: ExtractField, time: Value<'a>) -> Option<Value<'a>> {
        let wall = Window::on_wall(time)?;
        let own = if is_zoned(time) { Window::in_utc(time)? } else { wall };
        let Some(unit) = part.of_clock() else {
            if part != ExtractField::Epoch {
                return self.of_days(part, wall.in_days());
            }
            let ends = [own.earliest, own.latest].map(|end| end.checked_sub(UNIX_EPOCH * DAY));
            return Some(self.ends([self.seconds(ends[0]?), self.seconds(ends[1]?)]));
        };
        let has_round_offset = own.earliest >= QUARTER_HOURS_SINCE;
        match time {
            Value::TimestampTz(micros) | Value::LocalTimestampTz(micros)
                if has_round_offset && unit < Unit::Hour =>
            {
                let in_zone =
                    |minutes: i64| self.of_clock(unit, (micros + minutes * MINUTE).rem_euclid(DAY));
                Some(if unit == Unit::Minute {
                    one_of(self.cx, &[0, 15, 30, 45].map(in_zone))
                } else {
                    in_zone(0)
                })
            }
            _ => self.of_time(
                part,
                match wall.in_days().exact() {
                    Some(day) => wall.moved(-day * DAY),
                    None => Window { earliest: 0, latest: DAY - 1 },
                },
            ),
        }
    }

    fn of_days(self, part: ExtractField, days: Window) -> Option<Value<'a>> {
        let at = |days| part.of_date(days).map(|number| self.whole(number));
        if part.is_monotonic() || days.exact().is_some() {
            return Some(self.ends([at(days.earliest)?, at(days.latest)?]));
        }
        if days.latest - days.earliest > 6 {
            return Some(PRESENT);
        }
        let numbers = (days.earliest..=days.latest).map(|days| part.of_date(days));
        let mut numbers = numbers.collect::<Option<Vec<_>>>()?;
        numbers.dedup();
        let values: Vec<_> = numbers.into_iter().map(|number| self.whole(number)).collect();
        Some(one_of(self.cx, &values))
    }

    fn of_time(self, part: ExtractField, time: Window) -> Option<Value<'a>> {
        if part == ExtractField::Epoch {
            return Some(self.ends([time.earliest, time.latest].map(|end| self.seconds(end))));
        }
        let unit = part.of_clock()?;
        let cycle = if unit == Unit::Minute { HOUR } else { MINUTE };
        let ends = if unit == Unit::Hour || time.earliest / cycle == time.latest / cycle {
            [time.earliest, time.latest]
        } else {
            [0, cycle - 1]
        };
        Some(self.ends(ends.map(|end| self.of_clock(unit, end))))
    }

    fn of_clock(self, unit: Unit, micros: i64) -> Value<'a> {
        let in_minute = micros % MINUTE;
        let (second, fraction) = ((in_minute / SECOND) as f64, (in_minute % SECOND) as f64);
        if unit == Unit::Hour {
            self.whole(micros / HOUR)
        } else if unit == Unit::Minute {
            self.whole(micros / MINUTE % 60)
        } else if unit == Unit::Second {
            self.number(in_minute.into(), 6, second + fraction / 1e6)
        } else if unit == Unit::Millisecond {
            self.number(in_minute.into(), 3, second * 1e3 + fraction / 1e3)
        } else {
            self.whole(in_minute)
        }
    }

    fn of_interval(self, part: ExtractField, interval: Interval) -> Option<Value<'a>> {
        let (years, months) = (i64::from(interval.months / 12), i64::from(interval.months % 12));
        let days = i64::from(interval.days);
        let unit = match part {
            ExtractField::Unit(unit) => unit,
            ExtractField::Epoch => {
                let parts = [years * 31_557_600, months * 30 * 86_400, days * 86_400];
                let float =
                    parts.iter().fold(interval.micros as f64 / 1e6, |sum, part| sum + *part as f64);
                let micros = i128::from(parts.iter().sum::<i64>()) * i128::from(SECOND);
                return Some(self.number(micros + i128::from(interval.micros), 6, float));
            }
            ExtractField::Weekday
            | ExtractField::IsoWeekday
            | ExtractField::DayOfYear
            | ExtractField::IsoYear => return None,
        };
        Some(self.whole(match unit {
            Unit::Microsecond | Unit::Millisecond | Unit::Second | Unit::Minute | Unit::Hour => {
                return Some(self.of_clock(unit, interval.micros));
            }
            Unit::Day => days,
            Unit::Month => months,
            Unit::Quarter if interval.months >= 0 => months / 3 + 1,
            // PostgreSQL versions disagree on these.
            Unit::Week | Unit::Quarter => return None,
            Unit::Year => years,
            Unit::Decade => years / 10,
            Unit::Century => years / 100,
            Unit::Millennium => years / 1000,
        }))
    }

    fn ends(self, ends: [Value<'a>; 2]) -> Value<'a> {
        between(self.cx, &ends)
    }

    fn seconds(self, micros: i64) -> Value<'a> {
        self.number(micros.into(), 6, micros as f64 / 1e6)
    }

    fn whole(self, number: i64) -> Value<'a> {
        self.number(number.into(), 0, number as f64)
    }

    fn number(self, digits: i128, scale: u16, float: f64) -> Value<'a> {
        if self.is_float { Value::Float8(float) } else { wide_numeric(self.cx, digits, scale) }
    }
}
