//! Parses times of day and UTC offsets.

use super::calendar::{DAY, HOUR, MINUTE, SECOND};
use super::fields::{
    MALFORMED, OVERFLOW, ParseError, Sign, fraction, leading_number, split_digits,
};
use crate::SqlError;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clock {
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub micros: i64,
}

impl Clock {
    /// `h:m`, `m:s.f`, `h:m:s` or `h:m:s.f`, with any number of hours.
    pub(super) fn with_colons(text: &str) -> Result<Self, ParseError> {
        let (first, rest) = leading_number(text).ok_or(OVERFLOW)?;
        let rest = rest.strip_prefix(':').ok_or(MALFORMED)?;
        let (next, rest) = leading_number(rest).ok_or(OVERFLOW)?;
        let (hour, minute, (second, rest)) = match rest.strip_prefix(':') {
            Some(rest) => (first, next, leading_number(rest).ok_or(OVERFLOW)?),
            None if rest.is_empty() => (first, next, (0, rest)),
            None => (0, first, (next, rest)),
        };
        let micros = micros(rest)?;
        if minute > 59 || second > 60 {
            return Err(OVERFLOW);
        }
        Ok(Self { hour, minute, second, micros })
    }

    /// `hhmm` or `hhmmss`, with or without a fraction. The parts are not checked.
    pub(super) fn compact(text: &str) -> Result<Self, ParseError> {
        let (digits, rest) = split_digits(text);
        if !rest.is_empty() && fraction(rest).is_err() {
            // Older PostgreSQL versions count any characters as digits here.
            return Err(ParseError::Undecided);
        }
        let (number, _) = leading_number(digits).ok_or(MALFORMED)?;
        let number = match digits.len() {
            4 => number * 100,
            6 => number,
            _ => return Err(MALFORMED),
        };
        Ok(Self {
            hour: number / 10_000,
            minute: number / 100 % 100,
            second: number % 100,
            micros: micros(rest)?,
        })
    }

    pub(super) fn total(self) -> i64 {
        self.hour * HOUR + self.minute * MINUTE + self.second * SECOND + self.micros
    }

    /// Whether this is a valid time of day. A leap second and 24:00 are both valid.
    pub(super) fn is_time_of_day(self) -> bool {
        self.minute <= 59 && self.second <= 60 && self.total() <= DAY
    }
}

/// Seconds east of Greenwich, from `h`, `hhmm`, `h:m` or `h:m:s`.
pub(super) fn offset(sign: Sign, text: &str) -> Result<i32, ParseError> {
    const TOO_FAR: ParseError = ParseError::Refused(SqlError::ZoneOffset);
    let mut parts = [0; 3];
    let mut rest = text;
    for (index, part) in parts.iter_mut().enumerate() {
        match rest.strip_prefix(':') {
            _ if index == 0 => {}
            Some(after) => rest = after,
            None => break,
        }
        if rest.starts_with('-') {
            return Err(ParseError::Undecided);
        }
        (*part, rest) = leading_number(rest).ok_or(TOO_FAR)?;
    }
    if text.len() > 2 && split_digits(text).1.is_empty() {
        parts = [parts[0] / 100, parts[0] % 100, 0];
    }
    match parts {
        [hours @ ..=15, minutes @ ..=59, seconds @ ..=59] if rest.is_empty() => {
            Ok((sign as i64 * (hours * 3600 + minutes * 60 + seconds)) as i32)
        }
        [..=15, ..=59, ..=59] => Err(MALFORMED),
        _ => Err(TOO_FAR),
    }
}

fn micros(text: &str) -> Result<i64, ParseError> {
    if text.is_empty() {
        return Ok(0);
    }
    Ok((fraction(text)? * 1e6).round_ties_even() as i64)
}
