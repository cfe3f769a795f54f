//! Parses an interval in PostgreSQL's own format, the SQL standard's or ISO 8601's.

use super::calendar::{DAY, HOUR, MINUTE, SECOND};
use super::clock::Clock;
use super::fields::{self, Field, MALFORMED, OVERFLOW, ParseError, Sign, fraction, split_digits};
use super::interval::{Interval, IntervalModifier};
use super::words::{Unit, Word};
use crate::SqlError;

const TOO_LARGE: ParseError = ParseError::Refused(SqlError::IntervalOverflow);

/// Before PostgreSQL 15 each unit was summed in 32 bits, so versions disagree on quantities above
/// roughly this.
const MAX_QUANTITY: i64 = 2_140_000_000;

pub(super) fn read(text: &str, modifier: IntervalModifier) -> Result<Interval, ParseError> {
    if let Some(designated) = text.strip_prefix('P') {
        return modifier.apply(iso(designated)?).ok_or(ParseError::Undecided);
    }
    let fields = fields::split(text)?;
    let under = |modifier_read| {
        let interval = IntervalDecoder::default().read(&fields, modifier_read)?;
        modifier.apply(interval).ok_or(ParseError::Undecided)
    };
    // A literal is read with the column's modifier, and a bound parameter without it.
    let literal = under(modifier);
    if modifier.0 < 0 || literal == under(IntervalModifier::NONE) {
        literal
    } else {
        Err(ParseError::Undecided)
    }
}

/// Decodes the fields of an interval in any format other than ISO 8601.
#[derive(Default)]
struct IntervalDecoder {
    sum: Sum,
    /// A bit for each unit, none of which may come twice.
    seen: u16,
    /// Whether some PostgreSQL version rejects what has been read so far.
    may_be_rejected: bool,
}

impl IntervalDecoder {
    /// Reads the fields from right to left, so that each unit is seen before its quantity.
    fn read(
        mut self,
        fields: &[Field<'_>],
        modifier: IntervalModifier,
    ) -> Result<Interval, ParseError> {
        let mut unit = Some(modifier.smallest_unit());
        let mut awaits_quantity = false;
        let mut is_ago = false;
        for (index, field) in fields.iter().rev().enumerate() {
            let (sign, text) = match *field {
                Field::Number(text) | Field::Joined(text) | Field::Clock(text) => {
                    (Sign::Plus, text)
                }
                Field::Signed(sign, text) => (sign, text),
                Field::Word(word) if word.eq_ignore_ascii_case("ago") => {
                    self.may_be_rejected |= index > 0;
                    (unit, is_ago) = (None, true);
                    continue;
                }
                Field::Word(word) if Unit::new(word).is_some() => {
                    self.may_be_rejected |= awaits_quantity;
                    (unit, awaits_quantity) = (Unit::new(word), true);
                    continue;
                }
                Field::Word(word) | Field::SignedWord(_, word) => {
                    return Err(unknown_unit_error(word));
                }
            };
            if text.contains(':') && text.starts_with(|c: char| c.is_ascii_digit()) {
                self.clock(sign, text, modifier).map_err(|error| match (field, error) {
                    (Field::Signed(..), ParseError::Refused(_)) => MALFORMED,
                    _ => error,
                })?;
                unit = Some(Unit::Day);
            } else {
                unit = self.quantity(sign, text, unit)?;
            }
            awaits_quantity = false;
        }
        if self.seen == 0 {
            return Err(MALFORMED);
        }
        if self.may_be_rejected || awaits_quantity || sign_may_spread(fields) {
            return Err(ParseError::Undecided);
        }
        let interval = self.sum.finish()?;
        if is_ago { interval.negated().ok_or(ParseError::Undecided) } else { Ok(interval) }
    }

    fn clock(
        &mut self,
        sign: Sign,
        text: &str,
        modifier: IntervalModifier,
    ) -> Result<(), ParseError> {
        let is_short = modifier.is_minute_to_second() && text.matches(':').count() == 1;
        if split_digits(text).0.len() > 9 || text.contains('-') || self.sum.micros != 0 {
            self.may_be_rejected = true;
        }
        let mut clock = match Clock::with_colons(text) {
            Err(_) if self.may_be_rejected => return Err(ParseError::Undecided),
            Err(OVERFLOW) => return Err(TOO_LARGE),
            clock => clock?,
        };
        if is_short && !text.contains('.') {
            if clock.hour > 59 {
                return Err(TOO_LARGE);
            }
            (clock.hour, clock.minute, clock.second) = (0, clock.hour, clock.minute);
        }
        self.sum.micros = i128::from(sign as i64 * clock.total());
        self.claim(Unit::Microsecond, Unit::Hour)
    }

    /// Adds one quantity to the sum. Returns the unit that a bare number to its left would have.
    fn quantity(
        &mut self,
        sign: Sign,
        text: &str,
        unit: Option<Unit>,
    ) -> Result<Option<Unit>, ParseError> {
        let (digits, rest) = split_digits(text);
        let whole: i64 = match digits {
            "" => 0,
            digits => digits.parse().map_err(|_| TOO_LARGE)?,
        };
        let (whole, part, unit) = match rest.strip_prefix('-').map(split_digits) {
            Some(("", _)) => return Err(ParseError::Undecided),
            Some((months, after)) => match months.parse::<i64>() {
                Ok(months @ ..12) if after.is_empty() => {
                    (whole.saturating_mul(12).saturating_add(months), 0.0, Some(Unit::Month))
                }
                Ok(..12) => return Err(MALFORMED),
                _ => return Err(TOO_LARGE),
            },
            None if rest.is_empty() => (whole, 0.0, unit),
            None => (whole, fraction(rest)?, unit),
        };
        let unit = unit.filter(|unit| *unit != Unit::Quarter).ok_or(MALFORMED)?;
        if unit >= Unit::Day && whole > 1 << 31 {
            return Err(TOO_LARGE);
        }
        self.sum.add(sign as i64 * whole, f64::from(sign as i8) * part, unit);
        if unit == Unit::Second && part != 0.0 {
            self.claim(Unit::Microsecond, unit)?;
        } else {
            self.claim(unit, unit)?;
        }
        Ok(Some(if unit == Unit::Hour { Unit::Day } else { unit }))
    }

    fn claim(&mut self, smallest: Unit, largest: Unit) -> Result<(), ParseError> {
        let units = (2 << largest as u16) - (1 << smallest as u16);
        if self.seen & units != 0 {
            return Err(MALFORMED);
        }
        self.seen |= units;
        Ok(())
    }
}

/// The error for a word that is not an interval unit.
fn unknown_unit_error(word: &str) -> ParseError {
    let is_zone_field = word.eq_ignore_ascii_case("timezone");
    if is_zone_field
        || matches!(Word::keyword(word), Some(Word::Infinity | Word::Filler | Word::Label))
    {
        ParseError::Undecided
    } else {
        MALFORMED
    }
}

/// Under the `sql_standard` style, a lone leading minus applies to every field.
fn sign_may_spread(fields: &[Field<'_>]) -> bool {
    let [Field::Signed(Sign::Minus, _), rest @ ..] = fields else {
        return false;
    };
    !rest.iter().any(|field| matches!(field, Field::Signed(..)))
        && !rest.iter().all(|field| matches!(field, Field::Word(_)))
}

/// Parses an ISO 8601 interval, given the text after the `P`.
fn iso(text: &str) -> Result<Interval, ParseError> {
    if text.is_empty() {
        return Err(MALFORMED);
    }
    let mut sum = Sum::default();
    for (index, half) in text.split('T').enumerate() {
        let (units, separator, basic_width) = if index == 0 {
            ([Unit::Year, Unit::Month, Unit::Day], '-', 8)
        } else {
            ([Unit::Hour, Unit::Minute, Unit::Second], ':', 6)
        };
        let is_positional = half.ends_with(|c: char| c.is_ascii_digit() || c == '.')
            && !half.contains(|c: char| c.is_ascii_alphabetic());
        if !is_positional {
            designated(half, index == 0, &mut sum)?;
            continue;
        }
        let is_plain =
            |part: &str| matches!(split_digits(part), (digits, "") if !digits.is_empty());
        let parts: Vec<&str> = if half.len() == basic_width && is_plain(half) {
            let (first, rest) = half.split_at(basic_width - 4);
            vec![first, &rest[..2], &rest[2..]]
        } else {
            half.split(separator).collect()
        };
        let is_last = index == text.matches('T').count();
        let leading_are_plain = parts.iter().take(2).all(|part| is_plain(part));
        if !leading_are_plain || parts.len() > 3 || (index > 0 && !is_last) {
            return Err(ParseError::Undecided);
        }
        for (part, unit) in parts.into_iter().zip(units) {
            match iso_number(part)? {
                (number, "") => sum.add(number as i64, number.fract(), unit),
                _ => return Err(ParseError::Undecided),
            }
        }
    }
    sum.finish()
}

/// Parses one side of the `T` in the format with designators, where a letter follows each number.
fn designated(mut text: &str, is_date: bool, sum: &mut Sum) -> Result<(), ParseError> {
    while !text.is_empty() {
        let (number, rest) = iso_number(text)?;
        let unit = match (is_date, rest.as_bytes().first()) {
            (true, Some(b'Y')) => Unit::Year,
            (true, Some(b'M')) => Unit::Month,
            (true, Some(b'W')) => Unit::Week,
            (true, Some(b'D')) => Unit::Day,
            (false, Some(b'H')) => Unit::Hour,
            (false, Some(b'M')) => Unit::Minute,
            (false, Some(b'S')) => Unit::Second,
            (true, Some(b'-')) | (false, Some(b':')) => return Err(ParseError::Undecided),
            _ => return Err(MALFORMED),
        };
        sum.add(number as i64, number.fract(), unit);
        text = &rest[1..];
    }
    Ok(())
}

fn iso_number(text: &str) -> Result<(f64, &str), ParseError> {
    let (_, rest) = split_digits(text.strip_prefix('-').unwrap_or(text));
    let rest = rest.strip_prefix('.').map_or(rest, |rest| split_digits(rest).1);
    let written = &text[..text.len() - rest.len()];
    // The C library also reads exponents, hexadecimal, `-inf` and `-nan`.
    if !written.is_empty() && rest.starts_with(['e', 'E', 'x', 'X', 'i', 'I', 'n', 'N']) {
        return Err(ParseError::Undecided);
    }
    match written.parse::<f64>() {
        Ok(number) if number.abs() < 2e9 && written.len() < 100 => Ok((number, rest)),
        Ok(_) => Err(ParseError::Undecided),
        Err(_) => Err(MALFORMED),
    }
}

#[derive(Default)]
struct Sum {
    months: i128,
    days: i128,
    micros: i128,
    /// The sum of the quantities' absolute values, which bounds every partial sum.
    total_magnitude: i128,
    /// Whether PostgreSQL versions round a fraction differently.
    is_inexact: bool,
}

impl Sum {
    fn add(&mut self, whole: i64, part: f64, unit: Unit) {
        let (months, days, micros) = match unit {
            Unit::Microsecond => (0, 0, 1),
            Unit::Millisecond => (0, 0, 1000),
            Unit::Second => (0, 0, SECOND),
            Unit::Minute => (0, 0, MINUTE),
            Unit::Hour => (0, 0, HOUR),
            Unit::Day => (0, 1, 0),
            Unit::Week => (0, 7, 0),
            Unit::Month => (1, 0, 0),
            Unit::Quarter => (3, 0, 0),
            Unit::Year => (12, 0, 0),
            Unit::Decade => (120, 0, 0),
            Unit::Century => (1200, 0, 0),
            Unit::Millennium => (12_000, 0, 0),
        };
        let whole = i128::from(whole);
        self.months += whole * months;
        self.days += whole * days;
        self.micros += whole * i128::from(micros);
        self.total_magnitude += whole.abs() * months.max(days).max(1);
        if unit > Unit::Month {
            // Older versions truncate a running total where newer ones round each part.
            self.is_inexact |= (part * 12.0).fract() != 0.0;
            self.months += (part * months as f64).round() as i128;
        } else if unit > Unit::Hour {
            let days = part * if unit == Unit::Month { 30.0 } else { days as f64 };
            self.days += days as i128;
            self.add_micros(days.fract() * DAY as f64);
        } else {
            self.add_micros(part * micros as f64);
        }
    }

    fn add_micros(&mut self, micros: f64) {
        self.is_inexact |= (0.499..0.501).contains(&micros.fract().abs());
        self.micros += micros.round() as i128;
    }

    fn finish(self) -> Result<Interval, ParseError> {
        let exact = || {
            let micros = self.micros.try_into().ok()?;
            Interval::checked(self.months as i64, self.days as i64, micros)
        };
        let is_portable = !self.is_inexact && self.total_magnitude <= MAX_QUANTITY.into();
        exact().filter(|_| is_portable).ok_or(ParseError::Undecided)
    }
}
